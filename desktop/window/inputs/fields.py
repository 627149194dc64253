"""Form fields, each tied to one place in the call's draft."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFormLayout, QWidget

from desktop.draft.entering import entered, offer_at
from desktop.draft.in_unit import as_shown, btu_factor_of, marked
from desktop.draft.typed_text import as_draft
from desktop.text.inputs import Input
from desktop.window.call.state import Call
from desktop.window.forms.builder import control_for
from desktop.window.forms.controls import OneOf, TextBox
from desktop.window.widgets import basics
from rates_db.base.errors import Place

OPTION_LABEL_WIDTH = 132
"""The width of an option's label, fixed so that fields stay put as rows come and go."""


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
        self._said = ""
        self.enter_goes_to: QWidget | None = None
        """Where Enter leads, if not to the next field."""
        control.installEventFilter(self)
        call.reshaped.connect(self.load)
        call.faulted.connect(self.mark)
        call.settled.connect(self.mark)

    def load(self) -> None:
        """Show the draft's value."""

    def mark(self) -> None:
        """Show what is wrong with the value or, failing that, what is doubtful about it."""
        fault = self.call.fault(self.place)
        text = fault or self.call.doubt(self.place)
        if text == self._said:
            return
        self._said = text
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
    def has_value(self) -> bool:
        return self.call.value(self.place) not in (None, "", ())

    @property
    def in_use(self) -> bool:
        return self.control.hasFocus() or self.has_value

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
        self.complaint.setVisible(bool(self._said))

    def set_visible(self, form: QFormLayout, visible: bool) -> None:
        if self.control.isHidden() == visible:
            form.setRowVisible(self.control, visible)


class InputField(Field):
    """The field for a declared input. It follows any other field that is tied to the same place."""

    def __init__(self, call: Call, asked: Input) -> None:
        self._declared = asked
        if asked.of_gas:
            asked = asked.worded(call.wording())
        control = control_for(asked)
        assert isinstance(control, TextBox | OneOf)
        self.asked, self._typed_in = asked, control
        super().__init__(call, asked.place, asked.caption, control)
        self.label.setToolTip(basics.tooltip(asked.about))
        control.changed.connect(self.store)
        call.entered.connect(self._follow)
        call.settled.connect(self._follow)
        if callable(asked.choices) or callable(asked.hint):
            call.settled.connect(self._renew)
        if isinstance(control, TextBox) and asked.kind in ("price", "prices"):
            control.editingFinished.connect(self._show)  # 49.9¢ becomes 0.499, in its unit.
        self._show()
        self.mark()

    @property
    def edit(self) -> TextBox:
        assert isinstance(self._typed_in, TextBox)
        return self._typed_in

    @property
    def box(self) -> OneOf:
        assert isinstance(self._typed_in, OneOf)
        return self._typed_in

    def _held(self) -> object:
        """The draft's value. An offer that is not begun has the unit that it would begin with."""
        call = self.call
        if self.place[0] == "offers":
            offer = offer_at(call.draft, int(self.place[1]), call.desk.catalog)
            return getattr(offer, self.asked.key)
        if self.asked.of_gas:
            factor = btu_factor_of(call.draft)
            return as_shown(call.value(self.place), self.asked.of_gas, call.bills_in, factor)
        return call.value(self.place)

    def store(self) -> None:
        """Put what the control holds in the draft."""
        call, control = self.call, self._typed_in
        if isinstance(control, TextBox) and self.place[0] == "offers":
            control.in_cents = call.value((*self.place[:2], "unit")) == "cents"
        value = as_draft(control.value()) if isinstance(control, TextBox) else control.value()
        if self.asked.of_gas:
            value = marked(value, self.asked.of_gas, call.bills_in)
        draft = entered(call.draft, self.place, value, call.desk.catalog)
        self._is_storing = True
        call.typed(self.place, draft)
        self._is_storing = False
        self._shown = self._held()

    def _show(self) -> None:
        self._shown, self._is_storing = self._held(), False
        if isinstance(self._typed_in, TextBox):
            self._typed_in.setPlaceholderText(self.asked.hint_now())
            self._typed_in.show_value(self._shown)
        else:
            self._typed_in.show_value(self._shown, self.asked.choices_now())

    def _follow(self) -> None:
        if not self._is_storing and self._held() != self._shown:
            self._show()

    def _renew(self) -> None:
        """Take the hint and the choices that hold now, but not under the typist's hands."""
        if not self.control.hasFocus():
            self._show()

    def _name_the_unit(self) -> None:
        """Put the unit of the call's utility in the label."""
        before, self.asked = self.asked, self._declared.worded(self.call.wording())
        self.label.setText(self.label.text().replace(before.caption, self.asked.caption))
        name = self.control.accessibleName()
        self.control.setAccessibleName(name.replace(before.caption, self.asked.caption))

    def load(self) -> None:
        if self.asked.of_gas:
            self._name_the_unit()
        # A look-up may arrive while this is being typed in, and must not move the cursor.
        control = self._typed_in
        is_being_typed = control.hasFocus() and (
            isinstance(control, TextBox) or control.isEditable()
        )
        if is_being_typed and self._held():
            self._follow()
        else:
            self._show()
        self.mark()
