"""The dollars of each cause of a difference between two bills. They add up to it exactly."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.analysis.use_change import UseChange
from rates_db.base.dates import DAY
from rates_db.base.money import ONE, cents, total
from rates_db.model.bills import Bill
from rates_db.model.periods import split
from rates_db.pricing.bill_check import Checker
from rates_db.pricing.charges.lines import BillResult, Line, amount_of
from rates_db.pricing.premise import resized

CauseKind = Literal[
    "catch_up", "days", "weather", "use", "prices", "therm_price", "fixed_charges", "unexplained"
]
Amounts = dict[CauseKind, Decimal]

_FEWEST_THERMS = 10
"""A smaller bill is nearly all fixed charges, and shows no price a therm. It is an assumption."""
_FIXED_UNITS = ("month", "meter", "day")


class ShownPrices(Struct, frozen=True):
    """Each bill's dollars, less its fixed charges, over its therms. None if it shows no price."""

    earlier: Decimal | None
    later: Decimal | None
    earlier_fixed: Decimal
    later_fixed: Decimal
    fixed_for_its_days: Decimal
    """The earlier bill's fixed charges, had it been as long as the later one."""


def at_our_prices(
    checker: Checker, bill: Bill, against: Bill, use: UseChange, ours: Decimal, before: Decimal
) -> Amounts:
    """The causes of the difference between our totals, `before` and `ours`, by repricing."""
    # The bills in between are moved to the earlier one's month, whose prices may differ.
    start = against.month + (14 - bill.days // 2) * DAY
    moved = {"start": start, "end": start + bill.days * DAY}
    corrected = resized(against, use.earlier)
    longer = replace(corrected, **moved, therms=use.in_its_days)
    later = replace(bill, **moved)
    as_read = before if corrected == against else checker.total_as(corrected, against)
    # What a weather rider does is part of what the weather did, and no change of price.
    in_days = checker.total_as(longer, against, weather=against)
    in_weather, as_used, as_billed = (
        checker.total_as(each, against, weather=bill)
        for each in (resized(longer, use.in_its_weather), resized(later, use.later), later)
    )
    return {
        "catch_up": (as_read - before) + (as_billed - as_used),
        "days": in_days - as_read,
        "weather": in_weather - in_days,
        "use": as_used - in_weather,
        "prices": ours - as_billed,
    }


def shown_prices(bill: Bill, against: Bill, ours: BillResult, before: BillResult) -> ShownPrices:
    """The prices that two bills show. Only the fixed charges come from our pricing of them."""
    untaxed = amount_of(line for line in before.lines if line.item.group != "tax")
    with_tax = before.total / untaxed if untaxed else ONE
    earlier_fixed = cents(amount_of(_fixed_lines(before)) * with_tax)
    later_fixed = cents(amount_of(_fixed_lines(ours)) * with_tax)
    stretched = []
    for line in _fixed_lines(before):
        if line.item.unit == "day":
            stretched.append(line.amount * bill.days / against.days)
        else:
            stretched.append(line.amount * len(split(bill)) / len(split(against)))
    return ShownPrices(
        _price_shown(against, earlier_fixed),
        _price_shown(bill, later_fixed),
        earlier_fixed,
        later_fixed,
        cents(total(stretched) * with_tax),
    )


def _fixed_lines(priced: BillResult) -> list[Line]:
    return [line for line in priced.lines if line.item.unit in _FIXED_UNITS]


def _price_shown(bill: Bill, fixed: Decimal) -> Decimal | None:
    if bill.billed is None or bill.therms < _FEWEST_THERMS or bill.billed <= fixed:
        return None
    return (bill.billed - fixed) / bill.therms


def at_the_bills_prices(
    bill: Bill, against: Bill, use: UseChange, prices: ShownPrices, price: Decimal
) -> Amounts:
    """The causes that the therms and the fixed charges explain, with each therm at `price`."""

    def added(before: Decimal, after: Decimal) -> Decimal:
        return cents(after * price) - cents(before * price)

    longer = prices.fixed_for_its_days - prices.earlier_fixed
    return {
        "catch_up": added(against.therms, use.earlier) + added(use.later, bill.therms),
        "days": added(use.earlier, use.in_its_days) + longer,
        "weather": added(use.in_its_days, use.in_its_weather),
        "use": added(use.in_its_weather, use.later),
        "fixed_charges": prices.later_fixed - prices.fixed_for_its_days,
    }
