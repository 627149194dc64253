"""A premise: one building's bills, weather and quantities, ready for any rate to price."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.dates import DAY, add_months
from rates_db.base.errors import InputError
from rates_db.base.lazy import Lazy
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total, whole
from rates_db.base.records import Answer
from rates_db.model.bills import BILLS_A_YEAR, LONG_BILL_DAYS, Bill
from rates_db.model.case import ANSWER_PLACES, Case
from rates_db.model.catalog import Catalog
from rates_db.model.periods import all_bills, gaps, is_year
from rates_db.model.units import CCF_IN
from rates_db.model.utility import PeakFormula, Utility
from rates_db.model.weather import Climate, DegreeDays, WeatherFit, fit_weather
from rates_db.pricing.quantities import QuantityTable, usual_quantities

Weather = Literal["actual", "normal"] | int | Bill
"""The weather of some bills: their own, a normal year's, a past year's, or one other bill's."""

OLD_USAGE_MONTHS = 18


class Premise(Struct, frozen=True, dict=True):
    """One building's usage, ready to price. It has no prices: a `Site` adds those."""

    case: Case
    metered: tuple[Bill, ...]
    """The bills to price, as they were metered."""
    bills: tuple[Bill, ...]
    """The same bills with the therms that are priced, which may be a normal year's."""
    normal_therms: tuple[Decimal, ...]
    is_year: bool
    climate: Climate
    fit: WeatherFit | None
    warnings: Sequence[Message]
    yearly_therms: Decimal | None
    """What the newest year of bills used, if there is a year. A usage class goes by this."""
    knows_normal: bool
    """Whether `normal_therms` were given or worked out, and are not just the metered ones."""
    peak_formula: PeakFormula | None = None
    weather: Weather = "actual"
    """The weather that the priced therms are for. A weather rider goes by it."""

    def at(self, utility: Utility | None) -> "Premise":
        """The premise as a utility measures it, with its own way of guessing a peak day."""
        formula = utility.peak_day if utility else self.peak_formula
        if formula == self.peak_formula:
            return self
        if formula not in self._by_formula:
            self._by_formula[formula] = replace(self, peak_formula=formula)
        return self._by_formula[formula]

    @cached_property
    def _by_formula(self) -> "dict[PeakFormula | None, Premise]":
        return {}

    @cached_property
    def in_normal_year(self) -> "Premise":
        """The premise as if its meter had shown the therms of a year of normal weather."""
        bills = self.bills_of(self.normal_therms)
        return replace(self, metered=bills, bills=bills, weather="normal")

    def with_normal_therms(self) -> "Premise":
        """The same premise, priced on a normal year's therms. Its metered bills stay."""
        return replace(self, bills=self.bills_of(self.normal_therms), weather="normal")

    def degree_days(self, bill: Bill, climate: Climate) -> DegreeDays | None:
        """A bill's degree days in the weather that is priced. None if they are not on record."""
        weather = self.weather
        if weather == "normal":
            return DegreeDays(ZERO, ZERO, recorded=True)  # No gap from normal, in any climate.
        if not climate.is_known:
            return None
        if isinstance(weather, Bill):
            bill = weather
        found = climate.between(bill.start, bill.end)
        if isinstance(weather, int):
            return DegreeDays(climate.in_year(bill.start, bill.end, weather), found.normal, True)
        return found if found.recorded else None

    def read_on(self, bill: Bill) -> date:
        """The day that a bill was read. For a part of a long bill, it is the long bill's."""
        ends = (each.end for each in self._long_bills if each.start <= bill.start < each.end)
        return next(ends, bill.end)

    @cached_property
    def _long_bills(self) -> list[Bill]:
        return [bill for bill in self.case.usage if bill.days > LONG_BILL_DAYS]

    @property
    def has_volumes(self) -> bool:
        """Whether usage was given by volume, so that the assumed Btu factor only undoes itself."""
        is_assumed = self.case.assumed_btu_factor is not None or self.has_no_quantities
        return self.case.given_in in CCF_IN and is_assumed

    @property
    def has_no_quantities(self) -> bool:
        """Whether its year is wholly from dollars or a description."""
        asked = self.case.estimate
        return bool(asked and asked.yearly_therms is None and not self.case.usage)

    @cached_property
    def quantities(self) -> QuantityTable:
        """Each bill's usual quantities. `charges.measures` has those that few tariffs use."""
        return usual_quantities(self.bills, self.case, self.peak_formula)

    @cached_property
    def metered_therms(self) -> Decimal:
        return total(bill.therms for bill in self.metered)

    @property
    def therms(self) -> Decimal:
        return total(bill.therms for bill in self.bills)

    @cached_property
    def estimated_bills(self) -> int:
        return sum(bill.estimated for bill in self.metered)

    @property
    def highest_peak(self) -> Decimal:
        return max(self.quantities.charged("peak_day"))

    @property
    def sbs_capacity(self) -> Decimal:
        return self.quantities.charged("sbs_capacity")[0]

    @property
    def has_deliveries(self) -> bool:
        return bool(self.case.days) and self.case.days[0].delivered is not None

    @cached_property
    def months(self) -> list[int]:
        """The calendar month of each bill."""
        return [bill.month.month for bill in self.bills]

    @cached_property
    def measured(self) -> frozenset[str]:
        """The usual quantities that any bill has."""
        return frozenset(self.quantities.columns)

    @cached_property
    def facts(self) -> dict[str, Answer]:
        """Every answer that the case gives, and whether each circumstance holds."""
        case, terms = self.case, self.case.terms
        facts = dict(case.answers)
        for name, part in ANSWER_PLACES.items():
            value = getattr(getattr(case, part), name)
            if value is not None:
                facts[name] = value if isinstance(value, bool) else str(value)
        facts["company_gas"] = terms.supply == "company"
        facts["supplier_gas"] = terms.supply == "supplier"
        facts["first_year"] = terms.program_year == 1
        facts["taxable"] = case.customer.pays_tax
        return facts

    def therms_in_weather_of(self, year: int) -> list[Decimal]:
        """Each bill's therms in one of the normal years' weather."""
        self.climate.require_known()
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
        yearly = total(therms) if self.is_year else None
        return replace(
            self, metered=bills, bills=bills, normal_therms=(*normal,), yearly_therms=yearly
        )

    def with_bills(self, bills: Sequence[Bill]) -> "Premise":
        """The same customer, in the same usage class, with other bills in normal weather."""
        therms = tuple(bill.therms for bill in bills)
        return replace(self, metered=(*bills,), bills=(*bills,), normal_therms=therms)

    def bills_of(self, therms: Sequence[Decimal]) -> tuple[Bill, ...]:
        """The metered bills, with other therms."""
        return tuple(replace(b, therms=t) for b, t in zip(self.metered, therms, strict=True))

    def with_therms(self, therms: Sequence[Decimal]) -> "Premise":
        """The same premise, priced on other therms."""
        return replace(self, bills=self.bills_of(therms))


