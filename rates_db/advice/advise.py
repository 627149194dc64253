"""The one place that decides what a customer is told."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.advice.amounts import about_of, amount_of, figures_of
from rates_db.advice.answers import (
    answer_to,
    break_even_of,
    detail_of,
    has_monthly,
    plan_in_full,
    premium_of,
    price_jump,
)
from rates_db.advice.ask import next_question
from rates_db.advice.board import now_alone, own_board
from rates_db.advice.caveats import caveats_of
from rates_db.advice.kinds import KINDS
from rates_db.advice.lead import has_lost_own_rate, has_notice, lead_of, within_reach, worth_showing
from rates_db.advice.leaving import leaving_now
from rates_db.advice.next_steps import (
    has_no_offer_yet,
    has_nothing_priced,
    near_a_threshold,
    next_step_of,
    steps_of,
)
from rates_db.advice.reasons import (
    against_renewal,
    cost_of_leaving,
    end_of_term,
    fuel_paid,
    lacking_for_reason,
    leaving_terms,
    price_to_beat,
    waits_for_class,
    without_level_plan,
)
from rates_db.advice.record import Advice, Ask, Board, BreakEven, Column, Figures
from rates_db.advice.situation import Situation
from rates_db.advice.statements import statement
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import total
from rates_db.pricing.rates.result import BUDGET

_AGREES_WITHIN = Decimal("0.01")


class _Script(Struct, frozen=True):
    """What is said and read out. Each field is that of the same name in an Advice."""

    first: tuple[Message, ...]
    answer: Message
    detail: tuple[Message, ...]
    terms: tuple[Message, ...]
    break_even: BreakEven | None
    leaving_cost: Decimal | None = None


def advise(situation: Situation) -> Advice:
    """The advice to a customer whose utility is known, at one building or at several alike."""
    waiting = _waiting_for_the_case(situation)
    if waiting:
        return waiting
    lead = lead_of(situation)
    ask = next_question(situation, lead)
    waiting = _waiting_for_the_lead(situation, lead, ask)
    if waiting:
        return waiting
    next_step = next_step_of(situation, lead)
    advised = lead if lead and lead.verdict == "saves" else None
    board = own_board(situation, lead, advised.id if advised else None)
    printed = _printed(board, lead)
    figures = _figures(printed, lead)
    spoken = [] if situation.accepted else _spoken_of(situation, lead)
    script = _script(situation, lead, spoken, figures)
    own_terms = list(_terms(situation, lead, []))
    other_terms = tuple(each for each in script.terms if each not in own_terms)
    if _asks_about_leaving(situation):
        script = _with_leaving(script, situation, lead)
    return Advice(
        choice=lead,
        next_step=next_step,
        first=script.first,
        answer=(script.answer,),
        detail=script.detail,
        ask=ask,
        terms=distinct(script.terms),
        other_terms=other_terms,
        level_plans=tuple(each for each in spoken if each.is_steadier),
        break_even=script.break_even,
        leaving_cost=script.leaving_cost,
        caveats=tuple(caveats_of(situation, lead, printed, spoken)),
        figures=figures,
        board=board,
        printed=printed,
        steps=tuple(steps_of(situation, lead, next_step, ask)),
        others=tuple(_others(situation, lead, spoken)),
        advised=advised.rate if advised else situation.now.rate,
    )


def _waiting_for_the_case(situation: Situation) -> Advice | None:
    """The advice to find something out, if no choice can be weighed without it."""
    if situation.is_too_rough:
        return too_rough(own_board(situation, None, None))
    if has_lost_own_rate(situation):
        return None
    if waits_for_class(situation):
        ask = Ask(message("ask.class"), ("customer", "class"))
        return _waiting_for(ask, message("say.needs_class"), now_alone(situation))
    lacking = lacking_for_reason(situation)
    if lacking:
        ask, answer = lacking
        return _waiting_for(ask, answer, own_board(situation, None, None))
    return None


def _waiting_for_the_lead(
    situation: Situation, lead: Choice | None, ask: Ask | None
) -> Advice | None:
    """The advice to find something out, if a verdict on the lead would mislead without it."""
    for at, offer in enumerate(situation.case.offers):
        if offer.unlikely_price is not None and lead and lead.rate.offer:
            unit = Ask(message("ask.offer_unit"), ("offers", at, "price"))
            return _waiting_for(unit, message("say.odd_offer"), own_board(situation, lead, None))
    if ask and _could_be_their_own(lead, situation):
        return _waiting_for(ask, message("say.needs_more"), own_board(situation, lead, None))
    if ask and lead is None and situation.now.no_match == "unlikely":
        return _waiting_for(ask, message("say.no_match.unlikely"), own_board(situation, None, None))
    return None


def _script(
    situation: Situation, lead: Choice | None, spoken: list[Choice], figures: Figures | None
) -> _Script:
    if lead:
        answer = answer_to(lead, situation)
        detail = list(_after_the_answer(situation, lead, spoken))
    else:
        answer, *detail = _nothing_to_move_to(situation, spoken)
    return _Script(
        first=tuple(_first(situation, lead, figures)),
        answer=answer,
        detail=tuple(detail),
        terms=tuple(_terms(situation, lead, spoken)),
        break_even=break_even_of(lead, situation) if lead else None,
    )


def _asks_about_leaving(situation: Situation) -> bool:
    """Whether the call is about leaving a fixed bill that the customer may keep."""
    is_asked = situation.case.reason == "leave_or_renew" and situation.now.source == "agreement"
    return is_asked and not has_lost_own_rate(situation)


def _with_leaving(script: _Script, situation: Situation, lead: Choice | None) -> _Script:
    """The script with when the fixed bill's term ends, or with what leaving it now costs."""
    leaving = leaving_now(situation)
    cost = cost_of_leaving(leaving)
    if lead and has_notice(lead):
        return replace(script, first=(), detail=(*script.detail, *end_of_term(leaving)))
    if lead and lead.verdict == "depends" and not situation.accepted:
        # Until the notice comes, a break-even on a guess at gas is no help.
        paying_now = script.first[0] if script.first else None
        answer = cost or paying_now or script.answer
        amount = leaving.amount if leaving else None
        return _Script((), answer, (), script.terms, break_even=None, leaving_cost=amount)
    if cost:
        return replace(script, first=(cost,), terms=(*leaving_terms(situation), *script.terms))
    return script


