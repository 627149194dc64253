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

if TYPE_CHECKING:
    from sqlite_utils import Database

BUSY_SECONDS = 20
BACKUPS = "backups"

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Schema(NamedTuple):
    """A database's migrations, oldest first. Its format is the count that have been applied."""

    name: str
    migrations: tuple[Callable[["Database"], None], ...]


class Damaged(InputError):
    """A database was damaged and has been set aside. Opening it again starts a new one."""

    def __init__(self, path: Path, aside: Path) -> None:
        text = (
            f"It was damaged, and has been set aside as {aside.name}; a new one will be started. "
            "`ratedesk restore` brings back what the backups and the damaged file hold."
        )
        super().__init__(text, str(path))


def home_folder() -> Path:
    """Where everything is stored. On Windows the default is local, never the roaming profile."""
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
    except sqlite3.DatabaseError as error:
        if live and getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
            raise _set_aside(path) from None
        text = f"It cannot be used ({error}). Check that its folder is writable and has room."
        raise InputError(text, str(path)) from None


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


def back_up(path: Path, label: str) -> None:
    """Copy a database to backups/NAME.LABEL.sqlite, replacing any earlier copy whole."""
    target = path.parent / BACKUPS / f"{path.stem}.{label}.sqlite"
    temporary = target.with_name(f".{os.getpid()}.tmp")
    try:
        target.parent.mkdir(exist_ok=True)
        temporary.unlink(missing_ok=True)
        with (
            closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as source,
            closing(sqlite3.connect(temporary)) as copy,
        ):
            source.backup(copy, pages=1024, sleep=0.01)
            sound = copy.execute("PRAGMA quick_check").fetchone()[0] == "ok"
        if not sound:
            raise sqlite3.DatabaseError("the copy fails its check")
        temporary.replace(target)
    except (OSError, sqlite3.DatabaseError) as error:
        with suppress(OSError):
            temporary.unlink()
        text = f"It could not be backed up ({error}). Check that its folder has room."
        raise InputError(text, str(path)) from None


def copies_of(path: Path) -> list[Path]:
    """A database's backups and the damaged files that were set aside, oldest first."""
    found = (path.parent / BACKUPS).glob(f"{path.stem}.*.sqlite")
    return sorted(found, key=lambda copy: copy.stat().st_mtime)


def _set_aside(path: Path) -> InputError:
    aside = path.parent / BACKUPS / f"{path.stem}.damaged-{datetime.now():%Y%m%d-%H%M%S-%f}.sqlite"
    try:
        aside.parent.mkdir(exist_ok=True)
        path.rename(aside)
    except OSError:
        return InputError("It is damaged. Close every copy of RateDesk, and start one.", str(path))
    return Damaged(path, aside)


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


def _format_of(connection: sqlite3.Connection, path: Path, schema: Schema) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > (newest := len(schema.migrations)):
        text = (
            f"It was made by a newer RateDesk (format {version}; this one reads up to {newest}) "
            "and has been left untouched. Install the newer RateDesk."
        )
        raise InputError(text, str(path))
    return version
