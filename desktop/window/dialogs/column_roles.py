"""A table's first rows, under a list for each column that says what it holds."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from desktop.window.widgets import basics
from desktop.window.widgets.basics import DropDown
from rates_db.model.layout import IGNORE, ROLES
from rates_db.usage.tables.section import Section

_SAMPLE_ROWS = 3
_REPEATABLE = (IGNORE, "meter", "multiplier", "billed")


class ColumnRoles(QTableWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(1 + _SAMPLE_ROWS, 0)
        self.chosen: dict[int, str] = {}
        """The roles that the user has given, by the column's index."""
        basics.named(self, "What each column holds")
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(24)
        self.setFixedHeight(24 * (_SAMPLE_ROWS + 2) + 22)

    def show_section(self, section: Section | None) -> None:
        self.setVisible(section is not None)
        if section is None:
            return
        self.setColumnCount(len(section.columns))
        self.setHorizontalHeaderLabels(
            [f"{n}. {c.heading[:30]}".rstrip(". ") for n, c in enumerate(section.columns, 1)]
        )
        asked_about = section.question.columns if section.question else ()
        in_doubt = [at for at in asked_about if at not in self.chosen]
        for at, column in enumerate(section.columns):
            box = self.cellWidget(0, at)
            if not isinstance(box, DropDown):
                box = basics.named(DropDown(list(ROLES.items())), f"What column {at + 1} holds")
                box.setPlaceholderText("Choose")
                box.activated.connect(partial(self._choose, at))
                self.setCellWidget(0, at, box)
                self.setColumnWidth(at, 150)
            box.setCurrentIndex(-1 if at in in_doubt else list(ROLES).index(column.role))
            for number, (_, cells) in enumerate(section.rows[:_SAMPLE_ROWS], start=1):
                self.setItem(number, at, QTableWidgetItem("".join(cells[at : at + 1])))
        to_check = in_doubt or section.quantities
        if to_check:
            self.setCurrentCell(0, to_check[0])

    def _choose(self, column: int, choice: int) -> None:
        role = list(ROLES)[choice]
        kept = {at: each for at, each in self.chosen.items() if each != role or role in _REPEATABLE}
        self.chosen = kept | {column: role}
        self.changed.emit()
