"""A PDF's words and pictures, with each page turned so that its text is upright."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_double
from itertools import groupby
from typing import Any

from msgspec import Struct

from rates_db.base.errors import InputError
from rates_db.base.pdfium import open_pdf
from rates_db.base.progress import Progress
from rates_db.usage.pdf.page import Box, Word, around

MOST_BYTES = 20_000_000
MOST_PAGES = 12
MOST_LETTERS = 20_000
"""On one page. A page of small print has about half as many."""
_PICTURE_PIXELS = 1800
_LEADER = re.compile(r"[._…·*]{3,}")
_PLAIN = str.maketrans("–—−\u2010\u2011\ufffe\x02\xad’", "--------'")


class Picture(Struct, frozen=True):
    """A page as rows of red, green and blue bytes."""

    pixels: bytes
    width: int
    height: int
    stride: int
    scale: float
    """Pixels a point."""


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    import pypdfium2  # heavy, and seldom needed

    if len(content) > MOST_BYTES:
        raise InputError(f"It is a PDF of over {MOST_BYTES // 1_000_000} MB. Ask for one bill.")
    try:
        with open_pdf(content) as document:
            if len(document) > MOST_PAGES:
                raise InputError(f"It is a PDF of over {MOST_PAGES} pages. Ask for one bill.")
            yield document
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            text = "It is a PDF locked with a password. Ask for an unlocked copy, or type the bill."
            raise InputError(text) from None
        raise InputError("It is a damaged PDF. Ask for it again, or type the bill.") from None


def read_words(content: bytes, progress: Progress) -> tuple[list[Word], tuple[int, ...]]:
    """Every word, and the quarter turns clockwise that set each page upright."""
    words, turns = list[Word](), list[int]()
    with _opened(content) as document:
        for at in range(len(document)):
            progress(at, len(document))
            page = document[at]
            text = page.get_textpage()
            if text.count_chars() > MOST_LETTERS:
                raise InputError(f"Page {at + 1} has too much text for a bill. Type the bill.")
            angles = [_turn_of(text, index) for index in range(text.count_chars())]
            counts = Counter(angle for angle in angles if angle is not None)
            turn = max(counts, key=counts.__getitem__, default=0)
            upright = [index for index, angle in enumerate(angles) if angle == turn]
            words += _words(text, upright, _Frame(at, turn, page.get_bbox()))
            turns.append(turn)
            page.close()
    return words, tuple(turns)


def _turn_of(text: Any, index: int) -> int | None:
    """The quarter turns that set a letter upright. None for a space or a slanting watermark."""
    from pypdfium2 import raw

    matrix = raw.FS_MATRIX()
    if raw.FPDFText_GetUnicode(text, index) in (0, 9, 10, 13, 32, 160):
        return None
    raw.FPDFText_GetMatrix(text, index, matrix)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    if math.isnan(quarters) or abs(quarters - round(quarters)) > 0.05:
        return None
    return round(quarters) % 4


class _Frame(Struct, frozen=True):
    page: int
    turn: int
    edges: tuple[float, float, float, float]

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.edges
        return (
            (x - left, top - y),
            (y - bottom, x - left),
            (right - x, y - bottom),
            (top - y, right - x),
        )[self.turn]

    def holds(self, x: float, y: float) -> bool:
        left, bottom, right, top = self.edges
        return left <= x <= right and bottom <= y <= top

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        xs, ys = zip(self.point(left, bottom), self.point(right, top), strict=True)
        return Box(self.page, min(xs), min(ys), max(xs), max(ys))


def _words(text: Any, indexes: Sequence[int], frame: _Frame) -> Iterator[Word]:
    from pypdfium2 import raw

    runs: list[list[Word]] = []
    x, y, last = c_double(), c_double(), -2
    for index in indexes:
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        if not frame.holds(x.value, y.value):
            continue
        code = min(raw.FPDFText_GetUnicode(text, index), 0xFFFF)
        box = frame.box(*text.get_charbox(index, loose=True))
        letter = Word(chr(code).translate(_PLAIN).lower()[0], box, frame.point(x.value, y.value)[1])
        if index != last + 1 or not _follows(runs[-1][-1], letter):
            runs.append([])
        runs[-1].append(letter)
        last = index
    for run in runs:
        yield from _without_leaders(run)


def _follows(first: Word, second: Word) -> bool:
    is_near = abs(second.box.left - first.box.right) < (first.box.bottom - first.box.top) / 5
    return is_near and abs(first.baseline - second.baseline) < 1


def _without_leaders(letters: Sequence[Word]) -> Iterator[Word]:
    """The words in a run of letters, without the dots that lead the eye to an amount."""
    text = "".join(letter.text for letter in letters)
    blanked = _LEADER.sub(lambda match: " " * len(match[0]), text)
    for is_blank, group in groupby(zip(blanked, letters, strict=True), lambda pair: pair[0] == " "):
        kept = [letter for _, letter in group]
        if not is_blank:
            box = around([letter.box for letter in kept])
            yield Word("".join(letter.text for letter in kept), box, kept[0].baseline)


def picture_of(content: bytes, at: int, turn: int) -> Picture:
    with _opened(content) as document:
        page = document[at]
        page.set_rotation(90 * turn)
        scale = _PICTURE_PIXELS / max(*page.get_size(), 1)
        bitmap = page.render(scale=scale, rev_byteorder=True)
        picture = Picture(bytes(bitmap.buffer), bitmap.width, bitmap.height, bitmap.stride, scale)
        bitmap.close()
        return picture
