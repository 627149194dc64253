"""Delimited or aligned text as a table."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO

from rates_db.base.delimited import (
    CSV_DELIMITERS,
    LONGEST_LINE,
    Splitter,
    StrayQuote,
    lines_of,
    split_rows,
)
from rates_db.base.errors import InputError
from rates_db.base.files import NOT_TEXT, encoding_of
from rates_db.base.progress import Progress
from rates_db.usage.cells.dates import is_date
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.units import unit_in
from rates_db.usage.model import MOST_CELLS, MOST_ROWS
from rates_db.usage.tables.across import named_months
from rates_db.usage.tables.headings import is_header
from rates_db.usage.tables.table import ALIGNED, SPACED, RowStream, SourceTable

DELIMITERS = (*CSV_DELIMITERS, ALIGNED, SPACED)
"""The delimiters to try. On a tie, the earlier wins."""

SAMPLE = 20_000
_PROGRESS_ROWS = 5000
_MOST_SHARED = 150_000


def read_text(text: str, progress: Progress) -> SourceTable:
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MOST_ROWS or sum(map(text.count, "\t;|,")) > MOST_CELLS:
        raise InputError(
            f"It has over {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. "
            "Export fewer years or fewer meters."
        )
    delimiter = find_delimiter(text[:SAMPLE])
    rows = []
    shared = lru_cache(maxsize=_MOST_SHARED)(str)  # Cells that read alike are one string.
    for number, cells in split_rows(lines_of(text.rstrip("\x1a\0")), _splitter(delimiter)):
        cells[:] = map(shared, cells)
        rows.append((number, cells))
        if len(rows) % _PROGRESS_ROWS == 0:
            progress(number, lines)
    return SourceTable(rows, delimiter=delimiter)


def stream_text(file: IO[bytes], size: int) -> RowStream:
    encoding = encoding_of(_telling_bytes(file))
    file.seek(0)
    delimiter = find_delimiter(file.read(SAMPLE).decode(encoding, "ignore"))
    file.seek(0)

    def lines() -> Iterator[str]:
        with io.TextIOWrapper(file, encoding) as text:
            try:
                for line in iter(lambda: text.readline(LONGEST_LINE + 1), ""):
                    yield line.lstrip("\ufeff")
            except UnicodeDecodeError:
                raise InputError(NOT_TEXT) from None

    return RowStream(split_rows(lines(), _splitter(delimiter)), delimiter, size)


def _telling_bytes(file: IO[bytes]) -> bytes:
    """The bytes around the first that is not ASCII, which may be far down, or else the first."""
    first = block = file.read(SAMPLE)
    before = b""
    while block and block.isascii():
        before, block = block, file.read(SAMPLE)
    while not block[-1:].isascii() and len(block) < 2 * SAMPLE:
        rest = file.read(4)  # The block may end within a character.
        if not rest:
            break
        block += rest
    return before + block if block else first


def find_delimiter(sample: str) -> str:
    """The delimiter that lays bare the most dates and numbers."""

    def score(delimiter: str, text: str = sample) -> int:
        try:
            rows = list(split_rows(lines_of(text), _splitter(delimiter)))[:150]
        except StrayQuote:
            # The sample may end within a cell. A mark that is truly stray is reported later.
            return score(delimiter, text.replace('"', ""))
        except InputError:
            return -1
        found = sum(
            3 * is_date(cell) or is_number(cell) for _, row in rows if len(row) > 1 for cell in row
        )
        found += 3 * sum(named_months(row) for _, row in rows[:20])
        if any(is_header(row) for _, row in rows[:20]):
            found += 1 if delimiter == SPACED else 1 + found
        # Spaces also part the words of a title or an address, so they must win clearly.
        return found * (2 if delimiter == SPACED else 3)

    return max(DELIMITERS, key=score)


def _splitter(delimiter: str) -> str | Splitter:
    if delimiter == ALIGNED:
        return lambda line: re.split(r"\s{2,}", line.strip())
    return _split_words if delimiter == SPACED else delimiter


def _split_words(line: str) -> list[str]:
    """Split at spaces, but keep "Jan 5, 2024" and "120 therms" whole."""
    words, cells = re.sub(r"(?<=[a-zA-Z])[,;](?= )|:(?= )", "", line).split(), list[str]()
    at = 0
    while at < len(words):
        size = next((n for n in (7, 5, 3, 2) if _is_phrase(words[at : at + n], n)), 1)
        if size == 1 and cells and is_number(cells[-1]) and unit_in(words[at]):
            cells[-1] += f" {words[at]}"
        elif words[at] not in ("$", "-", "to"):
            cells.append(" ".join(words[at : at + size]))
        at += size
    return cells


def _is_phrase(words: list[str], size: int) -> bool:
    if len(words) < size or all(is_number(word) for word in words):
        return False
    if size == 3 and re.fullmatch(r"\d{4}", words[1]) and words[0].isalpha():
        return False  # "Jan 2024 25" is a month and its usage.
    # Two digits after a month's name may be its usage too, so only a full year is joined.
    phrase = " ".join(words)
    return bool(re.search(r"\b(19|20)\d\d\b|[:/]", phrase)) and is_date(phrase)
