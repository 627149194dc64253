"""A past bill, priced in stretches of days that each have their own prices."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from rates_db.base.dates import DAY, month_of, months_touched
from rates_db.base.messages import message
from rates_db.base.money import ONE, split_by_days
from rates_db.model.bills import Bill
from rates_db.model.tariff import OCCASIONAL, VOLUMES
from rates_db.pricing.charges.billing import Settled, estimate_lines
from rates_db.pricing.charges.columns import lines_of, repeated
from rates_db.pricing.charges.lines import Line
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.steps import Step, UnitPrice
from rates_db.pricing.quantities import Quantities, QuantityTable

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
            return self.plan.measures.months[at]
        return month_of(self.start, self.end).month


def has_seasons(plan: Plan) -> bool:
    """Whether any of a plan's charges or taxes has a season."""
    return any(each.has_seasons for each in plan.with_taxes)


def on_read_date(day: date, plan: Plan) -> list[Stretch]:
    """The one stretch of a bill that takes all its prices from the day that it was read."""
    return [Stretch(day, day + DAY, plan)]


def stretches_of(
    bill: Bill, changes: Sequence[date], plan_on: Callable[[date], Plan]
) -> list[Stretch]:
    """A bill's days, cut wherever a price changes or a season may."""
    cuts = {day for day in changes if bill.start < day < bill.end}
    plans = [plan_on(day) for day in (bill.start, *cuts)]
    if any(map(has_seasons, plans)):
        cuts |= {first for first, _ in months_touched(bill.start, bill.end) if first > bill.start}
    days = (bill.start, *sorted(cuts), bill.end)
    return [Stretch(start, end, plan_on(start)) for start, end in pairwise(days)]


def bill_lines(at: int, stretches: Sequence[Stretch], settled: Settled | None = None) -> list[Line]:
    """The lines of the premise's bill number `at`: each charge in turn, and then each tax."""
    if len(stretches) == 1 and not stretches[0].plan.by_read_date:
        return estimate_lines(stretches[0].plan, at, settled)
    lines = list(settled.lines) if settled else []
    known = [each.plan.quantities.row(at) for each in stretches]
    known += [settled.quantities] if settled else []
    quantities = {name: value for each in known for name, value in each.items()}
    btu_factor = stretches[0].plan.premise.bills[at].btu_factor
    for plans in ([each.plan for each in stretches], [each.plan.taxes for each in stretches]):
        steps = [
            _steps_by_id(plan, stretch, at, btu_factor)
            for plan, stretch in zip(plans, stretches, strict=True)
        ]
        for name in _in_order([each for each in plans if each], steps):
            alike = [each.get(name) for each in steps]
            lines += list(_split(stretches, alike, quantities, lines))
    return lines


def _steps_by_id(
    plan: Plan | None, stretch: Stretch, at: int, btu_factor: Decimal | None
) -> dict[str, Step]:
    """A plan's steps in one stretch of bill number `at`, by their charges' ids."""
    if plan is None:
        return {}
    steps = plan.steps(stretch.month(at), stretch.start.month, btu_factor)
    return {step.charge.id: step for step in steps}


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
    by_step = {step: step.lines(quantities, before) for step in set(steps) if step}
    whole = [by_step[step] if step else [] for step in steps]
    figures = [[(line.item.price, line.quantity) for line in lines] for lines in whole]
    alike = groupby(range(len(steps)), lambda at: figures[at])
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
            (quantity,) = step.measure(QuantityTable.of_one(quantities), repeated(before))
            lines = lines_of(step.price([split_by_days(quantity, days, places)[at]]), 0)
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
