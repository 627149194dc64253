"""The control for a declared input, and the form for a record of several."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from desktop.text.inputs import Input
from desktop.window.forms.controls import (
    Control,
    Find,
    Flag,
    Group,
    OneOf,
    Rows,
    SomeOf,
    TextBox,
    call_it,
)
from desktop.window.widgets import basics
from rates_db.base.errors import Problem

Data = dict[str, Any]
"""A record as its file would have it."""

WHOLE = ""
"""The key of a control that is given the whole record, and gives back several of its keys."""
_LABEL_WIDTH = 128


def control_for(asked: Input, value: Any = None) -> Control:
    """The control for an input, showing a value."""
    control = _plain_control(asked, value)
    call_it(control, asked.caption)
    return control


def _plain_control(asked: Input, value: Any) -> Control:
    if asked.control:
        own: Control = asked.control(value)
        return own
    match asked.kind:
        case "choice":
            return OneOf(value, asked.choices_now())
        case "find":
            return Find(value, asked.choices_now())
        case "some":
            return SomeOf(value, asked.choices_now(), asked.columns)
        case "flag":
            return Flag(value, asked.hint_now())
        case "record":
            return RecordForm(value, asked.parts)
        case "line":
            return RecordLine(value, asked.parts)
        case "rows":
            return Rows(value, partial(control_for, asked.parts[0]), asked.hint_now())
    return TextBox(value, asked.kind, asked.hint_now())


def _is_given(value: Any) -> bool:
    return value is not None and value not in ("", [], {})


class _Record(Group):
    """A control for each of a record's keys."""

    def __init__(self, data: Data | None) -> None:
        super().__init__()
        self.data = data or {}
        self.controls: dict[str, Control] = {}

    def _control(self, asked: Input) -> Control:
        given = self.data if asked.key == WHOLE else self.data.get(asked.key)
        control = self.controls[asked.key] = control_for(asked, given)
        control.changed.connect(self.changed)
        if self.focusProxy() is None:
            self.setFocusProxy(control)
        return control

    def __getitem__(self, key: str) -> Any:
        """One key's value, or empty text if it has none."""
        return self.value().get(key, "")

    def value(self) -> Data:
        """The record. A key that has no control keeps the value that it came with."""
        typed = {key: control.value() for key, control in self.controls.items()}
        typed |= typed.pop(WHOLE, {})
        return {key: value for key, value in (self.data | typed).items() if _is_given(value)}


class RecordLine(_Record):
    """A small record on one line, as a row of a table."""

    def __init__(self, data: Data | None, inputs: Sequence[Input]) -> None:
        super().__init__(data)
        line = basics.row(spacing=4)
        for asked in inputs:
            line.addWidget(basics.label(asked.label, "quiet"))
            line.addWidget(self._control(asked), 2 if asked.key == "price" else 1)
        self.setLayout(line)


class RecordForm(_Record):
    """A record with a row for each input. Rare inputs that are empty wait behind "More…"."""

    def __init__(self, data: Data | None, inputs: Sequence[Input]) -> None:
        super().__init__(data)
        self._form = basics.form_layout()
        self._form.setVerticalSpacing(5)
        self._waiting = [a for a in inputs if a.is_rare and not _is_given(self.data.get(a.key))]
        self.more = basics.button("More…", self.show_all, "link")
        self.setLayout(basics.column(self._form, basics.row(self.more, None), spacing=2))
        self.more.setVisible(bool(self._waiting))
        self._add(asked for asked in inputs if asked not in self._waiting)

    def _add(self, inputs: Iterable[Input]) -> None:
        for asked in inputs:
            label = basics.label(asked.caption, wrap=True)
            label.setFixedWidth(_LABEL_WIDTH)
            label.setToolTip(basics.tooltip(asked.about))
            self._form.addRow(label, self._control(asked))

    def show_all(self) -> None:
        waiting, self._waiting = self._waiting, []
        self._add(waiting)
        basics.tab_in_order(self.window())
        if waiting:
            self.controls[waiting[0].key].setFocus()
        self.more.hide()


def in_its_words(problem: Problem, inputs: Sequence[Input], part: str = "") -> Problem:
    """A problem whose place is given by its field's label, and not by its key."""
    labels = {asked.key: asked.label for asked in inputs}
    names = [
        f"row {step + 1}" if isinstance(step, int) else labels.get(step, step.replace("_", " "))
        for step in problem.place
        if step != "figure"
    ]
    where = ", ".join(filter(None, (part, *names)))
    return Problem((where,) if where else (), problem.text)
