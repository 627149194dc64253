"""A pasted column or row of bare numbers, which takes its dates from where it is pasted."""

import re
from decimal import Decimal

from msgspec import Struct

from rates_db.base.delimited import clean
from rates_db.base.money import exactly
from rates_db.usage.cells.numbers import decimal_mark, is_blank, is_number, parse_number
from rates_db.usage.cells.units import unit_in


class BareNumbers(Struct, frozen=True):
    values: list[Decimal | None]
    """None for an empty cell, which keeps its place."""
    unit: str | None


@exactly
def read_bare_numbers(text: str) -> BareNumbers | None:
    """The numbers of a pasted row or column, or None for anything else, such as a dated table."""
    cells = [clean(cell).strip('"') for cell in _cells(text)]
    has_heading = len(cells) > 1 and not is_blank(cells[0]) and not re.search(r"(?<!m)\d", cells[0])
    body = cells[1:] if has_heading else cells
    filled = [cell for cell in body if not is_blank(cell)]
    units = {unit_in(cell) for cell in cells} - {None}
    if not filled or len(units) > 1 or any("$" in cell or not is_number(cell) for cell in filled):
        return None
    mark = decimal_mark(filled, (), foreign=False)
    if any(parse_number(cell, mark) is None for cell in filled):
        return None
    values = [parse_number(cell, mark) for cell in body]
    return BareNumbers(values, units.pop() if units else None)


def _cells(text: str) -> list[str]:
    lines = text.rstrip("\r\n").splitlines()
    if len(lines) != 1:
        return lines
    line = lines[0]
    for delimiter in ("\t", ";", "|", ", "):
        if delimiter in line:
            return line.split(delimiter)
    if len(line.split()) > 2 or (len(line.split()) == 2 and not unit_in(line)):
        return line.split()
    # "120,900,950" is three bills far more often than it is one.
    return line.split(",") if line.count(",") > 1 else [line]
