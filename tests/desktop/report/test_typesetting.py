"""Lines break where reportlab would break them, and a table loses no row over pages."""

import random

from reportlab.platypus import Paragraph

from desktop.exhibits.model import Table
from desktop.report.tables import MeasuredTable, TableSetter
from desktop.report.text import paragraph, style


def test_lines_break_where_reportlab_breaks_them():
    chance = random.Random(1)
    words = ["a", "therm", "$1,234.56", "año", "10\xa0a.m.", "transportation", "W" * 30]
    for _ in range(300):
        text = " ".join(chance.choices(words, [9, 9, 9, 9, 0.3, 9, 0.3], k=chance.randint(1, 40)))
        look, width = style(chance.choice((9, 9.5, 16)), leftIndent=12), chance.uniform(90, 480)
        ours, theirs = paragraph(text, look), Paragraph(text, look)
        assert ours.wrap(width, 0) == theirs.wrap(width, 0)
        assert [line for _, line in ours.blPara.lines] == [line for _, line in theirs.blPara.lines]


def test_a_split_table_keeps_every_row_with_three_on_each_page():
    table = Table(["Day", "Use"], [[str(day), "1"] for day in range(10)])
    (whole,) = TableSetter(MeasuredTable(table), 10).flowables(300)
    headings, *body = whole.rows
    assert whole.split(300, headings.height * 3.5) == []
    for room, on_first in ((4.5, 3), (6.5, 5), (10.5, 7)):
        first, rest = whole.split(300, headings.height * room)
        assert first.rows == [headings, *body[:on_first]]
        assert rest.rows == [headings, *body[on_first:]]
