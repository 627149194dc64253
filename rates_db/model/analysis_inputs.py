"""What a case gives for the analyses. None of it changes the comparison itself."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from rates_db.base.errors import Problem
from rates_db.base.records import Month, Record, Within
from rates_db.model.description import BuildingType, SquareFeet, Use

_Amount = Annotated[Decimal, Within(0, 1_000_000_000)]
_PerTherm = Annotated[Decimal, Within(0, 100)]


class AnalysisInputs(Record, frozen=True):
    rate: str | None = None
    """The rate to look at, where an analysis is about one."""
    against: str | None = None
    """The rate to set it against. By default the current one."""

    # Why a bill is high
    high_month: Month | None = None
    against_month: Month | None = None

    # What if
    usage_percent: Annotated[Decimal, Within(-100, 1000)] | None = None
    gas_price: _PerTherm | None = None
    winter: Literal["mild", "normal", "hard"] | None = None
    added_meters: Annotated[int, Within(0, 20)] = 0
    added_therms: _Amount | None = None
    """A new appliance's use each month."""
    appliance: Use | None = None
    """A use of gas to add, at the figures for a building like this one."""
    building_type: BuildingType | None = None
    square_feet: SquareFeet | None = None

    # A fixed bill's term
    start_month: Month | None = None
    therms_so_far: tuple[_Amount, ...] = ()
    ended_by: Literal["customer", "company"] = "customer"

    # A Critical Day, or a day of curtailment
    day_therms: _Amount | None = None
    short_percent: Annotated[Decimal, Within(0, 100)] = Decimal(50)
    day_price: _PerTherm | None = None
    curtailed_days: Annotated[int, Within(0, 365)] = 5
    fuel_price: _PerTherm | None = None
    fuel: Literal["therms", "oil", "propane"] = "therms"
    """What the fuel's price is for: a therm's worth of heat, or a gallon."""

    # A summary bill
    bill_month: Month | None = None
    bill_date: date | None = None
    shared_charge: Annotated[Decimal, Within(-1_000_000_000, 1_000_000_000)] | None = None
    payment: _Amount | None = None
    shares: tuple[_Amount, ...] = ()

    def faults(self) -> Iterator[Problem]:
        if len(self.therms_so_far) > 12:
            yield Problem(("therms_so_far",), "A term has 12 months. Give at most 12 numbers.")
        if self.shares and not any(self.shares):
            yield Problem(("shares",), "The shares are all zero. Give each school its share.")
        for name in ("shared_charge", "payment"):
            amount = getattr(self, name)
            if amount and amount != round(amount, 2):
                yield Problem((name,), "Give dollars and whole cents.")
