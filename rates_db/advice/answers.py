"""Each verdict as sentences. The first is the answer, and the rest add to it.

Each message also has a "brief" form, for a column of the board.
"""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from rates_db.advice.amounts import amount_of, figures_of, gap, gas_price, size_of
from rates_db.advice.kinds import RENEWAL
from rates_db.advice.lead import has_notice
from rates_db.advice.record import BreakEven
from rates_db.advice.situation import Situation, has_assumed_gas
from rates_db.advice.statements import statement, with_topic
from rates_db.advice.unknowns import Unknown
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import ZERO
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.factors import THERMS_IN
from rates_db.pricing.rates.result import BUDGET, COMPANY, RateResult

_SETTLING = ("then", "usage")
"""Besides a price of gas, the unknowns whose break-even is said."""
_DEAREST_GAS = 10
"""Dollars a therm. A break-even against the company's gas is looked for up to here."""


def name_of(choice: Choice, situation: Situation) -> Text:
    """What a choice is called aloud. Its rate is left unsaid if the customer is on it."""
    rate, now = choice.rate, situation.now.rate
    is_own_rate = now is not None and now.tariff.code == rate.tariff.code
    offers = len(situation.case.offers)
    if rate.offer and is_own_rate and (rate.offer.name or offers == 1):
        return message("name.offer" if rate.offer.name else "name.the_offer", name=rate.offer.name)
    if rate.code.endswith(COMPANY) and is_own_rate:
        return message("name.our_gas")
    if situation.case.burns_other_fuel and not choice.is_steadier:
        return message("name.gas_on", rate=rate.name)
    return rate.name


def answer_to(choice: Choice, situation: Situation) -> Message:
    """The one sentence that gives a choice's verdict."""
    name = name_of(choice, situation)
    if choice.obstacle:
        return _with_size(f"answer.reach.{choice.obstacle}", choice, name, situation)
    if choice.verdict == "not_open":
        return _why_not(choice, name)
    if choice.verdict == "steadier" and choice.kind == RENEWAL:
        return _renewal(choice, name)
    if choice.verdict == "steadier":
        return _level_plan(choice, name)
    if choice.depends_on:
        return _depends(choice, choice.depends_on, name, situation)
    if choice.verdict == "same":
        return message("answer.same", name=name)
    tense = "past" if choice.now.source == "billed" else "ahead"
    return _with_size(f"answer.{choice.verdict}.{tense}", choice, name, situation)


def _with_size(key: str, choice: Choice, name: Text, situation: Situation) -> Message:
    """An answer that gives the size of a firm difference."""
    answer = message(key, name=name, size=size_of(choice), span=situation.span)
    return with_topic("bound", answer) if choice.has_far_ends else answer


def _why_not(choice: Choice, name: Text) -> Message:
    rate = choice.rate
    if rate.eligibility != "ineligible" and rate.not_suited and rate.minimum:
        return message("answer.not_suited", name=name, least=rate.minimum.amount)
    return message("answer.not_open", name=name, why=rate.findings[0].reason)


def has_monthly(choice: Choice) -> bool:
    """Whether a steadier choice's amount may be given.

    Beside a fixed amount that the customer really pays, one from a guess at gas would mislead.
    """
    is_enrolled = choice.kind == RENEWAL or choice.now.source == "agreement"
    return choice.monthly is not None and not (is_enrolled and choice.rests_on_guessed_gas)


def typical_base(lead: Choice | None) -> RateResult | None:
    """The regular rate in typical weather, if the lead puts the whole page on that basis."""
    return lead.regular if lead and lead.regular and has_monthly(lead) else None


def _renewal(choice: Choice, name: Text) -> Message:
    if has_notice(choice):
        return message("answer.renewal", name=name, monthly=choice.monthly)
    if has_monthly(choice):
        return message("answer.renewal_today", name=name, monthly=choice.monthly)
    return message("answer.renewal_unknown", name=name)


def _level_plan(choice: Choice, name: Text) -> Message:
    """The answer that gives a fixed bill's or the budget plan's monthly amount."""
    if not has_monthly(choice):
        return message("answer.level_unknown", name=name)
    key = "answer.budget" if choice.id == BUDGET else "answer.fixed"
    if choice.monthly and choice.rate.spread and choice.rate.total:
        low, high = (choice.monthly * end / choice.rate.total for end in choice.rate.spread)
        margin = max(choice.monthly - low, high - choice.monthly)
        return message(f"{key}_estimated", name=name, monthly=choice.monthly, doubt=margin)
    if choice.now.is_guess or choice.rests_on_guessed_gas:
        key += "_assumed"
    return message(key, name=name, monthly=choice.monthly)


def premium_of(choice: Choice) -> Message | None:
    """What a fixed bill costs over the regular rate, if that may be said."""
    if choice.id == BUDGET or not (choice.regular and choice.regular.total and choice.rate.total):
        return None
    sides = (pair.choice.caller for pair in choice.range.pairs)
    is_anchored = all(each.gas_match for each in sides) or not has_assumed_gas(choice.regular)
    if not has_monthly(choice) or (has_notice(choice) and not is_anchored):
        return None
    difference = figures_of(choice.regular.total, choice.rate.total).difference
    key = "premium.more" if difference >= 0 else "premium.less"
    return statement("premium", key, amount=abs(difference))


def plan_in_full(choice: Choice, situation: Situation) -> Message:
    """A steadier choice that does not lead: its amount, what it adds, and its risk."""
    answer = answer_to(choice, situation)
    if choice.id == BUDGET:
        return statement("level_plan", "letter.budget_plan", answer=answer)
    premium = premium_of(choice)
    key = "letter.fixed_plan_at" if premium else "letter.fixed_plan"
    return statement("level_plan", key, answer=answer, premium=premium)


