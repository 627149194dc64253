"""Solving for a quantity by halving."""

from bisect import bisect_left
from collections.abc import Callable
from decimal import Decimal


def first_where(holds: Callable[[Decimal], bool], most: int, step: Decimal) -> Decimal | None:
    """The least multiple of `step`, up to `most`, from which `holds` is true. None if never."""
    last = int(most / step)
    if not holds(last * step):
        return None
    return bisect_left(range(last), True, key=lambda steps: holds(steps * step)) * step


def last_within(
    cost: Callable[[Decimal], Decimal], limit: Decimal, most: int, step: Decimal
) -> Decimal | None:
    """The greatest multiple of `step` at which a rising cost is within a limit.

    None if the cost is over the limit even at zero, or is still within it at `most`. The search
    starts where a straight line would cross, so a cost that is nearly one takes few tries.
    """
    last, at_zero = int(most / step), cost(Decimal(0))
    if at_zero > limit:
        return None
    slope = cost(Decimal(1)) - at_zero
    guess = min(last, int((limit - at_zero) / slope / step)) if slope > 0 else last
    low, high, reach = 0, last + 1, 1
    while high - low > 1:
        if not low < guess < high:
            guess = (low + high) // 2
        if cost(guess * step) <= limit:
            low, guess = guess, guess + reach
        else:
            high, guess = guess, guess - reach
        reach *= 4
    return None if low == last else low * step
