"""The comparison again with other usage, weather, gas prices or meters."""

from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.advice.comparison import Comparison, comparison_at
from rates_db.advice.now import position_at
from rates_db.analysis.appliance import added_therms
from rates_db.analysis.subject import Subject
from rates_db.base.money import ONE, ZERO, cents, exactly, total
from rates_db.model.case import Meter
from rates_db.model.factors import THERMS_IN
from rates_db.model.weather import NORMAL_YEARS
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.site import Site


class WhatIf(Struct, frozen=True):
    comparison: Comparison
    weather_year: int | None
    """The year whose weather stands for a mild or a hard winter."""
    appliance_therms: Decimal = ZERO
    """What the added appliance uses in the year."""


@exactly
def what_if(subject: Subject) -> WhatIf:
    premise, asked, year = subject.changeable, subject.asked, None
    therms = [bill.therms for bill in premise.bills]
    if asked.winter == "normal":
        therms = list(premise.normal_therms)
        premise = replace(premise, weather="normal")
    elif asked.winter:
        year = (min if asked.winter == "mild" else max)(
            NORMAL_YEARS, key=premise.climate.year_total
        )
        therms = premise.therms_in_weather_of(year)
        premise = replace(premise, weather=year)
    if asked.gas_price is not None:
        factors = (subject.catalog.factors[name] for name in subject.catalog.gas_factors)
        prices = {factor.name: asked.gas_price * THERMS_IN[factor.unit] for factor in factors}
        premise = replace(
            premise, case=replace(premise.case, factors=premise.case.factors | prices)
        )
    meters = (*premise.case.meters, *[Meter()] * asked.added_meters)
    premise = replace(premise, case=replace(premise.case, meters=meters))
    ratio = ONE + (asked.usage_percent or ZERO) / 100

    added = [ZERO] * len(therms)
    if asked.appliance:
        added = added_therms(asked.appliance, asked, premise)

    def changed(used: Decimal, more: Decimal) -> Decimal:
        return (used if ratio == ONE else cents(used * ratio)) + more + (asked.added_therms or ZERO)

    normal = [*map(changed, premise.normal_therms, added)]
    premise = premise.as_if_metered([*map(changed, therms, added)], normal)
    if premise.therms != subject.premise.therms or asked.added_meters:
        # What was paid says nothing of other usage.
        terms = replace(premise.case.terms, paid=None)
        premise = replace(premise, case=replace(premise.case, usage=(), terms=terms))
    # The match stays as it was. Made again, it would take up whatever was changed.
    case = replace(premise.case, terms=replace(premise.case.terms, match_bills=False))
    year_now = subject.comparison.estimate if case.description else None
    site = Site(
        replace(premise, case=case),
        PriceBook(subject.catalog, case.priced_on, case.factors),
        replace(year_now, bills=premise.bills) if year_now else None,  # It is still a range.
    )
    position = subject.comparison.position
    tried = comparison_at(position_at(site, position.caller.match if position else None))
    return WhatIf(replace(tried, span=subject.comparison.span), year, total(added))