def _depends(choice: Choice, unknown: Unknown, name: Text, situation: Situation) -> Message:
    if unknown.role == "now":
        is_only_rate = len(situation.choices) == 1 and not situation.case.customer.current_rate
        turns_on_class = any(finding.kind == "class" for finding in choice.rate.findings)
        key = "answer.total_if_yours" if is_only_rate and turns_on_class else "answer.total"
        if choice.rests_on_guessed_gas:
            key = "answer.total_guess"
        return message(key, name=name, amount=amount_of(choice.rate, situation.span))
    if unknown.role == "stay":
        term = choice.rate.offer.months if choice.rate.offer else None
        key = "answer.stay_past_term" if term else "answer.stay"
        lasts = message("amount.months", count=term)
        return message(key, name=name, once=choice.once, count=choice.break_even, term=lasts)
    if unknown.role == "usage" and not choice.is_year:
        return message("answer.needs_year", name=name)
    if unknown.role == "question" and choice.rate.findings:
        return message("answer.if_qualified", name=name, why=choice.rate.findings[0].reason)
    if unknown in choice.range.one_time_unknowns:
        return message("answer.once", name=name, label=unknown.label)
    point = break_even_of(choice, situation)
    if point is None:
        return message("answer.whether", name=name, what=_what(choice, unknown))
    side = message("side.over" if point.saves_over else "side.under")
    months = choice.rate.offer.months if choice.rate.offer else None
    return message(f"answer.if.{point.of}", name=name, side=side, price=point.value, count=months)


def break_even_of(choice: Choice, situation: Situation) -> BreakEven | None:
    """The price or the use that settles a choice, where one figure does."""
    unknown = choice.depends_on
    if unknown is None or choice.obstacle or not (unknown.is_gas or unknown.role in _SETTLING):
        return None
    if unknown.role == "usage" and not choice.is_year:
        return None
    value = _gas_break_even(choice, unknown) if unknown.role == "company_gas" else choice.break_even
    # A break-even holds the others as priced. It would mislead while another gas price is a guess.
    others = (each for each in choice.range.unknowns if each.name != unknown.name)
    if value is None or any(each.is_gas or each.role == "then" for each in others):
        return None
    at_low, at_high = choice.range.at_ends(unknown)
    if unknown.role == "usage":
        return BreakEven("usage", message("amount.use", therms=value), at_high <= at_low)
    is_on_bill = choice.is_on_bill(unknown)
    is_ceiling = unknown.role == "supplier_gas" and not is_on_bill
    price = gas_price(value, unknown.unit, is_ceiling)
    return BreakEven(f"{unknown.role}{'_now' if is_on_bill else ''}", price, at_high <= at_low)


def _what(choice: Choice, unknown: Unknown) -> Text:
    """An unknown as the customer would name it."""
    if unknown.is_gas:
        return message(f"unknown.{unknown.role}{'_now' if choice.is_on_bill(unknown) else ''}")
    if unknown.role in ("price", "question"):
        return message("unknown.figure", label=unknown.label)
    return unknown.label


def can_look_up(choice: Choice) -> bool:
    """Whether the customer could find the figure that the choice depends on."""
    unknown = choice.depends_on
    if unknown is None or unknown.role in ("price", "stay"):
        return False
    return unknown.role != "company_gas" or choice.is_on_bill(unknown)


def detail_of(choice: Choice, situation: Situation) -> Iterator[Message]:
    """What must be said after the answer."""
    if choice.verdict == "steadier":
        premium = premium_of(choice)
        if premium:
            yield premium
    elif choice.verdict == "depends" and not can_look_up(choice) and choice.could_go_either_way:
        low, high = gap(choice.low or ZERO), gap(choice.high or ZERO)
        yield message("answer.between", low=low, high=high, span=situation.span)
    elif choice.verdict in ("saves", "costs_more", "same"):
        yield from _while_gas_averages(choice, situation.therms)


def price_jump(choice: Choice) -> Message | None:
    """The rise in an offer's price, if it comes within the year."""
    offer = choice.rate.offer
    if offer is None or offer.months is None or offer.then is None:
        return None
    if offer.months >= BILLS_A_YEAR or offer.then <= max(offer.prices):
        return None
    return message("answer.jump", count=offer.months, then=offer.then)


def _gas_break_even(choice: Choice, gas: Unknown) -> Decimal | None:
    """The company's gas price at which a choice costs the same as Now, however unlikely it is."""
    if gas == choice.depends_on and choice.break_even is not None:
        return choice.break_even
    return choice.range.break_even(replace(gas, low=ZERO, high=_DEAREST_GAS * THERMS_IN[gas.unit]))


def _while_gas_averages(choice: Choice, therms: Decimal) -> Iterator[Message]:
    """The sentence with the company's average gas price up to which a verdict holds.

    That price changes monthly, so any verdict against a supplier's price needs one.
    """
    pair = choice.range.pairs[0]
    if pair.now is None or pair.now.rate.uses_supplier == pair.choice.rate.uses_supplier:
        return
    gas = pair.now.gas_price or pair.choice.gas_price
    break_even = _gas_break_even(choice, gas) if gas else None
    if gas is None or break_even is None:
        return
    price = gas_price(break_even, gas.unit)
    if choice.verdict == "same":
        yield message("answer.level_at", price=price)
    else:
        side = message("side.over" if choice.rate.uses_supplier else "side.under")
        yield message(f"answer.while.{choice.verdict}", side=side, price=price)
