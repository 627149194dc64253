"""A building's meters, and the question of whether a new one is at the same building."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.draft import operations
from desktop.draft.places import BUILDING
from desktop.text.inputs import Input, held_in
from desktop.window.call.state import Call
from desktop.window.inputs.fields import OPTION_LABEL_WIDTH, InputField
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import form_layout

SAME, OTHER = "Same building", "Another building"


class MeterRows(QWidget):
    remade = Signal()

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.form = call, form_layout()
        self.fields: list[InputField] = []
        self.add = basics.button("Add a meter…", self.add_meter, "link")
        self.setLayout(basics.column(self.form, basics.row(self.add, None), spacing=0))
        call.reshaped.connect(self._rebuild)
        self._rebuild()

    def _rebuild(self) -> None:
        count = len(self.call.draft.building.meters)
        if count == len(self.fields):
            return
        while self.form.rowCount():
            self.form.removeRow(0)
        self.fields = []
        for at in range(count):
            name = f"Meter {at + 1}" if count > 1 else "Meter size"
            asked = Input("capacity_cfh", name, "number", "cubic feet an hour", "CFH")
            field = InputField(self.call, *held_in((BUILDING, "meters", at), asked))
            row = basics.row(field.control)
            if count > 1:
                row.addWidget(basics.button("Remove", partial(self._remove, at), "link"))
            field.label.setMinimumWidth(OPTION_LABEL_WIDTH)
            self.form.addRow(field.label, row)
            self.fields.append(field)
        self.remade.emit()

    def _remove(self, at: int) -> None:
        self.call.change(operations.remove_meter(self.call.draft, at))

    def add_meter(self) -> None:
        text = (
            "Is this meter at the same building?\n\nMeters at one building share its usage and its "
            "blocks. Another building is priced by itself: pooling it would understate the bill."
        )
        answer = prompts.ask(self, "Add a meter", text, SAME, OTHER, "Cancel")
        if answer == SAME:
            self.call.change(operations.add_meter(self.call.draft))
        elif answer == OTHER:
            self.call.change(operations.add_building(self.call.draft))
