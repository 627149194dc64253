"""Which of the choices the answer is about."""

from decimal import Decimal

from rates_db.pricing.rates.result import BUDGET
from rates_db.pricing.result import Choice, Comparison, cost_of

WIDEST_RANGE = Decimal("0.5")
_CHANGEABLE = ("alternate_fuel", "not_past_due")
"""The tests that a customer can pass by doing one thing."""


def is_too_rough(comparison: Comparison) -> bool:
    """Whether an estimated year's range is too wide for any yearly figure to be given."""
    return any(s.year and s.year.error and s.year.error > WIDEST_RANGE for s in comparison.sites)


def _cost(choice: Choice) -> Decimal:
    return cost_of(choice.rate)


def _is_cheaper(choice: Choice) -> bool:
    return choice.difference is not None and choice.difference < 0


def lead_of(comparison: Comparison) -> Choice | None:
    """The largest saving; else an offer, then a cheaper rate, a fixed bill, or any other."""
    if savings := [choice for choice in comparison.choices if choice.is_saving]:
        return min(savings, key=_cost)

    def rank(choice: Choice) -> tuple[int, bool, Decimal]:
        rate = choice.rate
        is_fixed = rate.tariff.fixed_bill is not None
        kinds = (rate.offer is not None, _is_cheaper(choice) and not is_fixed, is_fixed, True)
        return kinds.index(True), rate.eligibility != "eligible", _cost(choice)

    def is_worth_saying(choice: Choice) -> bool:
        rate = choice.rate
        is_dearer = choice.difference is not None and not _is_cheaper(choice)
        is_idle = is_dearer and rate.eligibility != "eligible" and not rate.tariff.fixed_bill
        return rate.is_open and choice.id != BUDGET and not is_idle

    return min(filter(is_worth_saying, comparison.choices), key=rank, default=None)


def is_worth_taking(comparison: Comparison) -> bool:
    """Whether what is put forward gives the customer something to decide."""
    rate = comparison.put_forward
    if rate is None or (choice := comparison.choice(rate.code)) is None:
        return False
    if rate.offer or rate.fixed_bill or choice.difference is None or _is_cheaper(choice):
        return True
    return price_to_say(comparison, choice) is not None


def obstacle_of(choice: Choice) -> str | None:
    """The kind of the one finding that bars a cheaper rate, if the customer can mend it."""
    rate = choice.rate
    is_gain = _is_cheaper(choice) and not rate.not_suited and not rate.tariff.fixed_bill
    kinds = [finding.kind for finding in rate.findings]
    return kinds[0] if is_gain and len(kinds) == 1 and kinds[0] in _CHANGEABLE else None


def might_have(choice: Choice) -> bool:
    """Whether its dollars may be given: it is open to the customer, or one change would open it."""
    rate = choice.rate
    is_barred = rate.eligibility == "ineligible" and obstacle_of(choice) is None
    return rate.total is not None and not is_barred and not rate.not_suited


def within_reach(comparison: Comparison, lead: Choice | None) -> Choice | None:
    """The cheapest rate that one change would open, if it is no dearer than the lead."""
    blocked = (choice for choice in comparison.choices if obstacle_of(choice))
    best = min(blocked, key=_cost, default=None)
    return best if best and (lead is None or _cost(best) <= _cost(lead)) else None


def price_to_say(comparison: Comparison, choice: Choice) -> Decimal | None:
    """The price to beat, unless Now rests on an assumed gas price and so would it."""
    if comparison.now.has_assumed_gas or is_too_rough(comparison) or not choice.rate.is_open:
        return None
    return choice.price_to_beat
