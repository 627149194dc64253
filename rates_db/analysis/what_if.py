"""The comparison again with other usage, weather, gas prices or meters."""

from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.advice.comparison import Comparison, comparison_at
from rates_db.advice.now import position_at
from rates_db.analysis.appliance import added_therms
from rates_db.analysis.subject import Subject
from rates_db.base.money import ONE, ZERO, cents, exactly, total
from rates_db.model.case import Case, Meter
from rates_db.model.factors import THERMS_IN
from rates_db.model.weather import NORMAL_YEARS
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import Premise
from rates_db.pricing.site import Site


class WhatIf(Struct, frozen=True):
    comparison: Comparison
    weather_year: int | None
    """The year whose weather stands for a mild or a hard winter."""
    appliance_therms: Decimal = ZERO
    """What the added appliance uses in the year."""


@exactly
def what_if(subject: Subject) -> WhatIf:
    """The caller's comparison, made again with each change that was asked for."""
    premise, asked = subject.changeable, subject.asked
    year = _year_of_winter(asked.winter, premise)
    therms = [bill.therms for bill in premise.bills]
    if asked.winter == "normal":
        therms = list(premise.normal_therms)
        premise = replace(premise, weather="normal")
    elif year:
        therms = premise.therms_in_weather_of(year)
        premise = replace(premise, weather=year)
    premise = replace(premise, case=_with_prices_and_meters(premise.case, subject))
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
    return WhatIf(_compared_again(subject, premise), year, total(added))


def _year_of_winter(winter: str | None, premise: Premise) -> int | None:
    """The mildest or the coldest of the normal years, if such a winter is asked for."""
    if not winter or winter == "normal":
        return None
    if winter == "mild":
        return min(NORMAL_YEARS, key=premise.climate.year_total)
    return max(NORMAL_YEARS, key=premise.climate.year_total)


def _with_prices_and_meters(case: Case, subject: Subject) -> Case:
    """The case with the gas price and the added meters that were asked for."""
    asked, catalog, factors = subject.asked, subject.catalog, dict(case.factors)
    if asked.gas_price is not None:
        for name in catalog.gas_factors:
            factors[name] = asked.gas_price * THERMS_IN[catalog.factors[name].unit]
    return replace(case, factors=factors, meters=case.meters + (Meter(),) * asked.added_meters)


def _compared_again(subject: Subject, premise: Premise) -> Comparison:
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
    return replace(tried, span=subject.comparison.span)
