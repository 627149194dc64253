"""Paragraphs, tables and charts for a page, all from plain text."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.pagesizes import LETTER
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether

from desktop.exhibits.model import Bullets, Chart, Part, Table, shown
from desktop.report.drawing import ChartFlowable
from desktop.report.rows import PADDING, PrintedRow, Rows
from desktop.report.text import LEADING, Lead, Style, TextBlock, width_of
from desktop.text import fonts
from rates_db.base.errors import InputError, quoted

REGULAR, BOLD = "TextBlock", "Text-Bold"
MARGIN = 54
WIDTH = LETTER[0] - 2 * MARGIN

INK = colors.HexColor("#12304f")
RULE = colors.HexColor("#b8bfc7")
TINT = colors.HexColor("#eef2f6")

_MOST_SLACK = 60
_KEPT_TOGETHER = 20


@cache
def _glyphs() -> frozenset[str]:
    """Registers the fonts, and returns the characters that both have."""
    faces = [TTFont(REGULAR, fonts.REGULAR), TTFont(BOLD, fonts.BOLD)]
    for face in faces:
        pdfmetrics.registerFont(face)
    shared = set.intersection(*({*face.face.charToGlyph} for face in faces))
    return frozenset(map(chr, shared)) | {"\n"}


def printable(text: str, field: str = "The text") -> str:
    """The text in composed form. A character that would print as a box is an error."""
    text = unicodedata.normalize("NFC", text)
    if not _glyphs().issuperset(text):
        text = "".join(
            " " if c.isspace() and c != "\n" else c for c in text if unicodedata.category(c) != "Cf"
        )
        if lacking := sorted(set(text) - _glyphs()):
            named = ", ".join(f"{char} (U+{ord(char):04X})" for char in lacking[:5])
            raise InputError(
                f"{field} {quoted(text)} has characters that the quote's font cannot print: "
                f"{named}. Write it in Latin letters."
            )
    return text


class Typesetter:
    """Makes flowables. `size` is that of body text, in points; all else is in proportion."""

    def __init__(self, size: float, least: float = 0) -> None:
        _glyphs()
        self.size = size
        self.small = max(least, size * 0.88)

    def text(
        self, text: str, size: float = 0, bold: bool = False, right: bool = False, **style: Any
    ) -> TextBlock:
        font = BOLD if bold else REGULAR
        return TextBlock(printable(text), Style(font, size or self.size, right, **style))

    def labeled(self, label: str, text: str, size: float = 0) -> TextBlock:
        style = Style(REGULAR, size or self.small, before=self.size * 0.3)
        return TextBlock(printable(text), style, Lead(f"{printable(label)}: ", BOLD))

    def note(self, text: str) -> TextBlock:
        return self.text(text, self.small, before=self.size * 0.3)

    def heading(self, text: str, scale: float = 1.1) -> TextBlock:
        spacing = {"before": self.size * 0.9, "after": 2, "keep_with_next": True}
        return self.text(text, self.size * scale, True, False, color=INK, **spacing)

    def bullets(self, bullets: Bullets) -> list[Flowable]:
        style, bullet = Style(REGULAR, self.small, after=1), Lead("•   ", REGULAR, hangs=True)
        items = [TextBlock(printable(item), style, bullet) for item in bullets.items]
        return [self.heading(bullets.title), *items] if items else []

    def grid(
        self, rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any
    ) -> platypus.Table:
        """Cells with the house padding. A plain string must already be `printable`."""
        usual: list[Any] = [
            ("FONT", (0, 0), (-1, -1), REGULAR, self.small, self.small * LEADING),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("TOPPADDING", (0, 0), (-1, -1), 0.6),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 1.6),
            ("LEFTPADDING", (0, 0), (-1, -1), PADDING),
            ("RIGHTPADDING", (0, 0), (-1, -1), PADDING),
        ]
        return platypus.Table(rows, widths, style=[*usual, *commands], hAlign="LEFT", **options)

    def table(self, table: Table) -> list[Flowable]:
        """A table at full width; one too wide for that goes on in further tables below."""
        rows = [[printable(shown(cell)) for cell in row] for row in (table.headings, *table.rows)]
        strong = {0, len(rows) - 1} if table.has_total else {0}
        columns = list(zip(*rows, strict=True))
        numeric = [table.is_numeric(at) for at in range(len(columns))]
        needs = [
            [self._width(cell, number in strong) for number, cell in enumerate(column)]
            for column in columns
        ]
        least = list(map(self._least_width, columns, needs, numeric))

        def lines(number: int, at: int, width: float) -> list[str]:
            cell = rows[number][at]
            if needs[at][number] <= width + 0.01 and "\n" not in cell:
                return [cell] if cell else []
            block = self.text(cell, self.small, number in strong)
            block.wrap(width - 2 * PADDING, 0)
            return block.lines

        flowables: list[Flowable] = [self.heading(table.title)] if table.title else []
        for run in _column_runs(least):
            widths = _fit_to_page([least[at] for at in run], [max(needs[at]) for at in run])
            made = [
                PrintedRow(
                    [lines(number, at, width) for at, width in zip(run, widths, strict=True)],
                    BOLD if number in strong else REGULAR,
                    TINT if number and number % 2 == 0 else None,
                    ruled=number > 0 and number in strong,
                )
                for number in range(len(rows))
            ]
            flowables.append(Rows(made, widths, [numeric[at] for at in run], self.small, INK))
        return flowables

    def _least_width(self, column: Sequence[str], needs: Sequence[float], numeric: bool) -> float:
        """The least width of a column. Figures never wrap, and words keep a readable width."""
        if numeric:
            return max([*(self._width(word, True) for word in column[0].split()), *needs[1:]])
        longest = max(self._width(word, True) for word in " ".join(column).split() or [""])
        return min(max(longest, min(max(needs), self.small * 9)), WIDTH / 3)

    def _width(self, text: str, bold: bool) -> float:
        return width_of(text, BOLD if bold else REGULAR, self.small) + 2 * PADDING

    def chart(self, chart: Chart, height: float = 0) -> Flowable:
        for text in (chart.title, *(series.name for series in chart.series)):
            printable(text)
        return ChartFlowable(chart, REGULAR, self.small, WIDTH, height or self.size * 19)

    def part(self, part: Part) -> list[Flowable]:
        if isinstance(part, str):
            return [self.text(part, before=self.size * 0.5)] if part else []
        if isinstance(part, Chart):
            return [self.chart(part)]
        if isinstance(part, Bullets):
            return self.bullets(part)
        flowables = self.table(part)
        if len(part.rows) < _KEPT_TOGETHER:
            return [KeepTogether(flowables)]
        flowables[0].keepWithNext = False  # Or the title would take all its rows to a new page.
        return [CondPageBreak(self.size * 10), *flowables]


def _column_runs(least: Sequence[float]) -> list[list[int]]:
    """The columns in runs that fit the page, each beginning with the first column."""
    runs = [[0]]
    for at in range(1, len(least)):
        if len(runs[-1]) > 1 and sum(least[column] for column in (*runs[-1], at)) > WIDTH:
            runs.append([0])
        runs[-1].append(at)
    return runs


def _fit_to_page(least: Sequence[float], wanted: Sequence[float]) -> list[float]:
    """Widths for the page. Short columns get all they want before long ones wrap."""
    widths, spare = list(least), WIDTH - sum(least)
    order = sorted(range(len(least)), key=lambda at: wanted[at] - least[at])
    for done, at in enumerate(order):
        extra = max(0.0, min(wanted[at] - least[at], spare / (len(order) - done)))
        widths[at] += extra
        spare -= extra
    return [width + min(spare / len(widths), _MOST_SLACK) for width in widths]
