"""The short forms: our utility, one price, degree days, an import, a sign-off, a withdrawal."""

from calendar import month_name
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from desktop.draft.dates import iso_date
from desktop.services.catalog_change import signed_off, unset_in
from desktop.services.catalog_import import STAND_IN_MONTHS, ImportFile, contents_of, usual_state
from desktop.text.wording import wording
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.forms.controls import SomeOf
from desktop.window.widgets import basics
from rates_db.base.dates import add_months, us_date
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
    try:
        return read(text)
    except InputError as error:
        raise InputError(f"{name}: {error if text else 'enter it.'}") from None


def our_utility_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    utilities = catalog.whole.utilities.values()
    names = [(each.code, each.name) for each in utilities]
    ours = catalog.ours.code if catalog.ours else ""
    dialog.add_input("ours", "Our utility", ours, [("", "None chosen"), *names])
    retired = SomeOf([each.code for each in utilities if each.retired], names, columns=1)
    retired.changed.connect(dialog.review_soon)

    def retire_others() -> None:
        for code, box in retired.boxes.items():
            box.setChecked(code != dialog.values["ours"])

    note = "A retired utility's rates leave every list and column. Clear its box to bring it back."
    dialog.form.addRow("Retired", retired)
    dialog.form.addRow("", basics.row(basics.button("&Retire all the others", retire_others), None))
    dialog.body.addWidget(basics.label(note, "quiet", wrap=True))
    dialog.reason.setText("Chose our utility")
    dialog.make = lambda: edits.our_utility(catalog, dialog.values["ours"], retired.value())
    basics.tab_in_order(dialog)


def factor_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    """The form for a price that starts on any day."""
    today = date.today()
    factors = [(f.name, f"{f.label} ({f.name}), {f.unit}") for f in catalog.factors.values()]
    months = [
        (0, "All twelve months"),
        *((n, f"{month_name[n]} alone") for n in range(1, 13)),
    ]
    dialog.add_input("factor", "Factor", next(iter(catalog.gas_factors), None), factors)
    dialog.add_input("month", "For bills of", 0, months)
    dialog.add_input("from", "In effect from", us_date(today))
    dialog.add_input("value", "Value (0.35 or 35¢; 7%)")

    def make() -> Contents:
        given = dialog.values
        factor = catalog.factors[given["factor"]]
        return edits.factor_value(
            catalog,
            given["factor"],
            read_as("Value", partial(read_price, factor=factor), given["value"]),
            read_as("In effect from", read_date, iso_date(given["from"])),
            dialog.reason.text() or "not given yet",
            int(given["month"]) or None,
        )

    dialog.make = make


def degree_days_form(dialog: ChangeDialog, catalog: Catalog) -> None:
    if not catalog.places:
        raise InputError("The catalog has no degree days to add to. Import NOAA's file.")
    places = [(place, wording().get("place", name=place)) for place in catalog.places]
    newest = max(catalog.contents.degree_days[catalog.places[0]])
    dialog.add_input("place", "Place", catalog.places[0], places)
    dialog.add_input("month", "Month", f"{add_months(newest, 1):%Y-%m}")
    dialog.add_input("count", "Heating degree days, base 65 °F")
    dialog.make = lambda: edits.degree_days(
        catalog,
        dialog.values["place"],
        iso_date(dialog.values["month"])[:7],
        dialog.values["count"],
    )


def import_form(dialog: ChangeDialog, catalog: Catalog, file: ImportFile | None = None) -> None:
    """Importing a file, or what this release ships. An agency's download asks for the state."""
    if file is None or file.kind == "catalog":
        dialog.make = lambda: contents_of(file, catalog) if file else edits.newly_shipped(catalog)
        return
    usual = usual_state(catalog)
    blank = "Choose a state" if file.kind == "eia" else "Each state that the catalog uses"
    states = [("", blank), *sorted((state.name, state.name) for state in STATES)]
    dialog.add_input("state", "State", usual.name if usual and file.kind == "eia" else "", states)
    if file.kind == "eia":
        gas = [(name, f"{catalog.factors[name].label} ({name})") for name in catalog.gas_factors]
        dialog.add_input("factor", "To stand in for", None, gas or [("", "No gas price")])
        dialog.body.addWidget(basics.label(_ABOUT_CITY_GATE, "quiet", wrap=True))
    dialog.make = lambda: contents_of(
        file, catalog, state=dialog.values["state"], factor=dialog.values.get("factor", "")
    )


def sign_off_form(dialog: ChangeDialog, catalog: Catalog, code: str, as_of: date) -> None:
    tariffs = (catalog.tariff(each.code, as_of) for each in catalog.newest() if each.role != "tax")
    rates = [(tariff.code, version_name(tariff)) for tariff in tariffs]
    rate = dialog.add_input("rate", "This version and its prices are current", code, rates)
    heading = basics.label("These have no price. Tick each that does not apply to this rate.")
    page = basics.scrolling(QWidget())
    dialog.body.addWidget(heading)
    dialog.body.addWidget(page)
    dialog.reason.setText("Checked against the filed sheets")

    def list_unset() -> None:
        chosen = dialog.values["rate"]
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

    assert isinstance(rate, basics.DropDown)
    rate.currentIndexChanged.connect(list_unset)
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
    dialog.add_input(
        "entry", "Withdraw", "", [("", "Choose an entry"), *((n, n) for n in newest_first)]
    )

    def make() -> Contents | Entry:
        if not dialog.values["entry"]:
            raise InputError("Choose the version or value that was entered by mistake.")
        entry = edits.entry_to_withdraw(catalog, *entries[dialog.values["entry"]])
        return withdrawal(dialog.store, entry, editions)

    dialog.make = make
