"""A fixed bill: a normal year's cost and a fee, paid in twelve equal amounts."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import add_months, next_month
from rates_db.base.errors import InputError
from rates_db.base.lazy import Lazy
from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, cents, exactly, in_equal_parts, total
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.case import Case
from rates_db.model.catalog_checks import BASE
from rates_db.model.tariff import GROUPS, Basis, FixedBill, Group, Price, Tariff
from rates_db.model.terms import Termination
from rates_db.pricing.charges.billing import (
    KnownColumns,
    Runs,
    bill_results,
    estimate_bills,
    price_charges,
    runs_of,
)
from rates_db.pricing.charges.columns import Column, every_line, joined
from rates_db.pricing.charges.lines import BillResult, Item, Line
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import WorkedPrice, least_sure
from rates_db.pricing.charges.steps import UnitPrice
from rates_db.pricing.premise import Weather

Workings = dict[str, list[Column]]
"""The columns behind each of the sheet's items that has a price, by the item's id."""


class FixedItem(Struct, frozen=True):
    """One of the sheet's numbered items. It has no amount when not set, or not due this year."""

    id: str
    label: str
    group: Group
    applies: bool
    amount: Decimal | None
    lines: Sequence[Line]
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


class FixedResult(Struct, frozen=True, dict=True):
    base: Tariff
    normal_therms: Decimal
    items: Sequence[FixedItem]
    monthly: Decimal
    total: Decimal
    termination: ExitCost | None
    pricers: tuple["FixedPricer", ...]
    """One for each building. They price the regular rate only when it is asked for."""

    @cached_property
    def regular_bills(self) -> list[BillResult]:
        """What the same therms come to on the regular rate."""
        return [b for each in self.pricers for b in each.regular_bills(each.premise.bills)]

    @cached_property
    @exactly
    def pay_as_you_go(self) -> Decimal:
        return total(bill.total for bill in self.regular_bills)

    @cached_property
    def normal_regular_bills(self) -> list[BillResult]:
        """What a normal year's therms come to on the regular rate."""
        years = (p.regular_bills(p.premise.in_normal_year.bills, "normal") for p in self.pricers)
        return [bill for year in years for bill in year]

    @cached_property
    @exactly
    def normal_pay_as_you_go(self) -> Decimal:
        return total(bill.total for bill in self.normal_regular_bills)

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
    """The base rate that the case names, in its terms or as the customer's current rate."""
    current = case.customer.current_rate
    return case.terms.base_rate or (current if current in fixed.base_rates else None)


def base_rate_of(fixed: FixedBill, case: Case) -> str:
    """The customer's base rate: the one given, or else the usual one for their class."""
    usual = fixed.residential_base if case.customer.kind == "residential" else fixed.other_base
    return given_base_rate(fixed, case) or usual


def has_prices(base: Tariff, beside: Plan) -> bool:
    """Whether all of a base rate's own charges have prices, for the premise of another plan."""
    return is_priced(Plan(base, beside.book, beside.premise, beside.notes))


def is_priced(plan: Plan) -> bool:
    """Whether a plan has charges, and a price for each in every month."""
    steps = [plan.steps(month) for month in plan.distinct_months]
    return any(steps) and not plan.unpriced


