"""Delimited or aligned text as a table."""

import csv
import re
from collections.abc import Iterator

from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.usage.cells.dates import is_date
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.units import unit_in
from rates_db.usage.model import MOST_CELLS, MOST_ROWS
from rates_db.usage.tables.columns import is_header
from rates_db.usage.tables.table import Row, SourceTable, clean

ALIGNED, SPACED = "  ", " "
DELIMITERS = ("\t", ";", "|", ",", ALIGNED, SPACED)
"""The delimiters to try. On a tie, the earlier wins."""

LONGEST_LINE = 20_000
SAMPLE = 20_000
_LINE = re.compile(rf"(?=[\s\S])[^\r\n]{{0,{LONGEST_LINE + 1}}}(?:\r\n|\r|\n)?")
_PROGRESS_ROWS = 5000


def read_text(text: str, progress: Progress) -> SourceTable:
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MOST_ROWS or sum(map(text.count, "\t;|,")) > MOST_CELLS:
        raise InputError(
            f"It has over {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. "
            "Export fewer years or fewer meters."
        )
    delimiter = find_delimiter(text[:SAMPLE])
    rows = []
    for row in split_rows(lines_of(text.rstrip("\x1a\0")), delimiter):
        rows.append(row)
        if len(rows) % _PROGRESS_ROWS == 0:
            progress(row[0], lines)
    return SourceTable(rows, delimiter=delimiter)


def lines_of(text: str) -> Iterator[str]:
    """Lines with any line end, cut short once too long. StringIO would copy the text fourfold."""
    return (match[0] for match in _LINE.finditer(text))


def find_delimiter(sample: str) -> str:
    """The delimiter that lays bare the most dates and numbers."""

    def score(delimiter: str) -> int:
        try:
            rows = list(split_rows(lines_of(sample), delimiter))[:150]
        except InputError:
            return -1
        found = sum(
            3 * is_date(cell) or is_number(cell) for _, row in rows if len(row) > 1 for cell in row
        )
        if any(is_header(row) for _, row in rows[:20]):
            found += 1 if delimiter == SPACED else 1 + found
        # Spaces also part the words of a title or an address, so they must win clearly.
        return found * (2 if delimiter == SPACED else 3)

    return max(DELIMITERS, key=score)


def split_rows(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    """The rows that are not blank."""
    lines = map(_checked, lines)
    if delimiter in (ALIGNED, SPACED):
        split = _split_words if delimiter == SPACED else re.compile(r"\s{2,}").split
        rows: Iterator[Row] = ((n, split(line.strip())) for n, line in enumerate(lines, start=1))
    else:
        rows = _split_delimited(lines, delimiter)
    for number, row in rows:
        cells = [clean(cell) for cell in row]
        if any(cells):
            yield number, cells


def _checked(line: str) -> str:
    if len(line) > LONGEST_LINE:
        raise InputError(f"It has a line of over {LONGEST_LINE:,} characters, so is not a table.")
    return line


def _split_delimited(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error:
        text = f"A quotation mark before line {reader.line_num} is never closed. Remove it."
        raise InputError(text) from None


def _split_words(line: str) -> list[str]:
    """Split at spaces, but keep "Jan 5, 2024" and "120 therms" whole."""
    words, cells = line.split(), list[str]()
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
