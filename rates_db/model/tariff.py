"""What a sheet says: one dated version of a rate, with its charges, tests and conditions.

docs/tariffs.md describes the file that each record here is read from.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, Any, Literal

from msgspec import field

from rates_db.base.errors import Problem
from rates_db.base.money import ZERO
from rates_db.base.records import Answer, Record, Within, flattened
from rates_db.model.case import CustomerClass

Group = Literal["delivery", "riders", "supply", "tax"]
GROUPS: tuple[Group, ...] = ("delivery", "riders", "supply", "tax")

Basis = Literal["filed", "published", "entered", "assumed"]
BASES: tuple[Basis, ...] = ("filed", "published", "entered", "assumed")
"""The bases, from the surest to the least sure."""

CIRCUMSTANCES = ("company_gas", "supplier_gas", "amr", "first_year", "taxable")
"""What a `when` may name besides a question. Each is always known to hold or not."""
USAGE_CLASS = ("yearly_over", "yearly_up_to")
CLASS = "class"
"""The one name in a `when` that takes a list: the classes of customer that it is for."""
Needed = Answer | tuple[str, ...]
When = str | dict[str, Needed]
"""A yes/no question or a circumstance; or several names, each with the answer that it needs."""

VOLUMES = ("therms", "transported", "dth", "ccf", "mcf")
"""The quantities that are a bill's gas, in one unit or another."""
OCCASIONAL = (
    "switch",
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
)
"""The quantities that most customers do not have. One that is not given counts as none."""
QUANTITIES = (
    *("once", "month", "meter", "day", "mean_day", "weather_therms", "peak_day", "sbs_capacity"),
    *VOLUMES,
    *OCCASIONAL,
)
"""What a charge's `per` may name besides a number question."""
IN_THERMS = (
    *("therms", "transported", "dth", "mean_day", "weather_therms", "peak_day", "sbs_capacity"),
    "last_resort",
)
"""The quantities that are worked out from a bill's therms, and so from a volume's Btu factor."""
UTILITY_CHARGES, SUPPLIER_CHARGES = "utility_charges", "supplier_charges"
"""What `percent_of` may name besides charges and groups: the untaxed lines, by who bills them."""
ONE_TIME = ("once", "switch")
"""Quantities of charges that stand beside a total, never in it."""

TestKind = Literal[
    "class",
    "one_meter",
    "yearly_therms",
    "alternate_fuel",
    "not_past_due",
    "wait",
    "weather",
    "answer",
]
Positive = Annotated[Decimal, Within(Decimal("0.000001"), 1_000_000_000)]
Proportion = Annotated[Decimal, Within(0, 1)]


Months = tuple[Annotated[int, Within(1, 12)], ...]


def needs_of(when: When | None) -> dict[str, Needed]:
    """A `when` as a table of names and the answers that they need."""
    if isinstance(when, str):
        return {when: True}
    return when or {}


def _with_whole_names(raw: Any) -> Any:
    """The data, with the dotted names in its `when` whole again."""
    has_table = isinstance(raw, Mapping) and isinstance(raw.get("when"), Mapping)
    return {**raw, "when": flattened(raw["when"])} if has_table else raw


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
        has_figure = self.figure is not None
        forms = (has_figure, self.factor, self.sum, self.product, self.higher, self.lower)
        if sum(map(bool, forms)) != 1:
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

    per: str
    price: Price


class Ratchet(Record, frozen=True):
    """A quantity is at least a share of its highest in some months, by default in any."""

    share: Annotated[Decimal, Within(Decimal("0.01"), 1)]
    months: Months = ()


class Proration(Record, frozen=True):
    """A bill shorter than `under` or longer than `over` counts as its days ÷ `days` months."""

    days: Annotated[Decimal, Within(1, 45)]
    under: Annotated[int, Within(1, 45)] | None = None
    over: Annotated[int, Within(1, 45)] | None = None

    def faults(self) -> Iterator[Problem]:
        if self.under is None and self.over is None:
            yield Problem((), "Give under, over or both, or no bill is ever prorated.")

    def months_in(self, days: Decimal) -> Decimal:
        is_odd = days < (self.under or 0) or days > (self.over or days)
        return days / self.days if is_odd else Decimal(1)


class WeatherRider(Record, frozen=True):
    """A weather normalization rider's two filed figures, which are in one unit of gas."""

    heat: Positive
    """What a usual customer uses for each degree day."""
    base: Positive
    """What that customer uses on a bill whatever the weather."""

    def price(self, filed: Decimal, normal: Decimal, actual: Decimal) -> Decimal:
        """The price of each unit on a bill with these degree days, to $0.0001."""
        exact = filed * self.heat * (normal - actual) / (self.base + self.heat * actual)
        return exact.quantize(Decimal("0.0001"), ROUND_HALF_UP) + ZERO


