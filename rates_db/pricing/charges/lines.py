"""The lines of a bill, and the bill that they add up to."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.dates import month_of
from rates_db.base.messages import Message, Text
from rates_db.base.money import ZERO
from rates_db.model.tariff import GROUPS, Basis, Group


class Item(Struct, frozen=True):
    """The part of a line that is the same on every bill: its label, price and source."""

    charge: str
    label: Text
    group: Group
    unit: str
    """A quantity of the tariff format, "dollars" for a percent, or "amount" for a plain sum."""
    price: Decimal
    basis: Basis
    source: Message
    billed_by_supplier: bool = False
    answer_unit: str = ""
    """The unit of the number question that it is charged on, if it is."""
    is_from_filing: bool = False
    """Whether its price is one that an analyst entered in the catalog."""
    working: Message | None = None
    """How the price was worked out, if it is one bill's own."""


class Line(Struct, frozen=True, gc=False):
    item: Item
    quantity: Decimal
    amount: Decimal


class BillResult(Struct, frozen=True):
    start: date
    end: date
    therms: Decimal
    lines: Sequence[Line]
    total: Decimal
    late_charge: Decimal | None = None
    estimated: bool = False

    @property
    def month(self) -> date:
        return month_of(self.start, self.end)


class Omission(Struct, frozen=True):
    """A charge that may apply, but that could not be priced."""

    group: Group
    label: str
    document: str
    """Where its price would be found, or the name of the fact that is lacking."""
    lacks: Literal["price", "fact"] = "price"
    fact: str = ""
    """The name of the quantity or the question that is lacking, if one is."""
    months: tuple[date, ...] = ()
    """The months of the bills that lack it, if other bills have it."""


def amount_of(lines: Iterable[Line]) -> Decimal:
    amount = ZERO
    for line in lines:  # Half the time of `sum`, for a bill's few lines.
        amount += line.amount
    return amount


def subtotals(bills: Iterable[BillResult]) -> dict[Group, Decimal]:
    sums = dict.fromkeys(GROUPS, ZERO)
    for bill in bills:
        for line in bill.lines:
            sums[line.item.group] += line.amount
    return sums
