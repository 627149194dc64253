"""What a comparison holds. The outputs show these and do no arithmetic of their own."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from rates_db.base.dates import month_of
from rates_db.base.messages import Message
from rates_db.model.case import Case
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult


class Claims(Struct, frozen=True):
    """What may be said of a comparison: the same on screen, on paper and in the terminal."""

    sentences: tuple[Message, ...]
    question: Message | None
    """What to ask next. Its "ask" form is the question."""
    best: str | None
    """The cheapest rate that is eligible and suited."""
    is_contest: bool
    """Whether `best` beat another such rate, and so may be called the lowest."""
    saving: Decimal | None
    featured: str
    """The rate whose detail is shown first."""
    put_forward: str | None
    """The rate whose total the sentences give, with its conditions, if they give one."""


class Period(Struct, frozen=True):
    """A row of the by-month view: one bill, or one month of several buildings' bills."""

    start: date
    end: date
    therms: Decimal
    estimated: bool
    totals: dict[str, Decimal]
    """By rate code, for the rates that could be priced."""

    @property
    def month(self) -> date:
        return month_of(self.start, self.end)


class Comparison(Struct, frozen=True, kw_only=True):
    case: Case
    therms: Decimal
    is_year: bool
    span: Message
    """What the totals cover: "a year", "for these 3 bills"."""
    periods: tuple[Period, ...]
    rates: tuple[RateResult, ...]
    lowest: str | None
    claims: Claims
    warnings: tuple[Message, ...]
    catalog_version: str
    estimate: YearEstimate | None = None
    premise: Premise | None = None
    """What was priced, when there is one premise."""
    buildings: tuple["Comparison", ...] = ()
    as_you_go: tuple[Decimal, ...] = ()
    """Each period's bill without the fixed bill, when that is the featured rate."""

    @property
    def priced_on(self) -> date:
        return self.case.priced_on

    @property
    def own_rates(self) -> list[RateResult]:
        """The rates of the customer's utility; all of them while that is not known."""
        utility = self.case.customer.utility
        return [rate for rate in self.rates if rate.utility.code == utility] or list(self.rates)

    @property
    def put_forward(self) -> RateResult | None:
        return self.rate(self.claims.put_forward) if self.claims.put_forward else None

    def rate(self, code: str) -> RateResult:
        return {rate.code: rate for rate in self.rates}[code]
