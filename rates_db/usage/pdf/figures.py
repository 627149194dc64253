"""The dates and numbers on a bill, and the fuel that each belongs to."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from rates_db.base.dates import EARLIEST, LATEST
from rates_db.usage.pdf.page import Line, Piece

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH = (
    r"\b(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|"
    r"sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])\.?"
)
_YEAR = r"(?:19|20)\d\d"
DATE = re.compile(
    rf"(?<![\d/.$])(?:(?P<y1>{_YEAR})-(?P<m1>\d\d)-(?P<d1>\d\d)"
    rf"|(?P<m2>\d\d?)/(?P<d2>\d\d?)(?:/(?P<y2>{_YEAR}|\d\d))?"
    rf"|(?P<m3>\d\d?)-(?P<d3>\d\d?)-(?P<y3>{_YEAR}|\d\d)"
    rf"|(?P<d4>\d\d?)-(?P<m4>{MONTH})-(?P<y4>{_YEAR}|\d\d)"
    rf"|(?P<m5>{MONTH}) ?(?P<d5>\d\d?)(?:st|nd|rd|th)?(?:(?:, ?| )(?P<y5>{_YEAR}))?"
    r")(?![\d/]|[.,]\d)",
    re.ASCII,
)
_NUMBER = re.compile(
    r"(?<![\w.,/#])(?<![a-z\d]-)(?:x(?=[\d$.]))?(?P<sign>-\s?(?=\$)|-|\((?=[$\d., ]+\)))?"
    r"(?P<dollar>\$ ?)?(?P<minus>-)?"
    r"(?P<digits>(?:\d{1,3}(?:,\d{3}){1,2}|\d{1,9})(?:\.\d{1,8})?|\.\d{1,8})"
    r"(?![\d%]|[.,/-]\d| %)(?P<credit>\s?cr\b|-(?!\S))?",
    re.ASCII,
)
_UNITS = {
    "therms": r"therms?|thms?|th",
    "dth": r"dths?|dk|dkt|de[ck]atherms?|mmbtu",
    "ccf": r"ccfs?|hcf|hundred cubic feet",
    "mcf": r"mcfs?|thousand cubic feet",
}
UNIT = "(?:" + "|".join(_UNITS.values()) + r")\b"
ENERGY = ("therms", "dth")
GAS = re.compile(rf"\b(?:gas\b|{UNIT})")
OTHER_SERVICE = re.compile(
    r"\b(electric(ity)?(?! heat)|kwh|water(?! heat)|sewer|wastewater|trash|refuse|lighting)\b"
)
_COMPANY = re.compile(r"gas (and|&) electric|electric (and|&) (natural )?gas")


def unit_in(text: str) -> str | None:
    """The one unit of gas that some text names."""
    named = [unit for unit, words in _UNITS.items() if re.search(rf"\b({words})\b", text)]
    return named[0] if len(named) == 1 else None


def make_date(year: int, month: int, day: int) -> date | None:
    try:
        made = date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        return None
    return made if EARLIEST.year + 5 < made.year < LATEST.year else None


@dataclass(frozen=True)
class PrintedDate:
    piece: Piece
    month: int
    day: int
    year: int | None

    @property
    def whole(self) -> date | None:
        return None if self.year is None else make_date(self.year, self.month, self.day)

    def on_or_before(self, limit: date) -> date | None:
        """Its date, taken to be the latest by `limit` if it has no year."""
        if self.year is not None:
            return self.whole
        is_later = (self.month, self.day) > (limit.month, limit.day)
        return make_date(limit.year - 1 if is_later else limit.year, self.month, self.day)


def dates_in(line: Line) -> Iterator[PrintedDate]:
    for piece, match in line.find(DATE):
        parts = {name[0]: text for name, text in match.groupdict().items() if text}
        month = int(parts["m"]) if parts["m"].isdigit() else MONTHS.index(parts["m"][:3]) + 1
        year = int(parts["y"]) if "y" in parts else None
        if make_date(year or 2000, month, int(parts["d"])):
            yield PrintedDate(piece, month, int(parts["d"]), year)


@dataclass(frozen=True)
class Number:
    piece: Piece
    value: Decimal
    is_dollars: bool

    @property
    def places(self) -> int:
        return -int(self.value.as_tuple().exponent)

    @cached_property
    def unit(self) -> str | None:
        """The unit of gas that follows it in its cell, or that is all of the next cell."""
        match = re.match(rf" ?({UNIT})(?!:)|\t({UNIT})(?=\t|$| ?[x@]| at)", self.piece.after)
        return unit_in(match[0]) if match and not self.is_dollars else None

    @property
    def is_amount(self) -> bool:
        """Whether it could be dollars and cents."""
        is_rate = re.match(r" ?(/|per\b|¢|cents|x\b|@|kwh)", self.piece.after)
        return self.places == 2 and not self.unit and not is_rate


def numbers_in(line: Line) -> Iterator[Number]:
    text = line.text
    for dated in dates_in(line):
        start, end = dated.piece.start, dated.piece.end
        text = text[:start] + " " * (end - start) + text[end:]
    for match in _NUMBER.finditer(text):
        value = Decimal(match["digits"].replace(",", ""))
        is_credit = match["sign"] or match["minus"] or match["credit"]
        yield Number(
            Piece(line, *match.span()), -value if is_credit else value, bool(match["dollar"])
        )


class BillText:
    """All that is printed on a bill."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self.numbers_on = {line: list(numbers_in(line)) for line in lines}
        self.numbers = [number for line in lines for number in self.numbers_on[line]]
        self.dates_on = {line: list(dates_in(line)) for line in lines}
        self.dates = [dated for line in lines for dated in self.dates_on[line]]
        self.amounts = [number for number in self.numbers if number.is_amount]
        self.has_other_service = any(re.search(r"kwh\b", line.text) for line in lines) or any(
            _fuel_named(amount.piece.beside) == "other" for amount in self.amounts
        )
        self._fuels = {line: _fuels_on(line) for line in lines}

    def fuel_at(self, piece: Piece) -> str:
        """The fuel, "gas" or "other", that was last named before a piece; or else nothing."""
        if not self.has_other_service:
            return "gas"
        for line in (piece.line, *piece.line.upward()):
            named = self._fuels[line]
            to_left = [fuel for cell, fuel in named if cell.box.left <= piece.box.right]
            if to_left:
                return to_left[-1]
        return ""

    def run_of(self, number: Number) -> list[Number]:
        """The numbers that follow the same words as this one on its line."""
        runs: list[list[Number]] = []
        for each in self.numbers_on[number.piece.line]:
            start = runs[-1][-1].piece.end if runs else 0
            if not runs or re.search("[a-z]{2}", each.piece.line.text[start : each.piece.start]):
                runs.append([])
            runs[-1].append(each)
        return next(run for run in runs if number in run)


def _fuels_on(line: Line) -> list[tuple[Piece, str]]:
    """Each cell of a line that names a fuel, with that fuel."""
    named = ((cell, _fuel_named(cell.text)) for cell in line.cells)
    return [(cell, fuel) for cell, fuel in named if fuel]


def _fuel_named(text: str) -> str:
    """The fuel, "gas" or "other", that some text names. Empty if it names both or neither."""
    text = _COMPANY.sub("", text)
    is_gas, is_other = GAS.search(text), OTHER_SERVICE.search(text)
    if bool(is_gas) == bool(is_other):
        return ""
    return "gas" if is_gas else "other"
