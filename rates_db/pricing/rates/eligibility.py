"""Who may take a rate, and why not."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total
from rates_db.model.building_use import most_therms
from rates_db.model.case import ANY_UTILITY
from rates_db.model.catalog import Catalog
from rates_db.model.periods import YEAR_DAYS
from rates_db.model.tariff import EligibilityTest, Tariff, TestKind
from rates_db.pricing.charges.facts import Facts, in_words, to_ask
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.premise import Premise

Eligibility = Literal["eligible", "unconfirmed", "ineligible"]

_BUSINESSES = {"commercial", "industrial", "school"}
BORDERLINE = Decimal("0.10")
MOST_BILLS_WITHOUT_WEATHER = 3


FindingKind = TestKind | Literal["utility", "dates", "full_year", "base_rate"]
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


def findings_of(plan: Plan) -> Iterator[Finding]:
    tariff, day, customer = plan.tariff, plan.book.day, plan.premise.case.customer
    if customer.utility not in (ANY_UTILITY, tariff.utility):
        utility = plan.book.catalog.utilities[tariff.utility or ""]
        yield fails("utility", "other_utility", utility=utility.name)
    if tariff.closed and tariff.closed <= day and customer.current_rate != tariff.code:
        yield fails("dates", "closed", day=tariff.closed)
    for test in tariff.tests:
        yield from _apply(test, plan.facts, plan.book.catalog)
    if tariff.effective and day < tariff.effective:
        yield unsure("dates", "not_yet", day=tariff.effective)


def _class_unknown(test: EligibilityTest, catalog: Catalog) -> Finding:
    """The finding, whose question names plants and schools only if some rate sets them apart."""
    tariffs = [each for versions in catalog.versions.values() for each in versions]
    named = [set(each.classes) for tariff in tariffs for each in tariff.tests]
    parts_businesses = any(0 < len(each & _BUSINESSES) < len(_BUSINESSES) for each in named)
    return unsure("class", "class_unknown" if parts_businesses else "home_unknown", who=test.who)


def _apply(test: EligibilityTest, facts: Facts, catalog: Catalog) -> Iterator[Finding]:
    premise = facts.premise
    case, customer = premise.case, premise.case.customer
    waiver = message("waiver.possible" if test.waivable else "waiver.none")
    match test.test:
        case "class" if customer.kind is None:
            yield _class_unknown(test, catalog)
        case "class" if customer.kind not in test.classes:
            yield fails("class", "class", who=test.who)
        case "one_meter" if len(case.meters) > 1:
            yield unsure("one_meter", "several_meters", count=len(case.meters))
        case "yearly_therms":
            floor = list(_threshold(test.over, premise)) if test.over else []
            yield from floor or (_ceiling(test.up_to, premise) if test.up_to else ())
        case "answer" if test.question and test.answer is not None:
            question = facts.questions[test.question]
            if (answer := facts.answer(question.name)) is None:
                yield Finding("answer", "unconfirmed", to_ask(question))
            elif not question.is_same(answer, test.answer):
                needed = in_words(question, test.answer)
                yield fails("answer", "answer", label=question.label, needed=needed, waiver=waiver)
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
    if _read_within_a_year(premise) > over:
        return
    if not premise.is_year:
        yield unsure("yearly_therms", "threshold_no_year", over=over)
    elif _is_described_within(over, premise):
        yield fails("yearly_therms", "threshold_described", over=over)
    elif premise.case.description:
        yield unsure("yearly_therms", "threshold_no_year", over=over)
    elif premise.estimated_bills:
        yield unsure(
            "yearly_therms", "threshold_estimated", over=over, therms=premise.metered_therms
        )
    else:
        yield fails("yearly_therms", "threshold", over=over, therms=premise.metered_therms)


def _is_described_within(therms: Decimal, premise: Premise) -> bool:
    """Whether a building has only a description, and its whole range is within some therms."""
    building = premise.case.description
    return building is not None and most_therms(building, premise.climate) <= therms


def _ceiling(up_to: Decimal, premise: Premise) -> Iterator[Finding]:
    if _is_described_within(up_to, premise):
        return
    if (therms := _read_within_a_year(premise)) > up_to:
        yield fails("yearly_therms", "ceiling", up_to=up_to, therms=therms)
    elif not premise.is_year or premise.estimated_bills:
        yield unsure("yearly_therms", "ceiling_no_year", up_to=up_to)


def _read_within_a_year(premise: Premise) -> Decimal:
    """The therms that the meter is known to have shown within one year."""
    read = [bill for bill in premise.metered if not bill.estimated]
    within_a_year = premise.is_year or sum(bill.days for bill in read) < YEAR_DAYS.start
    return total(bill.therms for bill in read) if within_a_year else ZERO


def _weather(premise: Premise) -> Iterator[Finding]:
    if not premise.climate.is_known:
        yield unsure("weather", "no_degree_days")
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
    bounds = [bound for test in tariff.tests for bound in (test.over, test.up_to) if bound]
    if not bounds or not premise.is_year or any(finding.bars_any_usage for finding in findings):
        return None
    therms, normal = premise.metered_therms, total(premise.normal_therms)
    for over in bounds:
        if abs(therms - over) <= over * BORDERLINE or (therms > over) != (normal > over):
            return over
    return None
