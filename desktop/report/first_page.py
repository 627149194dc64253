"""A letter's first page: the answer, three large figures, a chart and two boxes."""

from collections.abc import Sequence
from typing import Any

from reportlab.lib.enums import TA_CENTER
from reportlab.platypus import Flowable

from desktop.exhibits.letter.model import LargeFigure, Letter
from desktop.report.drawing import LabeledChart
from desktop.report.letterhead import letterhead
from desktop.report.pages import HEIGHT, WIDTH
from desktop.report.ruled import INK, RULE, TINT
from desktop.report.tables import MeasuredTable, TableSetter, arranged
from desktop.report.tags import Tag
from desktop.report.text import BOLD, ems_of, paragraph, style
from desktop.report.typeset import Typesetter, height_of

_ANSWER, _FIGURE = 17, 26
"""Sizes of type, in points. A long figure is made smaller."""
_PADDING, _GAP = 9, 12
_CHART_LINES = (7.5, 13)
"""The chart takes what room is left, between these times its type. With less it is left out."""
_EVERY = ((0, 0), (-1, -1))


def first_page(letter: Letter, type_: Typesetter) -> tuple[list[Flowable], bool]:
    """The letter itself, and whether it fits one page. If not, the steps come before the risks."""
    answer = max(_ANSWER, type_.size * 1.2)
    opening = [
        letterhead(letter, type_),
        type_.text(letter.greeting, spaceBefore=0),
        type_.text(letter.answer, answer, role="H2", bold=True, textColor=INK),
        *type_.part(letter.detail, 3),
        *([type_.notice(letter.notice)] if letter.notice else []),
    ]
    figures = [_large_figures(letter.figures, type_)] if letter.figures else []
    if letter.table:
        figures += _rates_table(MeasuredTable(letter.table), type_)
    if letter.basis:
        figures.append(type_.text(letter.basis, type_.small))
    closing = [type_.text(letter.closing, spaceBefore=type_.size)]
    if letter.complaints:
        closing.append(type_.text(letter.complaints, type_.small))
    boxes = _boxes(letter, type_)
    room = HEIGHT - height_of([*opening, *figures, boxes, *closing])
    least, most = (type_.small * lines for lines in _CHART_LINES)
    if room < 0:
        steps, points = _steps(letter, type_), type_.bullets(letter.points, 3)
        ahead, after = figures, []
        if height_of([*opening, *figures, *steps]) > HEIGHT:
            ahead, after = [], figures
        chart = [LabeledChart(letter.chart, type_.small, WIDTH, most)] if letter.chart else []
        return [*opening, *ahead, *steps, *after, *points, *chart, *closing], False
    height = min(most, room - type_.small * 1.5)
    if letter.chart and height >= least:
        figures.append(LabeledChart(letter.chart, type_.small, WIDTH, height))
    return [*opening, *figures, boxes, *closing], True


def _rates_table(table: MeasuredTable, type_: Typesetter) -> list[Flowable]:
    """Every rate side by side, in smaller type if the letter's own would split the table."""
    if TableSetter(table, type_.size).is_split(WIDTH):
        return type_.table(table, 3, type_.small, air=3)
    return type_.table(table, 3, type_.size, air=4)


def _large_figures(figures: Sequence[LargeFigure], type_: Typesetter) -> Flowable:
    """The figures as a table of one row, so that each is read with the words over it."""
    width = WIDTH / 3
    widest = max(ems_of(each.figure, BOLD) for each in figures)
    size = max(type_.size, min(_FIGURE, int((width - _PADDING * 2) / widest)))
    words = style(type_.size, alignment=TA_CENTER)
    large = style(size, bold=True, alignment=TA_CENTER, textColor=INK)
    table = Tag("Table")
    top, foot = Tag("TR", table), Tag("TR", table)
    over = [paragraph(each.over, words, Tag("TH", top, "Column")) for each in figures]
    cells = []
    for each in figures:
        cell = Tag("TD", foot)
        texts = ((each.figure, large), (each.under, words))
        cells.append([paragraph(text, look, Tag("P", cell)) for text, look in texts if text])
    marked = (at for at, each in enumerate(figures) if each.is_marked)
    return arranged(
        [over, cells],
        [width] * len(figures),
        *(("BACKGROUND", (at, 0), (at, 1), TINT) for at in marked),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEABOVE", (0, 0), (-1, 0), 1, INK),
        ("LINEBELOW", (0, 1), (-1, 1), 1, INK),
        ("LINEBEFORE", (1, 0), (-1, 1), 0.5, RULE),
        *((f"{side}PADDING", *_EVERY, 4) for side in ("LEFT", "RIGHT")),
        ("TOPPADDING", (0, 0), (-1, 0), _PADDING - 3),
        ("BOTTOMPADDING", (0, 1), (-1, 1), _PADDING - 1),
        spaceBefore=_GAP,
    )


def _steps(letter: Letter, type_: Typesetter) -> list[Flowable]:
    steps = (type_.text(text, lead=lead) for lead, text in letter.steps)
    return [type_.heading(letter.steps_title, 3), *steps]


def _boxes(letter: Letter, type_: Typesetter) -> Flowable:
    """The risks and the steps side by side. The box with more words is the wider."""
    risks = sum(map(len, letter.points.items))
    steps = sum(len(lead) + len(text) for lead, text in letter.steps)
    left = (WIDTH - _GAP) * min(0.64, max(0.45, risks / (risks + steps)))
    right = WIDTH - _GAP - left if risks else WIDTH

    def inside(width: float) -> Typesetter:
        return Typesetter(type_.size, type_.small, width - _PADDING * 2)

    cells: list[Any] = [_steps(letter, inside(right))]
    widths: list[float] = [right]
    commands: list[Any] = [("BOX", (-1, 0), (-1, 0), 1.5, INK)]
    if risks:
        cells = [inside(left).bullets(letter.points, 3), "", *cells]
        widths = [left, _GAP, right]
        commands.append(("BOX", (0, 0), (0, 0), 0.5, INK))
    for at in (0, -1):
        sides = ("LEFT", "RIGHT", "TOP", "BOTTOM")
        commands += [(f"{side}PADDING", (at, 0), (at, 0), _PADDING) for side in sides]
    return arranged([cells], widths, *commands, spaceBefore=_GAP)
