"""A desk's settings, kept as JSON beside its databases."""

from pathlib import Path
from typing import Annotated, Literal

from rates_db import records
from rates_db.case import ANY_UTILITY
from rates_db.case_file import parse_json, to_json
from rates_db.files import blaming, decode, read_bytes, write_bytes
from rates_db.records import Record, Within

FILE_NAME = "settings.json"


class Settings(Record, frozen=True):
    company: str = ""
    company_address: str = ""
    phone: str = ""
    logo: str = ""
    """The path of an image for the letterhead."""
    representative: str = ""
    valid_days: Annotated[int, Within(1, 365)] = 30
    utility: str = ANY_UTILITY
    printer: str = ""
    theme: Literal["system", "light", "dark", "contrast"] = "system"
    scale: Annotated[int, Within(100, 200)] = 100


def load_settings(home: Path) -> Settings:
    path = home / FILE_NAME
    if not path.exists():
        return Settings()
    with blaming(path):
        return records.read(Settings, parse_json(decode(read_bytes(path))))


def save_settings(home: Path, settings: Settings) -> None:
    write_bytes(home / FILE_NAME, to_json(records.write(settings)).encode())
