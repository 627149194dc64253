"""An exhibit on the screen."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QFontMetrics, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QTableView, QWidget

from desktop.exhibits.export import inert
from desktop.exhibits.model import Bullets, Chart, Exhibit, Figure, Table, shown
from desktop.window.widgets import basics, theme
from desktop.window.widgets.basics import Index, Role
from desktop.window.widgets.chart_view import ChartView

_ROW_HEIGHT = 23
_PADDING = 21
_MOST_ROWS_SHOWN = 40
_WINDOW_ROWS = 12
"""A longer table scrolls by itself, in a window short enough to keep both its bars in view."""
_ROWS_CHART_WIDTH = 520
_WORDY_WIDTHS = range(1100, 139, -10)


class _TableModel(QAbstractTableModel):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = table
        self.aligns = [
            basics.RIGHT if table.is_numeric(at) else basics.LEFT
            for at in range(len(table.headings))
        ]

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return self.aligns[section]
        return self.table.headings[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return shown(self.table.rows[index.row()][index.column()])
        if role == Role.TextAlignmentRole:
            return self.aligns[index.column()]
        is_total = self.table.has_total and index.row() == len(self.table.rows) - 1
        return theme.font(bold=True) if role == Role.FontRole and is_total else None


def _widths(table: Table) -> list[int]:
    """Each column's width. Qt's own measure lacks the padding until the view is shown."""
    rows = [list(table.headings), *([shown(cell) for cell in row] for row in table.rows)]
    plain, bold = QFontMetrics(theme.font()), QFontMetrics(theme.font(bold=True))
    last = bold if table.has_total else plain
    return [
        max(*map(plain.horizontalAdvance, column), last.horizontalAdvance(column[-1])) + _PADDING
        for column in zip(*rows, strict=True)
    ]


class TableView(QTableView):
    """A read-only table, as tall as its rows, for a page that scrolls."""

    def __init__(self, table: Table) -> None:
        super().__init__(showGrid=False)
        self.setObjectName("exhibit")
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.table = table
        self.setAccessibleName(table.title or ", ".join(table.headings))
        self.setModel(_TableModel(table, self))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self._wanted = _widths(table)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Fit the columns to the view. Words wrap, so that the figures stay in view."""
        super().resizeEvent(event)
        count, widths = len(self.table.rows), self._wanted
        scrolls = count > _MOST_ROWS_SHOWN
        room = self.width() - 4 - (self.verticalScrollBar().sizeHint().width() if scrolls else 0)
        wordy = [not self.table.is_numeric(at) for at in range(len(widths))]
        for most in _WORDY_WIDTHS:
            if sum(widths) > room:
                widths = [
                    min(w, most) if wraps else w for w, wraps in zip(widths, wordy, strict=True)
                ]
        spare = max(0, min(60, (room - sum(widths)) // len(widths)))
        for at, width in enumerate(widths):
            self.setColumnWidth(at, width + spare)
        if widths != self._wanted and count < 500:
            self._fit_rows()
        rows = sum(map(self.rowHeight, range(_WINDOW_ROWS if scrolls else count)))
        bar = self.horizontalScrollBar().sizeHint().height() if sum(widths) > room else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + bar + 3)

    def _fit_rows(self) -> None:
        metrics, wrapped = QFontMetrics(theme.font()), Qt.TextFlag.TextWordWrap.value
        rooms = [
            QRect(0, 0, self.columnWidth(at) - _PADDING + 1, 0) for at in range(len(self._wanted))
        ]
        for at, row in enumerate(self.table.rows):
            boxes = (
                metrics.boundingRect(r, wrapped, shown(c)) for r, c in zip(rooms, row, strict=True)
            )
            self.setRowHeight(at, max(_ROW_HEIGHT, *(box.height() + 5 for box in boxes)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda i: (i.row(), i.column())):
            cell = self.table.rows[index.row()][index.column()]
            text = cell.exact if isinstance(cell, Figure) else " ".join(cell.split())
            rows.setdefault(index.row(), []).append(inert(text))
        QGuiApplication.clipboard().setText("\n".join("\t".join(row) for row in rows.values()))


def _text(text: str, style: str = "") -> QWidget:
    widget = basics.label(text, style, wrap=True)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


def _chart(chart: Chart) -> QWidget:
    if not chart.in_rows:
        return ChartView(chart, 230)
    height = 32 + 42 * len(chart.labels)
    view = ChartView(chart, height)
    view.setMaximumSize(_ROWS_CHART_WIDTH, height)
    return view


class ExhibitView(QScrollArea):
    row_opened = Signal(Table, int)
    """Sent when a table's row is double-clicked, or Enter is pressed on it."""

    def __init__(self, name: str) -> None:
        super().__init__(widgetResizable=True)
        basics.named(self, name, "plain")
        self.exhibit: Exhibit | None = None
        self.row_hints: dict[tuple[str, ...], str] = {}
        """What to say above a table whose rows open, by its headings."""
        self.show_message("")

    def show_message(self, text: str, style: str = "quiet") -> None:
        self.exhibit = None
        self._show([_text(text, style)])
        self.setAccessibleDescription(text)

    def show_exhibit(self, exhibit: Exhibit, titled: bool = False) -> None:
        if exhibit == self.exhibit:
            return
        self.exhibit = exhibit
        parts = [_text(exhibit.title, "heading")] if titled and exhibit.title else []
        for part in exhibit.parts:
            if isinstance(part, Table):
                parts += self._table(part)
            elif isinstance(part, Chart):
                parts.append(_chart(part))
            elif isinstance(part, Bullets) and part.items:
                items = "\n".join(f"•  {item}" for item in part.items)
                parts += [_text(part.title, "heading"), _text(items)]
            elif isinstance(part, str) and part:
                parts.append(_text(part))
        self._show(parts)
        self.setAccessibleDescription(
            " ".join(part for part in exhibit.parts if isinstance(part, str))
        )

    def _table(self, table: Table) -> list[QWidget]:
        """A table's view, under its title and its hint if it has them."""
        view = TableView(table)
        view.activated.connect(partial(self._open_row, table))
        above = ((table.title, "heading"), (self.row_hints.get(tuple(table.headings)), "quiet"))
        return [*(_text(text, style) for text, style in above if text), view]

    def _open_row(self, table: Table, index: Index) -> None:
        self.row_opened.emit(table, index.row())

    def _show(self, parts: list[QWidget]) -> None:
        self.setWidget(basics.panel(basics.column(*parts, None, margin=8), "sheet"))
