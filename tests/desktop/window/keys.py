"""The keyboard, as a user has it: every key goes to whatever has the focus."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog


def press(*keys):
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(
            QApplication.focusWidget(), combination.key(), combination.keyboardModifiers()
        )
        QApplication.processEvents()


def type_text(text):
    for char in str(text):
        QTest.keyClick(QApplication.focusWidget(), char, Qt.KeyboardModifier.NoModifier)
    QApplication.processEvents()


def come_back(window):
    """Without a window manager, nothing gives the window the keyboard when a dialog closes."""
    window.activateWindow()
    QApplication.processEvents()


def type_bills(window, therms):
    come_back(window)
    window.usage.grid.setFocus()
    for used in therms:
        type_text(used)
        press("Return")


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def totals(window):
    model = window.columns.model()
    return [model.index(0, column).data() for column in range(model.columnCount())]


def script(window):
    """All that is to be said and asked, with the note under it."""
    while window.call.is_typing:
        QTest.qWait(20)
    ask, note = window.script.ask.question, window.script.note
    return " ".join([window.say.toPlainText(), *(e.text() for e in (ask, note) if e.isVisible())])


def read_out(window):
    window.tabs.turn_to("read_out")
    return " ".join(box.accessibleName() for box in window.tabs.read_out.boxes)


def cell(window, row):
    model = window.usage.grid.model()
    return model.index(row, model.columns.index(("therms",))).data()


def dialog():
    """The dialog in front, once any work that leads to it is done."""
    QApplication.processEvents()
    for _ in range(1000):
        found = QApplication.activeModalWidget()
        if found and not isinstance(found, QProgressDialog):
            break
        QTest.qWait(10)
    found.activateWindow()
    QApplication.processEvents()
    return found
