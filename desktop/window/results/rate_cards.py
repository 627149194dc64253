"""Painting one rate's column: its card, and its amounts beneath."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct
from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPen, QRegion

from desktop.text import phrases
from desktop.window.widgets import theme
from rates_db.model.tariff import GROUPS

CARD_HEIGHT, GROUP_HEIGHT = 146, 22
_PAD = 10
_TWO_LINES, REMARK_ROOM = 38, 46
_WRAPPED = Qt.TextFlag.TextWordWrap.value

_HEAD, _FIGURES, _REMARK = range(52), range(52, 100), range(100, CARD_HEIGHT)
_GROUPS = [
    range(CARD_HEIGHT + at * GROUP_HEIGHT, CARD_HEIGHT + (at + 1) * GROUP_HEIGHT)
    for at in range(len(GROUPS))
]
"""A column's bands, as rows of pixels. Each is painted only when its words change."""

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
    subtitle: str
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

    def words_by_band(self) -> dict[range, object]:
        return {
            _HEAD: (self.title, self.subtitle, self.standing),
            _FIGURES: (self.total, self.monthly),
            _REMARK: self.remark,
            **dict(zip(_GROUPS, self.groups, strict=True)),
        }


def changed_bands(before: Card, after: Card) -> Sequence[range]:
    """The bands of a column that must be painted again."""
    old, new = before.words_by_band(), after.words_by_band()
    if (before.state, before.shade) != (after.state, after.shade):
        return list(new)
    return [band for band in new if new[band] != old[band]]


@lru_cache(maxsize=512)
def _fitted(text: str, room: int, sizes: tuple[int, ...], bold: bool) -> tuple[str, int, int]:
    """The text, its size and its width: in the first size that fits, else cut short."""
    for size in sizes:
        metrics = QFontMetrics(theme.font(size, bold))
        width = metrics.horizontalAdvance(text)
        if width <= room:
            return text, size, width
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room), sizes[-1], room


def remark_height(text: str, room: int, size: int) -> int:
    metrics = QFontMetrics(theme.font(size))
    return metrics.boundingRect(QRect(0, 0, room, 1000), _WRAPPED, text).height()


@lru_cache(maxsize=128)
def _remark_size(text: str, room: int) -> int:
    return 13 if remark_height(text, room, 13) <= _TWO_LINES else 11


class CardPainter:
    """Paints one column, whose `rect` starts at the top of the view."""

    def __init__(self, painter: QPainter, colors: theme.Theme, card: Card, rect: QRect) -> None:
        self.painter, self.colors, self.card, self.rect = painter, colors, card, rect
        self.x, self.width = rect.x(), rect.width()
        self.left, self.right = self.x + _PAD, self.x + self.width - _PAD
        self.ink = colors.quiet if card.is_quiet else colors.text

    def paint(self, stale: QRegion, is_current: bool) -> None:
        """Paint the bands that are in the `stale` region."""

        def is_stale(band: range) -> bool:
            return stale.intersects(QRect(self.x, band.start, self.width, len(band)))

        if self.card.state == "best":
            self.painter.fillRect(self.rect, theme.color(self.colors.tint))
        self.painter.fillRect(self.x, 0, 1, self.rect.height(), theme.color(self.colors.border))
        if is_stale(_HEAD):
            self._paint_head(is_current)
        if is_stale(_FIGURES):
            self._paint_figures()
        if is_stale(_REMARK):
            self._paint_remark()
        for band, text in zip(_GROUPS, self.card.groups, strict=True):
            if is_stale(band):
                self._paint_group(band, text)

    def _paint_head(self, is_current: bool) -> None:
        card, colors, left, right = self.card, self.colors, self.left, self.right
        stripe = 8 if is_current and card.state else 3
        self.painter.fillRect(self.x + 1, 0, self.width - 1, stripe, colors.shade(card.shade))
        title = self._write(card.title, (left, right), 25, (17, 14), self.ink, bold=True)
        beside = (left + title + 6, right)
        self._write(card.subtitle, beside, 25, (13, 11), colors.quiet, to_right=True)
        signal = colors.good
        if card.is_quiet:
            signal = colors.quiet
        elif card.state in ("borderline", "unsure", "dearer"):
            signal = colors.caution
        self._write(card.standing, (left + 15, right + 6), 45, (14, 12), signal, bold=True)
        self.painter.save()
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setPen(QPen(theme.color(signal), 1.8, c=Qt.PenCapStyle.RoundCap))
        for stroke in _MARKS.get(card.state, ()):
            self.painter.drawPolyline([QPointF(left + 10 * x, 36 + 10 * y) for x, y in stroke])
        self.painter.restore()

    def _paint_figures(self) -> None:
        card, left, right, quiet = self.card, self.left, self.right, self.colors.quiet
        sizes = (26, 21, 16, 13, 11, 10)
        self._write(card.total, (left, right), 76, sizes, self.ink, bold=True, to_right=True)
        self._write(card.monthly, (left - 6, right), 96, (13, 11, 10), quiet, to_right=True)

    def _paint_remark(self) -> None:
        self._underline(_REMARK)
        room = self.right - self.left + 6
        size = _remark_size(self.card.remark, room)
        box = QRect(self.left, _REMARK.start + (5 if size == 13 else 0), room, REMARK_ROOM)
        self.painter.setFont(theme.font(size))
        self.painter.setPen(theme.color(self.ink))
        self.painter.drawText(box, _WRAPPED, self.card.remark)

    def _paint_group(self, band: range, text: str) -> None:
        self._underline(band)
        ink, baseline = self.ink if "$" in text else self.colors.quiet, band.start + 16
        amount = text.removesuffix(phrases.PARTLY)
        self._write(amount, (self.left, self.right), baseline, (14, 12, 11), ink, to_right=True)
        if amount != text:
            self.painter.drawText(self.right + 1, baseline, phrases.PARTLY)

    def _underline(self, band: range) -> None:
        self.painter.fillRect(self.x, band[-1], self.width, 1, theme.color(self.colors.border))

    def _write(
        self,
        text: str,
        between: tuple[int, int],
        baseline: int,
        sizes: tuple[int, ...],
        ink: str,
        bold: bool = False,
        to_right: bool = False,
    ) -> int:
        """Draw text in the first size that fits, and return its width."""
        left, right = between
        text, size, width = _fitted(text, right - left, sizes, bold)
        self.painter.setFont(theme.font(size, bold))
        self.painter.setPen(theme.color(ink))
        self.painter.drawText(right - width if to_right else left, baseline, text)
        return width
