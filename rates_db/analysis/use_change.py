"""How one bill's therms became another's: estimated readings, days, weather and other use."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.money import ONE, ZERO, total
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.weather import NORMAL_YEARS, Climate, WeatherFit, fit_weather
from rates_db.pricing.premise import Premise

WeatherGap = Literal["no_degree_days", "no_fit", "steady", "no_record", "estimated"]
"""Why the weather's part of the use could not be measured."""

# These four thresholds are assumed.
_FEWEST_BILLS_TO_FIT = 8
_USUAL_MISS = Decimal("0.1")
"""The share of a bill's therms by which a good weather fit may be off."""
_FAR_OVER = Decimal("1.35")
_LEAST_THERMS_OVER = 20
"""Use is beyond the weather at `_FAR_OVER` times what it could explain, and this many over."""


class UseChange(Struct, frozen=True):
    """The therms after each step from the earlier bill to the later one."""

    earlier: Decimal
    """What the earlier bill's days really used, once any estimated reading is put right."""
    in_its_days: Decimal
    in_its_weather: Decimal
    later: Decimal
    """What the later bill's days really used."""
    weather_gap: WeatherGap | None
    follows_estimate: bool
    """Whether the later bill ends in an actual reading, and starts from an estimated one."""
    earlier_follows_estimate: bool
    is_beyond_weather: bool


def use_change(premise: Premise, bills: Sequence[Bill], bill: Bill, against: Bill) -> UseChange:
    """The steps from the therms of `against` to those of `bill`. Both are among `bills`."""
    climate, fit = premise.climate, _fit_of_the_others(premise, bills, bill)
    earlier_run, later_run = between_readings(bills, against), between_readings(bills, bill)
    gap = _weather_gap(climate, fit, earlier_run, later_run)
    earlier, later = against.therms, bill.therms
    if fit and not gap:
        earlier = _really_used(against, earlier_run, fit, climate)
        later = _really_used(bill, later_run, fit, climate)
    in_its_days = round(earlier * bill.days / against.days, 6)
    in_its_weather = in_its_days
    if fit and not gap:
        colder = _cold(climate, bill) - _cold(climate, against) * bill.days / against.days
        expected = max(ZERO, round(in_its_days + fit.slope * colder, 6))
        in_its_weather = _within_what_was_used(expected, in_its_days, later)
    return UseChange(
        earlier,
        in_its_days,
        in_its_weather,
        later,
        gap,
        follows_estimate=len(later_run) > 1 and not bill.estimated_read,
        earlier_follows_estimate=len(earlier_run) > 1 and not against.estimated_read,
        is_beyond_weather=_is_beyond_weather(earlier_run, later_run, fit, climate),
    )


def as_one(run: Sequence[Bill]) -> Bill:
    """One bill for the days and therms of several that follow on."""
    return Bill(run[0].start, run[-1].end, total(bill.therms for bill in run))


def between_readings(bills: Sequence[Bill], bill: Bill) -> Sequence[Bill]:
    """The bills from the actual reading before `bill` to the next. Only their sum was metered."""

    def runs_on(at: int) -> bool:
        return bills[at].estimated_read and bills[at].end == bills[at + 1].start

    first = last = bills.index(bill)
    while first > 0 and runs_on(first - 1):
        first -= 1
    while last + 1 < len(bills) and runs_on(last):
        last += 1
    return bills[first : last + 1]


def _fit_of_the_others(premise: Premise, bills: Sequence[Bill], bill: Bill) -> WeatherFit | None:
    """The year's weather fit, without the bill in question or any that rests on an estimate.

    A leak or a catch-up would otherwise bend the fit, and then be put down to the weather.
    """
    if premise.fit is None:
        return None
    year_starts = premise.metered[-BILLS_A_YEAR].start
    others = []
    for each in bills:
        is_read = not any(one.estimated_read for one in between_readings(bills, each))
        if is_read and each != bill and each.end > year_starts:
            others.append(each)
    if len(others) < _FEWEST_BILLS_TO_FIT:
        return None
    return fit_weather(others, premise.climate)


def _weather_gap(
    climate: Climate, fit: WeatherFit | None, earlier: Sequence[Bill], later: Sequence[Bill]
) -> WeatherGap | None:
    """What keeps the weather's part from being measured, if anything does."""
    if not climate.is_known:
        return "no_degree_days"
    if fit is None:
        return "no_fit"
    if not fit.follows_weather:
        return "steady"
    if not all(climate.between(each.start, each.end).recorded for each in (*earlier, *later)):
        return "no_record"
    if earlier[-1].estimated_read or later[-1].estimated_read:
        return "estimated"
    return None


def _cold(climate: Climate, bill: Bill) -> Decimal:
    return climate.between(bill.start, bill.end).actual


def _expected(bill: Bill, fit: WeatherFit, cold: Decimal) -> Decimal:
    """The fit's therms for a bill's days, with these degree days. It is never under one."""
    return max(ONE, fit.base * bill.days + fit.slope * cold)


def _really_used(bill: Bill, run: Sequence[Bill], fit: WeatherFit, climate: Climate) -> Decimal:
    """A bill's share of the therms between two actual readings, by its days and weather."""
    if len(run) == 1:
        return bill.therms
    expected = [_expected(each, fit, _cold(climate, each)) for each in run]
    metered = total(each.therms for each in run)
    return round(metered * expected[run.index(bill)] / total(expected), 6)


def _within_what_was_used(expected: Decimal, before: Decimal, used: Decimal) -> Decimal:
    """The therms that the weather led to. A small overshoot is the fit's miss, and no cause."""
    overshoots = before <= used < expected or expected < used <= before
    if overshoots and abs(expected - used) <= _USUAL_MISS * max(before, used):
        return used
    return expected


def _possible_cold(climate: Climate, bill: Bill) -> list[Decimal]:
    """A bill's degree days. Where they are not on record, those of each normal year."""
    if climate.between(bill.start, bill.end).recorded:
        return [_cold(climate, bill)]
    return [climate.in_year(bill.start, bill.end, year) for year in NORMAL_YEARS]


def _is_beyond_weather(
    earlier: Sequence[Bill], later: Sequence[Bill], fit: WeatherFit | None, climate: Climate
) -> bool:
    """Whether far more was metered than the weather can explain. Only actual readings count."""
    if later[-1].estimated_read:
        return False
    bill, heating = as_one(later), fit if fit and fit.follows_weather else None
    explained = []
    if heating:
        explained.append(_expected(bill, heating, max(_possible_cold(climate, bill))))
    if earlier != later and not earlier[-1].estimated_read:
        against = as_one(earlier)
        if climate.is_known:
            explained.append(_most_after(against, bill, heating, climate))
        elif bill.month.month == against.month.month:
            explained.append(against.therms * bill.days / against.days)
    if not explained:
        return False
    most = max(explained)
    return bill.therms > most * _FAR_OVER and bill.therms - most >= _LEAST_THERMS_OVER


def _most_after(against: Bill, bill: Bill, fit: WeatherFit | None, climate: Climate) -> Decimal:
    """The most that the days and weather of `bill` could have made of the therms of `against`."""
    therms = against.therms * bill.days / against.days
    coldest = max(_possible_cold(climate, bill))
    before = min(_possible_cold(climate, against)) * bill.days / against.days
    if fit:
        return therms + fit.slope * (coldest - before)
    # As if all of the gas were for heat. A degree day a day is added, since summer has none.
    return therms * max(ONE, (coldest + bill.days) / (before + bill.days))
