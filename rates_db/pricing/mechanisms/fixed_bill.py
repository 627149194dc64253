"""A fixed bill: a normal year's cost and a fee, paid in twelve equal amounts."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import add_months, next_month
from rates_db.base.errors import InputError
from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, apportion, cents, total
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.case import Case
from rates_db.model.catalog_checks import BASE
from rates_db.model.derived_rates import regular_rate
from rates_db.model.tariff import FixedBill, Group, Price, Tariff
from rates_db.model.terms import Termination
from rates_db.pricing.charges.billing import Settled, bill_result, estimate_bills, estimate_lines
from rates_db.pricing.charges.lines import BillResult, Item, Line, amount_of
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook, WorkedPrice, least_sure
from rates_db.pricing.charges.steps import UnitPrice
from rates_db.pricing.premise import Premise


class FixedItem(Struct, frozen=True):
    """One of the sheet's numbered items. It has no amount when not set, or not due this year."""

    id: str
    label: str
    group: Group
    applies: bool
    amount: Decimal | None
    lines: tuple[Line, ...]
    """Its working. Per-therm lines are not rounded: the item is, once."""
    is_fee: bool = False


class ExitCost(Struct, frozen=True):
    """Leaving after some months, before tax. A negative total is a refund."""

    months: int
    exit_fee: Decimal
    settlement: Decimal
    adjustment: Decimal
    cap: Decimal

    @property
    def total(self) -> Decimal:
        return min(self.cap, self.exit_fee + self.settlement + self.adjustment)


class FixedResult(Struct, frozen=True):
    base: Tariff
    normal_therms: Decimal
    items: tuple[FixedItem, ...]
    monthly: Decimal
    total: Decimal
    pay_as_you_go: Decimal
    """What the same therms come to on the regular rate."""
    normal_pay_as_you_go: Decimal
    termination: ExitCost | None
    regular_bills: tuple[BillResult, ...] = ()

    @property
    def premium(self) -> Decimal:
        return self.total - self.pay_as_you_go

    @property
    def normal_premium(self) -> Decimal:
        return self.total - self.normal_pay_as_you_go

    @property
    def is_illustration(self) -> bool:
        """Whether any price is assumed or missing, so that this is not an enrollment amount."""
        assumed = any(line.item.basis == "assumed" for item in self.items for line in item.lines)
        return assumed or any(item.applies and item.amount is None for item in self.items)


def given_base_rate(fixed: FixedBill, case: Case) -> str | None:
    current = case.customer.current_rate
    return case.terms.base_rate or (current if current in fixed.base_rates else None)


def base_rate_of(fixed: FixedBill, case: Case) -> str:
    """The customer's base rate: the one given, or else the usual one for their class."""
    usual = fixed.residential_base if case.customer.kind == "residential" else fixed.other_base
    return given_base_rate(fixed, case) or usual


def has_prices(base: Tariff, beside: Plan) -> bool:
    """Whether all of a base rate's own charges have prices, for the premise of another plan."""
    plan = Plan(base, beside.book, beside.premise, beside.notes)
    steps = [plan.steps(month) for month in range(1, 13)]
    return any(steps) and not plan.unpriced


