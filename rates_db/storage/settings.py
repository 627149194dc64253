"""A desk's settings, kept as JSON beside its databases."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Literal

from msgspec.structs import asdict

from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.base.files import decode, read_bytes, write_bytes
from rates_db.base.json_text import parse_json, to_json
from rates_db.base.records import Record, Within
from rates_db.model.case import ANY_UTILITY
from rates_db.storage.database import BACKUPS, NeedsRestore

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


def _read(path: Path) -> dict[str, object]:
    chosen: dict[str, object] = parse_json(decode(read_bytes(path)))
    records.read(Settings, chosen)
    return chosen


def chosen_settings(home: Path) -> dict[str, object]:
    """The settings that the user has changed: from their file or, failing that, its backup."""
    for path in (home / FILE_NAME, home / BACKUPS / FILE_NAME):
        with suppress(InputError):
            return _read(path)
    return {}


def check_settings(home: Path) -> None:
    """Raise NeedsRestore if the file is damaged or lost. Otherwise see that it is backed up."""
    path, backup = home / FILE_NAME, home / BACKUPS / FILE_NAME
    if not path.exists():
        if backup.exists():
            raise NeedsRestore(path, "is missing, so its backup is in use")
        return
    try:
        _read(path)
    except InputError as error:
        instead = "its backup is" if backup.exists() else "the usual settings are"
        why = str(error.problems[0]).rstrip(".")
        raise NeedsRestore(path, f"cannot be read, so {instead} in use ({why})") from None
    if not backup.exists() or backup.read_bytes() != path.read_bytes():
        backup.parent.mkdir(exist_ok=True)
        write_bytes(backup, path.read_bytes())


def restore_settings(home: Path) -> list[str]:
    """Write the settings in use over a file that is damaged or lost. A damaged one is kept."""
    try:
        check_settings(home)
    except NeedsRestore:
        chosen, path = chosen_settings(home), home / FILE_NAME
        if path.exists():
            (home / BACKUPS).mkdir(exist_ok=True)
            path.replace(home / BACKUPS / "settings.damaged.json")
        write_bytes(path, to_json(chosen).encode())
        return ["The settings are brought back." if chosen else "The settings are the usual ones."]
    return []


def save_settings(home: Path, settings: Settings, defaults: Settings) -> None:
    """Save the settings that differ from the defaults. The others go on following the presets."""
    chosen = {k: v for k, v in asdict(settings).items() if v != getattr(defaults, k)}
    write_bytes(home / FILE_NAME, to_json(chosen).encode())
    with suppress(InputError, OSError):  # The next check tries again, and says if it fails.
        check_settings(home)
