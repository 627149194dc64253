"""A desk's settings, kept as JSON beside its databases."""

from pathlib import Path
from typing import Annotated, Literal

from msgspec.structs import asdict

from rates_db.base import records
from rates_db.base.files import blaming, decode, read_bytes, write_bytes
from rates_db.base.json_text import parse_json, to_json
from rates_db.base.records import Record, Within
from rates_db.model.case import ANY_UTILITY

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


def chosen_settings(home: Path) -> dict[str, object]:
    """The settings that the user has changed."""
    path = home / FILE_NAME
    if not path.exists():
        return {}
    with blaming(path):
        chosen: dict[str, object] = parse_json(decode(read_bytes(path)))
        records.read(Settings, chosen)
        return chosen


def save_settings(home: Path, settings: Settings, defaults: Settings) -> None:
    """Save the settings that differ from the defaults. The others go on following the presets."""
    chosen = {k: v for k, v in asdict(settings).items() if v != getattr(defaults, k)}
    write_bytes(home / FILE_NAME, to_json(chosen).encode())
