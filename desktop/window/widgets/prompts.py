"""Asking the user: dialogs, message boxes and file choosers."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QGridLayout,
    QMessageBox,
    QWidget,
)

from desktop.services import upkeep
from rates_db.base.errors import InputError
from rates_db.base.jobs import Canceled
from rates_db.storage.database import NeedsRestore, home_folder


class Dialog(QDialog):
    """A dialog that fits the screen, and is freed when it closes."""

    def __init__(self, parent: QWidget, title: str, width: int = 0, height: int = 0) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if width:
            room = parent.screen().availableSize()
            # Beside the billing system, it keeps to RateDesk's half of the screen if it can.
            widest = min(room.width() - 40, _top(parent).width())
            self.resize(min(width, widest), min(height, room.height() - 80))


def ask(
    parent: QWidget, title: str, text: str, *answers: str, extra: QWidget | None = None
) -> str | None:
    """Show a message and return the answer chosen. The last answer is the safe one.

    `extra` is shown between the message and the answers.
    """
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[-1])
    box.setEscapeButton(buttons[-1])
    grid = box.layout()
    if extra and isinstance(grid, QGridLayout):
        grid.addWidget(extra, 1, grid.columnCount() - 1)
    box.exec()
    pairs = zip(answers, buttons, strict=True)
    chosen = next((answer for answer, button in pairs if button is box.clickedButton()), None)
    box.deleteLater()
    return chosen


def show_error(parent: QWidget, title: str, error: InputError) -> None:
    """Show an error, unless it is only that the user canceled. A loss comes with Restore."""
    if isinstance(error, NeedsRestore):
        if ask(parent, title, error.news, "Restore", "Not now") == "Restore":
            with telling(parent, "Nothing was restored"):
                ask(parent, "Restored", "\n".join(upkeep.restore(home_folder())), "OK")
    elif not isinstance(error, Canceled):
        ask(parent, title, str(error), "OK")


@contextmanager
def telling(parent: QWidget, title: str) -> Iterator[None]:
    """Show any InputError, and carry on."""
    try:
        yield
    except InputError as error:
        show_error(parent, title, error)


def remember(widget: QWidget, name: str, path: Path) -> None:
    """Keep a path for as long as the window is open."""
    _top(widget).setProperty(name, str(path))


def recall(widget: QWidget, name: str) -> str:
    return str(_top(widget).property(name) or "")


def _last_folder(parent: QWidget) -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(recall(parent, "folder") or documents)


def _top(widget: QWidget) -> QWidget:
    parent = widget.parentWidget()
    return _top(parent) if parent else widget


def _chosen(parent: QWidget, name: str) -> Path | None:
    """The path that was chosen, if any. Its folder is where the next chooser opens."""
    if not name:
        return None
    remember(parent, "folder", Path(name).parent)
    return Path(name)


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(
        parent, QFileDialog.getOpenFileName(parent, title, str(_last_folder(parent)), kinds)[0]
    )


def folder_to_use(parent: QWidget, title: str) -> Path | None:
    return _chosen(
        parent, QFileDialog.getExistingDirectory(parent, title, str(_last_folder(parent)))
    )


def file_to_save(parent: QWidget, title: str, name: str) -> Path | None:
    """Ask where to save. `name` is suggested, without the characters that Windows forbids."""
    safe = Path("".join(c for c in name if c.isprintable() and c not in '<>:"/\\|?*')[-120:])
    folder, suggested = _last_folder(parent), safe.name
    for copy in range(2, 100):
        if (folder / suggested).exists():
            suggested = f"{safe.stem} ({copy}){safe.suffix}"
    dialog = QFileDialog(parent, title, str(folder), f"{safe.suffix[1:].upper()} (*{safe.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(safe.suffix[1:])
    dialog.selectFile(suggested)
    path = _chosen(parent, dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
