"""The choices that one building has, each priced and set against Now."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.advice.caller import Option
from rates_db.advice.kinds import KINDS
from rates_db.advice.now import Position
from rates_db.advice.ranges import Pair, Range
from rates_db.advice.trials import Trials
from rates_db.advice.verdict import Choice
from rates_db.base.messages import message
from rates_db.base.money import ONE, cents, total
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.case import ANY_UTILITY
from rates_db.model.terms import Offer
from rates_db.pricing.charges.lines import BillResult, Item, Line
from rates_db.pricing.rates.current import is_base_known, own_base
from rates_db.pricing.rates.eligibility import unsure
from rates_db.pricing.rates.result import BUDGET, RateResult

_AS_PAID = Item(
    "paid", message("line.as_paid"), "delivery", "amount", ONE, "entered", message("source.paid")
)


def choices_at(position: Position) -> tuple[Choice, ...]:
    """One building's choices. There are none until the utility is known."""
    if position.caller.case.customer.utility == ANY_UTILITY:
        return ()
    choices = []
    for name, kind in KINDS.items():
        for choice_id, option in kind.find(position):
            rate = _priced(choice_id, option, position)
            if rate.total is not None or rate.tariff.role != "base":
                choices.append(_set_against_now(name, option, rate, position))
    return tuple(choices)


def _priced(choice_id: str, option: Option, position: Position) -> RateResult:
    caller, case = position.caller, position.caller.case
    rate = caller.price(option)
    if choice_id != option.code:
        rate = replace(rate, id=choice_id, offer=option.offer)
    is_base = option.code == own_base(case, caller.site.book)
    if is_base and not is_base_known(case) and case.customer.current_rate != option.code:
        rate = replace(rate, findings=(unsure("base_rate", "regular_by_class"),))
    if option.offer and option.offer.then is None and rate.bills:
        rate = _within_its_term(rate, option.offer, position)
    return rate


def _within_its_term(rate: RateResult, offer: Offer, position: Position) -> RateResult:
    """An offer with no later price, with the months after its term priced as Now is."""
    site = position.caller.site
    term = offer.term_from(site.book.day)
    if len(term) == BILLS_A_YEAR:
        return rate
    others = _bills_now(position) or position.caller.price(Option(rate.tariff.code)).bills
    bills = tuple(
        own if month in term else other
        for own, other, month in zip(rate.bills, others, site.premise.months, strict=True)
    )
    amount = total(bill.total for bill in bills)
    return replace(rate, bills=bills, total=amount, spread=None, winter_spread=None, upcoming=None)


def _bills_now(position: Position) -> Sequence[BillResult]:
    now, bills = position.now, position.caller.site.premise.bills
    if now.rate:
        return now.rate.bills
    return [
        BillResult(bill.start, bill.end, bill.therms, (Line(_AS_PAID, paid, paid),), paid)
        for bill, paid in zip(bills, now.amounts, strict=False)
    ]


def _set_against_now(name: str, option: Option, rate: RateResult, position: Position) -> Choice:
    is_steadier = KINDS[name].is_steadier
    regular = _regular_rate(option, rate, position) if is_steadier else None
    monthly: Decimal | None = rate.mean_bill
    if rate.code == BUDGET and regular and regular.total is not None:
        monthly = cents(regular.total / BILLS_A_YEAR)
    pair = Pair(Trials(position.caller, option, rate), position.trials)
    return Choice(
        kind=name,
        rate=rate,
        now=position.now,
        range=Range([pair], position.now.total),
        monthly=monthly,
        is_steadier=is_steadier,
        regular=regular,
    )


def _regular_rate(option: Option, rate: RateResult, position: Position) -> RateResult | None:
    """What a steadier choice is judged against: ordinary bills in a year of typical weather."""
    caller = position.caller
    code = option.code if rate.code == BUDGET else own_base(caller.case, caller.site.book)
    if code is None or not rate.is_open or not caller.site.premise.is_year:
        return None
    # A fixed bill includes the company's gas.
    returns = caller.case.terms.supply == "supplier" and rate.code != BUDGET
    return caller.price(Option(code, returns_to_company=returns), in_typical_year=True)
