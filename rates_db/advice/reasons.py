"""What is said for one reason for calling, where that is not simply the verdict on a choice."""

from collections.abc import Iterator

from rates_db.advice.amounts import gas_price
from rates_db.advice.answers import answer_to, has_monthly, premium_of
from rates_db.advice.kinds import FIXED
from rates_db.advice.lead import has_notice, is_on_fixed_bill
from rates_db.advice.leaving import Leaving, leaving_now
from rates_db.advice.record import Ask
from rates_db.advice.situation import Situation
from rates_db.advice.statements import statement
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, total
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.units import from_therms
from rates_db.pricing.mechanisms.fixed_bill import exit_cap, given_base_rate
from rates_db.pricing.rates.result import BUDGET


def lacking_for_reason(situation: Situation) -> tuple[Ask, Message] | None:
    """The question without which the caller's reason has no answer, and what to say before it."""
    case, now = situation.case, situation.now
    if case.reason == "leave_or_renew" and not is_on_fixed_bill(situation):
        if case.terms.supply == "supplier":
            return None
        ask = Ask(message("ask.which_rate"), ("customer", "current_rate"))
        return ask, message("say.not_on_fixed" if case.customer.current_rate else "say.if_on_fixed")
    has_plan = now.rate is not None and bool(now.rate.tariff.budget_plan)
    has_fixed_bill = any(each.kind == FIXED for each in situation.choices)
    if case.reason == "level_payments" and has_plan and not (has_fixed_bill or situation.is_year):
        return Ask(message("ask.year")), message("say.level_needs_year")
    return None


def waits_for_class(situation: Situation) -> bool:
    """Whether the call is about a fixed bill whose base rate is a guess, for want of the class."""
    reason = situation.case.reason
    is_leaving = reason == "leave_or_renew" and is_on_fixed_bill(situation)
    if not (is_leaving or reason == "level_payments"):
        return False
    cases = [site.premise.case for site in situation.sites]
    rates = [each.rate for each in situation.choices if not each.rate.is_barred]
    return any(
        not (case.customer.kind or given_base_rate(rules, case))
        for rules in filter(None, (rate.tariff.fixed_bill for rate in rates))
        for case in cases
    )


def without_level_plan(situation: Situation) -> Iterator[Message]:
    """The answer to a call for level payments, where none is open to the customer."""
    closed = [each for each in situation.choices if each.kind == FIXED]
    if closed:
        yield answer_to(closed[0], situation)
        yield message("say.specialist")
        return
    yield message("say.no_level_plan")
    now = situation.now
    if now.total is not None and situation.is_year and not now.has_unusable_dollars:
        is_own = now.billed is not None and not (now.is_guess or situation.is_estimated)
        key = "say.average" if is_own else "say.our_average"
        yield message(key, monthly=now.total / BILLS_A_YEAR)


def price_to_beat(situation: Situation) -> Message:
    """What a supplier must beat, for a customer who has no offer yet."""
    rate, catalog = situation.now.rate, situation.sites[0].book.catalog
    if rate is None:
        return message("say.beat_your_bill")
    gas = {charge.id for charge in catalog.gas_charges(rate.tariff)}
    lines = [line for bill in rate.bills for line in bill.lines if line.item.charge in gas]
    if not (lines and situation.therms) or any(line.item.basis == "assumed" for line in lines):
        return message("say.beat_your_bill")
    mean = round(total(line.amount for line in lines) / situation.therms, 4)
    return message("say.beat", price=gas_price(mean, "$/therm", is_ceiling=True))


def cost_of_leaving(leaving: Leaving | None) -> Message | None:
    """The sentence that says what leaving now costs or refunds, if that is known."""
    if leaving and leaving.is_last_month:
        return statement("comes_first", "say.leaving.free")
    if leaving is None or leaving.amount is None:
        return None
    key = "say.leaving.refund" if leaving.amount < 0 else "say.leaving.due"
    return statement("comes_first", key, amount=abs(leaving.amount))


def leaving_terms(situation: Situation) -> Iterator[Message]:
    """What it could cost a customer who is on a fixed bill to leave it early."""
    book, now = situation.sites[0].book, situation.now
    rules = book.catalog.tariff(now.rate.tariff.code, book.day).fixed_bill if now.rate else None
    if not (now.rate and rules):
        return
    amounts = (site.premise.case.terms.fixed_amount for site in situation.sites)
    cap = exit_cap(rules, total(filter(None, amounts)))
    leaving = leaving_now(situation) if situation.case.reason == "leave_or_renew" else None
    if leaving and leaving.amount is not None:
        key = "read.leaving_refund" if leaving.amount < 0 else "read.leaving_due"
        yield message(key, rate=now.rate.name, amount=abs(leaving.amount), cap=cap)
    elif not (leaving and leaving.is_last_month):
        yield message("read.leaving_early", rate=now.rate.name, cap=cap)
    yield message("read.leaving_at_end")


def end_of_term(leaving: Leaving | None) -> Iterator[Message]:
    """The sentence that says when a running term ends, if that is known."""
    if leaving and leaving.is_last_month:
        yield statement("comes_first", "say.leaving.free")
    elif leaving and leaving.last_month:
        yield message("say.term_ends", month=leaving.last_month)


def against_renewal(situation: Situation, lead: Choice) -> Message | None:
    """One sentence that sets the regular rate and its budget plan against a renewal notice."""
    budget, premium = situation.choice(BUDGET), premium_of(lead)
    if not (has_notice(lead) and premium and budget and has_monthly(budget)):
        return None
    key = "say.instead_by_notice" if budget.is_from_notice else "say.instead_of_renewing"
    return message(key, monthly=budget.monthly, premium=premium)


def fuel_paid(situation: Situation, size: Message) -> Message:
    """What a customer who heats with oil or propane paid for it, in all and by the gallon."""
    assert situation.now.total is not None
    fuel = situation.case.given_in
    each = situation.now.total / from_therms(situation.therms, fuel, ONE)
    return message(f"now.{fuel}", total=size, price=round(each, 2))
