"""Amounts as they are said: with no more digits than they deserve."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from rates_db.advice.record import Figures
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import CENT, ZERO, spoken_step, to_step
from rates_db.model.factors import THERMS_IN
from rates_db.pricing.rates.result import RateResult

DEKATHERMS_FROM = 20_000
"""From this many therms, a price of gas is said by the dekatherm, as suppliers quote it."""
_MOST_NAMED = 3


def figures_of(now: Decimal, then: Decimal) -> Figures:
    step = spoken_step(then - now)
    return Figures(to_step(now, step), to_step(then, step))


def size_of(choice: Choice) -> Message:
    """A firm difference: the amount or, if its ends are far apart, at least the nearer one."""
    assert choice.now.total is not None and choice.rate.total is not None
    about = abs(figures_of(choice.now.total, choice.rate.total).difference)
    if not choice.has_far_ends:
        return message("size.about", amount=about)
    if not choice.least_difference:
        return message("size.up_to", amount=max(abs(choice.low or ZERO), abs(choice.high or ZERO)))
    return message("size.at_least", amount=choice.least_difference, about=about)


def gap(amount: Decimal) -> Message:
    return message("gap.more" if amount >= ZERO else "gap.less", amount=abs(amount))


def amount_of(rate: RateResult, span: Message) -> Message:
    """A total as it is spoken. An estimated year's is its range."""
    if rate.spread:
        return message("amount.range", low=rate.spread[0], high=rate.spread[1], span=span)
    return message("amount.about", total=rate.total, span=span)


def gas_price(price: Decimal, unit: str, therms: Decimal, is_ceiling: bool = False) -> Message:
    """A price of gas in the customer's unit. A ceiling is rounded down, so that it is still one."""
    if unit not in ("$/therm", "$/dth"):
        return message(f"unit.{unit}", value=round(price, 2 if unit == "$/mcf" else 3))
    by_therm, rounding = price / THERMS_IN[unit], ROUND_DOWN if is_ceiling else None
    if therms >= DEKATHERMS_FROM:
        price = (by_therm * 10).quantize(CENT, rounding)
        return message("amount.dekatherm", price=price, by_therm=price / 10)
    return message("amount.therm", price=by_therm.quantize(Decimal("0.001"), rounding))


def named(names: Sequence[Text], key: str) -> Message:
    """Up to three names, or else how many there are."""
    if len(names) > _MOST_NAMED:
        return message(key, count=len(names))
    if len(names) == 1:
        return message("list.one", name=names[0])
    return message("list.and", first=(*names[:-1],), last=names[-1])
