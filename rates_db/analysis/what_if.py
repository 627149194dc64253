"""The comparison again with other usage, weather, gas prices or meters."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.analysis.subject import Subject
from rates_db.base.money import ONE, ZERO, cents, exactly
from rates_db.model.case import Meter
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN
from rates_db.model.weather import NORMAL_YEARS
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.claims import claims_of
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Claims, Comparison


class WhatIf(Struct, frozen=True):
    comparison: Comparison
    """The changed comparison. Only its case, therms, rates and claims are changed."""
    weather_year: int | None
    """The year whose weather stands for a mild or a hard winter."""

    def change(self, base: RateResult) -> Decimal | None:
        changed = self.comparison.rate(base.code).total
        return None if changed is None or base.total is None else changed - base.total


def repriced(
    subject: Subject, premise: Premise, catalog: Catalog
) -> tuple[list[RateResult], Claims]:
    case = premise.case
    book = PriceBook(catalog, case.priced_on, case.factors)
    rates = [price_rate(tariff, premise, book) for tariff in catalog.rates(case.priced_on)]
    return rates, claims_of(rates, case, subject.comparison.span)


def with_factors(premise: Premise, factors: Mapping[str, Decimal | tuple[Decimal, ...]]) -> Premise:
    return replace(
        premise, case=replace(premise.case, factors=premise.case.factors | dict(factors))
    )


@exactly
def what_if(subject: Subject) -> WhatIf:
    premise, asked, year = subject.changeable, subject.asked, None
    therms = [bill.therms for bill in premise.bills]
    if asked.winter == "normal":
        therms = list(premise.normal_therms)
    elif asked.winter:
        year = (min if asked.winter == "mild" else max)(
            NORMAL_YEARS, key=premise.climate.year_total
        )
        therms = premise.therms_in_weather_of(year)
    if asked.gas_price is not None:
        factors = (subject.catalog.factors[name] for name in subject.catalog.gas_factors)
        prices = {factor.name: asked.gas_price * THERMS_IN[factor.unit] for factor in factors}
        premise = with_factors(premise, prices)
    meters = (*premise.case.meters, *[Meter()] * asked.added_meters)
    premise = replace(premise, case=replace(premise.case, meters=meters))
    ratio = ONE + (asked.usage_percent or ZERO) / 100

    def changed(used: Decimal) -> Decimal:
        return (used if ratio == ONE else cents(used * ratio)) + (asked.added_therms or ZERO)

    premise = premise.as_if_metered([*map(changed, therms)], [*map(changed, premise.normal_therms)])
    rates, claims = repriced(subject, premise, subject.catalog)
    facts = {"case": premise.case, "therms": premise.therms, "rates": (*rates,), "claims": claims}
    return WhatIf(replace(subject.comparison, **facts), year)
