"""The controls that a form is made of. Each starts from a plain value, and gives one back."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from desktop.draft.typed_text import choices_named, text_of, value_of
from desktop.text.inputs import Choices, Kind
from desktop.window.widgets import basics
from desktop.window.widgets.basics import DropDown


class TextBox(QLineEdit):
    """A line to type in. Until it is changed, it gives back the very value that it was given."""

    changed = Signal()

    def __init__(self, value: Any, kind: Kind = "text", hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self.kind, self.in_cents = kind, False
        self.textEdited.connect(self.changed)
        self.show_value(value)

    def show_value(self, value: Any) -> None:
        self._given, text = value, text_of(self.kind, value)
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(len(text) if self.hasFocus() else 0)

    def value(self) -> Any:
        if self.text() == text_of(self.kind, self._given):
            return self._given
        return value_of(self.kind, self.text(), self.in_cents)


class OneOf(DropDown):
    """A list to choose one from."""

    changed = Signal()

    def __init__(self, value: Any, choices: Choices) -> None:
        super().__init__()
        self.currentIndexChanged.connect(self.changed)
        self.show_value(value, choices)

    def show_value(self, value: Any, choices: Choices) -> None:
        """Show a value, even one that is not among the choices and must be mended."""
        if value and all(value != each for each, _ in choices):
            choices = [*choices, (value, str(value))]
        self.offer(choices, value)


class Find(OneOf):
    """A list in which a choice can be typed, by its code or by part of its name.

    Its first choice is no answer, and shows as the hint. Its last is for text that names none of
    the others. Text that could name several is itself the value, so that it is pointed out.
    """

    def __init__(self, value: Any, choices: Choices) -> None:
        self.edit = QLineEdit()
        super().__init__(value, choices)
        self.setLineEdit(self.edit)
        self.setCompleter(None)  # type: ignore[arg-type]
        self.setInsertPolicy(self.InsertPolicy.NoInsert)
        self.edit.textEdited.connect(self.changed)
        self.edit.editingFinished.connect(self._finish)
        self.show_value(value, choices)

    def show_value(self, value: Any, choices: Choices) -> None:
        self._choices = choices
        super().show_value(value, choices)
        self.edit.setPlaceholderText(choices[0][1])
        self.edit.setText(self.itemText(self.currentIndex()) if value else "")
        self.edit.setCursorPosition(0)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """After a click, as after Tab, typing replaces the choice."""
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.edit.selectAll)

    def _named(self) -> Any:
        """The one choice that the text names, if there is just one."""
        found = choices_named(self.edit.text(), self._choices[1:])
        return found[0] if len(found) == 1 and self.edit.text().strip() else None

    def value(self) -> Any:
        return self._named() if self.edit.isModified() else super().value()

    def _finish(self) -> None:
        """When typing ends, show the choice that the text names."""
        if self.edit.isModified():
            text = self.edit.text().strip()
            value = self._named() or text or None
            if text and not choices_named(text, self._choices[1:]):
                value, _ = self._choices[-1]
            self.show_value(value, self._choices)
            self.changed.emit()


class Group(QWidget):
    """A control that is made of others."""

    changed = Signal()

    def value(self) -> Any:
        """What it holds. None, an empty list and empty text all mean that nothing is given."""
        raise NotImplementedError


Control = TextBox | OneOf | Group


def call_it(control: QWidget, name: str) -> None:
    """Give a control, and those of its parts that have none, the name that a screen reader says."""
    control.setAccessibleName(name)
    for part in control.findChildren(QWidget):
        if isinstance(part, QLineEdit | DropDown) and not part.accessibleName():
            part.setAccessibleName(name)


class SomeOf(Group):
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
    """One check box. Its value is True or None."""

    def __init__(self, value: Any, text: str) -> None:
        super().__init__([True] if value else [], [(True, text)])

    def value(self) -> Any:
        return True if super().value() else None


class Rows(Group):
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
        call_it(row, self.accessibleName() or self.add_button.text())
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
        values = [row.value() for row in self.rows]
        return ["" if value is None else value for value in values]
