"""Form fields, each tied to one place in the call's draft."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import Any, Literal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from desktop.draft.dates import iso_date
from desktop.window.call.state import Call
from desktop.window.widgets import basics
from desktop.window.widgets.basics import Choices, DropDown
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError, Place
from rates_db.base.money import plain
from rates_db.base.records import read_number
from rates_db.usage.cells.dates import typed_date

TextKind = Literal["text", "number", "numbers", "prices", "percent", "date", "month"]

OPTION_LABEL_WIDTH = 114
"""The width of an option's label, fixed so that fields stay put as rows come and go."""

YES_NO: Choices = ((None, "Not known"), (True, "Yes"), (False, "No"))
LANGUAGES: Choices = (("en", "English"), ("es", "Spanish"))
NO_YES: Choices = ((None, "No"), (True, "Yes"))


def _stored(kind: TextKind, text: str) -> object:
    """What a case holds for typed text. Text that makes no sense is kept, and so pointed out."""
    if kind in ("numbers", "prices"):
        parts = [part.lstrip("$") for part in re.split(r"[;,]?\s+|;", text.strip()) if part]
        return parts[0] if kind == "prices" and len(parts) == 1 else tuple(parts)
    if kind == "percent":
        with suppress(InputError):
            return plain(read_number(text.strip().removesuffix("%")).scaleb(-2))
    if kind == "month" and (day := typed_date(text)):
        return f"{day:%Y-%m}"
    return iso_date(text) if kind == "date" else text.lstrip("$ ") if kind == "number" else text


def _shown(kind: TextKind, value: Any) -> str:
    if isinstance(value, tuple):
        return "  ".join(value)
    text = "" if value is None else str(value)
    with suppress(InputError, ValueError):
        if kind == "percent":
            return plain(read_number(text).scaleb(2))
        if kind == "date":
            return us_date(date.fromisoformat(text))
    return text


def erases_line(event: QKeyEvent) -> bool:
    """Whether a key is Ctrl+U on Linux, which a text box must not take for "erase the line"."""
    return event.matches(QKeySequence.StandardKey.DeleteCompleteLine)


def _is_the_calls(event: QKeyEvent, is_address: bool) -> bool:
    """Whether a key is for the whole call and not its text box: Undo, or pasting a table."""
    keys = QKeySequence.StandardKey
    if event.matches(keys.Paste):
        pasted = QGuiApplication.clipboard().text().strip()
        return "\t" in pasted or ("\n" in pasted and not is_address)
    return event.matches(keys.Undo) or event.matches(keys.Redo)


class Field(QObject):
    """A control, its label, and the line under it that says what is wrong."""

    def __init__(self, call: Call, place: Place, name: str, control: QWidget) -> None:
        super().__init__(control)
        self.call, self.place, self.control = call, place, control
        self.label = basics.label_for(name, control)
        self.complaint = basics.label(style="fault", wrap=True)
        self._fault = ""
        self.enter_goes_to: QWidget | None = None
        """Where Enter leads, if not to the next field."""
        control.installEventFilter(self)
        call.reshaped.connect(self.load)
        call.priced.connect(self.mark)
        call.settled.connect(self.mark)

    def load(self) -> None:
        """Show the draft's value."""

    def mark(self) -> None:
        """Show what is wrong with the value or, failing that, what is doubtful about it."""
        fault = self.call.fault(self.place)
        if (text := fault or self.call.query(self.place)) == self._fault:
            return
        self._fault = text
        self.complaint.setText(text)
        self.complaint.setObjectName("fault" if fault else "caution")
        if self.complaint.parentWidget():
            self.complaint.setVisible(bool(text))
        self.control.setAccessibleDescription(text)
        self.control.setToolTip(basics.tooltip(text))
        self.control.setProperty("faulty", bool(fault))
        self.control.setProperty("doubtful", bool(text and not fault))
        for widget in (self.control, self.complaint):
            widget.style().polish(widget)

    @property
    def in_use(self) -> bool:
        return self.control.hasFocus() or self.call.value(self.place) not in (None, "", ())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                if self.enter_goes_to:
                    self.enter_goes_to.setFocus()
                else:
                    self.control.focusNextChild()
                return True
        elif event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            return erases_line(event) or _is_the_calls(event, "address" in str(self.place[-1]))
        elif event.type() == QEvent.Type.Wheel and not self.control.hasFocus():
            event.ignore()  # Scrolling past a field must not change it.
            return True
        return False

    def add_to(self, form: QFormLayout) -> None:
        form.addRow(self.label, self.control)
        form.addRow(self.complaint)
        self.complaint.setVisible(bool(self._fault))

    def set_visible(self, form: QFormLayout, visible: bool) -> None:
        if self.control.isHidden() == visible:
            form.setRowVisible(self.control, visible)


class TextField(Field):
    def __init__(
        self, call: Call, place: Place, name: str, kind: TextKind = "text", hint: str = ""
    ) -> None:
        self.edit, self.kind = QLineEdit(placeholderText=hint), kind
        super().__init__(call, place, name, self.edit)
        self.edit.textEdited.connect(lambda: call.set(self.place, self.value()))
        self.load()

    def value(self) -> object:
        return _stored(self.kind, self.edit.text())

    def load(self) -> None:
        # A look-up may arrive while this is being typed in, and must not move the cursor.
        if (text := _shown(self.kind, self.call.value(self.place))) != self.edit.text():
            self.edit.setText(text)
            self.edit.setCursorPosition(len(text) if self.edit.hasFocus() else 0)
        self.mark()


class ChoiceField(Field):
    def __init__(
        self, call: Call, place: Place, name: str, choices: Choices | Callable[[], Choices]
    ) -> None:
        self.box = DropDown()
        self._choices = choices if callable(choices) else lambda: choices
        super().__init__(call, place, name, self.box)
        self.box.currentIndexChanged.connect(lambda: self.chosen(self.value()))
        self.load()

    def chosen(self, value: object) -> None:
        self.call.set(self.place, value)

    def value(self) -> object:
        return self.box.value()

    def load(self) -> None:
        """Show the draft's value, even one that is not among the choices and must be mended."""
        choices, value = list(self._choices()), self.call.value(self.place)
        if value and value not in (each for each, _ in choices):
            choices.append((value, str(value)))
        self.box.offer(choices, value)
        self.mark()
