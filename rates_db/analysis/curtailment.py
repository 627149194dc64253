"""What being interrupted would cost a customer who must then burn another fuel."""

from decimal import Decimal
from math import ceil

from msgspec import Struct

from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError, Problem
from rates_db.base.money import ZERO, cents, exactly, whole
from rates_db.model.tariff import needs_backup_fuel
from rates_db.model.units import THERMS_IN
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import cheapest


class Curtailment(Struct, frozen=True):
    rate: RateResult
    firm: RateResult | None
    """Now, or else the same utility's cheapest other eligible rate."""
    days: int
    day_therms: Decimal
    fuel_a_day: Decimal
    gas_avoided_a_day: Decimal

    @property
    def extra_a_day(self) -> Decimal:
        return self.fuel_a_day - self.gas_avoided_a_day

    @property
    def gap(self) -> Decimal | None:
        """How much less the interruptible rate costs than the firm one, if it does."""
        if self.firm is None or self.firm.total is None or self.rate.total is None:
            return None
        return self.firm.total - self.rate.total if self.firm.total > self.rate.total else None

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
    busiest = max(premise.bills, key=lambda bill: bill.therms / bill.days)
    used = whole(busiest.therms / busiest.days) if asked.day_therms is None else asked.day_therms
    if used > busiest.therms:
        text = f"A day cannot use more than its month's {busiest.therms:,} therms. Lower it."
        raise InputError([Problem(("analysis", "day_therms"), text)])
    lighter = [bill.therms - (used if bill is busiest else ZERO) for bill in premise.bills]
    without = price_rate(rate.tariff, premise.with_therms(lighter), subject.book).total
    if rate.total is None or without is None:
        raise InputError(f"{rate.title} cannot be priced for this caller.")
    comparison = subject.comparison
    others = [
        r for r in comparison.rates if r.utility == rate.utility and r.code != rate.tariff.code
    ]
    now = comparison.now.rate
    is_firm_now = now and now.utility == rate.utility and now.code != rate.tariff.code
    fuel = cents(used * asked.fuel_price / THERMS_IN[asked.fuel])
    return Curtailment(
        rate,
        now if is_firm_now else cheapest(others),
        asked.curtailed_days,
        used,
        fuel,
        rate.total - without,
    )
