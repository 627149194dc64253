"""A year on a fixed bill: other years' weather, leaving early, the usage watch, and renewal."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.advice.leaving import normal_therms_in, therms_in
from rates_db.analysis.subject import Subject
from rates_db.base.dates import add_months, next_month
from rates_db.base.errors import InputError
from rates_db.base.money import ONE, ZERO, cents, exactly, total
from rates_db.base.records import read_month
from rates_db.model.bills import BILLS_A_YEAR, Bill
from rates_db.model.derived_rates import item_id
from rates_db.model.terms import Termination
from rates_db.model.weather import NORMAL_YEARS
from rates_db.pricing.charges.lines import amount_of
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.mechanisms.fixed_bill import (
    ExitCost,
    FixedItem,
    FixedPricer,
    FixedResult,
    items_total,
)
from rates_db.pricing.premise import Premise


class ReplayedYear(Struct, frozen=True):
    year: int
    degree_days: int
    therms: Decimal
    pay_as_you_go: Decimal
    premium: Decimal
    """What the fixed bill cost beyond paying as you go. Negative when it came out ahead."""


class WatchedMonth(Struct, frozen=True):
    month: date
    metered: Decimal
    adjusted: Decimal
    """The therms with the weather taken out."""
    profile: Decimal
    over: Decimal | None
    """Cumulative use beyond the profile, as a share of it. None while the profile is zero."""
    breach: bool
    weather_known: bool


class FixedTerm:
    """The caller's fixed bill, and the twelve months that it would run for."""

    def __init__(self, subject: Subject) -> None:
        self.rate = subject.rate_with(lambda tariff: tariff.fixed_bill, "a fixed bill")
        self.premise, self.asked = subject.premise, subject.asked
        if self.rate.fixed_bill is None or self.rate.tariff.fixed_bill is None:
            raise InputError(
                f"{self.rate.title} needs a year of bills and a base rate with prices. "
                "Enter the year, or estimate it."
            )
        self.result, self.rules = self.rate.fixed_bill, self.rate.tariff.fixed_bill
        self.book = self.result.pricers[0].book
        self.pricer = self._pricer(self.premise)
        start = self.asked.start_month
        first = read_month(start) if start else self.pricer.first_month
        self.monthly = self.pricer.agreed or self.result.monthly
        """What is paid each month before tax: as agreed, for one who is already on it."""
        self.months = [add_months(first, count) for count in range(BILLS_A_YEAR)]
        fit = self.premise.fit
        self.fit = fit if fit and fit.follows_weather else None

    def _pricer(self, premise: Premise) -> FixedPricer:
        return FixedPricer(self.rules, Plan(self.rate.tariff, self.book, premise, Notes()))

    @property
    def so_far(self) -> Termination | None:
        """The months served, from the analysis or else from the case's termination."""
        if self.asked.therms_so_far:
            return Termination(self.asked.therms_so_far, self.asked.ended_by)
        return self.premise.case.terms.termination

    @exactly
    def regular_amount(self, item: FixedItem) -> Decimal | None:
        """What an item comes to on the regular rate. None if it is not set, or is the fee."""
        tariff = self.rate.tariff
        ids = [item_id(tariff, charge) for charge in tariff.charges if charge.id == item.id]
        names = ids or [charge.id for charge in self.result.base.charges]
        every = (line for bill in self.result.regular_bills for line in bill.lines)
        lines = [line for line in every if line.item.charge in names and line.item.group != "tax"]
        return amount_of(lines) if lines else None

    @exactly
    def tax_and_rounding(self) -> tuple[Decimal, Decimal]:
        """What the fixed bill and the regular rate each come to beyond their items."""
        result = self.result
        paid = total(self.regular_amount(item) or ZERO for item in result.items)
        return result.total - items_total(result.items), result.pay_as_you_go - paid

    @exactly
    def profile(self) -> list[Decimal]:
        """Normal therms for each month of the term."""
        return normal_therms_in(self.premise, self.months)

    @exactly
    def exit_after(self, month: date) -> ExitCost:
        """Leaving at the end of a month, on the bills that there are and else on expected usage."""
        served = therms_in(self.premise, self.months[: self.months.index(month) + 1])
        return self.exit_cost(Termination(tuple(served), self.asked.ended_by))

    @exactly
    def replay(self) -> list[ReplayedYear]:
        """This premise in each calendar year's weather of 1991 to 2020, at today's prices."""
        premise, years = self.premise, []
        for year in NORMAL_YEARS:
            therms = premise.therms_in_weather_of(year)
            bills = self.pricer.regular_bills(premise.bills_of(therms), year)
            paid = total(bill.total for bill in bills)
            cold = premise.climate.year_total(year)
            years.append(ReplayedYear(year, cold, total(therms), paid, self.result.total - paid))
        return years

    @exactly
    def exit_cost(self, served: Termination) -> ExitCost:
        return self.pricer.exit_cost(served, self.monthly, self.months[0])

    def exit_table(self) -> list[ExitCost]:
        """Leaving after each month of the term, on expected usage."""
        profile = self.profile()
        by = self.so_far.by if self.so_far else self.asked.ended_by
        return [self.exit_cost(Termination(tuple(profile[:n]), by)) for n in range(1, BILLS_A_YEAR)]

    @exactly
    def watch(self, metered: Sequence[Decimal]) -> list[WatchedMonth]:
        """Each month served, with its use so far set against what the profile allows."""
        watched, used, allowed = [], ZERO, ZERO
        for month, therms, profile in zip(self.months, metered, self.profile(), strict=False):
            cold = self.premise.climate.between(month, next_month(month))
            warmer = cold.normal - cold.actual
            adjusted = self.fit.adjusted(therms, warmer) if self.fit and warmer else therms
            used, allowed = used + adjusted, allowed + profile
            breach = used > allowed * (ONE + self.rules.removal_over)
            over = used / allowed - ONE if allowed else None
            watched.append(
                WatchedMonth(month, therms, adjusted, profile, over, breach, cold.recorded)
            )
        return watched

    @exactly
    def renewal(self, watched: Sequence[WatchedMonth]) -> FixedResult:
        """The next year's amount at the term's prices, with the months served as its profile."""
        case = self.premise.case
        terms = replace(case.terms, program_year=case.terms.program_year + 1, termination=None)
        premise = replace(self.premise, case=replace(case, terms=terms))
        if watched:
            therms = (*(month.adjusted for month in watched), *self.profile()[len(watched) :])
            bills = tuple(
                Bill(m, next_month(m), t) for m, t in zip(self.months, therms, strict=True)
            )
            premise = replace(premise, metered=bills, bills=bills, normal_therms=therms)
        renewed = self._pricer(premise).price_year()[0]
        extra = cents(self.pricer.implied_extra * renewed.normal_therms / BILLS_A_YEAR)
        return replace(renewed, monthly=renewed.monthly + extra)
