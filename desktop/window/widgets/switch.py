"""A row of buttons of which one is on, like tabs that can wrap."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QPushButton, QWidget

from desktop.window.widgets import basics


class Switch(QWidget):
    """It is one stop for Tab, and the arrow keys move along it."""

    chosen = Signal(str)

    def __init__(self, name: str, labels: Mapping[str, str], style: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.buttons: dict[str, QPushButton] = {}
        self._group, self._in_a_row = QButtonGroup(self), 0
        for key, label in labels.items():
            button = basics.button(label, partial(self.chosen.emit, key), style)
            button.setCheckable(True)
            self._group.addButton(button)
            self.buttons[key] = button
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        self.wrap_at(len(labels))

    def show_chosen(self, key: str) -> None:
        self.buttons[key].setChecked(True)

    def wrap_at(self, count: int) -> None:
        """Put so many buttons in each row."""
        if count == self._in_a_row:
            return
        self._grid.setColumnStretch(self._in_a_row, 0)
        self._in_a_row = count
        for place, button in enumerate(self.buttons.values()):
            self._grid.addWidget(button, *divmod(place, count))
        self._grid.setColumnStretch(count, 1)
