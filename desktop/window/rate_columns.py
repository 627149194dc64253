"""The rates side by side: a card for each, and its four groups of charges beneath."""

from datetime import date
from typing import Any

from msgspec import Struct
from PySide6.QtCore import QAbstractTableModel, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from desktop import phrases
from desktop.window import theme, widgets
from desktop.window.call import Call
from desktop.window.usage_model import Index, Role
from desktop.wording import wording
from rates_db.tariff import GROUPS

CARD_HEIGHT, GROUP_HEIGHT, LEAST_WIDTH = 146, 22, 128
_PAD = 10

_MARKS = {  # strokes in a unit square, so that a state never rests on color alone
    "lowest": [[(0.1, 0.55), (0.4, 0.85), (0.95, 0.15)]],
    "eligible": [[(0.1, 0.55), (0.4, 0.85), (0.95, 0.15)]],
    "borderline": [[(0.5, 0.05), (0.5, 0.6)], [(0.5, 0.92), (0.5, 0.95)]],
    "unconfirmed": [
        [(0.25, 0.2), (0.5, 0.03), (0.78, 0.25), (0.5, 0.58)],
        [(0.5, 0.92), (0.5, 0.95)],
    ],
    "not_suited": [[(0.1, 0.5), (0.9, 0.5)]],
    "ineligible": [[(0.15, 0.15), (0.85, 0.85)], [(0.85, 0.15), (0.15, 0.85)]],
}


class Card(Struct, frozen=True):
    """One column's words."""

    code: str
    title: str
    utility: str
    state: str = ""
    standing: str = ""
    total: str = "–"
    monthly: str = ""
    remark: str = ""
    groups: tuple[str, ...] = ("–",) * len(GROUPS)

    @property
    def is_quiet(self) -> bool:
        return self.state in ("", "ineligible", "not_suited")


def _cards(call: Call) -> list[Card]:
    say, comparison, catalog = wording(), call.comparison, call.desk.catalog
    if comparison is None:
        rates = catalog.rates(date.today())
        return [Card(r.code, r.title, catalog.utilities[r.utility or ""].short_name) for r in rates]
    return [
        Card(
            rate.code,
            rate.title,
            rate.utility.short_name,
            phrases.standing_of(rate, comparison),
            phrases.standing(say, rate, comparison),
            phrases.total_cell(say, rate),
            phrases.monthly(say, rate)
            if comparison.is_year or rate.total is None
            else say(comparison.span).capitalize(),
            phrases.remark(say, rate, comparison),
            tuple(phrases.group_cell(say, rate, group, comparison) for group in GROUPS),
        )
        for rate in comparison.rates
    ]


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
            text = text.replace(
                phrases.PARTLY, ", leaving out charges whose prices are not on file"
            )
        else:
            text = ". ".join(
                filter(
                    None, (card.title, card.utility, card.standing, text, card.monthly, card.remark)
                )
            )
        return widgets.tooltip(text) if role == Role.ToolTipRole else text


