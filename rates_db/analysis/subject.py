"""What an analysis starts from: one premise's comparison, and the prices behind it."""

from collections.abc import Callable
from functools import cached_property

from msgspec import Struct

from rates_db.base.errors import InputError, Problem, unknown
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.case import Bill
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.pricing.charges.billing import estimate_lines
from rates_db.pricing.charges.lines import Line
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison


class Subject(Struct, frozen=True, dict=True):
    comparison: Comparison
    catalog: Catalog

    @property
    def asked(self) -> AnalysisInputs:
        return self.comparison.case.analysis

    @property
    def premise(self) -> Premise:
        if self.comparison.premise is None:
            raise InputError("This looks at one building at a time. Choose a building.")
        return self.comparison.premise

    @cached_property
    def book(self) -> PriceBook:
        return PriceBook(self.catalog, self.comparison.priced_on, self.comparison.case.factors)

    def plan(self, tariff: Tariff) -> Plan:
        return Plan(tariff, self.book, self.premise, Notes())

    def charges_on(self, tariff: Tariff, bill: Bill) -> list[Line]:
        """The lines before tax of a bill that this customer might have."""
        plan = Plan(tariff, self.book, self.premise.with_bills([bill]), Notes())
        return estimate_lines(plan, 0, parts=("charges",))

    def rate_with(self, feature: Callable[[Tariff], object], what: str) -> RateResult:
        """The rate that has a feature: the one asked for if it has, else the caller's utility's."""
        comparison = self.comparison
        rates = [r for r in (*comparison.own_rates, *comparison.rates) if feature(r.tariff)]
        if not rates:
            raise InputError(f"No rate in the catalog has {what}.")
        return next((rate for rate in rates if rate.code == self.asked.rate), rates[0])

    def pair(self) -> tuple[RateResult, RateResult]:
        """A rate, and the one to set it against: those asked for, else the likeliest two."""
        comparison, asked = self.comparison, self.asked
        priced = [rate for rate in comparison.rates if rate.total is not None]
        current = comparison.case.customer.current_rate
        if asked.against:
            base = self.named_rate(asked.against, "against")
        else:
            likely = (current, comparison.claims.featured)
            base = next((r for code in likely for r in priced if r.code == code), priced[0])
        others = sorted(
            (rate for rate in priced if rate is not base),
            key=lambda r: (r.utility != base.utility, r.eligibility != "eligible", r.total),
        )
        rate = self.named_rate(asked.rate) if asked.rate else others[0] if others else base
        if rate is base:
            raise InputError([Problem(("analysis", "rate"), "Choose two different rates.")])
        for each in (rate, base):
            if each.total is None:
                raise InputError(f"{each.title} has no total for this caller. Choose another rate.")
        return rate, base

    @property
    def changeable(self) -> Premise:
        """The premise, for an analysis that tries other usage."""
        if self.premise.has_deliveries:
            raise InputError(
                "Deliveries were made for the usage as it was, so it cannot be varied."
            )
        return self.premise

    def named_rate(self, code: str, key: str = "rate") -> RateResult:
        codes = [rate.code for rate in self.comparison.rates]
        if code not in codes:
            raise InputError([Problem(("analysis", key), unknown(code, "rate", codes))])
        return self.comparison.rate(code)
