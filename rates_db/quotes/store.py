"""The desk's quotes, in SQLite."""

import platform
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path

import msgspec
from sqlite_utils import Database

from rates_db.database import connect, writing
from rates_db.dates import us_date
from rates_db.errors import InputError, quoted
from rates_db.quotes.migrations import migrations
from rates_db.quotes.numbers import desk_code, next_count, parse_number, quote_number
from rates_db.quotes.record import Heading, Quote

FILE_NAME = "quotes.sqlite"
_HEADING = ", ".join(Heading.__struct_fields__)


class QuoteStore:
    def __init__(self, home: Path) -> None:
        self.path = home / FILE_NAME

    @contextmanager
    def open(self) -> Iterator[Database]:
        with connect(self.path, migrations) as db:
            # A customer who asks to be deleted must not linger in the file's free pages.
            db.execute("PRAGMA secure_delete = ON")
            yield db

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
        terms = _terms(words)
        where = " AND ".join(["instr(search, ?)"] * len(terms)) or "1"
        query = f"SELECT {_HEADING} FROM quotes WHERE {where} ORDER BY issued_at DESC, key DESC"
        with self.open() as db:
            rows = db.query(f"{query} LIMIT ?", [*terms, -1 if limit is None else limit])
            return [msgspec.convert(row, Heading) for row in rows]

    def get(self, typed: str) -> Quote:
        number = parse_number(typed)
        if number is None:
            raise InputError(f"{quoted(typed)} is not a quote number. Check each character.")
        with self.open() as db:
            quote = select(db, number)
        if quote is None:
            raise InputError(f"There is no quote {number} here. Search by name or account.")
        return quote

    def delete(self, numbers: Iterable[str]) -> int:
        """Remove quotes for good. Only their numbers are kept. Returns how many there were."""
        with self.open() as db, writing(db):
            return sum(forget(db, number) for number in numbers)

    def issued_before(self, day: date) -> list[str]:
        with self.open() as db:
            rows = db.execute("SELECT number FROM quotes WHERE issued_at < ?", [day.isoformat()])
            return [number for (number,) in rows]


def insert(db: Database, quote: Quote) -> None:
    heading = quote.heading
    db.table("quotes").insert(msgspec.to_builtins(heading) | {"search": _search_text(heading)})
    documents = {"case_json": quote.case, "result_json": quote.result, "pdf": quote.pdf}
    db.table("documents").insert({"number": heading.number} | documents)


def select(db: Database, number: str) -> Quote | None:
    query = f"""SELECT {_HEADING}, case_json, result_json, pdf
        FROM quotes JOIN documents USING (number) WHERE number = ?"""
    for row in db.query(query, [number]):
        return Quote(
            msgspec.convert(row, Heading), row["case_json"], row["result_json"], row["pdf"]
        )
    return None


def forget(db: Database, number: str) -> bool:
    db.execute("INSERT OR IGNORE INTO deleted VALUES (?)", [number])
    return db.execute("DELETE FROM quotes WHERE number = ?", [number]).rowcount > 0


def _terms(text: str) -> list[str]:
    """Words without case, accents or punctuation, so that "pena" finds Peña."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("ø", "o"))
    letters = re.sub(r"(?<![\d.-])0(?=\d/)|(?<=/)0(?=\d\b)", "", letters)  # 06/01 is 6/1
    return re.sub(r"[^\w\s/]", "", letters).split()


def _search_text(heading: Heading) -> str:
    day = heading.issued_at.date()
    dates = f"{day} {us_date(day)} {day.month}/{day.day}/{day:%y} {day:%B}"
    joined = (re.sub(r"\W", "", heading.phone), re.sub(r"\W", "", heading.account))
    parts = (heading.number, heading.name, heading.account, heading.phone, heading.address)
    return " ".join(_terms(" ".join((*parts, *joined, dates))))
