"""Every factor's prices in one grid, factors down and months across."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView

from desktop.exhibits.checklist import behind_supplier_price
from desktop.services.catalog_import import open_import, prices_in
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.price_model import PriceModel
from desktop.window.widgets import basics, prompts
from rates_db.base.delimited import Row, lines_of, split_rows
from rates_db.base.errors import InputError, quoted
from rates_db.base.jobs import Canceled
from rates_db.base.progress import no_progress
from rates_db.imports.price_table import (
    Prices,
    factors_called,
    is_month,
    is_price_table,
    read_price_table,
)
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog import edits
from rates_db.usage.formats.text import read_text

_HINT = (
    "Type a price under the month that it starts in, or paste a table (Ctrl+V). A gas price is for "
    "its month alone, and any other holds until the next. Gray prices are carried over or assumed."
)


class PriceGrid(QTableView):
    def __init__(self, dialog: ChangeDialog, catalog: Catalog, factor: str = "") -> None:
        """It opens on this month's cell of a factor, by default of the gas price."""
        super().__init__()
        self.catalog, self.prices = catalog, PriceModel(catalog)
        self.prices.setParent(self)
        self.setModel(self.prices)
        self.setAccessibleName("Prices, a row for each factor and a column for each month")
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setDefaultSectionSize(74)
        self.verticalHeader().setDefaultSectionSize(22)
        self.prices.edited.connect(dialog.review_soon)
        from_file = basics.button("From a &file…", self.choose_file)
        top = basics.row(basics.label(_HINT, "quiet", wrap=True), from_file)
        top.setStretch(0, 1)
        dialog.body.addWidget(basics.panel(top))
        dialog.body.addWidget(self)
        dialog.page.setStretch(1, 2)
        dialog.reason.setPlaceholderText(
            "The filing that these prices are from. The letter names it."
        )
        dialog.make = lambda: edits.monthly_prices(
            catalog, self.prices.prices(), dialog.reason.text().strip() or "not given yet"
        )
        basics.tab_in_order(dialog)
        stand_in = behind_supplier_price(catalog)
        for row, each in enumerate(self.prices.factors):
            self.setRowHidden(row, each.name == stand_in and each.name != factor)
        self.prices.edited.connect(self._show_typed_rows)
        self.go_to(factor or self.prices.factors[0].name, date.today().replace(day=1))

    def _show_typed_rows(self) -> None:
        """A pasted table may name a row that is hidden."""
        typed = {name for name, _ in self.prices.typed}
        for row, each in enumerate(self.prices.factors):
            if each.name in typed:
                self.showRow(row)

    def go_to(self, factor: str, month: date) -> None:
        row = [each.name for each in self.prices.factors].index(factor)
        cell = self.prices.index(row, self.prices.months.index(month))
        self.setCurrentIndex(cell)
        self.setFocus()
        beyond = cell.siblingAtColumn(min(cell.column() + 1, len(self.prices.months) - 1))
        QTimer.singleShot(0, self, lambda: self.scrollTo(beyond))  # Once it has its size.

    def take(self, read: Callable[[], Prices]) -> None:
        with prompts.telling(self, "No prices were taken"):
            prices = read()
            self.prices.take(prices)
            self.go_to(*max(prices, key=lambda key: key[1]))

    def choose_file(self) -> None:
        path = prompts.file_to_open(self, "Prices", "Tables (*.csv *.xlsx *.xls *.ods *.txt)")
        if path:
            self.take_file(path)

    def take_file(self, path: Path) -> None:
        self.take(lambda: prices_in(open_import(path, self.catalog), self.catalog))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste(QGuiApplication.clipboard().text())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for cell in self.selectedIndexes():
                self.prices.setData(cell, "")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()  # It ends a cell's typing, and must not also save.
        else:
            super().keyPressEvent(event)

    def _paste(self, text: str) -> None:
        """Take a table by its headings, or else put its cells where the cursor is."""
        with prompts.telling(self, "No prices were taken"):
            if "\t" in text:
                rows = list(split_rows(lines_of(text), "\t"))
            else:
                rows = read_text(text, no_progress).rows
            if rows and len(rows[0][1]) == 2:
                rows = self._headed(rows)
            if is_price_table(rows, self.catalog):
                self.take(lambda: read_price_table(rows, self.catalog))
            else:
                self._paste_cells([line.split("\t") for line in text.rstrip("\r\n").splitlines()])

    def _headed(self, rows: list[Row]) -> list[Row]:
        """Two pasted columns, with the cursor's factor or month as the heading that they lack."""
        cursor, (side, top) = self.currentIndex(), rows[0][1]
        factor, month = self.prices.factors[cursor.row()], self.prices.months[cursor.column()]
        heading: Row = (0, ["month", factor.name])
        if is_month(side):
            return [heading, *rows]
        if factors_called(side, self.catalog) and not any(is_month(row[-1]) for _, row in rows):
            return [(0, ["", f"{month:%Y-%m}"]), *rows]
        if rows[1:] and is_month(rows[1][1][0]) and not factors_called(top, self.catalog):
            text = f"The grid has no row called {quoted(top)}. Put these in {factor.label}?"
            if prompts.ask(self, "Paste", text, "Yes", "Cancel") != "Yes":
                raise Canceled
            return [heading, *rows[1:]]
        return rows

    def _paste_cells(self, block: list[list[str]]) -> None:
        if len(block) > 1 and all(len(line) == 1 for line in block):
            across, down = "Across the months", "Down the factors"
            question = "Which way does this column of prices go?"
            way = prompts.ask(self, "Paste", question, across, down, "Cancel")
            if way == across:
                block = [[line[0] for line in block]]
            elif way != down:
                return
        here = self.currentIndex()
        cells = [
            (here.sibling(here.row() + row, here.column() + column), text)
            for row, line in enumerate(block)
            for column, text in enumerate(line)
        ]
        if not all(cell.isValid() for cell, _ in cells):
            raise InputError("It does not fit from this cell. Paste it with its headings.")
        for cell, text in cells:
            self.prices.setData(cell, text)
