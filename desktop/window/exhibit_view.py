"""An exhibit on the screen."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QTableView, QWidget

from desktop.exhibits.export import inert
from desktop.exhibits.model import Bullets, Chart, Exhibit, Figure, Table, shown
from desktop.window import theme, widgets
from desktop.window.chart_view import ChartView
from desktop.window.usage_model import Index, Role

_ROW_HEIGHT = 23
_MOST_ROWS_SHOWN = 40
_WIDEST_COLUMN = 380


class _TableModel(QAbstractTableModel):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = table
        self.aligns = [
            widgets.RIGHT if table.is_numeric(at) else widgets.LEFT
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
        if (
            role == Role.FontRole
            and self.table.has_total
            and index.row() == len(self.table.rows) - 1
        ):
            return theme.font(bold=True)
        return None


class TableView(QTableView):
    """A read-only table. One that `fits` is as tall as its rows, for a page that scrolls."""

    def __init__(self, table: Table, fits: bool = True) -> None:
        super().__init__(showGrid=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.table, self.fits = table, fits
        self.setAccessibleName(table.title or ", ".join(table.headings))
        self.setModel(_TableModel(table, self))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setResizeContentsPrecision(100)
        self.horizontalHeader().setHighlightSections(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.resizeColumnsToContents()
        self._wanted = [self.columnWidth(at) + 8 for at in range(len(table.headings))]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        room, widths = (
            self.width() - 4 - 18 * (len(self.table.rows) > _MOST_ROWS_SHOWN or not self.fits),
            list(self._wanted),
        )
        wordy = [at for at in range(len(widths)) if not self.table.is_numeric(at)]
        for most in range(_WIDEST_COLUMN * 3, 139, -10):
            if sum(widths) > room:
                widths = [
                    min(width, most) if at in wordy else width for at, width in enumerate(widths)
                ]
        spare = max(0, min(60, (room - sum(widths)) // len(widths)))
        for at, width in enumerate(widths):
            self.setColumnWidth(at, width + spare)
        if widths != self._wanted and len(self.table.rows) < 500:
            self.resizeRowsToContents()
        if self.fits:
            rows = sum(
                self.rowHeight(at) for at in range(min(len(self.table.rows), _MOST_ROWS_SHOWN))
            )
            bar = self.horizontalScrollBar().sizeHint().height() * (sum(widths) > room)
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + bar + 3)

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
    widget = widgets.label(text, style, wrap=True)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


class ExhibitView(QScrollArea):
    def __init__(self, name: str) -> None:
        super().__init__(widgetResizable=True)
        widgets.named(self, name, "plain")
        self.exhibit: Exhibit | None = None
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
                parts += [_text(part.title, "heading")] if part.title else []
                parts.append(TableView(part))
            elif isinstance(part, Chart):
                parts.append(ChartView(part, 230))
            elif isinstance(part, Bullets) and part.items:
                parts += [
                    _text(part.title, "heading"),
                    _text("\n".join(f"•  {item}" for item in part.items)),
                ]
            elif isinstance(part, str) and part:
                parts.append(_text(part))
        self._show(parts)
        self.setAccessibleDescription(
            " ".join(part for part in exhibit.parts if isinstance(part, str))
        )

    def _show(self, parts: list[QWidget]) -> None:
        self.setWidget(widgets.panel(widgets.column(*parts, None, margin=8), "sheet"))
