"""The desk's quotes, and the headings of other desks' quotes, in SQLite."""

import json
import secrets
import time
from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import msgspec

from rates_db.base.dates import us_date
from rates_db.base.errors import InputError, quoted
from rates_db.storage.database import connect, writing
from rates_db.storage.quotes.backup import Listing, QuoteBackup, is_deleted
from rates_db.storage.quotes.customer import account_key
from rates_db.storage.quotes.migrations import SCHEMA
from rates_db.storage.quotes.numbers import parse_number, random_number
from rates_db.storage.quotes.quote_file import is_copy_of
from rates_db.storage.quotes.record import Heading, number_in
from rates_db.storage.quotes.search import WordIndex, search_text

if TYPE_CHECKING:
    from sqlite_utils import Database

FILE_NAME = "quotes.sqlite"
AMONG = "IN (SELECT value FROM json_each(:among))"
"""Ends a condition that holds for any value in a list. `among` gives its parameter."""
_BLANK = dict.fromkeys(Heading.__struct_fields__, "")
UNSENT = "id NOT IN (SELECT target FROM share_files)"


def among(values: Iterable[object]) -> dict[str, object]:
    return {"among": json.dumps(list(values))}


class QuoteStore:
    def __init__(self, home: Path) -> None:
        self.home, self.path = home, home / FILE_NAME
        self.backup = QuoteBackup(home)
        self._index = WordIndex()

    def open(self) -> AbstractContextManager["Database"]:
        return connect(self.path, SCHEMA)

    def new_number(self) -> str:
        """A number that no quote known here has, or had."""
        with self.open() as db:
            while True:
                number = random_number()
                in_use = db.table("headings").count_where("number = ?", [number])
                if not in_use and not db.table("deletions").count_where("name = ?", [number]):
                    return number

    def add(self, quotes: Sequence[tuple[Heading, bytes]]) -> None:
        """Keep quotes, each with its bytes. A deleted one is left out."""
        with self.open() as db, writing(db):
            kept = add_headings(db, [heading for heading, _ in quotes])
            contents = {heading.id: content for heading, content in quotes if heading.id in kept}
            rows = ({"id": key, "checked": 0, "content": each} for key, each in contents.items())
            db.table("contents").insert_all(rows, replace=True)
        with suppress(InputError, OSError):  # The next check tries again, and says if it fails.
            for quote_id, content in contents.items():
                if not is_copy_of(self.backup.read(quote_id), quote_id):
                    self.backup.write(quote_id, content)

    def stored(self, quote_id: str) -> bytes | None:
        """A quote's bytes as the database has them. None for another desk's quote."""
        with self.open() as db:
            return next(iter(column(db, "contents", "content", "id = ?", [quote_id])), None)

    def content(self, quote_id: str) -> bytes | None:
        """A sound copy of one of this desk's quotes, from the database or else its backup."""
        stored = self.stored(quote_id)
        if stored is None or is_copy_of(stored, quote_id):
            return stored
        copy = self.backup.read(quote_id)
        return copy if is_copy_of(copy, quote_id) else None

    def due_for_a_check(self, most: int | None) -> list[str]:
        """The ids of this desk's quotes that were checked longest ago. They count as checked."""
        with self.open() as db, writing(db):
            rows = db.table("contents").rows_where(select="id", order_by="checked", limit=most)
            due = [row["id"] for row in rows]
            if most:
                query = f"UPDATE contents SET checked = :now WHERE id {AMONG}"
                db.execute(query, among(due) | {"now": time.time()})
            return due

    def search(self, words: str = "", limit: int | None = None) -> list[Heading]:
        """Quotes that have every word in their number, name, account, phone, address or date."""
        with self.open() as db:
            self._index.catch_up(db.conn)
            keys = self._index.keys(words, limit)
            rows = {
                r["key"]: r for r in db.table("headings").rows_where(f"key {AMONG}", among(keys))
            }
        found = [msgspec.convert(rows[key], Heading) for key in keys if key in rows]
        if words.strip():  # The words of 42-7 do not have 0042-7 among them.
            found = list(dict.fromkeys([*found, *self.of_account(words)]))
        return found[:limit]

    def prepare_search(self) -> None:
        """Do now, off the window's thread, what the next search would have to."""
        with self.open() as db:
            self._index.catch_up(db.conn)

    def _where(self, where: str, values: Sequence[object]) -> list[Heading]:
        with self.open() as db:
            return headings_where(db, where, values)

    def numbered(self, number: str) -> list[Heading]:
        """The quotes that have a number, oldest first. Only release 1.0 could make two."""
        return sorted(self._where("number = ?", [number]), key=lambda heading: heading.id)

    def find(self, typed: str) -> Heading:
        """The quote with a number. Of two that have it, NUMBER/1 is the older."""
        given, _, which = typed.partition("/")
        number = parse_number(given)
        if number is None:
            raise InputError(f"{quoted(typed)} is not a quote number. Check each character.")
        found = {str(at): heading for at, heading in enumerate(self.numbered(number), start=1)}
        if not found:
            raise InputError(f"There is no quote {number}. Search by name or account.")
        if not which and len(found) == 1:
            which = "1"
        if which in found:
            return found[which]
        choices = (
            f"{number}/{at} for {each.name or 'no name'} of {us_date(each.issued_at)}"
            for at, each in found.items()
        )
        raise InputError(f"Say which quote with this number you mean: {', or '.join(choices)}.")

    def of_customer(self, heading: Heading) -> list[Heading]:
        """Every quote for the customer of this one."""
        alike = self._where(
            "(account != '' AND account_key = ?) OR name = ?",
            [account_key(heading.account), heading.name],
        )
        details = (heading.account, heading.name, heading.address)
        return [each for each in alike if each.is_for(*details)]

    def of_account(self, account: str) -> list[Heading]:
        """An account's quotes, however its number is written, newest first."""
        found = self._where("account_key = ?", [account_key(account)])
        return sorted(found, key=lambda heading: heading.issued_at, reverse=True)

    def successors(self, headings: Sequence[Heading]) -> dict[str, str]:
        """For each of these quotes that has been revised, the number of the newest revision."""
        with self.open() as db:
            found = headings_where(db, f"replaces {AMONG}", among(h.number for h in headings))
        return {each.replaces: each.number for each in sorted(found, key=lambda h: h.issued_at)}

    def last_on_each_catalog(self) -> list[Heading]:
        """Each representative's last quote on each catalog, newest first."""
        last = """key IN (SELECT key FROM (SELECT key, max(substr(id, instr(id, '_')))
            FROM headings GROUP BY representative, catalog_version))"""
        return sorted(self._where(last, []), key=lambda heading: heading.issued_at, reverse=True)

    def valid_on(self, day: date) -> list[Heading]:
        return self._where("valid_until >= ?", [day.isoformat()])

    def issued_before(self, day: date) -> list[Heading]:
        return self._where("issued_at < ?", [day.isoformat()])

    def waiting(self) -> int:
        """How many quotes have yet to reach the share."""
        with self.open() as db:
            return db.table("contents").count_where(UNSENT)

    def listing(self) -> Listing:
        """The ids of this desk's own quotes, and the names of all deleted ones."""
        with self.open() as db:
            db.execute("BEGIN")
            return Listing(set(column(db, "contents", "id")), set(column(db, "deletions", "name")))

    def forget(self, names: Collection[str]) -> list[Heading]:
        """Remove quotes from the database, by number or id. `deletion` does all the rest."""
        with self.open() as db, writing(db):
            db.table("deletions").insert_all(({"name": name} for name in names), ignore=True)
            gone = headings_where(db, f"number {AMONG} OR id {AMONG}", among(names))
            remove_quotes(db, [heading.id for heading in gone])
            of_number = f"substr(quote_id, 1, instr(quote_id, '_') - 1) {AMONG}"
            db.table("outcomes").delete_where(f"quote_id {AMONG} OR {of_number}", among(names))
            return gone


