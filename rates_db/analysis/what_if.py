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
from rates_db.pricing.advice.claims import claims_of
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.comparison import priced
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison
from rates_db.pricing.site import Site


class WhatIf(Struct, frozen=True):
    comparison: Comparison
    weather_year: int | None
    """The year whose weather stands for a mild or a hard winter."""

    def change(self, base: RateResult) -> Decimal | None:
        changed = self.comparison.columns.get(base.code)
        if changed is None or changed.total is None or base.total is None:
            return None
        return changed.total - base.total


def repriced(premise: Premise, catalog: Catalog) -> Comparison:
    case = premise.case
    return priced(Site(premise, PriceBook(catalog, case.priced_on, case.factors)))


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
    if premise.therms != subject.premise.therms or asked.added_meters:
        # What was paid says nothing of other usage.
        terms = replace(premise.case.terms, paid=None)
        premise = replace(premise, case=replace(premise.case, usage=(), terms=terms))
    tried = replace(repriced(premise, subject.catalog), span=subject.comparison.span)
    return WhatIf(replace(tried, claims=claims_of(tried)), year)
