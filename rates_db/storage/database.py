"""Opening a local SQLite file: its migrations, its backups, and what to do when it is damaged.

sqlite-utils migrates and writes. It is slow to import, so a start that only reads does without it.
"""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import platformdirs

from rates_db.base.errors import InputError
from rates_db.base.files import move, remove_each, temporary_beside

if TYPE_CHECKING:
    from sqlite_utils import Database

BUSY_SECONDS = 20
BACKUPS = "backups"

_UNRESTORED = ".unrestored.sqlite"
_SET_ASIDE = "was damaged, and has been set aside in the backups folder"
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Schema(NamedTuple):
    """A database's migrations, oldest first. Its format is the count that have been applied."""

    name: str
    migrations: tuple[Callable[["Database"], None], ...]


class NeedsRestore(InputError):
    """Something that the desk stored is damaged or gone, and may be in its backups."""

    def __init__(self, path: Path, what: str) -> None:
        self.news = f"{path.name} {what}."
        """What happened, without the remedy, for a window that has a button for that."""
        super().__init__(f"It {what}. Run `ratedesk restore` to bring it back.", str(path))


class Garbled(Exception):
    """SQLite read a database without complaint, but what it holds makes no sense."""


def home_folder() -> Path:
    """The desk's data folder. On Windows the default is local, never the roaming profile."""
    chosen = os.environ.get("RATEDESK_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("RateDesk", appauthor=False)


@contextmanager
def connect(path: Path, schema: Schema, live: bool = True) -> Iterator["Database"]:
    """The same as `connect_plainly`, but as a sqlite-utils database."""
    with connect_plainly(path, schema, live) as connection:
        yield _database(connection)


@contextmanager
def connect_plainly(path: Path, schema: Schema, live: bool = True) -> Iterator[sqlite3.Connection]:
    """The database at `path`, made or upgraded as needed, and closed afterwards.

    A file that is not `live`, such as a backup, is never itself backed up or set aside.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        text = f"RateDesk cannot keep its data here ({error.strerror}). Set RATEDESK_HOME."
        raise InputError(text, str(path.parent)) from None
    try:
        with closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            # A customer who asks to be deleted must not linger in the file's free pages.
            connection.execute("PRAGMA secure_delete = ON")
            if _format_of(connection, path, schema) < len(schema.migrations):
                _upgrade(_database(connection), path, schema, live)
            yield connection
    except (sqlite3.DatabaseError, Garbled) as error:
        if live and _is_damage(error):
            raise _set_aside(path) from None
        text = f"It cannot be used ({error}). Check that its folder is writable and has room."
        raise InputError(text, str(path)) from None


def _is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, Garbled) or code in _DAMAGE or "Could not decode" in str(error)


def check_pages(connection: sqlite3.Connection) -> None:
    """Read every page of a database, so that damage shows now and not when that page is needed."""
    if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise Garbled("it fails SQLite's check")


@contextmanager
def salvaging(path: Path) -> Iterator[sqlite3.Connection]:
    """A copy of a database as it is, to read whatever can still be read of it."""
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
        connection.execute("PRAGMA writable_schema = ON")  # Or a file cut short is refused whole.
        yield connection


@contextmanager
def writing(db: "Database") -> Iterator[None]:
    """A transaction that takes the write lock first, so two copies of the app take turns."""
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
    except BaseException:
        db.rollback()
        raise
    db.commit()


def backup_of(path: Path, label: str = "latest") -> Path:
    return path.parent / BACKUPS / f"{path.stem}.{label}.sqlite"


def back_up(path: Path, label: str = "latest") -> None:
    """Copy a database to backups/NAME.LABEL.sqlite. Only a sound copy replaces an earlier one."""
    target = backup_of(path, label)
    temporary = temporary_beside(target)
    try:
        target.parent.mkdir(exist_ok=True)
        copy_database(path, temporary)
        move(temporary, target)
    except (OSError, sqlite3.DatabaseError, Garbled) as error:
        remove_each([temporary])
        text = f"It could not be backed up ({error}). Check that its folder has room."
        raise InputError(text, str(path)) from None


def copy_database(source: Path, target: Path) -> None:
    """Copy through SQLite, which is safe while either file is in use, and check the copy."""
    with (
        closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as original,
        closing(sqlite3.connect(target, timeout=BUSY_SECONDS)) as copy,
    ):
        original.backup(copy, pages=1024, sleep=0.01)
        check_pages(copy)


def copies_of(path: Path) -> list[Path]:
    """A database's backups, and the damaged files that were set aside."""
    return sorted((path.parent / BACKUPS).glob(f"{path.stem}.*.sqlite"))


def require_no_damage(path: Path) -> None:
    """Raise NeedsRestore if a database was set aside as damaged and is not yet restored."""
    if any(copy.name.endswith(_UNRESTORED) for copy in copies_of(path)):
        raise NeedsRestore(path, _SET_ASIDE)


def mark_restored(path: Path) -> None:
    for copy in copies_of(path):
        if copy.name.endswith(_UNRESTORED):
            move(copy, copy.with_name(f"{copy.name.removesuffix(_UNRESTORED)}.sqlite"))


def damaged_name(path: Path) -> Path:
    """The path at which a damaged database, or a damaged backup of it, is kept."""
    return backup_of(path, f"damaged-{datetime.now():%Y%m%d-%H%M%S-%f}")


def _set_aside(path: Path) -> InputError:
    aside = damaged_name(path).with_suffix(_UNRESTORED)
    try:
        aside.parent.mkdir(exist_ok=True)
        move(path, aside)
    except OSError:
        return InputError("It is damaged. Close every copy of RateDesk, and start one.", str(path))
    return NeedsRestore(path, _SET_ASIDE)


def _database(connection: sqlite3.Connection) -> "Database":
    from sqlite_utils import Database

    return Database(connection, execute_plugins=False)


def _upgrade(db: "Database", path: Path, schema: Schema, live: bool) -> None:
    from sqlite_utils import Migrations

    migrations, newest = Migrations(schema.name), len(schema.migrations)
    for step in schema.migrations:
        migrations()(step)
    with writing(db):
        version = _format_of(db.conn, path, schema)  # Another copy of the app may have been first.
        if live and 0 < version < newest:
            back_up(path, f"format-{version}")
        migrations.apply(db)
        db.execute(f"PRAGMA user_version = {newest}")
    if 0 < version < newest:
        with suppress(sqlite3.OperationalError):  # It only gives back room, and so can wait.
            db.vacuum()


def _format_of(connection: sqlite3.Connection, path: Path, schema: Schema) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    newest = len(schema.migrations)
    if version > newest:
        text = (
            f"It was made by a newer RateDesk (format {version}; this one reads up to {newest}) "
            "and has been left untouched. Install the newer RateDesk."
        )
        raise InputError(text, str(path))
    return version
