"""Bills that are named by their month, where one month has two."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from msgspec.structs import replace

from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total
from rates_db.usage.bills.corrections import added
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
    months = {_number(reading.when) for reading in used}
    if not len(months) < len(used) <= len(months) * 1.5 or not all(map(_is_a_month, used)):
        return readings
    groups = [list(group) for _, group in groupby(used, key=lambda reading: reading.when)]
    is_newest_first = used[0].row > used[-1].row
    empty, bills = set(range(min(months), max(months))) - months, list[Reading]()
    for at, group in enumerate(groups):
        own = _number(group[0].when)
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
    return list(map(_moved, bills, sorted(months)))


def _number(moment: datetime) -> int:
    return moment.year * 12 + moment.month


def _is_a_month(reading: Reading) -> bool:
    if reading.start and reading.end and _number(reading.end) - _number(reading.start) != 1:
        return False
    return reading.when.day == 1 and (reading.exact_end or not (reading.start and reading.end))


def _are_parts(group: Sequence[Reading], around: Sequence[Reading]) -> bool:
    """Whether each of a month's bills is too small for a month, and their sum is not too large."""
    usual = [reading.therms or ZERO for reading in around]
    own = [reading.therms or ZERO for reading in group]
    mean = total(usual) / len(usual)
    return all(abs(total(own) - mean) < abs(each - mean) for each in own)


def _moved(reading: Reading, month: int) -> Reading:
    def later(moment: datetime | None) -> datetime | None:
        months = month - _number(reading.when)
        return moment and datetime.combine(add_months(moment.date(), months), moment.time())

    return replace(
        reading, start=later(reading.start), end=later(reading.end), day=later(reading.day)
    )
