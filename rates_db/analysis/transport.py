"""A transportation rate's risks: its minimum bill, and a Critical Day."""

from datetime import date
from decimal import ROUND_CEILING, Decimal

from msgspec import Struct

from rates_db.analysis.subject import Subject
from rates_db.base.bisection import first_where
from rates_db.base.errors import InputError
from rates_db.base.money import ONE, ZERO, cents, exactly
from rates_db.model.bills import BILLS_A_YEAR, MOST_THERMS, Bill, Day
from rates_db.pricing.charges.lines import amount_of
from rates_db.pricing.mechanisms.storage_ledger import StorageAccount
from rates_db.pricing.premise import resized
from rates_db.pricing.rates.result import RateResult

CAPACITY_MULTIPLES = (1, 5, 10, 20, 30)
"""Storage capacities to show beside the caller's, in days of MDCQ."""


class MinimumMonth(Struct, frozen=True):
    bill: Bill
    peak_day: Decimal | None
    top_up: Decimal
    stops_at: Decimal | None
    """The therms from which this bill would owe no top-up, its peak growing in step."""


class CriticalDay(Struct, frozen=True):
    capacity: Decimal
    is_current: bool
    withdrawn: Decimal
    authorized: Decimal
    unauthorized: Decimal
    cost: Decimal
    yearly_storage_charge: Decimal


@exactly
def minimum_months(subject: Subject) -> tuple[RateResult, list[MinimumMonth]]:
    """The rate that has a minimum bill, and what that adds to each of the caller's bills."""
    rate = subject.rate_with(lambda t: any(c.minimum_of for c in t.charges), "a minimum bill")
    premise = subject.plan(rate.tariff).premise
    minimums = [charge.id for charge in rate.tariff.charges if charge.minimum_of]

    def top_up(bill: Bill, therms: Decimal) -> Decimal:
        lines = subject.charges_on(rate.tariff, resized(bill, therms))
        return amount_of(line for line in lines if line.item.charge in minimums)

    def month(bill: Bill, peak_day: Decimal | None) -> MinimumMonth:
        stops_at = first_where(lambda therms: not top_up(bill, therms), MOST_THERMS, ONE)
        return MinimumMonth(bill, peak_day, top_up(bill, bill.therms), stops_at)

    return rate, list(map(month, premise.bills, premise.quantities.known("peak_day")))


@exactly
def critical_day(subject: Subject) -> tuple[RateResult, Decimal, Decimal, list[CriticalDay]]:
    """The rate, the day's use and its shortfall, and the cost at each storage capacity."""
    rate = subject.rate_with(lambda tariff: tariff.storage, "a storage service")
    plan, storage, asked = subject.plan(rate.tariff), rate.tariff.storage, subject.asked
    if storage is None or not storage.critical_months or not storage.critical_share:
        raise InputError(f"{rate.title} has no Critical Days.")
    premise, terms = plan.premise, plan.premise.case.terms
    used = premise.highest_peak if asked.day_therms is None else asked.day_therms
    short = used * asked.short_percent / 100
    mdcq = premise.highest_peak if terms.mdcq is None else terms.mdcq
    enough = max(mdcq, (short / storage.critical_share).quantize(ONE, ROUND_CEILING))
    capacities = {premise.sbs_capacity, enough, *(mdcq * n for n in CAPACITY_MULTIPLES)}
    # Only the shortfall matters, so the day is run as one that uses it and receives nothing.
    when = date(subject.comparison.priced_on.year, min(storage.critical_months), 1)
    reading = Day(when, short, ZERO, asked.day_price, critical=True)
    rows = []
    for capacity in sorted(capacities):
        balance = capacity if terms.storage_balance is None else terms.storage_balance
        day = StorageAccount(lambda _: plan, storage, capacity, balance).run_day(reading)
        steps = [step for step in plan.steps(when.month) if step.charge.per == "sbs_capacity"]
        held = premise.quantities.row(0) | {"sbs_capacity": capacity}
        rows.append(
            CriticalDay(
                capacity,
                capacity == premise.sbs_capacity,
                day.withdrawn,
                day.traded("authorized"),
                day.traded("unauthorized"),
                cents(day.dollars),
                BILLS_A_YEAR * amount_of(line for step in steps for line in step.lines(held, ())),
            )
        )
    return rate, used, short, rows
