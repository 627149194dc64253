"""Duplicates, cancelled bills, and what else a person should look at."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from statistics import median

from rates_db.base.dates import us_date
from rates_db.base.errors import Problem, refuse
from rates_db.base.messages import Message, message
from rates_db.model.bills import Bill
from rates_db.usage.model import Reading, Skipped

OUTLIER_RATIO = 8
"""A suspect bill's ratio to its neighbors. Under ten, to catch a slip in a low month too."""
LEAST_OUTLIER = 50
"""Therms. Below this a summer bill can be ten times its neighbors and mean nothing."""
RISING_BILLS = 10


def without_repeats(readings: Sequence[Reading]) -> tuple[list[Reading], list[Skipped]]:
    """One reading for each period, oldest first, and the rows that were dropped."""
    periods: dict[tuple[datetime, datetime | None], list[Reading]] = {}
    for reading in readings:
        periods.setdefault((reading.when, reading.end), []).append(reading)
    kept, skipped, problems = [], list[Skipped](), []
    for group in periods.values():
        standing = group if len(group) == 1 and not group[0].status else _standing(group, skipped)
        if len(standing) > 1 and not _is_repeated_hour(standing):
            text = (
                f"It covers the same period as row {standing[0].row} ({us_date(standing[0].when)}) "
                "with other usage. Remove one, or name each row's meter."
            )
            problems.append(Problem((f"row {standing[1].row}",), text))
        kept += standing
    for reading in kept:
        if reading.therms is not None and reading.therms < 0:
            text = "Its usage is negative, and it cancels no other bill. Correct it, or remove it."
            problems.append(Problem((f"row {reading.row}",), text))
    refuse(problems)
    return sorted(kept, key=lambda reading: reading.when), skipped


def _standing(group: list[Reading], skipped: list[Skipped]) -> list[Reading]:
    """What is left of one period's rows once cancellations and repeats are taken out."""
    left = [reading for reading in group if reading.therms is not None] or group[:1]

    def drop(readings: list[Reading], why: str) -> None:
        gone = {id(reading) for reading in readings}
        skipped.extend(Skipped(reading.row, why) for reading in readings)
        left[:] = [reading for reading in left if id(reading) not in gone]

    billed: dict[object, list[Reading]] = {}
    for reading in left:
        billed.setdefault(reading.therms, []).append(reading)
    for reversal in [reading for reading in left if (reading.therms or 0) < 0]:
        if originals := billed.get(-(reversal.therms or 0)):
            originals.sort(key=lambda reading: reading.status != "cancelled")
            drop([originals.pop(0), reversal], "cancelled")
    drop([reading for reading in left if reading.status == "cancelled"], "cancelled")
    if any(reading.status == "rebill" for reading in left):
        drop([reading for reading in left if reading.status != "rebill"], "rebilled")
    if not _is_repeated_hour(left):
        first = {reading.therms: reading for reading in reversed(left)}
        drop([reading for reading in left if first[reading.therms] is not reading], "duplicate")
    return left


def _is_repeated_hour(group: Sequence[Reading]) -> bool:
    """The hour that comes twice on the autumn Sunday when the clocks go back."""
    if len(group) != 2:
        return False
    when = group[0].when
    in_season = (10, 25) <= (when.month, when.day) <= (11, 7)
    return in_season and when.weekday() == 6 and (when.hour in (1, 2) or when.minute > 0)


def oddities(bills: Sequence[Bill]) -> Iterator[Message]:
    rates = [bill.therms / bill.days for bill in bills]
    for at, bill in enumerate(bills):
        neighbors = [*rates[max(0, at - 1) : at], *rates[at + 1 : at + 2]]
        if (
            neighbors
            and bill.therms >= LEAST_OUTLIER
            and rates[at] >= OUTLIER_RATIO * median(neighbors) > 0
        ):
            yield message("usage.outlier", start=bill.start, therms=bill.therms)
    rising = all(earlier.therms < later.therms for earlier, later in pairwise(bills))
    if rising and len(bills) >= RISING_BILLS:
        yield message("usage.always_rising")
