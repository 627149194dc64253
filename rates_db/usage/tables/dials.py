"""Whether a column that is not called a meter's readings behaves as they do."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from rates_db.usage.cells.dates import parse_stamp, proven_order
from rates_db.usage.tables.evidence import Evidence, is_like_a_dial, move_together

_SPRING = range(3, 8)
"""The months in which the use of gas is less than in the month before, or no more."""
_WINTER = timedelta(days=240)
_LEAST_UNNAMED = 4


def mostly_rises(column: Evidence) -> bool:
    """Whether four steps in five go one way, as a dial's do but for a rollover or a new meter."""
    rises = [later > earlier for earlier, later in pairwise(column.figures) if later != earlier]
    return bool(rises) and max(rises.count(True), rises.count(False)) * 5 >= len(rises) * 4


def may_be_readings(usage: Evidence, dated: Sequence[Evidence], table: Sequence[Evidence]) -> bool:
    """Whether most meters' figures only rise, where no dollars rise with them to prove them use."""
    is_unnamed = not usage.heading.roles
    if not usage.is_cumulative and any(
        c.is_money and move_together(c, usage) for c in table if c is not usage
    ):
        return False
    naming = [column for column in table if "meter" in column.heading.roles]
    meters: dict[tuple[str, ...], list[tuple[datetime | None, Decimal]]] = {}
    for row, moment in enumerate(_moments(dated[0]) if dated else [None] * len(usage.cells)):
        figure = usage.numbers[row]
        if figure:
            meters.setdefault(tuple(c.cells[row] for c in naming), []).append((moment, figure))
    rising = [_only_rises(own, is_unnamed) for own in meters.values()]
    return sum(rising) * 2 > len(rising)


def _moments(column: Evidence) -> list[datetime | None]:
    stamps = [parse_stamp(cell) for cell in column.cells]
    order = proven_order(filter(None, stamps)) or "mdy"
    return [stamp.moment(order) if stamp else None for stamp in stamps]


def _only_rises(rows: Sequence[tuple[datetime | None, Decimal]], is_unnamed: bool) -> bool:
    dated = sorted((moment, figure) for moment, figure in rows if moment)
    if len({moment for moment, _ in dated}) < len(rows):
        figures = [figure for _, figure in rows]
        return is_like_a_dial(figures) or is_like_a_dial(figures[::-1])
    figures = [figure for _, figure in dated]
    steps = [later - earlier for earlier, later in pairwise(figures)]
    if not is_unnamed:
        is_brief = dated[-1][0] - dated[0][0] < _WINTER
        return is_like_a_dial(figures) and (figures[0] > 3 * max(steps) or not is_brief)
    spring = {b[0].month for a, b in pairwise(dated) if b[1] > a[1] and b[0].month in _SPRING}
    rises_in_spring = len(spring) >= 3 and figures == sorted(figures)
    return rises_in_spring or is_like_a_dial(figures, _LEAST_UNNAMED)
