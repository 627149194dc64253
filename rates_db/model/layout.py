"""What a user has said of the usage files that have certain headings."""

from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import field

from rates_db.base.errors import Problem, quoted, unknown
from rates_db.base.records import Record
from rates_db.model.units import UNITS

DateOrder = Literal["mdy", "dmy"]
DecimalMark = Literal["point", "comma"]

IGNORE = "ignore"
ROLES = {
    IGNORE: "Not used",
    "usage": "Usage",
    "start": "Start date",
    "end": "End or read date",
    "month": "Month",
    "date": "Date",
    "bill_date": "Bill date",
    "year": "Year",
    "time": "Time",
    "end_time": "End time",
    "days": "Days in the bill",
    "unit": "Unit",
    "btu_factor": "Btu factor",
    "reading": "Meter reading",
    "previous_reading": "Previous reading",
    "multiplier": "Multiplier or pressure factor",
    "billed": "Amount billed",
    "meter": "Meter or building",
    "fuel": "Fuel",
    "other_fuel": "Another fuel's usage",
    "status": "Notes or status",
    "peak_day": "Peak day",
    "delivered": "Delivered",
    "price": "Market price",
    "critical": "Critical Day",
}
"""What a column can hold."""


class Layout(Record, frozen=True):
    headings: tuple[str, ...]
    columns: dict[str, str] = field(default_factory=dict)
    """The role of a column, by its number from 1."""
    unit: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None

    def faults(self) -> Iterator[Problem]:
        numbers = [str(at + 1) for at in range(len(self.headings))]
        for number, role in self.columns.items():
            if number not in numbers:
                text = f"{quoted(number)} is not a column. Give a number from 1 to {len(numbers)}."
                yield Problem(("columns",), text)
            elif role not in ROLES:
                yield Problem(("columns", number), unknown(role, "role", ROLES))
        if self.unit is not None and self.unit not in UNITS:
            yield Problem(("unit",), unknown(self.unit, "unit", UNITS))

    def matches(self, headings: Sequence[str]) -> bool:
        return _plain(headings) == _plain(self.headings)

    @property
    def roles(self) -> dict[int, str]:
        """The role of a column, by its index."""
        return {int(number) - 1: role for number, role in self.columns.items()}


def _plain(headings: Sequence[str]) -> list[list[str]]:
    return [heading.casefold().split() for heading in headings]
