"""An exhibit's table fitted to a width, and flowables set side by side."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.platypus import Flowable

from desktop.exhibits.model import Table, shown
from desktop.report.ruled import PADDING, PlainCell, RuledColumn, RuledRow, RuledTable
from desktop.report.tags import Tag
from desktop.report.text import (
    BOLD,
    LEADING,
    REGULAR,
    TaggedParagraph,
    ems_of,
    paragraph,
    printable,
    style,
)

_MARGINS = 2 * PADDING + 0.1
"""What a cell needs besides its text: the padding, and a little against rounding."""
_WORDY_EMS = 8
"""A column of words is not squeezed below this width."""


class Grid(platypus.Table):
    """A table whose rules and shading are marked as decoration."""

    canv: Any

    def _drawBkgrnd(self) -> None:
        with self.canv.marking(None):
            super()._drawBkgrnd()  # type: ignore[misc]

    def _drawLines(self) -> None:
        with self.canv.marking(None):
            super()._drawLines()  # type: ignore[misc]

    def _drawCell(self, cell: object, *place: object) -> None:
        if cell:  # An empty string would be drawn as text that has no tag.
            super()._drawCell(cell, *place)  # type: ignore[misc]


def arranged(
    rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any
) -> Grid:
    """Flowables side by side, with no padding. It is no table to a screen reader."""
    flush = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    usual = [*flush, ("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), REGULAR)]
    return Grid(rows, widths, style=[*usual, *commands], hAlign="LEFT", **options)


class MeasuredTable:
    """A table's texts and their widths in ems, which hold for type of any size."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.rows = [[printable(shown(c)) for c in row] for row in (table.headings, *table.rows)]
        columns = list(zip(*self.rows, strict=True))
        self.numeric = [table.is_numeric(at) for at in range(len(columns))]
        self.ems = [
            [_widest(text.split("\n"), self.font(row, at)) for row, text in enumerate(column)]
            for at, column in enumerate(columns)
        ]
        """For each column, the width of each cell's text when it is not wrapped."""
        self.longest_words = [_widest(re.split("[ \n]", " ".join(each)), BOLD) for each in columns]

    def is_total(self, row: int) -> bool:
        return self.table.has_total and row == len(self.rows) - 1

    def font(self, row: int, column: int) -> str:
        return BOLD if row == 0 or self.is_total(row) or column == self.table.featured else REGULAR


def _widest(texts: Iterable[str], font: str) -> float:
    return max([ems_of(text, font) for text in texts])


class TableSetter:
    """Sets one table in type of some size. `air` is the room above and below each row's text."""

    def __init__(self, measured: MeasuredTable, size: float, air: float = 0) -> None:
        self.measured, self.size, self.air = measured, size, air
        self.table, self.rows, self.numeric = measured.table, measured.rows, measured.numeric
        self.indents = [0] * len(self.numeric)
        """Words that follow figures stand apart from them."""
        for at in range(1, len(self.numeric)):
            if self.numeric[at - 1] and not self.numeric[at]:
                self.indents[at] = PADDING * 2
        self.needs = [
            [ems * size + _MARGINS + indent for ems in column]
            for column, indent in zip(measured.ems, self.indents, strict=True)
        ]
        """For each column, the width that each cell would take on one line."""
        self.least = [self._least_width(at) for at in range(len(self.numeric))]

    def _least_width(self, at: int) -> float:
        """The width of a column's longest word, or more for a column of words."""
        wordy = self.size * _WORDY_EMS
        longest_word = min(self.measured.longest_words[at] * self.size + _MARGINS, 2 * wordy)
        widest_cell = max(self.needs[at][1:], default=0)
        return max(longest_word + self.indents[at], min(widest_cell, wordy))

    def fits(self, width: float) -> bool:
        """Whether it fits a width with only its headings wrapped."""
        columns = zip(self.least, self.needs, strict=True)
        return sum(max(least, *needs[1:]) for least, needs in columns) <= width

    def is_split(self, width: float) -> bool:
        """Whether some of its columns must go on in a further table."""
        return len(self._runs(width)) > 1

    def flowables(self, width: float) -> list[Flowable]:
        """The table. One that is too wide goes on in further tables below."""
        return [self._ruled(run, self._widths(run, width)) for run in self._runs(width)]

    def _runs(self, width: float) -> list[list[int]]:
        """The columns in runs that fit the width, each beginning with the first column."""
        runs = [[0]]
        for at in range(1, len(self.least)):
            if len(runs[-1]) > 1 and sum(self.least[n] for n in (*runs[-1], at)) > width:
                runs.append([0])
            runs[-1].append(at)
        return runs

    def _widths(self, run: Sequence[int], width: float) -> list[float]:
        """Widths that fill the width. Short columns get all they want before long ones wrap."""
        widths = {at: self.least[at] for at in run}
        spare = width - sum(widths.values())
        for first_row in (1, 0):  # A heading wraps sooner than a cell.
            lacks = {at: max(self.needs[at][first_row:], default=0) - widths[at] for at in run}
            for done, at in enumerate(sorted(run, key=lacks.__getitem__)):
                extra = max(0.0, min(lacks[at], spare / (len(run) - done)))
                widths[at] += extra
                spare -= extra
        return [each + spare / len(run) for each in widths.values()]

    def _ruled(self, run: Sequence[int], widths: Sequence[float]) -> RuledTable:
        """The columns of one run as a table."""
        columns, left = [], 0.0
        for at, width in zip(run, widths, strict=True):
            is_tinted = at == self.table.featured
            columns.append(RuledColumn(left, width, self.indents[at], self.numeric[at], is_tinted))
            left += width
        whole, rows = Tag("Table"), list[RuledRow]()
        for number, texts in enumerate(self.rows):
            is_blank = not any(texts[at] for at in run[1:])
            if is_blank and len(run) < len(texts):
                continue  # This part of a wide table has nothing for the row.
            if rows and self.measured.is_total(number) and not is_blank:
                rows[-1] = rows[-1]._replace(has_heavy_rule=True)
            tag = Tag("TR", whole)
            cells = [self._cell(number, at, w, tag) for at, w in zip(run, widths, strict=True)]
            height = max([cell.height for cell in cells]) + 2 * self.air
            rows.append(RuledRow(cells, height, has_heavy_rule=not rows))
        return RuledTable(columns, rows, self.size, self.air)

    def _cell(self, number: int, at: int, width: float, row: Tag) -> PlainCell | TaggedParagraph:
        if number == 0:
            tag = Tag("TH", row, "Column")
        elif at == 0:
            tag = Tag("TH", row, "Row")
        else:
            tag = Tag("TD", row)
        text, font = self.rows[number][at], self.measured.font(number, at)
        if self.needs[at][number] <= width + 0.01:
            lines = text.split("\n")
            return PlainCell(lines, font, tag, len(lines) * self.size * LEADING)
        side = TA_RIGHT if self.numeric[at] else TA_LEFT
        wrapped = paragraph(text, style(self.size, font == BOLD, alignment=side), tag)
        wrapped.wrap(width - 2 * PADDING - self.indents[at], 0)
        return wrapped