def _could_be_their_own(lead: Choice | None, situation: Situation) -> bool:
    """Whether the lead is a base rate and Now is not known. Our figure would be heard as theirs."""
    is_unknown = situation.now.total is None and situation.case.reason != "new_service"
    return is_unknown and lead is not None and lead.rate.tariff.role == "base"


def too_rough(board: Board) -> Advice:
    return _waiting_for(Ask(message("ask.winter_bill")), message("say.too_rough"), board)


def _waiting_for(ask: Ask, answer: Message, board: Board) -> Advice:
    """Advice with no figures, since one thing must be found out first."""
    return Advice(next_step="find_out", answer=(answer,), ask=ask, board=board, steps=("question",))


def _printed(board: Board, lead: Choice | None) -> tuple[Column, ...]:
    """Now and the lead, where they have totals. A fixed bill stands beside the regular rate."""
    with_totals = [each for each in board.columns if each.total is not None]
    base = board.columns[0].code
    if lead and lead.regular and board.column(lead.regular.code):
        base = lead.regular.code
    codes = [base, lead.id] if lead else [base]
    return tuple(each for code in dict.fromkeys(codes) for each in with_totals if each.code == code)


def _figures(printed: tuple[Column, ...], lead: Choice | None) -> Figures | None:
    """The two totals and their difference, unless the verdict gives no dollars for that."""
    totals = [each.total for each in printed if each.total is not None]
    if lead is None or len(totals) != 2 or (lead.verdict == "depends" and not lead.obstacle):
        return None
    return figures_of(*totals)


def _spoken_of(situation: Situation, lead: Choice | None) -> list[Choice]:
    """The choices besides the lead whose dollars are said."""
    if lead and not lead.is_steadier:
        reach = within_reach(situation, lead)
        return [reach] if reach and lead.verdict != "saves" else []
    if lead is None and situation.now.has_unusable_dollars:
        return []
    steadier = [each for each in worth_showing(situation) if each.is_steadier and each is not lead]
    with_amounts = [each for each in steadier if has_monthly(each)]
    # An estimated year's range takes more words, so only the last, the budget plan, is said.
    most = 1 if situation.is_estimated else 2
    return with_amounts[-most:]


