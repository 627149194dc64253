"""The top of a letter's first page, down to the foot of the envelope's window."""

import io
from pathlib import Path

from PIL import Image as Picture
from reportlab.lib.units import inch
from reportlab.lib.utils import simpleSplit
from reportlab.platypus import Flowable, Image, KeepInFrame

from desktop.exhibits.letter.model import Letter
from desktop.report.pages import LEFT, TOP, WIDTH
from desktop.report.tables import INK, arranged
from desktop.report.tags import Tag, TaggedCanvas
from desktop.report.text import REGULAR, paragraph, printable, style, width_of
from desktop.report.typeset import Typesetter
from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes

# A sheet folded in thirds can slide an inch sideways in a #10 envelope, and 0.46 inch up. So the
# window may show anything in the top 2.04 to 3.63 inches of the sheet's left 5.38. It always shows
# 2.5 to 3.17 down and 0.88 to 4.38 across, and three lines of address keep 1/8 inch inside that.
_WINDOW_TOP, _WINDOW_FOOT, _WINDOW_RIGHT = 2.0 * inch, 3.64 * inch, 5.5 * inch
_ADDRESS_MIDDLE, _ADDRESS_WIDTH = 2.812 * inch, 3.25 * inch
_ADDRESS_SIZE, _ADDRESS_LEADING = 9.5, 10.3
_USUAL_LINES, _MOST_LINES = 3, 4

_LOGO = (2.4 * inch, 0.5 * inch)


def letterhead(letter: Letter, type_: Typesetter) -> Flowable:
    left = _WINDOW_RIGHT - LEFT
    right = Typesetter(type_.small, type_.small, WIDTH - left)
    sender = [
        *([logo(Path(letter.logo), letter.sender)] if letter.logo else []),
        paragraph(letter.sender, style(type_.size * 1.3, bold=True, textColor=INK)),
        paragraph(letter.sender_address, style(type_.small)),
    ]
    lines = _address_lines(letter.name, letter.address)
    look = style(_ADDRESS_SIZE, leading=_ADDRESS_LEADING)
    address_top = _ADDRESS_MIDDLE - len(lines) * _ADDRESS_LEADING / 2
    facts = [
        paragraph(letter.title, style(max(12, right.size), True, textColor=INK), Tag("H1")),
        right.notice(letter.stamp),
        *(right.text(f"\n{value}", lead=label) for label, value in letter.facts),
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


def _address_lines(name: str, address: str) -> list[str]:
    """The name and the address on as few lines as show in the window. A long name is cut short."""

    def wrapped(text: str) -> list[str]:
        return [line for line in simpleSplit(text, REGULAR, _ADDRESS_SIZE, _ADDRESS_WIDTH) if line]

    name, address = " ".join(printable(name).split()), printable(address)
    parts = [part.strip() for part in address.split("\n" if "\n" in address else ",")]
    town = -1 if "\n" in address or len(parts) < 3 else -2  # A city and its state share a line.
    lines = wrapped(f"{', '.join(parts[:town])}\n{', '.join(parts[town:])}")
    if len(lines) >= _MOST_LINES:
        raise InputError("The address is too long to show in an envelope's window. Shorten it.")
    if len(lines) + len(wrapped(name)) > _USUAL_LINES:
        while width_of(name, REGULAR, _ADDRESS_SIZE) > _ADDRESS_WIDTH:
            name = f"{name[:-2].rstrip()}…"
    return [*wrapped(name), *lines]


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
