"""Where the window's parts go. In half a screen, the rates and the script run across the top."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QSpacerItem, QSplitter, QTableView, QWidget

from desktop.window.widgets import basics

SIDE_WIDTH = 376
_NARROW = 1020
"""Below this width, five rates do not fit beside the form."""
_LEAST_STACKED = 620
"""Below this height, the answer across the top would leave the form no room."""
_LEAST_DETAIL, _LEAST_BESIDE = 150, 280
_RANGE_HEIGHT = 294
"""The height of a described building's answer across the top."""
_UNDER_SIZES = (300, 320)


class Arrangement(QWidget):
    def __init__(self, reasons: QWidget, form: QWidget, answer: QWidget, detail: QWidget) -> None:
        super().__init__()
        self.answer, self.is_stacked, self._detail_is_wide = answer, False, False
        self._awaits_range = False
        self.side = basics.scrolling(form)
        self.side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side.setMinimumWidth(SIDE_WIDTH - 16)
        self.results = basics.column(answer, basics.panel(basics.column(detail, margin=3), "card"))
        self.results.setStretch(1, 1)
        self.detail = detail
        right = basics.panel(self.results)
        right.setMinimumWidth(_LEAST_BESIDE)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self.splitter.addWidget(basics.panel(basics.column(self.side, margin=2), "card"))
        self.splitter.addWidget(right)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([SIDE_WIDTH, _NARROW])
        self.banners = basics.column()
        self._room, self._top = QSpacerItem(0, 0, QSizePolicy.Policy.Fixed), basics.row(spacing=0)
        self._top.addSpacerItem(self._room)
        self.page = basics.column(reasons, self.banners, self._top, self.splitter, spacing=5)
        self.page.setContentsMargins(8, 0, 8, 0)
        self.page.setStretch(3, 1)
        self.setLayout(self.page)

    def show_cell(self, grid: QTableView) -> None:
        """Scroll the form to the cell that is being typed in."""
        form, focused = self.side.widget(), self.focusWidget()
        if form and focused and grid.isAncestorOf(focused):
            middle = grid.viewport().mapTo(form, grid.visualRect(grid.currentIndex()).center())
            self.side.ensureVisible(0, middle.y(), 0, 40)

    def show_focus(self, grid: QTableView) -> None:
        """Scroll the form to what is being typed in, which a longer answer may have pushed away."""
        focused = self.focusWidget()
        if focused and self.side.isAncestorOf(focused):
            if grid.isAncestorOf(focused):
                self.show_cell(grid)
            else:
                self.side.ensureWidgetVisible(focused, 0, 30)

    def want_wide_detail(self, is_wanted: bool) -> None:
        """In half a screen, detail that needs the whole width goes under the form."""
        self._detail_is_wide = is_wanted
        is_under = is_wanted and self.is_stacked
        wanted = Qt.Orientation.Vertical if is_under else Qt.Orientation.Horizontal
        if wanted != self.splitter.orientation():
            self.splitter.setOrientation(wanted)
            self.splitter.setSizes(_UNDER_SIZES if is_under else [SIDE_WIDTH, _LEAST_BESIDE])

    def keep_room_for_range(self, is_wanted: bool) -> None:
        """In half a screen, hold a range's room, so that its coming does not move the form."""
        self._awaits_range = is_wanted
        height = _RANGE_HEIGHT if is_wanted and self.is_stacked else 0
        if height != self._room.sizeHint().height():  # Or each key would lay the window out again.
            self._room.changeSize(0, height, QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Minimum)
            self._top.invalidate()

    def fit(self, width: int, height: int) -> None:
        """Arrange the parts for a window of some size."""
        is_stacked = width < _NARROW and height >= _LEAST_STACKED
        if is_stacked != self.is_stacked:
            self.is_stacked = is_stacked
            self.detail.setMinimumHeight(_LEAST_DETAIL if is_stacked else 0)
            if is_stacked:
                self._top.addWidget(self.answer, 1, Qt.AlignmentFlag.AlignTop)
            else:
                self.results.insertWidget(0, self.answer)
            self.want_wide_detail(self._detail_is_wide)
            self.keep_room_for_range(self._awaits_range)
