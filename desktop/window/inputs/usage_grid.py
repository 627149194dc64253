"""The grid that usage is typed into. Every key reprices, and Enter moves down."""

from datetime import date

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from desktop.draft.dates import with_year
from desktop.draft.operations import HIGH_BILL_MONTHS, clear_cells
from desktop.window.call.state import Call
from desktop.window.inputs.fields import erases_line
from desktop.window.inputs.usage_model import END, START, UsageModel
from desktop.window.widgets.basics import Index, Role
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.usage.cells.dates import typed_date

ROW_HEIGHT = 21
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_NEXT_ROW = (*_ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class _LiveEditor(QStyledItemDelegate):
    def __init__(self, grid: "UsageGrid") -> None:
        super().__init__(grid)
        self.grid = grid

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setAlignment(index.data(Role.TextAlignmentRole))
        editor.setAccessibleName(index.data(Role.AccessibleTextRole))
        editor.setText(index.data(Role.EditRole))
        editor.setProperty("before", editor.text())
        editor.setProperty("is_date", self.grid.is_on_date)
        editor.textEdited.connect(lambda: self.commitData.emit(editor))
        return editor

    def _complete(self, editor: QLineEdit) -> None:
        """Give a date that lacks its year the one nearest to the date that it replaces."""
        if editor.property("is_date"):
            near = typed_date(editor.property("before")) or date.today()
            editor.setText(with_year(editor.text(), near))
            self.commitData.emit(editor)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The editor already holds the text, and setting it again would move the cursor."""

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if not isinstance(editor, QLineEdit):
            return super().eventFilter(editor, event)
        kind = event.type()
        if kind == QEvent.Type.FocusOut:
            self._complete(editor)
        elif isinstance(event, QKeyEvent):
            if kind == QEvent.Type.ShortcutOverride and erases_line(event):
                return True
            if kind == QEvent.Type.KeyPress and self._takes_key(editor, event):
                return True
        return super().eventFilter(editor, event)

    def _takes_key(self, editor: QLineEdit, event: QKeyEvent) -> bool:
        """Whether a key closed the editor and went to the grid. Escape puts back the old text."""
        if event.key() == Qt.Key.Key_Escape:
            editor.setText(editor.property("before"))
            self.commitData.emit(editor)
        if not _leaves_cell(editor, event):
            return False
        self._complete(editor)
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        self.grid.keyPressEvent(event)
        return True


def _leaves_cell(editor: QLineEdit, event: QKeyEvent) -> bool:
    """Whether a key moves out of the cell being typed in, or pastes several cells."""
    if event.matches(QKeySequence.StandardKey.Paste):
        return len(QGuiApplication.clipboard().text().split()) > 1
    if event.key() == Qt.Key.Key_Right:
        return editor.cursorPosition() == len(editor.text())
    if event.key() == Qt.Key.Key_Left:
        return editor.cursorPosition() == 0
    return event.key() in _NEXT_ROW


class UsageGrid(QTableView):
    paste_wanted = Signal()

    def __init__(self, call: Call, details: bool = False) -> None:
        super().__init__()
        self.call, self.usage = call, UsageModel(call, details)
        self.usage.setParent(self)
        self.setModel(self.usage)
        self.setItemDelegate(_LiveEditor(self))
        self.setAccessibleName("Usage, a row for each bill")
        self.setEditTriggers(
            self.EditTrigger.AnyKeyPressed
            | self.EditTrigger.DoubleClicked
            | self.EditTrigger.EditKeyPressed
        )
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(ROW_HEIGHT)
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setFixedHeight(ROW_HEIGHT + 1)
        self.horizontalHeader().setHighlightSections(False)
        self.details = details
        self._came_from: int | None = None
        """The column that the Right key left. Enter returns to it, so a bill is typed across."""
        self._row, self._rows_of = 0, self._which_rows()
        self.usage.modelAboutToBeReset.connect(self._keep_place)
        self.usage.modelReset.connect(self._return_to_place)
        self._fit()
        self.go_to_start()

    @property
    def is_on_date(self) -> bool:
        return self.usage.columns[self.currentIndex().column()] in (START, END)

    @property
    def _tabs_across(self) -> bool:
        """Whether Tab goes on along the row: from a date, and from a high bill's usage."""
        here = self.currentIndex()
        is_on_usage = here.column() == self.usage.typed_column and bool(here.data(Role.EditRole))
        return self.is_on_date or (is_on_usage and self.call.draft.reason == "high_bill")

    def _fit(self) -> None:
        """Be tall enough for a year of bills, and for the reading that opens it."""
        if not self.details:
            self.setFixedHeight((1 + self._rows_in_view()) * ROW_HEIGHT + 3)

    def _rows_in_view(self) -> int:
        draft = self.call.draft
        months = BILLS_A_YEAR
        if draft.reason == "high_bill" and len(draft.building.rows) >= HIGH_BILL_MONTHS:
            months = HIGH_BILL_MONTHS
        return months + draft.building.by_readings

    def _which_rows(self) -> tuple[int, int, bool]:
        """The building, the number of rows and their order."""
        return self.call.draft.showing, len(self.usage.rows), self.call.newest_first

    def _keep_place(self) -> None:
        self._row = self.currentIndex().row()

    def _return_to_place(self) -> None:
        """The cursor stays where it was, unless these are other rows."""
        self._fit()
        row, before, self._rows_of = self._row, self._rows_of, self._which_rows()
        self.go_to_start()
        if before == self._rows_of and row >= 0:
            self._make_current(self.usage.index(row, self.usage.typed_column))

    def go_to_start(self) -> None:
        """Move to the top row of the newest year."""
        if self.call.newest_first:
            top = 0
            self.scrollToTop()
        else:
            top = max(0, len(self.usage.rows) - self._rows_in_view())
            self.scrollToBottom()
        self._make_current(self.usage.index(top, self.usage.typed_column))

    def _make_current(self, index: QModelIndex) -> None:
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(
            index, flag.ClearAndSelect if self.hasFocus() else flag.Clear
        )

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self.usage.flags(current) & Qt.ItemFlag.ItemIsSelectable:
            self._make_current(self.usage.index(current.row(), self.usage.typed_column))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.selectedIndexes():
            self._make_current(self.currentIndex())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.clearSelection()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        here = self.currentIndex()
        if event.key() == Qt.Key.Key_Tab and self._tabs_across:
            self._came_from = here.column() if self._came_from is None else self._came_from
            self._make_current(here.siblingAtColumn(here.column() + 1))
        elif event.key() in _NEXT_ROW:
            self._go_to_next_row(event)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._clear()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_wanted.emit()
        else:
            is_typed = bool(here.data(Role.EditRole))
            if event.key() == Qt.Key.Key_Right and self._came_from is None and is_typed:
                self._came_from = here.column()
            elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Up, Qt.Key.Key_Down):
                self._came_from = None
            super().keyPressEvent(event)

    def _go_to_next_row(self, event: QKeyEvent) -> None:
        """Move down a row, or up with Shift. Past the last row, Tab leaves the grid."""
        here, is_enter = self.currentIndex(), event.key() in _ENTER
        has_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        goes_back = has_shift or event.key() == Qt.Key.Key_Backtab
        there = here.siblingAtRow(here.row() + (-1 if goes_back else 1))
        is_bill_by_bill = is_enter or self.call.draft.reason == "high_bill"
        if is_bill_by_bill and self._came_from is not None:
            there = there.siblingAtColumn(self._came_from)
        self._came_from = None
        if there.isValid():
            self._make_current(there)
        elif not is_enter:
            self.focusNextPrevChild(not goes_back)

    def _clear(self) -> None:
        cells = [
            i for i in self.selectedIndexes() if self.usage.flags(i) & Qt.ItemFlag.ItemIsEditable
        ]
        if cells:
            places = [
                (self.usage.place_of(cell.row()), self.usage.columns[cell.column()])
                for cell in cells
            ]
            self.call.change(clear_cells(self.call.draft, places))
