"""How a customer takes service, and what a supplier has offered them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from msgspec.structs import asdict, replace

from rates_db.base.errors import Problem
from rates_db.base.records import Month, Record, Within
from rates_db.model.bills import BILLS_A_YEAR, MOST_THERMS, Therms
from rates_db.model.doubts import is_likely_gas_price

MOST_GAS_PRICE = 100

Weather = Literal["actual", "normal"]
Supply = Literal["company", "supplier"]
ProgramYear = Annotated[int, Within(1, 99)]
NEVER_INHERITED = ("paid", "fixed_amount", "renewal_amount")
"""Terms that are one building's own dollars, and so are never handed down from its case."""


class Termination(Record, frozen=True):
    actual_therms: tuple[Therms, ...]
    by: Literal["customer", "company"] = "customer"

    def faults(self) -> Iterator[Problem]:
        if not 0 < len(self.actual_therms) < BILLS_A_YEAR:
            yield Problem(("actual_therms",), "Give a number for each month served, 1 to 11.")


class _CommonTerms(Record, frozen=True):
    """The terms that have no default, and so are alike in a case and in a building."""

    weather_place: str | None = None
    switches: Annotated[int, Within(0, 24)] | None = None
    """Changes of gas supply. By default one with a supplier's gas, and else none."""
    mdcq: Therms | None = None
    sbs_capacity: Annotated[Decimal, Within(0, 10 * MOST_THERMS)] | None = None
    storage_balance: Annotated[Decimal, Within(0, 10 * MOST_THERMS)] | None = None
    excess_facilities: Annotated[Decimal, Within(0, 1_000_000_000)] | None = None
    fbs_quantity: Therms | None = None
    base_rate: str | None = None
    normal_therms: tuple[Therms, ...] | None = None
    termination: Termination | None = None
    paid: Annotated[Decimal, Within(Decimal("0.01"), 1_000_000_000)] | None = None
    """What the priced bills came to altogether, with tax."""
    fixed_amount: Annotated[Decimal, Within(Decimal("0.01"), 1_000_000_000)] | None = None
    """What a customer who is on a fixed bill agreed to pay each month, before tax."""
    term_start: Month | None = None
    renewal_amount: Annotated[Decimal, Within(Decimal("0.01"), 1_000_000_000)] | None = None
    """The monthly amount on the notice of a fixed bill's renewal, before tax."""

    def faults(self) -> Iterator[Problem]:
        if self.normal_therms is not None and len(self.normal_therms) != BILLS_A_YEAR:
            text = f"There are {len(self.normal_therms)} numbers. Give 12, oldest bill first."
            yield Problem(("normal_therms",), text)


class Terms(_CommonTerms, frozen=True):
    """How the customer takes service, and which weather to price."""

    weather: Weather = "actual"
    supply: Supply = "company"
    amr: bool = False
    program_year: ProgramYear = 1
    match_bills: bool = True
    """Whether the dollars of the customer's bills may correct the prices that are assumed."""


class BuildingTerms(_CommonTerms, frozen=True):
    """The terms that one building gives for itself. Each that is None is the case's."""

    weather: Weather | None = None
    supply: Supply | None = None
    amr: bool | None = None
    program_year: ProgramYear | None = None
    match_bills: bool | None = None

    def over(self, terms: Terms) -> Terms:
        """The case's terms, with this building's own in their place."""
        own = {k: v for k, v in asdict(self).items() if v is not None or k in NEVER_INHERITED}
        return replace(terms, **own)


class Offer(Record, frozen=True):
    """A supplier's price for the gas itself."""

    price: Decimal | tuple[Decimal, ...]
    """Dollars a therm, or twelve such prices from January to December."""
    name: str = ""
    monthly_fee: Annotated[Decimal, Within(0, 1_000_000)] | None = None
    months: Annotated[int, Within(1, 120)] | None = None
    exit_fee: Annotated[Decimal, Within(0, 1_000_000_000)] | None = None
    then: Annotated[Decimal, Within(0, MOST_GAS_PRICE)] | None = None
    """Dollars a therm once its months are over."""

    @property
    def prices(self) -> tuple[Decimal, ...]:
        return self.price if isinstance(self.price, tuple) else (self.price,)

    @property
    def unlikely_price(self) -> Decimal | None:
        """A price so high or so low that it was probably given in another unit."""
        prices = self.prices if self.then is None else (*self.prices, self.then)
        return next((price for price in prices if not is_likely_gas_price(price)), None)

    def term_from(self, day: date) -> set[int]:
        """The calendar months in which its price holds, in the year after the month of a day."""
        count = min(self.months or BILLS_A_YEAR, BILLS_A_YEAR)
        return {(day.month + ahead) % 12 + 1 for ahead in range(count)}

    def prices_from(self, day: date) -> Decimal | tuple[Decimal, ...]:
        """Its price in that year, with `then` in the months after its term."""
        term = self.term_from(day)
        if self.then is None or len(term) == BILLS_A_YEAR:
            return self.price
        own = self.price if isinstance(self.price, tuple) else (self.price,) * 12
        return tuple(own[month - 1] if month in term else self.then for month in range(1, 13))

    def faults(self) -> Iterator[Problem]:
        if isinstance(self.price, tuple) and len(self.price) != 12:
            text = f"There are {len(self.price)} prices. Give one, or 12 from January to December."
            yield Problem(("price",), text)
        elif not all(0 <= price <= MOST_GAS_PRICE for price in self.prices):
            yield Problem(("price",), f"Give dollars a therm, from 0 to {MOST_GAS_PRICE}.")
        if self.then is not None and self.months is None:
            yield Problem(("months",), "Say how many months the first price lasts.")
