"""A customer's situation in figures: the rates, Now and the choices. Nothing here is worded."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from msgspec import Struct

from rates_db.advice.now import Now
from rates_db.advice.verdict import Choice
from rates_db.base.dates import month_of, next_month
from rates_db.base.messages import Message
from rates_db.base.money import total
from rates_db.model.case import ANY_UTILITY, Case
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.site import Site

PAID = "paid"
"""The key of what was really paid, among a period's totals."""
SHADES = 6
"""How many colors there are. The last is for Now, unless that is a rate with its own."""
WIDEST_RANGE = Decimal("0.5")


class Period(Struct, frozen=True):
    """A row of the by-month view: one bill, or one month of several buildings' bills."""

    start: date
    end: date
    therms: Decimal
    estimated: bool
    totals: dict[str, Decimal]
    """By the code of each column that could be priced."""

    @property
    def month(self) -> date:
        return month_of(self.start, self.end)


class Situation(Struct, frozen=True, kw_only=True, dict=True):
    case: Case
    span: Message
    """What the totals cover: "a year", "for these 3 bills"."""
    by_sheet: Mapping[str, RateResult]
    """Every rate, by its sheet alone."""
    now: Now
    choices: tuple[Choice, ...]
    sites: tuple[Site, ...]
    """What Now and the choices were priced on: one for each building."""
    accepted: str | None = None
    """The id of the choice that the customer has said that they want."""

    @cached_property
    def rates(self) -> tuple[RateResult, ...]:
        return tuple(self.by_sheet.values())

    @property
    def priced_on(self) -> date:
        return self.case.priced_on

    @property
    def catalog_version(self) -> str:
        return self.sites[0].book.catalog.version

    @cached_property
    def therms(self) -> Decimal:
        return total(site.premise.therms for site in self.sites)

    @property
    def is_year(self) -> bool:
        return all(site.premise.is_year for site in self.sites)

    @property
    def is_estimated(self) -> bool:
        return any(site.premise.estimated_bills for site in self.sites)

    @property
    def is_too_rough(self) -> bool:
        """Whether an estimated year's range is too wide for any yearly figure to be given."""
        years = (site.year for site in self.sites if not site.premise.case.description)
        return any(year and year.error and year.error > WIDEST_RANGE for year in years)

    @property
    def is_described(self) -> bool:
        """Whether descriptions stand in for all of the bills."""
        return all(site.premise.case.description for site in self.sites)

    @property
    def premise(self) -> Premise | None:
        """What was priced, when there is one premise."""
        return None if self.case.buildings else self.sites[0].premise

    @property
    def estimate(self) -> YearEstimate | None:
        return None if self.case.buildings else self.sites[0].year

    @property
    def lowest(self) -> str | None:
        rate = cheapest(self.rates)
        return rate.code if rate else None

    @property
    def knows_utility(self) -> bool:
        return self.case.customer.utility != ANY_UTILITY

    @property
    def own_rates(self) -> list[RateResult]:
        """Now and the choices; or every rate, while the utility is not known."""
        if not self.knows_utility:
            return list(self.rates)
        return [*filter(None, [self.now.rate]), *(choice.rate for choice in self.choices)]

    @property
    def in_play(self) -> list[RateResult]:
        """The rates that the customer has or might take."""
        rates = [rate for rate in self.own_rates if rate.code != BUDGET]
        is_open = [r for r in rates if r.eligibility != "ineligible" and not r.not_suited]
        return [rate for rate in rates if rate is self.now.rate or rate in is_open] or rates[:1]

    @cached_property
    def columns(self) -> dict[str, RateResult]:
        """Everything that was priced, by its code. The customer's own lie over the sheets'."""
        return {rate.code: rate for rate in (*self.rates, *self.own_rates)}

    def rate(self, code: str) -> RateResult:
        """A rate by its sheet alone. Any other code is that of Now or of a choice."""
        return self.by_sheet.get(code) or self.columns[code]

    def choice(self, code: str | None) -> Choice | None:
        return next((choice for choice in self.choices if choice.id == code), None)

    def shade_of(self, rate: RateResult) -> int:
        """A column's color: that of its rate's place in the catalog, or else a free one."""
        codes = list(self.by_sheet)
        if rate.code in codes:
            return codes.index(rate.code) % SHADES
        now = self.now.rate.code if self.now.rate else None
        others = [each.code for each in self.own_rates if each.code not in (*codes, now)]
        if rate.code not in others:
            return self.shade_of_now
        free = self._free_shades[:-1] or self._free_shades
        return free[others.index(rate.code) % len(free)]

    @property
    def shade_of_now(self) -> int:
        """The color of a Now that is not among the rates side by side."""
        return self._free_shades[-1]

    @cached_property
    def _free_shades(self) -> list[int]:
        """The colors that none of the customer's own rates has."""
        own = {each.code for each in self.own_rates} if self.knows_utility else set()
        taken = {at % SHADES for at, code in enumerate(self.by_sheet) if code in own}
        return [shade for shade in range(SHADES) if shade not in taken] or [SHADES - 1]

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        amounts = {code: [bill.total for bill in rate.bills] for code, rate in self.columns.items()}
        amounts[PAID] = list(self.now.amounts) if self.now.source == "billed" else []
        return periods_of([site.premise for site in self.sites], amounts)


def periods_of(
    premises: Sequence[Premise], amounts: Mapping[str, Sequence[Decimal]]
) -> tuple[Period, ...]:
    """One building's bills, or several buildings' by the month. `amounts` has one for each bill."""
    bills = [bill for premise in premises for bill in premise.bills]
    known = {code: each for code, each in amounts.items() if len(each) == len(bills)}
    if len(premises) == 1:
        periods = []
        for row, bill in enumerate(bills):
            totals = {code: each[row] for code, each in known.items()}
            periods.append(Period(bill.start, bill.end, bill.therms, bill.estimated, totals))
        return tuple(periods)
    rows_by_month: dict[date, list[int]] = {}
    for row, bill in enumerate(bills):
        rows_by_month.setdefault(bill.month, []).append(row)
    return tuple(
        Period(
            month,
            next_month(month),
            total(bills[row].therms for row in rows),
            any(bills[row].estimated for row in rows),
            {code: total(each[row] for row in rows) for code, each in known.items()},
        )
        for month, rows in sorted(rows_by_month.items())
    )


def cheapest(rates: Sequence[RateResult]) -> RateResult | None:
    """The eligible rate with the smallest total; on a tie, the first."""
    priced = [rate for rate in rates if rate.eligibility == "eligible" and rate.total is not None]
    return min(priced, key=cost_of, default=None)


def has_assumed_gas(rate: RateResult) -> bool:
    """Whether any bill has gas at an assumed price."""
    lines = (line for bill in rate.bills for line in bill.lines)
    return any(line.item.group == "supply" and line.item.basis == "assumed" for line in lines)


def cost_of(rate: RateResult) -> Decimal:
    """A rate's total, for sorting. One with no total sorts last."""
    return Decimal("Infinity") if rate.total is None else rate.total
