"""Whether an analyst has confirmed a rate's prices, and recently enough."""

from datetime import date

from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.pricing.charges.plan import Plan

GAS_PRICE_DAYS = 45
SIGN_OFF_MONTHS = 12


def why_unconfirmed(plan: Plan) -> Message | None:
    book, tariff = plan.book, plan.tariff
    signed = book.catalog.signed_on(tariff)
    if signed is None:
        return message("unconfirmed.never")
    if book.day >= add_months(signed, SIGN_OFF_MONTHS):
        return message("unconfirmed.long_ago", day=signed)
    for name in {name for charge in plan.charges for name in charge.factors()}:
        if name in book.catalog.gas_factors and _is_stale(plan, name):
            return message("unconfirmed.gas_price", days=GAS_PRICE_DAYS)
    return None


def _is_stale(plan: Plan, name: str) -> bool:
    """Whether a gas price's newest figure is too old. One entered for this call never is."""
    book = plan.book
    factors = {
        in_force.factor.name for month in range(1, 13) if (in_force := book.in_force(name, month))
    }
    if factors & book.overrides.keys():
        return False
    dates = (entry.effective for each in factors for entry in book.catalog.factors[each].values)
    newest = max((day for day in dates if day and day <= book.day), default=date.min)
    return (book.day - newest).days > GAS_PRICE_DAYS
