"""From the usage that a case gives to the bills that are priced."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby, pairwise

from rates_db.base.dates import DAY, days_in_month, next_month
from rates_db.base.errors import InputError, Problem
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, split_by_days, total, whole
from rates_db.model.bills import BILLS_A_YEAR, LONG_BILL_DAYS, Bill, Day
from rates_db.model.case import Case

MEAN_MONTH_DAYS = Decimal("30.4375")
YEAR_DAYS = range(350, 381)


def all_bills(case: Case) -> tuple[list[Bill], list[Message]]:
    """Every bill of the case, oldest first and none longer than a month, with any warnings."""
    if not case.days:
        bills = sorted(case.usage, key=lambda bill: bill.start)
        return [part for bill in bills for part in split(bill)], []
    months, left_out = whole_months(case.days)
    if not months:
        text = "The days do not cover one whole calendar month. Give a month from its first day."
        raise InputError([Problem(("days",), text)])
    return [month_bill(days) for days in months], left_out


def split(bill: Bill) -> list[Bill]:
    """A long bill as about one part a month, so that it carries each month's charges."""
    if bill.days <= LONG_BILL_DAYS:
        return [bill]
    count = max(2, int(whole(bill.days / MEAN_MONTH_DAYS)))
    spans = list(pairwise(bill.start + k * bill.days // count * DAY for k in range(count + 1)))
    shares = split_by_days(bill.therms, [(end - start).days for start, end in spans])
    if shares[-1] < 0:
        # A few hundredths of a therm, rounded up in every part, would leave less than nothing.
        shares = [*[ZERO] * (count - 1), bill.therms]
    return [
        Bill(start, end, therms, estimated=bill.estimated, btu_factor=bill.btu_factor)
        for (start, end), therms in zip(spans, shares, strict=True)
    ]


def whole_months(days: Iterable[Day]) -> tuple[list[list[Day]], list[Message]]:
    """The days by calendar month, and a warning for each part month left out."""
    months, warnings = [], []
    ordered = sorted(days, key=lambda day: day.day)
    for first, group in groupby(ordered, key=lambda day: day.day.replace(day=1)):
        month = list(group)
        if len(month) == days_in_month(first):
            months.append(month)
        else:
            warnings.append(message("warning.part_month", month=first, count=len(month)))
    return months, warnings


def month_bill(days: Sequence[Day]) -> Bill:
    therms = [day.therms for day in days]
    return Bill(days[0].day, next_month(days[0].day), total(therms), peak_day=max(therms))


def is_year(bills: Sequence[Bill]) -> bool:
    return len(bills) == BILLS_A_YEAR and sum(bill.days for bill in bills) in YEAR_DAYS


def gaps(bills: Sequence[Bill]) -> list[Message]:
    return [
        message("warning.gap", start=earlier.end, last=later.start - DAY)
        for earlier, later in pairwise(bills)
        if earlier.end < later.start
    ]
