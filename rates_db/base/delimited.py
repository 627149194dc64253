"""Lines of text split into cells at a delimiter, as in a CSV file."""

import csv
import re
from collections.abc import Callable, Iterator

from rates_db.base.errors import InputError

Row = tuple[int, list[str]]
"""A row's number in its file, from 1, and its cells."""
Splitter = Callable[[str], list[str]]
"""A way to split one line into cells."""
CSV_DELIMITERS = ("\t", ";", "|", ",")
LONGEST_LINE = 20_000

_LINE = re.compile(rf"(?=[\s\S])[^\r\n]{{0,{LONGEST_LINE + 1}}}(?:\r\n|\r|\n)?")


def lines_of(text: str) -> Iterator[str]:
    """Lines with any line end, cut short once too long. StringIO would copy the text fourfold."""
    return (match[0] for match in _LINE.finditer(text))


def split_rows(lines: Iterator[str], by: str | Splitter) -> Iterator[Row]:
    """The rows that are not blank, split at a CSV delimiter or by a function."""
    lines = map(_checked, lines)
    rows = _split_csv(lines, by) if isinstance(by, str) else enumerate(map(by, lines), start=1)
    for number, row in rows:
        cells = [clean(cell) for cell in row]
        if any(cells):
            yield number, cells


def _checked(line: str) -> str:
    if len(line) > LONGEST_LINE:
        raise InputError(f"It has a line of over {LONGEST_LINE:,} characters, so is not a table.")
    return line


def _split_csv(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error:
        text = f"A quotation mark before line {reader.line_num} is never closed. Remove it."
        raise InputError(text) from None


def clean(cell: str) -> str:
    """A cell without its padding, or the marks that make a spreadsheet keep it as text."""
    cell = cell.rstrip("\0").strip()
    if cell.isascii() and cell[:1] not in ("=", "'"):
        return cell
    cell = " ".join(cell.strip("\ufeff\u200b\u200e").split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell
