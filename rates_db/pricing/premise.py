"""A premise: one building's bills, weather and quantities, ready for any rate to price."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import chain
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, ZERO, cents, total, whole
from rates_db.model.case import BILLS_A_YEAR, LONG_BILL_DAYS, TRANSPORT_FIELDS, Bill, Case
from rates_db.model.catalog import Catalog
from rates_db.model.periods import all_bills, gaps, is_year
from rates_db.model.tariff import Circumstance
from rates_db.model.weather import Climate, WeatherFit, fit_weather

Quantities = dict[str, Decimal]
"""One bill's quantities, by the names that a charge's `per` uses. Absent means none."""

# Nicor's own formula for a customer without daily readings: a month's use falls on 21 days of 30.
PEAK_DAYS, MONTH_DAYS = 21, 30
_transport_fields = attrgetter(*TRANSPORT_FIELDS)


class Premise(Struct, frozen=True, dict=True):
    case: Case
    metered: tuple[Bill, ...]
    """The bills to price, as they were metered."""
    bills: tuple[Bill, ...]
    """The same bills with the therms that are priced, which may be a normal year's."""
    normal_therms: tuple[Decimal, ...]
    quantities: tuple[Quantities, ...]
    is_year: bool
    climate: Climate
    fit: WeatherFit | None
    warnings: tuple[Message, ...]

    @property
    def metered_therms(self) -> Decimal:
        return total(bill.therms for bill in self.metered)

    @property
    def therms(self) -> Decimal:
        return total(bill.therms for bill in self.bills)

    @property
    def estimated_bills(self) -> int:
        return sum(bill.estimated for bill in self.metered)

    @property
    def highest_peak(self) -> Decimal:
        return max(quantities["peak_day"] for quantities in self.quantities)

    @property
    def sbs_capacity(self) -> Decimal:
        return self.quantities[0]["sbs_capacity"]

    @property
    def has_deliveries(self) -> bool:
        return bool(self.case.days) and self.case.days[0].delivered is not None

    @cached_property
    def months(self) -> list[int]:
        """The calendar month of each bill."""
        return [bill.month.month for bill in self.bills]

    @cached_property
    def measured(self) -> set[str | None]:
        """The quantities that any bill has. It includes None, which a charge with no `per` has."""
        return {None, *chain(*self.quantities)}

    @cached_property
    def circumstances(self) -> set[Circumstance | None]:
        """The circumstances that hold here. It includes None, which a charge with no `when` has."""
        terms = self.case.terms
        tested: dict[Circumstance, bool] = {
            "company_gas": terms.supply == "company",
            "supplier_gas": terms.supply == "supplier",
            "amr": terms.amr,
            "first_year": terms.program_year == 1,
            "taxable": self.case.customer.pays_tax,
        }
        return {None, *(name for name, holds in tested.items() if holds)}

    def therms_in_weather_of(self, year: int) -> list[Decimal]:
        """Each bill's therms in one of the normal years' weather."""
        fit = self.fit
        if fit is None or not fit.follows_weather:
            raise InputError(
                "It takes a year of use that follows the weather to try other weather."
            )
        return [
            fit.adjusted(normal, self.climate.in_year(bill.start, bill.end, year) - cold.normal)
            for bill, normal, cold in zip(
                self.metered, self.normal_therms, fit.degree_days, strict=True
            )
        ]

    def as_if_metered(self, therms: Sequence[Decimal], normal: Sequence[Decimal]) -> "Premise":
        """The same premise, had its meter shown other therms."""
        bills = tuple(map(resized, self.bills, therms))
        quantities = quantities_of(bills, self.case)
        return replace(
            self, metered=bills, bills=bills, normal_therms=(*normal,), quantities=quantities
        )

    def bills_of(self, therms: Sequence[Decimal]) -> tuple[Bill, ...]:
        return tuple(replace(b, therms=t) for b, t in zip(self.metered, therms, strict=True))

    def with_therms(self, therms: Sequence[Decimal]) -> "Premise":
        """The same premise, priced on other therms."""
        bills = self.bills_of(therms)
        return replace(self, bills=bills, quantities=quantities_of(bills, self.case))


