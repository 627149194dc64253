"""Who may take a rate, and why not."""

from collections.abc import Callable, Iterator, Sequence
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
from rates_db.pricing.charges.facts import in_words, to_ask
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
    """The reasons that a plan's customer may not take its rate, or that this is not known."""
    tariff, day, customer = plan.tariff, plan.book.day, plan.premise.case.customer
    if customer.utility not in (ANY_UTILITY, tariff.utility):
        utility = plan.book.catalog.utilities[tariff.utility or ""]
        yield fails("utility", "other_utility", utility=utility.name)
    if tariff.closed and tariff.closed <= day and customer.current_rate != tariff.code:
        yield fails("dates", "closed", day=tariff.closed)
    for test in tariff.tests:
        yield from _TESTS[test.test](test, plan)
    if tariff.effective and day < tariff.effective:
        yield unsure("dates", "not_yet", day=tariff.effective)


def note_default_answers(plan: Plan) -> None:
    """Note the default answers that the rate's tests rest on, whether or not they are yet run."""
    for test in plan.tariff.tests:
        if test.test == "answer" and test.question and test.answer is not None:
            plan.facts.answer(test.question)


def _class(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    kind = plan.premise.case.customer.kind
    if kind is None:
        key = "class_unknown" if _sets_businesses_apart(plan.book.catalog) else "home_unknown"
        yield unsure("class", key, who=test.who)
    elif kind not in test.classes:
        yield fails("class", "class", who=test.who)


def _sets_businesses_apart(catalog: Catalog) -> bool:
    """Whether any rate is open to only some kinds of business, such as plants or schools."""
    named = (set(test.classes) for tariff in catalog.tariffs for test in tariff.tests)
    return any(0 < len(classes & _BUSINESSES) < len(_BUSINESSES) for classes in named)


def _one_meter(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    count = len(plan.premise.case.meters)
    if count > 1:
        yield unsure("one_meter", "several_meters", count=count)


def _yearly_therms(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    too_little = list(_threshold(test.over, plan.premise)) if test.over else []
    if too_little:
        yield from too_little
    elif test.up_to:
        yield from _ceiling(test.up_to, plan.premise)


def _answer(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    if not test.question or test.answer is None:
        return
    question = plan.facts.questions[test.question]
    answer = plan.facts.answer(question.name)
    if answer is None:
        yield Finding("answer", "unconfirmed", to_ask(question))
    elif not question.is_same(answer, test.answer):
        needed = in_words(question, test.answer)
        yield fails("answer", "answer", label=question.label, needed=needed, waiver=_waiver(test))


def _alternate_fuel(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    has_fuel = plan.premise.case.customer.alternate_fuel
    if has_fuel is None:
        yield unsure("alternate_fuel", "fuel_unknown")
    elif not has_fuel:
        yield fails("alternate_fuel", "no_fuel")


def _not_past_due(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    if plan.premise.case.customer.past_due:
        yield fails("not_past_due", "past_due", waiver=_waiver(test))


def _wait(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    case = plan.premise.case
    left = case.customer.left_transport_on
    if left and test.months:
        until = add_months(left, test.months)
        if case.priced_on < until:
            yield fails("wait", "wait", left=left, until=until, waiver=_waiver(test))


def _waiver(test: EligibilityTest) -> Message:
    return message("waiver.possible" if test.waivable else "waiver.none")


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
    therms = _read_within_a_year(premise)
    if therms > up_to:
        yield fails("yearly_therms", "ceiling", up_to=up_to, therms=therms)
    elif not premise.is_year or premise.estimated_bills:
        yield unsure("yearly_therms", "ceiling_no_year", up_to=up_to)


def _read_within_a_year(premise: Premise) -> Decimal:
    """The therms that the meter is known to have shown within one year."""
    read = [bill for bill in premise.metered if not bill.estimated]
    within_a_year = premise.is_year or sum(bill.days for bill in read) < YEAR_DAYS.start
    return total(bill.therms for bill in read) if within_a_year else ZERO


def _weather(test: EligibilityTest, plan: Plan) -> Iterator[Finding]:
    premise = plan.premise
    if premise.case.terms.normal_therms:
        return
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


_TESTS: dict[TestKind, Callable[[EligibilityTest, Plan], Iterator[Finding]]] = {
    "class": _class,
    "one_meter": _one_meter,
    "yearly_therms": _yearly_therms,
    "answer": _answer,
    "alternate_fuel": _alternate_fuel,
    "not_past_due": _not_past_due,
    "wait": _wait,
    "weather": _weather,
}


def borderline(tariff: Tariff, premise: Premise, findings: Sequence[Finding]) -> Decimal | None:
    """The threshold that the year is close to, or that a normal year would cross, if any."""
    bounds = [bound for test in tariff.tests for bound in (test.over, test.up_to) if bound]
    if not bounds or not premise.is_year:
        return None
    therms, normal = premise.metered_therms, total(premise.normal_therms)
    for bound in bounds:
        is_close = abs(therms - bound) <= bound * BORDERLINE
        if is_close or (therms > bound) != (normal > bound):
            is_barred = any(finding.bars_any_usage for finding in findings)
            return None if is_barred else bound
    return None
