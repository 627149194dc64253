"""A letter on paper: a page that answers, a page that shows the work, and any added pages."""

from collections.abc import Iterator

from reportlab.platypus import CondPageBreak, Flowable

from desktop.exhibits.letter.model import Letter
from desktop.exhibits.model import Exhibit
from desktop.report.first_page import first_page
from desktop.report.pages import HEIGHT, Furniture, paginate
from desktop.report.second_page import SMALL, second_page
from desktop.report.text import printable
from desktop.report.typeset import Typesetter
from desktop.text.wording import Wording
from rates_db.model.case import Customer
from rates_db.storage.settings import Settings

BODY, LARGE_PRINT = 11, 16
"""Sizes of type, in points."""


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
        first, fits = first_page(letter, type_)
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