Values = Sequence[object] | dict[str, object] | None


def column(
    db: "Database", table: str, name: str, where: str = "", values: Values = None
) -> list[Any]:
    """One column's values, from the rows of a table that meet a condition."""
    return [row[name] for row in db.table(table).rows_where(where or None, values, select=name)]


def headings_where(db: "Database", where: str, values: Values) -> list[Heading]:
    return [msgspec.convert(row, Heading) for row in db.table("headings").rows_where(where, values)]


def deleted_among(db: "Database", ids: Collection[str]) -> set[str]:
    """The ids, among these, of the quotes that are deleted."""
    names = among([*ids, *map(number_in, ids)])
    deletions = set(column(db, "deletions", "name", f"name {AMONG}", names))
    return {quote_id for quote_id in ids if is_deleted(quote_id, deletions)}


def add_headings(db: "Database", headings: Sequence[Heading]) -> set[str]:
    """Index quotes that are not deleted, and return the ids of those."""
    deleted = deleted_among(db, [heading.id for heading in headings])
    kept = [heading for heading in headings if heading.id not in deleted]
    db.table("headings").insert_all(map(_row, kept), ignore=True)
    return {heading.id for heading in kept}


def _row(heading: Heading) -> dict[str, Any]:
    """A heading as the database holds it, with what it is found by."""
    row: dict[str, Any] = _BLANK | msgspec.to_builtins(heading)
    row["id"], row["search"] = heading.id, search_text(heading)
    row["account_key"] = account_key(heading.account)
    return row


def remove_quotes(db: "Database", ids: Sequence[str]) -> None:
    if ids:
        for table in ("contents", "headings"):
            db.table(table).delete_where(f"id {AMONG}", among(ids))
        db.table("era").delete_where()
        db.table("era").insert({"token": secrets.token_hex(8)})
