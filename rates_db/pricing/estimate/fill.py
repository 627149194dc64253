"""A year from fewer bills: the other months filled in from degree days and a load shape."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY, Span, add_months, months_touched
from rates_db.base.messages import Message
from rates_db.base.money import ONE, ZERO, to_step, total, whole
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.case import Shape
from rates_db.model.weather import Climate

HEATING_SHARE: dict[Shape, Decimal] = {
    "heating": Decimal("0.8"),
    "mixed": Decimal("0.5"),
    "steady": ZERO,
    "school": Decimal("0.9"),
}
"""How much of a normal year's use is heating. These are round, assumed figures."""

SCHOOL_BREAK = (6, 7, 8)
BREAK_USE = Decimal("0.5")

ERRORS = (
    (Decimal("0.10"), ONE),
    (Decimal("0.25"), Decimal("0.50")),
    (Decimal("0.35"), Decimal("0.22")),
    (Decimal("0.50"), Decimal("0.19")),
    (ONE, Decimal("0.14")),
)
"""Up to each share of the year that real bills cover, how far off the year's therms may be.

Most of the error is that a home's heating share is not the shape's. build_scripts/measure_fill.py
measures how often these hold; docs/usage.md has the method.
"""

_SHORTEST = 15 * DAY


class YearEstimate(Struct, frozen=True):
    bills: tuple[Bill, ...]
    shape: Shape
    error: Decimal | None
    """How far off the year's therms may be, as a share. None when its total was given."""
    warning: Message

    def scaled(self, direction: int | Decimal) -> list[Bill]:
        """The bills at the low (-1) or high (1) end of the range. Only filled ones move."""
        filled = total(bill.therms for bill in self.bills if bill.estimated)
        if not filled or self.error is None:
            return list(self.bills)
        ratio = max(ZERO, ONE + direction * self.error * self.therms / filled)
        return [
            replace(b, therms=whole(b.therms * ratio)) if b.estimated else b for b in self.bills
        ]

    @property
    def therms(self) -> Decimal:
        return total(bill.therms for bill in self.bills)

    @property
    def therms_range(self) -> tuple[Decimal, Decimal]:
        low, high = (total(bill.therms for bill in self.scaled(end)) for end in (-1, 1))
        return low, high


def expected_share(span: Span, shape: Shape, climate: Climate) -> Decimal:
    """The use in a period, as a share of a normal year's."""
    heating = HEATING_SHARE[shape]
    days = total(
        count * (BREAK_USE if shape == "school" and month.month in SCHOOL_BREAK else ONE)
        for month, count in months_touched(*span)
    )
    cold = climate.between(*span).actual / total(climate.normals.values()) if heating else ZERO
    return (ONE - heating) * days / 365 + heating * cold


def year_slots(bills: Sequence[Bill], end: date) -> list[Bill | Span]:
    """Twelve periods up to about `end`: the bills that fall there, and spans for the rest."""
    waiting, slots = list(bills), list[Bill | Span]()
    cursor = end
    if bills:
        months_on = max(0, round((end - bills[-1].end).days / 30.4375))
        cursor = add_months(bills[-1].end, months_on)
    while len(slots) < BILLS_A_YEAR:
        if waiting and cursor - waiting[-1].end < _SHORTEST:
            slots.append(waiting[-1])
            cursor = waiting.pop().start
            continue
        start = add_months(cursor, -1)
        if waiting and start - waiting[-1].end < _SHORTEST:
            start = waiting[-1].end
        slots.append((start, cursor))
        cursor = start
    return slots[::-1]


def fill(
    slots: Sequence[Bill | Span], shape: Shape, climate: Climate, step: Decimal = ONE
) -> tuple[list[Bill], Decimal]:
    """The year's bills, and the share of its use that the real ones are expected to cover."""
    spans = [(s.start, s.end) if isinstance(s, Bill) else s for s in slots]
    shares = [expected_share(span, shape, climate) for span in spans]
    known = [(s, share) for s, share in zip(slots, shares, strict=True) if isinstance(s, Bill)]
    covered = total(share for _, share in known)
    scale = total(bill.therms for bill, _ in known) / covered
    bills = [
        slot
        if isinstance(slot, Bill)
        else Bill(*slot, to_step(scale * share, step), estimated=True)
        for slot, share in zip(slots, shares, strict=True)
    ]
    return bills, covered / total(shares)


def spread(
    therms: Decimal, spans: Sequence[Span], shape: Shape, climate: Climate, step: Decimal = ONE
) -> list[Bill]:
    """A year's total shared among its months, each a whole number of `step` therms.

    Rounding the running sum keeps the total exact.
    """
    shares = [expected_share(span, shape, climate) for span in spans]
    sums = [
        min(therms, to_step(therms * total(shares[:n]) / total(shares), step))
        for n in range(len(spans))
    ]
    return [
        Bill(*span, after - before, estimated=True)
        for span, before, after in zip(spans, sums, [*sums[1:], therms], strict=True)
    ]


def likely_error(covered: Decimal) -> Decimal:
    return next(error for up_to, error in ERRORS if covered <= up_to)