def _first(situation: Situation, lead: Choice | None, figures: Figures | None) -> Iterator[Message]:
    """The sentence before the answer, if there is one: most often, what the customer pays now."""
    now = situation.now
    is_from_bills = now.billed is not None and not (now.is_guess or situation.is_estimated)
    if now.rate and has_lost_own_rate(situation):
        yield statement("comes_first", "say.no_longer", rate=now.rate.name)
    elif now.source == "agreement" and now.rate:
        yield statement("figure", "now.fixed", rate=now.rate.name, monthly=now.rate.mean_bill)
    elif lead is None and situation.now.has_unusable_dollars:
        yield statement("phone_only", f"say.no_match.{now.no_match}", billed=now.billed)
    elif situation.case.burns_other_fuel and now.source == "billed" and now.total is not None:
        yield _paying(situation, figures.now if figures else now.total)
    elif lead is None and situation.case.reason in ("level_payments", "offer"):
        return
    elif lead and (lead.is_steadier or not is_from_bills):
        return  # Beside a verdict, a total that is not the customer's own would only distract.
    elif now.total is not None:
        yield _paying(situation, figures.now if figures else now.total)


def _paying(situation: Situation, amount: Decimal) -> Message:
    """What the customer pays now. Our own figure is never worded as what they pay."""
    now, span, case = situation.now, situation.span, situation.case
    assert now.total is not None
    said = message("amount.about", total=amount, span=span)
    if now.rate and now.rate.spread:
        said = amount_of(now.rate, span)
    if now.is_guess:
        return statement("figure", "now.assumed", amount=said)
    is_exact = abs(amount - now.total) < 1
    size = "size.exact" if is_exact else "size.about"
    if now.source == "billed" and case.burns_other_fuel and situation.therms:
        return fuel_paid(situation, message(size, amount=amount))
    if now.source == "billed":
        return statement("figure", "now.paid", total=message(size, amount=amount), span=span)
    billed = None if now.no_match else now.billed
    if billed and abs(now.total - billed) <= _AGREES_WITHIN * billed:
        shown = message(size, amount=billed if is_exact else amount)
        return statement("figure", "now.billed", total=shown, span=span)
    return statement("figure", "now.matched" if now.is_matched else "now.priced", amount=said)


def _after_the_answer(
    situation: Situation, lead: Choice, spoken: list[Choice]
) -> Iterator[Message]:
    near = near_a_threshold(situation)
    details = list(detail_of(lead, situation))
    instead = against_renewal(situation, lead) or price_jump(lead)
    if not (details or instead):
        yield from _estimate_beside_bound(lead, situation)
    if has_lost_own_rate(situation):
        yield message("say.specialist")
        return
    if near:
        yield message("say.borderline", rate=near.name, over=near.borderline)
        return
    if instead:
        yield instead
        return
    yield from details
    is_fuel = situation.case.burns_other_fuel
    if lead.is_steadier and lead.now.source != "agreement" and not is_fuel:
        for choice in spoken:
            if choice.id == BUDGET:
                yield statement("phone_only", "say.or_budget", monthly=choice.monthly)
    elif spoken and not lead.is_steadier and not details:
        yield message("say.also_within_reach", rate=spoken[0].rate.name)
    elif lead.verdict in ("costs_more", "same") and not details:
        yield statement("do_nothing", "say.do_nothing")


def _estimate_beside_bound(lead: Choice, situation: Situation) -> Iterator[Message]:
    """Our own figure for a difference that the answer gives only as "at least"."""
    if lead.verdict in ("saves", "costs_more") and lead.has_far_ends and not situation.is_estimated:
        yield statement("figure", "say.best_estimate", size=about_of(lead))


