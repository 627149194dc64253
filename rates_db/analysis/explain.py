"""Why one bill differs from an earlier one. All that is said of that is decided here."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.analysis.causes import (
    Amounts,
    CauseKind,
    at_our_prices,
    at_the_bills_prices,
    shown_prices,
)
from rates_db.analysis.use_change import UseChange, use_change
from rates_db.base.dates import add_months
from rates_db.base.errors import InputError, Problem
from rates_db.base.money import exactly, in_whole_dollars, total
from rates_db.model.bills import Bill
from rates_db.pricing.bill_check import BillCheck, Checker, check_bills

PARTS: dict[str, tuple[CauseKind, ...]] = {
    "days": ("days",),
    "weather": ("weather",),
    "use": ("use", "catch_up"),
    "prices": ("prices", "therm_price", "fixed_charges"),
    "unexplained": ("unexplained",),
}
"""The five parts of a difference, and the causes that each is made of."""

PricesFrom = Literal["file", "bills", "assumed"]
Action = Literal["meter_check", "read_meter", "check_amounts", "bill_review", "get_amounts", "none"]
NextStep = Literal["nothing", "find_out", "refer"]
_NEXT_STEPS: dict[Action, NextStep] = {
    "meter_check": "refer",
    "read_meter": "find_out",
    "check_amounts": "find_out",
    "bill_review": "refer",
    "get_amounts": "find_out",
    "none": "nothing",
}

# These three thresholds are assumed.
_ODD_PRICE_RATIO = Decimal("1.5")
"""A price a therm that moved by this factor may be a past-due amount or a budget payment."""
_LEAST_TO_REVIEW = Decimal(5)
_SHARE_TO_REVIEW = Decimal("0.02")


class Cause(Struct, frozen=True):
    kind: CauseKind
    amount: Decimal
    dollars: Decimal
    """The amount as it is said. The causes' whole dollars add up to the difference's."""


class ThermPrices(Struct, frozen=True):
    """The price a therm that each bill shows, tax included."""

    earlier: Decimal
    later: Decimal
    fixed: Decimal
    """The later bill's fixed charges, which its price leaves out."""

    @property
    def are_far_apart(self) -> bool:
        low, high = sorted((self.earlier, self.later))
        return high > low * _ODD_PRICE_RATIO


class Explanation(Struct, frozen=True):
    bill: Bill
    against: Bill
    total: Decimal
    against_total: Decimal
    is_as_billed: bool
    """Whether the totals are the amounts billed. Otherwise both are worked out."""
    causes: tuple[Cause, ...]
    """Each that was measured and is not zero, in the order in which they are said."""
    use: UseChange
    prices_from: PricesFrom
    therm_prices: ThermPrices | None
    """The price a therm of each bill, if the prices come from the bills and both show one."""
    action: Action
    check: BillCheck

    @property
    def difference(self) -> Decimal:
        return self.total - self.against_total

    @property
    def parts(self) -> dict[str, Decimal]:
        """The dollars of each of PARTS. They add up to the difference."""
        return {
            name: total(cause.amount for cause in self.causes if cause.kind in kinds)
            for name, kinds in PARTS.items()
        }

    @property
    def may_be_catching_up(self) -> bool:
        """Whether a higher bill follows an estimated reading, whose error cannot be measured."""
        is_measured = self.use.weather_gap is None
        has_more_use = self.difference > 0 and self.use.later > self.use.in_its_days
        return self.use.follows_estimate and not is_measured and has_more_use

    @property
    def lead(self) -> Cause | None:
        """The cause that answers the question, if any pushed the bill the way that it went."""
        pushing = (cause for cause in self.causes if cause.dollars * self.difference > 0)
        return next(pushing, None)

    @property
    def turns_on_odd_amounts(self) -> bool:
        """Whether the answer would rest on a change in price that is hard to believe."""
        if self.therm_prices is None or not self.therm_prices.are_far_apart:
            return False
        return self.lead is None or self.lead.kind == "therm_price"

    @property
    def needs_safety_line(self) -> bool:
        return self.use.is_beyond_weather

    @property
    def next_step(self) -> NextStep:
        return _NEXT_STEPS[self.action]


