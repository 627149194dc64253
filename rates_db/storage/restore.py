"""Bringing back what backups and damaged files hold. Nothing that is there already is replaced."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress

from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.model.catalog import Contents
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.catalog.tables import entries_of
from rates_db.storage.database import connect, copies_of, writing
from rates_db.storage.quotes import store as quotes
from rates_db.storage.quotes.migrations import SCHEMA


def restore_quotes(live: quotes.QuoteStore) -> Iterator[str]:
    """Copy in every quote that can still be read, unless it has been deleted."""
    copies = copies_of(live.path)
    for copy in copies:
        with suppress(InputError), connect(copy, SCHEMA, live=False) as db:
            live.delete([number for (number,) in db.execute("SELECT number FROM deleted")])
    for copy in copies:
        added = 0
        try:
            with connect(copy, SCHEMA, live=False) as old, live.open() as db, writing(db):
                for (number,) in old.execute("SELECT number FROM documents").fetchall():
                    known = (
                        "SELECT 1 FROM deleted WHERE number = :n UNION SELECT 1 FROM documents "
                        "WHERE number = :n"
                    )
                    quote = None
                    with suppress(sqlite3.DatabaseError):
                        quote = quotes.select(old, number)
                    if quote and not db.execute(known, {"n": number}).fetchone():
                        quotes.insert(db, quote)
                        added += 1
        except InputError:
            yield f"{copy.name}: nothing in it can be read."
        else:
            yield f"{copy.name}: {added:,} quotes brought back."


def restore_catalog(live: CatalogStore, who: str) -> Iterator[str]:
    """Repeat the operator's entries and withdrawals that the copies hold, newest copy first."""
    for copy in reversed(copies_of(live.path)):
        old, why = CatalogStore(copy, live=False), f"Restored from {copy.name}"
        try:
            entered, withdrawn, log = old.contents("operator"), old.withdrawals(), old.log()
        except InputError:
            yield f"{copy.name}: nothing in it can be read."
            continue
        before = live.catalog()
        live.append_log(log)
        live.add(_unclaimed(entered, live), who, why)
        for entry in entries_of(live.contents("received")):
            if entry.checksum in withdrawn:
                live.withdraw(entry, who, why)
        changed = live.catalog().version != before.version
        yield f"{copy.name}: {'entries were' if changed else 'nothing new to be'} brought back."


def _unclaimed(entered: Contents, live: CatalogStore) -> Contents:
    """The entries whose place the operator has not since filled or withdrawn."""
    own = live.contents("operator")
    filled, withdrawn = {entry.identity for entry in entries_of(own)}, live.withdrawals()

    def is_free(part: Contents) -> bool:
        entry = list(entries_of(part))[-1]
        return entry.identity not in filled and entry.checksum not in withdrawn

    factors = (
        replace(
            f,
            values=tuple(
                v for v in f.values if is_free(Contents(factors=(replace(f, values=(v,)),)))
            ),
        )
        for f in entered.factors
    )
    return replace(
        entered,
        tariffs=tuple(tariff for tariff in entered.tariffs if is_free(Contents(tariffs=(tariff,)))),
        factors=tuple(factors),
        degree_days={p: m | own.degree_days.get(p, {}) for p, m in entered.degree_days.items()},
    )
