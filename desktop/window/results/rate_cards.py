"""Painting one rate's column: its card, and its amounts beneath."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from msgspec import Struct
from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPen
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from desktop.text import phrases
from desktop.window.widgets import theme
from desktop.window.widgets.basics import Index
from rates_db.model.tariff import GROUPS

_PAD = 10
_TWO_LINES, REMARK_ROOM = 38, 46
_WRAPPED = Qt.TextFlag.TextWordWrap.value

_MARKS = {  # strokes in a unit square, so that a state never rests on color alone
    "best": [[(0.1, 0.55), (0.4, 0.85), (0.95, 0.15)]],
    "open": [[(0.1, 0.55), (0.4, 0.85), (0.95, 0.15)]],
    "borderline": [[(0.5, 0.05), (0.5, 0.6)], [(0.5, 0.92), (0.5, 0.95)]],
    "unsure": [
        [(0.25, 0.2), (0.5, 0.03), (0.78, 0.25), (0.5, 0.58)],
        [(0.5, 0.92), (0.5, 0.95)],
    ],
    "dearer": [[(0.5, 0.95), (0.5, 0.05)], [(0.15, 0.4), (0.5, 0.05), (0.85, 0.4)]],
    "not_suited": [[(0.1, 0.5), (0.9, 0.5)]],
    "ineligible": [[(0.15, 0.15), (0.85, 0.85)], [(0.85, 0.15), (0.15, 0.85)]],
}


class Card(Struct, frozen=True):
    """One column's words."""

    code: str
    title: str
    utility: str
    """What stands beside the title: the utility, or the rate that a choice is on."""
    shade: int
    state: str = ""
    standing: str = ""
    total: str = "–"
    monthly: str = ""
    remark: str = ""
    groups: tuple[str, ...] = ("–",) * len(GROUPS)

    @property
    def is_quiet(self) -> bool:
        return self.state in ("", "ineligible", "not_suited")


@lru_cache(maxsize=512)
def _fitted(text: str, room: int, sizes: tuple[int, ...], bold: bool) -> tuple[str, int, int]:
    """The text, its size and its width: in the first size that fits, else cut short."""
    for size in sizes:
        metrics = QFontMetrics(theme.font(size, bold))
        if (width := metrics.horizontalAdvance(text)) <= room:
            return text, size, width
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room), sizes[-1], room


def remark_height(text: str, room: int, size: int) -> int:
    metrics = QFontMetrics(theme.font(size))
    return metrics.boundingRect(QRect(0, 0, room, 1000), _WRAPPED, text).height()


@lru_cache(maxsize=128)
def _remark_size(text: str, room: int) -> int:
    return 13 if remark_height(text, room, 13) <= _TWO_LINES else 11


class CardPainter(QStyledItemDelegate):
    def __init__(self, view: QTableView, cards: Callable[[], Sequence[Card]]) -> None:
        super().__init__(view)
        self.view, self.cards = view, cards

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, column, here = index.row(), index.column(), self.view.currentIndex()
        colors, card, rect = theme.current(), self.cards()[column], self.view.visualRect(index)
        x, y, width, height = rect.x(), rect.y(), rect.width(), rect.height()
        left, right = x + _PAD, x + width - _PAD
        if card.state == "best":
            painter.fillRect(rect, theme.color(colors.tint))
        painter.fillRect(x, y, 1, height, border := theme.color(colors.border))
        painter.fillRect(x, y + height - 1, width, 1, border)
        if row:
            text = card.groups[row - 1]
            ink = colors.quiet if card.is_quiet or "$" not in text else colors.text
            _write(
                painter,
                text.removesuffix(phrases.PARTLY),
                left,
                right,
                y + 16,
                (14, 12, 11),
                ink,
                to_right=True,
            )
            if text.endswith(phrases.PARTLY):
                painter.drawText(right + 1, y + 16, phrases.PARTLY)
        else:
            is_showing = column == here.column() and card.state
            painter.fillRect(x + 1, y, width - 1, 8 if is_showing else 3, colors.shade(card.shade))
            _paint_card(painter, card, left, right, y)
        if row == here.row() and column == here.column() and self.view.hasFocus():
            painter.setPen(QPen(theme.color(colors.accent), 2))
            painter.drawRect(rect.adjusted(1, 1, -1, -1))


def _write(
    painter: QPainter,
    text: str,
    left: int,
    right: int,
    baseline: int,
    sizes: tuple[int, ...],
    ink: str,
    bold: bool = False,
    to_right: bool = False,
) -> int:
    """Draw text in the first size that fits, and return its width."""
    text, size, width = _fitted(text, right - left, sizes, bold)
    painter.setFont(theme.font(size, bold))
    painter.setPen(theme.color(ink))
    painter.drawText(right - width if to_right else left, baseline, text)
    return width


def _paint_card(painter: QPainter, card: Card, left: int, right: int, top: int) -> None:
    colors = theme.current()
    ink = colors.quiet if card.is_quiet else colors.text
    signal = colors.caution if card.state in ("borderline", "unsure", "dearer") else colors.good
    title = _write(painter, card.title, left, right, top + 25, (17, 14), ink, bold=True)
    _write(
        painter,
        card.utility,
        left + title + 6,
        right,
        top + 25,
        (13, 11),
        colors.quiet,
        to_right=True,
    )
    _write(
        painter,
        card.standing,
        left + 15,
        right + 6,
        top + 45,
        (14, 12),
        ink if card.is_quiet else signal,
        bold=True,
    )
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(painter.pen().brush(), 1.8, c=Qt.PenCapStyle.RoundCap))
    for stroke in _MARKS.get(card.state, ()):
        painter.drawPolyline([QPointF(left + 10 * x, top + 36 + 10 * y) for x, y in stroke])
    painter.restore()
    _write(
        painter,
        card.total,
        left,
        right,
        top + 76,
        (26, 21, 16, 13, 11, 10),
        ink,
        bold=True,
        to_right=True,
    )
    _write(
        painter, card.monthly, left - 6, right, top + 96, (13, 11, 10), colors.quiet, to_right=True
    )
    room = right - left + 6
    size = _remark_size(card.remark, room)
    painter.setFont(theme.font(size))
    painter.setPen(theme.color(ink))
    painter.drawText(
        QRect(left, top + (105 if size == 13 else 100), room, REMARK_ROOM), _WRAPPED, card.remark
    )
