"""Who is calling. How to reach them is behind one line that opens."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.window.call.state import Call
from desktop.window.inputs.account_field import AccountField
from desktop.window.inputs.account_notes import AccountNotes
from desktop.window.inputs.call_inputs import caller_inputs
from desktop.window.inputs.fields import Field, InputField
from desktop.window.widgets import basics

_LABEL_WIDTH = 52
_CONTACT = "Address, phone, e-mail and language"


def _grid(*rows: Sequence[Field]) -> QGridLayout:
    """A grid with one field or two in each row."""
    grid = QGridLayout()
    grid.setVerticalSpacing(2)
    grid.setHorizontalSpacing(7)
    for number, fields in enumerate(rows):
        for place, field in enumerate(fields):
            grid.addWidget(field.label, number, place * 2)
            grid.addWidget(field.control, number, place * 2 + 1, 1, 1 if len(fields) > 1 else 3)
    grid.setColumnMinimumWidth(0, _LABEL_WIDTH)
    grid.setColumnStretch(1, 1)
    return grid


class CallerPanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call = call
        made = {asked.key: InputField(call, asked) for asked in caller_inputs(call)}
        self.account, self.about = AccountField(call), AccountNotes(call)
        self.name, self.utility, self.kind = made["name"], made["utility"], made["class"]
        self.current_rate, self.language = made["current_rate"], made["language"]
        self.address, self.phone, self.email = made["address"], made["phone"], made["email"]
        self.utility.box.setEnabled("utility" not in call.desk.policy.locked)
        self.utility.box.changed.connect(self.current_rate.load)
        who = _grid([self.account], [self.name], [self.utility, self.kind], [self.current_rate])
        reach = _grid([self.address], [self.phone, self.language], [self.email])
        self.contact = basics.panel(basics.column(reach, self.email.complaint, spacing=2))
        self.opener = basics.button(_CONTACT, self._toggle, "link")
        self.opener.setAutoDefault(True)  # So that Enter opens it, as Space does.
        parts = (who, self.current_rate.complaint, basics.row(self.opener, None), self.contact)
        self.setLayout(basics.column(*parts, self.about, spacing=2))
        for field in (self.current_rate, self.email):
            field.complaint.hide()
        self.show_contact(False)
        call.switched.connect(lambda: self.show_contact(False))
        call.settled.connect(self._show_fault)

    def show_contact(self, is_open: bool = True) -> None:
        self.contact.setVisible(is_open)
        self.opener.setText(f"{'–' if is_open else '+'} {_CONTACT}")
        self.opener.setAccessibleName(f"{'Hide' if is_open else 'Show'} {_CONTACT.lower()}")

    def _toggle(self) -> None:
        self.show_contact(self.contact.isHidden())
        if not self.contact.isHidden():
            self.address.control.setFocus()

    def _show_fault(self) -> None:
        if self.call.fault(self.email.place):
            self.show_contact()
