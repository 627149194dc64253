"""What the caller told us, validated once and then immutable."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal

from msgspec import field
from msgspec.structs import asdict, replace

from rates_db.base.dates import DAY, month_of, next_month, us_date
from rates_db.base.errors import InputError, Problem, unknown
from rates_db.base.money import total
from rates_db.base.records import Answer, Month, Record, Within, read_month
from rates_db.model.analysis_inputs import AnalysisInputs

MOST_THERMS = 100_000_000
"""The most therms in one bill. It is several times what the largest plants burn."""

LONG_BILL_DAYS = 45
LONGEST_BILL_DAYS = 1100
MOST_METERS = 100
MOST_OFFERS = 20
MOST_GAS_PRICE = 100
BILLS_A_YEAR = 12
USUAL_BTU_FACTOR = Decimal("1.037")
"""Therms per CCF, when neither the file nor the user gives a factor."""

Therms = Annotated[Decimal, Within(0, MOST_THERMS)]
Dollars = Annotated[Decimal, Within(-1_000_000_000, 1_000_000_000)]
BtuFactor = Annotated[Decimal, Within(Decimal("0.5"), 3)]
CustomerClass = Literal["residential", "commercial", "industrial", "school"]
Shape = Literal["heating", "mixed", "steady", "school"]

Weather = Literal["actual", "normal"]
Supply = Literal["company", "supplier"]
ProgramYear = Annotated[int, Within(1, 99)]

ANY_UTILITY = "any"
OTHER_RATE = "other"

NEVER_INHERITED = ("paid", "fixed_amount")
"""Terms that are one building's own dollars, and so are never handed down from its case."""

COMPANY_SUPPLIED = ("authorized", "unauthorized", "fbs_therms", "requested_authorized", "ofo_under")
TRANSPORT_FIELDS = ("peak_day", *COMPANY_SUPPLIED, "cash_out", "max_in_storage", "ofo_over")
"""Fields of a bill that only a transportation rate reads."""


ANSWER_PLACES = {
    "alternate_fuel": "customer",
    "past_due": "customer",
    "tax_exempt": "customer",
    "supply": "terms",
    "amr": "terms",
    "mdcq": "terms",
    "sbs_capacity": "terms",
    "storage_balance": "terms",
    "excess_facilities": "terms",
    "fbs_quantity": "terms",
}
"""Answers that have a key of their own in a case, and the part of the case that it is in."""


def _with_answers_in_place(raw: Any, parts: Sequence[str]) -> Any:
    """Move an answer that has a key of its own from `answers` to that key."""
    if not isinstance(raw, Mapping) or not isinstance(raw.get("answers"), Mapping):
        return raw
    moved = {**raw, "answers": {}}
    for name, answer in raw["answers"].items():
        part = ANSWER_PLACES.get(name, "answers")
        part = part if part in parts else "answers"
        if answer is None or not isinstance(held := moved.get(part) or {}, Mapping):
            continue
        if held.get(name) not in (None, answer):
            raise InputError([Problem(("answers", name), f'It is also under "{part}". Keep one.')])
        moved[part] = {**held, name: answer}
    return moved


class Customer(Record, frozen=True):
    name: str = ""
    account: str = ""
    address: str = ""
    mailing_address: str = ""
    phone: str = ""
    kind: CustomerClass | None = field(default=None, name="class")
    utility: str = ANY_UTILITY
    current_rate: str | None = None
    alternate_fuel: bool | None = None
    tax_exempt: bool | None = None
    past_due: bool = False
    left_transport_on: date | None = None

    @property
    def pays_tax(self) -> bool:
        return self.kind != "school" if self.tax_exempt is None else not self.tax_exempt


class Meter(Record, frozen=True):
    capacity_cfh: Annotated[Decimal, Within(1, 100_000_000)] | None = None


