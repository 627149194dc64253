"""Rows of text cells: what delimited text, a paste and a worksheet all become."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec import Struct

from rates_db.base.delimited import Row

ALIGNED, SPACED = "  ", " "
"""The delimiters of text whose cells are parted by runs of spaces, or by single ones."""

T = TypeVar("T")


class SourceTable(Struct, frozen=True):
    """A whole table, in memory."""

    rows: list[Row]
    """The rows that are not blank."""
    name: str = ""
    delimiter: str = ""
    """What parts the cells of a text file. A worksheet has none."""
    is_hidden: bool = False


class RowStream(Struct, frozen=True):
    """A table of any size, whose rows are read as they are needed."""

    rows: Iterator[Row]
    delimiter: str
    size: int
    """About how many bytes the rows would be as text."""


def drained(rows: list[T]) -> Iterator[T]:
    """Each row, taken out of the list so that its memory is free once it has been read."""
    rows.reverse()
    while rows:
        yield rows.pop()
