"""Figures that the sheets point to but do not give, such as riders and the gas price."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from rates_db.base.errors import Problem
from rates_db.base.money import plain
from rates_db.base.records import Record, Within
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.tariff import Basis

FactorUnit = Literal[
    "$/therm", "$/ccf", "$/mcf", "$/dth", "$/day", "$/month", "$/meter/month", "$", "share"
]
THERMS_IN: dict[str, Decimal] = {
    "$/therm": Decimal(1),
    "$/dth": Decimal(10),
    "$/ccf": USUAL_BTU_FACTOR,
    "$/mcf": 10 * USUAL_BTU_FACTOR,
}
"""The units of a price for gas, each with the therms that it usually buys."""
SUPPLIER_PRICE = "supplier_price"
"""The factor for the gas of a customer who has a supplier, on a rate that names none."""


class FactorValue(Record, frozen=True):
    value: Decimal
    basis: Basis
    source: str
    effective: date | None = None
    """The day that the value starts. With none, it holds until the first dated value."""
    month: Annotated[int, Within(1, 12)] | None = None
    """The calendar month that the value is for. With none, it is for all twelve."""


class Factor(Record, frozen=True):
    name: str
    label: str
    unit: FactorUnit
    document: str
    """Where an analyst would find the figure."""
    least: Decimal = Decimal(0)
    most: Decimal = Decimal(100)
    follows: str | None = None
    is_gas: bool = False
    """Whether it is a price of the gas itself. So is any factor that follows such a one."""
    values: tuple[FactorValue, ...] = ()
    likely: tuple[Decimal, ...] = ()
    """Its low and its high, for advice to allow for while it is assumed or not set."""

    def range_fault(self, value: Decimal) -> str | None:
        if self.least <= value <= self.most:
            return None
        if self.unit == "share":
            return (
                f"{self.label} must be from {plain(self.least * 100)}% to {plain(self.most * 100)}%"
                f" ({self.least} to {self.most}), not {plain(value * 100)}%. Correct it."
            )
        return f"{self.label} must be from {self.least:,} to {self.most:,} {self.unit}. Correct it."

    def faults(self) -> Iterator[Problem]:
        if self.likely and (len(self.likely) != 2 or self.likely[0] > self.likely[1]):
            yield Problem(("likely",), "Give two numbers, the low and then the high.")
        for end in self.likely:
            fault = self.range_fault(end)
            if fault:
                yield Problem(("likely",), fault)
        for row, entry in enumerate(self.values):
            fault = self.range_fault(entry.value)
            if fault:
                yield Problem(("values", row, "value"), fault)
            if entry.month and self.unit not in THERMS_IN:
                text = "Only a price by the therm or by volume can differ by month. Leave this out."
                yield Problem(("values", row, "month"), text)

    def value_on(self, day: date, month: int) -> FactorValue | None:
        """The value in force on `day` for bills of a calendar month. On a tie the later wins."""
        started = [
            entry
            for entry in self.values
            if entry.month in (None, month) and (entry.effective or date.min) <= day
        ]
        return max(reversed(started), key=lambda entry: entry.effective or date.min, default=None)
