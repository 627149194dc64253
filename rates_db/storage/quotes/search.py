"""The words that quotes are found by, held in memory while the app runs.

SQLite takes too long to scan 200,000 of them at each key, and its full-text index would keep a
deleted customer's name in the file.
"""

import re
import sqlite3
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain, islice

from rates_db.base.dates import DAY, us_date
from rates_db.storage.quotes.numbers import LENGTH, as_heard
from rates_db.storage.quotes.record import Heading

IndexedQuote = tuple[float, int, str]
"""When a quote was issued, its key, and its words."""

_SAMPLE = 500
_ENTRIES = "SELECT julianday(issued_at), key, search FROM headings"


class WordIndex:
    def __init__(self) -> None:
        self._entries: list[IndexedQuote] = []
        self._last_key = 0
        self._era: object = None
        self._lock = threading.Lock()

    def catch_up(self, db: sqlite3.Connection) -> None:
        """Take in new quotes. After a deletion, or in a new file, keys are reused: begin again."""
        with self._lock:
            era = db.execute("SELECT token FROM era").fetchone()
            if era == self._era:
                kept, last = self._entries, self._last_key
                new = db.execute(f"{_ENTRIES} WHERE key > ?", [last]).fetchall()
            else:
                kept, last, new = [], 0, db.execute(_ENTRIES).fetchall()
            if new or era != self._era:
                self._entries, self._era = sorted([*kept, *new], reverse=True), era
                self._last_key = max([last, *(key for _, key, _ in new)])

    def keys(self, words: str, limit: int | None) -> list[int]:
        """The quotes that have every word, newest first; then any whose number sounds like one."""
        days = {"today": us_date(date.today()), "yesterday": us_date(date.today() - DAY)}
        terms = [days.get(term, term) for term in _terms(words)]
        found: Iterable[IndexedQuote] = self._entries
        sample = self._entries[:: 1 + len(self._entries) // _SAMPLE]
        # The rarest word goes first, so that only it is put to every quote.
        for term in sorted(terms, key=lambda term: len(list(_having(term, sample)))):
            found = _having(term, found)
        return [key for _, key, _ in islice(chain(found, self._as_heard(terms)), limit)]

    def _as_heard(self, terms: list[str]) -> Iterator[IndexedQuote]:
        """The quotes that are found only if an O in a number is a zero, or an I a one."""
        heard = {term: (as_heard(term) or term).lower() for term in terms}
        if all(term == part for term, part in heard.items()):
            return
        found: Iterable[IndexedQuote] = self._entries
        for term, part in heard.items():
            found = [
                (at, key, words)
                for at, key, words in found
                if term in words or part in words[:LENGTH]
            ]
        for at, key, words in found:
            if not all(term in words for term in terms):
                yield at, key, words


def _having(term: str, entries: Iterable[IndexedQuote]) -> Iterator[IndexedQuote]:
    return (entry for entry in entries if term in entry[2])


def _terms(text: str) -> list[str]:
    """Words without case, accents or punctuation, so that "pena" finds Peña."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("ø", "o"))
    letters = re.sub(r"(?<![\d.-])0(?=\d/)|(?<=/)0(?=\d\b)", "", letters)  # 06/01 is 6/1
    return re.sub(r"[^\w\s/]", "", letters).split()


def search_text(heading: Heading) -> str:
    """The words that a quote is found by. Its number is the first."""
    day = heading.issued_at.date()
    dates = f"{day} {us_date(day)} {day.month}/{day.day}/{day:%y} {day:%B}"
    joined = (re.sub(r"\W", "", heading.phone), re.sub(r"\W", "", heading.account))
    parts = (heading.number, heading.name, heading.account, heading.phone, heading.address)
    return " ".join(dict.fromkeys(_terms(" ".join((*parts, *joined, dates)))))
