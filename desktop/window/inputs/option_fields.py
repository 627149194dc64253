"""The field for each rate option, and the rates that it matters to."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial

from desktop.draft.model import BUILDING_TERMS
from desktop.draft.places import BUILDING
from desktop.exhibits.tariff import factor_standing
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.fields import YES_NO, ChoiceField, Field, TextField, TextKind
from desktop.window.widgets.basics import Choices, tooltip
from desktop.window.widgets.choices import rate_choices
from rates_db.base.errors import Place
from rates_db.model.case import ANSWER_PLACES
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.question import Question
from rates_db.pricing.charges.facts import in_words
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.result import RateResult

Matters = Callable[[RateResult], object]
"""Whether an option bears on a rate that the caller might take."""
_SUPPLIES: Choices = (("company", "The utility"), ("supplier", "A supplier"))
_WEATHERS: Choices = (("actual", "As it was"), ("normal", "A normal year"))
_PRICED_BY = {"$/therm": "therm", "$/dth": "Dth", "$/ccf": "CCF", "$/mcf": "MCF"}
_SAME = "Same as for all buildings"


def _turns_on(name: str) -> Matters:
    return lambda rate: name in rate.turns_on


def always(rate: RateResult) -> bool:
    return True


def _never(rate: RateResult) -> bool:
    return False


def _is_fixed(rate: RateResult) -> object:
    return rate.tariff.fixed_bill


def usual(call: Call, name: str) -> str:
    """A factor's value in the catalog, to show in its empty field."""
    catalog, day = call.desk.catalog, call.comparison.priced_on if call.comparison else date.today()
    value, basis, _ = factor_standing(catalog.factors[name], price_book(catalog, day, {}))
    return f"{value}, {basis.lower()}" if value else basis


def call_options(call: Call) -> Iterator[tuple[Field, Matters]]:
    """The options that hold for the whole call."""

    def text(part: str, key: str, name: str, kind: TextKind = "number", hint: str = "") -> Field:
        return TextField(call, (part, key), name, kind, hint)

    def choice(part: str, key: str, name: str, choices: Choices) -> Field:
        return ChoiceField(call, (part, key), name, choices)

    yield from _question_fields(call, for_building=False)
    yield choice("terms", "supply", "Gas from", _SUPPLIES), _turns_on("supplier_gas")
    yield from _gas_fields(call)
    yield (
        text("customer", "left_transport_on", "Left transport on", "date", "never"),
        lambda rate: any(test.test == "wait" for test in rate.tariff.tests),
    )
    exempt = ((None, "Only if a school"), (True, "Yes"), (False, "No"))
    yield choice("customer", "tax_exempt", "Tax exempt", exempt), always
    yield choice("terms", "weather", "Weather", _WEATHERS), always
    yield (
        ChoiceField(call, ("terms", "weather_place"), "Weather for", partial(_usual_first, call)),
        _never,
    )
    yield choice("terms", "match_bills", "Match the bills", ((None, "Yes"), (False, "No"))), _never
    yield text("terms", "switches", "Supply switches", hint="1 with a supplier"), _never
    yield text("terms", "program_year", "Fixed bill year", hint="1"), _never
    yield TextField(call, ("priced_on",), "Prices as of", "date", "today"), _never
    yield (
        text("customer", "mailing_address", "Mailing address", "text", "the service address"),
        _never,
    )


def now_options(call: Call) -> Iterator[tuple[Field, Matters]]:
    """What the building that is showing pays now, where no rate of the catalog tells that."""

    def text(key: str, name: str, hint: str, kind: TextKind = "number") -> Field:
        return TextField(call, (BUILDING, "terms", key), name, kind, hint)

    def is_on_fixed(rate: RateResult) -> object:
        current = call.draft.customer.current_rate
        versions = call.desk.catalog.versions.get(current, ())
        return rate.code == current and any(each.fixed_bill for each in versions)

    def lacks_a_rate(rate: RateResult) -> object:
        whole = call.comparison
        is_unknown = whole and whole.knows_utility and whole.now.source == "unknown"
        return is_unknown and not is_on_fixed(rate)

    paid = TextField(call, ("terms", "paid"), "Paid in all, $", "number", "for all bills, with tax")
    yield paid, lacks_a_rate
    yield text("fixed_amount", "Fixed amount, $", "a month, before tax"), is_on_fixed
    yield text("term_start", "Term began", "month and year", "month"), is_on_fixed
    yield text("renewal_amount", "Renewal, $", "a month, on the notice"), is_on_fixed


def building_options(call: Call) -> Iterator[tuple[Field, Matters]]:
    """The options that describe the building that is showing."""

    def text(key: str, name: str, hint: str = "", kind: TextKind = "number") -> Field:
        return TextField(call, (BUILDING, "terms", key), name, kind, hint)

    def bases() -> Choices:
        fixed = (rate.fixed_bill for rate in (call.building.own_rates if call.building else ()))
        usual = next((each.base.title for each in fixed if each), "")
        is_chosen = call.draft.building.terms.base_rate
        blank = f"{usual}, assumed" if usual and not is_chosen else "By the type of customer"
        utility = call.draft.customer.utility
        return [(None, blank), *rate_choices(call.desk.catalog, "base", utility=utility)]

    base = ChoiceField(call, (BUILDING, "terms", "base_rate"), "Base rate", bases)
    call.settled.connect(base.load)
    yield base, _is_fixed
    yield from _question_fields(call, for_building=True)
    yield text("normal_therms", "Normal therms", "12 numbers, oldest first", "numbers"), _never