def _nothing_to_move_to(situation: Situation, steadier: list[Choice]) -> Iterator[Message]:
    """What was compared, and whether the customer need do anything."""
    near = near_a_threshold(situation)
    is_referred = has_lost_own_rate(situation) or near is not None
    if has_no_offer_yet(situation):
        yield price_to_beat(situation)
        if is_referred:
            yield message("say.specialist")
        return
    if situation.case.reason == "level_payments":
        yield from without_level_plan(situation)
        return
    unsuited = _unsuited(situation)
    if unsuited:
        yield answer_to(unsuited, situation)
    else:
        yield _what_was_compared(situation, bool(steadier))
    if has_lost_own_rate(situation):
        yield message("say.specialist")
    elif near:
        yield message("say.borderline", rate=near.name, over=near.borderline)
    elif has_nothing_priced(situation):
        yield message("say.none_on_file" if unsuited else "say.specialist")
    elif not situation.now.has_unusable_dollars:
        yield statement("do_nothing", "say.do_nothing")
        if steadier:
            yield _level_amounts(steadier)


def _level_amounts(steadier: list[Choice]) -> Message:
    """The sentence with the monthly amount of one steadier choice, or of two."""
    first, *second = (
        message("say.monthly", name=each.rate.name, monthly=each.monthly) for each in steadier
    )
    key = "say.level_both" if second else "say.level"
    return statement("phone_only", key, first=first, second=tuple(second))


def _unsuited(situation: Situation) -> Choice | None:
    """A choice that only its minimum bill rules out."""
    choices = (each for each in situation.choices if each.id != BUDGET and each.rate.not_suited)
    return next((each for each in choices if each.rate.eligibility != "ineligible"), None)


def _what_was_compared(situation: Situation, has_steadier: bool) -> Message:
    """What came of the other rates. Their codes mean nothing to a caller, so none is said."""
    rates = [each.rate for each in situation.choices if each.id != BUDGET]
    if has_steadier or not rates:
        return message("say.nothing_cheaper" if has_steadier else "say.no_other")
    count = len({rate.tariff.code for rate in rates})
    if all(rate.is_barred for rate in rates):
        key = "barred" if situation.now.rate else "barred_not_on_file"
        return message(f"say.compared.{key}", count=count)
    if situation.now.rate is None and not any(rate.is_open for rate in rates):
        return message("say.compared.unpriced", count=count)
    return message("say.nothing_cheaper")


def _terms(situation: Situation, lead: Choice | None, spoken: list[Choice]) -> Iterator[Message]:
    """The terms of each choice that is spoken of."""
    now = situation.now
    if now.rate and has_lost_own_rate(situation):
        yield message("read.why_no_longer", rate=now.rate.name, why=now.rate.findings[0].reason)
    if lead and lead.verdict != "costs_more" and price_jump(lead):
        yield from detail_of(lead, situation)  # The jump took its place in the script.
    if situation.case.burns_other_fuel:
        yield message("read.converting")
    if lead and not lead.is_steadier:
        yield from leaving_terms(situation)
    elif lead or spoken:
        typical = total(total(site.premise.normal_therms) for site in situation.sites)
        if situation.is_year and abs(typical - situation.therms) > situation.therms / 50:
            yield statement(
                "fine_print", "read.typical_use", typical=typical, used=situation.therms
            )
    for choice in (*filter(None, [lead]), *spoken):
        if choice is not lead:
            yield from _premium_term(choice)
        if choice is lead or choice.is_steadier:
            yield from KINDS[choice.kind].terms(choice)


def _premium_term(choice: Choice) -> Iterator[Message]:
    """The sentence for what a steadier choice costs over the regular rate, if that may be said."""
    premium = premium_of(choice) if choice.is_steadier else None
    if premium:
        yield message("read.premium", name=choice.rate.name, premium=premium)


def _others(situation: Situation, lead: Choice | None, spoken: list[Choice]) -> Iterator[Message]:
    """What came of each choice that the answer does not speak of."""
    shown = worth_showing(situation)
    for choice in situation.choices:
        is_said = choice is lead or any(choice is each and each.is_steadier for each in spoken)
        is_listed = choice.verdict == "not_open" or any(choice is each for each in shown)
        is_on_other_basis = lead is not None and lead.is_steadier and choice.verdict != "not_open"
        if not is_listed or is_said or is_on_other_basis:
            continue
        if choice.verdict != "steadier":
            yield answer_to(choice, situation)
        elif not situation.now.has_unusable_dollars:
            yield plan_in_full(choice, situation)
