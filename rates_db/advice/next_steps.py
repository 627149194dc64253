"""What the customer should do next."""

from collections.abc import Iterator

from rates_db.advice.answers import can_look_up, has_monthly
from rates_db.advice.kinds import KINDS
from rates_db.advice.lead import has_lost_own_rate
from rates_db.advice.record import Ask, NextStep
from rates_db.advice.situation import Situation
from rates_db.advice.statements import Step
from rates_db.advice.verdict import Choice
from rates_db.pricing.rates.result import BUDGET, RateResult


def near_a_threshold(situation: Situation) -> RateResult | None:
    rates = (rate for rate in situation.own_rates if rate.code == rate.tariff.code)
    return next((rate for rate in rates if rate.borderline), None)


def next_step_of(situation: Situation, lead: Choice | None) -> NextStep:
    if has_lost_own_rate(situation) or near_a_threshold(situation):
        return "refer"
    if lead is None and situation.case.reason == "level_payments":
        return "refer"
    if lead is None and has_no_offer_yet(situation):
        return "find_out"
    if lead is None and has_nothing_priced(situation):
        return "refer"
    if lead is None or lead.verdict in ("costs_more", "same"):
        return "nothing"
    if lead.verdict == "depends":
        return "find_out" if can_look_up(lead) else "refer"
    if lead.verdict == "steadier":
        return "sign_up" if has_monthly(lead) else "find_out"
    return "sign_up" if lead.verdict == "saves" and situation.now.source == "rate" else "refer"


def has_nothing_priced(situation: Situation) -> bool:
    """Whether we priced neither the customer's own rate nor any that they could take."""
    knows_own_rate = situation.now.source in ("rate", "agreement")
    return not knows_own_rate and not any(each.rate.is_open for each in situation.choices)


def has_no_offer_yet(situation: Situation) -> bool:
    return situation.case.reason == "offer" and not situation.case.offers


def steps_of(
    situation: Situation, lead: Choice | None, next_step: NextStep, ask: Ask | None
) -> Iterator[Step]:
    """What the customer can do next, for a letter."""
    has_agreement = situation.now.source == "agreement"
    is_renewal = lead is not None and lead.is_steadier and has_agreement
    if lead and not has_lost_own_rate(situation) and not is_renewal:
        yield "stay_fixed" if has_agreement else "stay"
    if next_step == "sign_up" and lead:
        if lead.id != BUDGET and situation.choice(BUDGET) and lead.is_steadier:
            yield "budget_at_end" if has_agreement else "budget"
        yield KINDS[lead.kind].step
    elif has_lost_own_rate(situation):
        yield "review_own"
    elif next_step == "refer":
        yield "qualify" if lead and lead.verdict == "not_open" else "review"
    elif ask and (next_step == "find_out" or (lead is None and situation.now.has_unusable_dollars)):
        yield "question"
    else:
        yield "ask"
