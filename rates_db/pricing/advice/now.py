"""Now: what the same bills cost if nothing changes."""

from collections.abc import Mapping
from decimal import Decimal

from msgspec.structs import replace

from rates_db.base.bisection import last_within
from rates_db.base.messages import message
from rates_db.base.money import exactly, total
from rates_db.model.bills import Bill
from rates_db.model.case import ANY_UTILITY
from rates_db.model.derived_rates import as_agreed
from rates_db.model.terms import MOST_GAS_PRICE
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.current import rate_now
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import AGREEMENT, RateResult
from rates_db.pricing.result import PRICE_STEP, Comparison, Now
from rates_db.pricing.site import Site

TOLERANCE = Decimal("0.10")
"""How far the bills' own amounts may be from Now before that is pointed out."""


def now_of(site: Site, rates: Mapping[str, RateResult]) -> Now:
    case, catalog = site.premise.case, site.book.catalog
    if code := rate_now(case, site.book):
        tariff = catalog.as_billed(code, site.book.day)
        is_own = tariff.utility and case.customer.utility in (ANY_UTILITY, tariff.utility)
        if is_own and tariff.fixed_bill and (amount := case.terms.fixed_amount):
            agreed = price_rate(as_agreed(tariff, amount), site.premise, site.book)
            return Now("agreement", agreed.total, replace(agreed, id=AGREEMENT), _amounts(agreed))
        if is_own and not tariff.fixed_bill:
            rate = rates.get(code) or site.price(code)
            if is_assumed := not (case.customer.current_rate or case.terms.base_rate):
                note = Assumption("base_rate", message("assumed.base_rate", rate=rate.title))
                rate = replace(rate, assumptions=(*rate.assumptions, note))
            if rate.total is not None:
                has_assumed_gas = site.gas_of(rate).is_assumed
                return Now("rate", rate.total, rate, _amounts(rate), has_assumed_gas, is_assumed)
    return _as_paid(site.premise)


def _amounts(rate: RateResult) -> tuple[Decimal, ...]:
    return tuple(bill.total for bill in rate.bills)


def _as_paid(premise: Premise) -> Now:
    """What was paid for the priced bills. It says nothing of a year with other weather."""
    if premise.bills != premise.metered:
        return Now()
    if paid := premise.case.terms.paid:
        return Now("billed", paid)
    given = _given_bills(premise)
    amounts = tuple(bill.billed for bill in given if bill.billed is not None)
    days = sum(bill.days for bill in given)
    if len(amounts) < len(given) or days != sum(bill.days for bill in premise.bills):
        return Now()
    return Now(
        "billed", total(amounts), None, amounts if len(amounts) == len(premise.bills) else ()
    )


def _given_bills(premise: Premise) -> list[Bill]:
    """The case's own bills within the priced period, before any long one was split."""
    start, end = premise.bills[0].start, premise.bills[-1].end
    given = (bill for bill in premise.case.usage if start <= bill.start and bill.end <= end)
    return sorted(given, key=lambda bill: bill.start)


def far_from_billed(comparison: Comparison) -> tuple[Decimal, Decimal] | None:
    """What was billed and what Now makes of the same bills, if they are over 10% apart."""
    now, premise = comparison.now, comparison.premise
    # A supplier's gas is on another bill, and the customer may have given either or both.
    if not (premise and now.source == "rate" and now.rate) or now.rate.uses_supplier:
        return None
    billed, rows = _billed_rows(premise)
    priced = total(now.amounts[row] for row in rows)
    return (billed, priced) if rows and abs(billed - priced) > TOLERANCE * priced else None


def _billed_rows(premise: Premise) -> tuple[Decimal, list[int]]:
    """What is known to have been billed, and for which of the priced bills."""
    if (paid := _as_paid(premise).total) is not None and not premise.estimated_bills:
        return paid, list(range(len(premise.bills)))
    bills = premise.bills if premise.bills == premise.metered else ()
    known = {row: bill.billed for row, bill in enumerate(bills) if bill.billed is not None}
    return total(known.values()), list(known)


@exactly
def explaining_price(comparison: Comparison) -> tuple[list[str], Decimal] | None:
    """The gas price a therm at which Now would match what was billed, and the factors to set."""
    rate, site = comparison.now.rate, comparison.sites[0]
    if rate is None or far_from_billed(comparison) is None:
        return None
    gas, (billed, rows) = site.gas_of(rate), _billed_rows(site.premise)

    def cost(price: Decimal) -> Decimal:
        bills = site.at_gas_price(rate, gas, price).bills
        return total(bills[row].total for row in rows)

    price = last_within(cost, billed, MOST_GAS_PRICE, PRICE_STEP) if gas.values else None
    return (gas.factors, price) if price else None