class _Painter(QStyledItemDelegate):
    def __init__(self, view: "RateColumns") -> None:
        super().__init__(view)
        self.view = view
        self.body, self.small, self.strong = theme.font(), theme.font(13), theme.font(14, True)
        self.title, self.big, self.less_big = (
            theme.font(17, True),
            theme.font(26, True),
            theme.font(20, True),
        )

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colors, card, rect = (
            theme.current(),
            self.view.cards[index.column()],
            self.view.visualRect(index),
        )
        here = self.view.currentIndex()
        painter.save()
        if index.column() == here.column() and card.state:
            painter.fillRect(rect, QColor(colors.tint))
        painter.setPen(QColor(colors.border))
        painter.drawLine(rect.topLeft(), rect.bottomLeft())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        inner = rect.adjusted(_PAD, 0, -_PAD, 0)
        if index.row():
            text = card.groups[index.row() - 1]
            painter.setFont(self.body)
            painter.setPen(
                QColor(colors.quiet if card.is_quiet or "$" not in text else colors.text)
            )
            painter.drawText(inner, widgets.RIGHT, text.removesuffix(phrases.PARTLY))
            if text.endswith(phrases.PARTLY):
                painter.drawText(
                    QRect(inner.right() + 2, inner.top(), _PAD, inner.height()),
                    widgets.LEFT,
                    phrases.PARTLY,
                )
        else:
            painter.fillRect(
                rect.adjusted(1, 0, 0, 4 - rect.height()), colors.shade(index.column())
            )
            self._card(painter, inner, card)
        if self.view.hasFocus() and (index.row(), index.column()) == (here.row(), here.column()):
            painter.setPen(QPen(QColor(colors.accent), 2))
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def _card(self, painter: QPainter, inner: QRect, card: Card) -> None:
        colors = theme.current()
        ink = colors.quiet if card.is_quiet else colors.text
        signal = colors.caution if card.state in ("borderline", "unconfirmed") else colors.good

        def write(
            text: str, top: int, height: int, font: Any, color: str, flags: Any, indent: int = 0
        ) -> None:
            painter.setFont(font)
            painter.setPen(QColor(color))
            if not flags & Qt.TextFlag.TextWordWrap.value:
                text = QFontMetrics(font).elidedText(
                    text, Qt.TextElideMode.ElideRight, inner.width() - indent + _PAD // 2
                )
            painter.drawText(
                QRect(inner.left() + indent, inner.top() + top, inner.width() - indent, height),
                flags,
                text,
            )

        left, right = (
            widgets.LEFT.value | Qt.TextFlag.TextDontClip.value,
            widgets.RIGHT.value | Qt.TextFlag.TextDontClip.value,
        )
        write(card.title, 8, 22, self.title, ink, left)
        after_title = QFontMetrics(self.title).horizontalAdvance(card.title) + 6
        write(card.utility, 10, 20, self.small, colors.quiet, right, after_title)
        write(
            card.standing, 31, 19, self.strong, colors.quiet if card.is_quiet else signal, left, 15
        )
        self._mark(painter, QRectF(inner.left(), inner.top() + 36, 10, 10), card.state)
        fits = QFontMetrics(self.big).horizontalAdvance(card.total) <= inner.width()
        write(card.total, 51, 34, self.big if fits else self.less_big, ink, right)
        write(card.monthly, 84, 17, self.small, colors.quiet, right)
        wrapped = Qt.AlignmentFlag.AlignLeft.value | Qt.TextFlag.TextWordWrap.value
        box = QRect(0, 0, inner.width(), 1000)
        tall = QFontMetrics(self.small).boundingRect(box, wrapped, card.remark).height() > 36
        write(
            card.remark,
            101 if tall else 107,
            44,
            theme.font(12) if tall else self.small,
            ink,
            wrapped,
        )

    def _mark(self, painter: QPainter, box: QRectF, state: str) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(painter.pen().brush(), 1.8, c=Qt.PenCapStyle.RoundCap))
        for stroke in _MARKS.get(state, ()):
            painter.drawPolyline(
                [QPointF(box.x() + x * box.width(), box.y() + y * box.height()) for x, y in stroke]
            )


class RateColumns(QTableView):
    chosen = Signal()
    opened = Signal(str)
    """An amount was opened: its group, or "" for the total."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.table = call, _Model()
        self._picked: str | None = None
        self.table.setParent(self)
        self.setModel(self.table)
        self.setItemDelegate(_Painter(self))
        self.setAccessibleName("The rates side by side")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(LEAST_WIDTH)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        rows = self.verticalHeader()
        rows.setMinimumSectionSize(GROUP_HEIGHT)
        rows.setDefaultSectionSize(GROUP_HEIGHT)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setRowHeight(0, CARD_HEIGHT)
        self.horizontalScrollBar().rangeChanged.connect(self._fit)
        self.clicked.connect(lambda index: self._open() if index.row() else None)
        self.doubleClicked.connect(self._open)
        call.reshaped.connect(self._forget_pick)
        call.priced.connect(self._refresh)
        self._following = False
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
        self.setFixedHeight(
            CARD_HEIGHT
            + len(GROUPS) * GROUP_HEIGHT
            + 2
            + bar.sizeHint().height() * (bar.maximum() > 0)
        )

    def _forget_pick(self) -> None:
        self._picked = None

    def _refresh(self) -> None:
        cards, comparison = _cards(self.call), self.call.comparison
        self._following = True
        if len(cards) != len(self.cards):
            self.table.beginResetModel()
            self.table.cards = cards
            self.table.endResetModel()
            self.setRowHeight(0, CARD_HEIGHT)
        self.table.cards = cards
        codes = [card.code for card in cards]
        wanted = self._picked or (comparison.claims.featured if comparison else codes[0])
        if wanted in codes and (wanted != self.code or not self.currentIndex().isValid()):
            self.setCurrentIndex(self.table.index(0, codes.index(wanted)))
        self._following = False
        self.table.dataChanged.emit(
            self.table.index(0, 0), self.table.index(len(GROUPS), len(cards) - 1)
        )

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self._following:
            self._picked = self.code
            self.viewport().update()
            self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._open()
        else:
            super().keyPressEvent(event)

    def _open(self) -> None:
        row = self.currentIndex().row()
        self.opened.emit(GROUPS[row - 1] if row > 0 else "")
