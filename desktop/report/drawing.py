"""A chart on paper, in grays and dashes that survive a black-and-white printer."""

from collections.abc import Sequence

from reportlab.pdfgen.pathobject import PDFPathObject
from reportlab.platypus import Flowable

from desktop.exhibits.chart import Anchor, Ink, Point, draw_chart
from desktop.exhibits.model import Chart
from desktop.report.tags import Tag, TaggedCanvas
from desktop.report.text import REGULAR, printable, width_of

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
