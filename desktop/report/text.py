"""Plain text wrapped to a width.

reportlab's Paragraph reads markup, which a customer's name must never be taken for, and took half
of a quote's time.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from reportlab.lib.colors import Color, black
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

LEADING = 1.2
_WORD = re.compile(r"\n|[^ \n]+")


class Style(NamedTuple):
    font: str
    size: float
    right: bool = False
    color: Color = black
    before: float = 0
    after: float = 0
    keep_with_next: bool = False


class Lead(NamedTuple):
    """A label before the first line, or a bullet from which every line hangs."""

    text: str
    font: str
    hangs: bool = False


@lru_cache(maxsize=4096)
def width_of(text: str, font: str, size: float) -> float:
    return stringWidth(text, font, size)


class TextBlock(Flowable):
    def __init__(self, text: str, style: Style, lead: Lead | None = None) -> None:
        super().__init__()
        self.text, self.style, self.lead = text, style, lead
        self.spaceBefore, self.spaceAfter = style.before, style.after
        self.keepWithNext = style.keep_with_next
        self.first_indent = width_of(lead.text, lead.font, style.size) if lead else 0
        self.indent = self.first_indent if lead and lead.hangs else 0
        self.width, self.lines = -1, list[str]()

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        if aW != self.width:
            self.width, self.lines = aW, list(self._lines(aW))
            self.height = len(self.lines) * self.style.size * LEADING
        return self.width, self.height

    def _lines(self, width: float) -> Iterator[str]:
        font, size = self.style.font, self.style.size
        space, line, room = width_of(" ", font, size), list[str](), width - self.first_indent
        for word in self._words(width - self.indent):
            needed = 0 if word == "\n" else width_of(word, font, size)
            if word == "\n" or (needed > room + 0.01 and room < width - self.indent):
                yield " ".join(line)
                line, room = [], width - self.indent
            if word != "\n":
                line.append(word)
                room -= needed + space
        if line:
            yield " ".join(line)

    def _words(self, width: float) -> Iterator[str]:
        """Words and line breaks. A word wider than the line comes in pieces."""
        font, size = self.style.font, self.style.size
        for word in _WORD.findall(self.text):
            while len(word) > 1 and width_of(word, font, size) > width + 0.01:
                cut = 1
                while stringWidth(word[: cut + 1], font, size) <= width:
                    cut += 1
                yield word[:cut]
                word = word[cut:]
            yield word

    def split(self, aW: float, aH: float) -> list[Flowable]:
        """Split at the foot of a page, leaving at least two lines on each side."""
        self.wrap(aW, aH)
        fit = min(int(aH / (self.style.size * LEADING)), len(self.lines) - 2)
        if fit < 2:
            return []
        head = TextBlock("\n".join(self.lines[:fit]), self.style._replace(after=0), self.lead)
        rest = TextBlock("\n".join(self.lines[fit:]), self.style._replace(before=0))
        rest.first_indent = rest.indent = self.indent
        return [head, rest]

    def draw(self) -> None:
        style, pen = self.style, self.canv.beginText()
        baseline = self.height - style.size
        pen.setFillColor(style.color)
        if self.lead:
            pen.setTextOrigin(0, baseline)
            pen.setFont(self.lead.font, style.size)
            pen.textLine(self.lead.text)
        pen.setFont(style.font, style.size)
        for at, line in enumerate(self.lines):
            left = self.indent if at else self.first_indent
            if style.right:
                left = self.width - width_of(line, style.font, style.size)
            pen.setTextOrigin(left, baseline - at * style.size * LEADING)
            pen.textLine(line)
        self.canv.drawText(pen)
