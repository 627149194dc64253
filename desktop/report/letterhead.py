"""The top of a quote's first page, down to the address in the envelope's window."""

import io
from pathlib import Path

from PIL import Image as Picture
from reportlab.lib.units import inch
from reportlab.platypus import Flowable, Image, KeepInFrame, Spacer

from desktop.report.options import IssueFacts
from desktop.report.pages import TOP
from desktop.report.typeset import INK, MARGIN, WIDTH, Typesetter, printable
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes
from rates_db.pricing.result import Comparison
from rates_db.storage.settings import Settings

# A letter folded in thirds shows 2.04 to 3.17 inches from its top in a #10 window. It can slide an
# inch sideways, so the address keeps to the part that is always seen.
ADDRESS_TOP, ADDRESS_HEIGHT = 2.2 * inch, 0.9 * inch
ADDRESS_LEFT, ADDRESS_WIDTH = 0.95 * inch, 3.35 * inch
DETAILS_LEFT = 4.75 * inch

_LOGO = (2.4 * inch, 0.5 * inch)


def letterhead(
    say: Wording,
    type_: Typesetter,
    comparison: Comparison,
    issue: IssueFacts,
    settings: Settings,
    large_print: bool,
) -> list[Flowable]:
    customer = comparison.case.customer
    for field in ("name", "account", "address", "mailing_address"):
        printable(getattr(customer, field), f"The customer's {field.replace('_', ' ')}")
    for field in ("company", "company_address", "phone", "representative"):
        printable(getattr(settings, field), f"In Settings, the {field.replace('_', ' ')}")
    known = next(
        (r.utility.name for r in comparison.rates if r.utility.code == customer.utility), ""
    )
    sender = [
        *([logo(Path(settings.logo))] if settings.logo else []),
        type_.text(settings.company or known, max(12, type_.size), bold=True),
        type_.text("\n".join(filter(None, (settings.company_address, settings.phone)))),
        type_.text(say.get("quote.title"), 21, True, False, color=INK, before=8),
    ]
    facts = {
        "number": issue.number or say.get("quote.draft"),
        "date": say.day(issue.day),
        "valid_until": say.day(issue.valid_until),
        "prices": say.day(comparison.priced_on),
        "representative": settings.representative,
    }
    details = {
        "account": customer.account,
        "service_address": customer.address if customer.mailing_address else "",
        "type": say.get(f"class.{customer.kind}") if customer.kind else "",
        "usage": phrases.covered(say, comparison),
    }
    left = DETAILS_LEFT - MARGIN
    right, head = WIDTH - left, ADDRESS_TOP - TOP
    stamp = type_.grid(
        [[type_.text(say.get("quote.not_a_bill"), max(11, type_.size), bold=True)]],
        [right - 1],
        ("BOX", (0, 0), (-1, -1), 1, INK),
        ("TOPPADDING", (0, 0), (-1, -1), 3),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 4),
        spaceAfter=6,
    )
    lines = (customer.name, _on_two_lines(customer.mailing_address or customer.address))
    address = type_.text("\n".join(filter(None, lines)), max(11, type_.size))
    tables = [
        _facts(say, type_, each, WIDTH if large_print else right) for each in (facts, details)
    ]
    # Large print would have to shrink to fit beside the address, so it goes below.
    beside = [[], []] if large_print else [[table] for table in tables]
    cells = [
        [
            KeepInFrame(left - 12, head - 8, sender),
            KeepInFrame(right, head - 4, [stamp, *beside[0]]),
        ],
        [
            KeepInFrame(ADDRESS_WIDTH, ADDRESS_HEIGHT, [address]),
            KeepInFrame(right, ADDRESS_HEIGHT, beside[1]),
        ],
    ]
    flush = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    indent = ("LEFTPADDING", (0, 1), (0, 1), ADDRESS_LEFT - MARGIN)
    top = type_.grid(cells, [left, right], *flush, indent, rowHeights=[head, ADDRESS_HEIGHT + 6])
    return [top, *tables, Spacer(0, 12)] if large_print else [top]


def _on_two_lines(address: str) -> str:
    """ "12 Maple St, Westfield, IN 46074" with the city on a line of its own."""
    return address if "\n" in address else address.replace(", ", "\n", 1)


def _facts(say: Wording, type_: Typesetter, facts: dict[str, str], width: float) -> Flowable:
    rows = [
        [
            type_.text(say.get(f"quote.{key}"), type_.small),
            type_.text(value, type_.small, key == "number"),
        ]
        for key, value in facts.items()
        if value
    ]
    return type_.grid(rows, [width * 0.42, width * 0.58])


def logo(path: Path) -> Flowable:
    try:
        with Picture.open(io.BytesIO(read_bytes(path)), formats=("PNG", "JPEG")) as picture:
            picture.thumbnail((1200, 300))
            scale = min(_LOGO[0] / picture.width, _LOGO[1] / picture.height)
            small = io.BytesIO()
            picture.convert("RGBA").save(small, "PNG")
            return Image(small, picture.width * scale, picture.height * scale, hAlign="LEFT")
    except (InputError, OSError, Picture.DecompressionBombError):
        text = "The logo is missing, or is not a PNG or JPEG image. Choose another in Settings."
        raise InputError(text, str(path)) from None
