"""The form in which an analyst gives a tariff's own words their Spanish."""

from PySide6.QtWidgets import QLineEdit

from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.widgets import basics
from rates_db.base import records
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents


def spanish_form(dialog: ChangeDialog, catalog: Catalog, code: str) -> None:
    """A box under each English text. Those that have no Spanish yet come first."""
    known = catalog.contents.spanish
    boxes, rows = dict[str, QLineEdit](), basics.column(margin=6)
    for english in sorted(catalog.texts(code), key=known.__contains__):
        box = boxes[english] = basics.named(QLineEdit(known.get(english, "")), english)
        box.setCursorPosition(0)
        box.textEdited.connect(dialog.review_soon)
        rows.addLayout(basics.column(basics.label(english, wrap=True), box, spacing=0))
    dialog.body.addWidget(basics.scrolling(basics.panel(rows)))
    dialog.page.setStretch(1, 3)

    def make() -> Contents:
        typed = {english: box.text().strip() for english, box in boxes.items()}
        given = {english: text for english, text in typed.items() if text or english in known}
        return records.read(Contents, {"spanish": given})

    dialog.make = make
