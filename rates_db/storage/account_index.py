"""The part of a file of accounts that says which accounts have a word.

It is a sorted run of entries of one size, each a word and an account's position in the file's
order. So a desk finds a word by bisection, in a few dozen small reads.
"""

import struct
import sys
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import IO, NamedTuple

_WORD_BYTES = 12
"""A longer word is cut, so whoever asks checks the accounts that the index gives."""
_ENTRY = struct.Struct(f">{_WORD_BYTES}sI")
_FEW = 30
"""So few accounts are quicker to read than a common word's entries."""
_VERY_MANY = 10_000


class Term(NamedTuple):
    """One word of a search."""

    word: str
    is_whole: bool
    """If not, it may be the beginning of a longer word."""

    def is_among(self, words: set[str]) -> bool:
        if self.is_whole:
            return self.word in words
        return any(word.startswith(self.word) for word in words)


class IndexWriter:
    def __init__(self) -> None:
        # Entries are kept packed, and sorted a group at a time, to spare memory.
        self._groups: defaultdict[bytes, bytearray] = defaultdict(bytearray)

    def add(self, position: int, words: Iterable[str]) -> None:
        for word in words:
            entry = _ENTRY.pack(word.encode(), position)
            self._groups[entry[:3]] += entry

    def write(self, file: IO[bytes]) -> int:
        """Write the entries in order. Returns how many there are."""
        size, count = _ENTRY.size, 0
        for beginning in sorted(self._groups):
            group = bytes(self._groups.pop(beginning))
            entries = sorted(group[at : at + size] for at in range(0, len(group), size))
            file.writelines(entries)
            count += len(entries)
        return count


class Index(NamedTuple):
    file: IO[bytes]
    starts_at: int
    entries: int

    def candidates(self, terms: Iterable[Term]) -> Iterator[int]:
        """The positions of all accounts that have every term, and perhaps of a few others."""
        rarest, *others = sorted(map(self._entries_of, terms), key=len)
        first = set[int]()
        if len(rarest) > _VERY_MANY:
            # If such words go together, as a town and its ZIP do, the first few are enough.
            first = set(self._positions(rarest[:_FEW]))
            yield from sorted(first)
        found = set(self._positions(rarest)) - first
        for entries in others:
            if len(found) > _FEW:
                found.intersection_update(self._positions(entries))
        yield from sorted(found)

    def _entries_of(self, term: Term) -> range:
        word = term.word.encode()[:_WORD_BYTES]
        if term.is_whole:
            word = word.ljust(_WORD_BYTES, b"\0")
        every = range(self.entries)
        first = bisect_left(every, word, key=self._entry)
        end = bisect_left(every, word.ljust(_ENTRY.size, b"\xff"), first, key=self._entry)
        return range(first, end)

    def _entry(self, at: int) -> bytes:
        return self._read(range(at, at + 1))

    def _positions(self, entries: range) -> Iterable[int]:
        """The last four bytes of each entry, as a number. An array is the quick way to them."""
        step = _ENTRY.size // 4
        positions = array("I", self._read(entries))[step - 1 :: step]
        if sys.byteorder == "little":
            positions.byteswap()
        return positions

    def _read(self, entries: range) -> bytes:
        self.file.seek(self.starts_at + entries.start * _ENTRY.size)
        size = len(entries) * _ENTRY.size
        content = self.file.read(size)
        if len(content) < size:
            raise EOFError
        return content
