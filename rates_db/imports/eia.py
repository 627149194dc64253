"""The EIA's workbook of monthly city-gate prices."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rates_db.base.delimited import Row, cell_at
from rates_db.base.errors import InputError, Problem, quoted
from rates_db.base.records import read_number
from rates_db.imports.states import State
from rates_db.usage.cells.dates import parse_stamp

_KEYS_ROW = "sourcekey"
_WITHHELD = ("", "NA", "W", "-", "--")
"""The EIA's marks for a price that is not available, withheld or not reported."""


def is_eia(rows: Sequence[Row]) -> bool:
    return any(cells[0].lower() == _KEYS_ROW for _, cells in rows[:5])


def city_gate_prices(rows: Sequence[Row], state: State) -> dict[date, Decimal]:
    """Dollars a thousand cubic feet, by month. A month with no price is left out."""
    at = next(n for n, (_, cells) in enumerate(rows) if cells[0].lower() == _KEYS_ROW)
    keys, key = [cell.upper() for cell in rows[at][1]], f"N3050{state.postal}3"
    if key not in keys:
        raise InputError(
            f"It has no city-gate prices for {state.name} (series {key}). Download the EIA's "
            '"Natural Gas Citygate Price", monthly.'
        )
    column = keys.index(key)
    prices: dict[date, Decimal] = {}
    for number, cells in rows[at + 1 :]:
        text = cell_at(cells, column)
        stamp = parse_stamp(cells[0])
        moment = stamp.moment("mdy") if stamp else None
        is_title = moment is None and not re.fullmatch(r"[\d.]+", text)
        if text in _WITHHELD or is_title:
            continue
        try:
            if moment is None:
                raise InputError(f"{quoted(cells[0])} is not a month.")
            prices[moment.date().replace(day=1)] = read_number(text)
        except InputError as error:
            raise InputError([Problem((f"row {number}",), str(error))]) from None
    if len({first.month for first in prices}) < 2:
        raise InputError(f"It has no monthly prices for {state.name}. Download the monthly table.")
    return prices
