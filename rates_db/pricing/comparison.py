"""Every rate in the catalog, side by side."""

from collections.abc import Iterator, Sequence

from rates_db.base.errors import InputError, Problem, refuse
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly
from rates_db.model.case import ANY_UTILITY, Case
from rates_db.model.catalog import Catalog
from rates_db.pricing.buildings import combine
from rates_db.pricing.case_checks import contract_faults, naming_faults
from rates_db.pricing.charges.prices import PriceBook, price_book
from rates_db.pricing.claims import cheapest, claims_of
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.estimate.year import estimate_year, with_estimate
from rates_db.pricing.premise import Premise, premise_of
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.rates.upcoming import with_upcoming
from rates_db.pricing.result import Comparison, Period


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
    return combine(case, buildings)


def price_rates(
    case: Case, catalog: Catalog
) -> tuple[Premise, YearEstimate | None, tuple[RateResult, ...]]:
    """One premise under every rate: the part of a comparison that a batch needs too."""
    refuse(naming_faults(case, catalog))
    tariffs = catalog.rates(case.priced_on)
    if not tariffs:
        raise InputError("Every rate in the catalog has ended by this day. Choose an earlier day.")
    book = price_book(catalog, case.priced_on, case.factors)
    year = estimate_year(case, case.estimate, book) if case.estimate else None
    premise = premise_of(case, catalog, year.bills if year else None)
    refuse(contract_faults(premise, tariffs, catalog))
    return premise, year, tuple(price_rate(tariff, premise, book) for tariff in tariffs)


def _compare_building(case: Case, catalog: Catalog) -> Comparison:
    premise, year, rates = price_rates(case, catalog)
    book = price_book(catalog, case.priced_on, case.factors)
    rates = tuple(with_upcoming(rate, premise, book) for rate in rates)
    if year:
        rates = tuple(with_estimate(rate, year, case, book) for rate in rates)
    lowest, span = cheapest(rates), span_of(premise)
    claims = claims_of(rates, case, span)
    featured = next(rate for rate in rates if rate.code == claims.featured)
    warnings = (
        *([year.warning] if year else []),
        *premise.warnings,
        *(warning for rate in rates for warning in rate.warnings),
        *_customer_warnings(rates, premise),
        *_weather_warnings(rates, premise, book),
    )
    return Comparison(
        case=case,
        therms=premise.therms,
        is_year=premise.is_year,
        span=span,
        periods=tuple(
            Period(
                bill.start,
                bill.end,
                bill.therms,
                bill.estimated,
                {rate.code: rate.bills[row].total for rate in rates if rate.bills},
            )
            for row, bill in enumerate(premise.bills)
        ),
        rates=rates,
        lowest=lowest.code if lowest else None,
        claims=claims,
        warnings=distinct(warnings),
        catalog_version=catalog.version,
        estimate=year,
        premise=premise,
        as_you_go=tuple(b.total for b in featured.fixed_bill.regular_bills)
        if featured.fixed_bill
        else (),
    )


def span_of(premise: Premise) -> Message:
    """What the totals cover, such as "a year" or "these 3 bills"."""
    if not premise.is_year:
        return message("span.bills", count=len(premise.bills))
    if premise.estimated_bills:
        return message("span.estimated_year")
    return message("span.normal_year" if premise.case.terms.weather == "normal" else "span.year")


def _customer_warnings(rates: Sequence[RateResult], premise: Premise) -> Iterator[Message]:
    customer = premise.case.customer
    for rate in rates:
        elsewhere = customer.utility not in (ANY_UTILITY, rate.utility.code)
        if rate.code == customer.current_rate and elsewhere:
            yield message("warning.current_elsewhere", rate=rate.title, utility=rate.utility.name)


def _weather_warnings(
    rates: Sequence[RateResult], premise: Premise, book: PriceBook
) -> Iterator[Message]:
    if premise.case.terms.weather == "normal":
        if premise.normal_therms == tuple(bill.therms for bill in premise.metered):
            yield message("warning.no_normal_year")
        return
    eligible = [rate for rate in rates if rate.eligibility == "eligible"]
    unchanged = premise.normal_therms == tuple(bill.therms for bill in premise.bills)
    # Deliveries were made for the weather as it fell, so a ledger has no normal year.
    if len(eligible) < 2 or unchanged or premise.has_deliveries:
        return
    normal = premise.with_therms(premise.normal_therms)
    lowest = cheapest(eligible)
    usual = cheapest([r if r.fixed_bill else price_rate(r.tariff, normal, book) for r in eligible])
    if lowest and usual and usual.code != lowest.code:
        yield message("warning.normal_year_differs", usual=usual.title, lowest=lowest.title)
