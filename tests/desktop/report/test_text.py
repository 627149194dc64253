import re

import pytest

from desktop.exhibits.model import Exhibit, Table, count
from desktop.report.pages import exhibit_pdf
from desktop.report.text import width_of
from desktop.report.typeset import REGULAR, Typesetter
from desktop.text.wording import wording
from tests.helpers import pages_of

WORDS = " ".join(f"word{number}" for number in range(80))


@pytest.mark.parametrize("text", [WORDS, "W" * 300, f"a {'W' * 90} b\n\nc"])
def test_every_letter_is_set_within_the_width(text):
    block = Typesetter(10).labeled("Label", text, 10)
    block.wrap(150, 1000)
    assert "".join("".join(block.lines).split()) == "".join(text.split())
    first, *rest = (width_of(line, REGULAR, 10) for line in block.lines)
    assert max(block.first_indent + first, *rest) <= 150.01


def test_a_split_at_the_foot_of_a_page_loses_no_line():
    block = Typesetter(10).labeled("Label", WORDS, 10)
    head, rest = block.split(150, 50)
    assert head.wrap(150, 50)[1] <= 50
    rest.wrap(150, 1000)
    assert head.lines + rest.lines == block.lines
    assert block.split(150, 20) == []


def test_a_long_table_repeats_its_headings_and_loses_no_row():
    table = Table(["Day", "Therms"], [[f"day{n}.", count(n)] for n in range(150)], "Each")
    pages = pages_of(exhibit_pdf(Exhibit("Days", [table]), "", wording()))
    assert len(pages) > 2
    assert all("Day Therms" in page for page in pages)
    assert re.findall(r"day(\d+)\.", " ".join(pages)) == [str(n) for n in range(150)]