def resized(bill: Bill, therms: Decimal) -> Bill:
    """A bill with other therms, and any peak day changed in step."""
    if therms == bill.therms:
        return bill
    peak = whole(bill.peak_day * therms / bill.therms) if bill.peak_day and bill.therms else None
    return replace(bill, therms=therms, peak_day=peak)


def premise_of(case: Case, catalog: Catalog, bills: Sequence[Bill] | None = None) -> Premise:
    """The newest twelve bills of a case, or the given ones, ready to price."""
    every, warnings = all_bills(case)
    metered = tuple(every[-BILLS_A_YEAR:] if bills is None else bills)
    year = is_year(metered)
    climate = climate_of(case, catalog)
    fit = fit_weather(metered, climate) if year else None
    if case.terms.normal_therms and len(metered) == BILLS_A_YEAR:
        normal = case.terms.normal_therms
    else:
        normal = tuple(fit.normal_therms(metered) if fit else (bill.therms for bill in metered))
    warnings += _usage_warnings(case, metered, older=sum(b.end <= metered[0].start for b in every))
    quantities = quantities_of(metered, case)
    premise = Premise(case, metered, metered, normal, quantities, year, climate, fit, (*warnings,))
    return premise.with_therms(normal) if case.terms.weather == "normal" else premise


def climate_of(case: Case, catalog: Catalog) -> Climate:
    utility = catalog.utilities.get(case.customer.utility)
    return catalog.climate(
        case.terms.weather_place or (utility.weather_place if utility else catalog.usual_place)
    )


def quantities_of(bills: Sequence[Bill], case: Case) -> tuple[Quantities, ...]:
    terms = case.terms
    peaks = [_peak_day(bill) for bill in bills]
    mdcq = max(peaks) if terms.mdcq is None else terms.mdcq
    standing = {
        "once": ONE,
        "month": ONE,
        "meter": Decimal(len(case.meters)),
        "sbs_capacity": mdcq if terms.sbs_capacity is None else terms.sbs_capacity,
    }
    for name in ("excess_facilities", "fbs_quantity"):
        if value := getattr(terms, name):
            standing[name] = value
    if switches := terms.supply == "supplier" if terms.switches is None else terms.switches:
        standing["switch"] = Decimal(int(switches))
    every = []
    for bill, peak in zip(bills, peaks, strict=True):
        own = standing | {"therms": bill.therms, "transported": bill.therms, "peak_day": peak}
        if any(given := _transport_fields(bill)):
            own |= {name: v for name, v in zip(TRANSPORT_FIELDS, given, strict=True) if v}
        if bill.last_resort_days:
            own["last_resort"] = cents(bill.therms * bill.last_resort_days / bill.days)
        every.append(own)
    return tuple(every)


def less_company_gas(quantities: Quantities, company_supplied: Sequence[str]) -> Quantities:
    """The quantities with `transported` reduced by the gas that the company supplied."""
    supplied = [quantities[name] for name in company_supplied if name in quantities]
    if not supplied:
        return quantities
    return quantities | {"transported": max(ZERO, quantities["therms"] - total(supplied))}


def _peak_day(bill: Bill) -> Decimal:
    if bill.peak_day is not None:
        return bill.peak_day
    return whole(bill.therms * MONTH_DAYS / (bill.days * PEAK_DAYS))


def _usage_warnings(case: Case, bills: Sequence[Bill], older: int) -> Iterator[Message]:
    if not is_year(bills):
        days = sum(bill.days for bill in bills)
        yield message("warning.not_a_year", count=len(bills), days=days)
    if older:
        yield message("warning.older_bills", count=older)
    yield from gaps(bills)
    for bill in case.usage:
        if bill.days > LONG_BILL_DAYS and bill.end > bills[0].start:
            yield message("warning.long_bill", start=bill.start, days=bill.days)
    if case.terms.normal_therms and len(bills) != BILLS_A_YEAR:
        yield message("warning.normal_therms_unused")
