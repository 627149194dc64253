"""The field for each rate option, and the rates that it matters to."""

from collections.abc import Callable, Iterator
from datetime import date

from desktop.draft.places import BUILDING
from desktop.exhibits.catalog import factor_standing
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.fields import (
    NO_YES,
    YES_NO,
    ChoiceField,
    Field,
    TextField,
    TextKind,
)
from desktop.window.widgets.basics import Choices
from desktop.window.widgets.choices import rate_choices
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.claims import SUPPLIER_PRICE
from rates_db.pricing.rates.freshness import GAS_PRICE
from rates_db.pricing.rates.result import RateResult

Matters = Callable[[RateResult], object]
"""Whether an option bears on a rate that the caller might take."""
_SUPPLIES: Choices = (("company", "The utility"), ("supplier", "A supplier"))
_WEATHERS: Choices = (("actual", "As it was"), ("normal", "A normal year"))
_SAME = "Same as for all buildings"


def _tests(name: str) -> Matters:
    return lambda rate: any(test.test == name for test in rate.tariff.tests)


def _charges(**wanted: str) -> Matters:
    return lambda rate: any(
        all(getattr(c, k) == v for k, v in wanted.items()) for c in rate.tariff.charges
    )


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

    yield choice("customer", "alternate_fuel", "Backup fuel", YES_NO), _tests("alternate_fuel")
    yield choice("terms", "supply", "Gas from", _SUPPLIES), _charges(when="supplier_gas")
    if call.desk.policy.price_overrides:
        yield text("factors", GAS_PRICE, "Gas, $ a therm", "prices", usual(call, GAS_PRICE)), always
        yield (
            text("factors", SUPPLIER_PRICE, "Supplier, $ a therm", "prices", "the gas price"),
            lambda r: r.uses_supplier,
        )
    yield choice("customer", "past_due", "Past-due bills", NO_YES), _tests("not_past_due")
    yield (
        text("customer", "left_transport_on", "Left transport on", "date", "never"),
        _tests("wait"),
    )
    exempt = ((None, "Only if a school"), (True, "Yes"), (False, "No"))
    yield choice("customer", "tax_exempt", "Tax exempt", exempt), always
    yield choice("terms", "weather", "Weather", _WEATHERS), always
    places = [(None, "The utility's state"), *_places(call)]
    yield choice("terms", "weather_place", "Weather for", places), _never
    yield choice("terms", "amr", "Automated reading", NO_YES), _tests("alternate_fuel")
    yield text("terms", "switches", "Supply switches", hint="1 with a supplier"), _never
    yield text("terms", "program_year", "Fixed bill year", hint="1"), _never
    yield TextField(call, ("priced_on",), "Prices as of", "date", "today"), _never
    yield text("customer", "phone", "Phone", "text"), _never
    yield (
        text("customer", "mailing_address", "Mailing address", "text", "the service address"),
        _never,
    )


def building_options(call: Call) -> Iterator[tuple[Field, Matters]]:
    """The options that describe the building that is showing."""

    def text(key: str, name: str, hint: str = "", kind: TextKind = "number") -> Field:
        return TextField(call, (BUILDING, "terms", key), name, kind, hint)

    bases = [(None, "The usual"), *rate_choices(call.desk.catalog, "base")]
    storage = _charges(per="sbs_capacity")
    yield ChoiceField(call, (BUILDING, "terms", "base_rate"), "Base rate", bases), _is_fixed
    yield text("mdcq", "MDCQ, therms", "if blank, the highest peak day"), storage
    yield text("sbs_capacity", "Storage, therms", "the MDCQ"), storage
    yield text("storage_balance", "Opening storage", "the least allowed"), lambda r: r.ledger
    yield text("excess_facilities", "Excess facilities, $"), _never
    yield text("fbs_quantity", "Firm backup, therms", "ended in 2023"), _never
    yield text("normal_therms", "Normal therms", "12 numbers, oldest first", "numbers"), _never


def building_exceptions(call: Call) -> Iterator[tuple[Field, Matters]]:
    """The call's terms again, for one of several buildings that differs from the others."""

    def choice(key: str, name: str, choices: Choices) -> Field:
        return ChoiceField(call, (BUILDING, "terms", key), name, [(None, _SAME), *choices])

    def text(key: str, name: str) -> Field:
        return TextField(call, (BUILDING, "terms", key), name, "number", _SAME.lower())

    supplied = _charges(when="supplier_gas")
    yield (
        choice("supply", "Gas here from", _SUPPLIES),
        lambda rate: len(call.draft.buildings) > 1 and supplied(rate),
    )
    yield choice("weather", "Weather here", _WEATHERS), _never
    yield choice("weather_place", "Weather here for", _places(call)), _never
    yield choice("amr", "Automated here", YES_NO[1:]), _never
    yield text("switches", "Switches here"), _never
    yield text("program_year", "Fixed bill year here"), _never


def _places(call: Call) -> Choices:
    return [(place, wording().get("place", name=place)) for place in call.desk.catalog.places]
