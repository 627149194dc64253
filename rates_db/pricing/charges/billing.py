"""The one loop that prices a bill, for an estimate, a bill check and a fixed bill alike.

A bill is priced in stretches of days, each at its own prices. An estimate has just one.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from rates_db.base.dates import DAY, month_of, months_touched
from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, cents, split_by_days
from rates_db.model.bills import Bill
from rates_db.model.tariff import OCCASIONAL, VOLUMES, LateCharge
from rates_db.pricing.charges.lines import BillResult, Line, amount_of
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.steps import Step, UnitPrice, named_amount
from rates_db.pricing.premise import Quantities

_BUILD_UP = {None, "day", "weather_therms", *VOLUMES, *OCCASIONAL} - {
    "excess_facilities",
    "fbs_quantity",
}
"""What builds up through a bill's days, and so is itself split at a price change."""


class Stretch(NamedTuple):
    """Some of a bill's days, with the plan in force on them."""

    start: date
    end: date
    plan: Plan

    def month(self, at: int) -> int:
        """The month whose prices it takes, in bill number `at`.

        A month's price in the catalog starts on its first day, so days take their own month's.
        Twelve prices given for a call have no dates, so the whole bill takes its month's.
        """
        if self.plan.book.has_monthly_overrides:
            return self.plan.premise.months[at]
        return month_of(self.start, self.end).month


class Settled(NamedTuple):
    """Lines that a bill has before any charge, and quantities that are known with them."""

    lines: Sequence[Line]
    quantities: Quantities


def stretches_of(
    bill: Bill, changes: Sequence[date], plan_on: Callable[[date], Plan]
) -> list[Stretch]:
    """A bill's days, cut wherever a price changes or a season may."""
    cuts = {day for day in changes if bill.start < day < bill.end}
    plans = [plan_on(day) for day in (bill.start, *cuts)]
    if any(plan.has_seasons or (plan.taxes and plan.taxes.has_seasons) for plan in plans):
        cuts |= {first for first, _ in months_touched(bill.start, bill.end) if first > bill.start}
    days = (bill.start, *sorted(cuts), bill.end)
    return [Stretch(start, end, plan_on(start)) for start, end in pairwise(days)]


def bill_lines(at: int, stretches: Sequence[Stretch], settled: Settled | None = None) -> list[Line]:
    """The lines of the premise's bill number `at`: each charge in turn, and then each tax."""
    if len(stretches) == 1:
        return estimate_lines(stretches[0].plan, at, settled)
    lines = list(settled.lines) if settled else []
    known = [each.plan.quantities[at] for each in stretches]
    known += [settled.quantities] if settled else []
    quantities = {name: value for each in known for name, value in each.items()}
    btu_factor = stretches[0].plan.premise.bills[at].btu_factor
    for plans in ([each.plan for each in stretches], [each.plan.taxes for each in stretches]):
        steps = [
            {s.charge.id: s for s in each.steps(stretch.month(at), stretch.start.month, btu_factor)}
            if each
            else {}
            for each, stretch in zip(plans, stretches, strict=True)
        ]
        for name in _in_order([each for each in plans if each], steps):
            alike = [each.get(name) for each in steps]
            lines += list(_split(stretches, alike, quantities, lines))
    return lines


def estimate_lines(plan: Plan, at: int, settled: Settled | None = None) -> list[Line]:
    """A bill's lines at one day's prices."""
    return run_steps(plan.steps_with_taxes(at), plan.quantities[at], settled)


def run_steps(
    steps: Sequence[Step], quantities: Quantities, settled: Settled | None = None
) -> list[Line]:
    lines: list[Line] = []
    if settled:
        quantities, lines = quantities | settled.quantities, list(settled.lines)
    for step in steps:
        lines += step.lines(quantities, lines)
    return lines


def bill_result(bill: Bill, lines: Sequence[Line], plan: Plan) -> BillResult:
    rule = plan.tariff.late_charge
    late = _late_charge(rule, lines, plan.book) if rule else None
    amount = amount_of(lines)
    return BillResult(bill.start, bill.end, bill.therms, (*lines,), amount, late, bill.estimated)


def estimate_bills(plan: Plan) -> list[BillResult]:
    premise = plan.premise
    return [
        bill_result(bill, run_steps(steps, quantities), plan)
        for bill, steps, quantities in zip(
            premise.bills, plan.steps_by_bill(), plan.quantities, strict=True
        )
    ]


def _late_charge(late: LateCharge, lines: Sequence[Line], book: PriceBook) -> Decimal | None:
    """What paying a bill late would add, rounded once."""
    left, charge = max(ZERO, named_amount(lines, late.percent_of)), ZERO
    for block in late.blocks:
        figure = book.work_out(block.price, "filed", 1)
        if figure is None:
            return None
        part = block.size if block.size and block.size < left else left
        charge += part * figure.value
        left -= part
    return cents(charge)


def _in_order(plans: Sequence[Plan], steps: Sequence[dict[str, Step]]) -> list[str]:
    """The charges that any stretch has, each after those that it follows in its own tariff."""
    order: list[str] = []
    for plan in plans:
        at = 0
        for name in (charge.id for charge in plan.charges):
            if name not in order:
                order.insert(at, name)
            at = max(at, order.index(name) + 1)
    return [name for name in order if any(name in each for each in steps)]


def _split(
    stretches: Sequence[Stretch],
    steps: Sequence[Step | None],
    quantities: Quantities,
    before: Sequence[Line],
) -> Iterator[Line]:
    """One charge's lines, with a set for each run of days in which its price held."""
    whole = [step.lines(quantities, before) if step else [] for step in steps]
    alike = groupby(range(len(steps)), lambda n: [(x.item.price, x.quantity) for x in whole[n]])
    runs = [list(run) for _, run in alike]
    if len(runs) == 1:
        yield from whole[0]
        return
    spans = [(stretches[run[0]].start, stretches[run[-1]].end) for run in runs]
    days = [(end - start).days for start, end in spans]
    for at, (run, (start, end)) in enumerate(zip(runs, spans, strict=True)):
        step = steps[run[0]]
        if isinstance(step, UnitPrice) and step.charge.per in _BUILD_UP and not step.charge.ratchet:
            places = stretches[run[0]].plan.tariff.share_places if step.charge.per else 2
            lines = step.price(split_by_days(step.measure(quantities, before), days, places)[at])
        else:
            lines = [_part_of(line, days, at) for line in whole[run[0]]]
        for line in lines:
            label = message("line.stretch", label=line.item.label, start=start, last=end - DAY)
            yield replace(line, item=replace(line.item, label=label))


def _part_of(line: Line, days: Sequence[int], at: int) -> Line:
    """One stretch's part of a monthly or block charge, which is split by days."""
    amount = split_by_days(line.amount, days)[at]
    label = message(
        "line.days_of", label=line.item.label, days=days[at], of=sum(days), whole=line.amount
    )
    return Line(replace(line.item, label=label, unit="amount", price=ONE), amount, amount)
