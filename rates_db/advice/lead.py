"""Which of the choices the answer is about."""

from decimal import Decimal

from rates_db.advice.kinds import BEST_FOR_EACH, KINDS, OFFER, RATE, RENEWAL
from rates_db.advice.situation import Situation, cost_of
from rates_db.advice.verdict import Choice
from rates_db.pricing.rates.result import BUDGET


def lead_of(situation: Situation) -> Choice | None:
    """The choice that the customer called about; else the largest saving; else what may be one.

    One that they have accepted comes before all of these.
    """
    if situation.choice(situation.accepted):
        return situation.choice(situation.accepted)
    choices = worth_showing(situation)
    open_choices = [each for each in choices if each.verdict != "not_open"]
    changes = [each for each in open_choices if not each.is_steadier]
    offers = [each for each in changes if each.kind == OFFER]
    for candidates in (
        changes if has_lost_own_rate(situation) else [],
        _asked_about(situation, open_choices),
        [each for each in changes if each.verdict == "saves"],
        [each for each in offers if each.verdict == "depends"],
        [each for each in open_choices if has_notice(each)],
        offers,
        [each for each in choices if each.obstacle],
        [each for each in changes if each.verdict == "depends" and (each.low or 0) <= 0],
    ):
        if candidates:
            return min(candidates, key=_rank)
    return None


def _asked_about(situation: Situation, choices: list[Choice]) -> list[Choice]:
    """The choices that the reason for calling asks about."""
    reason = situation.case.reason
    asked = [each for each in choices if reason in KINDS[each.kind].asked_by]
    with_amounts = [each for each in asked if each.kind != RENEWAL or has_notice(each)]
    if asked and not with_amounts:  # With no notice, the question is whether to leave.
        return [each for each in choices if each.kind == RATE]
    return with_amounts


def _rank(choice: Choice) -> tuple[bool, bool, bool, bool, Decimal]:
    """The sort key: a firm saving first, a fixed bill before the budget plan, then by cost."""
    return (
        choice.verdict != "saves",
        choice.rate.total is None,
        choice.id == BUDGET,
        choice.rate.eligibility != "eligible",
        cost_of(choice.rate),
    )


def has_notice(choice: Choice) -> bool:
    """Whether it is a renewal at the amount that the customer was sent."""
    return choice.kind == RENEWAL and all(pair.choice.option.amount for pair in choice.range.pairs)


def has_lost_own_rate(situation: Situation) -> bool:
    now = situation.now.rate
    return now is not None and now.eligibility == "ineligible"


def is_on_fixed_bill(situation: Situation) -> bool:
    return any(each.kind == RENEWAL for each in situation.choices)


def _bears_on_reason(choice: Choice, situation: Situation) -> bool:
    """Whether a choice is part of the answer to what the customer called about."""
    case = situation.case
    if choice.id == situation.accepted:
        return True
    if case.reason in ("level_payments", "leave_or_renew") and is_on_fixed_bill(situation):
        return choice.is_steadier or (choice.kind == RATE and choice.rate.tariff.role == "base")
    if case.reason == "level_payments":
        return choice.is_steadier
    if case.reason == "leave_or_renew":
        return case.terms.supply == "supplier" and not choice.is_steadier
    if case.reason == "offer" and case.offers:
        return choice.kind == OFFER
    if case.reason == "offer":  # A rate that needs a supplier has a price to beat.
        is_now_a_rate = situation.now.source == "rate"
        return choice.rate.uses_supplier and not (choice.is_steadier or is_now_a_rate)
    return True


def worth_showing(situation: Situation) -> list[Choice]:
    """The choices that bear on the call and are open, or that one change would open.

    Beside a real offer, the same rate at a guess of a supplier's price is no choice.
    """
    choices = [each for each in situation.choices if each.kind != BEST_FOR_EACH]
    if not has_lost_own_rate(situation):
        choices = [each for each in choices if _bears_on_reason(each, situation)]
    offered = {each.rate.tariff.code for each in choices if each.kind == OFFER}
    offered.discard(situation.accepted)
    return [
        each
        for each in choices
        if (each.verdict != "not_open" or each.obstacle)
        and not (each.id in offered and each.rate.uses_supplier and each.rests_on_guessed_gas)
    ]


def within_reach(situation: Situation, lead: Choice | None) -> Choice | None:
    """A rate that one change would open, if it is cheaper than the lead."""
    blocked = [each for each in worth_showing(situation) if each.obstacle and each is not lead]
    best = min(blocked, key=lambda each: cost_of(each.rate), default=None)
    if best is None or lead is None or lead.is_steadier:
        return None
    if best.rate.tariff.code == lead.rate.tariff.code:
        return None
    return best if cost_of(best.rate) < cost_of(lead.rate) else None
