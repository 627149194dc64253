"""Flowables onto US Letter pages, each with its footer."""

import io
from collections.abc import Callable, Sequence

from reportlab.lib.pagesizes import LETTER
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from desktop.exhibits.model import Exhibit
from desktop.report.typeset import MARGIN, REGULAR, RULE, WIDTH, Typesetter, printable
from desktop.text.wording import Wording

TOP, BOTTOM = 40, 52


def paginate(
    story: Sequence[Flowable], title: str, footer: str, say: Wording, size: float
) -> tuple[bytes, int]:
    """The PDF and its number of pages."""

    def draw_footer(canvas: Canvas, _: object) -> None:
        canvas.setStrokeColor(RULE)
        canvas.setLineWidth(0.5)
        canvas.line(MARGIN, BOTTOM - 6, MARGIN + WIDTH, BOTTOM - 6)
        # The count of pages is not known yet, so each footer is a form that is filled in last.
        canvas.doForm(f"footer{canvas.getPageNumber()}")

    class Numbered(Canvas):
        def save(self) -> None:
            pages = self.getPageNumber() - 1
            for page in range(1, pages + 1):
                self.beginForm(f"footer{page}")
                self.setFont(REGULAR, size)
                self.drawString(MARGIN, BOTTOM - 9 - size, printable(footer))
                count = say.get("quote.page", page=page, pages=pages)
                self.drawRightString(MARGIN + WIDTH, BOTTOM - 9 - size, count)
                self.endForm()
            super().save()

    out = io.BytesIO()
    frame = Frame(MARGIN, BOTTOM, WIDTH, LETTER[1] - TOP - BOTTOM, 0, 0, 0, 0)
    document = BaseDocTemplate(
        out,
        pagesize=LETTER,
        pageTemplates=[PageTemplate(frames=[frame], onPageEnd=draw_footer)],
        title=title,
        author="",
        subject="",
        creator="RateDesk",
        lang=say.get("language"),
        initialFontName=REGULAR,
    )
    maker: Callable[..., Canvas] = Numbered
    document.build(list(story), canvasmaker=maker)
    return out.getvalue(), document.page


def exhibit_story(exhibit: Exhibit, type_: Typesetter) -> list[Flowable]:
    parts = (flowable for part in exhibit.parts for flowable in type_.part(part))
    return [type_.heading(exhibit.title, 1.5), *parts]


def exhibit_pdf(exhibit: Exhibit, footer: str, say: Wording) -> bytes:
    """An analysis by itself."""
    type_ = Typesetter(10)
    return paginate(exhibit_story(exhibit, type_), exhibit.title, footer, say, type_.small)[0]
