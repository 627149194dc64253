"""Exact arithmetic on dollars and therms."""

from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal, localcontext
from functools import wraps
from itertools import repeat
from typing import ParamSpec, TypeVar

ZERO = Decimal(0)
ONE = Decimal(1)
CENT = Decimal("0.01")

MOST_PLACES = 20
"""Decimal places that an input may have, so that its products fit the context below exactly."""

_CONTEXT = Context(prec=80, rounding=ROUND_HALF_UP)
_PRODUCTS = Context(prec=70, rounding=ROUND_HALF_UP)

P = ParamSpec("P")
R = TypeVar("R")


def exactly(function: Callable[P, R]) -> Callable[P, R]:
    """Run an entry point at the engine's precision, whatever decimal context its caller has."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        with localcontext(_CONTEXT):
            return function(*args, **kwargs)

    return wrapper


def cents(value: Decimal) -> Decimal:
    """Round half away from zero to 0.01. Adding zero turns -0.00 into 0.00."""
    return value.quantize(CENT, ROUND_HALF_UP) + ZERO


def costs(quantities: Iterable[Decimal], prices: Iterable[Decimal]) -> list[Decimal]:
    """Each quantity times its price, to the cent.

    The product is cut short first, so the last digits of 25 ÷ 30 cannot tip a half cent.
    """
    products = map(_PRODUCTS.multiply, quantities, prices)
    amounts = list(map(_PRODUCTS.quantize, products, repeat(CENT)))
    return amounts if all(amounts) else [amount + ZERO for amount in amounts]  # No -0.00.


def ended(value: Decimal) -> Decimal:
    """A quantity that never ends, such as 100 ÷ 3, cut to twelve places. Others are kept."""
    never_ends = int(value.as_tuple().exponent) < -2 * MOST_PLACES
    return _CONTEXT.quantize(value, Decimal("1e-12")) if never_ends else value


def whole(value: Decimal) -> Decimal:
    """Round half away from zero to a whole number."""
    return value.quantize(ONE, ROUND_HALF_UP) + ZERO


def spoken_step(value: Decimal) -> Decimal:
    """The step that an estimate is rounded to: three digits, or two from $2,000 to $9,999."""
    digits = 2 if 2000 <= abs(value) < 10_000 else 3
    return Decimal(10 ** max(0, whole(value).adjusted() + 1 - digits))


def to_step(value: Decimal, step: Decimal) -> Decimal:
    """The nearest multiple of a step."""
    return whole(value / step) * step


def total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, ZERO)


def plain(value: Decimal) -> str:
    """Digits with no exponent and no trailing zeros."""
    text = f"{value:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def split_by_days(value: Decimal, days: Sequence[int], places: int = 2) -> list[Decimal]:
    """Split `value` in proportion to `days`; the last part takes the remainder."""
    step = ONE.scaleb(-places)
    parts = [(value * n / sum(days)).quantize(step, ROUND_HALF_UP) + ZERO for n in days[:-1]]
    return [*parts, value - total(parts)]


def apportion(amount: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Split dollars by weights so that the cents add up and no part is a cent or more off.

    Spare cents go to the largest remainders, and on a tie to the earliest.
    """
    whole_weight = total(weights)
    exact = [abs(amount) * weight / whole_weight for weight in weights]
    parts = [part.quantize(CENT, ROUND_DOWN) for part in exact]
    spare = int((abs(amount) - total(parts)) / CENT)
    for index in sorted(range(len(parts)), key=lambda i: parts[i] - exact[i])[:spare]:
        parts[index] += CENT
    return parts if amount >= 0 else [ZERO - part for part in parts]


def in_equal_parts(amount: Decimal, count: int) -> list[Decimal]:
    """Dollars split as `apportion` splits them by equal weights."""
    each, spare = divmod(int(abs(amount) / CENT), count)
    sign = 1 if amount >= 0 else -1
    return [sign * (each + 1) * CENT] * spare + [sign * each * CENT] * (count - spare)


def in_whole_dollars(amounts: Sequence[Decimal]) -> list[Decimal]:
    """Amounts rounded so that they add up to their rounded sum, by largest remainder."""
    parts = [amount.quantize(ONE, ROUND_FLOOR) for amount in amounts]
    spare = int(whole(total(amounts)) - total(parts))
    for at in sorted(range(len(parts)), key=lambda n: parts[n] - amounts[n])[:spare]:
        parts[at] += ONE
    return parts
