"""Rows that add up other rows."""

import re
from collections.abc import Sequence, Set
from decimal import Decimal

from rates_db.base.money import ZERO
from rates_db.usage.cells.numbers import parse_number, proven_mark
from rates_db.usage.cells.words import words_of

_TOTAL = re.compile(r"\b(totals?|sub ?total|sum)\b")
_OTHER_SUMMARY = re.compile(r"\b(average|avg|mean|ytd)\b")


def is_called_total(cells: Sequence[str]) -> bool:
    return bool(_TOTAL.search(words_of(" ".join(cells))))


def is_called_summary(cells: Sequence[str]) -> bool:
    return bool(_OTHER_SUMMARY.search(words_of(" ".join(cells))))


def sums_among(cells: Sequence[str], undated: Set[int]) -> set[int]:
    """The `undated` cells of a column that add up whole runs of the others, above or below."""
    mark = proven_mark(cells) or "point"
    figures = [parse_number(cell, mark) for cell in cells]
    so_far, count = ZERO, 0
    above: dict[int, tuple[Decimal, int]] = {}
    for at, figure in enumerate(figures):
        if at in undated:
            above[at] = (so_far, count)
        elif figure is not None:
            so_far, count = so_far + figure, count + 1
    # Where a run begins or ends: the sum of the figures above that place, and their count.
    edges = {ZERO: 0, **dict(above.values()), so_far: count}

    def adds_up(at: int) -> bool:
        figure, (before, rows) = figures[at], above[at]
        if figure is None:
            return False
        ends = (before - figure, before + figure)
        return any(end in edges and abs(edges[end] - rows) > 1 for end in ends)

    return set(filter(adds_up, undated))
