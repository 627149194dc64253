"""Small pieces that the whole window uses. All text given to them is shown as plain text."""

import html
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, TypeVar

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
)
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from desktop.text.inputs import Choices

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter

_ARROW_AND_EDGES = 32

W = TypeVar("W", bound=QWidget)

LayoutItem = QWidget | QLayout | None
"""What a row or column can hold. None is stretching space."""


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """A plain-text label. `style` names a rule of the theme: heading, quiet, caution or fault."""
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
    """Text as a tooltip. It is escaped, since Qt would guess whether it is HTML."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def announce(widget: QWidget, text: str) -> None:
    """Have a screen reader say some news that does not take the focus."""
    if text and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))


def button(text: str, pressed: Callable[[], object], style: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setObjectName(style)
    widget.setAccessibleName(text.replace("&", ""))
    widget.setAutoDefault(False)
    widget.setDefault(style == "primary")
    widget.clicked.connect(lambda: pressed())
    return widget


class DropDown(QComboBox):
    """A list of choices, as wide as the longest where there is room, and at least `letters`."""

    def __init__(self, choices: Choices = (), value: object = None, letters: int = 5) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._widest = 0
        self.offer(choices, value)

    def offer(self, choices: Choices, value: object = None) -> None:
        """Replace the choices, without a signal. The first stands in for a value not among them."""
        self._values = [each for each, _ in choices]
        names = [name for _, name in choices]
        self.blockSignals(True)
        if names != [self.itemText(at) for at in range(self.count())]:
            self.clear()
            self.addItems(names)
            self._widest = max(map(self.fontMetrics().horizontalAdvance, names), default=0)
            self.updateGeometry()
        self.setCurrentIndex(self._values.index(value) if value in self._values else 0)
        self.blockSignals(False)

    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def sizeHint(self) -> QSize:
        """Qt's own AdjustToContents would resize the list behind its layout's back."""
        least = super().sizeHint()
        return QSize(max(least.width(), self._widest + _ARROW_AND_EDGES), least.height())

    def choose(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint a ring when focused, since Fusion's own sign of focus is too faint."""
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(self.palette().highlight(), 2))
                painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 3, 3)

    def showPopup(self) -> None:
        """Widen the list to fit its choices. Making the list is slow, so that waits until now."""
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


def _filled(
    layout: QBoxLayout, items: tuple[LayoutItem, ...], margin: int, spacing: int
) -> QBoxLayout:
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


def row(*items: LayoutItem, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: LayoutItem, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def panel(layout: QLayout, style: str = "") -> QFrame:
    frame = QFrame()
    frame.setObjectName(style)
    frame.setLayout(layout)
    return frame


def _held_by(layout: QLayout) -> list[QWidget | QLayout]:
    """The widgets and layouts that a layout holds, in its order.

    Never use `itemAt` for this. PySide remembers the item after Qt has freed it, and crashes when
    a later widget or layout is given the same address.
    """
    owner = layout.parentWidget()
    nearby = layout.children() + (owner.children() if owner else [])
    parts = [each for each in nearby if isinstance(each, QWidget | QLayout)]
    return sorted((each for each in parts if layout.indexOf(each) >= 0), key=layout.indexOf)


def controls_in(holder: QWidget | QLayout | None) -> Iterator[QWidget]:
    """The controls that Tab can reach in a widget or a layout, in the order of that layout."""
    layout = holder.layout() if isinstance(holder, QWidget) else holder
    if layout is None:
        return
    for held in _held_by(layout):
        part = held.widget() if isinstance(held, QScrollArea) else held
        if isinstance(part, QWidget) and _takes_tab(part):
            yield part
        else:
            yield from controls_in(part)


def _takes_tab(widget: QWidget) -> bool:
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus) and not widget.focusProxy()


def tab_in_order(top: QWidget) -> None:
    """Make Tab follow a window's layout, after controls have been added out of turn."""
    for first, second in pairwise(controls_in(top)):
        top.setTabOrder(first, second)


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setObjectName("plain")
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    content.setObjectName("sheet")
    area.setWidget(content)
    return area


Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole


def form_layout() -> QFormLayout:
    form = QFormLayout()
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(3)
    form.setHorizontalSpacing(8)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form
