"""A table of prices by month: months down and factors across, or the other way around."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from rates_db.base.delimited import Row, cell_at
from rates_db.base.errors import InputError, Problem, quoted, refuse, unknown
from rates_db.base.records import read_number
from rates_db.model.catalog import Catalog
from rates_db.model.factors import Factor
from rates_db.usage.cells.dates import parse_stamp

Prices = dict[tuple[str, date], Decimal]
"""A figure for a factor's name and the first day of a month."""

_MONTH_HEADINGS = ("month", "date", "period", "effective")
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")
_EMPTY = ("", "-", "–", "—")
_HEAD_ROWS = 20
_LAYOUT = (
    'A table needs a "Month" column, and a column for each factor, headed by its name in the '
    'price grid, such as "Gas price".'
)

_Cell = tuple[str, str, str, str]
"""Where a cell is, its factor's heading, its month's heading, and its text."""


def read_price(text: str, factor: Factor) -> Decimal:
    """A price as a spreadsheet shows it: 0.41, $0.41, 41¢, 7%, or a credit: (0.01), 0.01-."""
    signed = re.sub(r"^\((.*)\)$|^(.+)-$", r"-\1\2", text.strip())
    plain = signed.replace("−", "-").replace("$", "").strip()
    is_share = factor.unit == "share"
    if plain.endswith("¢" if is_share else "%") or (is_share and "$" in text):
        raise InputError(f"{quoted(text)} is not in the unit of {factor.label}, {factor.unit}.")
    # In 0,41 and 12,5 the comma is a decimal mark.
    digits = re.sub(r"^([+-]?0|[+-]?\d+(?=,\d\d?$)),(?=\d+$)", r"\1.", plain.rstrip("%¢ "))
    value = read_number(digits).scaleb(-2 if plain.endswith(("%", "¢")) else 0)
    fault = factor.range_fault(value)
    if fault:
        raise InputError(fault)
    return value


def read_month_heading(text: str) -> date:
    if not text:
        raise InputError("It has no month. Add one, or remove the row if it only gives units.")
    stamp = parse_stamp(text)
    moment = stamp.moment("mdy") if stamp else None
    if moment is None:
        raise InputError(f"{quoted(text)} is not a month. Write it like 2024-06, or Jun 2024.")
    if moment.day != 1:
        raise InputError(
            f"{quoted(text)} is not a month's first day. Write just the month, or enter a price "
            "that starts on another day by itself."
        )
    return moment.date()


def is_month(text: str) -> bool:
    stamp = parse_stamp(text, numbers=False)
    return bool(stamp and stamp.year)


def factors_called(heading: str, catalog: Catalog) -> list[Factor]:
    wanted = " ".join(heading.lower().split())
    factors = catalog.factors.values()
    named = [factor for factor in factors if factor.name.lower() == wanted]
    return named or [factor for factor in factors if factor.label.lower() == wanted]


def _factor_of(heading: str, catalog: Catalog) -> Factor:
    found = factors_called(heading, catalog)
    if len(found) > 1:
        names = " or ".join(factor.name for factor in found)
        raise InputError(f"Several factors are called {quoted(heading)}. Write {names}.")
    if not found:
        labels = (factor.label for factor in catalog.factors.values())
        raise InputError(unknown(heading, "factor", [*catalog.factors, *labels], _LAYOUT))
    return found[0]


def _heading_row(rows: Sequence[Row], catalog: Catalog) -> int | None:
    """The place of the row that names the factors or the months. Titles may stand above it."""

    def has_factor(cells: Sequence[str]) -> bool:
        return any(factors_called(cell, catalog) for cell in cells if cell)

    head = [cells for _, cells in rows[: _HEAD_ROWS + 1]]
    for at, cells in enumerate(head[:_HEAD_ROWS]):
        named = [cell for cell in cells[1:] if cell]
        has_month_column = any(cell.lower() in _MONTH_HEADINGS for cell in cells)
        # "As of, 2026-03-01" above a table is no row of months: no factor stands under it.
        has_months = all(map(is_month, named)) and has_factor([c[0] for c in head[at + 1 :]])
        if named and (has_factor(cells) or has_month_column or has_months):
            return at
    return None


def is_price_table(rows: Sequence[Row], catalog: Catalog) -> bool:
    return _heading_row(rows, catalog) is not None


def _cells(head: list[str], rows: Sequence[Row]) -> Iterator[_Cell]:
    """Each cell that holds a price, whichever way the table runs."""
    are_months_across = any(map(is_month, head[1:]))
    lowered = [cell.lower() for cell in head]
    named = (lowered.index(name) for name in _MONTH_HEADINGS if name in lowered)
    side = 0 if are_months_across else next(named, 0)
    for number, cells in rows:
        if cells == head:
            continue  # The headings again, at the top of a page.
        own = cell_at(cells, side)
        for at, text in enumerate(cells):
            top, where = cell_at(head, at), f"row {number}, column {at + 1}"
            if at != side and text not in _EMPTY and top.lower() not in _REMARKS:
                yield (where, own, top, text) if are_months_across else (where, top, own, text)


def read_price_table(rows: Sequence[Row], catalog: Catalog) -> Prices:
    """Every price in a table. An empty cell is no price. InputError has each fault once."""
    at = _heading_row(rows, catalog)
    if at is None:
        raise InputError(f"It is not a table of prices. {_LAYOUT}")
    prices: Prices = {}
    faults: dict[str, Problem] = {}
    for where, name, month, text in _cells(rows[at][1], rows[at + 1 :]):
        try:
            factor = _factor_of(name, catalog)
            key, price = (factor.name, read_month_heading(month)), read_price(text, factor)
            if prices.setdefault(key, price) != price:
                raise InputError(f"{factor.label} has two prices for {month}. Keep one.")
        except InputError as error:
            faults.setdefault(str(error), error.problems[0].under(where))
    refuse(faults.values())
    if not prices:
        raise InputError("It has headings, but no prices under them.")
    return prices
