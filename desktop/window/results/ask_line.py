"""The one question to ask next, with the field for its answer."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from desktop.text import phrases
from desktop.window.call.state import Call
from desktop.window.inputs.fields import InputField
from desktop.window.widgets import basics, theme
from rates_db.base.errors import Place

_FIELD_WIDTH = 170


class AskLine(QWidget):
    """The first digit of an answer may bring the next question, so that waits for Enter or Tab."""

    def __init__(self, call: Call, say: QWidget) -> None:
        super().__init__()
        self.call, self._say = call, say
        self.field: InputField | None = None
        self._place: Place = ()
        self._title, self.question = basics.label("Ask:", "heading"), basics.label(wrap=True)
        self._title.setFont(theme.font(15, bold=True))
        self.question.setFont(theme.font(15))
        self.unit = basics.label(style="quiet")
        self._row = basics.row(self._title, self.question, self.unit, spacing=5)
        self._row.setContentsMargins(7, 0, 6, 4)
        self._row.setStretch(1, 1)
        self.setLayout(self._row)
        call.settled.connect(self._renew_unless_answering)
        call.reshaped.connect(self.renew)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._leave)
        self.hide()

    def _leave(self, left: QWidget | None, entered: QWidget | None) -> None:
        if self.field and left is self.field.control and entered:
            QTimer.singleShot(0, self, self._go_on)

    def _go_on(self) -> None:
        """Show the next question. After Enter, its field is ready for the answer."""
        answered = self._place
        self._renew_unless_answering()
        if self._place != answered and self._say.hasFocus():
            self.take_focus()

    @property
    def _is_answering(self) -> bool:
        return self.field is not None and self.field.control.hasFocus()

    def take_focus(self) -> None:
        """Go to the answer's field. With none, go to Say, so that an answer overwrites nothing."""
        self.renew()
        target = self.field.control if self.field else self._say
        target.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _renew_unless_answering(self) -> None:
        if not self._is_answering:
            self.renew()

    def renew(self) -> None:
        call, advice = self.call, self.call.advice
        if self.field and call.fault(self.field.place):
            return
        ask = advice.ask if advice and not call.explains else None
        say = call.wording(call.says_in)
        self.question.setText(phrases.question(say, advice) if advice and ask else "")
        self._show_field(ask.place if ask else ())
        self.setVisible(ask is not None)

    def _show_field(self, place: Place) -> None:
        if place == self._place:
            return
        from desktop.window.inputs.ask_fields import field_at  # Not needed to start.

        was_answering = self._is_answering
        if self.field:
            for widget in (self.field.label, self.field.control, self.field.complaint):
                widget.hide()
                widget.deleteLater()
        self._place = place
        self.field = field_at(self.call, place) if place else None
        self._title.setText("Ask (F3):" if self.field else "Ask:")
        self.unit.setText(self.field.asked.unit if self.field else "")
        if self.field:
            self.field.enter_goes_to = self._say
            self.field.control.setFixedWidth(_FIELD_WIDTH)
            self._row.insertWidget(2, self.field.control)
            self.setTabOrder(self._say, self.field.control)
            if was_answering:
                self.field.control.setFocus()
