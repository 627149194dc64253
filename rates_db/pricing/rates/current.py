"""Which rate a customer is on."""

from datetime import date
from functools import lru_cache

from rates_db.base.errors import InputError
from rates_db.model.case import OTHER_RATE, Case
from rates_db.model.catalog import Catalog
from rates_db.model.derived_rates import with_supplier
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.tariff import Price, Tariff
from rates_db.model.terms import Supply
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.mechanisms.fixed_bill import base_rate_of


@lru_cache(maxsize=256)
def as_supplied(catalog: Catalog, code: str, day: date, supply: Supply) -> Tariff:
    """A rate as billed, with a supplier's gas in place of the company's for one who buys so."""
    tariff = catalog.as_billed(code, day)
    if supply == "company" or tariff.fixed_bill:
        return tariff
    price = Price(factor=SUPPLIER_PRICE) if SUPPLIER_PRICE in catalog.factors else None
    return with_supplier(tariff, catalog.gas_charges(tariff), price)


def own_base(case: Case, book: PriceBook) -> str | None:
    """The customer's base rate, if their utility has a fixed bill."""
    for rate in book.catalog.rates(book.day):
        if rate.fixed_bill and rate.utility == case.customer.utility:
            return base_rate_of(rate.fixed_bill, case)
    return None


def is_base_known(case: Case) -> bool:
    return bool(case.customer.kind or case.terms.base_rate)


def rate_now(case: Case, book: PriceBook) -> str | None:
    """The code of the rate that was given, or else of the base rate that they are surely on."""
    given = case.customer.current_rate
    if given:
        return None if given == OTHER_RATE else given
    return own_base(case, book) if is_base_known(case) else None


def known_rate(case: Case, book: PriceBook) -> str:
    """The code of the customer's rate, for work that cannot go on without it."""
    code = rate_now(case, book)
    if not code:
        raise InputError("It is on no rate of the catalog. Give its current_rate.")
    return code
