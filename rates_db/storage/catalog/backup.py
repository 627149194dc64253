"""The backup of a catalog file, made after each change.

The log only grows, so it tells which of two copies is the fuller. A backup is replaced only by a
catalog that has all of its log, and a catalog that lacks some of its backup's log has been lost.
"""

import sqlite3
from contextlib import suppress
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.files import move
from rates_db.storage import database
from rates_db.storage.catalog import tables
from rates_db.storage.catalog.migrations import SCHEMA
from rates_db.storage.database import NeedsRestore, backup_of, check_pages, connect_plainly

Log = set[tuple[str, str]]
_WORTH_KEEPING = "SELECT 1 FROM log WHERE why != '' UNION SELECT 1 FROM state WHERE name = 'number'"
"""Finds a change (each has a reason) or a publication. The shipped files need no backup."""


def _log(path: Path, live: bool) -> Log:
    if not path.exists():
        return set()
    with connect_plainly(path, SCHEMA, live) as connection:
        check_pages(connection)
        return set(connection.execute("SELECT at, what FROM log"))


def _log_of_copy(path: Path) -> Log:
    """A backup's log. A damaged backup has none."""
    with suppress(InputError):
        return _log(path, live=False)
    return set()


def require_whole(path: Path) -> None:
    """Raise NeedsRestore if a catalog file is damaged, or lacks changes that its backup has."""
    # The backup is written second, so it is read first: a change being made is then no loss.
    backed_up, own = _log_of_copy(backup_of(path)), _log(path, live=True)
    database.require_no_damage(path)
    if backed_up - own or (not own and backup_of(path).exists()):
        raise NeedsRestore(path, "has lost changes that were made to its prices")


def keep_current(path: Path) -> None:
    """Back up a catalog file, unless the backup is as full already."""
    with connect_plainly(path, SCHEMA) as connection:
        connection.execute("BEGIN IMMEDIATE")  # Of two backups, the older must not land last.
        log = set(connection.execute("SELECT at, what FROM log"))
        has_news = backup_of(path).exists() or connection.execute(_WORTH_KEEPING).fetchone()
        if has_news and _log_of_copy(backup_of(path)) < log:
            database.back_up(path)


def restore_catalog(path: Path) -> list[str]:
    """Put the fullest sound copy in the place of a catalog file that is damaged or lost."""
    with suppress(NeedsRestore):
        require_whole(path)
        return []
    own = _log(path, live=True)
    logs = {copy: _log_of_copy(copy) for copy in database.copies_of(path) if _loads(copy)}
    copies = {copy: log for copy, log in logs.items() if log}
    latest = backup_of(path)
    if latest.exists() and latest not in copies:
        move(latest, database.damaged_name(path))
    report = [f"No backup of {path.name} can be read, so it is begun again."]
    if copies:
        best = latest if latest in copies else max(copies, key=lambda copy: len(copies[copy]))
        report = [f"{path.name} is brought back, with every change up to its last backup."]
        if own - copies[best]:
            database.back_up(path, "replaced")
            report.append("What was in its place is kept in the backups folder.")
        try:
            database.copy_database(best, path)
        except sqlite3.DatabaseError as error:
            raise InputError(f"It cannot be brought back ({error}).", str(path)) from None
    database.mark_restored(path)
    return report


def _loads(copy: Path) -> bool:
    with suppress(InputError), connect_plainly(copy, SCHEMA, live=False) as connection:
        return bool(tables.select(connection).tariffs)
    return False
