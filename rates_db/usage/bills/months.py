"""Two bills in one month or period."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby, pairwise

from msgspec.structs import replace

from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total
from rates_db.usage.bills.corrections import SHORTEST_USUAL_BILL, added
from rates_db.usage.model import Reading

_FARTHEST = 6
"""How many months from one with two bills the month with none may be."""


def one_for_each_month(readings: list[Reading], warnings: list[Message]) -> list[Reading]:
    """The readings, oldest first, with a month's second bill moved along or added to its first.

    A meter read near the turn of the month gives one month two bills and a nearby month none. With
    no such month, two bills are one month's parts if their sum is in line with the months around.
    Whatever is not explained is left as it is.
    """
    used = [reading for reading in readings if reading.therms is not None]
    groups = [list(group) for _, group in groupby(used, key=lambda reading: reading.when)]
    months = {_month_number(reading.when) for reading in used}
    are_months = all(map(_is_a_month, used))
    is_monthly = all(b[0].when - a[0].when >= SHORTEST_USUAL_BILL for a, b in pairwise(groups))
    if not is_monthly or not len(groups) < len(used) <= len(groups) * 1.5:
        return readings
    is_newest_first = used[0].row > used[-1].row
    empty = set(range(min(months), max(months))) - months if are_months else set()
    bills: list[Reading] = []
    for at, group in enumerate(groups):
        own = _month_number(group[0].when)
        nearest = min(sorted(empty), key=lambda month: abs(month - own), default=None)
        if len(group) == 1:
            bills += group
        elif len(group) == 2 and nearest is not None and abs(nearest - own) <= _FARTHEST:
            empty.remove(nearest)
            months.add(nearest)
            bills += reversed(group) if is_newest_first else group
            warnings.append(message("usage.two_in_a_month", month=group[0].when.date()))
        elif 0 < at < len(groups) - 1 and _are_parts(group, [*groups[at - 1], *groups[at + 1]]):
            bills.append(added(group, like=group[0]))
            warnings.append(message("usage.parts_of_a_month", month=group[0].when.date()))
        else:
            return readings
    if are_months:
        return list(map(_moved, bills, sorted(months)))
    marks = [reading for reading in readings if reading.therms is None]
    return sorted([*bills, *marks], key=lambda reading: reading.when)


def are_two_bills(group: Sequence[Reading], readings: Sequence[Reading]) -> bool:
    """Whether a month's rows are two bills and not one bill's lines: the month beside has none."""
    amounts = {reading.billed for reading in group}
    if len(group) != 2 or len(amounts) != 2 or not all(map(_is_a_month, readings)):
        return False
    are_plain = all(
        each.therms is not None
        and each.therms >= 0
        and (each.billed or 0) > 0
        and each.status in ("", "estimated")
        for each in group
    )
    months, own = (
        {_month_number(reading.when) for reading in readings},
        _month_number(group[0].when),
    )
    empty = set(range(min(months), max(months))) - months
    return (
        are_plain and len(readings) - len(months) <= len(empty) and bool(empty & {own - 1, own + 1})
    )


def _month_number(moment: datetime) -> int:
    return moment.year * 12 + moment.month


def _is_a_month(reading: Reading) -> bool:
    """Whether a reading is dated by a calendar month, and not by read dates."""
    if (
        reading.start
        and reading.end
        and _month_number(reading.end) - _month_number(reading.start) != 1
    ):
        return False
    return reading.when.day == 1 and (reading.exact_end or not (reading.start and reading.end))


def _are_parts(group: Sequence[Reading], around: Sequence[Reading]) -> bool:
    """Whether the sum of a period's bills is far more like the bills around it than either is."""
    usual = [reading.therms or ZERO for reading in around]
    own = [reading.therms or ZERO for reading in group]
    mean = total(usual) / len(usual)
    is_one_period = len({reading.end for reading in group}) == 1
    return is_one_period and all(2 * abs(total(own) - mean) < abs(each - mean) for each in own)


def _moved(reading: Reading, month: int) -> Reading:
    """A reading with its dates moved into another month."""

    def later(moment: datetime | None) -> datetime | None:
        months = month - _month_number(reading.when)
        return moment and datetime.combine(add_months(moment.date(), months), moment.time())

    return replace(
        reading, start=later(reading.start), end=later(reading.end), day=later(reading.day)
    )
