"""Amounts as they are said: with no more digits than they deserve."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from rates_db.advice.record import Figures
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import ZERO, spoken_step, to_step
from rates_db.model.factors import THERMS_IN
from rates_db.pricing.rates.result import RateResult

_MOST_NAMED = 3


def figures_of(now: Decimal, then: Decimal) -> Figures:
    """Two totals, each rounded as coarsely as their difference is."""
    step = spoken_step(then - now)
    return Figures(to_step(now, step), to_step(then, step))


def about_of(choice: Choice) -> Decimal:
    """The size of the difference between the two totals as they are shown."""
    assert choice.now.total is not None and choice.rate.total is not None
    return abs(figures_of(choice.now.total, choice.rate.total).difference)


def size_of(choice: Choice) -> Message:
    """A firm difference: the amount or, if its ends are far apart, at least the nearer one."""
    about = about_of(choice)
    if not choice.has_far_ends:
        return message("size.about", amount=about)
    if not choice.least_difference:
        return message("size.up_to", amount=max(abs(choice.low or ZERO), abs(choice.high or ZERO)))
    return message("size.at_least", amount=choice.least_difference, about=about)


def gap(amount: Decimal) -> Message:
    """A signed amount in words, such as "$40 more" or "$40 less"."""
    return message("gap.more" if amount >= ZERO else "gap.less", amount=abs(amount))


def amount_of(rate: RateResult, span: Message) -> Message:
    """A total as it is spoken. An estimated year's is its range."""
    if rate.spread:
        return message("amount.range", low=rate.spread[0], high=rate.spread[1], span=span)
    return message("amount.about", total=rate.total, span=span)


def gas_price(price: Decimal, unit: str, is_ceiling: bool = False) -> Message:
    """A price of gas that was worked out. A ceiling is rounded down, so that it is still one."""
    if unit in ("$/therm", "$/dth"):
        key = "amount.ceiling" if is_ceiling else "amount.gas"
        return message(key, price=price / THERMS_IN[unit])
    step = Decimal("0.01" if unit == "$/mcf" else "0.001")
    return message(f"unit.{unit}", value=price.quantize(step, ROUND_DOWN if is_ceiling else None))


def named(names: Sequence[Text], key: str) -> Message:
    """Up to three names, or else how many there are."""
    if len(names) > _MOST_NAMED:
        return message(key, count=len(names))
    if len(names) == 1:
        return message("list.one", name=names[0])
    return message("list.and", first=(*names[:-1],), last=names[-1])
