"""The top of a letter's first page, down to the foot of the envelope's window."""

import io
from pathlib import Path

from PIL import Image as Picture
from reportlab.lib.units import inch
from reportlab.platypus import Flowable, Image, KeepInFrame

from desktop.exhibits.letter.model import Letter
from desktop.report.address import address_lines
from desktop.report.pages import LEFT, TOP, WIDTH
from desktop.report.ruled import INK
from desktop.report.tables import arranged
from desktop.report.tags import Tag, TaggedCanvas
from desktop.report.text import paragraph, style
from desktop.report.typeset import Typesetter
from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes

# A sheet folded in thirds can slide an inch sideways in a #10 envelope, and 0.46 inch up. So the
# window may show anything in the top 2.04 to 3.63 inches of the sheet's left 5.38. It always shows
# 2.5 to 3.17 down and 0.88 to 4.38 across, and three lines of address keep 1/8 inch inside that.
_WINDOW_TOP, _WINDOW_FOOT, _WINDOW_RIGHT = 2.0 * inch, 3.64 * inch, 5.5 * inch
_ADDRESS_MIDDLE, _ADDRESS_WIDTH = 2.812 * inch, 3.25 * inch
_ADDRESS_SIZE, _ADDRESS_LEADING = 9.5, 10.3

_LOGO = (2.4 * inch, 0.5 * inch)


def letterhead(letter: Letter, type_: Typesetter) -> Flowable:
    left = _WINDOW_RIGHT - LEFT
    right = Typesetter(type_.small, type_.small, WIDTH - left)
    sender = [
        *([logo(Path(letter.logo), letter.sender)] if letter.logo else []),
        paragraph(letter.sender, style(type_.size * 1.3, bold=True, textColor=INK)),
        paragraph(letter.sender_address, style(type_.small)),
    ]
    lines = address_lines(letter.name, letter.address, _ADDRESS_SIZE, _ADDRESS_WIDTH)
    look = style(_ADDRESS_SIZE, leading=_ADDRESS_LEADING)
    address_top = _ADDRESS_MIDDLE - len(lines) * _ADDRESS_LEADING / 2
    facts = [
        paragraph(letter.title, style(max(12, right.size), True, textColor=INK), Tag("H1")),
        right.text(letter.stamp, spaceBefore=0, spaceAfter=right.size * 0.6),
        *(right.text(value, lead=label, spaceBefore=1) for label, value in letter.facts),
    ]
    window = [
        arranged(
            [
                [KeepInFrame(left - 12, _WINDOW_TOP - TOP, sender)],
                [paragraph("\n".join(lines), look)],
            ],
            [left],
            rowHeights=[address_top - TOP, _WINDOW_FOOT - address_top],
        )
    ]
    return arranged([[window, facts]], [left, right.width])


class _Logo(Image):
    canv: TaggedCanvas
    description = ""

    def draw(self) -> None:
        with self.canv.marking(Tag("Figure", description=self.description or "Logo")):
            super().draw()


def logo(path: Path, company: str = "") -> Flowable:
    try:
        with Picture.open(io.BytesIO(read_bytes(path)), formats=("PNG", "JPEG")) as picture:
            picture.thumbnail((1200, 300))
            scale = min(_LOGO[0] / picture.width, _LOGO[1] / picture.height)
            small = io.BytesIO()
            picture.convert("RGBA").save(small, "PNG")
            made = _Logo(small, picture.width * scale, picture.height * scale, hAlign="LEFT")
    except (InputError, OSError, Picture.DecompressionBombError):
        text = "The logo is missing, or is not a PNG or JPEG image. Choose another in Settings."
        raise InputError(text) from None
    made.description = company
    return made
