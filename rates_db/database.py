"""Opening a local SQLite file: its folder, its migrations, and failures worded for the user."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs
from sqlite_utils import Database, Migrations

from rates_db.errors import InputError

BUSY_SECONDS = 20


def home_folder() -> Path:
    """Where everything is stored. On Windows the default is local, never the roaming profile."""
    chosen = os.environ.get("RATEDESK_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("RateDesk", appauthor=False)


@contextmanager
def connect(path: Path, migrations: Migrations) -> Iterator[Database]:
    """The database at `path`, made or upgraded as needed, and closed afterwards."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        text = f"RateDesk cannot keep its data here ({error.strerror}). Set RATEDESK_HOME."
        raise InputError(text, str(path.parent)) from None
    try:
        with closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as connection:
            db = Database(connection, execute_plugins=False)
            db.execute("PRAGMA foreign_keys = ON")
            _upgrade(db, path, migrations)
            yield db
    except sqlite3.OperationalError as error:
        text = f"It cannot be used ({error}). Check that its folder is writable and has room."
        raise InputError(text, str(path)) from None
    except sqlite3.DatabaseError as error:
        text = f"It is damaged ({error}). Move it aside, and RateDesk will start a new one."
        raise InputError(text, str(path)) from None


@contextmanager
def writing(db: Database) -> Iterator[None]:
    """A transaction that takes the write lock first, so two copies of the app take turns."""
    db.execute("BEGIN IMMEDIATE")
    try:
        yield
    except BaseException:
        db.rollback()
        raise
    db.commit()


def _upgrade(db: Database, path: Path, migrations: Migrations) -> None:
    """Bring the schema up to date. Its version, `user_version`, is the count of migrations."""
    with closing(Database(memory=True, execute_plugins=False)) as empty:
        newest = len(migrations.pending(empty))
    if _schema_version(db, path, newest) == newest:
        return
    with writing(db):
        _schema_version(db, path, newest)
        migrations.apply(db)
        db.execute(f"PRAGMA user_version = {newest}")


def _schema_version(db: Database, path: Path, newest: int) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > newest:
        text = (
            f"It was made by a newer RateDesk (format {version}; this one reads up to {newest}) "
            "and has been left untouched. Install the newer RateDesk."
        )
        raise InputError(text, str(path))
    return version
