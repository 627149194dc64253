"""The short forms: our utility, one price, degree days, an import, a sign-off, a withdrawal."""

from calendar import month_name
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from desktop.services.catalog_change import signed_off, unset_in
from desktop.services.catalog_import import STAND_IN_MONTHS, ImportFile, contents_of, usual_state
from desktop.text.inputs import Input
from desktop.text.wording import wording
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.forms.controls import SomeOf
from desktop.window.widgets import basics
from rates_db.base.dates import add_months
from rates_db.base.errors import InputError
from rates_db.base.records import read_date
from rates_db.imports.price_table import read_price
from rates_db.imports.states import STATES
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import THERMS_IN
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.changes import value_name, version_name
from rates_db.storage.catalog.history import withdrawal
from rates_db.storage.catalog.tables import Entry

T = TypeVar("T")

_ABOUT_CITY_GATE = (
    f"This takes the state's newest {STAND_IN_MONTHS} prices, at {THERMS_IN['$/mcf']} therms "
    "to a thousand cubic feet, and marks them as assumed. It skips a month that the EIA left "
    "blank, and a month that has your own price."
)


def read_as(name: str, read: Callable[[str], T], text: str) -> T:
    """The value that `read` makes of some text. An error names the field."""
    try:
        return read(text)
    except InputError as error:
        raise InputError(f"{name}: {error if text else 'enter it.'}") from None


def our_utility_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    utilities = catalog.whole.utilities.values()
    names = [(each.code, each.name) for each in utilities]
    form = dialog.ask_for(
        Input("ours", "Our utility", "choice", choices=[("", "None chosen"), *names]),
        Input("retired", "Retired", "some", choices=names, columns=1),
        given={
            "ours": catalog.ours.code if catalog.ours else "",
            "retired": [each.code for each in utilities if each.retired],
        },
    )
    retired = form.controls["retired"]
    assert isinstance(retired, SomeOf)

    def retire_others() -> None:
        for code, box in retired.boxes.items():
            box.setChecked(code != form["ours"])

    note = "A retired utility's rates leave every list and column. Clear its box to bring it back."
    retire = basics.button("&Retire all the others", retire_others)
    dialog.body.addWidget(basics.panel(basics.row(retire, None)))
    dialog.body.addWidget(basics.label(note, "quiet", wrap=True))
    dialog.reason.setText("Chose our utility")
    dialog.make = lambda: edits.our_utility(catalog, form["ours"], retired.value())
    basics.tab_in_order(dialog)


def factor_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    """The form for a price that starts on any day."""
    today = date.today()
    factors = [(f.name, f"{f.label} ({f.name}), {f.unit}") for f in catalog.factors.values()]
    months = [
        (0, "All twelve months"),
        *((n, f"{month_name[n]} alone") for n in range(1, 13)),
    ]
    form = dialog.ask_for(
        Input("factor", "Factor", "choice", choices=factors),
        Input("month", "For bills of", "choice", choices=months),
        Input("from", "In effect from", "date"),
        Input("value", "Value", hint="Like 0.35, 35¢ or 7%"),
        given={"factor": next(iter(catalog.gas_factors), None), "from": today.isoformat()},
    )

    def make() -> Contents:
        factor = catalog.factors[form["factor"]]
        return edits.factor_value(
            catalog,
            form["factor"],
            read_as("Value", partial(read_price, factor=factor), form["value"]),
            read_as("In effect from", read_date, form["from"]),
            dialog.reason.text() or "not given yet",
            form["month"] or None,
        )

    dialog.make = make


def degree_days_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    if not catalog.places:
        raise InputError("The catalog has no degree days to add to. Import NOAA's file.")
    places = [(place, wording().get("place", name=place)) for place in catalog.places]
    newest = max(catalog.contents.degree_days[catalog.places[0]])
    form = dialog.ask_for(
        Input("place", "Place", "choice", choices=places),
        Input("month", "Month", "month"),
        Input("count", "Heating degree days", hint="Base 65 °F"),
        given={"month": f"{add_months(newest, 1):%Y-%m}"},
    )
    dialog.make = lambda: edits.degree_days(catalog, form["place"], form["month"], form["count"])


