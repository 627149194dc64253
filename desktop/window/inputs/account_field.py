"""The field that says whose call this is: by an account number, or by words that find one."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from desktop.draft.model import Draft
from desktop.draft.places import ACCOUNT
from desktop.window.call.state import Call
from desktop.window.inputs.fields import Field
from rates_db.storage.account_words import may_be_a_search

_TAKES = "Account, name or phone"
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class AccountField(Field):
    """Words stay out of the draft. So does a number typed over the call's own, until entered."""

    entered = Signal(str)
    """Sent with an account number."""
    searched = Signal(str)
    """Sent with what may be a name, an address or a phone."""
    search_ended = Signal()

    def __init__(self, call: Call) -> None:
        self.edit = QLineEdit(placeholderText=_TAKES)
        super().__init__(call, ACCOUNT, "Account", self.edit)
        self.edit.setAccessibleName(_TAKES)
        self.has_words = False
        """Whether the box shows a search, and not a number."""
        self._left_for: tuple[QWidget | None, Draft] | None = None
        """Where the key that entered a number put the focus, and the draft at that moment."""
        self._keeps_focus = False
        self.edit.textEdited.connect(self._typed)
        self.edit.editingFinished.connect(self.finish)
        call.switched.connect(self.abandon)
        self.load()

    @property
    def is_retyped(self) -> bool:
        """Whether the box shows other text than the account that the call has."""
        is_changed = self.edit.isModified() and self.edit.text() != self.call.value(ACCOUNT)
        return is_changed and bool(self.call.account)

    def _typed(self, text: str) -> None:
        self._end_search()
        self.has_words = may_be_a_search(text)
        number = "" if self.has_words else text
        if not self.call.account and number != self.call.value(ACCOUNT):
            self.call.set(ACCOUNT, number)

    def finish(self) -> None:
        """Enter the number or the words, if any are being typed."""
        if self.edit.isModified():
            self.edit.setModified(False)
            signal = self.searched if self.has_words else self.entered
            signal.emit(self.edit.text().strip())

    def take(self, number: str) -> None:
        """Enter the number that a search has led to, in place of its words."""
        self._end_search()
        self.edit.setText(number)
        self.entered.emit(number)

    def take_and_go_on(self, number: str) -> None:
        """Enter a number that was picked, and move on as Enter does."""
        self.edit.setFocus()
        self._keeps_focus = False
        self.take(number)
        self._go_on()

    def abandon(self) -> None:
        """Show the call's own number, in place of what was being typed."""
        self._end_search()
        self.edit.setModified(False)
        self.load()

    def _end_search(self) -> None:
        if self.has_words:
            self.has_words = False
            self.search_ended.emit()

    def follow_failure(self, reason: str) -> None:
        """Have a number that failed ready to type over, unless the user has gone on."""
        if not reason:
            return
        self._keeps_focus = True
        if self._left_for == (QApplication.focusWidget(), self.call.draft):
            self.edit.setFocus()
        if self.edit.hasFocus() and not self.edit.isModified():
            self.edit.selectAll()

    def load(self) -> None:
        number = self.call.value(ACCOUNT)
        is_kept = self.has_words or (self.edit.isModified() and bool(self.call.account))
        if number != self.edit.text() and not is_kept:
            self.edit.setText(number)
        self.mark()

    def _go_on(self) -> None:
        """Move to the next field, unless there is more to do in this one."""
        if not (self.has_words or self._keeps_focus):
            self.edit.focusNextChild()
            self._left_for = (QApplication.focusWidget(), self.call.draft)

    def _enter(self) -> None:
        """Enter what shows. That also tries again a search, or a number that brought no caller."""
        if self.edit.text() and (self.has_words or not self.call.draft.source):
            self.edit.setModified(True)
        self._keeps_focus = False
        self.finish()
        self._go_on()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return super().eventFilter(watched, event)
        is_press = event.type() == QEvent.Type.KeyPress
        is_tab = event.key() == Qt.Key.Key_Tab and self.edit.isModified()
        drops_words = event.key() == Qt.Key.Key_Escape or event.matches(
            QKeySequence.StandardKey.Undo
        )
        if is_press and (is_tab or event.key() in _ENTER):
            self._enter()
            return True
        if self.has_words and drops_words:
            event.accept()  # So that Undo takes back the words, and not a step of the call.
            if is_press:
                self.abandon()
            return True
        return super().eventFilter(watched, event)
