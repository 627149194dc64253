"""How one rate's cost differs from another's: by year, by month and by group of charges."""

from decimal import Decimal

from msgspec import Struct

from rates_db.analysis.subject import Subject
from rates_db.base.money import ZERO, exactly, total
from rates_db.model.tariff import GROUPS, Group
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult


class Difference(Struct, frozen=True):
    """One rate's cost less a base rate's. A negative amount favors the first."""

    rate: RateResult
    base: RateResult
    by_group: dict[Group, Decimal]
    by_period: tuple[Decimal, ...]
    in_normal_year: Decimal | None
    """The difference in a year of normal weather, if either rate is a fixed bill."""

    @property
    def amount(self) -> Decimal:
        return total(self.by_group.values())


@exactly
def difference(subject: Subject, rate: RateResult, base: RateResult) -> Difference:
    comparison = subject.comparison
    normal = None
    if rate.fixed_bill or base.fixed_bill:
        normal = _normal_total(subject, rate) - _normal_total(subject, base)
    return Difference(
        rate,
        base,
        {group: rate.subtotals[group] - base.subtotals[group] for group in GROUPS},
        tuple(p.totals[rate.code] - p.totals[base.code] for p in comparison.periods),
        normal,
    )


def _normal_total(subject: Subject, rate: RateResult) -> Decimal:
    amount = ZERO
    for building in subject.comparison.buildings or [subject.comparison]:
        premise = Subject(building, subject.catalog).changeable
        priced = price_rate(rate.tariff, premise.with_normal_therms(), building.sites[0].book)
        amount += total(priced.subtotals.values())
    return amount
