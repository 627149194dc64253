"""A letter's second page on paper."""

from collections.abc import Sequence

from reportlab.platypus import CondPageBreak, Flowable, PageBreak

from desktop.exhibits.model import Exhibit, ExhibitPart, Table
from desktop.report.pages import HEIGHT, WIDTH
from desktop.report.tables import MeasuredTable, TableSetter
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
    parts = [MeasuredTable(part) if isinstance(part, Table) else part for part in workings.parts]
    for size, air in _SIZES:
        page = _on_one_page(workings.title, parts, size, air)
        if page:
            return [PageBreak(), *page]
    return [PageBreak(), *Typesetter(SMALL, SMALL).exhibit(workings, 2)]


def _on_one_page(
    title: str, parts: Sequence[ExhibitPart | MeasuredTable], size: float, air: float
) -> list[Flowable] | None:
    """The page in type of one size, or None if it does not fit.

    The parts run across the page as far as the last wide table. The rest are in two columns.
    """
    across = 0
    for count, part in enumerate(parts, start=1):
        if isinstance(part, MeasuredTable):
            table = TableSetter(part, size)
            if size > LEAST and table.is_split(WIDTH):
                return None
            if not table.fits(COLUMN):
                across = count
    above, below = parts[:across], parts[across:]
    wide, narrow = Typesetter(size, size, WIDTH, air), Typesetter(size, size, COLUMN, air)
    page = [
        wide.heading(title, 2, 1.4),
        *wide.parts(above, 3),
        two_columns(narrow.parts(below, 3)),
    ]
    return page if height_of(page) <= HEIGHT else None
