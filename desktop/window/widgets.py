"""Small pieces that the whole window uses. All text given to them is shown as plain text."""

import html
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QFileDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from rates_db.errors import InputError

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter

W = TypeVar("W", bound=QWidget)

Item = QWidget | QLayout | None
"""None is a stretch."""
Choices = Sequence[tuple[object, str]]
"""Each value, and its name on the screen."""


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """`style` names a rule of the theme: heading, quiet, caution or fault."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    return widget


def named(widget: W, name: str, style: str = "") -> W:
    """The widget, with the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    widget.setObjectName(style or widget.objectName())
    return widget


def label_for(text: str, control: QWidget) -> QLabel:
    widget = label(text.replace("&", "&&"))
    widget.setBuddy(control)
    control.setAccessibleName(text)
    return widget


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so it is given HTML that shows the text as it is."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def button(text: str, pressed: Callable[[], object], style: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setObjectName(style)
    widget.setAccessibleName(text.replace("&", ""))
    widget.setAutoDefault(False)
    widget.setDefault(style == "primary")
    widget.clicked.connect(lambda: pressed())
    return widget


class DropDown(QComboBox):
    """A list of choices, whose width does not depend on them."""

    def __init__(self, choices: Choices = (), value: object = None, letters: int = 5) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(choices, value)

    def offer(self, choices: Choices, value: object = None) -> None:
        """Replace the choices, without a signal. The first stands in for a value not among them."""
        self._values = [each for each, _ in choices]
        self.blockSignals(True)
        self.clear()
        self.addItems([name for _, name in choices])
        self.setCurrentIndex(self._values.index(value) if value in self._values else 0)
        self.blockSignals(False)

    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def choose(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Fusion's own sign of focus is too faint to find."""
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(self.palette().highlight(), 2))
                painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 3, 3)

    def showPopup(self) -> None:
        """The list is slow to make, so it is not asked for until now."""
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def panel(layout: QLayout, style: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(style)
    frame.setLayout(layout)
    return frame


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setObjectName("plain")
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    content.setObjectName("sheet")
    area.setWidget(content)
    return area


class Dialog(QDialog):
    """A dialog that fits the screen, and is freed when it closes."""

    def __init__(self, parent: QWidget, title: str, width: int = 0, height: int = 0) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if width:
            room = parent.screen().availableSize()
            self.resize(min(width, room.width() - 40), min(height, room.height() - 80))


def ask(parent: QWidget, title: str, text: str, *answers: str) -> str | None:
    """Show a message and return the answer chosen. The last answer is the safe one."""
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[-1])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (a for a, b in zip(answers, buttons, strict=True) if b is box.clickedButton()), None
    )
    box.deleteLater()
    return chosen


@contextmanager
def telling(parent: QWidget, title: str) -> Iterator[None]:
    """Show any InputError, and carry on."""
    try:
        yield
    except InputError as error:
        ask(parent, title, str(error), "OK")


def _last_folder(parent: QWidget) -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(_top(parent).property("folder") or documents)


def _top(widget: QWidget) -> QWidget:
    return _top(parent) if (parent := widget.parentWidget()) else widget


def _chosen(parent: QWidget, name: str) -> Path | None:
    if name:
        _top(parent).setProperty("folder", str(Path(name).parent))
    return Path(name) if name else None


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    return _chosen(
        parent, QFileDialog.getOpenFileName(parent, title, str(_last_folder(parent)), kinds)[0]
    )


def folder_to_use(parent: QWidget, title: str) -> Path | None:
    return _chosen(
        parent, QFileDialog.getExistingDirectory(parent, title, str(_last_folder(parent)))
    )


def file_to_save(parent: QWidget, title: str, name: str) -> Path | None:
    """`name` is a suggestion; what Windows forbids in a file name is dropped from it."""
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
