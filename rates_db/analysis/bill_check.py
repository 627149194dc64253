"""Past bills priced at the prices of their own days, split where a price changed."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY
from rates_db.base.errors import InputError, Problem, refuse, unknown
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import ONE, exactly, split_by_days, total
from rates_db.model.case import Bill, Case
from rates_db.model.catalog import Catalog
from rates_db.model.periods import all_bills, split
from rates_db.model.tariff import Tariff
from rates_db.pricing import case_checks
from rates_db.pricing.charges.lines import BillResult, Line, Omission, amount_of
from rates_db.pricing.charges.notes import Assumption, Notes
from rates_db.pricing.charges.plan import Plan, tax_plan, tax_steps
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.steps import Step, UnitPrice
from rates_db.pricing.mechanisms.storage_ledger import Ledger, run_ledger
from rates_db.pricing.premise import Quantities, less_company_gas, premise_of
from rates_db.pricing.rates.price_rate import late_charge, note_assumptions, plan_warnings

_STANDING = ("month", "meter", "peak_day", "sbs_capacity", "excess_facilities", "fbs_quantity")


class CheckedBill(Struct, frozen=True):
    priced: BillResult
    billed: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        """What was billed beyond what RateDesk works out."""
        return None if self.billed is None else self.billed - self.priced.total


class BillCheck(Struct, frozen=True):
    tariff: Tariff
    bills: tuple[CheckedBill, ...]
    omissions: tuple[Omission, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Message, ...]

    def totals(self) -> tuple[Decimal, Decimal, Decimal] | None:
        """Priced, billed and their difference, over the bills that give what was billed."""
        known = [(bill.priced.total, bill.billed) for bill in self.bills if bill.billed is not None]
        priced, billed = total(pair[0] for pair in known), total(pair[1] for pair in known)
        return (priced, billed, billed - priced) if known else None


class _Stretch(Struct, frozen=True):
    start: date
    end: date
    step: Step | None

    @property
    def days(self) -> int:
        return (self.end - self.start).days


@exactly
def check_bills(case: Case, catalog: Catalog, code: str) -> BillCheck:
    """Every bill of the case as the utility would issue it: a supplier's gas is left out."""
    refuse(case_checks.naming_faults(case, catalog))
    codes = [rate.code for rate in catalog.rates(case.priced_on)]
    if code not in codes:
        raise InputError(unknown(code, "rate", codes))
    tariff = catalog.tariff(code, case.priced_on)
    if tariff.fixed_bill:
        raise InputError(
            f"{tariff.title} bills the amount in the customer's agreement whatever the usage, so "
            "there is nothing to work out. Compare the bill with the agreement."
        )
    if case.buildings or not (case.usage or case.days):
        raise InputError("A bill check needs the real bills of one building. Give those.")
    case = replace(case, estimate=None, terms=replace(case.terms, weather="actual"))
    return _Checker(case, catalog, tariff).check()


