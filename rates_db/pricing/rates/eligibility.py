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
from rates_db.model.tariff import EligibilityTest, Tariff
from rates_db.pricing.premise import Premise

Eligibility = Literal["eligible", "unconfirmed", "ineligible"]

BORDERLINE = Decimal("0.10")
MOST_BILLS_WITHOUT_WEATHER = 3


class Finding(Struct, frozen=True):
    """A test that fails, or that lacks a fact."""

    status: Literal["unconfirmed", "ineligible"]
    reason: Message


def fails(key: str, **values: object) -> Finding:
    return Finding("ineligible", Message(f"reason.{key}", values))


def unsure(key: str, **values: object) -> Finding:
    return Finding("unconfirmed", Message(f"reason.{key}", values))


def verdict(findings: Sequence[Finding]) -> Eligibility:
    if any(finding.status == "ineligible" for finding in findings):
        return "ineligible"
    return "unconfirmed" if findings else "eligible"


def findings_of(tariff: Tariff, premise: Premise, catalog: Catalog) -> Iterator[Finding]:
    if premise.case.customer.utility not in (ANY_UTILITY, tariff.utility):
        yield fails("other_utility", utility=catalog.utilities[tariff.utility or ""].name)
    for test in tariff.tests:
        yield from _apply(test, premise)


def _apply(test: EligibilityTest, premise: Premise) -> Iterator[Finding]:
    case, customer = premise.case, premise.case.customer
    waiver = message("waiver.possible" if test.waivable else "waiver.none")
    match test.test:
        case "class" if customer.kind is None:
            yield unsure("class_unknown", who=test.who)
        case "class" if customer.kind not in test.classes:
            yield fails("class", who=test.who)
        case "one_meter" if len(case.meters) > 1:
            yield unsure("several_meters", count=len(case.meters))
        case "yearly_therms" if test.over:
            yield from _threshold(test.over, premise)
        case "alternate_fuel" if customer.alternate_fuel is None:
            yield unsure("fuel_unknown")
        case "alternate_fuel" if not customer.alternate_fuel:
            yield fails("no_fuel")
        case "not_past_due" if customer.past_due:
            yield fails("past_due", waiver=waiver)
        case "wait" if customer.left_transport_on and test.months:
            until = add_months(customer.left_transport_on, test.months)
            if case.priced_on < until:
                yield fails("wait", left=customer.left_transport_on, until=until, waiver=waiver)
        case "weather" if not case.terms.normal_therms:
            yield from _weather(premise)


def _threshold(over: Decimal, premise: Premise) -> Iterator[Finding]:
    read = [bill for bill in premise.metered if not bill.estimated]
    within_a_year = premise.is_year or sum(bill.days for bill in read) < YEAR_DAYS.start
    if within_a_year and total(bill.therms for bill in read) > over:
        return
    if not premise.is_year:
        yield unsure("threshold_no_year", over=over)
    elif premise.estimated_bills:
        yield unsure("threshold_estimated", over=over, therms=premise.metered_therms)
    else:
        yield fails("threshold", over=over, therms=premise.metered_therms)


def _weather(premise: Premise) -> Iterator[Finding]:
    if premise.fit is None:
        return  # Without a year there is no fit; the fixed bill says so itself.
    if premise.estimated_bills:
        yield unsure("weather_estimated", count=premise.estimated_bills)
    elif not premise.fit.follows_weather:
        yield fails("weather")
    if premise.fit.bills_without_data > MOST_BILLS_WITHOUT_WEATHER:
        yield unsure("weather_data", count=premise.fit.bills_without_data)


def borderline(tariff: Tariff, premise: Premise, findings: Sequence[Finding]) -> Decimal | None:
    """The threshold that the year is close to, or that a normal year would cross, if any."""
    barred = any(f.status == "ineligible" and f.reason.key != "reason.threshold" for f in findings)
    if barred or not premise.is_year:
        return None
    therms, normal = premise.metered_therms, total(premise.normal_therms)
    for over in (test.over for test in tariff.tests if test.over):
        if abs(therms - over) <= over * BORDERLINE or (therms > over) != (normal > over):
            return over
    return None
