"""The forms for the parts of a tariff that are not charges: its heading, tests and conditions."""

from functools import partial
from typing import get_args

from desktop.text.inputs import Choices
from desktop.window.catalog.forms.answers import RequiredAnswer, When
from desktop.window.catalog.forms.charges import BASES, MONTHS, blocks_ask, quantity_choices
from desktop.window.catalog.forms.controls import Flag, OneOf, Rows, SomeOf, Text
from desktop.window.catalog.forms.prices import PriceControl
from desktop.window.catalog.forms.record import WHOLE, Ask, Data, RecordForm, RecordLine, rarely
from desktop.window.widgets.choices import rate_choices
from rates_db.model.case import CustomerClass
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
_number, _percent, _date = (partial(Text, kind=kind) for kind in ("number", "percent", "date"))
_CLAUSE = Ask("clause", "Clause", Text)


def asks_of_test(test: Data, catalog: Catalog) -> list[Ask]:
    classes = [(kind, kind.capitalize()) for kind in get_args(CustomerClass)]
    waivable = Ask("waivable", "", partial(Flag, text="The utility may waive it"))
    own = {
        "class": [
            Ask("classes", "It is for", partial(SomeOf, choices=classes)),
            Ask("who", "In the sheet's words", partial(Text, hint="If not just those types")),
        ],
        "yearly_therms": [Ask("over", "Therms over", _number), Ask("up_to", "Up to", _number)],
        "answer": [Ask(WHOLE, "It needs", partial(RequiredAnswer, catalog=catalog)), waivable],
        "not_past_due": [waivable],
        "wait": [Ask("months", "Months", _number), waivable],
    }
    return [*own.get(test["test"], ()), _CLAUSE]


def finished_test(test: Data) -> Data:
    who = {"who": f"{' and '.join(test['classes'])} customers"} if "classes" in test else {}
    return who | test


def condition_asks(catalog: Catalog) -> list[Ask]:
    return [
        Ask("text", "In plain words", Text),
        Ask("kind", "It is", partial(OneOf, choices=_CONDITION_KINDS)),
        Ask("when", "Only when", partial(When, catalog=catalog)),
        _CLAUSE,
    ]


def _part(key: str, label: str, *asks: Ask) -> Ask:
    return Ask(key, label, partial(RecordForm, asks=asks))


def _sentences(key: str, label: str) -> Ask:
    return Ask(key, label, partial(Rows, make=Text, adding="Add a sentence"))


def _late_charge(book: PriceBook, lines: Choices) -> Ask:
    return _part(
        "late_charge",
        "Late charge",
        Ask("due_days", "Days to pay", _number),
        Ask("percent_of", "A percent of", partial(SomeOf, choices=lines, columns=1)),
        blocks_ask(book, "percent"),
        _CLAUSE,
    )


def _fixed_bill(book: PriceBook, lines: Choices) -> Ask:
    bases, price = rate_choices(book.catalog, "base"), partial(PriceControl, book=book)
    a_base = partial(OneOf, choices=[(None, ""), *bases])
    return _part(
        "fixed_bill",
        "Fixed bill",
        Ask("base_rates", "Built on", partial(SomeOf, choices=bases, columns=1)),
        Ask("residential_base", "A home is on", a_base),
        Ask("other_base", "Others are on", a_base),
        Ask("confirm_base_over", "Ask over, in therms", _number),
        Ask("base_label", "Name of that part", Text),
        _CLAUSE,
        Ask("gas", "The fixed gas is", partial(OneOf, choices=[(None, "None"), *lines])),
        Ask("regular_gas", "Regular gas price", price),
        Ask("exit_fee", "Exit fee", price),
        Ask("settlement", "For each month left", price),
        Ask("exit_cap", "At most, of a year", _percent),
        Ask("exit_clause", "Exit clause", Text),
        Ask("removal_over", "Removal if use rises", _percent),
    )


def _storage(book: PriceBook) -> Ask:
    price = partial(PriceControl, book=book)
    factors = [(None, ""), *((f.name, f.label) for f in book.catalog.factors.values())]
    limits = [
        Ask(key, key.capitalize(), _number) for key in ("inject", "withdraw", "least", "most")
    ]
    months = partial(Rows, make=partial(RecordLine, asks=limits), adding="Add a month")
    tiers = partial(Rows, make=_percent, adding="Add a tier")
    return _part(
        "storage",
        "Daily storage",
        Ask("source", "Source", Text),
        Ask("basis", "Its figures are", partial(OneOf, choices=[(None, ""), *BASES])),
        Ask("starts", "Starts on", _date),
        Ask("months", "Percent limits, from January", months),
        Ask("day_price", "A day's price", partial(OneOf, choices=factors)),
        Ask("sell_price", "We sell at", price),
        Ask("sell_tiers", "Times, by tier", tiers),
        Ask("buy_price", "We buy at", price),
        Ask("buy_tiers", "Times, by tier", tiers),
        Ask("daily_tier_width", "A day's tier", _percent),
        Ask("monthly_tier_width", "A month's tier", _percent),
        Ask("critical_months", "Critical days in", partial(SomeOf, choices=MONTHS, columns=4)),
        Ask("critical_share", "Withdrawn on one", _percent),
    )


def heading_asks(
    tariff: Data, book: PriceBook, lines: Choices, is_new: bool, is_dated: bool
) -> list[Ask]:
    """The fields of a tariff itself. Only a new one has a code to choose."""
    catalog, is_tax = book.catalog, tariff.get("role") == "tax"
    utilities = [(each.code, each.name) for each in catalog.utilities.values()]
    taxes = [(None, "None"), *rate_choices(catalog, "tax")]
    hint = "From the start, if empty" if "role" in tariff else ""
    usual = [
        *([Ask("code", "Code", partial(Text, hint="Like R1"))] if is_new else []),
        Ask("name", "Name", Text),
        Ask("sheet", "Source" if is_tax else "Sheet", Text),
        *([Ask("effective", "Effective", partial(_date, hint=hint))] if is_dated else []),
        Ask("title", "Column heading", partial(Text, hint="Its code, if empty"), is_rare=True),
        *rarely([_sentences("assumptions", "Assumed"), _sentences("notes", "Notes for staff")]),
    ]
    if is_tax:
        return usual
    prorate = (
        Ask("under", "A bill under, days", _number),
        Ask("over", "Or over, days", _number),
        Ask("days", "Is its days ÷", _number),
    )
    supplied = partial(OneOf, choices=quantity_choices(catalog))
    return [
        *usual,
        Ask("utility", "Utility", partial(OneOf, choices=utilities)),
        Ask("taxes", "Taxes", partial(OneOf, choices=taxes)),
        *rarely(
            [
                Ask("short_name", "Customers call it", Text),
                Ask("position", "Column number", _number),
                Ask(
                    "budget_plan",
                    "Budget plan",
                    partial(Text, hint="Where we say that we offer one"),
                ),
                Ask("closed", "Closed from", _date),
                Ask("ends", "Ends on", _date),
                _part("prorate", "Proration", *prorate),
                Ask("share_places", "Split therms to", partial(_number, hint="2 places")),
                Ask("summary_billing", "Summary billing", partial(Text, hint="Its clause")),
                Ask(
                    "company_supplied",
                    "Gas that we supply",
                    partial(Rows, make=supplied, adding="Add one"),
                ),
                _late_charge(book, lines),
                _fixed_bill(book, lines),
                _storage(book),
            ]
        ),
    ]
