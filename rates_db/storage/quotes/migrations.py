"""The quote database's schema, a step at a time. Never edit a released step: add another."""

import secrets
from typing import TYPE_CHECKING

from rates_db.storage.database import Schema

if TYPE_CHECKING:
    from sqlite_utils import Database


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


SCHEMA = Schema("quotes", (create_tables,))
