"""Solving for a quantity by halving."""

from collections.abc import Callable
from decimal import Decimal


def first_where(holds: Callable[[Decimal], bool], most: int, step: Decimal) -> Decimal | None:
    """The least multiple of `step`, up to `most`, from which `holds` is true. None if never."""
    low, high = 0, int(most / step)
    if not holds(high * step):
        return None
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle * step) else (middle + 1, high)
    return low * step
