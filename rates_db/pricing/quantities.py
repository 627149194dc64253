"""The quantities that charges are measured by, such as therms, days and the peak day."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from operator import attrgetter

from msgspec import Struct

from rates_db.base.money import ONE, ZERO, cents
from rates_db.model.bills import TRANSPORT_FIELDS, Bill
from rates_db.model.case import Case
from rates_db.model.utility import PeakFormula

Quantities = dict[str, Decimal]
"""One bill's quantities, by the names that a charge's `per` uses. Absent means none."""

QuantityColumn = Sequence[Decimal | None]
"""One quantity on each of some bills. It is None on a bill that does not have it."""

_OCCASIONAL_FIELDS = [name for name in TRANSPORT_FIELDS if name != "peak_day"]
_occasional_fields = attrgetter(*_OCCASIONAL_FIELDS, "last_resort_days")


class QuantityTable(Struct, frozen=True):
    """Some bills' quantities: a row for each bill, and a column for each name."""

    count: int
    """The number of bills."""
    columns: dict[str, QuantityColumn]

    @classmethod
    def of_one(cls, bill: Quantities) -> "QuantityTable":
        """The table of a single bill."""
        return cls(1, {name: [value] for name, value in bill.items()})

    def known(self, name: str) -> QuantityColumn:
        """A quantity on each bill, with None where a bill does not have it."""
        return self.columns.get(name) or [None] * self.count

    def charged(self, name: str) -> list[Decimal]:
        """A quantity on each bill, with zero where a bill does not have it."""
        return [ZERO if value is None else value for value in self.known(name)]

    def row(self, at: int) -> Quantities:
        """The quantities of bill number `at`."""
        values = {name: column[at] for name, column in self.columns.items()}
        return {name: value for name, value in values.items() if value is not None}

    def part(self, bills: slice) -> "QuantityTable":
        """The table of a run of its bills."""
        count = len(range(self.count)[bills])
        if count == self.count:
            return self
        return QuantityTable(count, {name: each[bills] for name, each in self.columns.items()})

    def with_columns(self, columns: Mapping[str, QuantityColumn]) -> "QuantityTable":
        """The table with more columns. A new value takes the place of an old one."""
        merged = dict(self.columns)
        for name, column in columns.items():
            if name in merged:
                pairs = zip(merged[name], column, strict=True)
                column = [old if new is None else new for old, new in pairs]
            merged[name] = column
        return QuantityTable(self.count, merged)


def usual_quantities(
    bills: Sequence[Bill], case: Case, formula: PeakFormula | None
) -> QuantityTable:
    """The quantities that a case and its bills give. One that no bill has gets no column."""
    therms = [bill.therms for bill in bills]
    days = [Decimal(bill.days) for bill in bills]
    columns: dict[str, QuantityColumn] = {"therms": therms, "transported": therms, "day": days}
    peaks = [formula.peak_of(b) if formula and b.peak_day is None else b.peak_day for b in bills]
    highest = max([peak for peak in peaks if peak is not None], default=None)
    if highest is not None:
        columns["peak_day"] = peaks
    for name, value in _standing_quantities(case, highest).items():
        columns[name] = [value] * len(bills)
    if any(map(any, map(_occasional_fields, bills))):
        for name, column in _occasional_columns(bills):
            if any(value is not None for value in column):
                columns[name] = column
    return QuantityTable(len(bills), columns)


def _standing_quantities(case: Case, highest_peak: Decimal | None) -> Quantities:
    """The quantities that are the same on every bill."""
    terms = case.terms
    standing = {"once": ONE, "month": ONE, "meter": Decimal(len(case.meters))}
    for capacity in (highest_peak, terms.mdcq, terms.sbs_capacity):  # The last known one holds.
        if capacity is not None:
            standing["sbs_capacity"] = capacity
    if terms.excess_facilities:
        standing["excess_facilities"] = terms.excess_facilities
    if terms.fbs_quantity:
        standing["fbs_quantity"] = terms.fbs_quantity
    switches = terms.switches
    if switches is None:
        switches = int(terms.supply == "supplier")
    if switches:
        standing["switch"] = Decimal(switches)
    return standing


def _occasional_columns(bills: Sequence[Bill]) -> Iterator[tuple[str, QuantityColumn]]:
    for name in _OCCASIONAL_FIELDS:
        yield name, [getattr(bill, name) or None for bill in bills]
    yield "last_resort", [_last_resort_therms(bill) for bill in bills]


def _last_resort_therms(bill: Bill) -> Decimal | None:
    if not bill.last_resort_days:
        return None
    return cents(bill.therms * bill.last_resort_days / bill.days)
