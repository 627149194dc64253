"""Heating degree days, and how a premise's use follows them."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from operator import mul, truediv

from msgspec import Struct

from rates_db.base.dates import Span, days_in_month, months_touched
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


class Cold(Struct, frozen=True):
    """The weather's side of a fit, which is the same for all bills with the same dates."""

    periods: tuple[DegreeDays, ...]
    days: list[Decimal]
    degree_days: Decimal
    """Of all the periods together."""
    mean: Decimal
    """Degree days a day."""
    deviations: list[Decimal]
    """Each period's degree days a day less the mean, weighted by its days."""
    sum_of_squares: Decimal
    is_level: bool
    """Whether every period was as cold as every other."""


class Climate:
    """One place's degree days by month. For a place that has none, asking is an InputError."""

    def __init__(self, place: str, months: Mapping[date, int]) -> None:
        self.place = place
        self.months = months
        self.is_known = bool(months)
        self.between = lru_cache(maxsize=4096)(self._between)
        self.cold_of = lru_cache(maxsize=256)(self._cold_of)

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

    @exactly
    def _cold_of(self, spans: tuple[Span, ...]) -> Cold:
        periods = tuple(self.between(start, end) for start, end in spans)
        days = [Decimal((end - start).days) for start, end in spans]
        daily = [period.actual / count for period, count in zip(periods, days, strict=True)]
        degree_days = total(period.actual for period in periods)
        mean = degree_days / total(days)
        gaps = [each - mean for each in daily]
        deviations = list(map(mul, days, gaps))
        squares = total(map(mul, deviations, gaps))
        return Cold(periods, days, degree_days, mean, deviations, squares, len(set(daily)) == 1)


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

    def normal_therms(self, bills: Sequence[Bill], climate: Climate) -> tuple[Decimal, ...]:
        """Each bill's therms in normal weather, for use that follows the weather."""
        periods = ((bill, climate.between(bill.start, bill.end)) for bill in bills)
        return tuple(self.adjusted(b.therms, cold.normal - cold.actual) for b, cold in periods)

    def adjusted(self, therms: Decimal, more_degree_days: Decimal) -> Decimal:
        """What a bill of `therms` would have been in colder weather (milder, if negative)."""
        return whole(max(ZERO, therms + self.slope * more_degree_days))


def fit_weather(bills: Sequence[Bill], climate: Climate) -> WeatherFit:
    """The line that best gives the bills' therms a day from their degree days a day."""
    cold = climate.cold_of(tuple((bill.start, bill.end) for bill in bills))
    therms = [bill.therms for bill in bills]
    daily = list(map(truediv, therms, cold.days))
    mean = total(therms) / total(cold.days)
    if cold.is_level or min(daily) == max(daily):
        return WeatherFit(cold.periods, mean, ZERO, ZERO, ZERO)
    gaps = [each - mean for each in daily]
    sum_of_products = total(map(mul, cold.deviations, gaps))
    sum_of_squares = total(map(mul, map(mul, cold.days, gaps), gaps))
    slope = sum_of_products / cold.sum_of_squares
    return WeatherFit(
        cold.periods,
        base=mean - slope * cold.mean,
        slope=slope,
        r_squared=sum_of_products * sum_of_products / (cold.sum_of_squares * sum_of_squares),
        heating_share=slope * cold.degree_days / total(therms),
    )
