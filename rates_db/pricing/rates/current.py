"""Which rate a customer is on."""

from rates_db.base.errors import InputError
from rates_db.model.case import OTHER_RATE, Case
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.mechanisms.fixed_bill import base_rate_of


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
    if given := case.customer.current_rate:
        return None if given == OTHER_RATE else given
    return own_base(case, book) if is_base_known(case) else None


def known_rate(case: Case, book: PriceBook) -> str:
    """The code of the customer's rate, for work that cannot go on without it."""
    if code := rate_now(case, book):
        return code
    raise InputError("It is on no rate of the catalog. Give its current_rate.")