def import_form(dialog: ChangeDialog, catalog: Catalog, file: ImportFile | None = None) -> None:
    """Importing a file, or what this release ships. An agency's download asks for the state."""
    if file is None or file.kind == "catalog":
        dialog.make = lambda: contents_of(file, catalog) if file else edits.newly_shipped(catalog)
        return
    usual = usual_state(catalog)
    blank = "Choose a state" if file.kind == "eia" else "Each state that the catalog uses"
    states = [("", blank), *sorted((state.name, state.name) for state in STATES)]
    inputs = [Input("state", "State", "choice", choices=states)]
    if file.kind == "eia":
        gas = [(name, f"{catalog.factors[name].label} ({name})") for name in catalog.gas_factors]
        gas = gas or [("", "No gas price")]
        inputs.append(Input("factor", "To stand in for", "choice", choices=gas))
        dialog.body.addWidget(basics.label(_ABOUT_CITY_GATE, "quiet", wrap=True))
    state = usual.name if usual and file.kind == "eia" else ""
    form = dialog.ask_for(*inputs, given={"state": state})
    dialog.make = lambda: contents_of(file, catalog, state=form["state"], factor=form["factor"])


def sign_off_form(dialog: ChangeDialog, catalog: Catalog, code: str, as_of: date) -> None:
    tariffs = (catalog.tariff(each.code, as_of) for each in catalog.newest() if each.role != "tax")
    rates = [(tariff.code, version_name(tariff)) for tariff in tariffs]
    current = Input("rate", "This version and its prices are current", "choice", choices=rates)
    form = dialog.ask_for(current, given={"rate": code if code in dict(rates) else None})
    heading = basics.label("These have no price. Tick each that does not apply to this rate.")
    page = basics.scrolling(QWidget())
    dialog.body.addWidget(heading)
    dialog.body.addWidget(page)
    dialog.reason.setText("Checked against the filed sheets")

    def list_unset() -> None:
        chosen = form["rate"]
        unset = {need.name: need.label for need in unset_in(catalog, chosen, as_of)}
        earlier = (each for each in catalog.contents.sign_offs if each.rate == chosen)
        last = max(earlier, key=lambda each: each.on, default=None)
        marked = [name for name in (last.does_not_apply if last else ()) if name in unset]
        boxes = SomeOf(marked, [*unset.items()])
        boxes.changed.connect(dialog.review_soon)
        page.setWidget(basics.panel(basics.column(boxes, None, margin=6), "sheet"))
        for each in (heading, page):
            each.setVisible(bool(unset))
        dialog.make = lambda: signed_off(catalog, chosen, as_of, dialog.who, boxes.value())
        basics.tab_in_order(dialog)

    form.changed.connect(list_unset)
    list_unset()


def withdraw_form(dialog: ChangeDialog, catalog: Catalog, editions: Sequence[Contents]) -> None:
    entries: dict[str, tuple[str, date | None, int | None]] = {
        version_name(tariff): (tariff.code, tariff.effective, None) for tariff in catalog.tariffs
    }
    for factor in catalog.factors.values():
        entries |= {
            value_name(factor, v): (factor.name, v.effective, v.month) for v in factor.values
        }
    newest_first = sorted(entries, key=lambda name: entries[name][1] or date.min, reverse=True)
    choices = [("", "Choose an entry"), *((name, name) for name in newest_first)]
    form = dialog.ask_for(Input("entry", "Withdraw", "choice", choices=choices))

    def make() -> Contents | Entry:
        if not form["entry"]:
            raise InputError("Choose the version or value that was entered by mistake.")
        entry = edits.entry_to_withdraw(catalog, *entries[form["entry"]])
        return withdrawal(dialog.store, entry, editions)

    dialog.make = make
