"""Heating degree days, and how a premise's use follows them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache

from msgspec import Struct

from rates_db.base.dates import days_in_month, months_touched
from rates_db.base.errors import InputError
from rates_db.base.money import ZERO, exactly, total, whole
from rates_db.model.bills import Bill

NORMAL_YEARS = range(1991, 2021)
MOST_DEGREE_DAYS = 4000
"""In a month."""

# The utility's own model is not public, so these two thresholds are assumed.
LEAST_R_SQUARED = Decimal("0.75")
LEAST_HEATING_SHARE = Decimal("0.25")


class DegreeDays(Struct, frozen=True):
    """A period's heating degree days, as they fell and in a normal year."""

    actual: Decimal
    normal: Decimal
    recorded: bool
    """False when a month without data was counted as normal."""


class Climate:
    """One place's degree days by month. For a place that has none, asking is an InputError."""

    def __init__(self, place: str, months: Mapping[date, int]) -> None:
        self.place = place
        self.months = months
        self.is_known = bool(months)
        self.between = lru_cache(maxsize=4096)(self._between)

    def require_known(self) -> None:
        if not self.is_known:
            raise InputError(
                "This needs degree days, and the catalog has none for this utility. An analyst "
                "can import them."
            )

    @cached_property
    @exactly
    def normals(self) -> dict[int, Decimal]:
        self.require_known()
        return {
            month: Decimal(sum(self.months[date(year, month, 1)] for year in NORMAL_YEARS))
            / len(NORMAL_YEARS)
            for month in range(1, 13)
        }

    def in_year(self, start: date, end: date, year: int) -> Decimal:
        """A period's degree days, had its months had the weather of one of the normal years."""
        return total(
            Decimal(self.months[month.replace(year=year)]) * days / days_in_month(month)
            for month, days in months_touched(start, end)
        )

    def year_total(self, year: int) -> int:
        self.require_known()
        return sum(self.months[date(year, month, 1)] for month in range(1, 13))

    @exactly
    def _between(self, start: date, end: date) -> DegreeDays:
        actual, normal, recorded = ZERO, ZERO, True
        for month, days in months_touched(start, end):
            usual = self.normals[month.month]
            recorded &= month in self.months
            actual += Decimal(self.months.get(month, usual)) * days / days_in_month(month)
            normal += usual * days / days_in_month(month)
        return DegreeDays(actual, normal, recorded)


class WeatherFit(Struct, frozen=True):
    """Therms a day = base + slope × degree days a day, by least squares weighted by days."""

    degree_days: tuple[DegreeDays, ...]
    base: Decimal
    slope: Decimal
    r_squared: Decimal
    heating_share: Decimal

    @property
    def follows_weather(self) -> bool:
        return (
            self.slope > 0
            and self.r_squared >= LEAST_R_SQUARED
            and self.heating_share >= LEAST_HEATING_SHARE
        )

    @property
    def bills_without_data(self) -> int:
        return sum(not period.recorded for period in self.degree_days)

    def therms_a_day(self, degree_days: Decimal) -> Decimal:
        return self.base + self.slope * degree_days

    def daily_points(self, bills: Sequence[Bill]) -> list[tuple[Decimal, Decimal]]:
        """Each bill's degree days a day and therms a day."""
        pairs = zip(bills, self.degree_days, strict=True)
        return [(period.actual / bill.days, bill.therms / bill.days) for bill, period in pairs]

    def normal_therms(self, bills: Sequence[Bill], climate: Climate) -> list[Decimal]:
        if not self.follows_weather:
            return [bill.therms for bill in bills]
        periods = ((bill, climate.between(bill.start, bill.end)) for bill in bills)
        return [self.adjusted(bill.therms, cold.normal - cold.actual) for bill, cold in periods]

    def adjusted(self, therms: Decimal, more_degree_days: Decimal) -> Decimal:
        """What a bill of `therms` would have been in colder weather (milder, if negative)."""
        return whole(max(ZERO, therms + self.slope * more_degree_days))


def fit_weather(bills: Sequence[Bill], climate: Climate) -> WeatherFit:
    periods = tuple(climate.between(bill.start, bill.end) for bill in bills)
    days = [bill.days for bill in bills]
    cold = [period.actual / count for period, count in zip(periods, days, strict=True)]
    use = [bill.therms / count for bill, count in zip(bills, days, strict=True)]
    all_cold = total(period.actual for period in periods)
    all_use = total(bill.therms for bill in bills)
    mean_cold, mean_use = all_cold / sum(days), all_use / sum(days)
    if len(set(cold)) == 1 or len(set(use)) == 1:
        return WeatherFit(periods, mean_use, ZERO, ZERO, ZERO)
    sxx = sxy = syy = ZERO
    for weight, x, y in zip(days, cold, use, strict=True):
        dx, dy = x - mean_cold, y - mean_use
        sxx += weight * dx * dx
        sxy += weight * dx * dy
        syy += weight * dy * dy
    slope = sxy / sxx
    return WeatherFit(
        periods,
        base=mean_use - slope * mean_cold,
        slope=slope,
        r_squared=sxy * sxy / (sxx * syy),
        heating_share=slope * all_cold / all_use,
    )
