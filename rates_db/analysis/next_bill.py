"""The likely bill for the month after the newest one."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.analysis.subject import Subject
from rates_db.analysis.use_change import as_one, between_readings
from rates_db.base.dates import add_months
from rates_db.base.money import ONE, ZERO, cents, exactly, total, whole
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, MOST_THERMS, Bill
from rates_db.model.case import Case
from rates_db.model.weather import NORMAL_YEARS
from rates_db.pricing.bill_check import Checker
from rates_db.pricing.estimate.fill import expected_share
from rates_db.pricing.premise import Premise

_MIDWINTER = (12, 1, 2)
_MIDWINTER_SWING, _OTHER_SWING = Decimal("1.4"), Decimal("1.8")
"""A guess from the newest bill may be out by this factor, either way, for a month that starts then.

build_scripts/measure_fill.py measures how often this holds; docs/usage.md has the method.
"""
_SEASONS_SWING = 2
"""Without degree days, next month's use is assumed to be within this factor of this month's."""
_LIKELY_SCALES = (Decimal("0.5"), 2)
"""A bill further than this from our figure has more in it than other prices."""


class NextBill(Struct, frozen=True):
    start: date
    end: date
    therms: Decimal
    likely: Decimal
    low: Decimal
    high: Decimal
    basis: str
    """What it goes by: "weather", "last_year", "newest" or "daily_use"."""
    is_scaled: bool
    """Whether the dollars follow the newest real bill, since some of our prices are assumed."""


def case_with_bills(subject: Subject) -> Case:
    """The case. One that gave only a month's dollars has that bill, at the therms they imply."""
    case, year = subject.premise.case, subject.comparison.estimate
    if year is None or case.estimate is None or not case.estimate.month:
        return case
    start = read_month(case.estimate.month)
    paid = (bill for bill in year.bills if bill.start == start)
    usage = tuple(replace(bill, estimated=False, billed=case.estimate.dollars) for bill in paid)
    return replace(case, usage=usage, estimate=None)


@exactly
def next_bill(checker: Checker) -> NextBill:
    """The likely bill for the month after the newest one, with its range."""
    newest = checker.premise.metered[-1]
    start, end = newest.end, add_months(newest.end, 1)
    basis, likely, others = _therms(checker.premise, Bill(start, end, ZERO))
    scale = _scale(checker)

    def billed_for(therms: Decimal) -> Bill:
        return Bill(start, end, min(whole(max(ZERO, therms)), Decimal(MOST_THERMS)))

    def dollars(therms: Decimal) -> Decimal:
        bill = billed_for(therms)
        return cents(checker.total_as(bill, bill) * scale)

    low, high = dollars(min(likely, *others)), dollars(max(likely, *others))
    therms = billed_for(likely).therms
    return NextBill(start, end, therms, dollars(likely), low, high, basis, scale != ONE)


def _scale(checker: Checker) -> Decimal:
    """The newest bill as billed, over our figure for it. It is 1 if our prices are all on file."""
    check = checker.check()
    newest = check.bills[-1] if check.bills else None
    if check.is_sure or newest is None or newest.billed is None or newest.priced.total <= 0:
        return ONE
    scale, (least, most) = newest.billed / newest.priced.total, _LIKELY_SCALES
    return scale if least <= scale <= most else ONE


def _therms(premise: Premise, month: Bill) -> tuple[str, Decimal, list[Decimal]]:
    """What the month's use goes by, its likely therms, and others that it could well be."""
    fit, climate, year = premise.fit, premise.climate, premise.metered[-BILLS_A_YEAR:]
    if fit and fit.follows_weather:
        misses = [use - fit.therms_a_day(cold) for cold, use in fit.daily_points(year)]
        usual_miss = (total(miss * miss for miss in misses) / len(misses)).sqrt() * month.days
        steady = fit.base * month.days
        in_years = [
            steady + fit.slope * climate.in_year(month.start, month.end, each)
            for each in NORMAL_YEARS
        ]
        likely = steady + fit.slope * climate.between(month.start, month.end).actual
        return "weather", likely, [min(in_years) - usual_miss, max(in_years) + usual_miss]
    if premise.yearly_therms is not None:
        # The same month a year before, between the bills on each side of it.
        likely, *others = (year[at].therms / year[at].days * month.days for at in (0, 1, -1))
        return "last_year", likely, others
    # A bill that catches up after an estimate says little by itself.
    newest = as_one(between_readings(year, year[-1]))
    if not climate.is_known:
        likely = newest.therms / newest.days * month.days
        return "daily_use", likely, [likely / _SEASONS_SWING, likely * _SEASONS_SWING]
    share: dict[str, Decimal] = {
        shape: expected_share((month.start, month.end), shape, climate)
        / expected_share((newest.start, newest.end), shape, climate)
        for shape in ("heating", "mixed", "steady")
    }
    usual_shape = "heating" if premise.case.customer.kind == "residential" else "mixed"
    likely = newest.therms * share[usual_shape]
    others = [newest.therms * each for each in share.values()]
    swing = _MIDWINTER_SWING if month.start.month in _MIDWINTER else _OTHER_SWING
    return "newest", likely, [*others, likely / swing, likely * swing]
