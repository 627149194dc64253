"""The doubts about a case that has been priced, each with its place in the case."""

from collections.abc import Iterator
from typing import NamedTuple

from rates_db.base.errors import Place
from rates_db.base.messages import Message, message
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.doubts import is_likely_gas_price, outlier_warning, outliers
from rates_db.model.factors import THERMS_IN


class Doubt(NamedTuple):
    place: Place
    text: Message
    is_of_price: bool = False


def doubts_of_case(case: Case, catalog: Catalog) -> Iterator[Doubt]:
    """The doubtful figures of a case that has one building."""
    real = sorted((bill for bill in case.usage if not bill.estimated), key=lambda bill: bill.start)
    if len(real) > 2:  # Of two bills, one may well be winter's and the other summer's.
        for bill in outliers(real):
            yield Doubt(("usage", case.usage.index(bill), "therms"), outlier_warning(bill))
    for name in (name for name in catalog.gas_factors if name in case.factors):
        given, factor = case.factors[name], catalog.factors[name]
        prices = given if isinstance(given, tuple) else (given,)
        by_therm = [price / THERMS_IN[factor.unit] for price in prices]
        unlikely = [price for price in by_therm if not is_likely_gas_price(price)]
        if unlikely:
            text = message("warning.gas_unit", price=unlikely[0])
            yield Doubt(("factors", name), text, is_of_price=True)
    for at, offer in enumerate(case.offers):
        if offer.unlikely_price is not None:
            text = message("warning.offer_unit", price=offer.unlikely_price)
            yield Doubt(("offers", at, "price"), text, is_of_price=True)
