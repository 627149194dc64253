"""The lines of a bill, and the bill that they add up to."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.dates import month_of
from rates_db.base.messages import Message, Text
from rates_db.base.money import ZERO, cents, exactly, total
from rates_db.model.tariff import GROUPS, SUPPLIER_CHARGES, UTILITY_CHARGES, Basis, Group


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
    rate: str = ""
    """The title of the tariff that it is charged under."""

    def is_named(self, names: Sequence[str]) -> bool:
        """Whether its charge, its group or its biller is one of some names. A tax has no biller."""
        if self.group in names or self.charge in names:
            return True
        biller = SUPPLIER_CHARGES if self.billed_by_supplier else UTILITY_CHARGES
        return biller in names and self.group != "tax"


class Line(Struct, frozen=True, gc=False):
    item: Item
    quantity: Decimal
    amount: Decimal


class LateTerms(Struct, frozen=True):
    """A tariff's late charge, with its prices filled in."""

    percent_of: tuple[str, ...]
    blocks: tuple[tuple[Decimal | None, Decimal], ...]
    """Each block's size in dollars, and the share of it that is charged."""

    @exactly
    def charge_on(self, lines: Iterable[Line]) -> Decimal:
        """What paying a bill late would add, rounded once."""
        owed = amount_of(line for line in lines if line.item.is_named(self.percent_of))
        left, charge = max(ZERO, owed), ZERO
        for size, share in self.blocks:
            part = size if size and size < left else left
            charge += part * share
            left -= part
        return cents(charge)


class BillResult(Struct, frozen=True):
    start: date
    end: date
    therms: Decimal
    lines: Sequence[Line]
    total: Decimal
    late_terms: LateTerms | None = None
    estimated: bool = False

    @property
    def late_charge(self) -> Decimal | None:
        """What paying late would add. None if no such charge is set."""
        return self.late_terms.charge_on(self.lines) if self.late_terms else None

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
    return total(line.amount for line in lines)


def subtotals(bills: Iterable[BillResult]) -> dict[Group, Decimal]:
    sums = dict.fromkeys(GROUPS, ZERO)
    for bill in bills:
        for line in bill.lines:
            sums[line.item.group] += line.amount
    return sums
