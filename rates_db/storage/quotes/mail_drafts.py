"""The e-mail drafts that a desk hands to the mail program. None outlives a day, or its quote."""

import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.files import remove, remove_each, write_bytes

FOLDER = "mail"
KEPT_SECONDS = 24 * 3600


def _path(home: Path, number: str) -> Path:
    return home / FOLDER / f"Estimate {number}.eml"


def keep(home: Path, number: str, draft: bytes) -> Path:
    """Write a quote's draft, and return its path."""
    path = _path(home, number)
    try:
        path.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"It cannot be made ({error.strerror}).", str(path.parent)) from None
    write_bytes(path, draft)
    return path


def forget(home: Path, numbers: Iterable[str]) -> None:
    """Remove these quotes' drafts. One that a mail program holds open is left for `sweep`."""
    theirs = {_path(home, number) for number in numbers}
    remove_each(theirs.intersection((home / FOLDER).glob("*.eml")))


def sweep(home: Path) -> None:
    """Remove the drafts that are over a day old."""
    for path in (home / FOLDER).glob("*.eml"):
        with suppress(OSError):  # It is still open. The next sweep tries again.
            if time.time() - path.stat().st_mtime > KEPT_SECONDS:
                remove(path)
