"""A table of words and figures, drawn in one pass. It goes on over pages under its headings."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from reportlab.lib.colors import Color, black
from reportlab.platypus import Flowable

from desktop.report.text import LEADING, width_of

PADDING = 5
_ABOVE, _BELOW = 0.6, 1.6


class PrintedRow(NamedTuple):
    cells: Sequence[Sequence[str]]
    """Each cell's lines."""
    font: str
    ground: Color | None = None
    ruled: bool = False
    """Whether it has a rule above it."""


class Rows(Flowable):
    """A table's rows on paper. The first is its headings."""

    def __init__(
        self,
        rows: Sequence[PrintedRow],
        widths: Sequence[float],
        to_right: Sequence[bool],
        size: float,
        ink: Color,
    ) -> None:
        super().__init__()
        self.rows, self.widths, self.to_right = rows, widths, to_right
        self.size, self.ink, self.spaceAfter = size, ink, 2
        self.heights = [
            max(1, *map(len, row.cells)) * size * LEADING + _ABOVE + _BELOW for row in rows
        ]
        self.width, self.height = sum(widths), sum(self.heights)

    def split(self, aW: float, aH: float) -> list[Flowable]:
        fit = sum(bottom <= aH for bottom in accumulate(self.heights))
        if fit < 2:
            return []
        parts = (self.rows[:fit], [self.rows[0], *self.rows[fit:]])
        return [
            Rows(rows, self.widths, self.to_right, self.size, self.ink)
            for rows in parts
            if len(rows) > 1
        ]

    def draw(self) -> None:
        canvas, pen, top = self.canv, self.canv.beginText(), self.height
        lefts, leading = [0, *accumulate(self.widths)], self.size * LEADING
        canvas.setStrokeColor(self.ink)
        canvas.setLineWidth(0.7)
        pen.setFillColor(black)
        for number, (row, height) in enumerate(zip(self.rows, self.heights, strict=True)):
            if row.ground:
                canvas.setFillColor(row.ground)
                canvas.rect(0, top - height, self.width, height, stroke=0, fill=1)
            if row.ruled or number == 1:
                canvas.line(0, top, self.width, top)
            pen.setFont(row.font, self.size)
            for at, lines in enumerate(row.cells):
                # A heading stands on its rule; any other cell hangs from the top.
                start = top - _ABOVE if number else top - height + _BELOW + len(lines) * leading
                for down, line in enumerate(lines):
                    left = lefts[at] + PADDING
                    if self.to_right[at]:
                        left = lefts[at + 1] - PADDING - width_of(line, row.font, self.size)
                    pen.setTextOrigin(left, start - self.size - down * leading)
                    pen.textLine(line)
            top -= height
        canvas.drawText(pen)