class FixedPricer:
    """Prices one premise's fixed bill, the regular rate beside it, and leaving early."""

    def __init__(self, fixed: FixedBill, plan: Plan) -> None:
        tariff, book, premise, notes = plan.tariff, plan.book, plan.premise, plan.notes
        self.tariff, self.fixed, self.book, self.premise = tariff, fixed, book, premise
        self.notes, self.plan = notes, plan
        self.base = book.catalog.tariff(base_rate_of(fixed, premise.case), book.day)
        if not given_base_rate(fixed, premise.case):
            notes.assume("base_rate", message("assumed.base_rate", rate=self.base.title))
        self.base_plan = Plan(self.base, book, premise, notes)
        self.base_has_prices = is_priced(self.base_plan)

    @cached_property
    def normal_base_plan(self) -> Plan:
        """The base rate's plan for a normal year."""
        return Plan(self.base, self.book, self.premise.in_normal_year, self.notes)

    @cached_property
    def normal_plan(self) -> Plan:
        """The fixed bill's own plan for a normal year, which has its taxes."""
        return Plan(self.tariff, self.book, self.premise.in_normal_year, self.notes)

    @property
    def agreed(self) -> Decimal | None:
        """The monthly amount of a customer who is already on this fixed bill, if they gave it."""
        case = self.premise.case
        return case.terms.fixed_amount if case.customer.current_rate == self.tariff.code else None

    @cached_property
    @exactly
    def implied_extra(self) -> Decimal:
        """The dollars a therm by which an agreed amount's prices are above those of today.

        The prices of an agreement are not on file, but its amount shows what they came to.
        """
        normal = self.premise.normal_therms
        if self.agreed is None or not total(normal):
            return ZERO
        today = items_total(self._items(self._workings(self.normal_base_plan)))
        return (self.agreed * BILLS_A_YEAR - today) / total(normal)

    @property
    def first_month(self) -> date:
        start = self.premise.case.terms.term_start
        return read_month(start) if start else next_month(self.book.day)

    def items(self, bills: Sequence[Bill]) -> list[FixedItem]:
        """The sheet's items, on any run of bills."""
        base = Plan(self.base, self.book, self.premise.with_bills(bills), self.notes)
        return self._items(self._workings(base))

    def _workings(self, base: Plan, known: KnownColumns | None = None) -> Workings:
        """The columns of each item, on the bills of a plan of the base rate."""
        bills = base.premise.bills
        base_charges, own_charges = runs_of([base, self.plan], bills)
        worked = {BASE: price_charges(base_charges, base.quantities, (), known)}
        therms = [bill.therms for bill in bills]
        for runs in own_charges:
            for column in _by_the_therm(runs, therms):
                worked.setdefault(column.kind.charge, []).append(column)
        for step in self.plan.steps(1):
            if step.charge.percent_of:
                named = (worked[name] for name in worked if name in step.charge.percent_of)
                worked[step.charge.id] = step.price([total(map(_amount, named))])
        return worked

    @exactly
    def _items(self, worked: Workings) -> list[FixedItem]:
        """The sheet's items, from the columns behind them."""
        base, label = worked[BASE], self.fixed.base_label
        items = [FixedItem(BASE, label, "delivery", True, _amount(base), Lazy(every_line, base))]
        for charge in self.tariff.charges:
            columns = worked.get(charge.id)
            applies = charge in self.plan.charges
            if applies and columns is None:
                unset = charge.factors() or [charge.id]
                applies = not all(name in self.notes.not_applying for name in unset)
            items.append(
                FixedItem(
                    charge.id,
                    charge.label,
                    charge.group,
                    applies,
                    amount=None if columns is None else _amount(columns),
                    lines=Lazy(every_line, columns or ()),
                    is_fee=bool(charge.percent_of),
                )
            )
        return items

    @exactly
    def regular_bills(
        self, bills: Sequence[Bill], weather: Weather | None = None
    ) -> list[BillResult]:
        """The premise's bills on the regular rate, had its usage and weather been these."""
        premise = self.premise
        if tuple(bills) != premise.bills:  # The same premise has its quantities ready.
            premise = replace(premise, bills=tuple(bills))
        if weather:
            premise = replace(premise, weather=weather)
        regular = self.book.catalog.regular_rate(self.base, self.tariff)
        return estimate_bills(Plan(regular, self.book, premise, Notes()))

    def price_year(self) -> tuple[FixedResult, list[BillResult]]:
        """The fixed bill's workings, and its twelve bills."""
        worked = self._workings(self.normal_base_plan)
        monthly, columns = self._equal_bills(worked)
        plan = self.normal_plan
        bills = bill_results(plan.premise.bills, columns, plan)
        self._note_regular_gas()
        leaving = self.premise.case.terms.termination
        result = FixedResult(
            self.base,
            total(self.premise.normal_therms),
            Lazy(self._items, worked),
            monthly,
            total(bill.total for bill in bills),
            self.exit_cost(leaving, self.agreed or monthly, self.first_month) if leaving else None,
            (self,),
        )
        return result, bills

    def year_columns(self, known: KnownColumns) -> list[Column]:
        """The columns of the twelve bills, at the prices that its plans have now."""
        _, columns = self._equal_bills(self._workings(self.normal_base_plan, known))
        return columns

    def _note_regular_gas(self) -> None:
        """Note the one price of the regular rate that the fixed bill does not have itself."""
        for month in self.premise.months if self.book.varies_by_month else [1]:
            price = self.book.work_out(self.fixed.regular_gas, None, month)
            if price:
                self.notes.use(price.factor_values)

    def _equal_bills(self, worked: Workings) -> tuple[Decimal, list[Column]]:
        """The monthly amount before tax, and the columns of twelve such bills with their tax.

        Each bill is in parts that add up to the year's groups.
        """
        sums = dict.fromkeys(GROUPS, ZERO)
        bases: dict[Group, set[Basis]] = {group: set() for group in GROUPS}
        groups: list[tuple[str, Group]] = [(BASE, "delivery")]
        groups += [(charge.id, charge.group) for charge in self.tariff.charges]
        for name, group in groups:
            if name in worked:
                sums[group] += _amount(worked[name])
                bases[group] |= {item.basis for c in worked[name] for item in c.items if item}
        monthly = cents(total(sums.values()) / BILLS_A_YEAR)
        delivery = in_equal_parts(sums["delivery"], BILLS_A_YEAR)
        supply = in_equal_parts(sums["supply"], BILLS_A_YEAR)
        riders = [monthly - one - other for one, other in zip(delivery, supply, strict=True)]
        parts: dict[Group, list[Decimal]] = {
            "delivery": delivery,
            "riders": riders,
            "supply": supply,
        }
        columns = []
        for group, amounts in parts.items():
            item = self._whole_group(group, bases[group])
            columns.append(Column(item, [item] * BILLS_A_YEAR, amounts, amounts))
        plan = self.normal_plan
        taxes = runs_of([plan.taxes], plan.premise.bills)[0] if plan.taxes else []
        return monthly, price_charges(taxes, plan.quantities, columns)

    def _whole_group(self, group: Group, bases: set[Basis]) -> Item:
        """The item for a group's whole share of an equal bill."""
        rate, basis = self.tariff.title, least_sure("filed", *bases)
        label, source = message(f"line.fixed_{group}"), message("source.fixed_bill", rate=rate)
        return Item(group, label, group, "amount", ONE, basis, source, rate=rate)

    def exit_price(self, price: Price) -> WorkedPrice | None:
        return self.book.work_out(price, "filed", 1)

    def exit_cost(self, leaving: Termination, monthly: Decimal, first_month: date) -> ExitCost:
        """What leaving early costs: the fees, and the gas used less the amounts paid."""
        served = len(leaving.actual_therms)
        bills = []
        for at, therms in enumerate(leaving.actual_therms):
            start, end = add_months(first_month, at), add_months(first_month, at + 1)
            template = self.premise.metered[0]
            bills.append(replace(template, start=start, end=end, therms=therms, peak_day=None))
        fee = settlement = ZERO
        if leaving.by == "customer":
            once = self.exit_price(self.fixed.exit_fee)
            each = self.exit_price(self.fixed.settlement)
            if once is None or each is None:
                raise InputError("The exit fee or settlement charge is not set. Set it first.")
            fee, settlement = cents(once.value), cents(each.value * (BILLS_A_YEAR - served))
        extra = cents(self.implied_extra * total(leaving.actual_therms))
        adjustment = items_total(self.items(bills)) + extra - served * monthly
        return ExitCost(served, fee, settlement, adjustment, exit_cap(self.fixed, monthly))


def _by_the_therm(runs: Runs, therms: Sequence[Decimal]) -> list[Column]:
    """The column of an item that has a price for each therm. Its amounts are not rounded."""
    parts = []
    for run, step in runs:
        if isinstance(step, UnitPrice) and step.charge.per:
            item, used = step.item, therms[run]
            amounts = [each * item.price for each in used]
            parts.append((run, [Column(item, [item] * len(used), used, amounts)]))
    return joined(parts, len(therms))


def _amount(columns: Sequence[Column]) -> Decimal:
    """An item's amount: all its lines, rounded once."""
    amount = ZERO
    for column in columns:
        amount = sum(column.amounts, amount)
    return cents(amount)


def exit_cap(fixed: FixedBill, monthly: Decimal) -> Decimal:
    """The most that leaving early can cost."""
    return cents(fixed.exit_cap * BILLS_A_YEAR * monthly)


def items_total(items: Sequence[FixedItem]) -> Decimal:
    """The sum of the items. One that is not set adds nothing, and is listed as not included."""
    return total(item.amount for item in items if item.amount is not None)
