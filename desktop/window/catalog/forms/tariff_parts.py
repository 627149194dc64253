"""The forms for the parts of a tariff that are not charges: its heading, tests and conditions."""

from functools import partial

from desktop.text.inputs import Choices, Input, rarely
from desktop.window.catalog.forms.answers import CLASSES, RequiredAnswer, When
from desktop.window.catalog.forms.charges import BASES, MONTHS, blocks_input, quantity_choices
from desktop.window.catalog.forms.prices import PriceControl
from desktop.window.forms.builder import WHOLE, Data
from desktop.window.widgets.choices import rate_choices
from rates_db.model.catalog import Catalog
from rates_db.pricing.charges.prices import PriceBook

TEST_KINDS = {
    "class": "A type of customer",
    "yearly_therms": "A year's use",
    "answer": "An answer to a question",
    "one_meter": "One meter",
    "alternate_fuel": "A backup fuel",
    "not_past_due": "No past-due bills",
    "wait": "A wait after leaving transportation",
    "weather": "Use that follows the weather",
}
_CONDITION_KINDS = (
    (None, "A term: on the letter's second page"),
    ("exit", "About leaving: read out"),
    ("caution", "A caution: read out"),
)
_PRICED_BY = ((None, "Shared by its days"), ("read_date", "Priced on its read date"))
_CLAUSE = Input("clause", "Clause")


def inputs_of_test(test: Data, catalog: Catalog) -> list[Input]:
    waivable = Input("waivable", "", "flag", "The utility may waive it")
    own = {
        "class": [
            Input("classes", "It is for", "some", choices=CLASSES),
            Input("who", "In the sheet's words", hint="If not just those types"),
        ],
        "yearly_therms": [
            Input("over", "Therms over", "number"),
            Input("up_to", "Up to", "number"),
        ],
        "answer": [
            Input(WHOLE, "It needs", control=partial(RequiredAnswer, catalog=catalog)),
            waivable,
        ],
        "not_past_due": [waivable],
        "wait": [Input("months", "Months", "number"), waivable],
    }
    return [*own.get(test["test"], ()), _CLAUSE]


def finished_test(test: Data) -> Data:
    who = {"who": f"{' and '.join(test['classes'])} customers"} if "classes" in test else {}
    return who | test


def condition_inputs(catalog: Catalog) -> list[Input]:
    return [
        Input("text", "In plain words"),
        Input("kind", "It is", "choice", choices=_CONDITION_KINDS),
        Input("when", "Only when", control=partial(When, catalog=catalog)),
        _CLAUSE,
    ]


def _part(key: str, label: str, *inputs: Input) -> Input:
    return Input(key, label, "record", parts=inputs)


def _sentences(key: str, label: str) -> Input:
    return Input(key, label, "rows", "Add a sentence", parts=[Input("", label)])


def _late_charge(book: PriceBook, lines: Choices) -> Input:
    return _part(
        "late_charge",
        "Late charge",
        Input("due_days", "Days to pay", "number"),
        Input("percent_of", "A percent of", "some", choices=lines, columns=1),
        blocks_input(book, "percent"),
        _CLAUSE,
    )


def _fixed_bill(book: PriceBook, lines: Choices) -> Input:
    bases, price = rate_choices(book.catalog, "base"), partial(PriceControl, book=book)
    return _part(
        "fixed_bill",
        "Fixed bill",
        Input("base_rates", "Built on", "some", choices=bases, columns=1),
        Input("residential_base", "A home is on", "choice", choices=[(None, ""), *bases]),
        Input("other_base", "Others are on", "choice", choices=[(None, ""), *bases]),
        Input("confirm_base_over", "Ask over, in therms", "number"),
        Input("base_label", "Name of that part"),
        _CLAUSE,
        Input("gas", "The fixed gas is", "choice", choices=[(None, "None"), *lines]),
        Input("regular_gas", "Regular gas price", control=price),
        Input("exit_fee", "Exit fee", control=price),
        Input("settlement", "For each month left", control=price),
        Input("exit_cap", "At most, of a year", "percent"),
        Input("exit_clause", "Exit clause"),
        Input("removal_over", "Removal if use rises", "percent"),
    )