class _Checker:
    def __init__(self, case: Case, catalog: Catalog, tariff: Tariff) -> None:
        self.case, self.catalog, self.tariff = case, catalog, tariff
        parts, self.warnings = all_bills(case)
        self.premise = premise_of(case, catalog, parts)
        self.quantities = dict(zip((b.start for b in parts), self.premise.quantities, strict=True))
        self.notes = Notes()
        self.changes = catalog.change_dates
        self.plans: dict[date, Plan] = {}
        self.ledger: Ledger | None = None

    def plan_on(self, day: date) -> Plan:
        since = max((change for change in self.changes if change <= day), default=date.min)
        if since not in self.plans:
            book = PriceBook(self.catalog, day, self.case.factors)
            tariff = self.catalog.tariff(self.tariff.code, day)
            self.plans[since] = Plan(tariff, book, self.premise, self.notes, utility_only=True)
        return self.plans[since]

    def check(self) -> BillCheck:
        refuse(self._faults())
        if self.tariff.storage and self.premise.has_deliveries:
            self.ledger = run_ledger(self.plan_on, self.premise, self.tariff.storage)
        given = sorted(self.case.usage, key=lambda bill: bill.start) or self.premise.metered
        bills = [
            CheckedBill(self._price(bill), bill.billed) for bill in given if not bill.estimated
        ]
        warnings = list(self.warnings)
        for plan in self.plans.values():
            warnings += plan_warnings(plan)
            note_assumptions(plan)
            if any(
                c.billed_by_supplier and c.when in self.premise.circumstances
                for c in plan.tariff.charges
            ):
                warnings.append(message("warning.supplier_left_out"))
        omissions, assumptions = self.notes.omissions, self.notes.assumptions()
        return BillCheck(self.tariff, tuple(bills), omissions, assumptions, distinct(warnings))

    def _faults(self) -> Iterator[Problem]:
        yield from case_checks.storage_faults(self.premise)
        yield from case_checks.ledger_faults(self.premise, self.tariff, self.premise.bills[0].start)
        for row, bill in enumerate(self.case.usage):
            first, last = (
                case_checks.lapsed_quantities(self.plan_on(day).tariff, day)
                for day in (bill.start, bill.end - DAY)
            )
            for name in first.keys() & last.keys():
                if getattr(bill, name, None) is not None:
                    yield Problem(("usage", row, name), first[name])

    def _price(self, bill: Bill) -> BillResult:
        lines = [line for part in split(bill) for line in self._lines(part)]
        plan = self.plan_on(bill.end - DAY)
        late = (
            late_charge(plan.tariff.late_charge, lines, plan.book)
            if plan.tariff.late_charge
            else None
        )
        return BillResult(bill.start, bill.end, bill.therms, (*lines,), amount_of(lines), late)

    def _lines(self, bill: Bill) -> list[Line]:
        edges = [bill.start, *(d for d in self.changes if bill.start < d < bill.end), bill.end]
        own, taxes = [], []
        for start in edges[:-1]:
            plan = self.plan_on(start)
            own.append(plan.steps(bill.month.month))
            taxing = tax_plan(plan.tariff, plan.book, self.premise, self.notes)
            taxes.append(tax_steps(taxing, bill.month.month))
        settled = self.ledger.months[bill.start] if self.ledger else None
        lines = list(settled.lines) if settled else []
        given = less_company_gas(self.quantities[bill.start], self.tariff.company_supplied)
        for steps in (own, taxes):
            by_id = [{step.charge.id: step for step in stretch} for stretch in steps]
            for name in _in_order(by_id):
                stretches = [
                    _Stretch(*edge, found.get(name))
                    for edge, found in zip(pairwise(edges), by_id, strict=True)
                ]
                charge = next(stretch.step.charge for stretch in stretches if stretch.step)
                quantities = settled.quantities(given, charge) if settled else given
                lines += _lines_by_stretch(stretches, quantities, lines)
        return lines


def _in_order(stretches: Sequence[dict[str, Step]]) -> list[str]:
    """Every charge of any stretch, each after those that it follows in its own."""
    order: list[str] = []
    for steps in stretches:
        at = 0
        for name in steps:
            if name not in order:
                order.insert(at, name)
            at = max(at, order.index(name) + 1)
    return order


def _lines_by_stretch(
    stretches: list[_Stretch], quantities: Quantities, before: list[Line]
) -> list[Line]:
    """One charge's lines, with a set for each stretch of days in which its price held."""

    def whole(stretch: _Stretch) -> list[Line]:
        return stretch.step.lines(quantities, before) if stretch.step else []

    merged = []
    for _, group in groupby(stretches, lambda s: [(x.item.price, x.quantity) for x in whole(s)]):
        run = list(group)
        merged.append(replace(run[0], end=run[-1].end))
    if len(merged) == 1:
        return whole(merged[0])
    days, lines = [stretch.days for stretch in merged], list[Line]()
    for at, stretch in enumerate(merged):
        step = stretch.step
        if isinstance(step, UnitPrice) and step.charge.per not in _STANDING:
            parts = step.price(split_by_days(step.measure(quantities, before), days)[at])
        else:
            parts = [_part_of(line, days, at) for line in whole(stretch)]
        for line in parts:
            label = message(
                "line.stretch", label=line.item.label, start=stretch.start, last=stretch.end - DAY
            )
            lines.append(replace(line, item=replace(line.item, label=label)))
    return lines


def _part_of(line: Line, days: Sequence[int], at: int) -> Line:
    """One stretch's part of a monthly or block charge, which is split by days."""
    amount = split_by_days(line.amount, days)[at]
    label = message(
        "line.days_of", label=line.item.label, days=days[at], of=sum(days), whole=line.amount
    )
    return Line(replace(line.item, label=label, unit="amount", price=ONE), amount, amount)
