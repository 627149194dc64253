"""A chart on paper, in grays and dashes that survive a black-and-white printer."""

from collections.abc import Sequence
from decimal import Decimal

from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Flowable

from desktop.exhibits.chart import Anchor, Ink, Point, draw_chart
from desktop.exhibits.model import Chart
from desktop.report.tags import Tag, TaggedCanvas
from desktop.report.text import BOLD, REGULAR, printable, width_of
from desktop.text.wording import about, dollars

_GRAYS = (0.8, 0.25, 1.0, 0.55, 0.0)
_DASHES: tuple[list[float], ...] = ([], [5, 2], [1, 2], [7, 2, 1, 2], [3, 3])


class ChartFlowable(Flowable):
    canv: TaggedCanvas

    def __init__(self, chart: Chart, size: float, width: float, height: float) -> None:
        super().__init__()
        self.chart, self.size, self.width, self.height = chart, size, width, height
        self.line_height = size * 1.25
        self.spaceBefore = size * 0.6

    def draw(self) -> None:
        self.canv.setFont(REGULAR, self.size)
        description = self.chart.description or self.chart.title
        with self.canv.marking(Tag("Figure", description=description)):
            self.plot()

    def plot(self) -> None:
        draw_chart(self.chart, self, self.width, self.height)

    def width_of(self, text: str) -> float:
        return width_of(printable(text), REGULAR, self.size)

    def text(self, at: Point, text: str, anchor: Anchor) -> None:
        shift = {"left": 0, "center": 0.5, "right": 1}[anchor] * self.width_of(text)
        self.canv.setFillGray(0)
        self.canv.drawString(at[0] - shift, self.height - at[1] - self.size * 0.32, printable(text))

    def line(self, points: Sequence[Point], ink: Ink) -> None:
        is_series = isinstance(ink, int)
        self.canv.setStrokeGray(0.8 if ink == "grid" else 0)
        self.canv.setLineWidth(1.6 if is_series else 0.4)
        self.canv.setDash(_DASHES[ink % len(_DASHES)] if isinstance(ink, int) else [])
        self.canv.drawPath(self._path(points))

    def box(self, left: float, top: float, right: float, bottom: float, ink: Ink) -> None:
        self.shape([(left, top), (right, top), (right, bottom), (left, bottom)], ink)

    def shape(self, points: Sequence[Point], ink: Ink) -> None:
        path = self._path(points)
        path.close()
        self.canv.setDash([])
        self.canv.setLineWidth(0.4)
        self.canv.setStrokeGray(0)
        self.canv.setFillGray(_GRAYS[ink % len(_GRAYS)] if isinstance(ink, int) else 0.9)
        self.canv.drawPath(path, stroke=isinstance(ink, int), fill=1)

    def _path(self, points: Sequence[Point]) -> PDFPathObject:
        path: PDFPathObject = self.canv.beginPath()
        for at, (x, y) in enumerate(points):
            (path.lineTo if at else path.moveTo)(x, self.height - y)
        return path


class LabeledChart(ChartFlowable):
    """A letter's chart: bars, and perhaps a line over them. Each is named where it ends."""

    def __init__(self, chart: Chart, size: float, width: float, height: float) -> None:
        super().__init__(chart, size, width, height)
        self.spaceBefore = size * 1.3

    def plot(self) -> None:
        self.canv.setFont(BOLD, self.size * 1.15)
        self.text((0, self.size * 0.6), self.chart.title, "left")
        self.canv.setFont(REGULAR, self.size)
        if self.chart.in_rows:
            self._rows()
        else:
            self._months()

    def _rows(self) -> None:
        """A bar for each label, to the right for what adds and to the left for what takes off."""
        amounts = [amount for _, amount in self.chart.series[0].points]
        left = max(map(self.width_of, self.chart.labels)) + self.size
        low, high = min(0.0, float(min(amounts))), max(0.0, float(max(amounts)))
        scale = (self.width - left - self.size * 5) / (high - low or 1)
        top, zero = self.line_height * 1.4, left - low * scale
        step = (self.height - top) / len(amounts)
        half = min(step * 0.32, self.size)
        for at, (label, amount) in enumerate(zip(self.chart.labels, amounts, strict=True)):
            middle, end = top + step * (at + 0.5), zero + float(amount) * scale
            self.text((0, middle), label, "left")
            self.box(zero, middle - half, end, middle + half, 0)
            self.text((max(zero, end) + 4, middle), dollars(amount), "left")

    def _months(self) -> None:
        bars, *lines = self.chart.series
        tallest, peak = max(bars.points, key=lambda point: point[1])
        highest = max(amount for each in self.chart.series for _, amount in each.points)
        names = [simpleSplit(e.name, REGULAR, self.size, self.width / 5) for e in self.chart.series]
        left = self.width_of(about(peak)) + 5
        right = self.width - max(self.width_of(line) for name in names for line in name) - 12
        top, foot = self.line_height * 1.9, self.height - self.line_height
        step = (right - left) / len(bars.points)

        def place(at: Decimal | int, amount: Decimal) -> Point:
            return left + step * (float(at) + 0.5), foot - (foot - top) * float(amount / highest)

        level = place(0, peak)[1]
        self.line([(left, level), (right, level)], "grid")
        self.text((0, level), about(peak), "left")
        for at, point in enumerate(bars.points):
            x, y = place(*point)
            self.box(x - step * 0.36, y, x + step * 0.36, foot, 0)
            if (at - tallest) % 2 == 0:
                self.text((x, foot + self.line_height * 0.65), self.chart.labels[at], "center")
        x, y = place(*bars.points[-1])
        ends = [(x + step * 0.36, (y + foot) / 2)]
        for each in lines:
            self.line([place(*point) for point in each.points], 0)
            ends.append(place(*each.points[-1]))
        floor = self.height  # The names are stacked from the lowest, so that none covers another.
        for end, name in sorted(zip(ends, names, strict=True), key=lambda each: -each[0][1]):
            tall = self.line_height * len(name)
            floor = min(floor, end[1] + tall / 2) - tall
            self.line([end, (right + 8, floor + tall / 2)], "axis")
            for row, words in enumerate(name):
                self.text((right + 11, floor + self.line_height * (row + 0.5)), words, "left")
