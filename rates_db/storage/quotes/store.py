"""The desk's quotes, in SQLite."""

import platform
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, suppress
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from rates_db.base.errors import InputError, quoted
from rates_db.storage.database import connect, copies_of, writing
from rates_db.storage.quotes.migrations import SCHEMA
from rates_db.storage.quotes.numbers import desk_code, next_count, parse_number, quote_number
from rates_db.storage.quotes.record import Heading, Quote
from rates_db.storage.quotes.search import WordIndex, search_text

if TYPE_CHECKING:
    from sqlite_utils import Database

FILE_NAME = "quotes.sqlite"
_HEADING = ", ".join(Heading.__struct_fields__)


class QuoteStore:
    def __init__(self, home: Path) -> None:
        self.path = home / FILE_NAME
        self._unscrubbed: list[str] = []
        self._index = WordIndex()

    def open(self) -> AbstractContextManager["Database"]:
        return connect(self.path, SCHEMA)

    def issue(self, now: datetime, make: Callable[[str], Quote]) -> Quote:
        """Store the quote that `make` builds for the next number. If it raises, nothing is."""
        with self.open() as db, writing(db):
            secret, last = db.execute("SELECT secret, last_count FROM desk").fetchone()
            count = next_count(last, now)
            # The machine's name and the path keep a copied data folder from sharing a code.
            desk = desk_code(secret, platform.node(), str(self.path.resolve()))
            quote = make(quote_number(desk, count))
            db.execute("UPDATE desk SET last_count = ?", [count])
            insert(db, quote)
            return quote

    def search(self, words: str = "", limit: int | None = None) -> list[Heading]:
        """Quotes that have every word in their number, name, account, phone, address or date."""
        query = f"""SELECT {_HEADING} FROM json_each(?) AS found
            JOIN quotes ON quotes.key = found.value ORDER BY found.key"""
        with self.open() as db:
            self._index.catch_up(db.conn)
            keys = msgspec.json.encode(self._index.keys(words, limit)).decode()
            return [msgspec.convert(row, Heading) for row in db.query(query, [keys])]

    def prepare_search(self) -> None:
        """Do now, off the window's thread, what the next search would have to."""
        with self.open() as db:
            self._index.catch_up(db.conn)

    def locate(self, typed: str) -> Quote | tuple[Heading, str]:
        """A quote kept here, or the heading of another desk's and its folder on the share."""
        number = parse_number(typed)
        if number is None:
            raise InputError(f"{quoted(typed)} is not a quote number. Check each character.")
        with self.open() as db:
            if quote := select(db, number):
                return quote
            for row in db.query(
                f"SELECT {_HEADING}, folder FROM quotes WHERE number = ?", [number]
            ):
                return msgspec.convert(row, Heading), row["folder"]
        raise InputError(f"There is no quote {number}. Search by name or account.")

    def delete(self, numbers: Iterable[str]) -> int:
        """Remove quotes for good, from the backups too. Returns how many there were."""
        with self.open() as db, writing(db):
            numbers = list(numbers)
            removed = sum(_forget(db, number, marked=False) for number in numbers)
        self._unscrubbed += numbers
        self.scrub_copies()
        return removed

    def obey_markers(self, numbers: Iterable[str]) -> None:
        """Remove quotes that the share says are deleted. `scrub_copies` must follow."""
        with self.open() as db:
            query = "SELECT 1 FROM deleted WHERE number = ? AND marked"
            if fresh := [
                number for number in numbers if not db.execute(query, [number]).fetchone()
            ]:
                with writing(db):
                    for number in fresh:
                        _forget(db, number, marked=True)
                self._unscrubbed += fresh

    def scrub_copies(self) -> None:
        numbers, self._unscrubbed = self._unscrubbed, []
        if not numbers:
            return
        for copy in copies_of(self.path):
            # A damaged copy may refuse. Restoring from it still skips every deleted number.
            with suppress(InputError), connect(copy, SCHEMA, live=False) as db, writing(db):
                for number in numbers:
                    _forget(db, number, marked=False)

    def of_customer(self, heading: Heading) -> list[str]:
        """The quotes for the same account, or without one for the same name and address."""
        where, values = "account = ?", [heading.account]
        if not heading.account:
            where, values = (
                "name != '' AND name = ? AND address = ?",
                [heading.name, heading.address],
            )
        with self.open() as db:
            return [n for (n,) in db.execute(f"SELECT number FROM quotes WHERE {where}", values)]

    def waiting(self) -> int:
        """How many quotes have yet to reach the share."""
        with self.open() as db:
            return db.table("quotes").count_where("folder IS NULL")

    def valid_on(self, day: date) -> list[Heading]:
        with self.open() as db:
            rows = db.query(
                f"SELECT {_HEADING} FROM quotes WHERE valid_until >= ?", [day.isoformat()]
            )
            return [msgspec.convert(row, Heading) for row in rows]

    def issued_before(self, day: date) -> list[str]:
        with self.open() as db:
            rows = db.execute("SELECT number FROM quotes WHERE issued_at < ?", [day.isoformat()])
            return [number for (number,) in rows]


def insert_heading(db: "Database", heading: Heading, folder: str | None) -> None:
    values = [*msgspec.to_builtins(heading).values(), search_text(heading), folder]
    db.execute(
        f"""INSERT INTO quotes ({_HEADING}, search, folder) VALUES ({", ".join("?" * len(values))})
        ON CONFLICT (number) DO UPDATE SET folder = coalesce(folder, excluded.folder)""",
        values,
    )


def insert(db: "Database", quote: Quote) -> None:
    insert_heading(db, quote.heading, None)
    documents = {"case_json": quote.case, "result_json": quote.result, "pdf": quote.pdf}
    db.table("documents").insert({"number": quote.heading.number} | documents)


def select(db: "Database", number: str) -> Quote | None:
    query = f"""SELECT {_HEADING}, case_json, result_json, pdf
        FROM quotes JOIN documents USING (number) WHERE number = ?"""
    for row in db.query(query, [number]):
        return Quote(
            msgspec.convert(row, Heading), row["case_json"], row["result_json"], row["pdf"]
        )
    return None


def _forget(db: "Database", number: str, marked: bool) -> bool:
    """Keep only the number, and where its file is until that too is removed."""
    db.execute(
        """INSERT INTO deleted VALUES (:number,
            (SELECT folder FROM quotes WHERE number = :number), :marked)
        ON CONFLICT (number) DO UPDATE SET marked = marked OR :marked""",
        {"number": number, "marked": marked},
    )
    return db.execute("DELETE FROM quotes WHERE number = ?", [number]).rowcount > 0
