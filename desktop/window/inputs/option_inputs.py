"""A call's options, and when each is asked for. Each is declared here once, for every view."""

from collections.abc import Callable, Iterator
from functools import partial

from msgspec.structs import replace

from desktop.draft.model import BUILDING_TERMS
from desktop.draft.places import BUILDING
from desktop.exhibits.analyses import ANALYSES, Analysis
from desktop.text.inputs import (
    YES_OR_NO,
    Choices,
    Input,
    held_in,
    rarely,
)
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.call_inputs import COMPARING, may_be_a_home
from desktop.window.inputs.price_inputs import gas_inputs
from desktop.window.widgets.choices import rate_choices
from rates_db.model.case import ANSWER_PLACES
from rates_db.model.question import Question
from rates_db.pricing.charges.facts import in_words
from rates_db.pricing.rates.result import ADVISED, BUDGET, RateResult

_OWN_TERMS = (BUILDING, "terms")
_SUPPLIES: Choices = (("company", "The utility"), ("supplier", "A supplier"))
_WEATHERS: Choices = (("actual", "As it was"), ("normal", "A normal year"))
_MAY_BE_EXEMPT = ("commercial", "industrial")
"""A home pays tax and a school does not, so neither is asked."""
_SAME = "Same as for all buildings"


def _fact(asked: Input, applies: Callable[[RateResult], object]) -> Input:
    """An input that is asked for while rates are compared, if one of them turns on it."""
    return replace(asked, reasons=COMPARING, applies=applies)


def _has_supplier(rate: RateResult) -> bool:
    return "supplier_gas" in rate.turns_on


def analysis_inputs(call: Call, analysis: Analysis) -> list[Input]:
    """An analysis's inputs, with this call's rates and bills to choose from."""

    def rates(asked: Input) -> Choices:
        own = call.comparison.own_rates if call.comparison else []
        named = [(rate.code, rate.title) for rate in own if rate.code not in (BUDGET, ADVISED)]
        return [(None, asked.hint_now()), *named]

    def bills(asked: Input) -> Choices:
        usage = call.building.sites[0].premise.case.usage if call.building else ()
        months = dict.fromkeys(bill.month for bill in reversed(usage) if not bill.estimated)
        named = [(f"{month:%Y-%m}", wording().month(month)) for month in months]
        return [(None, asked.hint_now()), *named]

    lists, inputs = {"rate": rates, "bill": bills}, []
    for asked in held_in(("analysis",), *analysis.inputs):
        if asked.kind in lists:
            asked = replace(asked, kind="choice", choices=partial(lists[asked.kind], asked))
        inputs.append(asked)
    return inputs


def reason_inputs(call: Call) -> list[Input]:
    """What one reason always asks for: which bills to explain, or a fixed bill's figures."""
    explained = analysis_inputs(call, ANALYSES["explain"])
    bills = [
        replace(each, reasons=("high_bill",), is_rare=each.key == "rate") for each in explained
    ]
    fixed = held_in(
        _OWN_TERMS,
        Input("fixed_amount", "Fixed amount", "number", "a month, before tax", "$"),
        Input("term_start", "Term began", "month", "month and year"),
        Input("renewal_amount", "Renewal", "number", "a month, on the notice", "$"),
    )
    return [*bills, *(replace(each, reasons=("leave_or_renew",)) for each in fixed)]


def call_options(call: Call) -> Iterator[Input]:
    """The options that hold for the whole call."""

    def lacks_a_rate(rate: RateResult) -> object:
        whole = call.comparison
        if whole is None or whole.is_described:
            return False
        return whole.knows_utility and whole.now.source == "unknown"

    def has_a_wait(rate: RateResult) -> bool:
        return any(test.test == "wait" for test in rate.tariff.tests)

    def usual_place() -> Choices:
        catalog = call.desk.catalog
        utility = catalog.utilities.get(call.draft.customer.utility)
        place = utility.weather_place if utility else catalog.usual_place
        name = dict(_places(call)).get(place)
        return [(None, f"{name}, assumed" if name else "None"), *_places(call)]

    yield from held_in(
        ("terms",),
        _fact(Input("paid", "Paid in all", "number", "for all bills, with tax", "$"), lacks_a_rate),
        _fact(Input("supply", "Gas from", "choice", choices=_SUPPLIES), _has_supplier),
    )
    yield from gas_inputs(call)
    yield from _questions(call, for_building=False)
    exempt = ((None, "Only if a school"), *YES_OR_NO)
    yield from held_in(
        ("customer",),
        _fact(Input("left_transport_on", "Left transport on", "date", "never"), has_a_wait),
        _fact(
            Input("tax_exempt", "Tax exempt", "choice", choices=exempt),
            lambda rate: rate.tariff.taxes and call.draft.customer.kind in _MAY_BE_EXEMPT,
        ),
    )
    terms = held_in(
        ("terms",),
        Input("weather", "Weather", "choice", choices=_WEATHERS),
        Input("weather_place", "Weather for", "choice", choices=usual_place),
        Input("match_bills", "Match the bills", "choice", choices=((None, "Yes"), (False, "No"))),
        Input("switches", "Supply switches", "number", "1 with a supplier"),
        Input("program_year", "Fixed bill year", "number", "1"),
    )
    mailing = Input(
        "mailing_address", "Mailing address", hint="the service address", holder=("customer",)
    )
    yield from rarely([*terms, Input("priced_on", "Prices as of", "date", "today"), mailing])


