"""The usage at which one rate overtakes another."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

from rates_db.analysis.subject import Subject
from rates_db.base.bisection import first_where
from rates_db.base.dates import DAY
from rates_db.base.errors import InputError
from rates_db.base.money import CENT, ONE, ZERO, cents, exactly, total, whole
from rates_db.model.bills import MOST_THERMS, Bill
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import AGREEMENT, RateResult

_CHART_STEPS = 24
_PROBES = (1, *(n * 10**power for power in range(1, 8) for n in (1, 2, 5)), MOST_THERMS)


class Crossing(Struct, frozen=True):
    therms: Decimal
    winner: RateResult
    """The rate that is cheaper above it."""


class Curve(Struct, frozen=True):
    rate: RateResult
    points: tuple[tuple[Decimal, Decimal], ...]
    needs_over: Decimal | None
    """The yearly therms up to which the rate is not available."""
    barred: bool
    """Whether the caller could not take it at any usage."""

    @property
    def needs_up_to(self) -> Decimal | None:
        """The yearly therms above which the rate is not available."""
        return min((test.up_to for test in self.rate.tariff.tests if test.up_to), default=None)


class BreakEven(Struct, frozen=True):
    curves: tuple[Curve, Curve]
    yearly: tuple[Crossing, ...]
    """Where the yearly totals cross, as the caller's use is scaled up and down."""
    monthly: tuple[Crossing, ...]
    """Where the delivery charges of one 30-day bill cross."""
    cheaper_now: RateResult


@exactly
def break_even(subject: Subject, pair: tuple[RateResult, RateResult]) -> BreakEven:
    """Two rates' costs at other usage, and where they cross."""
    premise, book = subject.changeable, subject.book
    if not premise.is_year or not premise.therms:
        raise InputError("A break-even needs a year of usage. Enter the year, or estimate it.")

    def yearly(rate: RateResult, therms: Decimal) -> Decimal:
        ratio = therms / premise.therms
        used = [cents(bill.therms * ratio) for bill in premise.bills]
        scaled = premise.as_if_metered(
            used, [cents(normal * ratio) for normal in premise.normal_therms]
        )
        return total(price_rate(rate.tariff, scaled, book).subtotals.values())

    def delivery(rate: RateResult, therms: Decimal) -> Decimal:
        """A month's delivery charges, unrounded so that two rates cross at one point."""
        bill = Bill(book.day, book.day + 30 * DAY, therms)
        lines = subject.charges_on(rate.tariff, bill)
        return total(x.quantity * x.item.price for x in lines if x.item.group == "delivery")

    by_year = _crossings(pair, yearly, ONE)
    by_month = () if any(map(_is_fixed, pair)) else _crossings(pair, delivery, CENT)
    along = _charted_therms(premise.therms, by_year, pair)

    def curve(rate: RateResult) -> Curve:
        points = tuple((therms, yearly(rate, therms)) for therms in along)
        barred = any(finding.bars_any_usage for finding in rate.findings)
        return Curve(rate, points, _needs_over(rate), barred)

    cheaper_now = min(pair, key=lambda rate: rate.total or ZERO)
    return BreakEven((curve(pair[0]), curve(pair[1])), by_year, by_month, cheaper_now)


def _needs_over(rate: RateResult) -> Decimal | None:
    return max((test.over for test in rate.tariff.tests if test.over), default=None)


def _charted_therms(
    used: Decimal, crossings: Sequence[Crossing], rates: Sequence[RateResult]
) -> list[Decimal]:
    """Even steps of yearly therms, to half as much again as the highest figure of interest."""
    first_crossing = crossings[0].therms if crossings else ZERO
    thresholds = [_needs_over(rate) or ZERO for rate in rates]
    reach = max(used, first_crossing, *thresholds, ONE)
    return [whole(reach * 3 / 2 * step / _CHART_STEPS) for step in range(_CHART_STEPS + 1)]


def _is_fixed(rate: RateResult) -> bool:
    return rate.fixed_bill is not None or rate.code == AGREEMENT


def _crossings(
    pair: tuple[RateResult, RateResult],
    cost: Callable[[RateResult, Decimal], Decimal],
    step: Decimal,
) -> tuple[Crossing, ...]:
    """Each usage, to the nearest `step`, at which the cheaper of two rates changes."""

    def cheaper(therms: Decimal) -> RateResult:
        return min(pair, key=lambda rate: cost(rate, therms))

    def between(low: int, high: int, winner: RateResult) -> Crossing:
        offset = first_where(lambda more: cheaper(low + more) is winner, high - low, step)
        return Crossing(low + (offset or ZERO), winner)

    probes = [(therms, cheaper(Decimal(therms))) for therms in _PROBES]
    return tuple(
        between(low, high, after)
        for (low, before), (high, after) in pairwise(probes)
        if before is not after
    )
