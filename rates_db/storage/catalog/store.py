"""A catalog file: reading it, adding to it, withdrawing from it, and its log."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

import resources
from rates_db.base import records
from rates_db.base.errors import InputError, refuse
from rates_db.base.files import blaming
from rates_db.base.records import LongText, Record
from rates_db.base.version import __version__
from rates_db.model.catalog import Catalog, Contents
from rates_db.model.catalog_checks import catalog_faults, repeat_faults
from rates_db.storage.catalog import tables
from rates_db.storage.catalog.changes import describe
from rates_db.storage.catalog.files import fingerprint, read_folder
from rates_db.storage.catalog.migrations import SCHEMA
from rates_db.storage.catalog.tables import Entry, entries_of
from rates_db.storage.database import back_up, connect, connect_plainly, home_folder, writing

if TYPE_CHECKING:
    from sqlite_utils import Database

FILE_NAME = "catalog.sqlite"

_BY_OPERATOR, _BY_SENDER = "by the operator", "no longer sent"


class LogEntry(Record, frozen=True):
    at: str
    who: str = ""
    what: LongText = LongText("")
    why: LongText = LongText("")


def log_entry(who: str, what: str, why: str = "") -> LogEntry:
    """A log entry made now. It is checked as a desk that receives it will check it."""
    return records.read(LogEntry, {"at": now(), "who": who, "what": what, "why": why})


def open_catalog(home: str | Path | None = None) -> Catalog:
    """The desk's own catalog, in `home` (by default RATEDESK_HOME, else the user's data folder)."""
    return own_store(Path(home or home_folder())).catalog()


def own_store(home: Path) -> "CatalogStore":
    """The desk's own catalog file, with this release's tariffs brought in."""
    store, shipped = CatalogStore(home / FILE_NAME), fingerprint(resources.FOLDER)
    if store.state().get("shipped") != shipped:
        loaded = log_entry("RateDesk", f"Loaded the tariffs of release {__version__}")
        store.receive(read_folder(resources.FOLDER), [loaded], {"shipped": shipped})
    return store


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


class CatalogStore:
    def __init__(self, path: Path, live: bool = True) -> None:
        self.path = path
        self.live = live

    @contextmanager
    def _open(self) -> Iterator["Database"]:
        with connect(self.path, SCHEMA, self.live) as db:
            yield db

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """A connection that reads in one transaction, so that it never sees half of a change."""
        with connect_plainly(self.path, SCHEMA, self.live) as connection:
            connection.execute("BEGIN")
            yield connection

    def state(self) -> dict[str, str]:
        with self._reading() as db:
            return dict(db.execute("SELECT name, value FROM state").fetchall())

    def catalog(self) -> Catalog:
        with self._reading() as db, blaming(self.path):
            return _snapshot(db)

    def contents(self, origin: tables.Origin) -> Contents:
        with self._reading() as db:
            return tables.select(db, origin)

    def log(self) -> list[LogEntry]:
        with self._reading() as db:
            return [
                LogEntry(*row)
                for row in db.execute("SELECT at, who, what, why FROM log ORDER BY at, key")
            ]

    def receive(self, contents: Contents, log: Sequence[LogEntry], state: dict[str, str]) -> None:
        """Make `contents` the received entries, whole or not at all. The operator's stay on top."""
        sent = {entry.checksum: entry for entry in entries_of(contents)}
        with self._open() as db, writing(db):
            if "number" in state and int(state["number"]) < _number(db):
                return  # Another copy of the app has taken a newer catalog meanwhile.
            for table in tables.IDENTITY:
                _receive_table(db, table, {sum_: e for sum_, e in sent.items() if e.table == table})
            db.execute("DELETE FROM degree_days WHERE origin = 'received'")
            tables.insert_degree_days(db, contents.degree_days, "received")
            db.execute(
                """DELETE FROM degree_days WHERE origin = 'operator' AND (place, month, hdd65) IN
                (SELECT place, month, hdd65 FROM degree_days WHERE origin = 'received')"""
            )
            _append(db, log)
            db.conn.executemany("REPLACE INTO state VALUES (?, ?)", state.items())
            _snapshot(db.conn)

    def set_state(self, state: dict[str, str]) -> None:
        with self._open() as db, writing(db):
            db.conn.executemany("REPLACE INTO state VALUES (?, ?)", state.items())

    def add(self, contents: Contents, who: str, why: str, dry_run: bool = False) -> Catalog:
        """Add whatever in `contents` is new: all of it, or none if the catalog would be unsound."""
        refuse(repeat_faults(contents))
        with self._editing(who, why, dry_run) as (db, before, after):
            standing = {entry.checksum for entry in entries_of(before.contents)}
            for entry in entries_of(contents):
                if entry.checksum not in standing:
                    tables.insert(db, entry, "operator")
            known = before.contents.degree_days
            changed = {
                place: {m: n for m, n in months.items() if known.get(place, {}).get(m) != n}
                for place, months in contents.degree_days.items()
            }
            tables.insert_degree_days(db, changed, "operator")
        return after[0]

    def withdraw(self, entry: Entry, who: str, why: str, dry_run: bool = False) -> Catalog:
        """Take an entry out of use. Its rows stay, and whatever it superseded stands again."""
        with self._editing(who, why, dry_run) as (db, _, after):
            query = (
                f"UPDATE {entry.table} SET withdrawn = ? WHERE checksum = ? AND withdrawn IS NULL"
            )
            db.execute(query, [_BY_OPERATOR, entry.checksum])
        return after[0]

    def withdrawals(self) -> set[str]:
        """The checksums of the entries that the operator withdrew and has not entered again."""
        with self._open() as db:
            query = """SELECT checksum FROM {0} WHERE withdrawn = ?
                EXCEPT SELECT checksum FROM {0} WHERE withdrawn IS NULL"""
            found = (db.execute(query.format(table), [_BY_OPERATOR]) for table in tables.IDENTITY)
            return {checksum for rows in found for (checksum,) in rows}

    def append_log(self, log: Sequence[LogEntry]) -> None:
        with self._open() as db, writing(db):
            _append(db, log)

    @contextmanager
    def _editing(
        self, who: str, why: str, dry_run: bool
    ) -> Iterator[tuple["Database", Catalog, list[Catalog]]]:
        """One logged change. The catalog that results is put in the list once it is checked."""
        if not dry_run and not why.strip():
            raise InputError("Give the reason or the source for this change; the log keeps it.")
        with self._open() as db, writing(db):
            before, after = _snapshot(db.conn), list[Catalog]()
            yield db, before, after
            after.append(_snapshot(db.conn))
            if dry_run:
                db.rollback()
                return
            _append(db, [log_entry(who, what, why) for what in describe(before, after[0])])
        back_up(self.path, "latest")


