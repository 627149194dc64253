"""One meter's readings as bills."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median_low

from rates_db.base import records
from rates_db.base.dates import DAY, EARLIEST, LATEST, Span, add_months, next_month, us_date
from rates_db.base.errors import InputError, Problem, refuse
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total
from rates_db.model.bills import LONG_BILL_DAYS, MOST_THERMS, Bill
from rates_db.model.periods import gaps
from rates_db.usage.bills.corrections import (
    SHORTEST_USUAL_BILL,
    Dated,
    corrected,
    is_credit,
    unexplained,
    with_credits_netted,
)
from rates_db.usage.bills.intervals import months_from
from rates_db.usage.bills.review import left_out, oddities, without_repeats
from rates_db.usage.model import MeterUsage, Reading, Skipped

_MOST_MISCOUNTED = 5
_MINUTE = timedelta(minutes=1)
_OF_A_BILL = ("therms", "billed", "peak_day", "btu_factor")


def meter_or_fault(
    name: str, readings: Sequence[Reading], skipped: list[Skipped]
) -> list[MeterUsage]:
    """One meter's usage, or its fault, or nothing if it has no usage. It adds to `skipped`."""
    try:
        for reading in readings:
            if reading.fault:
                raise reading.fault
        warnings: list[Message] = []
        kept = without_repeats(readings, skipped, warnings)
        if all(reading.therms is None for reading in kept):
            return []
        return [_meter_usage(name, kept, warnings)]
    except InputError as error:
        return [MeterUsage(name, len(readings), ZERO, (), fault=error)]


def _meter_usage(name: str, readings: Sequence[Reading], warnings: list[Message]) -> MeterUsage:
    """One meter's bills, from readings that are oldest first and one for each period."""
    count = sum(reading.therms is not None for reading in readings)
    credits = [reading for reading in readings if is_credit(reading)]
    step = _usual_step([r for r in readings if not is_credit(r)] if credits else readings)
    if credits:
        if step is not None and step < SHORTEST_USUAL_BILL:
            raise unexplained(credits[0])
        readings = with_credits_netted(readings, warnings)
    used = standing = [reading for reading in readings if reading.therms is not None]
    if step is not None and step <= DAY + timedelta(hours=1):
        bills, days = months_from([(r, _day_of(r, step), 1) for r in used], True, warnings)
        missed = [reading.row for reading in used if reading.runs_on]
        if missed:
            warnings.append(message("usage.missed_days", count=len(missed), row=missed[0]))
    else:
        _check_one_meter(used, step)
        spans = _corrected_spans(readings, warnings)
        standing = [reading for reading, _ in spans]
        if step is not None and step < SHORTEST_USUAL_BILL and len(used) > 3:
            spread = [(reading, start, (end - start).days) for reading, (start, end) in spans]
            bills, days = months_from(spread, False, warnings)
        else:
            bills, days = _bills(spans), []
            warnings += _maybe_missing(spans)
    estimated = [reading for reading in used if reading.status == "estimated"]
    if estimated:
        newest = estimated[-1].when.date()
        warnings.append(message("usage.estimated_reads", count=len(estimated), newest=newest))
    warnings += [*gaps(bills), *oddities(bills)]
    therms = total(reading.therms for reading in standing if reading.therms)
    undone = (reading for reading in readings if reading.therms is None)
    warnings += left_out(therms, total(r.billed for r in (*standing, *undone) if r.billed), bills)
    return MeterUsage(name, count, therms, tuple(bills), tuple(days), tuple(warnings))


def _corrected_spans(readings: Sequence[Reading], warnings: list[Message]) -> list[Dated]:
    """Each reading that has usage with its days, once credits and rebills are taken in."""
    dated = zip(readings, _spans(readings, warnings), strict=True)
    spans = corrected([(each, span) for each, span in dated if each.therms is not None], warnings)
    _check_order(spans)
    return spans


def _check_one_meter(used: Sequence[Reading], step: timedelta | None) -> None:
    """Refuse rows with one date each that are several meters' monthly bills, taken in turn."""
    if step is None or len(used) < 6 or any(r.days or (r.start and r.end) for r in used):
        return
    gaps = [(later.when - earlier.when).days for earlier, later in pairwise(used)]
    rises = [(later.therms or 0) > (earlier.therms or 0) for earlier, later in pairwise(used)]
    zigzags = all(first != second for first, second in pairwise(rises))
    if min(gaps) >= SHORTEST_USUAL_BILL.days or not (zigzags or max(gaps) > 2 * min(gaps)):
        return
    for count in range(2, 5):
        cycles = [sum(gaps[at : at + count]) for at in range(len(gaps) - count + 1)]
        if sum(25 <= days <= 36 for days in cycles) * 10 >= len(cycles) * 9:
            raise InputError(
                f"Its dates look like those of {count} meters, each read monthly, but it does not "
                "say which rows are whose. Add a column that names the meter."
            )


def _usual_step(readings: Sequence[Reading]) -> timedelta | None:
    """The median time from one reading to the next, if there are three or more."""
    moments = dict.fromkeys([reading.when for reading in readings])
    steps = [later - earlier for earlier, later in pairwise(moments)]
    return median_low(steps) if len(steps) > 1 else None


def _day_of(reading: Reading, step: timedelta) -> date:
    """The day of a reading. A time that ends an hour belongs to the day of that hour."""
    ends_interval = reading.start is None and reading.day is None and step < timedelta(hours=23)
    return (reading.when - timedelta(seconds=ends_interval)).date()


def _date(moment: datetime) -> date:
    """The date on which a period ends. 23:59 counts as the start of the next day."""
    return (moment + _MINUTE).date()


def _is_month_end(day: date) -> bool:
    return (day + DAY).day == 1


