"""A desk's settings, kept as JSON beside its databases."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Literal

from msgspec.structs import asdict

from rates_db.base import records
from rates_db.base.json_text import parse_json, to_json
from rates_db.base.records import Record, Within
from rates_db.model.case import ANY_UTILITY
from rates_db.storage.backed_up_file import BackedUpFile
from rates_db.storage.database import NeedsRestore

FILE_NAME = "settings.json"


class Settings(Record, frozen=True):
    company: str = ""
    company_address: str = ""
    phone: str = ""
    logo: str = ""
    """The path of an image for the letterhead."""
    complaints: str = ""
    """Where a customer can complain, such as the state commission's telephone number."""
    representative: str = ""
    valid_days: Annotated[int, Within(1, 365)] = 30
    utility: str = ANY_UTILITY
    printer: str = ""
    theme: Literal["system", "light", "dark", "contrast", "contrast_light"] = "system"
    scale: Annotated[int, Within(100, 200)] = 100


def _parse(text: str) -> dict[str, object]:
    chosen: dict[str, object] = parse_json(text)
    records.read(Settings, chosen)
    return chosen


def settings_file(home: Path) -> BackedUpFile[dict[str, object]]:
    """The file of the settings that the user has changed."""
    return BackedUpFile(home / FILE_NAME, _parse, b"{}", "the usual settings are in use")


def chosen_settings(home: Path) -> dict[str, object]:
    """The settings that the user has changed: from their file or, failing that, its backup."""
    with suppress(NeedsRestore):  # The chores announce it.
        return settings_file(home).read()
    return {}


def save_settings(home: Path, settings: Settings, defaults: Settings) -> None:
    """Save the settings that differ from the defaults. The others go on following the presets."""
    chosen = {k: v for k, v in asdict(settings).items() if v != getattr(defaults, k)}
    settings_file(home).write(to_json(chosen).encode())
