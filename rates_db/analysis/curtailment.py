"""What being interrupted would cost a customer who must then burn another fuel."""

from decimal import Decimal
from math import ceil

from msgspec import Struct

from rates_db.advice.backup_fuel import busiest_bill, day_on_fuel
from rates_db.advice.situation import cheapest
from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError, Problem
from rates_db.base.money import exactly
from rates_db.model.tariff import needs_backup_fuel
from rates_db.pricing.rates.result import RateResult


class Curtailment(Struct, frozen=True):
    rate: RateResult
    firm: RateResult | None
    """Now, or else the same utility's cheapest other eligible rate."""
    gap: Decimal | None
    """How much less the interruptible rate surely costs than the firm one, if it does."""
    days: int
    day_therms: Decimal
    fuel_a_day: Decimal
    gas_avoided_a_day: Decimal

    @property
    def extra_a_day(self) -> Decimal:
        return self.fuel_a_day - self.gas_avoided_a_day

    @property
    def days_to_wipe_out(self) -> int | None:
        return ceil(self.gap / self.extra_a_day) if self.gap and self.extra_a_day > 0 else None

    def cost(self, days: int) -> tuple[Decimal, Decimal, Decimal, Decimal | None]:
        """The fuel, the gas avoided, the extra cost, and what is left of the gap."""
        extra = days * self.extra_a_day
        left = None if self.gap is None else self.gap - extra
        return days * self.fuel_a_day, days * self.gas_avoided_a_day, extra, left


@exactly
def curtailment(subject: Subject) -> Curtailment:
    """The cost of curtailed days. By default each uses a mean day of the busiest bill."""
    rate = subject.rate_with(needs_backup_fuel, "a backup fuel")
    premise, asked = subject.changeable, subject.asked
    if asked.fuel_price is None:
        text = "Enter what the backup fuel costs, by the gallon or for a therm's worth of heat."
        raise InputError([Problem(("analysis", "fuel_price"), text)])
    most = busiest_bill(premise).therms
    if (asked.day_therms or 0) > most:
        text = f"A day cannot use more than its month's {most:,} therms. Lower it."
        raise InputError([Problem(("analysis", "day_therms"), text)])
    if rate.total is None:
        raise InputError(f"{rate.title} cannot be priced for this caller.")
    comparison = subject.comparison
    others = [
        r
        for r in comparison.columns.values()
        if not r.id and r.utility == rate.utility and r.code != rate.tariff.code
    ]
    now = comparison.now.rate
    is_firm_now = now and now.utility == rate.utility and now.code != rate.tariff.code
    day = day_on_fuel(comparison.sites[0], rate, asked, asked.fuel_price)
    firm = now if is_firm_now else cheapest(others)
    choice = comparison.choice(rate.code)
    gap = None
    if choice and firm is now:
        gap = choice.gain  # The advice counts its days from this too.
    elif firm and firm.total is not None and firm.total > rate.total:
        gap = firm.total - rate.total
    return Curtailment(rate, firm, gap, asked.curtailed_days, *day)
