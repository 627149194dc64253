"""What a customer must hear before taking a choice."""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil

from rates_db.advice.backup_fuel import extra_a_day
from rates_db.advice.statements import statement
from rates_db.advice.verdict import Choice
from rates_db.base.dates import next_month
from rates_db.base.messages import Message, message
from rates_db.base.money import total
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.tariff import FixedBill, needs_backup_fuel
from rates_db.pricing.mechanisms.fixed_bill import exit_cap
from rates_db.pricing.rates.result import RateResult


def sheet_terms(rate: RateResult) -> Iterator[Message]:
    """The terms that a rate has for anyone, whatever they pay now. None is a supplier's."""
    for test in rate.tariff.tests:
        is_narrower = len(test.classes) == 1 and test.who != f"{test.classes[0]} customers"
        if test.who and is_narrower:
            yield message("read.only_for", rate=rate.name_without_offer, who=test.who)
    if rate.fixed_bill and rate.tariff.fixed_bill:
        is_likely = rate.eligibility == "eligible"
        yield message("read.fixed_likely" if is_likely else "read.fixed_unsure", rate=rate.name)
        yield from _fixed_rules(rate.tariff.fixed_bill, rate.fixed_bill.monthly)
    yield from _cautions(rate)
    if not rate.tariff.fixed_bill:
        yield from _exit_clauses(rate)
    if rate.minimum:
        yield message("read.minimum", rate=rate.name_without_offer, minimum=minimum_of(rate))
    if rate.one_time:
        amount = total(each.amount for each in rate.one_time)
        labels = tuple(each.item.label for each in rate.one_time)
        yield message("read.once", label=labels, amount=amount)


def _cautions(rate: RateResult) -> Iterator[Message]:
    cautions = (each for each in rate.conditions if each.kind == "caution")
    return (message("note.sheet", text=each.text) for each in cautions)


def _exit_clauses(rate: RateResult) -> Iterator[Message]:
    """The sheet's clauses on leaving. Beside an offer they could be taken for the supplier's."""
    key = "read.our_clause" if rate.offer else "note.sheet"
    for each in rate.conditions:
        if each.kind == "exit":
            yield statement("exit_clause", key, rate=rate.tariff.title, text=each.text)


def _fixed_rules(rules: FixedBill, monthly: Decimal) -> Iterator[Message]:
    yield message("read.fixed_term")
    yield message("read.fixed_exit", cap=exit_cap(rules, monthly))
    yield message("read.fixed_limit", limit=rules.removal_over)


def rate_terms(choice: Choice) -> Iterator[Message]:
    yield from sheet_terms(choice.rate)
    unpriced = choice.range.one_time_unknowns
    if unpriced and choice.depends_on not in unpriced:
        yield message("read.once_unpriced", label=tuple(each.label for each in unpriced))
    if needs_backup_fuel(choice.rate.tariff):
        yield from _backup_fuel(choice)


def _backup_fuel(choice: Choice) -> Iterator[Message]:
    """How many days on a backup fuel would undo the gain."""
    sides = [pair.choice for pair in choice.range.pairs]
    asked = sides[0].caller.case.analysis
    if not choice.gain:
        return
    extra = total(extra_a_day(side.caller.site, side.rate, asked) for side in sides)
    if extra > 0:
        key = "read.curtailment" if asked.fuel_price is None else "read.curtailment_priced"
        yield statement("curtailment", key, count=ceil(choice.gain / extra))


def offer_terms(choice: Choice) -> Iterator[Message]:
    offer = choice.rate.offer
    assert offer is not None
    low, high = min(offer.prices), max(offer.prices)
    price = message("offer.price" if low == high else "offer.prices", low=low, high=high)
    if offer.months is None:
        yield message("read.offer_all_year", price=price)
    elif offer.then is not None:
        yield message("read.offer_then", price=price, count=offer.months, then=offer.then)
    elif offer.months < BILLS_A_YEAR:
        yield message("read.offer_short", price=price, count=offer.months)
    else:
        yield message("read.offer_term", price=price, count=offer.months)
    if offer.months is not None and offer.months < BILLS_A_YEAR:
        yield message("read.offer_start", month=next_month(choice.sites[0].book.day))
    if offer.monthly_fee:
        yield statement("fine_print", "read.offer_fee", fee=offer.monthly_fee)
    if offer.exit_fee:
        yield message("read.offer_exit", fee=offer.exit_fee)
    elif offer.exit_fee is None:
        is_later_known = offer.then is not None
        yield message("read.offer_exit_unknown" if is_later_known else "read.offer_end_unknown")
    if choice.now.source == "rate" and choice.now.rate and not choice.now.rate.uses_supplier:
        yield message("read.gas_changes")
    yield from rate_terms(choice)


def company_terms(choice: Choice) -> Iterator[Message]:
    yield message("read.leave_supplier")
    yield from rate_terms(choice)


def renewal_terms(choice: Choice) -> Iterator[Message]:
    """A renewal's terms. Its cap on leaving goes by the notice's amount, or else by today's."""
    sides = [pair.choice for pair in choice.range.pairs]
    book = choice.sites[0].book
    rules = book.catalog.tariff(sides[0].option.code, book.day).fixed_bill
    terms = [side.caller.case.terms for side in sides]
    amounts = [each.renewal_amount or each.fixed_amount for each in terms]
    yield message("read.fixed_optional", rate=choice.rate.name)
    if rules and all(amounts):
        yield from _fixed_rules(rules, total(filter(None, amounts)))
    elif rules:
        yield message("read.fixed_term")
        yield message("read.fixed_exit_share", share=rules.exit_cap)
        yield message("read.fixed_limit", limit=rules.removal_over)
    yield statement("fine_print", "read.leaving_at_end")
    yield from _cautions(choice.rate)


def budget_terms(choice: Choice) -> Iterator[Message]:
    yield message("read.budget")
    if choice.is_from_notice:
        yield statement("fine_print", "read.budget_from_notice")
    yield from _cautions(choice.rate)


def minimum_of(rate: RateResult) -> Message:
    """A rate's minimum bill, with the months in which it applies and what it adds."""
    assert rate.minimum is not None
    least, values = rate.minimum, {"bills": len(rate.bills), "minimum": rate.minimum.amount}
    if not least.months:
        return message("minimum.never", **values)
    return message("minimum.applies", months=least.months, added=least.added, **values)
