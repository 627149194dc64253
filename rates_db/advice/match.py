"""The match: the one price a therm that makes our price of the customer's bills agree with them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from msgspec.structs import replace

from rates_db.advice.caller import Caller, Match
from rates_db.advice.trials import Trials
from rates_db.advice.unknowns import GAS
from rates_db.base.errors import InputError
from rates_db.base.money import ZERO, total
from rates_db.model.bills import Bill
from rates_db.model.factors import THERMS_IN
from rates_db.pricing.bill_check import check_bills
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.totals import Repricer
from rates_db.pricing.rates.upcoming import dates_of

LEAST_THERMS = 50
LEAST_SHARE = Decimal("0.1")
"""Bills with fewer therms, or less of the use, say too little of the price a therm."""
_SAME_AMOUNTS = 3
"""This many equal amounts for different use are a budget plan's payments."""
_PLACES = 5
_MOST_TRIES = 4

NoMatch = Literal["no_dollars", "too_little", "level", "unlikely"]


class Billed(NamedTuple):
    """What is known to have been billed at one building, and for which of its priced bills."""

    amount: Decimal
    rows: list[int]
    bills: list[Bill]
    """The bills that gave it, as the case has them. There are none for `paid`."""


def billed_at(premise: Premise) -> Billed | None:
    """What was paid in all, or else the dollars of the bills within the priced period."""
    metered = premise.metered
    if premise.case.terms.paid:
        return Billed(premise.case.terms.paid, list(range(len(metered))), [])
    start, end = metered[0].start, metered[-1].end
    bills = [
        bill
        for bill in sorted(premise.case.usage, key=lambda bill: bill.start)
        if bill.billed is not None and start <= bill.start and bill.end <= end
    ]
    # A long bill is priced as several, one for each month.
    rows = [
        row
        for row, part in enumerate(metered)
        if any(bill.start <= part.start < bill.end for bill in bills)
    ]
    return Billed(total(bill.billed or ZERO for bill in bills), rows, bills) if bills else None


def needs_match(now: Trials) -> bool:
    """Whether Now is on the company's gas, and has a price that is assumed or not included."""
    if not now.caller.case.terms.match_bills or now.rate.uses_supplier:
        return False
    has_guess = any(each.role in ("company_gas", "price") for each in now.unknowns.values())
    return has_guess or bool(now.rate.unanswered)


def match_to_bills(nows: Sequence[Trials], billed: Sequence[Billed]) -> Match | NoMatch:
    """The match for one building's bills, or for several that were paid together."""
    premises = [now.caller.site.premise for now in nows]
    therms = total(
        premise.metered[row].therms
        for premise, each in zip(premises, billed, strict=True)
        for row in each.rows
    )
    if any(_is_level(each.bills) for each in billed):
        return "level"
    if therms < LEAST_THERMS or therms < LEAST_SHARE * total(p.metered_therms for p in premises):
        return "too_little"
    names = _assumed_gas(nows[0])

    def cost(price: Decimal) -> Decimal:
        amount = ZERO
        for now, each in zip(nows, billed, strict=True):
            totals = _bill_totals(now, Match(price, names))
            amount += total(totals[row] for row in each.rows)
        return amount

    since = total(_change_since(now, each.rows) for now, each in zip(nows, billed, strict=True))
    price = _solve(cost, total(each.amount for each in billed) + since, therms)
    return Match(price, names) if _is_likely(nows[0], price) else "unlikely"


def match_to_notice(fixed: Trials, renewed: Decimal) -> Match | None:
    """The company's gas price that a renewal notice implies, if ours is only assumed."""
    names, therms = _assumed_gas(fixed), total(fixed.caller.site.premise.normal_therms)
    if not (names and therms):
        return None
    price = _solve(lambda p: total(_bill_totals(fixed, Match(p, names))), renewed, therms)
    return Match(price, names, "notice") if _is_likely(fixed, price) else None


def _assumed_gas(side: Trials) -> tuple[str, ...]:
    return tuple(each.name for each in side.unknowns.values() if each.role == "company_gas")


def _is_level(bills: Sequence[Bill]) -> bool:
    uses: dict[Decimal | None, list[Decimal]] = defaultdict(list)
    for bill in bills:
        uses[bill.billed].append(bill.therms)
    return any(len(each) >= _SAME_AMOUNTS and len(set(each)) > 1 for each in uses.values())


def _bill_totals(side: Trials, match: Match) -> list[Decimal]:
    """Each bill's total with a match, on the therms that were metered."""
    site = side.caller.sheets
    if not match.price and site.premise.bills is site.premise.metered:
        return side.bill_totals({})
    caller = Caller(site, {}, match)
    book, premise = caller.site.book, replace(site.premise, bills=site.premise.metered)
    tariff = caller.tariff(side.option, book.catalog, book.day)
    return Repricer(tariff, premise, book).bill_totals(book)


def _change_since(now: Trials, rows: Sequence[int]) -> Decimal:
    """How much more some bills come to at today's prices than at those of their own days."""
    site = now.caller.sheets
    case, catalog, metered = site.premise.case, site.book.catalog, site.premise.metered
    first = min(metered[rows[0]].start, site.book.day)
    last = max(metered[rows[-1]].end, site.book.day)
    if not any(day and first < day <= last for day in dates_of(now.rate, catalog)):
        return ZERO
    bills = tuple(replace(bill, estimated=False) for bill in metered)
    try:
        check = check_bills(replace(case, usage=bills, days=()), catalog, now.option.code)
    except InputError:
        return ZERO  # The catalog cannot price those days, so today's prices stand for them.
    today = _bill_totals(now, Match(ZERO))
    return total(today[row] - check.bills[row].priced.total for row in rows)


def _solve(cost: Callable[[Decimal], Decimal], wanted: Decimal, therms: Decimal) -> Decimal:
    """The price a therm at which a cost is as wanted. The cost is nearly a straight line."""
    price, amount, slope = ZERO, cost(ZERO), therms
    for _ in range(_MOST_TRIES):
        step = round((wanted - amount) / slope, _PLACES)
        if abs(step * slope) < Decimal("0.25"):  # The rest is the rounding of each line.
            return price + step
        after = cost(price + step)
        slope = max((after - amount) / step, therms / 2)
        price, amount = price + step, after
    return price


def _is_likely(side: Trials, match: Decimal) -> bool:
    """Whether the gas and a match together are within the likely range of a gas price."""
    gas = side.gas_price
    if gas is None:
        return GAS[0] <= side.gas_a_therm + match <= GAS[1]
    return gas.low <= (side.gas_a_therm + match) * THERMS_IN[gas.unit] <= gas.high
