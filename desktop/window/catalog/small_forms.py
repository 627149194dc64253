"""The short forms: a factor, degree days, a sign-off, a withdrawal."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import TypeVar

from desktop.draft.dates import iso_date
from desktop.text.wording import wording
from desktop.window.catalog.change_dialog import ChangeDialog
from rates_db.base.dates import add_months, us_date
from rates_db.base.errors import InputError
from rates_db.base.records import read_date, read_number
from rates_db.model.catalog import Catalog, Contents
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.changes import value_name, version_name
from rates_db.storage.catalog.history import withdrawal
from rates_db.storage.catalog.tables import Entry

T = TypeVar("T")


def read_as(name: str, read: Callable[[str], T], text: str) -> T:
    try:
        return read(text)
    except InputError as error:
        raise InputError(f"{name}: {error if text else 'enter it.'}") from None


def factor_form(dialog: ChangeDialog, catalog: Catalog, monthly_gas: bool) -> None:
    """The form for a factor's value. With `monthly_gas`, all but the price is filled in."""
    today = date.today()
    factors = [(f.name, f"{f.label} ({f.name}), {f.unit}") for f in catalog.factors.values()]
    months = [
        (0, "All twelve months"),
        *((n, f"{date(2000, n, 1):%B} alone") for n in range(1, 13)),
    ]
    dialog.add_input("factor", "Factor", next(iter(catalog.gas_factors), None), factors)
    dialog.add_input("month", "For bills of", today.month if monthly_gas else 0, months)
    dialog.add_input("from", "In effect from", us_date(today))
    value = dialog.add_input("value", "Value (35¢ is 0.35; 7% is 0.07)")
    if monthly_gas:
        value.setFocus()

    def make() -> Contents:
        given = dialog.values
        return edits.factor_value(
            catalog,
            given["factor"],
            read_as("Value", read_number, given["value"].lstrip("$")),
            read_as("In effect from", read_date, iso_date(given["from"])),
            dialog.reason.text() or "not given yet",
            int(given["month"]) or None,
        )

    dialog.make = make


def degree_days_form(dialog: ChangeDialog, catalog: Catalog) -> None:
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


def sign_off_form(dialog: ChangeDialog, catalog: Catalog, code: str, as_of: date) -> None:
    rates = [(rate.code, version_name(rate)) for rate in catalog.rates(as_of)]
    dialog.add_input("rate", "This version, its riders and its gas price are current", code, rates)
    dialog.reason.setText("Checked against the filed sheets")
    dialog.make = lambda: edits.sign_off(
        catalog, dialog.values["rate"], dialog.who, date.today(), as_of
    )


def withdraw_form(dialog: ChangeDialog, catalog: Catalog, editions: Sequence[Contents]) -> None:
    entries: dict[str, tuple[str, date | None, int | None]] = {
        version_name(tariff): (tariff.code, tariff.effective, None)
        for tariff in catalog.contents.tariffs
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
