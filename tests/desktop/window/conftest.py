import email.policy
from pathlib import Path

import pytest
from PySide6.QtCore import QObject, QTimer, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMessageBox, QSpacerItem, QWidgetItem
from shiboken6 import Shiboken

from desktop.exhibits.samples import sample_path
from desktop.services.desk import Desk
from desktop.window.main_window import MainWindow
from desktop.window.widgets import prompts


def layout_items_in_python():
    """PySide is not told when Qt frees its own item, and crashes at the address's next use."""
    items = [w for w in Shiboken.getAllValidWrappers() if type(w) in (QWidgetItem, QSpacerItem)]
    return sum(not Shiboken.createdByPython(item) for item in items)


@pytest.fixture
def open_window(qtbot, tmp_path):
    opened = []

    def open_():
        window = MainWindow(Desk())
        window.setProperty("folder", str(tmp_path))
        window.showNormal()
        window.resize(1366, 768)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        opened.append(window)
        return window

    yield open_
    remembered = layout_items_in_python()
    for window in opened:
        window.chores.timer.stop()
        qtbot.waitUntil(lambda window=window: not window.chores.busy, timeout=30_000)
        window.close()
        window.deleteLater()
    qtbot.wait(1)
    assert remembered == 0, "Use neither itemAt, nor addLayout on a layout that is in a widget."


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def diner(window):
    window.importing.load(sample_path("diner"), review=False)
    return window


class Messages:
    """Answers each real message box as it appears, and keeps what it said."""

    def __init__(self):
        self.shown, self.answers = [], []
        self.timer = QTimer(interval=10)
        self.timer.timeout.connect(self.answer)
        self.timer.start()

    def answer(self):
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            self.shown.append(box.text())
            wanted = self.answers.pop(0) if self.answers else None
            next((b for b in box.buttons() if b.text() == wanted), box.escapeButton()).click()


@pytest.fixture(autouse=True)
def messages(qapp):
    answerer = Messages()
    yield answerer
    answerer.timer.stop()


class MailProgram(QObject):
    """Takes the files that the system would open, so that no program is started."""

    def __init__(self):
        super().__init__()
        self.paths, self.drafts = [], []

    @Slot(QUrl)
    def take(self, url):
        self.paths.append(Path(url.toLocalFile()))
        content = self.paths[-1].read_bytes()
        self.drafts.append(email.message_from_bytes(content, policy=email.policy.default))


@pytest.fixture(autouse=True)
def mail(qapp):
    program = MailProgram()
    QDesktopServices.setUrlHandler("file", program, "take")
    yield program
    QDesktopServices.unsetUrlHandler("file")


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    def choose(name):
        monkeypatch.setattr(prompts, "file_to_save", lambda *_: tmp_path / name)
        return tmp_path / name

    return choose
