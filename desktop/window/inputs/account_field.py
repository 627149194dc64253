"""The field for the account number, which says whose call this is."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from desktop.draft.places import ACCOUNT
from desktop.window.call.state import Call
from desktop.window.inputs.fields import Field


class AccountField(Field):
    """Once a call has an account, what is typed here stays out of the draft until it is entered."""

    entered = Signal(str)

    def __init__(self, call: Call) -> None:
        self.edit = QLineEdit()
        super().__init__(call, ACCOUNT, "Account", self.edit)
        self.edit.textEdited.connect(self._typed)
        self.edit.editingFinished.connect(self.finish)
        call.switched.connect(self.abandon)
        self.load()

    @property
    def is_retyped(self) -> bool:
        """Whether the box shows a number that the call has not taken."""
        return self.edit.isModified() and self.edit.text() != self.call.value(ACCOUNT)

    def _typed(self, text: str) -> None:
        if not self.call.account:
            self.call.set(ACCOUNT, text)

    def finish(self) -> None:
        """Enter the number, if one is being typed."""
        if self.edit.isModified():
            self.edit.setModified(False)
            self.entered.emit(self.edit.text().strip())

    def abandon(self) -> None:
        """Show the call's own number, in place of one that was being typed."""
        self.edit.setModified(False)
        self.load()

    def load(self) -> None:
        number = self.call.value(ACCOUNT)
        is_kept = self.edit.isModified() and bool(self.call.account)
        if number != self.edit.text() and not is_kept:
            self.edit.setText(number)
        self.mark()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter also tries again a number that has brought no caller."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            if is_enter and self.edit.text() and not self.call.draft.source:
                self.edit.setModified(True)
            if is_enter:
                self.finish()
        return super().eventFilter(watched, event)
