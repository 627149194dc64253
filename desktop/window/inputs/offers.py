"""Suppliers' offers: a block of fields for each, in the caller's own unit."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.draft import operations
from desktop.draft.entering import offer_at
from desktop.window.call.state import Call
from desktop.window.inputs.call_inputs import offer_inputs
from desktop.window.inputs.fields import InputField
from desktop.window.widgets import basics
from rates_db.model.case import MOST_OFFERS

_COLUMNS = 4


class OfferRows(QWidget):
    """Under any other reason for the call, it is one line that leads back to the offers."""

    remade = Signal()
    """The fields are new, and need their places in the tab order."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call = call
        self.rows: list[list[InputField]] = []
        self._blocks: list[QWidget] = []
        self._column = basics.column(spacing=6)
        self.another = basics.button("Add another", self.add_another, "link")
        heading = basics.row(basics.label("The offer", "heading"), None, self.another)
        self.body = basics.panel(basics.column(heading, self._column, spacing=0))
        self.pointer = basics.button("A supplier's offer is priced too. Show it", self.add, "link")
        self.setLayout(basics.column(self.body, basics.row(self.pointer, None), spacing=0))
        call.reshaped.connect(self.make_rows)
        call.settled.connect(self._show)
        self.hide()

    def add(self) -> None:
        """Turn the call to a supplier's offer, ready for its price."""
        self.call.set_reason("offer")
        price = self.rows[-1][0].edit
        price.setFocus()
        price.selectAll()

    def add_another(self) -> None:
        draft = self.call.draft
        unit = offer_at(draft, 0, self.call.desk.catalog).unit
        if not draft.offers:
            draft = operations.add_offer(draft, unit)
        self.call.change(operations.add_offer(draft, unit))
        self.add()

    def _remove(self, at: int) -> None:
        self.call.change(operations.remove_offer(self.call.draft, at))
        self.add()

    def _block(self, at: int, is_alone: bool) -> QWidget:
        fields = [InputField(self.call, asked) for asked in offer_inputs(at)]
        self.rows.append(fields)
        grid = QGridLayout()
        grid.setSpacing(0)
        grid.setHorizontalSpacing(5)
        for number, field in enumerate(fields):
            row, column = divmod(number, _COLUMNS)
            span = 2 if field is fields[-1] and is_alone else 1
            field.label.setObjectName("quiet")
            field.control.setAccessibleName(f"Offer {at + 1}: {field.asked.caption}")
            grid.addWidget(field.label, 2 * row, column, 1, span)
            grid.addWidget(field.control, 2 * row + 1, column, 1, span)
            field.control.setMinimumWidth(field.control.sizeHint().width() if number == 1 else 56)
        if not is_alone:
            remove = basics.button("Remove", partial(self._remove, at), "link")
            grid.addWidget(basics.named(remove, f"Remove offer {at + 1}"), 3, _COLUMNS - 1)
        complaints = [field.complaint for field in fields]
        block = basics.panel(basics.column(grid, *complaints, spacing=0))
        for complaint in complaints:
            complaint.setVisible(bool(complaint.text()))
        return block

    def make_rows(self) -> None:
        """Make a block for each offer, or an empty one, unless that has been done."""
        count = max(1, len(self.call.draft.offers))
        if count != len(self.rows):
            for block in self._blocks:
                self._column.removeWidget(block)
                block.hide()
                block.deleteLater()
            self.rows = []
            self._blocks = [self._block(at, count == 1) for at in range(count)]
            for block in self._blocks:
                self._column.addWidget(block)
                block.show()
            self.remade.emit()
        self.another.setEnabled(count < MOST_OFFERS)
        self._show()

    def _show(self) -> None:
        fields = [field for row in self.rows for field in row]
        is_begun = any(field.has_value for field in fields if field.asked.key != "unit")
        is_faulty = bool(self.call.fault(("offers",)))
        is_open = self.call.draft.reason == "offer" or is_faulty
        self.body.setVisible(is_open)
        self.pointer.setVisible(is_begun and not is_open)
        self.setVisible(is_open or is_begun)
