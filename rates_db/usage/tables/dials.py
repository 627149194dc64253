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
    """Whether most meters' figures only rise. More proof is needed if dollars follow them."""
    dollars = [c for c in table if c is not usage and (c.is_money or "billed" in c.heading.roles)]
    is_priced = any(move_together(column, usage) for column in dollars)
    naming = [column for column in table if "meter" in column.heading.roles]
    meters: dict[tuple[str, ...], list[tuple[datetime | None, Decimal]]] = {}
    for row, moment in enumerate(_moments(dated[0]) if dated else [None] * len(usage.cells)):
        figure = usage.numbers[row]
        if figure is not None:
            meters.setdefault(tuple(c.cells[row] for c in naming), []).append((moment, figure))
    rising = [_only_rises(own, not usage.heading.roles, is_priced) for own in meters.values()]
    return sum(rising) * 2 > len(rising)


def _moments(column: Evidence) -> list[datetime | None]:
    stamps = [parse_stamp(cell) for cell in column.cells]
    order = proven_order(filter(None, stamps)) or "mdy"
    return [stamp.moment(order) if stamp else None for stamp in stamps]


def _only_rises(
    rows: Sequence[tuple[datetime | None, Decimal]], is_unnamed: bool, is_priced: bool
) -> bool:
    """Whether one meter's figures rise as a dial's do, and not as a winter's use does."""
    zeros = [at for at, (_, figure) in enumerate(rows) if figure == 0]
    opens_at_zero = zeros in ([0], [len(rows) - 1])
    rows = [row for row in rows if row[1]]
    dated = sorted((moment, figure) for moment, figure in rows if moment)
    if not dated or len({moment for moment, _ in dated}) < len(rows):
        figures = [figure for _, figure in rows]
        return any(is_like_a_dial(each, not is_priced) for each in (figures, figures[::-1]))
    figures = [figure for _, figure in dated]
    is_long = dated[-1][0] - dated[0][0] >= _WINTER
    if is_priced or not is_unnamed:
        return is_like_a_dial(figures, is_long and not is_priced)
    spring = {b[0].month for a, b in pairwise(dated) if b[1] > a[1] and b[0].month in _SPRING}
    is_unlike_use = len(spring) >= 3 or (opens_at_zero and len(figures) > _LEAST_UNNAMED)
    if is_unlike_use and figures == sorted(figures):
        return True
    return is_like_a_dial(figures, by_length=True, least=_LEAST_UNNAMED)
