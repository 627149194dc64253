"""What a column's cells show, alone and beside other columns."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from math import prod
from statistics import StatisticsError, correlation, median_high

from rates_db.base.errors import quoted
from rates_db.base.money import total
from rates_db.usage.cells.numbers import is_blank, is_number, parse_number, proven_mark
from rates_db.usage.tables.headings import heading_of

_NEAR_ONE = (Decimal("0.9"), Decimal("1.3"))
_STEADY = Decimal("1.1")
"""The most that a steady column's highest figure is, as a multiple of its lowest."""
_LEAST_RISING = 6
_LONGER_THAN_WINTER = 10
_MOST_SHOWN = 3


class Evidence:
    """One column's heading, and a sample of its cells."""

    def __init__(self, at: int, heading: str, cells: Sequence[str]) -> None:
        self.at, self.heading, self.cells = at, heading_of(heading), cells
        self.filled = [cell for cell in cells if not is_blank(cell)]

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether at least half of its filled cells pass a test."""
        return bool(self.filled) and sum(map(bool, map(test, self.filled))) * 2 >= len(self.filled)

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly(is_number)

    @cached_property
    def numbers(self) -> list[Decimal | None]:
        """A figure for each row, or None."""
        mark = proven_mark(self.filled) or "point"
        return [parse_number(cell, mark) for cell in self.cells]

    @cached_property
    def figures(self) -> list[Decimal]:
        """The figures that are not zero."""
        return [number for number in self.numbers if number]

    @property
    def has_dollar_signs(self) -> bool:
        return self.mostly(lambda cell: "$" in cell)

    @property
    def name(self) -> str:
        return quoted(self.heading.text) if self.heading.text else f"number {self.at + 1}"

    @property
    def described(self) -> str:
        """Its number, heading and first cells, for a question about it."""
        heading = f", {self.name}" if self.heading.text else ""
        shown = "; ".join(cell[:20] for cell in self.filled[:_MOST_SHOWN])
        return f"Column {self.at + 1}{heading}: {shown}"

    def is_steady_near(self, size: int) -> bool:
        """Whether it looks like a Btu factor: near 1 and steady, or near 1,000 in Btu."""
        low, high = (each * size for each in _NEAR_ONE)
        figures = self.figures
        is_round = size == 1 and all(figure == 1 for figure in figures)
        return not is_round and is_steady(figures) and low <= min(figures) <= max(figures) <= high

    @property
    def is_cumulative(self) -> bool:
        """Whether it is like a meter's readings, oldest first or newest first."""
        return any(is_like_a_dial(each, False) for each in (self.figures, self.figures[::-1]))

    @property
    def is_money(self) -> bool:
        """Whether it is written as dollars are: with their sign, or with cents."""
        places = {figure.as_tuple().exponent for figure in self.figures}
        has_cents = any(figure != round(figure) for figure in self.figures)
        return self.is_numeric and (self.has_dollar_signs or (has_cents and places <= {0, -1, -2}))


def is_like_a_dial(figures: Sequence[Decimal], by_length: bool, least: int = _LEAST_RISING) -> bool:
    """Whether figures in order of time only rise, by steps that are small beside them.

    `by_length` also takes any that rise for longer than a winter, even with one rollover.
    """
    steps = [later - earlier for earlier, later in pairwise(figures) if later != earlier]
    rises = [step for step in steps if step > 0]
    if len(rises) + 1 < max(least, len(figures) * 0.7):
        return False
    is_long = by_length and len(steps) + 1 >= _LONGER_THAN_WINTER
    if len(rises) == len(steps):
        return is_long or min(figures) > 3 * max(rises)
    return is_long and len(steps) - len(rises) == 1 and max(figures) > 10 * median_high(rises)


def is_steady(figures: Sequence[Decimal]) -> bool:
    return bool(figures) and min(figures) > 0 and max(figures) <= min(figures) * _STEADY


def rows_of(*columns: Evidence) -> list[list[Decimal]]:
    """The figures of the rows in which each column has one."""
    rows = zip(*(column.numbers for column in columns), strict=True)
    given = ([number for number in row if number is not None] for row in rows)
    return [row for row in given if len(row) == len(columns)]


def agree(pairs: Iterable[tuple[Decimal, Decimal]], within: Decimal = Decimal("0.6")) -> bool:
    """Whether nine pairs in ten are equal but for rounding."""
    close = [abs(a - b) <= within + abs(b) / 1000 for a, b in pairs if a or b]
    return bool(close) and sum(close) * 10 >= len(close) * 9


def is_product(result: Evidence, *factors: Evidence, scale: Decimal = Decimal(1)) -> bool:
    """Whether one column is the others multiplied together, and by `scale`."""
    return agree((first, prod(rest, start=scale)) for first, *rest in rows_of(result, *factors))


def is_sum(result: Evidence, parts: Sequence[Evidence]) -> bool:
    sums = (total(filter(None, row)) for row in zip(*(p.numbers for p in parts), strict=True))
    pairs = zip(result.numbers, sums, strict=True)
    return agree(((own, added) for own, added in pairs if own is not None), Decimal("0.05"))


def ratios(top: Evidence, bottom: Evidence) -> list[Decimal]:
    """One column divided by another, in the rows where rounding does not blur the result."""
    return [a / b for a, b in rows_of(top, bottom) if b >= 20 or b != round(b)]


def differences(reading: Evidence, previous: Evidence | None) -> list[list[Decimal | None]]:
    """What a dial advanced by in each row. With no `previous`, in both orders of time."""

    def less(later: Decimal | None, earlier: Decimal | None) -> Decimal | None:
        return None if later is None or earlier is None else later - earlier

    own = reading.numbers
    before = [previous.numbers] if previous else [[None, *own[:-1]], [*own[1:], None]]
    return [list(map(less, own, each)) for each in before]


def per_advance(usage: Evidence, reading: Evidence, previous: Evidence | None) -> Decimal | None:
    """The usage for each unit of a dial's advance, if it is steady in three rows of four."""
    for advances in differences(reading, previous):
        pairs = zip(usage.numbers, advances, strict=True)
        each = [used / advance for used, advance in pairs if used and advance and advance > 0]
        usual = median_high(each) if each else None
        if usual and usual > 0 and sum(is_steady([r, usual]) for r in each) * 4 >= len(each) * 3:
            return usual
    return None


def move_together(one: Evidence, other: Evidence) -> bool:
    """Whether two columns rise and fall together."""
    try:
        pairs = [(float(a), float(b)) for a, b in rows_of(one, other)]
        return correlation([a for a, _ in pairs], [b for _, b in pairs]) > 0.8
    except StatisticsError:
        return False