class FixedPricer:
    def __init__(
        self, tariff: Tariff, fixed: FixedBill, book: PriceBook, premise: Premise, notes: Notes
    ) -> None:
        self.tariff, self.fixed, self.book, self.premise = tariff, fixed, book, premise
        self.notes = notes
        self.base = book.catalog.tariff(base_rate_of(fixed, premise.case), book.day)
        if not given_base_rate(fixed, premise.case):
            notes.assume("base_rate", message("assumed.base_rate", rate=self.base.title))
        self.plan = Plan(tariff, book, premise, notes)
        self.regular = regular_rate(self.base, tariff)

    @property
    def agreed(self) -> Decimal | None:
        """The monthly amount of a customer who is already on this fixed bill, if they gave it."""
        case = self.premise.case
        return case.terms.fixed_amount if case.customer.current_rate == self.tariff.code else None

    @property
    def first_month(self) -> date:
        start = self.premise.case.terms.term_start
        return read_month(start) if start else next_month(self.book.day)

    def items(self, bills: Sequence[Bill]) -> list[FixedItem]:
        """The sheet's items, on any run of bills."""
        base = Plan(self.base, self.book, self.premise.with_bills(bills), self.notes)
        base_lines = []
        worked: dict[str, list[Line]] = {}
        for at, bill in enumerate(bills):
            base_lines += estimate_lines(base, at, parts=("charges",))
            for step in self.plan.steps(bill.month.month):
                if isinstance(step, UnitPrice) and step.charge.per:
                    line = Line(step.item, bill.therms, bill.therms * step.item.price)
                    worked.setdefault(step.charge.id, []).append(line)
        base_amount = amount_of(base_lines)
        items = [
            FixedItem(BASE, self.fixed.base_label, "delivery", True, base_amount, (*base_lines,))
        ]
        steps = {step.charge.id: step for step in self.plan.steps(1)}
        for charge in self.tariff.charges:
            if charge.percent_of and charge.id in steps:
                named = total(i.amount or ZERO for i in items if i.id in charge.percent_of)
                worked[charge.id] = steps[charge.id].price(named)
            lines = worked.get(charge.id)
            items.append(
                FixedItem(
                    charge.id,
                    charge.label,
                    charge.group,
                    applies=charge in self.plan.charges,
                    amount=None if lines is None else cents(amount_of(lines)),
                    lines=tuple(lines or ()),
                    is_fee=bool(charge.percent_of),
                )
            )
        return items

    def regular_bills(self, therms: Sequence[Decimal]) -> list[BillResult]:
        """The premise's ordinary bills on the regular rate, had it used these therms."""
        premise = self.premise.with_therms(therms)
        return estimate_bills(Plan(self.regular, self.book, premise, self.notes))

    def price_year(self) -> tuple[FixedResult, list[BillResult]]:
        normal = self.premise.bills_of(self.premise.normal_therms)
        items = self.items(normal)
        monthly = cents(items_total(items) / BILLS_A_YEAR)
        bills = self._equal_bills(normal, items, monthly)
        regular = self.regular_bills([bill.therms for bill in self.premise.bills])
        is_normal = self.premise.bills == normal
        in_normal_year = regular if is_normal else self.regular_bills(self.premise.normal_therms)
        leaving = self.premise.case.terms.termination
        result = FixedResult(
            self.base,
            total(self.premise.normal_therms),
            tuple(items),
            monthly,
            total(bill.total for bill in bills),
            total(bill.total for bill in regular),
            total(bill.total for bill in in_normal_year),
            self.exit_cost(leaving, self.agreed or monthly, self.first_month) if leaving else None,
            tuple(regular),
        )
        return result, bills

    def _equal_bills(
        self, normal: Sequence[Bill], items: Sequence[FixedItem], monthly: Decimal
    ) -> list[BillResult]:
        """Twelve bills of `monthly` and tax, each in parts that add up to the year's groups."""
        groups: tuple[Group, ...] = ("delivery", "riders", "supply")
        of = {group: [item for item in items if item.group == group] for group in groups}
        heads = [self._whole_group(group, of[group]) for group in groups]
        twelfths = [
            apportion(items_total(of[group]), [ONE] * BILLS_A_YEAR) for group in groups[::2]
        ]
        plan = Plan(self.tariff, self.book, self.premise.with_bills(normal), self.notes)
        bills = []
        for at, (bill, delivery, supply) in enumerate(zip(normal, *twelfths, strict=True)):
            amounts = (delivery, monthly - delivery - supply, supply)
            settled = Settled(list(map(Line, heads, amounts, amounts)), {})
            bills.append(bill_result(bill, estimate_lines(plan, at, settled, ("taxes",)), plan))
        return bills

    def _whole_group(self, group: Group, items: Sequence[FixedItem]) -> Item:
        bases = {line.item.basis for item in items for line in item.lines}
        source = message("source.fixed_bill", rate=self.tariff.title)
        label = message(f"line.fixed_{group}")
        return Item(group, label, group, "amount", ONE, least_sure("filed", *bases), source)

    def exit_price(self, price: Price) -> WorkedPrice | None:
        return self.book.work_out(price, "filed", 1)

    def exit_cost(self, leaving: Termination, monthly: Decimal, first_month: date) -> ExitCost:
        served = len(leaving.actual_therms)
        template = self.premise.metered[0]
        bills = [
            replace(
                template,
                start=add_months(first_month, k),
                end=add_months(first_month, k + 1),
                therms=t,
                peak_day=None,
            )
            for k, t in enumerate(leaving.actual_therms)
        ]
        fee = settlement = ZERO
        if leaving.by == "customer":
            once, each = (
                self.exit_price(self.fixed.exit_fee),
                self.exit_price(self.fixed.settlement),
            )
            if once is None or each is None:
                raise InputError("The exit fee or settlement charge is not set. Set it first.")
            fee, settlement = cents(once.value), cents(each.value * (BILLS_A_YEAR - served))
        adjustment = items_total(self.items(bills)) - served * monthly
        cap = cents(self.fixed.exit_cap * BILLS_A_YEAR * monthly)
        return ExitCost(served, fee, settlement, adjustment, cap)


def items_total(items: Sequence[FixedItem]) -> Decimal:
    """An item that is not set adds nothing here, and is listed as not included."""
    return total(item.amount for item in items if item.amount is not None)
