"""The doubts about bills and gas prices: figures that can be priced, but are likely mistyped."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from rates_db.base.messages import Message, message
from rates_db.model.bills import Bill

OUTLIER_RATIO = 8
"""A suspect bill's ratio to its neighbors. Under ten, to catch one in a low month too."""
LEAST_OUTLIER = 50
"""Therms. Below this a summer bill can be ten times its neighbors and mean nothing."""
_LIKELY_GAS_PRICES = (Decimal("0.10"), 2)


def outliers(bills: Sequence[Bill]) -> Iterator[Bill]:
    """The bills, of some in order, that use about ten times as much a day as their neighbors."""
    rates = [bill.therms / bill.days for bill in bills]
    for at, bill in enumerate(bills):
        neighbors = [*rates[max(0, at - 1) : at], *rates[at + 1 : at + 2]]
        is_large = neighbors and bill.therms >= LEAST_OUTLIER
        if is_large and rates[at] >= OUTLIER_RATIO * (sum(neighbors) / len(neighbors)) > 0:
            yield bill


def outlier_warning(bill: Bill) -> Message:
    return message("usage.outlier", start=bill.start, therms=bill.therms)


def is_likely_gas_price(dollars_a_therm: Decimal) -> bool:
    """A price outside this range was probably given in cents, or for a dekatherm."""
    least, most = _LIKELY_GAS_PRICES
    return least <= dollars_a_therm < most
