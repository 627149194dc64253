"""One meter's readings as bills."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median_low

from rates_db.base import records
from rates_db.base.dates import DAY, EARLIEST, LATEST, us_date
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
from rates_db.usage.bills.spans import spans_of
from rates_db.usage.model import MeterUsage, Reading, Skipped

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
    used = [reading for reading in readings if reading.therms is not None]
    if step is not None and step <= DAY + timedelta(hours=1):
        standing = used
        single_days = [(reading, _day_of(reading, step), 1) for reading in used]
        bills, days = months_from(single_days, has_peak=True, warnings=warnings)
        missed = [reading.row for reading in used if reading.runs_on]
        if missed:
            warnings.append(message("usage.missed_days", count=len(missed), row=missed[0]))
    else:
        _check_one_meter(used, step)
        spans = _corrected_spans(readings, warnings)
        standing = [reading for reading, _ in spans]
        if step is not None and step < SHORTEST_USUAL_BILL and len(used) > 3:
            spread = [(reading, start, (end - start).days) for reading, (start, end) in spans]
            bills, days = months_from(spread, has_peak=False, warnings=warnings)
        else:
            bills, days = _bills(spans), []
            warnings += _maybe_missing(spans)
    estimated = [reading for reading in used if reading.status == "estimated"]
    if estimated:
        newest = estimated[-1].when.date()
        warnings.append(message("usage.estimated_reads", count=len(estimated), newest=newest))
    warnings += [*gaps(bills), *oddities(bills)]
    therms = total(reading.therms for reading in standing if reading.therms)
    without_usage = [reading for reading in readings if reading.therms is None]
    dollars = total(reading.billed for reading in (*standing, *without_usage) if reading.billed)
    warnings += left_out(therms, dollars, bills)
    return MeterUsage(name, count, therms, tuple(bills), tuple(days), tuple(warnings))


def _corrected_spans(readings: Sequence[Reading], warnings: list[Message]) -> list[Dated]:
    """Each reading that has usage with its days, once credits and rebills are taken in."""
    dated = zip(readings, spans_of(readings, warnings), strict=True)
    spans = corrected([(each, span) for each, span in dated if each.therms is not None], warnings)
    _check_order(spans)
    return spans


def _check_one_meter(used: Sequence[Reading], step: timedelta | None) -> None:
    """Refuse rows with one date each that are several meters' monthly bills, taken in turn."""
    if step is None or len(used) < 6 or any(r.days or (r.start and r.end) for r in used):
        return
    apart = [(later.when - earlier.when).days for earlier, later in pairwise(used)]
    rises = [(later.therms or 0) > (earlier.therms or 0) for earlier, later in pairwise(used)]
    zigzags = all(first != second for first, second in pairwise(rises))
    is_uneven = max(apart) > 2 * min(apart)
    looks_interleaved = min(apart) < SHORTEST_USUAL_BILL.days and (zigzags or is_uneven)
    if not looks_interleaved:
        return
    for count in range(2, 5):
        cycles = [sum(apart[at : at + count]) for at in range(len(apart) - count + 1)]
        monthly = [days for days in cycles if 25 <= days <= 36]
        if len(monthly) / len(cycles) >= 0.9:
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
    moment = reading.when - timedelta(seconds=1) if ends_interval else reading.when
    return moment.date()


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