def _number(db: "Database") -> int:
    return int(
        db.execute("SELECT coalesce(max(value), 0) FROM state WHERE name = 'number'").fetchone()[0]
    )


def _receive_table(db: "Database", table: str, sent: dict[str, Entry]) -> None:
    held = set()
    for key, origin, sum_, withdrawn in db.execute(
        f"SELECT key, origin, checksum, withdrawn FROM {table}"
    ).fetchall():
        if sum_ in sent and withdrawn != _BY_SENDER:
            held.add(sum_)
            # An entry of the operator's that has been published is no longer just theirs.
            db.execute(f"UPDATE {table} SET origin = 'received' WHERE key = ?", [key])
        elif sum_ not in sent and origin == "received":
            db.execute(f"UPDATE {table} SET withdrawn = ? WHERE key = ?", [_BY_SENDER, key])
    for sum_, entry in sent.items():
        if sum_ not in held:
            tables.insert(db, entry, "received")


def _append(db: "Database", log: Sequence[LogEntry]) -> None:
    rows = map(msgspec.structs.astuple, log)
    db.conn.executemany("INSERT OR IGNORE INTO log (at, who, what, why) VALUES (?, ?, ?, ?)", rows)


def _snapshot(db: sqlite3.Connection) -> Catalog:
    catalog = Catalog(tables.select(db))
    refuse(catalog_faults(catalog))
    return catalog
