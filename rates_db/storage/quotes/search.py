"""The words that quotes are found by, held in memory while the app runs.

SQLite takes too long to scan 200,000 of them at each key, and its full-text index would keep a
deleted customer's name in the file.
"""

import re
import sqlite3
import threading
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice

from rates_db.base.dates import us_date
from rates_db.storage.quotes.record import Heading

IndexedQuote = tuple[float, int, str]
"""When a quote was issued, its key, and its words."""

_SAMPLE = 500
_ENTRIES = "SELECT julianday(issued_at), key, search FROM quotes"


class WordIndex:
    def __init__(self) -> None:
        self._entries: list[IndexedQuote] = []
        self._last_key = 0
        self._era: object = None
        self._lock = threading.Lock()

    def catch_up(self, db: sqlite3.Connection) -> None:
        """Take in new quotes. After a deletion, or in a new file, keys are reused: begin again."""
        with self._lock:
            era = db.execute("SELECT secret, (SELECT count(*) FROM deleted) FROM desk").fetchone()
            if era == self._era:
                kept, last = self._entries, self._last_key
                new = db.execute(f"{_ENTRIES} WHERE key > ?", [last]).fetchall()
            else:
                kept, last, new = [], 0, db.execute(_ENTRIES).fetchall()
            if new or era != self._era:
                self._entries, self._era = sorted([*kept, *new], reverse=True), era
                self._last_key = max([last, *(key for _, key, _ in new)])

    def keys(self, words: str, limit: int | None) -> list[int]:
        """Of the quotes that have every word, newest first."""
        found: Iterable[IndexedQuote] = self._entries
        sample = self._entries[:: 1 + len(self._entries) // _SAMPLE]
        # The rarest word goes first, so that only it is put to every quote.
        for term in sorted(_terms(words), key=lambda term: len(list(_having(term, sample)))):
            found = _having(term, found)
        return [key for _, key, _ in islice(found, limit)]


def _having(term: str, entries: Iterable[IndexedQuote]) -> Iterator[IndexedQuote]:
    return (entry for entry in entries if term in entry[2])


def _terms(text: str) -> list[str]:
    """Words without case, accents or punctuation, so that "pena" finds Peña."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("ø", "o"))
    letters = re.sub(r"(?<![\d.-])0(?=\d/)|(?<=/)0(?=\d\b)", "", letters)  # 06/01 is 6/1
    return re.sub(r"[^\w\s/]", "", letters).split()


def search_text(heading: Heading) -> str:
    day = heading.issued_at.date()
    dates = f"{day} {us_date(day)} {day.month}/{day.day}/{day:%y} {day:%B}"
    joined = (re.sub(r"\W", "", heading.phone), re.sub(r"\W", "", heading.account))
    parts = (heading.number, heading.name, heading.account, heading.phone, heading.address)
    return " ".join(dict.fromkeys(_terms(" ".join((*parts, *joined, dates)))))
