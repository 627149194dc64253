"""Plain text as tagged paragraphs, in a font that has its characters."""

import unicodedata
from functools import cache, lru_cache
from html import escape
from typing import Any

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Flowable, Paragraph

from desktop.report.tags import Tag, TaggedCanvas
from desktop.text import fonts
from rates_db.base.errors import InputError, quoted

REGULAR, BOLD = "Text", "Text-Bold"
LEADING = 1.2


@cache
def _glyphs() -> frozenset[str]:
    """Registers the fonts, and returns the characters that both have."""
    faces = [TTFont(REGULAR, fonts.REGULAR), TTFont(BOLD, fonts.BOLD)]
    for face in faces:
        pdfmetrics.registerFont(face)
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD)
    shared = set.intersection(*({*face.face.charToGlyph} for face in faces))
    return frozenset(map(chr, shared)) | {"\n"}


def printable(text: str, field: str = "The text") -> str:
    """The text in composed form. A character that would print as a box is an error."""
    text = unicodedata.normalize("NFC", text)
    if not _glyphs().issuperset(text):
        text = "".join(
            " " if c.isspace() and c != "\n" else c for c in text if unicodedata.category(c) != "Cf"
        )
        lacking = sorted(set(text) - _glyphs())
        if lacking:
            named = ", ".join(f"{char} (U+{ord(char):04X})" for char in lacking[:5])
            raise InputError(
                f"{field} {quoted(text)} has characters that the quote's font cannot print: "
                f"{named}. Write it in Latin letters."
            )
    return text


@lru_cache(maxsize=4096)
def ems_of(text: str, font: str) -> float:
    """The width of some text in type of size 1."""
    _glyphs()
    return pdfmetrics.stringWidth(text, font, 1)


def width_of(text: str, font: str, size: float) -> float:
    return ems_of(text, font) * size


@lru_cache(maxsize=256)
def _measured_words(text: str, font: str) -> list[tuple[str, float]]:
    """Each word of a paragraph, with its width in ems."""
    return [(word, ems_of(word, font)) for word in text.split()]


class TaggedParagraph(Paragraph):
    """A paragraph that has its place in the structure tree. `paragraph` makes one."""

    canv: TaggedCanvas
    tag: Tag | None = None
    plain_text = ""
    """Its text, if that is only words and ordinary spaces in one font."""
    _wrapped_to = 0.0

    def wrap(self, availWidth: float, availHeight: float) -> tuple[float, float]:
        """Break the lines, unless that was done when the page was measured."""
        if availWidth != self._wrapped_to or not hasattr(self, "blPara"):
            super().wrap(availWidth, availHeight)
            self._wrapped_to = availWidth
        return self.width, self.height

    def breakLines(self, width: Any) -> Any:
        """The lines that reportlab would make, without measuring each word anew at each size."""
        if not self.plain_text:
            return super().breakLines(width)
        font, size, room = self.style.fontName, self.style.fontSize, width[0]
        space = width_of(" ", font, size)
        squeeze = space * self.style.spaceShrinkage
        lines, words, used = [], list[str](), -space
        for word, ems in _measured_words(self.plain_text, font):
            length = ems * size
            if length > room:
                return super().breakLines(width)  # It can break a word.
            if used + space + length > room + squeeze * len(words):
                lines.append((room - used, words))
                words, used = [], -space
            words.append(word)
            used += space + length
        lines.append((room - used, words))
        ascent, descent = pdfmetrics.getAscentDescent(font, size)
        return self.frags[0].clone(kind=0, lines=lines, ascent=ascent, descent=descent)

    def split(self, availWidth: float, availHeight: float) -> list[Flowable]:
        parts: list[Any] = super().split(availWidth, availHeight)
        for part in parts:
            part.tag = self.tag
        return parts

    def draw(self) -> None:
        with self.canv.marking(self.tag):
            super().draw()


@lru_cache(maxsize=256)
def style(size: float, bold: bool = False, **others: Any) -> ParagraphStyle:
    usual: dict[str, Any] = {"leading": size * LEADING, "allowWidows": 0, "bulletFontName": REGULAR}
    font = BOLD if bold else REGULAR
    return ParagraphStyle("", fontName=font, fontSize=size, bulletFontSize=size, **usual | others)


def paragraph(
    text: str, look: ParagraphStyle, tag: Tag | None = None, lead: str = "", bullet: str = ""
) -> TaggedParagraph:
    """A paragraph of plain text, which may open with some words in bold."""
    if lead or "\n" in text or not text.strip():
        bold = f"<b>{_as_markup(lead)}</b> " if lead else ""
        made = TaggedParagraph(bold + _as_markup(text), look, bullet or None)
    else:  # Parsing markup that is not there would be a tenth of a letter's time.
        plain = " ".join(filter(None, printable(text).split(" ")))
        made = TaggedParagraph(plain, look, bullet or None, [_fragment(look).clone(text=plain)])
        made.plain_text = plain if plain.isprintable() else ""
    made.tag = tag or Tag("P")
    return made


@lru_cache(maxsize=256)
def _fragment(look: ParagraphStyle) -> Any:
    """A run of text in a style, as reportlab's parser makes one."""
    _glyphs()
    return Paragraph("text", look).frags[0]


def _as_markup(text: str) -> str:
    return escape(printable(text), quote=False).replace("\n", "<br/>")
