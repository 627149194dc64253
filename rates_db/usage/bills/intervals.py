"""Hourly, daily and weekly readings as calendar months, or as one bill."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from statistics import median_high

from rates_db.base import records
from rates_db.base.dates import DAY, Span, days_in_month, next_month, us_date
from rates_db.base.errors import InputError
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, cents, split_by_days, total
from rates_db.model.bills import LONG_BILL_DAYS, Bill, Day
from rates_db.usage.model import Reading

MOST_DAYS_MADE_UP = 3
_SHORTEST_BILL_DAYS = 25


def months_from(
    spans: Sequence[tuple[Reading, date, int]], has_peak: bool, warnings: list[Message]
) -> tuple[list[Bill], list[Day]]:
    """Bills from readings, each with its first day and length; and the days, if deliveries."""
    therms: dict[date, Decimal] = {}
    for reading, first, length in spans:
        if length == 1:
            therms[first] = therms.get(first, ZERO) + (reading.therms or ZERO)
            continue
        shares = split_by_days(reading.therms or ZERO, [1] * length)
        for offset, share in enumerate(shares):
            day = first + offset * DAY
            therms[day] = therms.get(day, ZERO) + share
    if has_peak:
        _drop_part_days(therms, Counter(first for _, first, _ in spans), warnings)
    bills = []
    for start, end in _periods(sorted(therms), warnings):
        days = (start + offset * DAY for offset in range((end - start).days))
        values = [therms[day] for day in days if day in therms]
        used, lacking = total(values), (end - start).days - len(values)
        if lacking:
            warnings.append(message("usage.days_made_up", month=start, count=lacking))
            used = cents(used * (end - start).days / len(values))
        fields = {"start": start, "end": end, "therms": used, "estimated": lacking > 0}
        bills.append(records.read(Bill, fields | {"peak_day": max(values) if has_peak else None}))
    if not bills:
        raise InputError(
            f"Its readings, {us_date(spans[0][1])} to {us_date(spans[-1][1])}, do not cover one "
            "whole month. Export a longer period."
        )
    return bills, _ledger_days(spans) if has_peak else []


def _periods(days: Sequence[date], warnings: list[Message]) -> list[Span]:
    """The calendar months that some days cover or, if there are none, the one bill that they do."""
    whole, parts = [], []
    for month, group in groupby(days, key=lambda day: day.replace(day=1)):
        count = len(list(group))
        at_an_end = month < days[0] or next_month(month) > days[-1] + DAY
        if days_in_month(month) - count > MOST_DAYS_MADE_UP or at_an_end:
            parts.append(message("warning.part_month", month=month, count=count))
        else:
            whole.append((month, next_month(month)))
    if days and not whole:
        length = (days[-1] - days[0]).days + 1
        if (
            _SHORTEST_BILL_DAYS <= length <= LONG_BILL_DAYS
            and length - len(days) <= MOST_DAYS_MADE_UP
        ):
            return [(days[0], days[-1] + DAY)]
    warnings += parts
    return whole


def _drop_part_days(
    therms: dict[date, Decimal], counts: Counter[date], warnings: list[Message]
) -> None:
    """Drop each day that lacks more readings than the hour of a clock change explains."""
    usual = median_high(counts.values())
    short = [day for day, count in counts.items() if count * 24 < usual * 23]
    for day in short:
        del therms[day]
    if short:
        warnings.append(message("usage.part_days", count=len(short), first=min(short)))


def _ledger_days(spans: Sequence[tuple[Reading, date, int]]) -> list[Day]:
    if all(reading.delivered is None for reading, _, _ in spans):
        return []
    days = []
    for day, group in groupby(spans, key=lambda span: span[1]):
        readings = [reading for reading, _, _ in group]
        delivered = [reading.delivered for reading in readings if reading.delivered is not None]
        price = readings[0].price
        fields = {
            "date": day,
            "therms": total(reading.therms or ZERO for reading in readings),
            "delivered": total(delivered) if delivered else None,
            "price": price if price is None else round(price, 10).normalize(),
            "critical": any(reading.critical for reading in readings),
        }
        try:
            days.append(records.read(Day, fields))
        except InputError as error:
            raise InputError(p.under(f"row {readings[0].row}, ") for p in error.problems) from None
    return days
