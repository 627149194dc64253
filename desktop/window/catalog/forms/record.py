"""A form for one record: a label and a control for each of its keys."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from desktop.window.catalog.forms.controls import Control
from desktop.window.widgets import basics
from rates_db.base.errors import Problem

Data = dict[str, Any]
"""A record as its file would have it."""

WHOLE = ""
"""The key of a control that is given the whole record, and gives back several of its keys."""
_LABEL_WIDTH = 128


class Ask(NamedTuple):
    key: str
    label: str
    make: Callable[[Any], Control]
    is_rare: bool = False
    """Whether it waits behind More while it is empty."""


def rarely(asks: Iterable[Ask]) -> list[Ask]:
    return [ask._replace(is_rare=True) for ask in asks]


def _is_given(value: Any) -> bool:
    return value is not None and value not in ("", [], {})


class _Record(Control):
    def __init__(self, data: Data | None) -> None:
        super().__init__()
        self.data = data or {}
        self.controls: dict[str, Control] = {}

    def _control(self, ask: Ask) -> Control:
        given = self.data if ask.key == WHOLE else self.data.get(ask.key)
        control = self.controls[ask.key] = ask.make(given)
        control.call_it(ask.label)
        control.changed.connect(self.changed)
        if self.focusProxy() is None:
            self.setFocusProxy(control)
        return control

    def value(self) -> Data:
        """The record. A key that has no control keeps the value that it came with."""
        typed = {key: control.value() for key, control in self.controls.items()}
        typed |= typed.pop(WHOLE, {})
        return {key: value for key, value in (self.data | typed).items() if _is_given(value)}


class RecordLine(_Record):
    """A small record on one line, as a row of a table."""

    def __init__(self, data: Data | None, asks: Sequence[Ask]) -> None:
        super().__init__(data)
        line = basics.row(spacing=4)
        for ask in asks:
            line.addWidget(basics.label(ask.label, "quiet"))
            line.addWidget(self._control(ask), 2 if ask.key == "price" else 1)
        self.setLayout(line)


class RecordForm(_Record):
    def __init__(self, data: Data | None, asks: Sequence[Ask]) -> None:
        super().__init__(data)
        self._form = basics.form_layout()
        self._form.setVerticalSpacing(5)
        self._waiting = [a for a in asks if a.is_rare and not _is_given(self.data.get(a.key))]
        self.more = basics.button("More…", self.show_all, "link")
        self.setLayout(basics.column(self._form, basics.row(self.more, None), spacing=2))
        self.more.setVisible(bool(self._waiting))
        self._add(ask for ask in asks if ask not in self._waiting)

    def _add(self, asks: Iterable[Ask]) -> None:
        for ask in asks:
            label = basics.label(ask.label, wrap=True)
            label.setFixedWidth(_LABEL_WIDTH)
            self._form.addRow(label, self._control(ask))

    def show_all(self) -> None:
        waiting, self._waiting = self._waiting, []
        self._add(waiting)
        basics.tab_in_order(self.window())
        for ask in waiting[:1]:
            self.controls[ask.key].setFocus()
        self.more.hide()


def in_its_words(problem: Problem, asks: Sequence[Ask], part: str = "") -> Problem:
    """A fault of a record, placed by its field's label and not by its key."""
    labels = {ask.key: ask.label for ask in asks}
    names = [
        f"row {step + 1}" if isinstance(step, int) else labels.get(step, step.replace("_", " "))
        for step in problem.place
        if step != "figure"
    ]
    where = ", ".join(filter(None, (part, *names)))
    return Problem((where,) if where else (), problem.text)