def _spans(readings: Sequence[Reading], warnings: list[Message]) -> list[Span]:
    """The days that each reading covers, by whichever dates the rows give."""
    used = [reading for reading in readings if reading.therms is not None]
    if any(reading.start and reading.end for reading in used):
        return _meeting(_between_dates(readings), warnings)
    dates = [reading.when.date() for reading in readings]
    counts = [reading.days for reading in readings]
    on_first = all(day.day == 1 for day in dates)
    if used[0].start or (used[0].day and on_first):
        return _from_starts(dates, counts, on_first, readings[-1].therms is not None, warnings)
    if all(map(_is_month_end, dates)) and (dates[1:] or not counts[0]):
        if not all(counts):
            warnings.append(message("usage.calendar_months"))
        return [
            (day + DAY - count * DAY if count else day.replace(day=1), day + DAY)
            for day, count in zip(dates, counts, strict=True)
        ]
    if used[0].day:
        warnings.append(message("usage.dates_are_reads"))
    return _to_ends(dates, counts, readings[0].therms is not None, warnings)


def _between_dates(readings: Sequence[Reading]) -> list[Span]:
    """The spans of rows with two dates. How they join shows if an end date is in its bill."""
    refuse(
        Problem((f"row {reading.row}",), "It needs both a start and an end date. Add the other.")
        for reading in readings
        if reading.therms is not None and not (reading.start and reading.end)
    )
    spans = [(r.when.date(), _date(r.end or r.when)) for r in readings]
    joins = [(later[0] - earlier[1]).days for earlier, later in pairwise(spans)]
    votes = joins.count(1) - joins.count(0)
    if votes == 0:
        for reading, (start, end) in zip(readings, spans, strict=True):
            length = (end - start).days
            if reading.days in (length, length + 1):
                votes += 1 if reading.days > length else -1
            else:
                votes += (end + DAY).day == start.day
    return [
        (start, end + DAY if votes > 0 and join != 0 and not reading.exact_end else end)
        for reading, (start, end), join in zip(readings, spans, [*joins, 1], strict=True)
    ]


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
    spans = []
    for start, count, following in zip(starts, counts, [*starts[1:], None], strict=True):
        if count:
            end = start + count * DAY
            end = _joined(end, following, start, warnings)
        elif on_first:
            end = next_month(start)
        elif following:
            end = following
        else:
            end = add_months(start, 1)
            if open_ended:
                warnings.append(message("usage.end_assumed", start=start))
        spans.append((start, end))
    return spans


def _to_ends(
    ends: list[date], counts: list[int | None], open_ended: bool, warnings: list[Message]
) -> list[Span]:
    """The spans of rows that give only the day that they end, and perhaps a count of days."""
    spans = []
    for previous, end, count in zip([None, *ends], ends, counts, strict=False):
        if count:
            start = end - count * DAY
            start = _joined(start, previous, end, warnings)
        elif previous:
            start = previous
        else:
            start = add_months(end, -1)
            if open_ended:
                warnings.append(message("usage.start_assumed", end=end))
        spans.append((start, end))
    return spans


def _joined(counted: date, next_read: date | None, own: date, warnings: list[Message]) -> date:
    """A bill's other end: by its count of days, unless the next row's date is near that."""
    if next_read is None or abs((counted - next_read).days) > _MOST_MISCOUNTED:
        return counted
    if abs((counted - next_read).days) > 1:
        warnings.append(message("usage.days_differ", day=own))
    return next_read


def _maybe_missing(spans: Sequence[Dated]) -> Iterator[Message]:
    """A warning for each long bill whose row has one date, since a row may be missing."""
    lengths = [(end - start).days for _, (start, end) in spans]
    if max(lengths) <= LONG_BILL_DAYS:
        return
    usual = median_low(lengths)
    for (reading, (start, _)), days in zip(spans, lengths, strict=True):
        inferred = not reading.days and not (reading.start and reading.end)
        if inferred and days > LONG_BILL_DAYS >= usual:
            yield message("usage.maybe_missing", start=start, days=days)


def _check_order(spans: Sequence[Dated]) -> None:
    problems = [
        Problem((f"row {reading.row}",), "It does not end after it starts. Check both dates.")
        for reading, (start, end) in spans
        if end <= start
    ]
    for (earlier, (_, end)), (later, (start, _)) in pairwise(spans):
        if start < end:
            text = (
                f"It starts on {us_date(start)} and so overlaps row {earlier.row}. "
                "Correct the dates, or remove one of the two."
            )
            problems.append(Problem((f"row {later.row}",), text))
    refuse(problems)


def _is_plain(reading: Reading, start: date, end: date) -> bool:
    """Whether a bill needs no more checking. Nearly all of a batch's millions are like this."""
    return (
        reading.billed is None
        and reading.peak_day is None
        and reading.status != "estimated"
        and reading.therms is not None
        and 0 <= reading.therms <= MOST_THERMS
        and EARLIEST <= start < end <= LATEST
        and (end - start).days <= LONG_BILL_DAYS
    )


def _bills(spans: Sequence[Dated]) -> list[Bill]:
    bills, problems = [], list[Problem]()
    for reading, (start, end) in spans:
        if _is_plain(reading, start, end):
            bills.append(Bill(start, end, reading.therms or ZERO, btu_factor=reading.btu_factor))
            continue
        given = {key: getattr(reading, key) for key in _OF_A_BILL}
        given["estimated_read"] = reading.status == "estimated"
        try:
            bills.append(records.read(Bill, {"start": start, "end": end} | given))
        except InputError as error:
            problems += [problem.under(f"row {reading.row}, ") for problem in error.problems]
    refuse(problems)
    return bills
