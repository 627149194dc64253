"""Where a customer on a fixed bill is in its term, and what leaving it now comes to."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from rates_db.advice.situation import Situation
from rates_db.base.dates import add_months, days_in_month, months_touched
from rates_db.base.errors import InputError
from rates_db.base.money import ZERO, split_by_days
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.terms import Termination
from rates_db.pricing.premise import Premise


class Leaving(Struct, frozen=True):
    """Leaving a fixed bill at the end of this month."""

    is_in_term: bool
    """Whether the term that the customer gave is running."""
    is_last_month: bool = False
    amount: Decimal | None = None
    """What is owed before tax, if that can be priced. A refund is negative."""
    last_month: date | None = None
    """The last month of a term that is running."""


def leaving_now(situation: Situation) -> Leaving | None:
    """What leaving comes to, for one building on a fixed bill whose term's start is known."""
    case, premise = situation.case, situation.premise
    if premise is None or situation.now.source != "agreement" or not case.terms.term_start:
        return None
    first = read_month(case.terms.term_start)
    term = [add_months(first, count) for count in range(BILLS_A_YEAR)]
    this_month = case.priced_on.replace(day=1)
    if this_month not in term:
        return Leaving(is_in_term=False)
    if this_month == term[-1]:
        return Leaving(is_in_term=True, is_last_month=True, last_month=term[-1])
    code = case.customer.current_rate or ""
    rates = (situation.columns[code], situation.rate(code))
    fixed = next((rate.fixed_bill for rate in rates if rate.fixed_bill), None)
    if fixed is None:
        return Leaving(is_in_term=True, last_month=term[-1])
    served = case.terms.termination
    so_far = case.analysis.therms_so_far
    if so_far and len(so_far) < BILLS_A_YEAR:
        served = Termination(so_far, case.analysis.ended_by)
    if served is None:
        months_served = [month for month in term if month <= this_month]
        served = Termination(tuple(therms_in(premise, months_served)))
    try:
        cost = fixed.pricers[0].exit_cost(served, case.terms.fixed_amount or ZERO, first)
    except InputError:  # The exit charges are not set.
        return Leaving(is_in_term=True, last_month=term[-1])
    return Leaving(is_in_term=True, amount=cost.total, last_month=term[-1])


def normal_therms_in(premise: Premise, months: Sequence[date]) -> list[Decimal]:
    """Normal therms for each of some months. A bill is shared among its months by days."""
    therms = dict.fromkeys(range(1, 13), ZERO)
    for bill, normal in zip(premise.metered, premise.normal_therms, strict=True):
        touched = dict(months_touched(bill.start, bill.end))
        for month, share in zip(touched, split_by_days(normal, [*touched.values()]), strict=True):
            therms[month.month] += share
    return [therms[month.month] for month in months]


def therms_in(premise: Premise, months: Sequence[date]) -> list[Decimal]:
    """Each month's therms: as billed where real bills cover all of it, and else as expected."""
    billed, days = dict.fromkeys(months, ZERO), dict.fromkeys(months, 0)
    for bill in (each for each in premise.metered if not each.estimated):
        touched = dict(months_touched(bill.start, bill.end))
        shares = split_by_days(bill.therms, [*touched.values()])
        for month, share in zip(touched, shares, strict=True):
            if month in billed:
                billed[month] += share
                days[month] += touched[month]
    return [
        billed[month] if days[month] == days_in_month(month) else expected
        for month, expected in zip(months, normal_therms_in(premise, months), strict=True)
    ]
