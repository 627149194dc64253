"""What a comparison holds. The outputs show these and do no arithmetic of their own."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.bisection import last_within
from rates_db.base.dates import month_of, next_month
from rates_db.base.messages import Message
from rates_db.base.money import exactly, total
from rates_db.model.case import ANY_UTILITY, Case
from rates_db.model.terms import MOST_GAS_PRICE
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import ADVISED, RateResult
from rates_db.pricing.site import Site

PRICE_STEP = Decimal("0.0001")
PAID = "paid"
"""The key of what was really paid, among a period's totals."""


class Now(Struct, frozen=True):
    """What the same bills cost if nothing changes."""

    source: Literal["rate", "agreement", "billed", "unknown"] = "unknown"
    total: Decimal | None = None
    rate: RateResult | None = None
    """For a rate or an agreement. Several buildings have one only if it is the same at all."""
    amounts: tuple[Decimal, ...] = ()
    """Each priced bill's part of the total, if that is known."""
    has_assumed_gas: bool = False
    is_assumed: bool = False
    """Whether the rate is only the likely one, which the customer has not named."""


class Choice(Struct, frozen=True, dict=True):
    """Something that the customer could do instead."""

    rate: RateResult
    now: Decimal | None
    monthly: Decimal | None
    """With tax."""
    is_saving: bool
    sites: tuple[Site, ...]

    @property
    def id(self) -> str:
        return self.rate.code

    @property
    def difference(self) -> Decimal | None:
        return None if self.now is None or self.rate.total is None else self.rate.total - self.now

    @cached_property
    @exactly
    def price_to_beat(self) -> Decimal | None:
        """The highest flat price a therm from a supplier at which it costs no more than Now."""
        if self.now is None or not self.rate.uses_supplier or self.id == ADVISED:
            return None

        def cost(price: Decimal) -> Decimal:
            return total(site.at_supplier_price(self.rate, price) for site in self.sites)

        return last_within(cost, self.now, MOST_GAS_PRICE, PRICE_STEP)


class Headline(Message, frozen=True):
    """A sentence of the answer that a letter sets in its largest type."""


class Claims(Struct, frozen=True, dict=True):
    """What may be said of a comparison: the same on screen, on paper and in the terminal."""

    now: tuple[Message, ...] = ()
    """What the customer pays now."""
    answer: tuple[Message, ...] = ()
    """What they could do instead."""
    terms: tuple[Message, ...] = ()
    """What the customer must hear before taking what is put forward."""
    find_caveats: Callable[[], Iterable[Message]] = tuple
    question: Message | None = None
    """What to ask next. Its "ask" form is the question."""
    best: str | None = None
    """The cheapest column that is eligible and suited."""
    is_contest: bool = False
    """Whether `best` beat another such column, and so may be called the lowest."""
    featured: str = ""
    """The column whose detail is shown first."""
    put_forward: str | None = None
    """The column that the sentences are about, if they are about one."""

    @property
    def sentences(self) -> tuple[Message, ...]:
        """What to say, in under 50 words for one building."""
        return (*self.now, *self.answer)

    @cached_property
    @exactly
    def caveats(self) -> tuple[Message, ...]:
        """What the figures assume and leave out. It takes more pricing, so it waits till asked."""
        return tuple(self.find_caveats())

    @property
    def read_out(self) -> tuple[Message, ...]:
        return (*self.terms, *self.caveats)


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


class Comparison(Struct, frozen=True, kw_only=True, dict=True):
    case: Case
    span: Message
    """What the totals cover: "a year", "for these 3 bills"."""
    rates: tuple[RateResult, ...]
    now: Now
    choices: tuple[Choice, ...]
    sites: tuple[Site, ...]
    """What was priced: one for each building."""
    buildings: tuple["Comparison", ...] = ()
    claims: Claims = Claims()
    warnings: tuple[Message, ...] = ()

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
    def premise(self) -> Premise | None:
        """What was priced, when there is one premise."""
        return None if self.buildings else self.sites[0].premise

    @property
    def estimate(self) -> YearEstimate | None:
        return None if self.buildings else self.sites[0].year

    @property
    def lowest(self) -> str | None:
        rate = cheapest(self.rates)
        return rate.code if rate else None

    @property
    def knows_utility(self) -> bool:
        return self.case.customer.utility != ANY_UTILITY

    @property
    def saving(self) -> Decimal | None:
        """The largest saving that may be claimed; with several buildings, the sum of theirs."""
        if self.buildings:
            return total(filter(None, (each.saving for each in self.buildings))) or None
        savings = (-c.difference for c in self.choices if c.is_saving and c.difference)
        return max(savings, default=None)

    @property
    def own_rates(self) -> list[RateResult]:
        """Now and the choices; or every rate, while the utility is not known."""
        if not self.knows_utility:
            return list(self.rates)
        return [*filter(None, [self.now.rate]), *(choice.rate for choice in self.choices)]

    @property
    def put_forward(self) -> RateResult | None:
        return self.rate(self.claims.put_forward) if self.claims.put_forward else None

    @cached_property
    def columns(self) -> dict[str, RateResult]:
        """Everything that was priced, by its code: the rates, Now and the choices."""
        own = (*filter(None, [self.now.rate]), *(choice.rate for choice in self.choices))
        return {rate.code: rate for rate in (*self.rates, *own)}

    def rate(self, code: str) -> RateResult:
        if code == ADVISED and not self.buildings and self.now.rate:
            savings = (choice.rate for choice in self.choices if choice.is_saving)
            return min(savings, key=cost_of, default=self.now.rate)
        return self.columns[code]

    def choice(self, code: str | None) -> Choice | None:
        return next((choice for choice in self.choices if choice.id == code), None)

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        if self.buildings:
            return tuple(_by_month(self.buildings, ADVISED in self.columns))
        amounts = {
            c: [b.total for b in rate.bills] for c, rate in self.columns.items() if rate.bills
        }
        if self.now.source == "billed" and self.now.amounts:
            amounts[PAID] = list(self.now.amounts)
        return tuple(
            Period(b.start, b.end, b.therms, b.estimated, {c: v[row] for c, v in amounts.items()})
            for row, b in enumerate(self.sites[0].premise.bills)
        )


def cheapest(rates: Sequence[RateResult]) -> RateResult | None:
    """The eligible rate with the smallest total; on a tie, the first."""
    priced = [rate for rate in rates if rate.eligibility == "eligible" and rate.total is not None]
    return min(priced, key=cost_of, default=None)


def cost_of(rate: RateResult) -> Decimal:
    return Decimal("Infinity") if rate.total is None else rate.total


def _by_month(buildings: Sequence[Comparison], with_advised: bool) -> Iterator[Period]:
    every = [
        replace(period, totals=period.totals | {ADVISED: period.totals[each.rate(ADVISED).code]})
        if with_advised
        else period
        for each in buildings
        for period in each.periods
    ]
    codes = [code for code in every[0].totals if all(code in each.totals for each in every)]
    months: dict[date, list[Period]] = {}
    for period in every:
        months.setdefault(period.month, []).append(period)
    for month, periods in sorted(months.items()):
        yield Period(
            month,
            next_month(month),
            total(period.therms for period in periods),
            any(period.estimated for period in periods),
            {code: total(period.totals[code] for period in periods) for code in codes},
        )
