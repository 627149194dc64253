"""Suppliers' offers: a row of fields for each, in the caller's own unit."""

from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.draft import operations
from desktop.draft.model import OFFER_UNITS
from desktop.window.call.state import Call
from desktop.window.inputs.fields import ChoiceField, Field, TextField
from desktop.window.widgets import basics
from rates_db.advice.amounts import DEKATHERMS_FROM
from rates_db.model.case import MOST_OFFERS


class OfferRows(QWidget):
    def __init__(self, call: Call, before: QWidget) -> None:
        """The first field follows `before` in the tab order."""
        super().__init__()
        self.call, self.before = call, before
        self.rows: list[list[Field]] = []
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setVerticalSpacing(2)
        call.reshaped.connect(self._rebuild)
        self.hide()

    def add(self) -> None:
        if len(self.rows) < MOST_OFFERS:
            priced = self.call.comparison
            unit = "dth" if priced and priced.therms >= DEKATHERMS_FROM else "therm"
            self.call.change(operations.add_offer(self.call.draft, unit))
            self.rows[-1][0].control.setFocus()

    def _remove(self, at: int) -> None:
        self.call.change(operations.remove_offer(self.call.draft, at))

    def _fields(self, at: int) -> list[Field]:
        call, place = self.call, ("offers", at)
        return [
            TextField(call, (*place, "price"), "Offer's price", "prices"),
            ChoiceField(call, (*place, "unit"), "In", list(OFFER_UNITS.items())),
            TextField(call, (*place, "name"), "Supplier"),
            TextField(call, (*place, "monthly_fee"), "Fee, $ a month", "number"),
            TextField(call, (*place, "months"), "Months", "number"),
            TextField(call, (*place, "then"), "Then", "number"),
            TextField(call, (*place, "exit_fee"), "Exit fee, $", "number"),
        ]

    def _rebuild(self) -> None:
        count = len(self.call.draft.offers)
        if count == len(self.rows):
            return
        while item := self.grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self.rows, order = [self._fields(at) for at in range(count)], [self.before]
        for at, fields in enumerate(self.rows):
            remove = basics.button("Remove", partial(self._remove, at), "link")
            for number, field in enumerate(fields):
                row, column = divmod(8 * at + number, 2)
                self.grid.addWidget(field.label, row, 2 * column)
                self.grid.addWidget(field.control, row, 2 * column + 1)
            self.grid.addWidget(remove, 4 * at + 3, 3)
            order += [*(field.control for field in fields), remove]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)
        self.setVisible(bool(count))
