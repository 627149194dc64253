"""A chart on the screen."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from desktop.exhibits.chart import Anchor, Ink, Point, draw_chart
from desktop.exhibits.model import Chart
from desktop.window.widgets import theme

_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)
_MARGIN = 8
_NOTHING = "This rate has no total yet, so there is nothing to chart."


class _Surface:
    def __init__(self, painter: QPainter) -> None:
        self.painter, self.colors = painter, theme.current()
        self.metrics = QFontMetricsF(painter.font())
        self.line_height = self.metrics.height()

    def _color(self, ink: Ink) -> QColor:
        if isinstance(ink, int):
            return self.colors.shade(ink)
        color = QColor(self.colors.border if ink == "grid" else self.colors.edge)
        color.setAlpha(60 if ink == "band" else 255)
        return color

    def width_of(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)

    def text(self, at: Point, text: str, anchor: Anchor) -> None:
        shift = {"left": 0, "center": 0.5, "right": 1}[anchor] * self.width_of(text)
        self.painter.setPen(QColor(self.colors.quiet))
        self.painter.drawText(QPointF(at[0] - shift, at[1] + self.metrics.capHeight() / 2), text)

    def line(self, points: Sequence[Point], ink: Ink) -> None:
        pen = QPen(self._color(ink))
        if isinstance(ink, int):
            pen = QPen(self._color(ink), 2, _DASHES[ink % len(_DASHES)])
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, isinstance(ink, int))
        self.painter.setPen(pen)
        self.painter.drawPolyline([QPointF(*point) for point in points])

    def box(self, left: float, top: float, right: float, bottom: float, ink: Ink) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.fillRect(
            round(left),
            round(top),
            round(right - left),
            round(bottom) - round(top),
            self._color(ink),
        )

    def shape(self, points: Sequence[Point], ink: Ink) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(self._color(ink))
        self.painter.drawPolygon([QPointF(*point) for point in points])


class ChartView(QWidget):
    def __init__(self, chart: Chart | None = None, height: int = 110) -> None:
        super().__init__()
        self.setMinimumHeight(height)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.show_chart(chart)

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        names = ", ".join(series.name for series in chart.series) if chart else ""
        self.setAccessibleName(f"Chart: {chart.title}, {names}" if chart else "Chart")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is None:
            return
        with QPainter(self) as painter:
            painter.setFont(theme.font(13))
            if not self.chart.series:
                painter.setPen(QColor(theme.current().quiet))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _NOTHING)
                return
            painter.translate(_MARGIN, _MARGIN / 2)
            room = (self.width() - 2 * _MARGIN, self.height() - _MARGIN)
            draw_chart(self.chart, _Surface(painter), *room)
