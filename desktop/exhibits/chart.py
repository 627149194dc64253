"""One way to draw a chart, on the screen or on paper. Floats here only place ink."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil, floor, log10
from typing import Literal, Protocol

from desktop.exhibits.model import Chart, Series
from desktop.text.wording import dollars, number

Point = tuple[float, float]
Anchor = Literal["left", "center", "right"]
Ink = int | Literal["grid", "axis", "band"]
"""A series' shade, or a part of the frame."""


class Surface(Protocol):
    """Something to draw a chart on. Its y runs down from the top."""

    line_height: float

    def width_of(self, text: str) -> float: ...
    def text(self, at: Point, text: str, anchor: Anchor) -> None:
        """Write text, centered vertically on the point."""

    def line(self, points: Sequence[Point], ink: Ink) -> None: ...
    def box(self, left: float, top: float, right: float, bottom: float, ink: Ink) -> None: ...
    def shape(self, points: Sequence[Point], ink: Ink) -> None: ...


def ticks(low: float, high: float, most: int) -> list[Decimal]:
    """Round numbers that span a range."""
    span = (high - low) or 1.0
    power = Decimal(10) ** floor(log10(span / most))
    step = next(power * n for n in (1, 2, 5, 10) if float(power * n) * most >= span)
    first, last = floor(low / float(step)), ceil((low + span) / float(step))
    return [step * n for n in range(first, last + 1)]


class _Plot:
    def __init__(self, chart: Chart, surface: Surface, width: float, height: float) -> None:
        self.chart, self.surface, self.width = chart, surface, width
        self.unit = unit = surface.line_height
        points = [point for series in chart.series for point in series.points]
        edges = [y for band in chart.bands for _, *ys in band.edges for y in ys if y is not None]
        heights = [0.0, *(float(y) for _, y in points), *map(float, edges)]
        self.top = self._draw_legend() + unit
        self.bottom = height - unit * (2.6 if chart.x_title else 1.5)
        room = max(2, min(6, int((self.bottom - self.top) / (unit * 1.7))))
        self.y_ticks = ticks(min(heights), max(*heights, 2), room)
        name = dollars if chart.in_dollars else number
        self.y_names = [name(tick) for tick in self.y_ticks]
        self.left = max(map(surface.width_of, self.y_names)) + unit * 0.6
        self.right = width - unit * (0.2 if chart.labels else 2)
        if chart.labels:
            self.x_ticks, self.x_range = [], (-0.5, len(chart.labels) - 0.5)
        else:
            self.x_ticks = ticks(0, max((float(x) for x, _ in points), default=1), 7)
            self.x_range = (float(self.x_ticks[0]), float(self.x_ticks[-1]))

    def x(self, value: Decimal | float) -> float:
        low, high = self.x_range
        return self.left + (float(value) - low) / (high - low) * (self.right - self.left)

    def y(self, value: Decimal | float) -> float:
        low, high = float(self.y_ticks[0]), float(self.y_ticks[-1])
        return self.bottom - (float(value) - low) / (high - low) * (self.bottom - self.top)

    def _draw_legend(self) -> float:
        """Draws the title and the legend, and returns the height that they took."""
        surface, unit = self.surface, self.unit
        x, y = surface.width_of(self.chart.title) + unit * 1.5, unit * 0.6
        surface.text((0, y), self.chart.title, "left")
        entries: list[tuple[str, str, Ink]] = [
            *((s.name, s.style, _shade(s, n)) for n, s in enumerate(self.chart.series)),
            *((band.name, "bars", "band") for band in self.chart.bands),
        ]
        for name, style, ink in entries:
            needed = surface.width_of(name) + unit * 2.6
            if x + needed > self.width:
                x, y = 0, y + unit * 1.1
            if style == "line":
                surface.line([(x, y), (x + unit * 1.3, y)], ink)
            else:
                surface.box(x + unit * 0.6, y - unit * 0.3, x + unit * 1.2, y + unit * 0.3, ink)
            surface.text((x + unit * 1.6, y), name, "left")
            x += needed
        return y + unit * 0.4

    def draw_frame(self) -> None:
        surface, chart, unit = self.surface, self.chart, self.unit
        for band in chart.bands:
            upper = [(self.x(x), self.top if y is None else self.y(y)) for x, _, y in band.edges]
            lower = [(self.x(x), self.bottom if y is None else self.y(y)) for x, y, _ in band.edges]
            surface.shape([*upper, *reversed(lower)], "band")
        for tick, name in zip(self.y_ticks, self.y_names, strict=True):
            y = self.y(tick)
            surface.line([(self.left, y), (self.right, y)], "grid" if tick else "axis")
            surface.text((self.left - unit * 0.4, y), name, "right")
        under = self.bottom + unit * 0.8
        for tick in self.x_ticks:
            surface.text((self.x(tick), under), number(tick), "center")
        free_from = 0.0
        for at, label in enumerate(chart.labels):
            half = surface.width_of(label) / 2
            if label and self.x(at) - half >= free_from and self.x(at) + half <= self.width:
                surface.text((self.x(at), under), label, "center")
                free_from = self.x(at) + half + unit * 0.3
        if chart.x_title:
            surface.text(
                ((self.left + self.right) / 2, under + unit * 1.1), chart.x_title, "center"
            )

    def draw_series(self) -> None:
        bars = [series for series in self.chart.series if series.style == "bars"]
        wide = min((self.x(1) - self.x(0)) * 0.76 / max(1, len(bars)), self.unit * 2.5)
        dot = self.unit * 0.25
        for place, series in enumerate(self.chart.series):
            ink = _shade(series, place)
            points = [(self.x(x), self.y(y)) for x, y in series.points]
            if series.style == "line":
                self.surface.line(points, ink)
            elif series.style == "dots":
                for x, y in points:
                    self.surface.box(x - dot, y - dot, x + dot, y + dot, ink)
            else:
                offset = (bars.index(series) - len(bars) / 2) * wide
                for x, y in points:
                    self.surface.box(x + offset, y, x + offset + wide * 0.9, self.y(0), ink)


def _shade(series: Series, place: int) -> int:
    return place if series.shade is None else series.shade


def _draw_rows(chart: Chart, surface: Surface, width: float, height: float) -> None:
    unit, amounts = surface.line_height, [y for _, y in chart.series[0].points]
    low, high = min(0.0, *map(float, amounts)), max(0.0, *map(float, amounts))
    scale = width / (high - low or 1)
    zero, step = -low * scale, min(unit * 2.6, (height - unit * 1.5) / len(amounts))
    surface.text((0, unit * 0.6), chart.title, "left")
    for at, (label, amount) in enumerate(zip(chart.labels, amounts, strict=True)):
        top = unit * 1.5 + at * step
        surface.text((0, top + unit * 0.5), label, "left")
        surface.text((width, top + unit * 0.5), dollars(amount), "right")
        left, right = sorted((zero, zero + float(amount) * scale))
        surface.box(left, top + unit * 1.05, right, top + step - unit * 0.2, 0 if amount > 0 else 2)


def draw_chart(chart: Chart, surface: Surface, width: float, height: float) -> None:
    if chart.in_rows:
        _draw_rows(chart, surface, width, height)
        return
    plot = _Plot(chart, surface, width, height)
    plot.draw_frame()
    plot.draw_series()
