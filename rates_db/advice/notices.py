"""What to point out about one building's case, beside the advice."""

from collections.abc import Iterator

from rates_db.advice.situation import Situation, cheapest
from rates_db.advice.statements import statement, with_topic
from rates_db.base.messages import Message, message
from rates_db.model.case import ANY_UTILITY
from rates_db.model.units import THERMS_IN
from rates_db.pricing.case_doubts import doubts_of_case
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.site import Site


def warnings_at(situation: Situation, sheets: Site) -> Iterator[Message]:
    """Every warning about one building."""
    if sheets.year:
        yield sheets.year.warning
    yield from sheets.premise.warnings
    for rate in situation.own_rates:
        yield from rate.warnings
    yield from billed_warnings(situation)
    yield from _customer_warnings(situation)
    yield from _weather_warnings(situation, sheets)


def billed_warnings(situation: Situation) -> Iterator[Message]:
    """The warning that the bills' own dollars were not used, or are far from our figure."""
    now = situation.now
    values = {"billed": now.billed, "priced": now.priced_as_billed}
    # A supplier's gas is on another bill, and the customer may have given either or both.
    has_supplier = now.rate is not None and now.rate.uses_supplier
    if now.has_unusable_dollars:
        yield statement("changes_figures", f"warning.no_match.{now.no_match}", **values)
    elif now.is_far_from_billed and not has_supplier:
        yield statement("changes_figures", "warning.far_from_billed", **values)


def _customer_warnings(situation: Situation) -> Iterator[Message]:
    case, catalog = situation.case, situation.sites[0].book.catalog
    if case.customer.current_rate in catalog.versions:
        current = catalog.as_billed(case.customer.current_rate or "", case.priced_on)
        if current.utility and case.customer.utility not in (ANY_UTILITY, current.utility):
            utility = catalog.utilities[current.utility].name
            yield message("warning.current_elsewhere", rate=current.title, utility=utility)
    if case.terms.fixed_amount and situation.now.source != "agreement":
        yield message("warning.fixed_amount_unused")
    if case.offers and not any(choice.rate.offer for choice in situation.choices):
        yield message("warning.offers_unused" if situation.knows_utility else "warning.offers_wait")
    for doubt in doubts_of_case(case, catalog):
        yield with_topic("changes_figures", doubt.text) if doubt.is_of_price else doubt.text
    if case.burns_other_fuel:
        yield statement(
            "changes_figures", f"warning.gallons.{case.given_in}", therms=THERMS_IN[case.given_in]
        )


def _weather_warnings(situation: Situation, sheets: Site) -> Iterator[Message]:
    premise = sheets.premise
    if premise.case.terms.weather == "normal":
        if premise.normal_therms == tuple(bill.therms for bill in premise.metered):
            has_data = premise.climate.is_known
            yield message("warning.no_normal_year" if has_data else "assumed.no_degree_days")
        return
    utility = situation.case.customer.utility
    tariffs = sheets.book.catalog.rates(situation.priced_on)
    rates = [situation.rate(t.code) for t in tariffs if utility in (ANY_UTILITY, t.utility)]
    eligible = [r for r in rates if r.eligibility == "eligible" and not r.not_suited]
    unchanged = premise.normal_therms == tuple(bill.therms for bill in premise.bills)
    # Deliveries were made for the weather as it fell, so a ledger has no normal year.
    if len(eligible) < 2 or unchanged or premise.has_deliveries:
        return
    normal = premise.with_normal_therms()
    lowest = cheapest(eligible)
    usual = cheapest(
        [r if r.fixed_bill else price_rate(r.tariff, normal, sheets.book) for r in eligible]
    )
    if lowest and usual and usual.code != lowest.code:
        yield message("warning.normal_year_differs", usual=usual.title, lowest=lowest.title)
