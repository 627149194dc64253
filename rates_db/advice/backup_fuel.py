"""What a day without gas costs a customer who must then burn another fuel."""

from decimal import Decimal
from typing import NamedTuple

from rates_db.base.money import ZERO, cents, total, whole
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.bills import Bill
from rates_db.model.units import THERMS_IN
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.rates.totals import Repricer
from rates_db.pricing.site import Site


class DayOnFuel(NamedTuple):
    therms: Decimal
    fuel: Decimal
    gas_avoided: Decimal


def busiest_bill(premise: Premise) -> Bill:
    return max(premise.bills, key=lambda bill: bill.therms / bill.days)


def day_therms(premise: Premise, asked: AnalysisInputs) -> Decimal:
    """The therms of a day without gas: as given, or else a mean day of the busiest bill."""
    busiest = busiest_bill(premise)
    if asked.day_therms is None:
        return whole(busiest.therms / busiest.days)
    return min(asked.day_therms, busiest.therms)


def day_on_fuel(site: Site, rate: RateResult, asked: AnalysisInputs, price: Decimal) -> DayOnFuel:
    """One day on a fuel at a price, which is for the unit that was `asked`."""
    premise = site.premise
    busiest, used = busiest_bill(premise), day_therms(premise, asked)
    lighter = [bill.therms - (used if bill is busiest else ZERO) for bill in premise.bills]
    with_day, without = (
        total(Repricer(rate.tariff, each, site.book).bill_totals(site.book))
        for each in (premise, premise.with_therms(lighter))
    )
    return DayOnFuel(used, cents(used * price / THERMS_IN[asked.fuel]), with_day - without)


def extra_a_day(site: Site, rate: RateResult, asked: AnalysisInputs) -> Decimal:
    """What such a day adds. A fuel whose price was not given is taken as $1 a therm over gas."""
    if asked.fuel_price is None:
        return day_therms(site.premise, asked)
    day = day_on_fuel(site, rate, asked, asked.fuel_price)
    return day.fuel - day.gas_avoided