def resized(bill: Bill, therms: Decimal) -> Bill:
    """A bill with other therms, and any peak day changed in step."""
    if therms == bill.therms:
        return bill
    peak = whole(bill.peak_day * therms / bill.therms) if bill.peak_day and bill.therms else None
    return replace(bill, therms=therms, peak_day=peak)


def premise_of(case: Case, catalog: Catalog, bills: Sequence[Bill] | None = None) -> Premise:
    """The newest twelve bills of a case, or the given ones, ready to price."""
    every, part_months = all_bills(case)
    metered = tuple(every[-BILLS_A_YEAR:] if bills is None else bills)
    newest, climate = metered[-BILLS_A_YEAR:], climate_of(case, catalog)
    has_year = is_year(newest)
    fit = fit_weather(newest, climate) if has_year and climate.is_known else None
    given = case.terms.normal_therms if len(metered) == BILLS_A_YEAR else None
    if case.description:  # Its bills are already those of a normal year.
        given = tuple(bill.therms for bill in metered)
    normal = given or tuple(bill.therms for bill in metered)
    if fit and fit.follows_weather and not given:
        normal = fit.normal_therms(metered, climate)
    premise = Premise(
        case,
        metered,
        metered,
        normal,
        is_year=has_year and newest == metered,
        climate=climate,
        fit=fit,
        warnings=Lazy(_usage_warnings, case, metered, every, part_months),
        yearly_therms=total(bill.therms for bill in newest) if has_year else None,
        knows_normal=bool(given or fit),
        weather="normal" if case.description else "actual",
    )
    return premise.with_normal_therms() if case.terms.weather == "normal" else premise


def climate_of(case: Case, catalog: Catalog) -> Climate:
    """The degree days of the case's own place, or else of its utility's."""
    utility = catalog.utilities.get(case.customer.utility)
    usual_place = utility.weather_place if utility else catalog.usual_place
    return catalog.climate(case.terms.weather_place or usual_place)


def _usage_warnings(
    case: Case, bills: Sequence[Bill], every: Sequence[Bill], part_months: Sequence[Message]
) -> Iterator[Message]:
    """Warnings about the priced `bills`, which are the newest of `every` bill."""
    yield from part_months
    if not is_year(bills):
        days = sum(bill.days for bill in bills)
        yield message("warning.not_a_year", count=len(bills), days=days)
    older = sum(bill.end <= bills[0].start for bill in every)
    if older:
        yield message("warning.older_bills", count=older)
    yield from gaps(bills)
    for bill in case.usage:
        if bill.days > LONG_BILL_DAYS and bill.end > bills[0].start:
            yield message("warning.long_bill", start=bill.start, days=bill.days)
    if add_months(bills[-1].end, OLD_USAGE_MONTHS) < case.priced_on:
        yield message("warning.old_usage", last=bills[-1].end - DAY, months=OLD_USAGE_MONTHS)
    if case.terms.normal_therms and len(bills) != BILLS_A_YEAR:
        yield message("warning.normal_therms_unused")
