"""The quote database's schema, a step at a time. Never edit a released step: add another."""

import secrets
import sqlite3
from typing import TYPE_CHECKING

import msgspec

from rates_db.storage.database import Schema
from rates_db.storage.quotes.customer import account_key
from rates_db.storage.quotes.quote_file import QUOTE, encode
from rates_db.storage.quotes.record import Heading, Quote

if TYPE_CHECKING:
    from sqlite_utils import Database


_FIRST_HEADING = Heading.__struct_fields__[: Heading.__struct_fields__.index("note") + 1]


def create_tables(db: "Database") -> None:
    db.execute("CREATE TABLE desk (secret TEXT NOT NULL, last_count INTEGER NOT NULL)")
    db.table("desk").insert({"secret": secrets.token_hex(16), "last_count": 0})
    db.execute(
        """CREATE TABLE quotes (
            key INTEGER PRIMARY KEY, number TEXT NOT NULL UNIQUE, issued_at TEXT NOT NULL,
            valid_until TEXT NOT NULL, representative TEXT NOT NULL, name TEXT NOT NULL,
            account TEXT NOT NULL, phone TEXT NOT NULL, address TEXT NOT NULL,
            catalog_version TEXT NOT NULL, language TEXT NOT NULL, note TEXT NOT NULL,
            search TEXT NOT NULL, folder TEXT)"""
    )
    # The words to search by are read from this narrow index alone.
    db.execute("CREATE INDEX quotes_by_time ON quotes (issued_at, search)")
    # `folder` is where a quote is on the share; without one it is still to be sent.
    db.execute("CREATE INDEX quotes_by_folder ON quotes (folder, number)")
    db.execute(
        """CREATE TABLE documents (
            number TEXT PRIMARY KEY REFERENCES quotes (number) ON DELETE CASCADE,
            case_json TEXT NOT NULL, result_json TEXT NOT NULL, pdf BLOB NOT NULL)"""
    )
    db.execute("CREATE TABLE deleted (number TEXT PRIMARY KEY, folder TEXT, marked BOOLEAN)")
    db.execute("CREATE TABLE scanned (folder TEXT PRIMARY KEY, stamp TEXT NOT NULL)")


def format_1_quote(connection: sqlite3.Connection, number: str) -> Quote | None:
    """A quote from the tables that `create_tables` makes."""
    names = _FIRST_HEADING
    query = f"""SELECT {", ".join(names)}, case_json, result_json, pdf
        FROM quotes JOIN documents USING (number) WHERE number = ?"""
    for *values, case, result, pdf in connection.execute(query, [number]):
        heading = msgspec.convert(dict(zip(names, values, strict=True)), Heading)
        return Quote(heading, case, result, pdf)
    return None


def keep_quotes_by_id(db: "Database") -> None:
    """Quotes are packed, two may have one number, and the share's files have a table."""
    headings = dict.fromkeys(("id", *_FIRST_HEADING, "search"), str)
    db.table("headings").create({"key": int} | headings, pk="key", not_null=set(headings))
    db.table("headings").create_index(["id"], unique=True)
    db.table("headings").create_index(["number"])
    # The words to search by are read from this narrow index alone.
    db.table("headings").create_index(["issued_at", "search"])
    # `checked` is when a quote's copies were last compared. It is before the bytes, to be quick.
    db.table("contents").create({"id": str, "checked": float, "content": bytes}, pk="id")
    db.table("contents").create_index(["checked", "id"])
    # `name` is a quote's number or, to delete one of two that have it, its id.
    db.table("deletions").create({"name": str}, pk="name")
    # `target` is a quote's id, or the name that a marker deletes. It is empty if unreadable.
    files = {"folder": str, "name": str, "number": str, "target": str, "is_marker": bool}
    db.table("share_files").create(files, pk=("folder", "name"))
    for column in ("number", "target"):
        db.table("share_files").create_index([column])
    # The token changes whenever a heading is removed, which tells a search index to begin again.
    db.table("era").insert({"token": secrets.token_hex(8)})

    old = [(msgspec.convert(row, Heading), row) for row in db.table("quotes").rows]
    db.table("headings").insert_all(
        {name: row.get(name) for name in headings} | {"id": heading.id} for heading, row in old
    )
    db.table("share_files").insert_all(
        dict(zip(files, (row["folder"], h.number + QUOTE, h.number, h.id, False), strict=True))
        for h, row in old
        if row["folder"]
    )
    kept_here = [row["number"] for row in db.table("documents").rows_where(select="number")]
    db.table("contents").insert_all(
        {"id": quote.heading.id, "checked": 0, "content": encode(quote)}
        for number in kept_here
        if (quote := format_1_quote(db.conn, number))
    )
    db.table("deletions").insert_all({"name": row["number"]} for row in db.table("deleted").rows)
    db.table("scanned").delete_where()
    for table in ("documents", "quotes", "deleted", "desk"):
        db.table(table).drop()


def add_outcomes(db: "Database") -> None:
    """A heading has what a supervisor sorts by, and the outcomes have a table."""
    for column in ("rate", "amount", "overridden", "replaces"):
        db.execute(f"ALTER TABLE headings ADD COLUMN {column} TEXT NOT NULL DEFAULT ''")
    db.table("headings").create_index(["replaces"])
    db.table("headings").create_index(["account"])
    # `name` is that of the outcome's file, in the backup and on the share.
    db.table("outcomes").create({"name": str, "quote_id": str, "content": bytes}, pk="name")
    db.table("outcomes").create_index(["quote_id"])


def add_account_keys(db: "Database") -> None:
    """A heading is found by its account, however the number was written."""
    db.execute("ALTER TABLE headings ADD COLUMN account_key TEXT NOT NULL DEFAULT ''")
    db.conn.create_function("key_of_account", 1, account_key)
    db.execute("UPDATE headings SET account_key = key_of_account(account)")
    db.table("headings").create_index(["account_key"])
    db.execute("DROP INDEX idx_headings_account")


SCHEMA = Schema("quotes", (create_tables, keep_quotes_by_id, add_outcomes, add_account_keys))