class Bill(Record, frozen=True):
    """Usage from `start` up to, not including, `end`."""

    start: date
    end: date
    therms: Therms
    billed: Dollars | None = None
    estimated: bool = False
    """Made up to complete a year; not a meter reading."""
    peak_day: Therms | None = None
    authorized: Therms | None = None
    unauthorized: Therms | None = None
    cash_out: Dollars | None = None
    fbs_therms: Therms | None = None
    max_in_storage: Therms | None = None
    requested_authorized: Therms | None = None
    ofo_under: Therms | None = None
    ofo_over: Therms | None = None
    last_resort_days: Annotated[int, Within(0, LONG_BILL_DAYS)] | None = None
    btu_factor: BtuFactor | None = None
    """Therms per CCF, for a charge by volume."""
    answers: dict[str, Answer] = field(default_factory=dict)

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def month(self) -> date:
        """The first of the month that the bill belongs to."""
        return month_of(self.start, self.end)

    @classmethod
    def expand(cls, raw: Any) -> Any:
        """A `month` stands for its `start` and `end`."""
        if not isinstance(raw, Mapping):
            return raw
        fields = {key: value for key, value in raw.items() if key != "month"}
        dated = raw.get("start") is not None or raw.get("end") is not None
        if raw.get("month") is None:
            if dated:
                return fields
            known = ("month", *cls.__struct_fields__)
            strays = [Problem((), unknown(key, "key", known)) for key in raw if key not in known]
            raise InputError(strays or 'The bill has no dates. Give "month", or "start" and "end".')
        if dated:
            raise InputError('Give "month", or "start" and "end", but not both.')
        try:
            start = read_month(raw["month"])
        except InputError as error:
            raise InputError(problem.under("month") for problem in error.problems) from None
        return fields | {"start": start, "end": next_month(start)}

    def faults(self) -> Iterator[Problem]:
        if self.days < 1:
            text = f"The bill must end after it starts on {us_date(self.start)}. Check both dates."
            yield Problem(("end",), text)
        elif self.days > LONGEST_BILL_DAYS:
            yield Problem(("end",), f"A bill of {self.days:,} days is too long. Check both years.")
        elif self.days > LONG_BILL_DAYS:
            for name in (*TRANSPORT_FIELDS, "last_resort_days", "answers"):
                if getattr(self, name) not in (None, {}):
                    text = (
                        f"A bill of over {LONG_BILL_DAYS} days is split into months and cannot "
                        "carry this. Enter each month by itself, or leave this out."
                    )
                    yield Problem((name,), text)
        else:
            yield from self._quantity_faults()

    def _quantity_faults(self) -> Iterator[Problem]:
        if self.peak_day is not None and self.peak_day > self.therms:
            text = f"A peak day cannot be more than the bill's {self.therms:,} therms. Check both."
            yield Problem(("peak_day",), text)
        if self.peak_day is not None and (self.peak_day + 1) * self.days < self.therms:
            text = (
                f"A peak day cannot be below the bill's daily mean of "
                f"{self.therms / self.days:,.1f} therms. Check it, or leave it out."
            )
            yield Problem(("peak_day",), text)
        given = [name for name in COMPANY_SUPPLIED if getattr(self, name)]
        if (supplied := total(getattr(self, name) for name in given)) > self.therms:
            text = (
                f"Company-supplied gas ({supplied:,} therms) is part of the bill's "
                f"{self.therms:,} therms and cannot be more. Check both."
            )
            yield Problem((given[0],), text)
        if (self.last_resort_days or 0) > self.days:
            yield Problem(("last_resort_days",), f"Enter at most the bill's {self.days} days.")


class Day(Record, frozen=True):
    day: date = field(name="date")
    therms: Therms
    delivered: Therms | None = None
    price: Annotated[Decimal, Within(0, 100)] | None = None
    critical: bool = False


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


class BuildingTerms(_CommonTerms, frozen=True):
    """The terms that one building gives for itself. Each that is None is the case's."""

    weather: Weather | None = None
    supply: Supply | None = None
    amr: bool | None = None
    program_year: ProgramYear | None = None

    def over(self, terms: Terms) -> Terms:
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

    @property
    def prices(self) -> tuple[Decimal, ...]:
        return self.price if isinstance(self.price, tuple) else (self.price,)

    def faults(self) -> Iterator[Problem]:
        if isinstance(self.price, tuple) and len(self.price) != 12:
            text = f"There are {len(self.price)} prices. Give one, or 12 from January to December."
            yield Problem(("price",), text)
        elif not all(0 <= price <= MOST_GAS_PRICE for price in self.prices):
            yield Problem(("price",), f"Give dollars a therm, from 0 to {MOST_GAS_PRICE}.")


class Estimate(Record, frozen=True):
    """How to make a year from less: from the case's bills, a yearly total, or a sum of dollars."""

    shape: Shape = "heating"
    through: Month | None = None
    """The year's last month. By default that of the newest bill, or the last whole month."""
    yearly_therms: Annotated[Decimal, Within(0, 12 * MOST_THERMS)] | None = None
    dollars: Annotated[Decimal, Within(0, 1_000_000_000)] | None = None
    month: Month | None = None
    """The month that `dollars` paid for. Without one they paid for the year."""
    rate: str | None = None
    """The rate that `dollars` were billed on. By default the customer's current rate."""

    @property
    def has_total(self) -> bool:
        return self.yearly_therms is not None or self.dollars is not None

    def faults(self) -> Iterator[Problem]:
        if self.yearly_therms is not None and self.dollars is not None:
            yield Problem(("dollars",), "Give yearly therms or dollars, but not both.")
        if self.dollars is None and (self.month or self.rate):
            yield Problem(("dollars",), "This is missing. Give the dollars that were billed.")


