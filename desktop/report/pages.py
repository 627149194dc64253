"""Flowables onto US Letter pages, each with its footer."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from reportlab.lib.pagesizes import LETTER
from reportlab.lib.units import inch
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from desktop.report.ruled import RULE
from desktop.report.tags import TaggedCanvas
from desktop.report.text import REGULAR, printable
from desktop.text.wording import Wording

LEFT, WIDTH = 1.0 * inch, 6.75 * inch
TOP, BOTTOM = 0.5 * inch, 0.7 * inch
HEIGHT = LETTER[1] - TOP - BOTTOM

_NEARLY_EMPTY = 0.2 * HEIGHT
_SHORTER_BY = (0, 40, 80, 130)
"""Pages after the first are made shorter by each in turn, until the last is not nearly empty."""


class Furniture(NamedTuple):
    """What a document has besides its story."""

    title: str
    footer: str
    say: Wording
    size: float


def paginate(story: Callable[[], Sequence[Flowable]], furniture: Furniture) -> bytes:
    """A story as a PDF. Laying a story out uses it up, so it is made anew for each try."""
    tries = []
    for shorter in _SHORTER_BY:
        document = _Document(furniture, shorter)
        document.build(list(story()), canvasmaker=document.new_canvas)
        tries.append(document.out.getvalue())
        if document.page == 1 or document.filled >= _NEARLY_EMPTY:
            return tries[-1]
    return tries[0]


class _Document(BaseDocTemplate):
    frame: Any

    def __init__(self, furniture: Furniture, shorter: float) -> None:
        self.out, self.furniture = io.BytesIO(), furniture
        self.filled = 0.0
        """How far down the page the story has come."""
        first, later = (
            Frame(LEFT, BOTTOM + less, WIDTH, HEIGHT - less, 0, 0, 0, 0) for less in (0, shorter)
        )
        super().__init__(
            self.out,
            pagesize=LETTER,
            pageTemplates=[
                PageTemplate("first", [first], autoNextPageTemplate="later"),
                PageTemplate("later", [later]),
            ],
            title=furniture.title,
            displayDocTitle=True,
            author="",
            subject="",
            creator="RateDesk",
            lang=furniture.say.get("language"),
            initialFontName=REGULAR,
        )

    def new_canvas(self, *args: Any, **options: Any) -> TaggedCanvas:
        return _NumberedCanvas(self.furniture, *args, **options)

    def afterFlowable(self, flowable: Flowable) -> None:
        if self.frame:
            self.filled = BOTTOM + HEIGHT - self.frame._y


class _NumberedCanvas(TaggedCanvas):
    """The count of pages is known last, so each footer is a form that is filled in on saving."""

    def __init__(self, furniture: Furniture, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.furniture = furniture

    def showPage(self) -> None:
        with self.marking(None):
            self.doForm(f"footer{self.getPageNumber()}")
        super().showPage()

    def save(self) -> None:
        _, footer, say, size = self.furniture
        pages, rule = self.getPageNumber() - 1, BOTTOM - 4
        for page in range(1, pages + 1):
            self.beginForm(f"footer{page}")
            self.setStrokeColor(RULE)
            self.setLineWidth(0.5)
            self.line(LEFT, rule, LEFT + WIDTH, rule)
            self.setFont(REGULAR, size)
            self.drawString(LEFT, rule - 3 - size, printable(footer))
            count = say.get("letter.page", page=page, pages=pages)
            self.drawRightString(LEFT + WIDTH, rule - 3 - size, count)
            self.endForm()
        super().save()
