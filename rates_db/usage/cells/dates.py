"""Dates, times and months in their usual spellings."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct

from rates_db.base.dates import EARLIEST, LATEST
from rates_db.base.errors import quoted
from rates_db.model.layout import DateOrder
from rates_db.usage.model import NeedsOption

_NAMES = (
    "january enero|february febrero|march marzo|april abril|may mayo|june junio|july julio|"
    "august agosto|september septiembre|october octubre|november noviembre|december diciembre"
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_NAMES.split("|"), start=1)
    for name in names.split()
    for length in (3, 4, 12)
}
_TIME = re.compile(
    r"(?:[t ]|, | at )(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?"
    r"(z|utc|gmt|[ecmp][sd]?t)? ?([-+]\d\d?(?::?\d\d)?)?$",
    re.ASCII,
)
_UNTIL = re.compile(r"(:\d\d(?: ?[ap]m)?)(?: - | to | ?– ?|-(?=00:00$))\d\d?:[\d:]+( ?[ap]m)?$")
"""The end of a range of hours, as in "00:00 - 01:00"."""
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_RANGE = re.compile(r"\s+(?:-|to|thru|through)\s+|\s*[–—]\s*|(?<=/\d\d)-|(?<=/\d{4})-")
_SPREADSHEET_ZERO = datetime(1899, 12, 30)
_SERIALS = (32874, 73051)  # 1990 to 2099

LEAST_ROWS_FOR_DAY_FIRST = 6


class Stamp(Struct, frozen=True, gc=False):
    """A cell's date. A month has no day; a month's name alone has no year either."""

    year: int | None
    month: int
    day: int | None = None
    seconds: int = 0
    swaps: bool = False
    """Whether month and day were read in US order from a form that may be day first."""
    utc: bool = False

    def moment(self, order: DateOrder) -> datetime | None:
        """The date of these numbers, or None if there is no such day."""
        month, day = self.month, 1 if self.day is None else self.day
        if self.swaps and order == "dmy":
            month, day = day, month
        if self.year is None or not EARLIEST.year <= self.year <= LATEST.year:
            return None
        try:
            return datetime(self.year, month, day) + timedelta(seconds=self.seconds)
        except ValueError:
            return None


@lru_cache(maxsize=4096)
def parse_stamp(cell: str, numbers: bool = True) -> Stamp | None:
    """A cell's date, or None. `numbers` also allows 20240131, serial days and Unix times."""
    if len(cell) > 50:
        return None
    text = _UNTIL.sub(r"\1", cell.lower()) if ":" in cell else cell.lower()
    clock = _TIME.search(text)
    if not clock:
        return _parse_day(text, numbers)
    stamp = _parse_day(text[: clock.start()].strip(", "), numbers)
    hour, minute = int(clock[1]), int(clock[2])
    if stamp is None or stamp.day is None or hour > 24 or minute > 59:
        return None
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] == "p" else 0)
    offset = (clock[6] or "").strip("+-0:")
    utc = not offset and bool(clock[6] or clock[5] in ("z", "utc", "gmt"))
    seconds = hour * 3600 + minute * 60 + int(clock[3] or 0)
    return Stamp(stamp.year, stamp.month, stamp.day, seconds, stamp.swaps, utc)


@lru_cache(maxsize=4096)
def _parse_day(text: str, numbers: bool) -> Stamp | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b|\bde\b", "", _WEEKDAY.sub("", text))
    if re.fullmatch(r"\d{5,10}([.,]\d+)?", text, re.ASCII):
        return _from_number(text.replace(",", ".")) if numbers else None
    if not re.fullmatch(r"[a-z\d ,./'’-]+", text, re.ASCII):
        return None
    parts = re.findall(r"[a-z]+|\d+", text)
    names = [part for part in parts if part.isalpha()]
    digits = [part for part in parts if part.isdigit()]
    if len(names) == 1 and names[0] in _MONTHS:
        return _with_name(_MONTHS[names[0]], digits)
    if names or not re.fullmatch(r"\d+([-/. ]) ?\d+(\1 ?\d+)?", text):
        return None
    sizes = tuple(len(part) if len(part) > 2 else 2 for part in digits)
    values = [int(part) for part in digits]
    match sizes:
        case (4, 2, 2):
            return Stamp(values[0], values[1], values[2])
        case (2, 2, 4) | (2, 2, 2):
            return Stamp(_year(digits[2]), values[0], values[1], swaps=True)
        case (4, 2) if numbers or "." not in text:
            return Stamp(values[0], values[1])
        case (2, 4) if numbers or "." not in text:
            return Stamp(values[1], values[0])
        case (2, 2) if "/" in text and len(digits[1]) == 2:
            return Stamp(_year(digits[1]), values[0])
    return None


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) > 2:
        return year
    return year + (2000 if year < 70 else 1900)


