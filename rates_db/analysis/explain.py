"""Why one bill differs from an earlier one: one thing is changed at a time, and repriced."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY, add_months
from rates_db.base.errors import InputError, Problem
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, exactly
from rates_db.model.bills import Bill
from rates_db.pricing.bill_check import BillCheck, Checker
from rates_db.pricing.premise import Premise, resized

PARTS = ("days", "weather", "use", "prices", "unexplained")


class Explanation(Struct, frozen=True):
    bill: Bill
    against: Bill
    total: Decimal
    against_total: Decimal
    is_as_billed: bool
    """Whether the totals are the amounts billed. Otherwise both are worked out."""
    parts: dict[str, Decimal]
    """The dollars of each of PARTS. They add up to the difference."""
    weather_note: Message | None
    check: BillCheck

    @property
    def difference(self) -> Decimal:
        return self.total - self.against_total


@exactly
def explain(checker: Checker, month: date | None, against_month: date | None) -> Explanation:
    """By default the newest bill, against that month a year before or else the bill before."""
    if checker.premise.has_deliveries:
        raise InputError("These bills turn on each day's deliveries. Use the storage ledger.")
    check, given = checker.check(), checker.given
    bill, against = _chosen(given, month, against_month)
    priced = {each.start: one.priced.total for each, one in zip(given, check.bills, strict=True)}
    longer = round(against.therms * bill.days / against.days, 6)
    colder, note = _in_its_weather(checker.premise, bill, against, longer)
    # The bills in between are moved to the earlier one's month, whose prices may differ.
    start = against.month + (14 - bill.days // 2) * DAY
    moved = {"start": start, "end": start + bill.days * DAY}
    daily = replace(against, **moved, therms=longer)
    steps = [
        priced[against.start],
        *(
            checker.total_as(each, against)
            for each in (daily, resized(daily, colder), replace(bill, **moved))
        ),
        priced[bill.start],
    ]
    parts = {name: b - a for name, (a, b) in zip(PARTS, pairwise(steps), strict=False)}
    is_as_billed = bill.billed is not None and against.billed is not None
    new, old = (bill.billed, against.billed) if is_as_billed else (steps[-1], steps[0])
    assert new is not None and old is not None
    parts["unexplained"] = (new - old) - (steps[-1] - steps[0])
    return Explanation(bill, against, new, old, is_as_billed, parts, note, check)


def _chosen(bills: Sequence[Bill], month: date | None, against: date | None) -> tuple[Bill, Bill]:
    if len(bills) < 2:
        raise InputError("To say why a bill differs, enter an earlier bill too.")
    by_month = {bill.month: bill for bill in bills}
    for key, wanted in (("high_month", month), ("against_month", against)):
        if wanted and wanted not in by_month:
            text = f"There is no bill for {wanted:%B %Y}. Choose a month that has one."
            raise InputError([Problem(("analysis", key), text)])
    bill = by_month[month] if month else bills[-1]
    earlier = [each for each in bills if each.start < bill.start]
    if not earlier or (against and by_month[against] not in earlier):
        text = f"The bill for {bill.month:%B %Y} can be set only against an earlier one."
        raise InputError(
            [Problem(("analysis", "against_month" if against else "high_month"), text)]
        )
    return bill, by_month.get(against or add_months(bill.month, -12), earlier[-1])


def _in_its_weather(
    premise: Premise, bill: Bill, against: Bill, therms: Decimal
) -> tuple[Decimal, Message | None]:
    """The earlier bill's `therms` in the later bill's weather, and any limit of that figure."""
    if not premise.climate.is_known:
        return therms, message("explain.no_degree_days")
    if premise.fit is None or not premise.fit.follows_weather:
        return therms, message("explain.steady" if premise.fit else "explain.no_fit")
    new, old = (premise.climate.between(each.start, each.end) for each in (bill, against))
    colder = new.actual - old.actual * bill.days / against.days
    note = None if new.recorded and old.recorded else message("explain.usual_weather")
    return max(ZERO, round(therms + premise.fit.slope * colder, 6)), note
