"""What a sheet says: one dated version of a rate, with its charges, tests and conditions.

docs/tariffs.md describes the file that each record here is read from.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from rates_db.base.errors import Problem
from rates_db.base.records import Record, Within
from rates_db.model.case import CustomerClass

Group = Literal["delivery", "riders", "supply", "tax"]
GROUPS: tuple[Group, ...] = ("delivery", "riders", "supply", "tax")

Basis = Literal["filed", "published", "entered", "assumed"]
BASES: tuple[Basis, ...] = ("filed", "published", "entered", "assumed")
"""The bases, from the surest to the least sure."""

Circumstance = Literal["company_gas", "supplier_gas", "amr", "first_year", "taxable"]

Quantity = Literal[
    "once",
    "switch",
    "month",
    "meter",
    "therms",
    "transported",
    "peak_day",
    "sbs_capacity",
    "excess_facilities",
    "authorized",
    "unauthorized",
    "cash_out",
    "last_resort",
    "fbs_quantity",
    "fbs_therms",
    "max_in_storage",
    "requested_authorized",
    "ofo_under",
    "ofo_over",
]

ONE_TIME = ("once", "switch")
"""Quantities of charges that stand beside a total, never in it."""

TestKind = Literal[
    "class", "one_meter", "yearly_therms", "alternate_fuel", "not_past_due", "wait", "weather"
]
Positive = Annotated[Decimal, Within(Decimal("0.000001"), 1_000_000_000)]
Proportion = Annotated[Decimal, Within(0, 1)]


class Price(Record, frozen=True):
    """A figure, a factor, or a combination of other prices."""

    figure: Decimal | None = None
    factor: str | None = None
    sum: tuple["Price", ...] = ()
    product: tuple["Price", ...] = ()
    higher: tuple["Price", ...] = ()
    lower: tuple["Price", ...] = ()

    @classmethod
    def expand(cls, raw: Any) -> Any:
        """A bare number is a figure, and a bare name is a factor."""
        if isinstance(raw, Mapping):
            return raw
        return {"factor" if isinstance(raw, str) and raw[:1].isalpha() else "figure": raw}

    def faults(self) -> Iterator[Problem]:
        forms = (self.figure is not None, self.factor, self.sum, self.product, self.higher)
        if sum(map(bool, (*forms, self.lower))) != 1:
            yield Problem((), "Give a figure, a factor, or one of sum, product, higher and lower.")

    @property
    def parts(self) -> tuple["Price", ...]:
        return self.sum or self.product or self.higher or self.lower

    def factors(self) -> Iterator[str]:
        if self.factor:
            yield self.factor
        for part in self.parts:
            yield from part.factors()


class Block(Record, frozen=True):
    """The first or the next `size` units. The last block has no size."""

    price: Price
    size: Positive | None = None


class MeterSize(Record, frozen=True):
    """Meters rated up to and including `up_to` cubic feet an hour. The last has no bound."""

    name: str
    price: Price
    up_to: Positive | None = None
    assumed: bool = False
    """Stands in for a meter of unknown capacity."""


class Ceiling(Record, frozen=True):
    """A second way to work out a charge; the lower of the two is billed."""

    per: Quantity
    price: Price


class Charge(Record, frozen=True):
    id: str
    label: str
    group: Group
    clause: str
    basis: Basis | None = None
    """The basis of the figures written in this charge. A factor has its own."""
    per: Quantity | None = None
    price: Price | None = None
    blocks: tuple[Block, ...] = ()
    meter_sizes: tuple[MeterSize, ...] = ()
    percent_of: tuple[str, ...] = ()
    minimum_of: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    less: Decimal | None = None
    at_most: Ceiling | None = None
    above: Quantity | None = None
    grace: Proportion | None = None
    loss: str | None = None
    billed_by_supplier: bool = False
    when: Circumstance | None = None
    starts: date | None = None
    ends: date | None = None

    def in_force(self, day: date) -> bool:
        return (self.starts or date.min) <= day < (self.ends or date.max)

    def prices(self) -> list[Price]:
        prices = [self.price, *(block.price for block in self.blocks)]
        prices += [size.price for size in self.meter_sizes]
        return [price for price in (*prices, self.at_most.price if self.at_most else None) if price]

    def factors(self) -> list[str]:
        """The names of the factors that it is priced from."""
        named = [name for price in self.prices() for name in price.factors()]
        return [*named, self.loss] if self.loss else named


class EligibilityTest(Record, frozen=True):
    """One test of who may take the rate."""

    test: TestKind
    clause: str
    classes: tuple[CustomerClass, ...] = ()
    who: str = ""
    """The classes in the sheet's words: "public K–12 schools"."""
    over: Positive | None = None
    months: Annotated[int, Within(1, 120)] | None = None
    waivable: bool = False


class Condition(Record, frozen=True):
    """A clause that binds the customer but has no price."""

    text: str
    clause: str
    when: Circumstance | None = None
    kind: Literal["term", "exit", "caution"] = "term"
    """An exit condition is on a quote's first page; a caution is said with any saving."""


class LateCharge(Record, frozen=True):
    clause: str
    due_days: Annotated[int, Within(1, 365)]
    percent_of: tuple[str, ...]
    blocks: tuple[Block, ...]


class FixedBill(Record, frozen=True):
    """A year of a base rate and of this tariff's charges, paid in twelve equal bills."""

    clause: str
    base_label: str
    base_rates: tuple[str, ...]
    residential_base: str
    other_base: str
    confirm_base_over: Positive
    exit_clause: str
    exit_fee: Price
    settlement: Price
    exit_cap: Proportion
    removal_over: Proportion


class StorageMonth(Record, frozen=True):
    """One calendar month's limits, in percent of the storage capacity."""

    inject: Annotated[Decimal, Within(0, 100)]
    withdraw: Annotated[Decimal, Within(0, 100)]
    least: Annotated[Decimal, Within(0, 100)]
    most: Annotated[Decimal, Within(0, 100)]


class Storage(Record, frozen=True):
    """The rules of a daily storage ledger, and the charges that it settles."""

    source: str
    basis: Basis
    starts: date
    months: tuple[StorageMonth, ...]
    day_price: str
    sell_price: Price
    buy_price: Price
    sell_tiers: tuple[Positive, ...]
    buy_tiers: tuple[Positive, ...]
    daily_tier_width: Proportion
    monthly_tier_width: Proportion
    critical_months: tuple[Annotated[int, Within(1, 12)], ...]
    critical_share: Proportion


class Tariff(Record, frozen=True):
    code: str
    title: str
    """What a column is headed: "D40", "Rate 77"."""
    name: str
    sheet: str
    role: Literal["rate", "base", "tax"] = "rate"
    """Only a rate has a column. A fixed bill is built on a base; a tax is named by a rate."""
    utility: str | None = None
    position: int = 100
    effective: date | None = None
    taxes: str | None = None
    company_supplied: tuple[Quantity, ...] = ()
    assumptions: tuple[str, ...] = ()
    charges: tuple[Charge, ...] = ()
    tests: tuple[EligibilityTest, ...] = ()
    conditions: tuple[Condition, ...] = ()
    summary_billing: str | None = None
    """The clause that lets several customers' bills be summed on one."""
    late_charge: LateCharge | None = None
    fixed_bill: FixedBill | None = None
    storage: Storage | None = None
