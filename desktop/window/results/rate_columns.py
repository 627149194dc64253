"""The rates or the caller's choices side by side: a card for each, over its four groups."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt, Signal
from PySide6.QtGui import QAccessible, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from desktop.text import phrases
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.results.card_words import cards_of
from desktop.window.results.rate_cards import (
    CARD_HEIGHT,
    GROUP_HEIGHT,
    Card,
    CardPainter,
    changed_bands,
)
from desktop.window.widgets import basics, theme
from desktop.window.widgets.basics import Index, Role
from rates_db.model.tariff import GROUPS

LEAST_WIDTH = 116


class _Model(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else 1 + len(GROUPS)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.cards)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.cards[section].title
        return wording().get(f"group.{GROUPS[section - 1]}") if section else "Total"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.AccessibleTextRole, Role.ToolTipRole):
            return None
        card = self.cards[index.column()]
        text = card.groups[index.row() - 1] if index.row() else card.total
        if role == Role.DisplayRole:
            return text
        if index.row():
            text = text.replace(phrases.PARTLY, ", leaving out charges that could not be priced")
        else:
            words = (card.title, card.subtitle, card.standing, text, card.monthly, card.remark)
            text = ". ".join(filter(None, words))
        return basics.tooltip(text) if role == Role.ToolTipRole else text


class RateColumns(QTableView):
    chosen = Signal()
    opened = Signal(str)
    """An amount was opened: its group, or "" for the total."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.table = call, _Model()
        self.table.setParent(self)
        self.setModel(self.table)
        self.setAccessibleName("The rates side by side")
        self.setShowGrid(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # Skip what is behind.
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(LEAST_WIDTH)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows = self.verticalHeader()
        rows.setMinimumSectionSize(GROUP_HEIGHT)
        rows.setDefaultSectionSize(GROUP_HEIGHT)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setRowHeight(0, CARD_HEIGHT)
        self.horizontalScrollBar().rangeChanged.connect(self._fit)
        self.clicked.connect(lambda index: self._open() if index.row() else None)
        self.doubleClicked.connect(self._open)
        call.priced.connect(self._refresh)
        self._following, self.shows_groups = False, True
        self._refresh()
        self._fit()

    @property
    def cards(self) -> list[Card]:
        return self.table.cards

    @property
    def code(self) -> str:
        """The rate whose detail is showing."""
        return self.cards[max(0, self.currentIndex().column())].code

    def _fit(self) -> None:
        bar = self.horizontalScrollBar()
        scrolling = bar.sizeHint().height() if bar.maximum() else 0
        self.setFixedHeight(self.verticalHeader().length() + 2 + scrolling)

    def show_groups(self, is_wanted: bool) -> None:
        """In half a screen there is room for the cards alone. Line items has their groups."""
        self.shows_groups = is_wanted
        for row in range(1, 1 + len(GROUPS)):
            self.setRowHidden(row, not is_wanted)
        self.verticalHeader().setVisible(is_wanted)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """Fill the width with whole columns. Part of one would show part of a figure."""
        room = self.viewport().width()
        in_view = max(1, min(len(self.cards), room // LEAST_WIDTH))
        self.horizontalHeader().setDefaultSectionSize(room // in_view)
        self.updateGeometries()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, current, height = theme.current(), self.currentIndex(), self.viewport().height()
        stale = event.region()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), theme.color(colors.surface))
            for at, card in enumerate(self.cards):
                rect = QRect(self.columnViewportPosition(at), 0, self.columnWidth(at), height)
                CardPainter(painter, colors, card, rect).paint(stale, at == current.column())
            if self.hasFocus():
                painter.setPen(QPen(theme.color(colors.accent), 2))
                painter.drawRect(self.visualRect(current).adjusted(1, 1, -1, -1))

    def _refresh(self) -> None:
        cards = cards_of(self.call)
        self._following = True
        if len(cards) == len(self.cards):
            self._change_cards(cards)
        else:
            self._reset_cards(cards)
        self._go_to_likeliest()
        self._following = False

    def _change_cards(self, cards: list[Card]) -> None:
        """Repaint what differs. A screen reader needs dataChanged, which repaints it all."""
        before, self.table.cards, viewport = self.cards, cards, self.viewport()
        for at, card in enumerate(cards):
            left, width = self.columnViewportPosition(at), self.columnWidth(at)
            for band in changed_bands(before[at], card):
                viewport.update(left, band.start, width, len(band))
        if QAccessible.isActive():
            last = self.table.index(len(GROUPS), len(cards) - 1)
            self.table.dataChanged.emit(self.table.index(0, 0), last)

    def _reset_cards(self, cards: list[Card]) -> None:
        self.table.beginResetModel()
        self.table.cards = cards
        self.table.endResetModel()
        self.setRowHeight(0, CARD_HEIGHT)
        self.show_groups(self.shows_groups)
        self._share_width()

    def _go_to_likeliest(self) -> None:
        """Make current the column that was picked, or else the featured one, or else the first."""
        codes, advice = [card.code for card in self.cards], self.call.advice
        wanted = self.call.picked or (advice.board.featured if advice else None)
        at = codes.index(wanted) if wanted and wanted in codes else 0
        if at != self.currentIndex().column():
            self.setCurrentIndex(self.table.index(0, at))

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.viewport().update()
        if current.isValid() and not self._following:
            self.call.history.picked = self.code
            self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._open()
        else:
            super().keyPressEvent(event)

    def _open(self) -> None:
        row = self.currentIndex().row()
        self.opened.emit(GROUPS[row - 1] if row > 0 else "")
