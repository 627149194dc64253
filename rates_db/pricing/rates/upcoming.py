"""The next change to a rate's prices that the catalog already knows of."""

from collections.abc import Callable, Iterator
from datetime import date

from msgspec.structs import replace

from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult


def with_upcoming(
    rate: RateResult, premise: Premise, book: PriceBook, tariff_on: Callable[[date], Tariff]
) -> RateResult:
    """The rate with its next known change: a new version, or a price that moves its total."""
    catalog = book.catalog
    ending = replace(rate, upcoming=(rate.tariff.ends, None)) if rate.tariff.ends else rate
    if not catalog.change_dates or catalog.change_dates[-1] <= book.day:
        return ending
    later_days = {day for day in dates_of(rate, catalog) if day and day > book.day}
    for day in sorted(later_days):
        if day >= (rate.tariff.ends or date.max):
            break
        tariff = tariff_on(day)
        then = price_rate(tariff, premise, book.on(day)).total
        if tariff != rate.tariff or then != rate.total:
            return replace(rate, upcoming=(day, then))
    return ending


def dates_of(rate: RateResult, catalog: Catalog) -> Iterator[date | None]:
    """The dates of everything that the rate is priced from."""
    tariffs: list[Tariff] = [rate.tariff, *catalog.versions[rate.tariff.code]]
    for code in (rate.tariff.taxes, rate.fixed_bill and rate.fixed_bill.base.code):
        tariffs += catalog.versions[code] if code else []
    for tariff in tariffs:
        yield tariff.effective
        for charge in tariff.charges:
            yield from (charge.starts, charge.ends)
            for name in charge.factors():
                for each in {name, catalog.factors[name].follows or name}:
                    yield from (entry.effective for entry in catalog.factors[each].values)
