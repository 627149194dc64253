import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from desktop.exhibits.samples import sample_path
from desktop.services.desk import Desk
from desktop.window.main_window import MainWindow
from desktop.window.widgets import prompts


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
    for window in opened:
        window.chores.timer.stop()
        qtbot.waitUntil(lambda window=window: not window.chores.busy, timeout=30_000)
        window.close()
        window.deleteLater()
    qtbot.wait(1)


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


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    def choose(name):
        monkeypatch.setattr(prompts, "file_to_save", lambda *_: tmp_path / name)
        return tmp_path / name

    return choose
