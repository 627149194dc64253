"""A small file of the data folder, whose backup stands in for it while it is damaged or lost."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Generic, TypeVar

from rates_db.base.errors import InputError
from rates_db.base.files import decode, move, read_bytes, write_bytes
from rates_db.storage.database import BACKUPS, NeedsRestore

T = TypeVar("T")


class BackedUpFile(Generic[T]):
    def __init__(self, path: Path, parse: Callable[[str], T], blank: bytes, without: str) -> None:
        """`parse` raises InputError for damaged text. `blank` is a sound file that says nothing.

        `without` says what happens while neither the file nor its backup can be read.
        """
        self._without = without
        self.path, self.backup = path, path.parent / BACKUPS / path.name
        self.damaged = self.backup.with_suffix(f".damaged{path.suffix}")
        self._parse, self._blank = parse, blank

    def _sound(self, path: Path) -> bytes:
        """The bytes of the file or of its backup. Raises InputError if they are damaged."""
        content = read_bytes(path)
        if not content and self.backup.exists():
            raise InputError("It is empty.")
        self._parse(decode(content))
        return content

    def _sound_backup(self) -> bytes | None:
        with suppress(InputError):
            return self._sound(self.backup)
        return None

    def _content(self) -> bytes:
        """The file's bytes, or blank if there never was one. Raises NeedsRestore for a loss."""
        if not self.path.exists() and not self.backup.exists():
            return self._blank
        try:
            return self._sound(self.path)
        except InputError as error:
            why = str(error.problems[0]).rstrip(".")
        instead = self._without if self._sound_backup() is None else "its backup is in use"
        if not self.path.exists():
            raise NeedsRestore(self.path, f"is missing, so {instead}")
        raise NeedsRestore(self.path, f"cannot be read, so {instead} ({why})")

    def read(self) -> T:
        """What the file holds, or else its backup. Raises NeedsRestore if neither is sound."""
        try:
            content = self._content()
        except NeedsRestore:
            backup = self._sound_backup()
            if backup is None:
                raise
            content = backup
        return self._parse(decode(content))

    def check(self) -> None:
        """Raise NeedsRestore if the file is damaged or lost. Otherwise see that it is backed up."""
        content = self._content() or self._blank
        if self.path.exists() and self._sound_backup() != content:
            if not self.path.stat().st_size:
                write_bytes(self.path, content)  # From now on an empty file is a damaged one.
            self.backup.parent.mkdir(exist_ok=True)
            write_bytes(self.backup, content)

    def write(self, content: bytes) -> None:
        """Replace the file, and back it up."""
        write_bytes(self.path, content or self._blank)
        with suppress(InputError, OSError):  # The next check tries again, and says if it fails.
            self.check()

    def restore(self, what: str) -> list[str]:
        """Mend a file that is damaged or lost, and return sentences on what became of `what`."""
        with suppress(NeedsRestore):
            self._content()
            return []
        backup = self._sound_backup()
        report = [f"{what} are brought back."]
        if backup is None:
            report = [f"{what} had no sound backup, and are begun again."]
        if self.path.exists():
            self.damaged.parent.mkdir(exist_ok=True)
            move(self.path, self.damaged)
            report.append(f"The damaged file is kept as {self.damaged}.")
        self.write(backup or self._blank)
        return report