class Building(Record, frozen=True):
    """One of a customer's buildings, priced by itself. What it leaves out comes from its case."""

    name: str
    address: str = ""
    account: str = ""
    meters: tuple[Meter, ...] = (Meter(),)
    usage: tuple[Bill, ...] = ()
    days: tuple[Day, ...] = ()
    estimate: Estimate | None = None
    terms: BuildingTerms = BuildingTerms()
    answers: dict[str, Answer] = field(default_factory=dict)

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return _with_answers_in_place(raw, ("terms",))


class Case(Record, frozen=True, kw_only=True):
    customer: Customer = Customer()
    priced_on: date
    meters: tuple[Meter, ...] = (Meter(),)
    usage: tuple[Bill, ...] = ()
    days: tuple[Day, ...] = ()
    estimate: Estimate | None = None
    assumed_btu_factor: BtuFactor | None = None
    """Set when the therms were converted from a volume with a factor that nobody gave."""
    buildings: tuple[Building, ...] = ()
    terms: Terms = Terms()
    factors: dict[str, Decimal | tuple[Decimal, ...]] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    """The answers to the catalog's questions, by name."""
    offers: tuple[Offer, ...] = ()
    analysis: AnalysisInputs = AnalysisInputs()

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return _with_answers_in_place(raw, ("customer", "terms"))

    def by_building(self) -> list["Case"]:
        """A case for each building, or just this one if it has none."""
        return [
            replace(
                self,
                customer=replace(
                    self.customer,
                    name=building.name,
                    address=building.address,
                    account=building.account or self.customer.account,
                ),
                meters=building.meters,
                usage=building.usage,
                days=building.days,
                estimate=building.estimate,
                terms=building.terms.over(self.terms),
                answers=self.answers | building.answers,
                buildings=(),
            )
            for building in self.buildings
        ] or [self]

    def faults(self) -> Iterator[Problem]:
        if len(self.offers) > MOST_OFFERS:
            yield Problem(("offers",), f"Give up to {MOST_OFFERS} offers.")
        elif not self.buildings:
            yield from self._one_building_faults()
        else:
            yield from self._several_building_faults()

    def _several_building_faults(self) -> Iterator[Problem]:
        if self.usage or self.days or self.estimate or self.meters != (Meter(),):
            yield Problem(("buildings",), "Give each building its own usage and meters, not these.")
        for row, building in enumerate(self.by_building()):
            yield from (fault.under("buildings", row) for fault in building.faults())

    def _one_building_faults(self) -> Iterator[Problem]:
        if not 0 < len(self.meters) <= MOST_METERS:
            yield Problem(("meters",), f"List 1 to {MOST_METERS} meters, or leave this out.")
        has_total = self.estimate is not None and self.estimate.has_total
        if self.usage and self.days:
            yield Problem(("days",), 'Give "usage" or "days", but not both.')
        elif has_total and (self.usage or self.days):
            yield Problem(("estimate",), "A total stands in for bills. Give one or the other.")
        elif self.days:
            yield from _day_faults(self.days)
            if self.terms.weather == "normal":
                text = "Daily readings are priced on their own weather. Choose actual weather."
                yield Problem(("terms", "weather"), text)
            if self.estimate and self.days[0].delivered is not None:
                yield Problem(
                    ("estimate",), "A storage ledger cannot be estimated. Leave this out."
                )
        elif self.usage:
            yield from _overlaps(self.usage)
        elif not has_total:
            yield Problem(("usage",), "There is no usage. Give at least one bill.")


def _overlaps(bills: Sequence[Bill]) -> Iterator[Problem]:
    rows = sorted(range(len(bills)), key=lambda row: bills[row].start)
    for earlier, later in pairwise(rows):
        if bills[later].start < bills[earlier].end:
            text = (
                f"This bill starts on {us_date(bills[later].start)} and so overlaps the one from "
                f"{us_date(bills[earlier].start)} to {us_date(bills[earlier].end)}. "
                "Correct the dates, or remove one of the two."
            )
            yield Problem(("usage", later, "start"), text)


def _day_faults(days: Sequence[Day]) -> Iterator[Problem]:
    rows = sorted(range(len(days)), key=lambda row: days[row].day)
    for earlier, later in pairwise(rows):
        expected = days[earlier].day + DAY
        if days[later].day < expected:
            text = f"{us_date(days[later].day)} is repeated. Give each day once."
            yield Problem(("days", later, "date"), text)
        elif days[later].day > expected:
            text = f"{us_date(expected)} is missing. Give every day, with no gap."
            yield Problem(("days", later, "date"), text)
    lacking = [row for row in rows if days[row].delivered is None]
    if 0 < len(lacking) < len(days):
        text = "This is missing. Give deliveries for every day, or for none."
        yield Problem(("days", lacking[0], "delivered"), text)
