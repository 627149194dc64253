"""Calendar arithmetic. A period runs from its start up to, not including, its end."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import lru_cache

DAY = timedelta(days=1)
EARLIEST = date(1970, 1, 1)
LATEST = date(2099, 12, 31)

Span = tuple[date, date]
"""A period's first day, and the day after its last."""


def days_in_month(day: date) -> int:
    return monthrange(day.year, day.month)[1]


def add_months(day: date, months: int) -> date:
    """The same day so many months on, or that month's last day if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    first = date(year, month + 1, 1)
    return first if day.day == 1 else first.replace(day=min(day.day, days_in_month(first)))


def next_month(day: date) -> date:
    """The first day of the month after `day`."""
    return date(day.year + day.month // 12, day.month % 12 + 1, 1)


def is_calendar_month(start: date, end: date) -> bool:
    return start.day == 1 and end == next_month(start)


def middle(start: date, end: date) -> date:
    """The day that decides which month a bill belongs to."""
    return start + (end - start).days // 2 * DAY


@lru_cache(maxsize=1024)
def month_of(start: date, end: date) -> date:
    """The first of the month that a bill belongs to."""
    return middle(start, end).replace(day=1)


def months_touched(start: date, end: date) -> Iterator[tuple[date, int]]:
    """The first day of each month that a period touches, and how many of its days fall there."""
    while start < end:
        stop = min(next_month(start), end)
        yield start.replace(day=1), (stop - start).days
        start = stop


def us_date(day: date) -> str:
    return f"{day.month}/{day.day}/{day.year}"


def us_time(moment: datetime) -> str:
    return f"{moment:%I:%M %p}".lstrip("0")