def building_options(call: Call) -> Iterator[Input]:
    """The options that describe the building that is showing."""

    def bases() -> Choices:
        fixed = (rate.fixed_bill for rate in (call.building.own_rates if call.building else ()))
        usual = next((each.base.title for each in fixed if each), "")
        is_chosen = call.draft.building.terms.base_rate
        blank = f"{usual}, assumed" if usual and not is_chosen else "By the type of customer"
        utility = call.draft.customer.utility
        return [(None, blank), *rate_choices(call.desk.catalog, "base", utility=utility)]

    base = Input("base_rate", "Base rate", "choice", choices=bases, holder=_OWN_TERMS)
    yield _fact(base, lambda rate: rate.tariff.fixed_bill and not may_be_a_home(call))
    yield from _questions(call, for_building=True)
    normal = Input(
        "normal_therms", "Normal {many}", "numbers", "12 numbers, oldest first", of_gas="use"
    )
    yield replace(normal, holder=_OWN_TERMS, is_rare=True)


def building_exceptions(call: Call) -> list[Input]:
    """The call's terms again, for one of several buildings that differs from the others."""

    def choice(key: str, label: str, choices: Choices) -> Input:
        return Input(key, label, "choice", choices=[(None, _SAME), *choices])

    supply = _fact(
        choice("supply", "Gas here from", _SUPPLIES),
        lambda rate: len(call.draft.buildings) > 1 and _has_supplier(rate),
    )
    others = [
        Input("paid", "Paid here", "number", "this building", "$"),
        choice("weather", "Weather here", _WEATHERS),
        choice("weather_place", "Weather here for", _places(call)),
        choice("amr", "Automated here", YES_OR_NO),
        Input("switches", "Switches here", "number", _SAME.lower()),
        Input("program_year", "Fixed bill year here", "number", _SAME.lower()),
    ]
    return held_in(_OWN_TERMS, supply, *rarely(others))


def _questions(call: Call, for_building: bool) -> Iterator[Input]:
    """An input for each of the catalog's questions, for the whole call or for one building."""
    for question in call.desk.catalog.questions.values():
        part = ANSWER_PLACES.get(question.name, "answers")
        is_own = question.name in BUILDING_TERMS
        if question.per_bill or (part != "answers" and is_own != for_building):
            continue
        asked = _question(question, here=for_building and not is_own)
        holder = (BUILDING, part) if for_building else (part,)
        asked = replace(asked, holder=holder, about=question.ask, is_rare=question.rare)
        yield _fact(asked, partial(_is_asked, call, question, for_building))


def _is_asked(call: Call, question: Question, for_building: bool, rate: RateResult) -> bool:
    """With several buildings, a number is asked of each, and any other answer once for all."""
    of_each = question.type == "number" and len(call.draft.buildings) > 1
    is_its_place = question.name in ANSWER_PLACES or of_each == for_building
    return is_its_place and question.name in rate.turns_on


def _question(question: Question, here: bool) -> Input:
    label = f"{question.label} here" if here else question.label
    blank = question.hint
    if question.default is not None:
        blank = f"{wording()(in_words(question))}, assumed"
    if question.type == "number":
        return Input(question.name, label, "number", blank, question.unit)
    blank = _SAME if here else (blank[:1].upper() + blank[1:] or "Not known")
    answers: Choices = [(each, each) for each in question.choices] or YES_OR_NO
    return Input(question.name, label, "choice", choices=[(None, blank), *answers])


def _places(call: Call) -> Choices:
    return [(place, wording().get("place", name=place)) for place in call.desk.catalog.places]
