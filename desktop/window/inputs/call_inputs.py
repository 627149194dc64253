"""The inputs of the caller, of a described building and of an offer. Each is declared once."""

from desktop.draft.model import OFFER_UNITS, Draft
from desktop.draft.places import BUILDING
from desktop.text.inputs import (
    BUILDING_TYPES,
    LANGUAGES,
    USES,
    Choices,
    Input,
    held_in,
)
from desktop.window.call.state import Call
from desktop.window.widgets.choices import rate_choices, utility_choices
from rates_db.model.case import OTHER_RATE, CustomerClass, Reason, class_of

COMPARING: tuple[Reason, ...] = ("compare", "new_service")
"""The reasons that ask for the facts and prices that the rates turn on."""


def building_heading(draft: Draft) -> str:
    return f"Only for {draft.building.name or f'Building {draft.showing + 1}'}"


def may_be_a_home(call: Call) -> bool:
    kind, building = call.draft.customer.kind, call.draft.building
    if not kind and building.is_described:
        kind = class_of(building.description.type)
    return kind in ("", "residential")


_KINDS: dict[CustomerClass, str] = {
    "residential": "Home",
    "commercial": "Business",
    "industrial": "Plant",
    "school": "School, K–12",
}
"""Each class, in the words of the question that asks for it."""


def caller_inputs(call: Call) -> list[Input]:
    """Who is calling, and on what rate."""

    def rates() -> Choices:
        own = rate_choices(call.desk.catalog, "rate", "base", utility=call.draft.customer.utility)
        return [(None, "Not known"), *own, (OTHER_RATE, "Another")]

    customer = held_in(
        ("customer",),
        Input("name", "Name"),
        Input("utility", "Utility", "choice", choices=lambda: utility_choices(call.desk.catalog)),
        Input("class", "Type", "choice", choices=[(None, "Not known"), *_KINDS.items()]),
        Input("current_rate", "Now on", "find", choices=rates, about="Type its number or name."),
        Input("address", "Address", hint="Street, city, state ZIP"),
        Input("phone", "Phone"),
        Input("email", "E-mail"),
    )
    return [
        *customer,
        Input("language", "Language", "choice", choices=LANGUAGES, holder=("paper",)),
    ]


def description_inputs() -> list[Input]:
    """A building with no bills, and last what it burns gas for."""
    return held_in(
        (BUILDING, "description"),
        Input("type", "Kind", "choice", choices=[(None, "Choose, or type it"), *BUILDING_TYPES]),
        Input(
            "square_feet", "Area", "number", "heated", "sq ft", about="For an apartment, its own."
        ),
        Input("built", "Year built", "number", "if known"),
        Input("people", "People", "number", "if known"),
        Input("uses", "Gas for", "some", choices=USES),
    )


def offer_inputs(at: int) -> list[Input]:
    return held_in(
        ("offers", at),
        Input("price", "Price", "prices", about="Such as 0.499 or 49.9c. Or twelve, from January."),
        Input("unit", "In", "choice", choices=list(OFFER_UNITS.items())),
        Input("months", "Months", "number"),
        Input("then", "Price after", "price", about="The price once those months are over."),
        Input("monthly_fee", "Fee", "number", "a month", "$"),
        Input("exit_fee", "Exit fee", "number", unit="$"),
        Input("name", "Supplier"),
    )