def building_exceptions(call: Call) -> Iterator[tuple[Field, Matters]]:
    """The call's terms again, for one of several buildings that differs from the others."""

    def choice(key: str, name: str, choices: Choices) -> Field:
        return ChoiceField(call, (BUILDING, "terms", key), name, [(None, _SAME), *choices])

    def text(key: str, name: str) -> Field:
        return TextField(call, (BUILDING, "terms", key), name, "number", _SAME.lower())

    supplied = _turns_on("supplier_gas")
    yield (
        choice("supply", "Gas here from", _SUPPLIES),
        lambda rate: len(call.draft.buildings) > 1 and supplied(rate),
    )
    paid = TextField(call, (BUILDING, "terms", "paid"), "Paid here, $", "number", "this building")
    yield paid, _never
    yield choice("weather", "Weather here", _WEATHERS), _never
    yield choice("weather_place", "Weather here for", _places(call)), _never
    yield choice("amr", "Automated here", YES_NO[1:]), _never
    yield text("switches", "Switches here"), _never
    yield text("program_year", "Fixed bill year here"), _never


def _gas_fields(call: Call) -> Iterator[tuple[Field, Matters]]:
    """A field for each gas price that a bill or a contract gives."""
    catalog = call.desk.catalog
    charges = (c for tariff in catalog.tariffs for c in catalog.gas_charges(tariff))
    suppliers = {name for c in charges if c.billed_by_supplier for name in c.factors()}
    fixed = (t for t in catalog.tariffs if t.fixed_bill)
    of_fixed = {name for t in fixed for c in catalog.gas_charges(t) for name in c.factors()}
    for factor in (catalog.factors[name] for name in catalog.gas_factors):
        is_suppliers = factor.name in (*suppliers, SUPPLIER_PRICE) and factor.follows
        who = "Fixed gas" if factor.name in of_fixed else "Supplier" if is_suppliers else "Gas"
        name = f"{who}, $ a {_PRICED_BY[factor.unit]}"
        field = TextField(call, ("factors", factor.name), name, "prices", usual(call, factor.name))
        field.label.setToolTip(tooltip(factor.label))
        if call.desk.policy.allows_price(factor.name, catalog):
            yield (
                field,
                _never if factor.name in of_fixed else partial(_prices_gas, call, factor.name),
            )


def _prices_gas(call: Call, name: str, rate: RateResult) -> bool:
    """Whether a rate's own gas is priced from a factor, for this caller."""
    charges = call.desk.catalog.gas_charges(rate.tariff)
    own = (each for each in charges if each.billed_by_supplier == rate.uses_supplier)
    return any(name in charge.factors() for charge in own)


def _question_fields(call: Call, for_building: bool) -> Iterator[tuple[Field, Matters]]:
    """A field for each of the catalog's questions, for the whole call or for one building.

    With several buildings, a number is asked of each, and any other answer once for all.
    """
    for question in call.desk.catalog.questions.values():
        name, part = question.name, ANSWER_PLACES.get(question.name, "answers")
        is_own = name in BUILDING_TERMS
        if question.per_bill or (part != "answers" and is_own != for_building):
            continue
        place = (BUILDING, part, name) if for_building else (part, name)
        field = _question_field(call, question, place, here=for_building and not is_own)
        yield field, _never if question.rare else partial(_is_asked, call, question, place)


def _is_asked(call: Call, question: Question, place: Place, rate: RateResult) -> bool:
    of_each = question.type == "number" and len(call.draft.buildings) > 1
    is_its_place = question.name in ANSWER_PLACES or of_each == (place[0] == BUILDING)
    return is_its_place and question.name in rate.turns_on


def _question_field(call: Call, question: Question, place: Place, here: bool) -> Field:
    label = f"{question.label} here" if here else question.label
    blank = question.hint
    if question.default is not None:
        blank = f"{wording()(in_words(question))}, assumed"
    if question.type == "number":
        field: Field = TextField(call, place, f"{label}, {question.unit}", "number", blank)
    else:
        blank = _SAME if here else blank[:1].upper() + blank[1:] or "Not known"
        answers: Choices = [(each, each) for each in question.choices] or YES_NO[1:]
        field = ChoiceField(call, place, label, [(None, blank), *answers])
    field.label.setToolTip(tooltip(question.ask))
    return field


def _usual_first(call: Call) -> Choices:
    catalog = call.desk.catalog
    utility = catalog.utilities.get(call.draft.customer.utility)
    place = utility.weather_place if utility else catalog.usual_place
    usual = f"{wording().get('place', name=place)}, assumed" if place in catalog.places else "None"
    return [(None, usual), *_places(call)]


def _places(call: Call) -> Choices:
    return [(place, wording().get("place", name=place)) for place in call.desk.catalog.places]
