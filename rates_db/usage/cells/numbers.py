"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rates_db.base.errors import quoted
from rates_db.model.layout import DecimalMark
from rates_db.usage.cells.units import unit_in
from rates_db.usage.model import NeedsOption

_NO_VALUE = {
    "",
    "-",
    "--",
    "---",
    "−",
    "—",
    "–",
    "n/a",
    "na",
    "nan",
    "null",
    "none",
    "not available",
}
UNCALCULATED = "#FORMULA"
"""Stands for a workbook's formula that was saved without its value."""
_ERROR = re.compile(r"#(N/A|FORMULA|[A-Z/0]{3,12}[!?])")
_PLAIN = re.compile(r"\d{1,15}(\.\d{1,20})?", re.ASCII)
_CELL = re.compile(
    r"(?P<before>[-+−($€£ ]*(?:usd ?)?-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(?P<power>e[-+]?\d{1,2})?"
    r"(?P<after>[-)$€ ]*)(?P<words>[a-z*][a-z3³*^. ]*)?",
    re.ASCII,
)
_ESTIMATE_MARKS = ("e", "est", "est.", "estimated", "*")
_OTHER_MARKS = ("a", "act", "actual", "usd", "cr", "days", "day")
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?"),
    "comma": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?"),
}


def is_blank(cell: str) -> bool:
    return cell.lower().strip("$ ") in _NO_VALUE or is_error(cell)


def is_error(cell: str) -> bool:
    """Whether a spreadsheet failed to work the cell out, as with #N/A or #DIV/0!."""
    return cell[:1] == "#" and bool(_ERROR.fullmatch(cell.upper()))


def _match(cell: str) -> re.Match[str] | None:
    """A cell's signs, digits and words, if it is a number with no words but a unit or a mark."""
    if len(cell) > 50:
        return None
    match = _CELL.fullmatch(re.sub(r"\(([a-z.]+)\)$", r"\1", cell.lower()))
    if match is None:
        return None
    words = (match["words"] or "").strip()
    known = not words or words in (*_ESTIMATE_MARKS, *_OTHER_MARKS) or unit_in(words)
    return match if known else None


def _digits(match: re.Match[str]) -> str:
    return re.sub("[ '’]", "", match["digits"])


def is_number(cell: str) -> bool:
    if _PLAIN.fullmatch(cell):
        return True
    match = _match(cell)
    return match is not None and any(form.fullmatch(_digits(match)) for form in _FORMS.values())


def marked_estimated(cell: str) -> bool:
    match = None if cell[-1:].isdigit() else _match(cell)
    return match is not None and (match["words"] or "").strip() in _ESTIMATE_MARKS


def parse_number(cell: str, mark: DecimalMark) -> Decimal | None:
    """A cell's number, or None if it is not one with that decimal mark."""
    if mark == "point" and _PLAIN.fullmatch(cell):
        return Decimal(cell)
    match = _match(cell)
    if match is None:
        return None
    digits = _digits(match)
    if not _FORMS[mark].fullmatch(digits):
        return None
    digits = digits.replace("," if mark == "point" else ".", "").replace(",", ".")
    value = Decimal(digits + (match["power"] or ""))
    signs = match["before"] + match["after"]
    negative = any(sign in signs for sign in "-−(") or match["words"] == "cr"
    if value.adjusted() > 15:
        return None
    return 0 - value if negative else value


def _evidence(cells: Iterable[str]) -> tuple[DecimalMark | None, str | None]:
    """The mark that some cell proves, and else a cell like 1,234 that reads either way."""
    unsure = None
    for cell in cells:
        match = None if cell.isdigit() else _match(cell)
        if match is None:
            continue
        digits = _digits(match)
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]
        if len(fits) == 1:
            return fits[0], None
        if fits and not digits.isdigit():
            unsure = unsure or cell
    return None, unsure


def proven_mark(cells: Iterable[str]) -> DecimalMark | None:
    return _evidence(cells)[0]


def decimal_mark(cells: Sequence[str], others: Iterable[str], foreign: bool) -> DecimalMark:
    """A column's decimal mark, from its own cells or else the table's other numbers.

    With no proof, US style is taken unless the file looks foreign, or unless 1.400 stands among
    whole numbers like 700 and so may well be 1,400.
    """
    mark, unsure = _evidence(cells)
    if mark or unsure is None:
        return mark or "point"
    mark = proven_mark(others)
    if mark:
        return mark
    whole = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4]
    dotted = [parse_number(cell, "point") or 0 for cell in cells if "." in cell]
    if foreign or (whole and dotted and max(dotted) * 5 < max(whole)):
        raise NeedsOption(
            "decimal",
            f"{quoted(unsure)} may be {parse_number(unsure, 'point')} or "
            f"{parse_number(unsure, 'comma')}. Say whether the decimal mark is a point or a comma.",
            ("point", "comma"),
        )
    return "point"
