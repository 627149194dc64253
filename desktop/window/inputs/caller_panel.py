"""Who is calling."""

from typing import get_args

from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.account_field import AccountField
from desktop.window.inputs.account_notes import AccountNotes
from desktop.window.inputs.fields import LANGUAGES, ChoiceField, Field, TextField
from desktop.window.widgets import basics
from desktop.window.widgets.basics import Choices
from desktop.window.widgets.choices import rate_choices, utility_choices
from rates_db.model.case import OTHER_RATE, CustomerClass


class CallerPanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        desk = call.desk
        kinds = [
            (None, "Not known"),
            *((k, wording().get(f"class.{k}")) for k in get_args(CustomerClass)),
        ]
        kinds[-1] = ("school", "School, K–12")

        def rates() -> Choices:
            return [
                (None, "Not known"),
                *rate_choices(desk.catalog, "rate", "base", utility=call.draft.customer.utility),
                (OTHER_RATE, "Another"),
            ]

        self.utility = ChoiceField(
            call, ("customer", "utility"), "Utility", lambda: utility_choices(desk.catalog)
        )
        self.utility.box.setEnabled("utility" not in desk.policy.locked)
        self.kind = ChoiceField(call, ("customer", "class"), "Type", kinds)
        self.current_rate = ChoiceField(call, ("customer", "current_rate"), "Now on", rates)
        self.utility.box.currentIndexChanged.connect(self.current_rate.load)
        self.account = AccountField(call)
        self.name = TextField(call, ("customer", "name"), "Name")
        self.address = TextField(
            call, ("customer", "address"), "Address", hint="Street, city, state ZIP"
        )
        self.phone = TextField(call, ("customer", "phone"), "Phone")
        self.email = TextField(call, ("customer", "email"), "E-mail")
        self.language = ChoiceField(call, ("paper", "language"), "Language", LANGUAGES)
        self.about = AccountNotes(call)
        rows: list[list[Field]] = [
            [self.account, self.utility],
            [self.kind, self.current_rate],
            [self.name],
            [self.address],
            [self.phone, self.language],
            [self.email],
        ]
        self.fields = [field for fields in rows for field in fields]
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(7)
        for number, fields in enumerate(rows):
            for place, field in enumerate(fields):
                grid.addWidget(field.label, number, place * 2)
                grid.addWidget(field.control, number, place * 2 + 1, 1, 1 if len(fields) > 1 else 3)
        grid.setColumnStretch(1, 1)
        grid.setColumnStretch(3, 1)
        self.setLayout(basics.column(grid, self.email.complaint, self.about, spacing=3))
        self.email.complaint.hide()