@exactly
def explain(checker: Checker, month: date | None, against_month: date | None) -> Explanation:
    """Why a month's bill differs from an earlier month's.

    By default it is the newest bill, against that month a year before or else the bill before.
    """
    if checker.premise.has_deliveries:
        raise InputError("These bills turn on each day's deliveries. Use the storage ledger.")
    check, given = checker.check(), checker.given
    bill, against = _chosen(given, month, against_month)
    ours, before = (check.bills[given.index(each)].priced for each in (bill, against))
    use = use_change(checker.premise, given, bill, against)
    new, old, is_as_billed = ours.total, before.total, False
    if bill.billed is not None and against.billed is not None:
        new, old, is_as_billed = bill.billed, against.billed, True

    is_on_file = check.is_sure or _are_on_file(checker, bill, against)
    prices_from: PricesFrom = "file" if is_on_file else "assumed"
    shown = shown_prices(bill, against, ours, before)
    price = shown.earlier or shown.later
    prices = None
    if is_as_billed and price and not is_on_file:
        prices_from = "bills"
        if shown.earlier and shown.later:
            prices = ThermPrices(shown.earlier, shown.later, shown.later_fixed)
        amounts = at_the_bills_prices(bill, against, use, shown, price)
    else:
        amounts = at_our_prices(checker, bill, against, use, ours.total, before.total)
    rest = new - old - total(amounts.values())
    amounts["therm_price" if prices else "unexplained"] = rest

    causes = _in_order(amounts, new - old)
    found = Explanation(
        bill, against, new, old, is_as_billed, causes, use, prices_from, prices, "none", check
    )
    return replace(found, action=_action(found))


def _are_on_file(checker: Checker, bill: Bill, against: Bill) -> bool:
    """Whether every price of these two bills is on file, whatever those of the others are."""
    pair = replace(checker.case, usage=(against, bill), days=())
    return check_bills(pair, checker.catalog, checker.tariff.code).is_sure


def _in_order(amounts: Amounts, difference: Decimal) -> tuple[Cause, ...]:
    """The causes that pushed the bill the way that it went, largest first, and then the others.

    A catch-up that did so leads, whatever its size.
    """
    sign = -1 if difference < 0 else 1
    kinds = [kind for kind, amount in amounts.items() if amount]
    rounded = in_whole_dollars([amounts[kind] for kind in kinds])
    causes = [
        Cause(kind, amounts[kind], dollars) for kind, dollars in zip(kinds, rounded, strict=True)
    ]

    def rank(cause: Cause) -> tuple[bool, bool, Decimal]:
        return cause.amount * sign < 0, cause.kind != "catch_up", -abs(cause.amount)

    return tuple(sorted(causes, key=rank))


def _action(found: Explanation) -> Action:
    """What the caller should do next."""
    if found.needs_safety_line:
        return "meter_check"
    if found.bill.estimated_read or found.may_be_catching_up:
        return "read_meter"
    if found.therm_prices and found.therm_prices.are_far_apart:
        return "check_amounts"
    unexplained = abs(found.parts["unexplained"])
    if unexplained > max(_LEAST_TO_REVIEW, _SHARE_TO_REVIEW * found.total):
        return "bill_review" if found.prices_from == "file" else "check_amounts"
    if found.prices_from == "assumed" and not found.is_as_billed:
        return "get_amounts"
    return "none"


def _chosen(bills: Sequence[Bill], month: date | None, against: date | None) -> tuple[Bill, Bill]:
    """The bill to explain, and the earlier one that it is set against."""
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
        key = "against_month" if against else "high_month"
        raise InputError([Problem(("analysis", key), text)])
    return bill, by_month.get(against or add_months(bill.month, -12), earlier[-1])
