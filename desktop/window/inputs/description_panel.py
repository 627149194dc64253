"""A building and its appliances, which New service asks for in place of the usage grid."""

from PySide6.QtWidgets import QCheckBox, QWidget

from desktop.draft.entering import entered
from desktop.text.inputs import Input
from desktop.window.call.state import Call
from desktop.window.forms.builder import control_for
from desktop.window.forms.controls import SomeOf
from desktop.window.inputs.call_inputs import description_inputs
from desktop.window.inputs.fields import OPTION_LABEL_WIDTH, Field, InputField
from desktop.window.widgets import basics
from rates_db.model.description import HOME_TYPES


class _TicksField(Field):
    """The field for an input that takes any of its choices."""

    def __init__(self, call: Call, asked: Input) -> None:
        control = control_for(asked)
        assert isinstance(control, SomeOf)
        self.boxes: dict[object, QCheckBox] = control.boxes
        super().__init__(call, asked.place, asked.caption, control)
        for box in self.boxes.values():
            box.clicked.connect(self._store)
        call.entered.connect(self.load)
        control.setFocusProxy(next(iter(self.boxes.values())))
        self.load()

    def _store(self) -> None:
        call = self.call
        ticked = tuple(each for each, box in self.boxes.items() if box.isChecked())
        draft = entered(call.draft, self.place, ticked, call.desk.catalog)
        call.typed(self.place, draft)

    def load(self) -> None:
        for each, box in self.boxes.items():
            box.setChecked(each in self.call.value(self.place))
        self.mark()


class DescriptionPanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.form = call, basics.form_layout()
        *typed, uses = description_inputs()
        self.fields = {asked.key: InputField(call, asked) for asked in typed}
        self.uses = _TicksField(call, uses)
        for field in (*self.fields.values(), self.uses):
            field.label.setFixedWidth(OPTION_LABEL_WIDTH)
            field.add_to(self.form)
        self.form.setVerticalSpacing(3)
        self.setLayout(basics.column(self.form))
        self.setFocusProxy(self.fields["type"].control)
        call.priced.connect(self._follow_call)
        call.reshaped.connect(self._follow_call)
        self._follow_call()

    def controls(self) -> list[QWidget]:
        return [*(field.control for field in self.fields.values()), *self.uses.boxes.values()]

    def _follow_call(self) -> None:
        """Ask only what the estimate goes by. A business's has no age, people or dryer."""
        building = self.call.draft.building.description
        is_home = not building.type or building.type in HOME_TYPES
        for field in (self.fields["built"], self.fields["people"]):
            field.set_visible(self.form, is_home or bool(self.call.fault(field.place)))
        self.uses.boxes["dryer"].setVisible(is_home or "dryer" in building.uses)