def _storage(book: PriceBook) -> Input:
    price = partial(PriceControl, book=book)
    factors = [(None, ""), *((f.name, f.label) for f in book.catalog.factors.values())]
    tier = [Input("", "Tier", "percent")]
    limits = [
        Input(key, key.capitalize(), "number") for key in ("inject", "withdraw", "least", "most")
    ]
    return _part(
        "storage",
        "Daily storage",
        Input("source", "Source"),
        Input("basis", "Its figures are", "choice", choices=[(None, ""), *BASES]),
        Input("starts", "Starts on", "date"),
        Input(
            "months",
            "Percent limits, from January",
            "rows",
            "Add a month",
            parts=[Input("", "Month", "line", parts=limits)],
        ),
        Input("day_price", "A day's price", "choice", choices=factors),
        Input("sell_price", "We sell at", control=price),
        Input("sell_tiers", "Times, by tier", "rows", "Add a tier", parts=tier),
        Input("buy_price", "We buy at", control=price),
        Input("buy_tiers", "Times, by tier", "rows", "Add a tier", parts=tier),
        Input("daily_tier_width", "A day's tier", "percent"),
        Input("monthly_tier_width", "A month's tier", "percent"),
        Input("critical_months", "Critical days in", "some", choices=MONTHS, columns=4),
        Input("critical_share", "Withdrawn on one", "percent"),
    )


def heading_inputs(
    tariff: Data, book: PriceBook, lines: Choices, is_new: bool, is_dated: bool
) -> list[Input]:
    """The fields of a tariff itself. Only a new one has a code to choose."""
    catalog, is_tax = book.catalog, tariff.get("role") == "tax"
    utilities = [(each.code, each.name) for each in catalog.utilities.values()]
    taxes = [(None, "None"), *rate_choices(catalog, "tax")]
    hint = "From the start, if empty" if "role" in tariff else ""
    assumed = "Assumed of the exempt" if is_tax else "Assumed"
    usual = [
        *([Input("code", "Code", hint="Like R1")] if is_new else []),
        Input("name", "Name"),
        Input("sheet", "Source" if is_tax else "Sheet"),
        *([Input("effective", "Effective", "date", hint)] if is_dated else []),
        Input("title", "Column heading", hint="Its code, if empty", is_rare=True),
        *rarely([_sentences("assumptions", assumed), _sentences("notes", "Notes for staff")]),
    ]
    if is_tax:
        return usual
    prorate = (
        Input("under", "A bill under, days", "number"),
        Input("over", "Or over, days", "number"),
        Input("days", "Is its days ÷", "number"),
    )
    return [
        *usual,
        Input("utility", "Utility", "choice", choices=utilities),
        Input("taxes", "Taxes", "choice", choices=taxes),
        Input("priced_by", "A bill across a change", "choice", choices=_PRICED_BY),
        *rarely(
            [
                Input("short_name", "Customers call it"),
                Input("position", "Column number", "number"),
                Input("budget_plan", "Budget plan", hint="Where we say that we offer one"),
                Input("closed", "Closed from", "date"),
                Input("ends", "Ends on", "date"),
                _part("prorate", "Proration", *prorate),
                Input("share_places", "Split therms to", "number", "2 places"),
                Input("summary_billing", "Summary billing", hint="Its clause"),
                Input(
                    "company_supplied",
                    "Gas that we supply",
                    "rows",
                    "Add one",
                    parts=[
                        Input("", "Gas that we supply", "choice", choices=quantity_choices(catalog))
                    ],
                ),
                _late_charge(book, lines),
                _fixed_bill(book, lines),
                _storage(book),
            ]
        ),
    ]
