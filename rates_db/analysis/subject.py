"""What an analysis starts from: one premise's comparison, and the prices behind it."""

from collections.abc import Callable

from msgspec import Struct

from rates_db.advice.comparison import Comparison
from rates_db.base.errors import InputError, Problem, unknown
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.bills import Bill
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.pricing.charges.billing import price_charges, runs_of
from rates_db.pricing.charges.columns import lines_of
from rates_db.pricing.charges.lines import Line
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import ADVISED, BUDGET, RateResult


class Subject(Struct, frozen=True):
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

    @property
    def book(self) -> PriceBook:
        return self.comparison.sites[0].book

    def plan(self, tariff: Tariff) -> Plan:
        return Plan(tariff, self.book, self.premise, Notes())

    def charges_on(self, tariff: Tariff, bill: Bill) -> list[Line]:
        """The lines before tax of a bill that this customer might have."""
        plan = Plan(tariff, self.book, self.premise.with_bills([bill]), Notes())
        (charges,) = runs_of([plan], [bill])
        return lines_of(price_charges(charges, plan.quantities), 0)

    def rate_with(self, feature: Callable[[Tariff], object], what: str) -> RateResult:
        """The rate that has a feature: the one asked for if it has, else the caller's utility's."""
        comparison = self.comparison
        every = (*comparison.own_rates, *comparison.rates)
        rates = [r for r in every if feature(r.tariff) and r.code not in (BUDGET, ADVISED)]
        if not rates:
            raise InputError(f"No rate in the catalog has {what}.")
        likely = (self.asked.rate, comparison.advice.board.featured)
        return next((rate for code in likely for rate in rates if rate.code == code), rates[0])

    def pair(self) -> tuple[RateResult, RateResult] | None:
        """A rate, and the one to set it against: those asked for, else the best choice and Now.

        None if the caller's utility has no two such rates.
        """
        comparison, asked = self.comparison, self.asked
        priced = [r for r in comparison.own_rates if r.total and r.code not in (BUDGET, ADVISED)]
        base = self.named_rate(asked.against, "against") if asked.against else comparison.now.rate
        if base is None and not comparison.knows_utility:
            base = next((r for r in priced if r.code == comparison.sheets.featured), None)
        if base is None:
            return None
        lead = comparison.advice.choice.id if comparison.advice.choice else None
        others = sorted(
            (rate for rate in priced if rate is not base),
            key=lambda r: (r.utility != base.utility, r.code != lead, not r.is_open, r.total),
        )
        rate = self.named_rate(asked.rate) if asked.rate else next(iter(others), None)
        if rate is None:
            return None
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
        codes = [each for each in self.comparison.columns if each != ADVISED]
        if code not in codes:
            raise InputError([Problem(("analysis", key), unknown(code, "rate", codes))])
        return self.comparison.columns[code]
