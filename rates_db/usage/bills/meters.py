"""Choosing among a file's meters, or adding them up."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rates_db.base.dates import days_in_month, months_touched, next_month
from rates_db.base.errors import InputError, quoted
from rates_db.base.messages import distinct, message
from rates_db.base.money import ZERO, split_by_days, total
from rates_db.model.bills import Bill
from rates_db.usage.model import ALL_METERS, MeterUsage, NeedsOption

_MOST_LISTED = 20


def choose(meters: Sequence[MeterUsage], wanted: str | None) -> MeterUsage | None:
    """The only meter, the one named (by any part of its name), or all of them added up."""
    if len(meters) == 1 and (wanted in (None, ALL_METERS) or not meters[0].name):
        return meters[0]
    if wanted is None:
        return None
    if wanted == ALL_METERS:
        return added_up(meters)
    named = [m for m in meters if wanted == m.name or wanted in m.name.split(" / ")]
    named = named or [m for m in meters if wanted.casefold() in m.name.casefold()]
    if len(named) != 1:
        count = "several meters" if named else "no meter"
        raise which_meter(named or meters, f"{quoted(wanted)} names {count} in it.")
    return named[0]


def which_meter(meters: Sequence[MeterUsage], reason: str = "") -> NeedsOption:
    listed = "".join(f"\n  {meter.name}" for meter in meters[:_MOST_LISTED])
    reason = reason or f"It holds {len(meters)} gas meters."
    text = f'{reason} Choose one, or "{ALL_METERS}" to add up meters at one building:{listed}'
    return NeedsOption("meter", text, (meter.name for meter in meters))


def added_up(meters: Sequence[MeterUsage]) -> MeterUsage:
    """Bills read on the same days add as they are; others are first shared into months."""
    by_span = [{(bill.start, bill.end): bill.therms for bill in meter.bills} for meter in meters]
    warnings = [warning for meter in meters for warning in meter.warnings]
    warnings.append(message("usage.meters_added", count=len(meters)))
    if any(spans.keys() != by_span[0].keys() for spans in by_span):
        by_span = [_by_month(meter.bills) for meter in meters]
        warnings.append(message("usage.meters_by_month"))
    common = sorted(span for span in by_span[0] if all(span in spans for spans in by_span))
    if not common:
        raise InputError("Its meters have no whole month in common. Choose one of them.")
    stated = [{(b.start, b.end): b.btu_factor for b in meter.bills} for meter in meters]

    def bill(span: tuple[date, date]) -> Bill:
        factor, *others = {factors.get(span) for factors in stated}
        therms = total(spans[span] for spans in by_span)
        return Bill(*span, therms, btu_factor=None if others else factor)

    bills = tuple(map(bill, common))
    records = sum(meter.records for meter in meters)
    therms = total(meter.therms for meter in meters)
    return MeterUsage(ALL_METERS, records, therms, bills, warnings=distinct(warnings))


def _by_month(bills: Sequence[Bill]) -> dict[tuple[date, date], Decimal]:
    therms: dict[date, Decimal] = {}
    covered: dict[date, int] = {}
    for bill in bills:
        months = dict(months_touched(bill.start, bill.end))
        shares = split_by_days(bill.therms, list(months.values()))
        for (month, days), share in zip(months.items(), shares, strict=True):
            therms[month] = therms.get(month, ZERO) + share
            covered[month] = covered.get(month, 0) + days
    whole = [month for month in therms if covered[month] == days_in_month(month)]
    return {(month, next_month(month)): therms[month] for month in whole}
