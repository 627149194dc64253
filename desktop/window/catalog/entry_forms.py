"""The forms that add or change a utility, a factor or a question."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

from PySide6.QtWidgets import QWidget

from desktop.text.inputs import BILLING_UNITS, YES_OR_NO, Input, rarely
from desktop.text.wording import wording
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.forms.builder import Data, RecordForm, in_its_words
from desktop.window.forms.controls import Group, TextBox, call_it
from desktop.window.widgets import basics
from rates_db.base import records
from rates_db.base.errors import InputError, Problem
from rates_db.imports.states import STATES
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import FactorUnit
from rates_db.storage.catalog.files import compact
from rates_db.storage.catalog.shipped_ranges import with_shipped_ranges

EntryKind = Literal["utility", "factor", "question"]

_IN_FILES = "Made from its name, if empty"


class _Range(Group):
    """A low and a high, side by side."""

    def __init__(self, value: Sequence[Any] | None) -> None:
        super().__init__()
        low, high = value or (None, None)
        self.low, self.high = TextBox(low, "number", "Low"), TextBox(high, "number", "High")
        call_it(self.low, "Likely low")
        call_it(self.high, "Likely high")
        self.low.changed.connect(self.changed)
        self.high.changed.connect(self.changed)
        self.setFocusProxy(self.low)
        self.setLayout(basics.row(self.low, basics.label("to"), self.high))

    def value(self) -> list[Any]:
        ends = (self.low.value(), self.high.value())
        return [end for end in ends if end is not None]


def _utility_inputs(data: Data, catalog: Catalog) -> list[Input]:
    places = [(place, wording().get("place", name=place)) for place in catalog.places]
    states = [
        (s.place, f"{s.name} (to be imported)") for s in STATES if s.place not in catalog.places
    ]
    peak = (
        Input("of", "The use of every", "number"),
        Input("days", "days falls on, days", "number"),
    )
    # The default unit is not stored, so its choice has no value.
    units = [(None if unit == "therms" else unit, name) for unit, name in BILLING_UNITS]
    return [
        Input("name", "Name"),
        Input("short_name", "Short name"),
        Input("bills_in", "Its bills are in", "choice", choices=units),
        Input(
            "weather_place", "Degree days of", "choice", choices=[(None, "None"), *places, *states]
        ),
        Input("peak_day", "A peak day that is not given", "record", parts=peak, is_rare=True),
    ]


def _factor_inputs(data: Data, catalog: Catalog) -> list[Input]:
    units = [(unit, "A percent" if unit == "share" else unit) for unit in get_args(FactorUnit)]
    others = [(f.name, f"{f.label} ({f.name})") for f in catalog.factors.values() if not f.follows]
    return [
        Input("label", "Name"),
        Input("unit", "Unit", "choice", choices=units),
        Input("document", "Where it is filed", hint="Like Appendix E"),
        Input("is_gas", "", "flag", "It is a price of the gas itself"),
        Input("least", "At least", "number", "0. Make it negative for a credit"),
        Input("likely", "Likely, until it is set", control=_Range),
        *rarely(
            [
                Input("most", "At most", "number", "100"),
                Input(
                    "follows",
                    "Until it is set, use",
                    "choice",
                    choices=[(None, "Nothing"), *others],
                ),
            ]
        ),
    ]


def _question_inputs(data: Data, catalog: Catalog) -> list[Input]:
    own = {
        "yes_no": [
            Input(
                "default",
                "Until answered, assume",
                "choice",
                choices=[(None, "Nothing: ask the caller"), *YES_OR_NO],
            )
        ],
        "choice": [
            Input("choices", "Choices", "rows", "Add a choice", parts=[Input("", "Choices")]),
            Input("default", "Until answered, assume", hint="Nothing, or a choice"),
        ],
        "number": [
            Input("unit", "Unit", hint="Like therms, or $"),
            Input("default", "Until answered, assume", "number", "Nothing"),
            Input("per_bill", "", "flag", "Each bill gives its own"),
        ],
    }
    return [
        Input("label", "Name", hint="Like Energy assistance"),
        Input("ask", "What to ask the caller"),
        *own[data["type"]],
        Input("hint", "Its empty field says", is_rare=True),
        Input("rare", "", "flag", "Few have an answer, so do not ask", is_rare=True),
    ]


class _Kind(NamedTuple):
    table: str
    """Its list in a catalog's contents, and its attribute of a Catalog."""
    key: str
    """The key that files and extracts call one by."""
    named_by: str
    inputs: Callable[[Data, Catalog], list[Input]]
    starts: Mapping[str, Data]
    """The record that a new one starts from, by its name in the list."""


_KINDS = {
    "utility": _Kind("utilities", "code", "short_name", _utility_inputs, {"A new utility": {}}),
    "factor": _Kind("factors", "name", "label", _factor_inputs, {"A new factor": {}}),
    "question": _Kind(
        "questions",
        "name",
        "label",
        _question_inputs,
        {
            "A new question: yes or no": {"type": "yes_no"},
            "A new question: a choice": {"type": "choice", "choices": ["", ""]},
            "A new question: a number": {"type": "number"},
        },
    ),
}


class EntryForm(QWidget):
    """A list of the entries of one kind, above a form for the one to add or change."""

    def __init__(self, dialog: ChangeDialog, catalog: Catalog, kind: EntryKind) -> None:
        super().__init__()
        self.dialog, self.catalog, self.kind = dialog, catalog, _KINDS[kind]
        known: Mapping[str, Any] = getattr(catalog, self.kind.table)
        choices = [(start, name) for name, start in self.kind.starts.items()]
        for key, entry in known.items():
            data = compact(entry)
            data.pop("values", None)  # A factor's values are entries of their own, and stay.
            choices.append((data, f"Change: {data[self.kind.named_by]} ({key})"))
        self.which = basics.named(basics.DropDown(choices), "Add or change")
        self.which.currentIndexChanged.connect(self._open)
        self.page = basics.scrolling(QWidget())
        self.setLayout(
            basics.column(self.which, basics.panel(basics.column(self.page, margin=2), "card"))
        )
        dialog.body.addWidget(self)
        dialog.page.setStretch(1, 2)
        dialog.make = self._make
        self._open()
        self.form.setFocus()

    def _open(self) -> None:
        start = self.which.value()
        self.inputs = self.kind.inputs(start, self.catalog)
        if self.kind.key not in start:
            self.inputs.append(Input(self.kind.key, "Name in files", hint=_IN_FILES))
        self.form = RecordForm(start, self.inputs)
        self.form.changed.connect(self.dialog.review_soon)
        self.page.setWidget(basics.panel(basics.column(self.form, None, margin=8), "sheet"))
        basics.tab_in_order(self.dialog)
        self.dialog.timer.start()

    def _make(self) -> Contents:
        kind, data = self.kind, self.form.value()
        made = re.sub(r"[^a-z0-9]+", "_", data.get(kind.named_by, "").lower()).strip("_")
        data = {kind.key: made or "unnamed"} | data
        is_new = kind.key not in self.which.value()
        if is_new and data[kind.key] in getattr(self.catalog.whole, kind.table):
            raise InputError(
                f'There is already one called "{data[kind.key]}". Choose another name.'
            )
        try:
            return with_shipped_ranges(records.read(Contents, {kind.table: [data]}))
        except InputError as error:
            own = (Problem(each.place[2:], each.text) for each in error.problems)
            raise InputError(in_its_words(each, self.inputs) for each in own) from None
