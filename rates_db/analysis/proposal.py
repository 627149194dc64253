"""Proposed tariffs laid over the catalog, and the typical bills that a rate case files."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import add_months
from rates_db.base.errors import InputError, refuse
from rates_db.base.money import exactly
from rates_db.base.records import Answer
from rates_db.model.bills import USUAL_BTU_FACTOR, Bill
from rates_db.model.case import ANY_UTILITY, Case, Customer
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import catalog_faults, repeat_faults
from rates_db.model.contents import Contents, laid_over
from rates_db.model.idle_keys import new_idle_keys
from rates_db.model.tariff import Tariff
from rates_db.model.units import CCF_IN
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import premise_of
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult

_HOME_LEVELS = (0, 10, 25, 50, 75, 100, 150, 200, 250)
_BUSINESS_LEVELS = (0, 50, 100, 250, 500, 1000, 2500, 5000, 10000)
_LARGE_LEVELS = (5000, 10000, 25000, 50000, 100000, 250000, 500000)


def with_laid_over(catalog: Catalog, contents: Contents) -> Catalog:
    """Another catalog, checked as an import would be. Nothing is stored."""
    refuse(repeat_faults(contents))
    made = Catalog(laid_over(contents, catalog.contents))
    refuse(catalog_faults(made))
    refuse(fault.under(f"{tariff.code}: ") for tariff, fault in new_idle_keys(catalog, made))
    return made


class Proposal(Struct, frozen=True):
    present: Catalog
    proposed: Catalog
    first_day: date
    """When the earliest of its changes takes effect. Both catalogs are priced on this day."""


def proposal_of(catalog: Catalog, contents: Contents, today: date) -> Proposal:
    proposed = with_laid_over(catalog, contents)
    days = list(_new_dates(catalog.whole, proposed.whole))
    if not days:
        raise InputError(
            "It has no tariff or price that the catalog lacks, so nothing is proposed."
        )
    return Proposal(catalog, proposed, min(filter(None, days), default=today))


def _new_dates(present: Catalog, proposed: Catalog) -> Iterator[date | None]:
    yield from (tariff.effective for tariff in proposed.tariffs if tariff not in present.tariffs)
    for name, factor in proposed.factors.items():
        had = present.factors[name].values if name in present.factors else ()
        yield from (entry.effective for entry in factor.values if entry not in had)


def usage_levels(tariff: Tariff) -> list[Decimal]:
    """The monthly therms at which a rate's typical bills are usually shown."""
    classes = {kind for test in tariff.tests for kind in test.classes}
    is_large = any(test.over for test in tariff.tests) or any(
        charge.per == "peak_day" for charge in tariff.charges
    )
    is_for_homes = "residential" in classes or "residential" in tariff.name.lower()
    levels: Sequence[int] = _BUSINESS_LEVELS
    if is_large:
        levels = _LARGE_LEVELS
    elif is_for_homes:
        levels = _HOME_LEVELS
    return [Decimal(level) for level in levels]


@exactly
def steady_year(
    catalog: Catalog,
    code: str,
    day: date,
    therms: Decimal,
    answers: Mapping[str, Answer] | None = None,
) -> RateResult:
    """A rate at a day's prices, for one meter that uses the same therms each month.

    Its bills run from January to December.
    """
    tariff = catalog.as_billed(code, day)
    firsts = [add_months(date(day.year - 1, 1, 1), month) for month in range(13)]
    bills = tuple(Bill(start, end, therms) for start, end in pairwise(firsts))
    kind = next((kind for test in tariff.tests for kind in test.classes), None)
    customer = Customer(kind=kind, utility=tariff.utility or ANY_UTILITY)
    case = Case(customer=customer, priced_on=day, usage=bills, answers=dict(answers or {}))
    unit = catalog.utilities[tariff.utility].bills_in if tariff.utility else "therms"
    if unit in CCF_IN:  # The therms stand for volumes, which is what its meters give.
        case = replace(case, given_in=unit, assumed_btu_factor=USUAL_BTU_FACTOR)
    return price_rate(tariff, premise_of(case, catalog), PriceBook(catalog, day, {}))


class TypicalBills(Struct, frozen=True):
    """One rate's bills at some levels of use, as they are and as proposed."""

    tariff: Tariff
    levels: Sequence[Decimal]
    present: Sequence[RateResult]
    """One for each level. A rate that is itself proposed has none."""
    proposed: Sequence[RateResult]


def typical_bills(proposal: Proposal, levels: Sequence[Decimal] = ()) -> list[TypicalBills]:
    """The typical bills of each rate on which the proposal changes any."""
    present, proposed, day = proposal.present, proposal.proposed, proposal.first_day
    found = []
    for newest in proposed.newest():
        tariff = proposed.as_billed(newest.code, day)
        if tariff.role == "tax" or not tariff.utility:
            continue
        used = levels or usage_levels(tariff)
        after = [steady_year(proposed, tariff.code, day, therms) for therms in used]
        before = []
        if tariff.code in present.versions:
            before = [steady_year(present, tariff.code, day, therms) for therms in used]
        if _bill_totals(before) != _bill_totals(after) and any(rate.bills for rate in after):
            found.append(TypicalBills(tariff, used, before, after))
    return found


def _bill_totals(rates: Sequence[RateResult]) -> list[list[Decimal]]:
    return [[bill.total for bill in rate.bills] for rate in rates]
