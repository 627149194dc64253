"""The short list of the accounts that a search found, laid over the form below its field."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from desktop.services.look_up import Match
from desktop.window.widgets import basics

_HEADINGS = ("Name", "Address", "Account")
_MOST_ROWS = 10
_MARGIN = 8


class AccountList(QTreeWidget):
    picked = Signal(str)
    """Sent with an account's number."""

    def __init__(self, edit: QLineEdit, window: QWidget) -> None:
        super().__init__(window)
        self._edit = edit
        self.setAccessibleName("Accounts found")
        self.setHeaderLabels(_HEADINGS)
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self._pick)
        self.hide()

    def offer(self, matches: Sequence[Match]) -> None:
        """Show these accounts, with the keyboard on the first."""
        self.clear()
        for match in matches:
            cells = (match.name, match.address, match.account)
            item = QTreeWidgetItem(self, [" ".join(cell.split()) for cell in cells])
            item.setData(0, basics.Role.UserRole, match.account)
            item.setData(0, basics.Role.AccessibleTextRole, ", ".join(cells))
            item.setToolTip(1, basics.tooltip(match.address))
        self.show()
        self._place()
        self.raise_()
        self.setCurrentIndex(self.model().index(0, 0))
        self.setFocus()

    def withdraw(self) -> None:
        """Close the list, and keep nothing of the customers in it."""
        if self.hasFocus():
            self._edit.setFocus()
        self.hide()
        self.clear()

    def _place(self) -> None:
        """Take the size of the rows, as far as the window has room."""
        window, frame = self.window(), 2 * self.frameWidth()
        columns = sum(self.sizeHintForColumn(at) + 2 * _MARGIN for at in range(len(_HEADINGS)))
        wanted = columns + self.verticalScrollBar().sizeHint().width() + frame
        width = min(max(wanted, self._edit.width()), window.width() - 2 * _MARGIN)
        corner = self._edit.mapTo(window, QPoint(0, self._edit.height()))
        left = min(corner.x(), window.width() - _MARGIN - width)
        heading, row = self.header().sizeHint().height() + frame, self.sizeHintForRow(0)
        room = (window.height() - corner.y() - heading) // row
        rows = max(1, min(self.topLevelItemCount(), _MOST_ROWS, room))
        self.setGeometry(left, corner.y(), width, heading + rows * row)

    def _pick(self, index: QModelIndex) -> None:
        self.picked.emit(index.siblingAtColumn(0).data(basics.Role.UserRole))

    def event(self, event: QEvent) -> bool:
        """Enter picks. Escape and Tab go back to the words, and typing adds to them."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return super().event(event)
        is_text = bool(event.text()) and event.text().isprintable()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick(self.currentIndex())
        elif event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            self.withdraw()
        elif is_text or event.key() == Qt.Key.Key_Backspace:
            self.withdraw()
            self._edit.end(False)
            QApplication.sendEvent(self._edit, event)
        else:
            return super().event(event)
        return True
