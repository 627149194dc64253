"""Each kind of choice, as one entry in one table."""

from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct

from rates_db.advice import terms
from rates_db.advice.caller import Option
from rates_db.advice.now import Position
from rates_db.advice.statements import Step
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message
from rates_db.model.case import Reason
from rates_db.model.tariff import Tariff
from rates_db.pricing.rates.current import own_base
from rates_db.pricing.rates.result import BUDGET, COMPANY

Found = Iterator[tuple[str, Option]]
"""Some choices, each as its id and the option that it is."""


class Kind(Struct, frozen=True):
    find: Callable[[Position], Found]
    """The choices of this kind that a building has."""
    terms: Callable[[Choice], Iterable[Message]]
    """What must be read out before the customer takes one."""
    step: Step
    """How the customer takes one."""
    asked_by: tuple[Reason, ...] = ()
    """The reasons for calling that ask about it."""
    is_steadier: bool = False
    """Whether it evens out the bills, and is not meant to lower them."""


def _own_tariffs(position: Position) -> list[Tariff]:
    """The customer's own rate, their base rate, and their utility's other rates."""
    case, book = position.caller.case, position.caller.site.book
    rates = [each for each in book.catalog.rates(book.day) if each.utility == case.customer.utility]
    for code in (own_base(case, book), _code_now(position)):
        if code and all(each.code != code for each in rates):
            rates.insert(0, book.catalog.as_billed(code, book.day))
    return rates


def _code_now(position: Position) -> str | None:
    """The code of the customer's rate, if Now is priced on one."""
    is_on_a_rate = position.now.source == "rate"
    return position.trials.option.code if position.trials and is_on_a_rate else None


def _open_to_gas(position: Position) -> list[Tariff]:
    """The rates on which the customer could buy other gas."""
    tariffs = [each for each in _own_tariffs(position) if not each.fixed_bill]
    priced = ((each, position.caller.price(Option(each.code))) for each in tariffs)
    return [each for each, rate in priced if rate.eligibility != "ineligible"]


def _other_rates(position: Position) -> Found:
    for tariff in _own_tariffs(position):
        if not tariff.fixed_bill and tariff.code != _code_now(position):
            yield tariff.code, Option(tariff.code)


def _fixed_bills(position: Position) -> Found:
    for tariff in _own_tariffs(position):
        if tariff.fixed_bill and tariff.code != position.caller.case.customer.current_rate:
            yield tariff.code, Option(tariff.code)


def _renewal(position: Position) -> Found:
    case = position.caller.case
    for tariff in _own_tariffs(position):
        if tariff.fixed_bill and tariff.code == case.customer.current_rate:
            yield tariff.code, Option(tariff.code, amount=case.terms.renewal_amount)


def _offers(position: Position) -> Found:
    for number, offer in enumerate(position.caller.case.offers, start=1):
        for tariff in _open_to_gas(position):
            yield f"{tariff.code}+{number}", Option(tariff.code, offer)


def _company_gas(position: Position) -> Found:
    catalog = position.caller.site.book.catalog
    if position.caller.case.terms.supply != "supplier":
        return
    for tariff in _open_to_gas(position):
        if any(not charge.billed_by_supplier for charge in catalog.gas_charges(tariff)):
            yield f"{tariff.code}{COMPANY}", Option(tariff.code, returns_to_company=True)


def _budget_plan(position: Position) -> Found:
    """The budget plan on the customer's rate or, if they might not renew, on their base rate."""
    case, site = position.caller.case, position.caller.site
    code = _code_now(position)
    if any(option.amount for _, option in _renewal(position)):
        code = own_base(case, site.book)
    if code is None or not site.premise.is_year or site.premise.has_deliveries:
        return
    if site.book.catalog.as_billed(code, site.book.day).budget_plan:
        yield BUDGET, Option(code)


RATE, FIXED, RENEWAL, OFFER, BEST_FOR_EACH = "rate", "fixed", "renewal", "offer", "best_for_each"

KINDS = {
    RATE: Kind(_other_rates, terms.rate_terms, "change", ("new_service",)),
    FIXED: Kind(_fixed_bills, terms.rate_terms, "apply", ("level_payments",), is_steadier=True),
    RENEWAL: Kind(
        _renewal,
        terms.renewal_terms,
        "renew",
        ("leave_or_renew", "level_payments"),
        is_steadier=True,
    ),
    OFFER: Kind(_offers, terms.offer_terms, "offer", ("offer",)),
    "company": Kind(_company_gas, terms.company_terms, "company"),
    BUDGET: Kind(_budget_plan, terms.budget_terms, "budget", ("level_payments",), is_steadier=True),
    # Several buildings, each on its own best choice. One building has no such choice.
    BEST_FOR_EACH: Kind(lambda position: iter(()), lambda choice: (), "change"),
}
