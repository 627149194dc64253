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
_FIGURE = re.compile(r'[\s"$]*\d[\d.,/-]*[\s"]*')
_NARROWEST_ROW = 3


class StrayQuote(InputError):
    """A quotation mark makes one cell of what follows it."""

    def __init__(self, row: int) -> None:
        super().__init__(
            f"A quotation mark in row {row} is not closed in that row, so it hides what follows. "
            "Remove it or close it."
        )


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
    taken: list[str] = []  # The lines of the row being read, and "" if the file ended within it.

    def taking() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line
        taken.append("")

    reader = csv.reader(taking(), delimiter=delimiter, skipinitialspace=True)
    first_line, width_above = 1, 0
    try:
        for row in reader:
            if len(taken) > 1 and _swallows_rows(taken, delimiter, row, width_above):
                raise StrayQuote(first_line)
            yield reader.line_num, row
            first_line, width_above = reader.line_num + 1, len(row)
            taken.clear()
    except csv.Error:
        raise StrayQuote(first_line) from None


def _swallows_rows(lines: list[str], delimiter: str, row: list[str], width_above: int) -> bool:
    """Whether lines that quotation marks join are rows, and not an address or a note."""
    split = [line.split(delimiter) for line in lines]
    rows = [cells for cells in split if len(cells) > 1 and any(map(_FIGURE.fullmatch, cells))]
    unpadded = [re.sub(r'" +', '"', line) for line in lines]
    try:
        list(csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return bool(rows)
    # A second stray mark may close the first neatly. Then each line is as wide as a whole row,
    # and either the cell holds a row's worth of delimiters or the row has cells to spare.
    is_too_wide = _NARROWEST_ROW <= width_above < len(row)
    width = width_above if is_too_wide else max(len(row), _NARROWEST_ROW)
    whole_rows = sum(len(cells) >= width for cells in rows)
    holds_a_row = any(
        len(cell.splitlines()) > 1 and len(cell.split(delimiter)) >= width for cell in row
    )
    return whole_rows > 1 and (is_too_wide or holds_a_row)


def cell_at(cells: list[str], column: int) -> str:
    """A row's cell, which is empty if the row is too short to have it."""
    return cells[column] if column < len(cells) else ""


def clean(cell: str) -> str:
    """A cell without its padding, or the marks that make a spreadsheet keep it as text."""
    cell = cell.rstrip("\0").strip()
    if cell.isascii() and cell[:1] not in ("=", "'"):
        return cell
    cell = " ".join(cell.strip("\ufeff\u200b\u200e").split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell
