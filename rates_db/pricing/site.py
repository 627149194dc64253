"""A site: a premise together with one day's prices, from which any rate can be priced."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import lru_cache

from msgspec import Struct

from rates_db.base.errors import InputError, refuse
from rates_db.base.messages import Message, message
from rates_db.base.money import exactly
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.derived_rates import without_one_time
from rates_db.model.tariff import ONE_TIME, Tariff
from rates_db.model.terms import Supply
from rates_db.pricing.case_checks import contract_faults, naming_faults
from rates_db.pricing.charges.prices import PriceBook, price_book
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.estimate.year import estimate_year, with_estimate
from rates_db.pricing.premise import Premise, premise_of
from rates_db.pricing.rates.current import as_supplied
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.rates.upcoming import with_upcoming


class Site(Struct, frozen=True):
    """A `Premise`, which is a building's usage, with the `PriceBook` that it is priced from."""

    premise: Premise
    book: PriceBook
    year: YearEstimate | None = None
    """The estimate that the premise's bills come from, if they do."""
    looks_ahead: bool = False
    """Whether each rate is also priced after its next known change."""

    def price(self, code: str) -> RateResult:
        """The result of a rate or a base rate. A customer already on it does not pay to join."""
        case, catalog = self.premise.case, self.book.catalog
        supply = case.terms.supply
        if code != case.customer.current_rate:
            return self.price_tariff(lambda day: as_supplied(catalog, code, day, supply))
        not_due = ("once",) if case.terms.switches else ONE_TIME
        return self.price_tariff(lambda day: _already_on(catalog, code, day, supply, not_due))

    def price_tariff(self, tariff_on: Callable[[date], Tariff]) -> RateResult:
        """The result of a tariff. `tariff_on` gives its version for any day."""
        rate = price_rate(tariff_on(self.book.day), self.premise, self.book)
        if self.looks_ahead:
            rate = with_upcoming(rate, self.premise, self.book, tariff_on)
        if self.year:
            rate = with_estimate(rate, self.year, self.premise.case, self.book)
        return rate

    @property
    def span(self) -> Message:
        """What the totals cover, such as "a year" or "these 3 bills"."""
        premise = self.premise
        if not premise.is_year:
            return message("span.bills", count=len(premise.bills))
        if premise.estimated_bills:
            return message("span.estimated_year")
        is_normal = premise.case.terms.weather == "normal"
        return message("span.normal_year" if is_normal else "span.year")


@lru_cache(maxsize=64)
def _already_on(
    catalog: Catalog, code: str, day: date, supply: Supply, not_due: tuple[str, ...]
) -> Tariff:
    """A customer's own rate. It is kept, so that what pricing makes from it can be used again."""
    return without_one_time(as_supplied(catalog, code, day, supply), not_due)


class Sheets(Mapping[str, RateResult]):
    """Every rate that has a column, by its sheet alone. Each is priced when it is first read."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._codes = [tariff.code for tariff in site.book.catalog.rates(site.book.day)]
        self._priced: dict[str, RateResult] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def __contains__(self, code: object) -> bool:
        return code in self._codes

    @exactly
    def __getitem__(self, code: str) -> RateResult:
        if code not in self._codes:
            raise KeyError(code)
        if code not in self._priced:
            self._priced[code] = self._site.price(code)
        return self._priced[code]


def site_of(case: Case, catalog: Catalog) -> Site:
    """The site of a case with one building. Raises InputError if the catalog rules it out."""
    case = case.with_class_of_building()
    refuse(naming_faults(case, catalog))
    if not catalog.rates(case.priced_on):
        raise InputError("Every rate in the catalog has ended by this day. Choose an earlier day.")
    book = price_book(catalog, case.priced_on, case.factors)
    year = estimate_year(case, case.estimate, book) if case.estimate else None
    premise = premise_of(case, catalog, year.bills if year else None)
    refuse(contract_faults(premise, catalog))
    return Site(premise, book, year)
