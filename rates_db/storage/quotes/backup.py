"""The backup of a desk's quotes: a file for each, written as it is issued and never replaced.

A deleted quote leaves an empty marker instead, so that no restore can bring it back.
"""

import os
from collections.abc import Set
from pathlib import Path
from typing import NamedTuple

from rates_db.base.errors import InputError
from rates_db.base.files import move, remove_each, write_bytes
from rates_db.storage.database import BACKUPS
from rates_db.storage.quotes.quote_file import MARKER, OUTCOME, QUOTE, content_of
from rates_db.storage.quotes.record import number_in


def is_deleted(quote_id: str, deletions: Set[str]) -> bool:
    """Whether a quote is among the deletions, by its id or by its number."""
    return quote_id in deletions or number_in(quote_id) in deletions


class Listing(NamedTuple):
    """The quotes that the database holds, or that its backup does."""

    ids: set[str]
    deleted: set[str]
    """The numbers or ids of the deleted quotes."""


class QuoteBackup:
    def __init__(self, home: Path) -> None:
        self.folder = home / BACKUPS / "quotes"

    def _names(self) -> list[str]:
        return os.listdir(self.folder) if self.folder.is_dir() else []  # noqa: PTH208 (it is long)

    def listing(self) -> Listing:
        names = self._names()
        return Listing(
            {name.removesuffix(QUOTE) for name in names if name.endswith(QUOTE)},
            {name.removesuffix(MARKER) for name in names if name.endswith(MARKER)},
        )

    def outcomes(self) -> set[str]:
        """The names of the files of the outcomes that were recorded at this desk."""
        return {name for name in self._names() if name.endswith(OUTCOME)}

    def write_outcome(self, name: str, content: bytes) -> None:
        self._make_folder()
        write_bytes(self.folder / name, content)

    def read_outcome(self, name: str) -> bytes:
        return content_of(self.folder / name)

    def read(self, quote_id: str) -> bytes:
        return content_of(self.folder / f"{quote_id}{QUOTE}")

    def _make_folder(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            text = f"Quotes cannot be backed up here ({error.strerror}). Check the folder."
            raise InputError(text, str(self.folder)) from None

    def write(self, quote_id: str, content: bytes) -> None:
        self._make_folder()
        write_bytes(self.folder / f"{quote_id}{QUOTE}", content)

    def set_aside(self, name: str) -> None:
        """Keep a quote's or an outcome's damaged file under a name that says so."""
        path = self.folder / name
        move(path, path.with_suffix(".damaged"))

    def delete(self, names: Set[str]) -> list[Path]:
        """Remove these quotes' files, damaged ones too, and return any that will not go."""
        self._make_folder()
        files = (name for name in self._names() if not name.endswith(MARKER))
        theirs = (name for name in files if is_deleted(name.partition(".")[0], names))
        return remove_each(self.folder / name for name in theirs)

    def mark(self, names: Set[str]) -> None:
        """Leave an empty marker for each deleted quote."""
        for name in names:
            (self.folder / f"{name}{MARKER}").touch()
