"""A catalog file: reading it, adding to it, withdrawing from it, and its log."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import Struct

import resources
from rates_db.base.errors import InputError, refuse
from rates_db.base.files import blaming
from rates_db.base.version import __version__
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import catalog_faults, repeat_faults
from rates_db.model.contents import Contents, laid_over
from rates_db.model.idle_keys import new_idle_keys
from rates_db.storage.catalog import backup, tables
from rates_db.storage.catalog.changes import describe, version_name
from rates_db.storage.catalog.corrections import REASON, corrections_to
from rates_db.storage.catalog.files import fingerprint, read_folder
from rates_db.storage.catalog.log import LogEntry, log_entry
from rates_db.storage.catalog.migrations import SCHEMA
from rates_db.storage.catalog.shipped_ranges import with_shipped_ranges
from rates_db.storage.catalog.tables import BY_OPERATOR, BY_SENDER, Entry
from rates_db.storage.catalog.writes import (
    State,
    add_entries,
    make_stand,
    note_down,
    receive_entries,
)
from rates_db.storage.database import connect, connect_plainly, home_folder, writing

if TYPE_CHECKING:
    from sqlite_utils import Database

FILE_NAME = "catalog.sqlite"


def open_catalog(home: str | Path | None = None) -> Catalog:
    """The desk's own catalog, in `home` (by default RATEDESK_HOME, else the user's data folder)."""
    return own_store(Path(home or home_folder())).catalog()


def own_store(home: Path) -> "CatalogStore":
    """The desk's own catalog file, with this release's tariffs brought in."""
    store, shipped = CatalogStore(home / FILE_NAME), fingerprint(resources.FOLDER)
    store.require_whole()
    if store.state().get("shipped") != shipped:
        loaded = log_entry("RateDesk", f"Loaded the tariffs of release {__version__}")
        before = store.contents()
        store.receive(read_folder(resources.FOLDER), [loaded], {})
        # Receiving corrects the shipped entries. This reaches the operator's copies and sign-offs.
        if before.tariffs:
            store.add(corrections_to(before), "RateDesk", REASON)
            ranged = with_shipped_ranges(store.contents())
            store.add(Contents(factors=ranged.factors), "RateDesk", REASON)
        store.note({"shipped": shipped})
    return store


class _Edit(Struct):
    """A change in the making. `after` is the catalog that results, once the change has ended."""

    db: "Database"
    before: Catalog
    after: Catalog


class CatalogStore:
    def __init__(self, path: Path) -> None:
        self.path = path

    def require_whole(self) -> None:
        backup.require_whole(self.path)

    def back_up(self) -> None:
        """Back up the file now if possible. The desk's next check says so if it is not."""
        with suppress(InputError):
            backup.keep_current(self.path)

    @contextmanager
    def _writing(self) -> Iterator["Database"]:
        with connect(self.path, SCHEMA) as db, writing(db):
            yield db

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """A connection that reads in one transaction, so that it never sees half of a change."""
        with connect_plainly(self.path, SCHEMA) as connection:
            connection.execute("BEGIN")
            yield connection

    def state(self) -> dict[str, str]:
        with self._reading() as db:
            return dict(db.execute("SELECT name, value FROM state").fetchall())

    def catalog(self) -> Catalog:
        with self._reading() as db, blaming(self.path):
            return _snapshot(db)

    def contents(self) -> Contents:
        """The contents in use, without the checks that make them a catalog."""
        with self._reading() as db, blaming(self.path):
            return tables.select(db)

    def needs_upgrade(self) -> bool:
        """Whether it holds a catalog and lacks Spanish or likely ranges, as no new one does."""
        with self._reading() as db:
            query = """SELECT EXISTS (SELECT 1 FROM tariffs) AND NOT (
                EXISTS (SELECT 1 FROM spanish)
                AND EXISTS (SELECT 1 FROM factors WHERE likely IS NOT NULL))"""
            return bool(db.execute(query).fetchone()[0])

    def received(self) -> Contents:
        """The contents under the operator's changes: the shipped files, or a publication."""
        with self._reading() as db:
            return tables.select(db, tables.RECEIVED)

    def past_entries(self) -> list[Entry]:
        """Every entry that the file has ever held, in use or not."""
        with self._reading() as db:
            return list(tables.stored_entries(db))

    def log(self) -> list[LogEntry]:
        with self._reading() as db:
            return [
                LogEntry(*row)
                for row in db.execute("SELECT at, who, what, why FROM log ORDER BY at, key")
            ]

    def receive(
        self,
        contents: Contents,
        log: Sequence[LogEntry],
        state: State,
        unless_moved: State | None = None,
    ) -> None:
        """Make `contents` the received entries, whole or not at all. The operator's stay on top.

        Nothing is done if another copy of the app has changed the state from `unless_moved`.
        """
        with self._writing() as db:
            now_held = dict(db.execute("SELECT name, value FROM state").fetchall())
            if all(now_held.get(name, "") == was for name, was in (unless_moved or {}).items()):
                receive_entries(db, contents, log, state)
                _snapshot(db.conn)

    def rebase(
        self,
        contents: Contents,
        log: Sequence[LogEntry],
        state: State,
        merge: Callable[[Contents, Contents], Contents],
    ) -> None:
        """Receive `contents`, and make what stands the result of `merge(received, standing)`."""
        with self._writing() as db:
            merged = merge(tables.select(db.conn, tables.RECEIVED), tables.select(db.conn))
            for table in tables.IDENTITY:
                query = (
                    f"UPDATE {table} SET withdrawn = ? WHERE origin = 'operator' OR withdrawn = ?"
                )
                db.execute(query, [BY_SENDER, BY_OPERATOR])
            db.execute("DELETE FROM degree_days WHERE origin = 'operator'")
            receive_entries(db, contents, log, state)
            make_stand(db, merged)
            _snapshot(db.conn)
        self.back_up()

    def become(self, contents: Contents, who: str, why: str) -> None:
        """Add and withdraw entries until `contents` stands. Degree days are only added."""
        with self._editing(who, why, dry_run=False) as edit:
            make_stand(edit.db, contents)

    def note(self, state: State, log: Sequence[LogEntry] = ()) -> None:
        """Record something that changes no entry."""
        with self._writing() as db:
            note_down(db, log, state)

    def add(self, contents: Contents, who: str, why: str, dry_run: bool = False) -> Catalog:
        """Add whatever in `contents` is new: all of it, or none if the catalog would be unsound."""
        refuse(repeat_faults(contents))
        with self._editing(who, why, dry_run) as edit:
            before = edit.before
            idle = new_idle_keys(before, Catalog(laid_over(contents, before.contents)))
            refuse(fault.under(f"{version_name(tariff)}: ") for tariff, fault in idle)
            add_entries(edit.db, before.contents, contents)
        return edit.after

    def withdraw(self, entry: Entry, who: str, why: str, dry_run: bool = False) -> Catalog:
        """Take an entry out of use. Its rows stay, and whatever it superseded stands again."""
        with self._editing(who, why, dry_run) as edit:
            query = (
                f"UPDATE {entry.table} SET withdrawn = ? WHERE checksum = ? AND withdrawn IS NULL"
            )
            edit.db.execute(query, [BY_OPERATOR, entry.checksum])
        return edit.after

    @contextmanager
    def _editing(self, who: str, why: str, dry_run: bool) -> Iterator[_Edit]:
        """One change, which is checked and logged when it ends. A dry run is rolled back."""
        if not dry_run and not why.strip():
            raise InputError("Give the reason or the source for this change; the log keeps it.")
        self.require_whole()
        with self._writing() as db:
            before = _snapshot(db.conn)
            edit = _Edit(db, before, after=before)
            yield edit
            edit.after = _snapshot(db.conn)
            if dry_run:
                db.rollback()
                return
            note_down(db, [log_entry(who, what, why) for what in describe(before, edit.after)], {})
        self.back_up()


def _snapshot(db: sqlite3.Connection) -> Catalog:
    catalog = Catalog(tables.select(db))
    refuse(catalog_faults(catalog))
    return catalog
