"""Where the window's parts go. In half a screen, the rates run across the top."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTableView, QWidget

from desktop.window.widgets import basics

SIDE_WIDTH = 376
_NARROW = 1020
"""Below this width, five rates do not fit beside the form."""
_LEAST_STACKED = 620
"""Below this height, the rates across the top would leave the form no room."""
_LEAST_DETAIL = 150


class Arrangement(QWidget):
    def __init__(self, form: QWidget, board: QWidget, say: QWidget, detail: QWidget) -> None:
        super().__init__()
        self.board, self._is_stacked = board, False
        self.side = basics.scrolling(form)
        self.side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side.setMinimumWidth(SIDE_WIDTH - 16)
        self.results = basics.column(
            board, say, basics.panel(basics.column(detail, margin=3), "card")
        )
        self.results.setStretch(2, 1)
        self.detail = detail
        right = basics.panel(self.results)
        right.setMinimumWidth(280)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self.splitter.addWidget(basics.panel(basics.column(self.side, margin=2), "card"))
        self.splitter.addWidget(right)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([SIDE_WIDTH, _NARROW])
        self.banners = basics.column()
        self.page = basics.column(self.banners, self.splitter)
        self.page.setContentsMargins(8, 8, 8, 0)
        self.page.setStretch(1, 1)
        self.setLayout(self.page)

    def show_cell(self, grid: QTableView) -> None:
        """Scroll the form to the cell that is being typed in."""
        if grid.hasFocus() and (form := self.side.widget()):
            middle = grid.viewport().mapTo(form, grid.visualRect(grid.currentIndex()).center())
            self.side.ensureVisible(0, middle.y(), 0, 40)

    def fit(self, width: int, height: int) -> bool:
        """Arrange the parts for a window of some size, and say whether that is narrow."""
        is_stacked = width < _NARROW and height >= _LEAST_STACKED
        if is_stacked != self._is_stacked:
            self._is_stacked = is_stacked
            self.detail.setMinimumHeight(_LEAST_DETAIL if is_stacked else 0)
            if is_stacked:
                self.page.insertWidget(1, self.board)
            else:
                self.results.insertWidget(0, self.board)
        return width < _NARROW
