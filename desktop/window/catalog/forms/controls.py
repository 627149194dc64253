"""The controls that a form is made of. Each starts from a plain value, and gives one back."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from desktop.draft.dates import iso_date
from desktop.text.inputs import Choices
from desktop.window.widgets import basics
from desktop.window.widgets.basics import DropDown
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.money import plain
from rates_db.base.records import read_number

Kind = Literal["text", "number", "date", "percent", "percent_off"]
_SIGNS = {"percent": 1, "percent_off": -1}


class Control(QWidget):
    changed = Signal()

    def value(self) -> Any:
        """What it holds. None, an empty list and empty text all mean that nothing is given."""
        raise NotImplementedError

    def call_it(self, name: str) -> None:
        """Give its parts the name that a screen reader says."""
        self.setAccessibleName(name)
        for part in self.findChildren(QWidget):
            if isinstance(part, QLineEdit | DropDown) and not part.accessibleName():
                part.setAccessibleName(name)


def _shown(kind: Kind, value: Any) -> str:
    if isinstance(value, date):
        return us_date(value)
    if kind in _SIGNS and isinstance(value, Decimal | int):
        return plain(Decimal(value).scaleb(2) * _SIGNS[kind])
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def _typed(kind: Kind, text: str) -> Any:
    """What makes no sense is given back as it is, for the record's reader to point out."""
    with suppress(InputError):
        if kind in _SIGNS:
            share = read_number(text.removesuffix("%")).scaleb(-2)
            return -abs(share) if kind == "percent_off" else share
        if kind == "number":
            cents = text.endswith("¢")
            return read_number(text.replace("$", "").removesuffix("¢")).scaleb(-2 * cents)
    return (iso_date(text) if kind == "date" else text) or None


class Text(Control):
    def __init__(self, value: Any, kind: Kind = "text", hint: str = "") -> None:
        super().__init__()
        self._kind, self._given = kind, value
        self.edit = QLineEdit(_shown(kind, value), placeholderText=hint, cursorPosition=0)
        self.edit.textEdited.connect(self.changed)
        self.setFocusProxy(self.edit)
        self.setLayout(basics.row(self.edit, *([basics.label("%")] if kind in _SIGNS else [])))

    def value(self) -> Any:
        text = self.edit.text().strip()
        is_untouched = text == _shown(self._kind, self._given)
        return self._given if is_untouched else _typed(self._kind, text)


class OneOf(Control):
    def __init__(self, value: Any, choices: Choices) -> None:
        super().__init__()
        is_listed = value is None or any(value == each for each, _ in choices)
        self.box = DropDown(choices if is_listed else [*choices, (value, str(value))], value, 10)
        self.box.currentIndexChanged.connect(self.changed)
        self.setFocusProxy(self.box)
        self.setLayout(basics.row(self.box))

    def value(self) -> Any:
        return self.box.value()


class SomeOf(Control):
    """A check box for each choice."""

    def __init__(self, value: Any, choices: Choices, columns: int = 2) -> None:
        super().__init__()
        self._given = list(value or ())
        names = {each: str(each) for each in self._given} | dict(choices)
        self.boxes = {
            each: basics.named(QCheckBox(names[each].replace("&", "&&")), names[each])
            for each in dict.fromkeys((*dict(choices), *self._given))
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 2, 0, 2)
        grid.setSpacing(3)
        for at, (each, box) in enumerate(self.boxes.items()):
            box.setChecked(each in self._given)
            box.toggled.connect(self.changed)
            grid.addWidget(box, *divmod(at, columns))

    def value(self) -> list[Any]:
        ticked = [each for each, box in self.boxes.items() if box.isChecked()]
        return self._given if set(ticked) == set(self._given) else ticked


class Flag(SomeOf):
    def __init__(self, value: Any, text: str) -> None:
        super().__init__([True] if value else [], [(True, text)])

    def value(self) -> Any:
        return True if super().value() else None


class Rows(Control):
    """A list that can grow and shrink, with a control for each entry."""

    def __init__(
        self, value: Sequence[Any] | None, make: Callable[[Any], Control], adding: str
    ) -> None:
        super().__init__()
        self._make, self._lines = make, basics.column(spacing=2)
        self.rows: list[Control] = []
        self.add_button = basics.button(adding, self._add_another, "link")
        self.setLayout(basics.column(self._lines, basics.row(self.add_button, None), spacing=0))
        for each in value or ():
            self._add(each)

    def _add(self, value: Any) -> Control:
        row = self._make(value)
        row.call_it(self.accessibleName() or self.add_button.text())
        row.changed.connect(self.changed)
        remove = basics.button("Remove", lambda: self._remove(row, line), "link")
        line = basics.panel(basics.row(row, remove))
        self._lines.addWidget(line)
        self.rows.append(row)
        return row

    def _add_another(self) -> None:
        self._add(None).setFocus()
        basics.tab_in_order(self.window())
        self.changed.emit()

    def _remove(self, row: Control, line: QWidget) -> None:
        self.rows.remove(row)
        self.add_button.setFocus()
        line.hide()
        line.deleteLater()
        self.changed.emit()

    def value(self) -> Any:
        return ["" if (value := row.value()) is None else value for row in self.rows]