class Charge(Record, frozen=True):
    id: str
    label: str
    group: Group
    clause: str
    basis: Basis | None = None
    """The basis of the figures written in this charge. A factor has its own."""
    per: str | None = None
    price: Price | None = None
    blocks: tuple[Block, ...] = ()
    meter_sizes: tuple[MeterSize, ...] = ()
    percent_of: tuple[str, ...] = ()
    minimum_of: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    less: Decimal | None = None
    at_most: Ceiling | None = None
    above: str | None = None
    grace: Proportion | None = None
    loss: str | None = None
    billed_by_supplier: bool = False
    when: When | None = None
    starts: date | None = None
    ends: date | None = None
    months: Months = ()
    """Its season: it is only on bills of these months."""
    blocks_per_day: bool = False
    ratchet: Ratchet | None = None
    expected: bool = False
    """Whether it is listed as not included when no bill gives its occasional quantity."""
    paid_separately: bool = False
    """Whether the customer pays it to someone else, so that it is not on the utility's bill."""
    assumption: str = ""
    """A sentence that is listed as assumed wherever the charge applies."""
    weather: WeatherRider | None = None

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return _with_whole_names(raw)

    def quantities(self) -> list[str]:
        """The names of the quantities that it is measured by."""
        return [name for name in (self.per, self.above, self.at_most and self.at_most.per) if name]

    def in_force(self, day: date) -> bool:
        return (self.starts or date.min) <= day < (self.ends or date.max)

    def prices(self) -> list[Price]:
        prices = [self.price] if self.price else []
        for part in (*self.blocks, *self.meter_sizes, self.at_most):
            if part:
                prices.append(part.price)
        return prices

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
    up_to: Positive | None = None
    months: Annotated[int, Within(1, 120)] | None = None
    waivable: bool = False
    question: str | None = None
    answer: Answer | None = field(default=None, name="is")


class Condition(Record, frozen=True):
    """A clause that binds the customer but has no price."""

    text: str
    clause: str
    when: When | None = None
    kind: Literal["term", "exit", "caution"] = "term"
    """An exit condition or a caution is read out. A caution is on a letter's first page."""

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return _with_whole_names(raw)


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
    gas: str | None = None
    """The id of the item that is the gas at its fixed price."""
    regular_gas: Price | None = None
    """What a customer who is not on the fixed bill pays for that gas."""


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
    critical_months: Months
    critical_share: Proportion


_TESTED = {"alternate_fuel": "alternate_fuel", "not_past_due": "past_due"}
_IMPLIED = {"mdcq": "sbs_capacity", "storage_balance": "sbs_capacity"}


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
    company_supplied: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    charges: tuple[Charge, ...] = ()
    tests: tuple[EligibilityTest, ...] = ()
    conditions: tuple[Condition, ...] = ()
    summary_billing: str | None = None
    """The clause that lets several customers' bills be summed on one."""
    late_charge: LateCharge | None = None
    fixed_bill: FixedBill | None = None
    storage: Storage | None = None
    prorate: Proration | None = None
    share_places: Annotated[int, Within(0, 10)] = 2
    """The places to which therms are split at a price change."""
    closed: date | None = None
    """From this day only a customer who is on it may have it."""
    ends: date | None = None
    """From this day it has no column."""
    budget_plan: str | None = None
    """Where the utility says that it offers equal payments on this rate."""
    short_name: str | None = None
    """What customers call it, if not by its title: "DependaBill"."""
    notes: tuple[str, ...] = ()
    """Assumptions that are shown to staff, and never printed on a letter."""
    priced_by: Literal["days", "read_date"] = "days"
    """Whether a bill is shared across a change by its days, or takes the prices of its `end`."""

    def texts(self) -> Iterator[str]:
        """Its own words that a letter can print. Some may be empty."""
        is_code = self.title == self.code
        yield from ("" if is_code else self.title, self.name, self.sheet, *self.assumptions)
        for charge in self.charges:
            yield from (charge.label, charge.clause, charge.assumption)
            yield from (size.name for size in charge.meter_sizes)
        yield from (test.who for test in self.tests)
        yield from (text for each in self.conditions for text in (each.text, each.clause))
        if self.fixed_bill:
            fixed = self.fixed_bill
            yield from (fixed.clause, fixed.base_label, fixed.exit_clause)
        if self.storage:
            yield self.storage.source

    def factors(self) -> list[str]:
        """The names of the factors that any part of it is priced from."""
        prices: list[Price | None] = []
        fixed, storage = self.fixed_bill, self.storage
        if fixed:
            prices += (fixed.regular_gas, fixed.exit_fee, fixed.settlement)
        if storage:
            prices += (Price(factor=storage.day_price), storage.sell_price, storage.buy_price)
        if self.late_charge:
            prices += (block.price for block in self.late_charge.blocks)
        names = [name for charge in self.charges for name in charge.factors()]
        names += [name for price in prices if price for name in price.factors()]
        return list(dict.fromkeys(names))

    @property
    def turns_on_class(self) -> bool:
        """Whether any of its charges or conditions is only for some classes of customer."""
        whens = (*(c.when for c in self.charges), *(c.when for c in self.conditions))
        return any(isinstance(needs_of(when).get(CLASS), tuple) for when in whens)

    def names_used(self) -> set[str]:
        """The quantities, circumstances and questions that it turns on."""
        whens = (*(c.when for c in self.charges), *(c.when for c in self.conditions))
        names = {name for when in whens for name in needs_of(when)}
        names |= {name for charge in self.charges for name in charge.quantities()}
        names |= {test.question or _TESTED.get(test.test, "") for test in self.tests}
        return names | {name for name, used in _IMPLIED.items() if used in names}


def needs_backup_fuel(tariff: Tariff) -> bool:
    return any(test.test == "alternate_fuel" for test in tariff.tests)
