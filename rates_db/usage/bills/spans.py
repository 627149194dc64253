"""The days that each of a meter's readings covers, by whichever dates its rows give."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise

from rates_db.base.dates import DAY, Span, add_months
from rates_db.base.errors import Problem, refuse
from rates_db.base.messages import Message, message
from rates_db.usage.bills.corrections import SHORTEST_USUAL_BILL
from rates_db.usage.model import Reading

_MOST_MISCOUNTED = 5
_MINUTE = timedelta(minutes=1)
_DAYS_A_MONTH = 30


def _date(moment: datetime) -> date:
    """The date on which a period ends. 23:59 counts as the start of the next day."""
    return (moment + _MINUTE).date()


def _is_month_end(day: date) -> bool:
    return (day + DAY).day == 1


def spans_of(readings: Sequence[Reading], warnings: list[Message]) -> list[Span]:
    """A span for each reading. It adds to `warnings` what it had to assume."""
    used = [reading for reading in readings if reading.therms is not None]
    if any(reading.start and reading.end for reading in used):
        return _meeting(_between_dates(readings), warnings)
    dates = [reading.when.date() for reading in readings]
    counts = [reading.days for reading in readings]
    on_first = all(day.day == 1 for day in dates)
    if used[0].start or (used[0].day and on_first):
        return _from_starts(dates, counts, on_first, readings[-1].therms is not None, warnings)
    is_one_counted_bill = len(dates) == 1 and counts[0]
    if all(map(_is_month_end, dates)) and not is_one_counted_bill:
        return _to_month_ends(dates, counts, warnings)
    if used[0].day:
        warnings.append(message("usage.dates_are_reads"))
    return _to_ends(dates, counts, readings[0].therms is not None, warnings)


def _months_a_bill(dates: Sequence[date]) -> int:
    """2 or 3 if four or more dates are all that many months apart, and otherwise 1."""
    steps = {round((later - earlier).days / _DAYS_A_MONTH) for earlier, later in pairwise(dates)}
    if len(dates) >= 4 and steps in ({2}, {3}):
        return steps.pop()
    return 1


def _between_dates(readings: Sequence[Reading]) -> list[Span]:
    """The spans of rows with two dates. How they join shows if an end date is in its bill."""
    refuse(
        Problem((f"row {reading.row}",), "It needs both a start and an end date. Add the other.")
        for reading in readings
        if reading.therms is not None and not (reading.start and reading.end)
    )
    spans = [(r.when.date(), _date(r.end or r.when)) for r in readings]
    joins = [(later[0] - earlier[1]).days for earlier, later in pairwise(spans)]
    if not _includes_end_dates(readings, spans, joins):
        return spans
    next_starts_on_end = [*(join == 0 for join in joins), False]  # The last has no next.
    return [
        (start, end if is_shared or reading.exact_end else end + DAY)
        for reading, (start, end), is_shared in zip(
            readings, spans, next_starts_on_end, strict=True
        )
    ]


def _includes_end_dates(readings: Sequence[Reading], spans: list[Span], joins: list[int]) -> bool:
    """Whether a row's end date is a day of its bill. `joins` are the days from one to the next."""
    if joins.count(1) != joins.count(0):
        return joins.count(1) > joins.count(0)
    votes = 0
    for reading, (start, end) in zip(readings, spans, strict=True):
        length = (end - start).days
        if reading.days == length:
            votes -= 1
        elif reading.days == length + 1 or (end + DAY).day == start.day:
            votes += 1
    return votes > 0


def _meeting(spans: list[Span], warnings: list[Message]) -> list[Span]:
    """End each bill where the next starts, if it runs a few days into it.

    Some files give every bill one length, whatever its dates. Then small gaps are closed too.
    """
    if all(end == following for (_, end), (following, _) in pairwise(spans)):
        return spans
    is_nominal = len(spans) > 3 and len({end - start for start, end in spans}) == 1
    met = []
    for (start, end), (following, _) in pairwise(spans):
        is_near = abs((end - following).days) <= _MOST_MISCOUNTED
        is_moved = is_near and (following < end or is_nominal)
        met.append(
            (start, following if is_moved and following - start >= SHORTEST_USUAL_BILL else end)
        )
    moved = [start for (start, end), (_, new) in zip(spans, met, strict=False) if new != end]
    if moved:
        warnings.append(message("usage.ends_moved", count=len(moved), first=moved[0]))
    return [*met, *spans[-1:]]


def _from_starts(
    starts: list[date],
    counts: list[int | None],
    on_first: bool,
    open_ended: bool,
    warnings: list[Message],
) -> list[Span]:
    """The spans of rows that give only the day that they start, and perhaps a count of days."""
    spans, months = [], _months_a_bill(starts)
    for start, count, following in zip(starts, counts, [*starts[1:], None], strict=True):
        if count:
            end = start + count * DAY
            end = _joined(end, following, start, warnings)
        elif on_first:
            end = add_months(start, months)
        elif following:
            end = following
        else:
            end = add_months(start, months)
            if open_ended:
                warnings.append(message("usage.end_assumed", start=start, count=months))
        spans.append((start, end))
    return spans


def _to_month_ends(
    last_days: list[date], counts: list[int | None], warnings: list[Message]
) -> list[Span]:
    """The spans of rows that each give a month's last day, and perhaps a count of days."""
    spans, months = [], _months_a_bill(last_days)
    if not all(counts):
        warnings.append(message("usage.calendar_months", count=months))
    for last_day, count in zip(last_days, counts, strict=True):
        end = last_day + DAY
        spans.append((end - count * DAY if count else add_months(end, -months), end))
    return spans


def _to_ends(
    ends: list[date], counts: list[int | None], open_ended: bool, warnings: list[Message]
) -> list[Span]:
    """The spans of rows that give only the day that they end, and perhaps a count of days."""
    spans, months = [], _months_a_bill(ends)
    for previous, end, count in zip([None, *ends], ends, counts, strict=False):
        if count:
            start = end - count * DAY
            start = _joined(start, previous, end, warnings)
        elif previous:
            start = previous
        else:
            start = add_months(end, -months)
            if open_ended:
                warnings.append(message("usage.start_assumed", end=end, count=months))
        spans.append((start, end))
    return spans


def _joined(counted: date, next_read: date | None, own: date, warnings: list[Message]) -> date:
    """A bill's other end: by its count of days, unless the next row's date is near that."""
    if next_read is None or abs((counted - next_read).days) > _MOST_MISCOUNTED:
        return counted
    if abs((counted - next_read).days) > 1:
        warnings.append(message("usage.days_differ", day=own))
    return next_read
