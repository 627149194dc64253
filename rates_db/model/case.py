"""What the caller told us, validated once and then immutable."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any, Literal

from msgspec import field
from msgspec.structs import replace

from rates_db.base.dates import DAY, us_date
from rates_db.base.errors import InputError, Problem, quoted, unknown
from rates_db.base.money import ONE
from rates_db.base.records import Answer, Month, Record, Within
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.bills import MOST_THERMS, Bill, BtuFactor, Day
from rates_db.model.description import HOME_TYPES, Description
from rates_db.model.terms import BuildingTerms, Offer, Terms
from rates_db.model.units import BY_THE_GALLON, CCF_IN, UNITS, from_therms

MOST_METERS = 100
MOST_OFFERS = 20

CustomerClass = Literal["residential", "commercial", "industrial", "school"]
Language = Literal["en", "es"]
Reason = Literal["compare", "high_bill", "level_payments", "offer", "leave_or_renew", "new_service"]
Shape = Literal["heating", "mixed", "steady", "school"]


ANY_UTILITY = "any"
OTHER_RATE = "other"
_EMAIL = re.compile(
    r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)+", re.ASCII
)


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


def class_of(building_type: str) -> CustomerClass:
    """The class of customer that a type of building most likely has."""
    if building_type in HOME_TYPES:
        return "residential"
    return "school" if building_type == "school" else "commercial"


def _with_answers_in_place(raw: Any, parts: Sequence[str]) -> Any:
    """The data, with each answer that has a key of its own moved from `answers` to that key."""
    if not isinstance(raw, Mapping) or not isinstance(raw.get("answers"), Mapping):
        return raw
    moved = {**raw, "answers": {}}
    for name, answer in raw["answers"].items():
        part = ANSWER_PLACES.get(name, "answers")
        if part not in parts:
            part = "answers"
        held = moved.get(part) or {}
        if answer is None or not isinstance(held, Mapping):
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
    email: str = ""
    language: Language = "en"

    def faults(self) -> Iterator[Problem]:
        if self.email and not _EMAIL.fullmatch(self.email):
            text = f"{quoted(self.email)} is not an e-mail address. Write it like name@example.com."
            yield Problem(("email",), text)

    @property
    def pays_tax(self) -> bool:
        if self.tax_exempt is None:
            return self.kind != "school"
        return not self.tax_exempt


class Meter(Record, frozen=True):
    capacity_cfh: Annotated[Decimal, Within(1, 100_000_000)] | None = None


class Estimate(Record, frozen=True):
    """How to make a year from less: from bills, a yearly total, dollars or a description."""

    shape: Shape = "heating"
    through: Month | None = None
    """The year's last month. By default that of the newest bill, or the last whole month."""
    yearly_therms: Annotated[Decimal, Within(0, 12 * MOST_THERMS)] | None = None
    dollars: Annotated[Decimal, Within(0, 1_000_000_000)] | None = None
    month: Month | None = None
    """The month that `dollars` paid for. Without one they paid for the year."""
    rate: str | None = None
    """The rate that `dollars` were billed on. By default the customer's current rate."""
    building: Description | None = None

    @property
    def has_total(self) -> bool:
        return self.yearly_therms is not None or self.dollars is not None

    def faults(self) -> Iterator[Problem]:
        if self.yearly_therms is not None and self.dollars is not None:
            yield Problem(("dollars",), "Give yearly therms or dollars, but not both.")
        if self.building and self.has_total:
            yield Problem(("building",), "Describe the building or give a total, but not both.")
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
    given_in: str = "therms"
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
    given_in: str = "therms"
    """The unit that the customer gave the usage in. The bills hold therms all the same."""
    buildings: tuple[Building, ...] = ()
    terms: Terms = Terms()
    factors: dict[str, Decimal | tuple[Decimal, ...]] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    """The answers to the catalog's questions, by name."""
    offers: tuple[Offer, ...] = ()
    analysis: AnalysisInputs = AnalysisInputs()
    reason: Reason = "compare"
    """Why the customer called. It decides which choice leads."""

    @classmethod
    def expand(cls, raw: Any) -> Any:
        return _with_answers_in_place(raw, ("customer", "terms"))

    def by_building(self) -> list["Case"]:
        """A case for each building, or just this one if it has none."""
        return [self._case_of(building) for building in self.buildings] or [self]

    def _case_of(self, building: Building) -> "Case":
        account = building.account or self.customer.account
        customer = replace(
            self.customer, name=building.name, address=building.address, account=account
        )
        return replace(
            self,
            customer=customer,
            meters=building.meters,
            usage=building.usage,
            days=building.days,
            estimate=building.estimate,
            given_in=building.given_in,
            terms=building.terms.over(self.terms),
            answers=self.answers | building.answers,
            buildings=(),
        )

    @property
    def description(self) -> Description | None:
        """The description that stands in for bills, if one does."""
        return self.estimate.building if self.estimate else None

    def with_class_of_building(self) -> "Case":
        """The case with the class that its description implies, if it gives none."""
        building = self.description
        if building is None or self.customer.kind:
            return self
        return replace(self, customer=replace(self.customer, kind=class_of(building.type)))

    @property
    def burns_other_fuel(self) -> bool:
        """Whether the usage is oil or propane, so that the customer has no gas bill yet."""
        return self.given_in in BY_THE_GALLON

    def as_given(self, therms: Decimal, btu_factor: Decimal | None = None) -> Decimal | None:
        """Some therms in the customer's unit. None for a volume whose factor is not known."""
        factor = btu_factor or self.assumed_btu_factor
        if factor is None and self.given_in in CCF_IN:
            return None
        return from_therms(therms, self.given_in, factor or ONE)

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
        if self.given_in not in UNITS:
            yield Problem(("given_in",), unknown(self.given_in, "unit", UNITS))
        yield from self._usage_faults()

    def _usage_faults(self) -> Iterator[Problem]:
        has_total = self.estimate is not None and self.estimate.has_total
        if self.usage and self.days:
            yield Problem(("days",), 'Give "usage" or "days", but not both.')
        elif has_total and (self.usage or self.days):
            yield Problem(("estimate",), "A total stands in for bills. Give one or the other.")
        elif self.description and (self.usage or self.days):
            text = "A description stands in for bills. Give one or the other."
            yield Problem(("estimate", "building"), text)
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
        elif not (has_total or self.description):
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
