"""Choosing among a file's meters, or adding them up."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from rates_db.base.dates import Span, days_in_month, months_touched, next_month
from rates_db.base.errors import InputError, quoted
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import ZERO, split_by_days, total
from rates_db.model.bills import Bill
from rates_db.usage.bills.review import left_out
from rates_db.usage.model import ALL_METERS, MeterUsage, NeedsOption

_MOST_LISTED = 20


def choose(meters: Sequence[MeterUsage], wanted: str | None) -> MeterUsage | None:
    """The only meter, the one named (by any part of its name), or all of them added up."""
    chosen = _wanted(meters, wanted)
    if chosen:
        _refuse_faults([chosen])
    elif all(meter.fault for meter in meters):
        _refuse_faults(meters)
    return chosen


def unread_meters(meters: Sequence[MeterUsage]) -> list[Message]:
    """A note for each meter that cannot be read. Choosing it gives the cause."""
    return [message("usage.meter_unread", meter=meter.name) for meter in meters if meter.fault]


def _refuse_faults(meters: Sequence[MeterUsage]) -> None:
    for meter in meters:
        if meter.fault:
            raise meter.fault


def _wanted(meters: Sequence[MeterUsage], wanted: str | None) -> MeterUsage | None:
    if len(meters) == 1 and (wanted in (None, ALL_METERS) or not meters[0].name):
        return meters[0]
    if wanted is None:
        return None
    if wanted == ALL_METERS:
        _refuse_faults(meters)
        return added_up(meters)
    named = [m for m in meters if wanted == m.name or wanted in m.name.split(" / ")]
    named = named or [m for m in meters if wanted.casefold() in m.name.casefold()]
    if len(named) != 1:
        count = "several meters" if named else "no meter"
        raise which_meter(named or meters, f"{quoted(wanted)} names {count} in it.")
    return named[0]


def which_meter(meters: Sequence[MeterUsage], reason: str = "") -> NeedsOption:
    """The question that asks the user to choose a meter."""
    listed = "".join(f"\n  {meter.name}" for meter in meters[:_MOST_LISTED])
    reason = reason or f"It holds {len(meters)} gas meters."
    text = f'{reason} Choose one, or "{ALL_METERS}" to add up meters at one building:{listed}'
    return NeedsOption("meter", text, (meter.name for meter in meters))


def added_up(meters: Sequence[MeterUsage]) -> MeterUsage:
    """Several meters as one. Bills that overlap are first shared into calendar months."""
    warnings = [warning for meter in meters for warning in meter.warnings]
    warnings.append(message("usage.meters_added", count=len(meters)))
    by_span = [{(bill.start, bill.end): bill for bill in meter.bills} for meter in meters]
    spans = sorted({span for bills in by_span for span in bills})
    if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
        months = [_by_month(meter.bills) for meter in meters]
        by_span = [whole for whole, _ in months]
        partial = {span for _, touched in months for span in touched}
        spans = sorted({span for bills in by_span for span in bills} - partial)
        warnings.append(message("usage.meters_by_month"))
    if not spans:
        raise InputError("Its meters have no whole month in common. Choose one of them.")
    if count_at_once(meters) > 1:
        for meter, own in zip(meters, by_span, strict=True):
            lacking = [span for span in spans if span not in own]
            if lacking:
                values = {"meter": meter.name, "count": len(lacking), "first": lacking[0][0]}
                warnings.append(message("usage.meter_lacks", **values))
    bills = tuple(_sum(span, [own[span] for own in by_span if span in own]) for span in spans)
    given = [bill for meter in meters for bill in meter.bills]
    warnings += left_out(
        total(b.therms for b in given), total(b.billed or ZERO for b in given), bills
    )
    records = sum(meter.records for meter in meters)
    therms = total(meter.therms for meter in meters)
    return MeterUsage(ALL_METERS, records, therms, bills, warnings=distinct(warnings))


def count_at_once(meters: Sequence[MeterUsage]) -> int:
    """The most meters in service on one day. One that replaced another does not add to them."""
    served = [(meter.bills[0].start, meter.bills[-1].end) for meter in meters]
    return max(sum(start <= day < end for start, end in served) for day, _ in served)


def _sum(span: Span, bills: Sequence[Bill]) -> Bill:
    factor, *others = {bill.btu_factor for bill in bills}
    dollars = [bill.billed for bill in bills if bill.billed is not None]
    return Bill(
        *span,
        total(bill.therms for bill in bills),
        billed=total(dollars) if len(dollars) == len(bills) else None,
        btu_factor=None if others else factor,
        estimated_read=any(bill.estimated_read for bill in bills),
    )


def _by_month(bills: Sequence[Bill]) -> tuple[dict[Span, Bill], set[Span]]:
    """A bill for each calendar month that some bills cover, and the months that they only touch."""
    therms: dict[date, Decimal] = {}
    covered: dict[date, int] = {}
    for bill in bills:
        months = dict(months_touched(bill.start, bill.end))
        shares = split_by_days(bill.therms, list(months.values()))
        for (month, days), share in zip(months.items(), shares, strict=True):
            therms[month] = therms.get(month, ZERO) + share
            covered[month] = covered.get(month, 0) + days
    spans = {month: (month, next_month(month)) for month in therms}
    whole = {spans[m]: Bill(*spans[m], therms[m]) for m in spans if covered[m] == days_in_month(m)}
    return whole, set(spans.values()) - whole.keys()
