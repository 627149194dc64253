"""The one loop that prices bills, for an estimate, a bill check and a fixed bill alike.

It goes a charge at a time, down all the bills. Their lines are made only when they are read.
"""

from collections.abc import Sequence
from itertools import chain, groupby
from typing import NamedTuple

from rates_db.base.lazy import Lazy, keep
from rates_db.model.bills import Bill
from rates_db.model.tariff import LateCharge
from rates_db.pricing.charges.columns import (
    Column,
    at_unit_prices,
    joined,
    lines_of,
    repeated,
    totals_of,
)
from rates_db.pricing.charges.lines import BillResult, Item, LateTerms, Line
from rates_db.pricing.charges.plan import Plan, Steps
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.steps import Step, UnitPrice
from rates_db.pricing.quantities import Quantities, QuantityTable

ALL_BILLS = slice(None)

Runs = list[tuple[slice, Step]]
"""One charge's steps, each with the run of bills that it prices."""

KnownColumns = dict[Step, list[Column]]
"""The columns that steps have already come to, on one set of bills."""


class Settled(NamedTuple):
    """What a storage ledger gives a bill: its first lines, and the quantities that it moved."""

    lines: Sequence[Line]
    quantities: Quantities


def runs_of(plans: Sequence[Plan], bills: Sequence[Bill]) -> list[list[Runs]]:
    """For each plan, the runs of each of its charges on some bills."""
    month, btu_factor = plans[0].month_of(bills[0]), bills[0].btu_factor
    first = [plan.steps_by_charge(month, None, btu_factor) for plan in plans]
    if not any(plan.varies_by_bill for plan in plans):
        return [[[(ALL_BILLS, step)] for step in steps if step] for steps in first]
    by_plan: list[list[Steps]] = [[] for _ in plans]
    for bill in bills:
        month = plans[0].month_of(bill)
        for plan, rows in zip(plans, by_plan, strict=True):
            rows.append(plan.steps_by_charge(month, None, bill.btu_factor))
    return [[_runs(steps) for steps in zip(*rows, strict=True)] for rows in by_plan]


def _charges_and_taxes(plan: Plan, bills: Sequence[Bill]) -> list[Runs]:
    return list(chain.from_iterable(runs_of(plan.with_taxes, bills)))


def _runs(steps: Sequence[Step | None]) -> Runs:
    """One charge's runs, from its step on each bill."""
    if steps.count(steps[0]) == len(steps):
        return [(ALL_BILLS, steps[0])] if steps[0] else []
    runs: Runs = []
    start = 0
    for step, alike in groupby(steps):
        end = start + len(list(alike))
        if step:
            runs.append((slice(start, end), step))
        start = end
    return runs


def price_charges(
    charges: Sequence[Runs],
    bills: QuantityTable,
    before: Sequence[Column] = (),
    known: KnownColumns | None = None,
) -> list[Column]:
    """The columns `before`, and then those of each charge in turn."""
    columns = list(before)
    for runs in charges:
        if not runs:
            continue
        run, step = runs[0]
        if run is not ALL_BILLS:
            columns += _price_runs(runs, bills, columns)
        elif known is None or step.charge.per is None:  # With no `per`, it turns on other charges.
            columns += step.columns(bills, columns)
        else:
            columns += known.get(step) or keep(known, step, step.columns(bills, ()))
    return columns


def _price_runs(runs: Runs, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
    """The columns of a charge whose step is not the same on every bill."""
    items: list[Item] = []
    for run, step in runs:
        if type(step) is UnitPrice:
            items += [step.item] * (run.stop - run.start)
    if len(items) == bills.count:  # Only the price differs, as the gas's does from month to month.
        _, step = runs[0]
        quantities = step.measure(bills, before)
        return [at_unit_prices(items, [item.price for item in items], quantities)]
    parts = []
    for run, step in runs:
        earlier = () if step.charge.per else [column.part(run) for column in before]
        parts.append((run, step.columns(bills.part(run), earlier)))
    return joined(parts, bills.count)


def price_columns(
    plan: Plan, run: slice = ALL_BILLS, known: KnownColumns | None = None
) -> list[Column]:
    """The columns of the premise's bills, or of a run of them: the charges and then the taxes."""
    charges = _charges_and_taxes(plan, plan.premise.bills[run])
    return price_charges(charges, plan.quantities.part(run), (), known)


def estimate_lines(plan: Plan, at: int, settled: Settled | None = None) -> list[Line]:
    """The lines of the premise's bill number `at`, at one day's prices."""
    charges = _charges_and_taxes(plan, [plan.premise.bills[at]])
    settled = settled or Settled((), {})
    quantities = QuantityTable.of_one(plan.quantities.row(at) | settled.quantities)
    return lines_of(price_charges(charges, quantities, repeated(settled.lines)), 0)


def estimate_bills(plan: Plan) -> list[BillResult]:
    """The premise's bills, at one day's prices."""
    return bill_results(plan.premise.bills, price_columns(plan), plan)


def bill_results(bills: Sequence[Bill], columns: Sequence[Column], plan: Plan) -> list[BillResult]:
    """The bills that some columns add up to."""
    totals = totals_of(columns, len(bills))
    late = _late_terms(plan.tariff.late_charge, plan.book)
    lines = [Lazy(lines_of, columns, at) for at in range(len(bills))]
    return [
        BillResult(bill.start, bill.end, bill.therms, lines[at], totals[at], late, bill.estimated)
        for at, bill in enumerate(bills)
    ]


def bill_result(bill: Bill, lines: Sequence[Line], plan: Plan) -> BillResult:
    """The bill that some lines add up to."""
    return bill_results([bill], repeated(lines), plan)[0]


def _late_terms(late: LateCharge | None, book: PriceBook) -> LateTerms | None:
    """A late charge with its prices filled in. None if there is none, or a price is not set."""
    if late is None:
        return None
    blocks = []
    for block in late.blocks:
        figure = book.work_out(block.price, "filed", 1)
        if figure is None:
            return None
        blocks.append((block.size, figure.value))
    return LateTerms(late.percent_of, tuple(blocks))
