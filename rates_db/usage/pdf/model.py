"""What is proposed from a PDF bill."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.dates import DAY
from rates_db.usage.pdf.page import Box

UNITS = ("therms", "ccf", "mcf", "dth")
Seller = Literal["utility", "supplier"]


class Period(Struct, frozen=True):
    start: date
    end: date
    """The day after its last, which is the closing read date."""
    boxes: tuple[Box, ...] = ()
    counts_both_dates: bool = False
    """Whether the bill prints its last day, and not the day after."""

    @property
    def printed_end(self) -> date:
        return self.end - DAY if self.counts_both_dates else self.end


class Figure(Struct, frozen=True):
    value: Decimal
    boxes: tuple[Box, ...] = ()


class PastMonth(Struct, frozen=True):
    month: date
    """As the bill names it."""
    bills_ago: int
    used: Figure
    read_on: date | None = None


class Proposal(Struct, frozen=True):
    """A bill's figures. None stands for one that was not found, or is not sure."""

    period: Period | None = None
    used: Figure | None = None
    unit: str | None = None
    charges: Figure | None = None
    gas_price: Figure | None = None
    """Dollars for one of `unit`."""
    history: tuple[PastMonth, ...] = ()
    """The months before this bill, oldest first."""
    history_unit: str | None = None
    is_estimated: bool = False
    """Whether the utility estimated the closing reading."""
    turns: tuple[int, ...] = ()
    """The quarter turns that set each page upright."""
    seller: Seller | None = None
    """Whose price `gas_price` is, if the bill makes that clear."""
