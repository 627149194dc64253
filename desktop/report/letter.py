"""A letter on paper: a page that answers, a page that shows the work, and any added pages."""

from collections.abc import Iterator

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether

from desktop.exhibits.letter.model import Letter
from desktop.exhibits.model import Exhibit, Table
from desktop.report.letterhead import letterhead
from desktop.report.pages import HEIGHT, WIDTH, Furniture, paginate
from desktop.report.second_page import SMALL, second_page
from desktop.report.tables import INK, TableSetter
from desktop.report.text import printable
from desktop.report.typeset import COLUMN, Typesetter, height_of, two_columns
from desktop.text.wording import Wording
from rates_db.model.case import Customer
from rates_db.storage.settings import Settings

BODY, LARGE_PRINT = 11, 16
"""Sizes of type, in points."""
_CHART_HEIGHTS = (78, 140)
"""The chart takes what room page 1 has left, between these. With less it is left out."""
_MOST_LARGE_ROWS = 5
"""A table on page 1 with more rows than this is in small type."""


def _typesetter(large_print: bool) -> Typesetter:
    return Typesetter(LARGE_PRINT, LARGE_PRINT) if large_print else Typesetter(BODY, SMALL)


def check_printable(customer: Customer, settings: Settings) -> None:
    """Raise InputError, naming the field, for a character that the font lacks."""
    for field in ("name", "account", "address", "mailing_address"):
        printable(getattr(customer, field), f"The customer's {field.replace('_', ' ')}")
    for field in ("company", "company_address", "phone", "representative", "complaints"):
        printable(getattr(settings, field), f"In Settings, the {field.replace('_', ' ')}")


def letter_pdf(letter: Letter, say: Wording, large_print: bool) -> bytes:
    type_ = _typesetter(large_print)

    def story() -> Iterator[Flowable]:
        first, fits = _first_page(letter, type_)
        yield from first
        if letter.workings:
            yield from second_page(letter.workings, type_, on_its_own=fits and not large_print)
        for page in letter.added:
            yield from (CondPageBreak(HEIGHT * 0.45), *type_.exhibit(page, 2))

    footer = letter.number if large_print else letter.footer
    title = f"{letter.title} {letter.number}"
    return paginate(lambda: list(story()), Furniture(title, footer, say, type_.small))


def exhibit_pdf(exhibit: Exhibit, footer: str, say: Wording) -> bytes:
    """An analysis by itself."""
    type_ = _typesetter(large_print=False)
    return paginate(lambda: type_.exhibit(exhibit, 1), Furniture(exhibit.title, footer, say, SMALL))


def _first_page(letter: Letter, type_: Typesetter) -> tuple[list[Flowable], bool]:
    """The letter itself, and whether it fits one page. If not, the next step follows the answer."""
    answer = type_.size * (1.4 if type_.size == BODY else 1.2)
    opening = [
        letterhead(letter, type_),
        type_.text(letter.greeting, spaceBefore=0),
        type_.text(letter.answer, answer, role="H2", bold=True, textColor=INK),
        *type_.part(letter.detail, 3),
    ]
    figures: list[Flowable] = []
    for part in letter.figures:
        if isinstance(part, Table):
            is_big = len(part.rows) > _MOST_LARGE_ROWS or not TableSetter(part, type_.size, 0).fits(
                WIDTH
            )
            figures += type_.table(part, 3, *((type_.small, 1) if is_big else (type_.size, 2.5)))
        else:
            figures.append(type_.text(part, type_.small, spaceBefore=0))
    points = type_.bullets(letter.points, 3)
    steps: list[Flowable] = [
        type_.text(text, lead=lead, spaceBefore=type_.size * (0.15 if at else 0.7))
        for at, (lead, text) in enumerate(letter.steps)
    ]
    closing = [type_.text(letter.closing)]
    if letter.complaints:
        closing.append(type_.text(letter.complaints, type_.small))
    rest = [*opening, *figures, *steps, *closing]
    if type_.size == BODY and len(points) > 2 and height_of([*rest, *points]) > HEIGHT:
        _, *items = Typesetter(BODY, SMALL, COLUMN).bullets(letter.points, 3)
        points = [points[0], two_columns(items)]
    room = HEIGHT - height_of([*opening, *figures, *points, *steps, *closing])
    if room < 0:
        kept = [KeepTogether(figures)] if height_of(figures) < HEIGHT / 2 else figures
        return [*opening, *steps, *points, *kept, *closing], False
    least, most = (height * type_.small / SMALL for height in _CHART_HEIGHTS)
    if letter.chart and (height := min(most, room - type_.size)) >= least:
        figures.append(type_.chart(letter.chart, height))
    return [*opening, *figures, *points, *steps, *closing], True
