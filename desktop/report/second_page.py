"""A letter's second page on paper."""

from reportlab.platypus import CondPageBreak, Flowable, PageBreak

from desktop.exhibits.model import Exhibit, Table
from desktop.report.pages import HEIGHT, WIDTH
from desktop.report.tables import TableSetter
from desktop.report.typeset import COLUMN, Typesetter, height_of, two_columns

SMALL, LEAST = 9.5, 9
"""Sizes of type, in points."""
_SIZES = ((11, 1.5), (10, 1), (SMALL, 1), (LEAST, 0.3))
"""The sizes of type to try, each with the room above and below a table's rows."""


def second_page(workings: Exhibit, type_: Typesetter, on_its_own: bool) -> list[Flowable]:
    """How the figures were worked out: on one page, in the largest type that fits."""
    if not on_its_own:
        small = Typesetter(type_.small, type_.small)
        return [CondPageBreak(HEIGHT * 0.3), *small.exhibit(workings, 2)]
    for size, air in _SIZES:
        if size > LEAST and any(TableSetter(t, size, 0).is_split(WIDTH) for t in workings.tables):
            continue
        wide, narrow = (Typesetter(size, size, width, air) for width in (WIDTH, COLUMN))
        across = max(
            (
                at + 1
                for at, part in enumerate(workings.parts)
                if isinstance(part, Table) and not TableSetter(part, size, 0).fits(COLUMN)
            ),
            default=0,
        )
        page = [
            wide.heading(workings.title, 2, 1.4),
            *wide.parts(workings.parts[:across], 3),
            two_columns(narrow.parts(workings.parts[across:], 3)),
        ]
        if height_of(page) <= HEIGHT:
            return [PageBreak(), *page]
    return [PageBreak(), *Typesetter(SMALL, SMALL).exhibit(workings, 2)]
