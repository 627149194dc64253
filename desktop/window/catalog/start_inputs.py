"""What each step of "Start with my utility" asks."""

from desktop.services.desk import Desk
from desktop.text.inputs import BILLING_UNITS, Input
from rates_db.imports.states import STATES

_STATES = [(None, "Choose a state"), *sorted((state.name, state.name) for state in STATES)]
_WHO = (("homes", "Homes"), ("businesses", "Businesses and schools"), ("anyone", "Anyone"))

UTILITY = (
    Input("name", "Name", hint="As it should be on your letters"),
    Input("unit", "Its bills are in", "choice", choices=BILLING_UNITS),
    Input("state", "State", "choice", choices=_STATES),
    Input("phone", "Phone", hint="For your letters, if you like"),
)
RATE = (
    Input("name", "Name", hint="Like Residential Service"),
    Input("code", "Code", hint="As in your billing system, like RS"),
    Input("who", "It is for", "choice", choices=_WHO),
    Input("effective", "In effect from", "date", "The date on its sheet"),
    Input("customer", "Customer charge", "number", "For a month", "$"),
    Input("delivery", "Delivery", "price", "Like 0.35 or 35¢", "$"),
    Input("gas", "Gas today", "price", "Like 0.55 or 55¢", "$"),
    Input("tax", "Sales tax", "percent", "Like 6.5", "%"),
    Input("has_budget_plan", "", "flag", "We offer a budget plan of equal payments"),
)
BILL = (
    Input("start", "From", "date", "The earlier reading's date"),
    Input("end", "To", "date", "The later reading's date"),
    Input("used", "Gas used", "number"),
    Input("billed", "This bill's total", "number", "With tax, and no old balance", "$"),
    Input("gas", "Its gas price", "price", "If it is not today's", "$"),
)


def finish_inputs(desk: Desk) -> list[Input]:
    """The last step's inputs, without those that the administrator has settled."""
    inputs = {
        "representative": Input("who", "Your name", hint="It signs your letters and the rate"),
        "utility": Input("retire", "", "flag", "Retire the other utilities"),
    }
    return [asked for setting, asked in inputs.items() if setting not in desk.policy.locked]
