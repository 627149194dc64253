"""The changes that are made to a catalog file's rows. Each is run inside a transaction."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import msgspec

from rates_db.model.contents import Contents
from rates_db.storage.catalog import tables
from rates_db.storage.catalog.log import LogEntry
from rates_db.storage.catalog.tables import BY_OPERATOR, BY_SENDER, Entry, entries_of

if TYPE_CHECKING:
    from sqlite_utils import Database

State = dict[str, str]
"""What a catalog file knows of itself, such as which publication it holds."""


def add_entries(db: "Database", standing: Contents, contents: Contents) -> None:
    """Enter, as the operator's, whatever in `contents` does not stand already."""
    held = {entry.checksum for entry in entries_of(standing)}
    for entry in entries_of(contents):
        if entry.checksum not in held:
            tables.insert(db, entry, "operator")
    known = standing.degree_days
    changed = {
        place: {m: n for m, n in months.items() if known.get(place, {}).get(m) != n}
        for place, months in contents.degree_days.items()
    }
    tables.insert_degree_days(db, changed, "operator")


def make_stand(db: "Database", contents: Contents) -> None:
    """Add and withdraw entries until those in use are just those of `contents`."""
    add_entries(db, tables.select(db.conn), contents)
    wanted = {entry.identity for entry in entries_of(contents)}
    for table, columns in tables.IDENTITY.items():
        for row in list(db.table(table).rows_where(tables.IN_USE)):
            if (table, *(row[name] for name in columns)) not in wanted:
                db.table(table).update(row["key"], {"withdrawn": BY_OPERATOR})


def receive_entries(
    db: "Database", contents: Contents, log: Sequence[LogEntry], state: State
) -> None:
    """Make `contents` the received entries, and note the log and state that came with them."""
    sent = {entry.checksum: entry for entry in entries_of(contents)}
    for table in tables.IDENTITY:
        _receive_table(db, table, {checksum: e for checksum, e in sent.items() if e.table == table})
    db.execute("DELETE FROM degree_days WHERE origin = 'received'")
    tables.insert_degree_days(db, contents.degree_days, "received")
    db.execute(
        """DELETE FROM degree_days WHERE origin = 'operator' AND (place, month, hdd65) IN
        (SELECT place, month, hdd65 FROM degree_days WHERE origin = 'received')"""
    )
    note_down(db, log, state)


def _receive_table(db: "Database", table: str, sent: dict[str, Entry]) -> None:
    held = set()
    for key, origin, checksum, withdrawn in db.execute(
        f"SELECT key, origin, checksum, withdrawn FROM {table}"
    ).fetchall():
        if checksum in sent and withdrawn != BY_SENDER:
            held.add(checksum)
            # An entry of the operator's that has been published is no longer just theirs.
            db.execute(f"UPDATE {table} SET origin = 'received' WHERE key = ?", [key])
        elif checksum not in sent and origin == "received":
            db.execute(f"UPDATE {table} SET withdrawn = ? WHERE key = ?", [BY_SENDER, key])
    for checksum, entry in sent.items():
        if checksum not in held:
            tables.insert(db, entry, "received")


def note_down(db: "Database", log: Sequence[LogEntry], state: State) -> None:
    db.conn.executemany("REPLACE INTO state VALUES (?, ?)", state.items())
    rows = map(msgspec.structs.astuple, log)
    db.conn.executemany("INSERT OR IGNORE INTO log (at, who, what, why) VALUES (?, ?, ?, ?)", rows)
