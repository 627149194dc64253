"""Taking what can still be read out of a copy of the quote database, of any format."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

from rates_db.storage.database import salvaging
from rates_db.storage.quotes.backup import is_deleted
from rates_db.storage.quotes.migrations import format_1_quote
from rates_db.storage.quotes.quote_file import encode, is_copy_of, sound_heading
from rates_db.storage.quotes.store import QuoteStore

_UNREADABLE = (sqlite3.DatabaseError, msgspec.DecodeError, TypeError, UnicodeError)


def salvage(copy: Path, store: QuoteStore) -> None:
    """Put the copy's quotes and deletions in the backup, where they are missing or damaged."""
    with suppress(sqlite3.DatabaseError), salvaging(copy) as connection:
        its_deletions = {
            name
            for query in ("SELECT name FROM deletions", "SELECT number FROM deleted")
            for name in _values(connection, query)
            if isinstance(name, str) and name.replace("-", "").replace("_", "").isalnum()
        }
        marked = store.backup.listing().deleted
        store.backup.delete(its_deletions - marked)
        deleted = its_deletions | marked | store.listing().deleted
        for content in _contents(connection):
            heading = sound_heading(content)
            if heading is None or is_deleted(heading.id, deleted):
                continue
            if not is_copy_of(store.backup.read(heading.id), heading.id):
                store.backup.write(heading.id, content)


def _values(connection: sqlite3.Connection, query: str, *given: object) -> list[Any]:
    """A query's first column, as far as it can be read. A table that is not there has none."""
    values = []
    with suppress(*_UNREADABLE):
        for (value,) in connection.execute(query, given):
            values.append(value)
    return values


def _keys(connection: sqlite3.Connection, key: str, *tables: str) -> set[Any]:
    """Keys are read from both ends of each table, since damage ends a reading where it lies."""
    queries = (
        f"SELECT {key} FROM {t} ORDER BY rowid {way}" for t in tables for way in ("", "DESC")
    )
    return {value for query in queries for value in _values(connection, query)}


def _contents(connection: sqlite3.Connection) -> Iterator[bytes]:
    for row in _keys(connection, "rowid", "contents"):
        found = _values(connection, "SELECT content FROM contents WHERE rowid = ?", row)
        yield from (content for content in found if isinstance(content, bytes))
    for number in _keys(connection, "number", "documents", "quotes"):
        with suppress(*_UNREADABLE):
            quote = format_1_quote(connection, number)
            if quote:
                yield encode(quote)
