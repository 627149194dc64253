"""Who may take a rate, and why not."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.base.money import total
from rates_db.model.case import ANY_UTILITY
from rates_db.model.catalog import Catalog
from rates_db.model.periods import YEAR_DAYS
from rates_db.model.tariff import EligibilityTest, Tariff, TestKind
from rates_db.pricing.premise import Premise

Eligibility = Literal["eligible", "unconfirmed", "ineligible"]

BORDERLINE = Decimal("0.10")
MOST_BILLS_WITHOUT_WEATHER = 3


FindingKind = TestKind | Literal["utility", "full_year", "base_rate"]
"""What a finding is about: one of a tariff's tests, or something that any rate may need."""


class Finding(Struct, frozen=True):
    """A reason that a customer may not take a rate, or that it is not yet known."""

    kind: FindingKind
    status: Literal["unconfirmed", "ineligible"]
    reason: Message

    @property
    def bars_any_usage(self) -> bool:
        """Whether the customer could not take the rate however much gas they used."""
        return self.status == "ineligible" and self.kind != "yearly_therms"


def fails(kind: FindingKind, key: str, **values: object) -> Finding:
    return Finding(kind, "ineligible", Message(f"reason.{key}", values))


def unsure(kind: FindingKind, key: str, **values: object) -> Finding:
    return Finding(kind, "unconfirmed", Message(f"reason.{key}", values))


def worst_first(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: finding.status != "ineligible"))


def verdict(findings: Sequence[Finding]) -> Eligibility:
    if any(finding.status == "ineligible" for finding in findings):
        return "ineligible"
    return "unconfirmed" if findings else "eligible"


def findings_of(tariff: Tariff, premise: Premise, catalog: Catalog) -> Iterator[Finding]:
    if premise.case.customer.utility not in (ANY_UTILITY, tariff.utility):
        yield fails(
            "utility", "other_utility", utility=catalog.utilities[tariff.utility or ""].name
        )
    for test in tariff.tests:
        yield from _apply(test, premise)


def _apply(test: EligibilityTest, premise: Premise) -> Iterator[Finding]:
    case, customer = premise.case, premise.case.customer
    waiver = message("waiver.possible" if test.waivable else "waiver.none")
    match test.test:
        case "class" if customer.kind is None:
            yield unsure("class", "class_unknown", who=test.who)
        case "class" if customer.kind not in test.classes:
            yield fails("class", "class", who=test.who)
        case "one_meter" if len(case.meters) > 1:
            yield unsure("one_meter", "several_meters", count=len(case.meters))
        case "yearly_therms" if test.over:
            yield from _threshold(test.over, premise)
        case "alternate_fuel" if customer.alternate_fuel is None:
            yield unsure("alternate_fuel", "fuel_unknown")
        case "alternate_fuel" if not customer.alternate_fuel:
            yield fails("alternate_fuel", "no_fuel")
        case "not_past_due" if customer.past_due:
            yield fails("not_past_due", "past_due", waiver=waiver)
        case "wait" if customer.left_transport_on and test.months:
            until = add_months(customer.left_transport_on, test.months)
            if case.priced_on < until:
                yield fails(
                    "wait", "wait", left=customer.left_transport_on, until=until, waiver=waiver
                )
        case "weather" if not case.terms.normal_therms:
            yield from _weather(premise)


def _threshold(over: Decimal, premise: Premise) -> Iterator[Finding]:
    read = [bill for bill in premise.metered if not bill.estimated]
    within_a_year = premise.is_year or sum(bill.days for bill in read) < YEAR_DAYS.start
    if within_a_year and total(bill.therms for bill in read) > over:
        return
    if not premise.is_year:
        yield unsure("yearly_therms", "threshold_no_year", over=over)
    elif premise.estimated_bills:
        yield unsure(
            "yearly_therms", "threshold_estimated", over=over, therms=premise.metered_therms
        )
    else:
        yield fails("yearly_therms", "threshold", over=over, therms=premise.metered_therms)


def _weather(premise: Premise) -> Iterator[Finding]:
    if premise.fit is None:
        return  # Without a year there is no fit; the fixed bill says so itself.
    if premise.estimated_bills:
        yield unsure("weather", "weather_estimated", count=premise.estimated_bills)
    elif not premise.fit.follows_weather:
        yield fails("weather", "weather")
    if premise.fit.bills_without_data > MOST_BILLS_WITHOUT_WEATHER:
        yield unsure("weather", "weather_data", count=premise.fit.bills_without_data)


def borderline(tariff: Tariff, premise: Premise, findings: Sequence[Finding]) -> Decimal | None:
    """The threshold that the year is close to, or that a normal year would cross, if any."""
    barred = any(finding.bars_any_usage for finding in findings)
    if barred or not premise.is_year:
        return None
    therms, normal = premise.metered_therms, total(premise.normal_therms)
    for over in (test.over for test in tariff.tests if test.over):
        if abs(therms - over) <= over * BORDERLINE or (therms > over) != (normal > over):
            return over
    return None
