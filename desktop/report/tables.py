"""An exhibit's table as tagged Platypus tables that fit a width."""

from collections.abc import Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.platypus import Flowable

from desktop.exhibits.model import Table, shown
from desktop.report.tags import Tag
from desktop.report.text import BOLD, LEADING, REGULAR, paragraph, printable, style, width_of

INK = colors.HexColor("#12304f")
RULE = colors.HexColor("#b8bfc7")
TINT = colors.HexColor("#e9eef4")

_PADDING = 4
_LEAST_ROWS = 3
"""A table that goes over pages leaves at least this many rows on each."""
_WORDY_EMS = 8
"""A column of words is not squeezed below this width."""


class _Line(str):
    """A cell whose text needs no wrapping, and so no paragraph."""

    tag: Tag


class Grid(platypus.Table):
    """A table whose rules and shading are marked as decoration, and its cells by their tags."""

    canv: Any

    def _drawBkgrnd(self) -> None:
        with self.canv.marking(None):
            super()._drawBkgrnd()  # type: ignore[misc]

    def _drawLines(self) -> None:
        with self.canv.marking(None):
            super()._drawLines()  # type: ignore[misc]

    def _drawCell(self, cell: object, *place: object) -> None:
        if isinstance(cell, _Line):
            with self.canv.marking(cell.tag):
                super()._drawCell(cell, *place)  # type: ignore[misc]
        elif cell:
            super()._drawCell(cell, *place)  # type: ignore[misc]


def arranged(
    rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any
) -> Grid:
    """Flowables side by side, with no padding. It is no table to a screen reader."""
    flush = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    usual = [*flush, ("VALIGN", (0, 0), (-1, -1), "TOP"), ("FONT", (0, 0), (-1, -1), REGULAR)]
    return Grid(rows, widths, style=[*usual, *commands], hAlign="LEFT", **options)


class TableSetter:
    """Sets one table in type of some size. `air` is the room above and below each row's text."""

    def __init__(self, table: Table, size: float, air: float) -> None:
        self.table, self.size, self.air = table, size, air
        self.rows = [[printable(shown(c)) for c in row] for row in (table.headings, *table.rows)]
        self.numeric = [table.is_numeric(at) for at in range(len(table.headings))]
        self.indents = [
            _PADDING * 2 * (at > 0 and self.numeric[at - 1] and not is_numeric)
            for at, is_numeric in enumerate(self.numeric)
        ]
        """Words that follow figures stand apart from them."""
        self.needs = [
            [
                self._width(row[at], self._font(number, at)) + self.indents[at]
                for number, row in enumerate(self.rows)
            ]
            for at in range(len(table.headings))
        ]
        """For each column, the width that each cell would take on one line."""
        self.least = [self._least_width(at) for at in range(len(table.headings))]

    def _font(self, row: int, column: int) -> str:
        is_total = self.table.has_total and row == len(self.rows) - 1
        return BOLD if row == 0 or is_total or column == self.table.featured else REGULAR

    def _width(self, text: str, font: str) -> float:
        widest = max(width_of(line, font, self.size) for line in text.split("\n"))
        return widest + 2 * _PADDING + 0.1

    def _least_width(self, at: int) -> float:
        """The width of a column's longest word, or more for a column of words."""
        words = {w for row in self.rows for line in row[at].split("\n") for w in line.split(" ")}
        longest = min(max(self._width(word, BOLD) for word in words), self.size * 2 * _WORDY_EMS)
        cells = max(self.needs[at][1:], default=0)
        return max(longest + self.indents[at], min(cells, self.size * _WORDY_EMS))

    def fits(self, width: float) -> bool:
        """Whether it fits a width with only its headings wrapped."""
        return (
            sum(max(least, *needs[1:]) for least, needs in zip(self.least, self.needs, strict=True))
            <= width
        )

    def is_split(self, width: float) -> bool:
        """Whether some of its columns must go on in a further table."""
        return len(self._runs(width)) > 1

    def flowables(self, width: float) -> list[Flowable]:
        """The table. One that is too wide goes on in further tables below."""
        return [self._grid(run, self._widths(run, width)) for run in self._runs(width)]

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

    def _cell(self, number: int, at: int, width: float, row: Tag) -> object:
        scope = "Column" if number == 0 else "Row" if at == 0 else ""
        text, tag = self.rows[number][at], Tag("TH" if scope else "TD", row, scope)
        if self.needs[at][number] <= width + 0.01:
            line = _Line(text)
            line.tag = tag
            return line
        side = TA_RIGHT if self.numeric[at] else TA_LEFT
        return paragraph(
            text, style(self.size, self._font(number, at) == BOLD, alignment=side), tag
        )

    def _grid(self, run: Sequence[int], widths: Sequence[float]) -> Flowable:
        whole, cells = Tag("Table"), []
        for number, texts in enumerate(self.rows):
            if len(run) < len(texts) and not any(texts[at] for at in run[1:]):
                continue  # This part of a wide table has nothing for the row.
            row = Tag("TR", whole)
            cells.append([self._cell(number, *each, row) for each in zip(run, widths, strict=True)])
        return Grid(
            cells,
            widths,
            style=self._commands(
                run, self.table.has_total and any(self.rows[-1][at] for at in run[1:])
            ),
            hAlign="LEFT",
            repeatRows=1,
            rowSplitRange=(1 + _LEAST_ROWS, -_LEAST_ROWS) if len(cells) > 2 * _LEAST_ROWS else None,
            spaceAfter=self.size * 0.4,
        )

    def _commands(self, run: Sequence[int], has_total: bool) -> list[Any]:
        every = ((0, 0), (-1, -1))
        commands: list[Any] = [
            ("FONT", *every, REGULAR, self.size, self.size * LEADING),
            ("FONTNAME", (0, 0), (-1, 0), BOLD),
            ("VALIGN", *every, "TOP"),
            ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
            ("TOPPADDING", *every, self.air - 0.5),
            ("BOTTOMPADDING", *every, self.air + 0.5),
            ("LEFTPADDING", *every, _PADDING),
            ("RIGHTPADDING", *every, _PADDING),
            ("LINEBELOW", (0, 1), (-1, -1), 0.25, RULE),
            ("LINEBELOW", (0, 0), (-1, 0), 0.8, INK),
        ]
        if has_total:
            last = ((0, -1), (-1, -1))
            commands += [("FONTNAME", *last, BOLD), ("LINEABOVE", *last, 0.8, INK)]
        for place, at in enumerate(run):
            column = ((place, 0), (place, -1))
            if self.numeric[at]:
                commands.append(("ALIGN", *column, "RIGHT"))
            if self.indents[at]:
                commands.append(("LEFTPADDING", *column, _PADDING + self.indents[at]))
            if at == self.table.featured:
                commands += [("FONTNAME", *column, BOLD), ("BACKGROUND", *column, TINT)]
        return commands