def _with_name(month: int, digits: list[str]) -> Stamp | None:
    match [len(part) for part in digits]:
        case []:
            return Stamp(None, month)
        case [2 | 4]:
            return Stamp(_year(digits[0]), month)
        case [4, 1 | 2]:
            return Stamp(int(digits[0]), month, int(digits[1]))
        case [1 | 2, 2 | 4]:
            return Stamp(_year(digits[1]), month, int(digits[0]))
    return None


def _from_number(text: str) -> Stamp | None:
    value, text = Decimal(text), text.removesuffix(".0")
    if text.isdigit() and len(text) in (6, 8):
        return Stamp(int(text[:4]), int(text[4:6]), int(text[6:]) if text[6:] else None)
    is_unix = value >= 600_000_000
    if is_unix:
        moment = datetime(1970, 1, 1) + timedelta(seconds=int(value))
    elif _SERIALS[0] <= value < _SERIALS[1]:
        moment = _SPREADSHEET_ZERO + timedelta(minutes=round(value * 1440))
    else:
        return None
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
    return Stamp(moment.year, moment.month, moment.day, seconds, utc=is_unix)


@lru_cache(maxsize=4096)
def typed_date(text: str) -> date | None:
    """A date that a person typed, in US order."""
    stamp = parse_stamp(text.strip(), numbers=False)
    moment = stamp.moment("mdy") if stamp else None
    return moment.date() if moment else None


def split_range(cell: str) -> tuple[str, str] | None:
    """The two dates of "1/5/2024 - 2/4/2024"."""
    parts = _RANGE.split(cell.lower()) if len(cell) <= 110 else []
    last = parse_stamp(parts[1]) if len(parts) == 2 else None
    if not (last and last.day and last.year):
        return None
    first = parse_stamp(parts[0])
    if first and first.day:
        return parts[0], parts[1]
    # "Dec 5 - Jan 4, 2024" gives its year once.
    join = "/" if "/" in parts[0] else " "
    first = parse_stamp(f"{parts[0]}{join}{last.year}")
    if first and first.day and not (first.swaps and max(first.month, last.month) > 12):
        year = last.year - ((first.month, first.day) > (last.month, last.day))
        return f"{parts[0]}{join}{year}", parts[1]
    return None


@lru_cache(maxsize=512)
def parse_time(cell: str) -> int | None:
    """The seconds after midnight of a time of day, or of the start of a range of hours."""
    stamp = parse_stamp(
        "2000-01-01 " + re.sub(r"(?i)(?<![:\d])(\d\d?) ?([ap]m)", r"\1:00 \2", cell)
    )
    return stamp.seconds if stamp and cell else None


def is_date(cell: str) -> bool:
    """Whether a cell can be nothing but a date, a month or a range of dates."""
    return parse_stamp(cell, numbers=False) is not None or split_range(cell) is not None


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19[7-9]|20\d)\d", cell))


def proven_order(stamps: Iterable[Stamp]) -> DateOrder | None:
    """The order that most of the dates with a day past the 12th are in."""
    votes = [
        stamp.month > 12
        for stamp in stamps
        if stamp.swaps and max(stamp.month, stamp.day or 0) > 12
    ]
    if not votes:
        return None
    return "dmy" if sum(votes) * 2 > len(votes) else "mdy"


def settle_order(rows: Sequence[Sequence[Stamp]]) -> DateOrder:
    """Month first or day first, over every date of a table. Each row has one date, or two."""
    swapping = [stamp for row in rows for stamp in row if stamp.swaps]
    proven = proven_order(swapping)
    if proven:
        return proven
    unsure = next((stamp for stamp in swapping if stamp.month != stamp.day), None)
    if unsure is None:
        return "mdy"
    # No day is past the 12th, so these are not daily readings: the right order gives bills.
    us, other = is_monthly(rows, "mdy"), is_monthly(rows, "dmy")
    if us and not other:
        return "mdy"
    if other and not us and len(rows) >= LEAST_ROWS_FOR_DAY_FIRST:
        return "dmy"
    example = quoted(f"{unsure.month}/{unsure.day}/{unsure.year}")
    text = f"The dates read either way, as in {example}. Say if the month or the day comes first."
    raise NeedsOption("date_order", text, ("mdy", "dmy"))


def is_monthly(rows: Sequence[Sequence[Stamp]], order: DateOrder) -> bool:
    """Whether most rows are a bill's length, or that far apart, with their dates in this order."""
    dated = [list(filter(None, (stamp.moment(order) for stamp in row))) for row in rows]
    spans = [(row[1] - row[0]).days for row in dated if len(row) == 2]
    if not spans:
        spans = [(b - a).days for a, b in pairwise(sorted({row[0] for row in dated if row}))]
    return bool(spans) and sum(20 <= days <= 70 for days in spans) * 10 >= len(spans) * 7
