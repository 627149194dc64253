"""Every rate in the catalog side by side, with what the customer pays now and could do instead."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from rates_db.base.errors import InputError, Problem, refuse
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly
from rates_db.model.case import ANY_UTILITY, Case
from rates_db.model.catalog import Catalog
from rates_db.model.units import THERMS_IN
from rates_db.pricing.advice.choices import choices_of
from rates_db.pricing.advice.claims import claims_of
from rates_db.pricing.advice.now import far_from_billed, now_of
from rates_db.pricing.buildings import combine
from rates_db.pricing.case_checks import contract_faults, naming_faults
from rates_db.pricing.charges.prices import PriceBook, price_book
from rates_db.pricing.estimate.year import estimate_year
from rates_db.pricing.premise import Premise, premise_of
from rates_db.pricing.queries import queries_of
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison, cheapest
from rates_db.pricing.site import Site


@exactly
def compare(case: Case, catalog: Catalog) -> Comparison:
    """Price a case under every rate. Raises InputError if the catalog rules the case out."""
    if not case.buildings:
        return _compare_building(case, catalog)
    refuse(naming_faults(case, catalog))
    buildings, problems = [], list[Problem]()
    for row, building in enumerate(case.by_building()):
        try:
            buildings.append(compare(building, catalog))
        except InputError as error:
            problems += [problem.under("buildings", row) for problem in error.problems]
    refuse(problems)
    whole = combine(case, buildings)
    notes = [message("warning.not_inherited.fixed_amount")] if case.terms.fixed_amount else []
    return replace(whole, claims=claims_of(whole), warnings=(*whole.warnings, *notes))


def site_of(case: Case, catalog: Catalog) -> Site:
    """A case's one premise at its day's prices, once nothing in the catalog rules it out."""
    refuse(naming_faults(case, catalog))
    tariffs = catalog.rates(case.priced_on)
    if not tariffs:
        raise InputError("Every rate in the catalog has ended by this day. Choose an earlier day.")
    book = price_book(catalog, case.priced_on, case.factors)
    year = estimate_year(case, case.estimate, book) if case.estimate else None
    premise = premise_of(case, catalog, year.bills if year else None)
    refuse(contract_faults(premise, tariffs, catalog))
    return Site(premise, book, year)


def priced(site: Site) -> Comparison:
    """A site's rates, Now and choices, with no words yet: as much as most of a batch needs."""
    tariffs = site.book.catalog.rates(site.book.day)
    rates = {tariff.code: site.price(tariff.code) for tariff in tariffs}
    now = now_of(site, rates)
    return Comparison(
        case=site.premise.case,
        span=span_of(site.premise),
        rates=tuple(rates.values()),
        now=now,
        choices=choices_of(site, list(rates.values()), now),
        sites=(site,),
    )


def _compare_building(case: Case, catalog: Catalog) -> Comparison:
    site = replace(site_of(case, catalog), looks_ahead=True)
    comparison = priced(site)
    warnings = (
        *([site.year.warning] if site.year else []),
        *site.premise.warnings,
        *(warning for rate in comparison.own_rates for warning in rate.warnings),
        *_customer_warnings(comparison),
        *_weather_warnings(comparison.rates, site.premise, site.book),
    )
    return replace(comparison, claims=claims_of(comparison), warnings=distinct(warnings))


def span_of(premise: Premise) -> Message:
    """What the totals cover, such as "a year" or "these 3 bills"."""
    if not premise.is_year:
        return message("span.bills", count=len(premise.bills))
    if premise.estimated_bills:
        return message("span.estimated_year")
    return message("span.normal_year" if premise.case.terms.weather == "normal" else "span.year")


def _customer_warnings(comparison: Comparison) -> Iterator[Message]:
    case, catalog = comparison.case, comparison.sites[0].book.catalog
    if case.customer.current_rate in catalog.versions:
        current = catalog.as_billed(case.customer.current_rate or "", case.priced_on)
        if current.utility and case.customer.utility not in (ANY_UTILITY, current.utility):
            utility = catalog.utilities[current.utility].name
            yield message("warning.current_elsewhere", rate=current.title, utility=utility)
    if amounts := far_from_billed(comparison):
        yield message("warning.far_from_billed", billed=amounts[0], priced=amounts[1])
    if case.terms.fixed_amount and comparison.now.source != "agreement":
        yield message("warning.fixed_amount_unused")
    if case.offers and not any(choice.rate.offer for choice in comparison.choices):
        yield message(
            "warning.offers_unused" if comparison.knows_utility else "warning.offers_wait"
        )
    yield from (query.text for query in queries_of(case, catalog))
    if case.burns_other_fuel:
        yield message(f"warning.gallons.{case.given_in}", therms=THERMS_IN[case.given_in])


def _weather_warnings(
    rates: Sequence[RateResult], premise: Premise, book: PriceBook
) -> Iterator[Message]:
    if premise.case.terms.weather == "normal":
        if premise.normal_therms == tuple(bill.therms for bill in premise.metered):
            has_data = premise.climate.is_known
            yield message("warning.no_normal_year" if has_data else "assumed.no_degree_days")
        return
    eligible = [rate for rate in rates if rate.eligibility == "eligible" and not rate.not_suited]
    unchanged = premise.normal_therms == tuple(bill.therms for bill in premise.bills)
    # Deliveries were made for the weather as it fell, so a ledger has no normal year.
    if len(eligible) < 2 or unchanged or premise.has_deliveries:
        return
    normal = premise.with_therms(premise.normal_therms)
    lowest = cheapest(eligible)
    usual = cheapest([r if r.fixed_bill else price_rate(r.tariff, normal, book) for r in eligible])
    if lowest and usual and usual.code != lowest.code:
        yield message("warning.normal_year_differs", usual=usual.title, lowest=lowest.title)
