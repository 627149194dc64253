"""Drafting a new version of a rate, a correction to one, or a new rate from a copy."""

from datetime import date
from typing import Literal

from PySide6.QtWidgets import QMenu, QPushButton

from desktop.draft.dates import iso_date
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.tariff_tree import TariffTree
from desktop.window.widgets import basics
from rates_db.base import records
from rates_db.base.dates import next_month, us_date
from rates_db.base.errors import InputError
from rates_db.model.catalog import Catalog, Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.files import compact

Purpose = Literal["version", "correction", "rate"]


def tariff_form(
    dialog: ChangeDialog, catalog: Catalog, model: Tariff, purpose: Purpose
) -> TariffTree:
    data = compact(model)
    head = {
        key: data.pop(key, None)
        for key in ("code", "title", "name", "sheet", "utility", "effective", "role", "position")
    }
    if purpose == "rate":
        head["position"] = max(rate.position for rate in catalog.rates(date.today())) + 1
        for key, name in (("code", "Code"), ("title", "Column heading"), ("name", "Name")):
            dialog.add_input(key, name)
        dialog.add_input(
            "utility",
            "Utility",
            model.utility,
            [(u.code, u.name) for u in catalog.utilities.values()],
        )
    if purpose != "correction":
        dialog.add_input("effective", "Effective", us_date(next_month(date.today())))
    dialog.add_input("sheet", "Sheet", "" if purpose == "rate" else model.sheet)
    tree = TariffTree(dict(sorted(data.items(), key=lambda pair: pair[0] != "charges")))
    tree.edited.connect(dialog.review_soon)
    add_field = basics.named(QPushButton("Add a field"), "Add a field")
    add_field.setAutoDefault(False)
    add_field.setMenu(menu := QMenu(add_field))
    menu.aboutToShow.connect(lambda: tree.fill_field_menu(menu))
    tools = (
        basics.button("Copy this entry", tree.copy_entry),
        basics.button("Remove this entry", tree.remove_entry),
    )
    dialog.body.addWidget(tree)
    dialog.body.addLayout(basics.row(*tools, add_field, None))
    dialog.page.setStretch(1, 2)
    dialog.setTabOrder(dialog.inputs["sheet"], tree)
    dialog.save_button.setDefault(False)  # Enter belongs to the tree.

    def make() -> Contents:
        given = {
            key: iso_date(text) if key == "effective" else text
            for key, text in dialog.values.items()
        }
        tariff = records.read(
            Tariff, tree.data | head | {key: text or None for key, text in given.items()}
        )
        versions = catalog.versions.get(tariff.code, [])
        if purpose == "rate" and versions:
            raise InputError(f"There is already a rate {tariff.code}. Choose another code.")
        if purpose == "version" and any(v.effective == tariff.effective for v in versions):
            raise InputError(
                "A version already takes effect on that day. Choose another day, or correct "
                "that version."
            )
        return Contents(tariffs=(tariff,))

    dialog.make = make
    return tree
