"""The field for the answer to the script's question."""

from msgspec.structs import replace

from desktop.draft.entering import offer_at
from desktop.draft.model import BUILDING_TERMS, OFFER_UNITS
from desktop.draft.places import BUILDING
from desktop.draft.to_case import place_in_draft
from desktop.text.inputs import Input
from desktop.window.call.state import Call
from desktop.window.inputs import call_inputs, option_inputs
from desktop.window.inputs.fields import InputField
from desktop.window.inputs.price_inputs import gas_inputs, price_input
from rates_db.base.errors import Place


def field_at(call: Call, place: Place) -> InputField | None:
    """A new field for a place in the call's case, or None if nothing may be typed there.

    It lasts as long as its control. `field.asked.unit` is the unit to show beside it.
    """
    asked = _input_at(call, place)
    return InputField(call, asked) if asked else None


def _input_at(call: Call, place: Place) -> Input | None:
    catalog, policy = call.desk.catalog, call.desk.policy
    match place:
        case ("customer", "utility") if "utility" in policy.locked:
            return None
        case ("factors", str(name)):
            if name not in catalog.factors or not policy.allows_price(name, catalog):
                return None
            declared = [*gas_inputs(call), price_input(call, catalog.factors[name])]
        case ("usage", int(), "billed"):
            row = place_in_draft(call.draft, place)[:-1]
            return Input("billed", "Billed", "number", unit="$", holder=row)
        case ("offers", int(), str(key)):
            return _of_an_offer(call, place, key)
        case ("terms", str(key)) if key in BUILDING_TERMS:
            place = (BUILDING, *place)
            declared = [*option_inputs.reason_inputs(call), *option_inputs.building_options(call)]
        case _:
            declared = [*call_inputs.caller_inputs(call), *option_inputs.call_options(call)]
    return next((each for each in declared if each.place == place), None)


def _of_an_offer(call: Call, place: Place, key: str) -> Input:
    """An input of an offer. A case leaves out the offers that have not been begun."""
    has_offers = call.comparison is not None and call.comparison.case.offers
    at = int(place_in_draft(call.draft, place)[1]) if has_offers else 0
    asked = next(each for each in call_inputs.offer_inputs(at) if each.key == key)
    if asked.kind in ("price", "prices"):
        return replace(asked, unit=OFFER_UNITS[offer_at(call.draft, at, call.desk.catalog).unit])
    return asked
