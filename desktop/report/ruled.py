"""Rows of cells, ruled and drawn. Platypus's own table takes several times as long to do it."""

from collections.abc import Sequence
from typing import NamedTuple

from reportlab.lib import colors
from reportlab.platypus import Flowable

from desktop.report.tags import Tag, TaggedCanvas
from desktop.report.text import LEADING, TaggedParagraph, width_of

INK = colors.HexColor("#12304f")
RULE = colors.HexColor("#b8bfc7")
TINT = colors.HexColor("#e9eef4")

PADDING = 4
"""The room on each side of a cell's text."""
_LEAST_ROWS = 3
"""A long table that goes over pages leaves at least this many rows on each."""
_ROUND_ENDS = 1


class RuledColumn(NamedTuple):
    left: float
    width: float
    indent: float
    is_numeric: bool
    is_tinted: bool


class PlainCell(NamedTuple):
    """A cell whose text needs no wrapping, and so no paragraph."""

    lines: Sequence[str]
    font: str
    tag: Tag
    height: float


class RuledRow(NamedTuple):
    cells: Sequence[PlainCell | TaggedParagraph]
    height: float
    has_heavy_rule: bool
    """Whether the rule under it is heavy, as under the headings and over a total."""


class RuledTable(Flowable):
    """Rows under a row of headings, which is repeated on each page that they run to."""

    canv: TaggedCanvas

    def __init__(
        self, columns: Sequence[RuledColumn], rows: Sequence[RuledRow], size: float, air: float
    ) -> None:
        super().__init__()
        self.columns, self.rows, self.size, self.air = columns, rows, size, air
        self.width = sum(column.width for column in columns)
        self.height = sum(row.height for row in rows)
        self.spaceBefore, self.spaceAfter = 0, size * 0.4

    def split(self, availWidth: float, availHeight: float) -> list[Flowable]:
        """The rows that fit and the rest, or nothing if too few fit."""
        if self.height <= availHeight:
            return [self]
        headings, *body = self.rows
        fitting, room = 0, availHeight - headings.height
        while fitting < len(body) and body[fitting].height <= room:
            room -= body[fitting].height
            fitting += 1
        least = _LEAST_ROWS if len(body) >= 2 * _LEAST_ROWS else 1
        fitting = min(fitting, len(body) - least)
        if fitting < least:
            return []
        first = RuledTable(self.columns, [headings, *body[:fitting]], self.size, self.air)
        rest = RuledTable(self.columns, [headings, *body[fitting:]], self.size, self.air)
        first.spaceBefore, first.spaceAfter = self.spaceBefore, 0
        return [first, rest]

    def draw(self) -> None:
        with self.canv.marking(None):
            self._draw_tints_and_rules()
        self.canv.setFillGray(0)
        top = self.height
        for number, row in enumerate(self.rows):
            for column, cell in zip(self.columns, row.cells, strict=True):
                # Headings sit on their rule. Other cells hang from the top of their row.
                gap = row.height - 2 * self.air - cell.height if number == 0 else 0
                self._draw_cell(cell, column, top - gap - (self.air - 0.5))
            top -= row.height

    def _draw_tints_and_rules(self) -> None:
        self.canv.setFillColor(TINT)
        for column in self.columns:
            if column.is_tinted:
                self.canv.rect(column.left, 0, column.width, self.height, stroke=0, fill=1)
        self.canv.setLineCap(_ROUND_ENDS)
        foot = self.height
        for row in self.rows:
            foot -= row.height
            self.canv.setStrokeColor(INK if row.has_heavy_rule else RULE)
            self.canv.setLineWidth(0.8 if row.has_heavy_rule else 0.25)
            self.canv.line(0, foot, self.width, foot)

    def _draw_cell(
        self, cell: PlainCell | TaggedParagraph, column: RuledColumn, top: float
    ) -> None:
        left = column.left + PADDING + column.indent
        if isinstance(cell, TaggedParagraph):
            cell.drawOn(self.canv, left, top - cell.height)
            return
        self.canv.begin(cell.tag)
        baseline = top - self.size
        for line in cell.lines:
            if column.is_numeric:
                right = column.left + column.width - PADDING
                left = right - width_of(line, cell.font, self.size)
            text = self.canv.beginText(left, baseline)
            text.setFont(cell.font, self.size)
            text.textLine(line)
            self.canv.drawText(text)
            baseline -= self.size * LEADING
        self.canv.end()
