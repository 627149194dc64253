"""Finding a bill's past months, in a table or in a chart's labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice, pairwise

from rates_db.base.dates import DAY, add_months
from rates_db.model.bills import MOST_THERMS
from rates_db.usage.pdf.figures import MONTH, MONTHS, BillText, Number, make_date, unit_in
from rates_db.usage.pdf.model import Figure, PastMonth, Period
from rates_db.usage.pdf.page import Line, Piece

_FEWEST, _MOST = 4, 37
_CHART_HEIGHT = 170
_NAMED = re.compile(
    rf"(?P<month>{MONTH})(?:[ -]?'?(?P<year>20\d\d|\d\d)(?![\d.,]))?|"
    r"(?<![\d/.])(?P<number>0?[1-9]|1[012])/(?P<its_year>20\d\d|\d\d)(?![\d/])",
    re.ASCII,
)
_NOT_USE = re.compile(
    r"\b(avg|average|daily|per|days?|temp\w*|cost|price|factor|reading|kwh|degree)\b|\$"
)


@dataclass(frozen=True)
class _Month:
    piece: Piece
    month: int
    year: int | None = None
    read_on: date | None = None


_Entry = tuple[_Month, Number]


@dataclass(frozen=True)
class Series:
    """Figures for months that follow one another, oldest first."""

    entries: tuple[_Entry, ...]
    unit: str | None
    is_table: bool
    """Whether a heading says that these figures are usage."""


def find_series(bill: BillText) -> list[Series]:
    months = {line: _months_on(line, bill) for line in bill.lines}
    across = [series for found in months.values() for series in _across(found, bill)]
    return [*_down(months, bill), *_by_year(months, bill), *across]


def _months_on(line: Line, bill: BillText) -> list[_Month]:
    found = [
        _Month(each.piece, each.month, each.whole.year, each.whole)
        for each in bill.dates_on[line]
        if each.whole
    ]
    taken = [each.piece for each in found]
    for piece, match in line.find(_NAMED):
        if not any(each.start < piece.end and piece.start < each.end for each in taken):
            month = MONTHS.index(match["month"][:3]) + 1 if match["month"] else int(match["number"])
            year = match["year"] or match["its_year"]
            found.append(_Month(piece, month, 2000 + int(year) % 100 if year else None))
    return sorted(found, key=lambda each: each.piece.start)


def _is_quantity(number: Number) -> bool:
    return not number.is_dollars and 0 <= number.value * 11 < MOST_THERMS


def _down(months: dict[Line, list[_Month]], bill: BillText) -> Iterator[Series]:
    """Tables with a row for each month, perhaps in halves side by side."""
    columns: dict[tuple[int, str], list[_Entry]] = {}
    for line, found in months.items():
        for month, following in zip(found, [*found[1:], None], strict=False):
            end = following.piece.start if following else len(line.text)
            for number in bill.numbers_on[line]:
                if month.piece.end <= number.piece.start < end and _is_quantity(number):
                    heading = f"{number.piece.heading} {number.unit or ''}"
                    if unit_in(heading) and not _NOT_USE.search(heading):
                        key = (number.piece.box.page, number.unit or unit_in(heading) or "")
                        columns.setdefault(key, []).append((month, number))
    for (_, unit), entries in columns.items():
        rows = [entry for entry in entries if _has_neighbor(entry[1], entries)]
        by_column = sorted(rows, key=lambda entry: entry[0].piece.box.left // 30)
        ordered = _in_order(by_column) or _in_order(rows)
        if ordered and not _NOT_USE.search(_title(rows[0][1].piece, rows[0][0].piece, 3)):
            yield Series(ordered, unit, True)


def _by_year(months: dict[Line, list[_Month]], bill: BillText) -> Iterator[Series]:
    """A table with a row for each month and a column for each year."""
    entries = []
    for line, found in months.items():
        if len(found) != 1 or found[0].year:
            continue
        for number in filter(_is_quantity, bill.numbers_on[line]):
            above = (cell.text for cell in number.piece.column(line.upward()))
            years = [text for text in above if re.fullmatch(r"20\d\d", text)]
            if years and number.piece.start > found[0].piece.start:
                entries.append((_Month(found[0].piece, found[0].month, int(years[-1])), number))
    ordered = _in_order(sorted(entries, key=lambda entry: (entry[0].year, entry[0].month)))
    if ordered:
        title = _title(entries[0][1].piece, entries[0][0].piece, 4)
        if not _NOT_USE.search(title):
            yield Series(ordered, unit_in(title), False)


def _has_neighbor(number: Number, entries: Sequence[_Entry]) -> bool:
    box = number.piece.box
    others = (other.piece.box for _, other in entries)
    return any(box.shares_column(other) and 0 < abs(box.top - other.top) < 30 for other in others)


def _title(first: Piece, second: Piece, lines: int) -> str:
    """The nearest words about usage above two pieces."""
    left = min(first.box.left, second.box.left) - 40
    right = max(first.box.right, second.box.right)
    for line in islice(first.line.upward(), lines):
        for cell in line.cells:
            is_over = cell.box.right > left and cell.box.left < right
            is_title = re.search("history|us(ag)?e|consumption|monthly|daily", cell.text)
            if is_over and is_title and len(cell.text.split()) > 1:
                return cell.text
    return ""


def _across(months: Sequence[_Month], bill: BillText) -> Iterator[Series]:
    """Months along a line, with a row of figures or a label on each bar."""
    if not _FEWEST <= len(months) <= _MOST:
        return
    line, first, last = months[0].piece.line, months[0].piece, months[-1].piece
    for row in islice(line.downward(), 5):
        entries = _in_order(_in_line_with(months, bill.numbers_on[row]))
        label = entries[0][1].piece.beside if entries else ""
        title = _title(first, last, 3)
        if entries and not _NOT_USE.search(f"{label} {title}"):
            yield Series(entries, unit_in(label) or unit_in(title), bool(unit_in(label)))
    labels: list[Number] = []
    for count, row in enumerate(line.upward()):
        if first.box.top - row.boxes[0].top > _CHART_HEIGHT:
            return
        labels += bill.numbers_on[row]
        entries = _in_order(_in_line_with(months, labels))
        if entries:
            title = _title(first, last, count + 7)
            if not _NOT_USE.search(title):
                yield Series(entries, unit_in(title), False)
            return


def _in_line_with(months: Sequence[_Month], numbers: Sequence[Number]) -> list[_Entry]:
    """Each month with its figure, if just one stands over or under every month."""
    reach = (months[-1].piece.box.middle - months[0].piece.box.middle) / (len(months) - 1) / 2
    entries = []
    for month in months:
        near = [n for n in numbers if abs(n.piece.box.middle - month.piece.box.middle) < reach]
        if len(near) != 1 or not _is_quantity(near[0]):
            return []
        entries.append((month, near[0]))
    return entries


def _in_order(entries: Sequence[_Entry]) -> tuple[_Entry, ...]:
    """The entries, oldest first, if each is the month after the last. Otherwise none."""
    if not _FEWEST <= len(entries) <= _MOST:
        return ()
    for ordered in (tuple(entries), tuple(reversed(entries))):
        if all(_is_next(first, second) for (first, _), (second, _) in pairwise(ordered)):
            return ordered
    return ()


def _is_next(first: _Month, second: _Month) -> bool:
    if first.read_on and second.read_on:
        return 20 <= (second.read_on - first.read_on).days <= 40
    next_year = 1 if first.month == 12 else 0
    if first.year and second.year and second.year != first.year + next_year:
        return False
    return second.month == first.month % 12 + 1


def find_history(
    found: Sequence[Series], period: Period | None, used: Figure | None, unit: str | None
) -> tuple[tuple[PastMonth, ...], str | None]:
    """The months before this bill and their unit, if just one series leads up to it."""
    histories = {}
    for series in found:
        is_same_unit = series.unit in (None, unit)
        ends_with_usage = used is not None and series.entries[-1][1].value == used.value
        if period and (series.is_table or (ends_with_usage and is_same_unit)):
            may_include_this_bill = ends_with_usage or not is_same_unit or used is None
            months = _leading_up(series, period, ends_with_usage, may_include_this_bill)
            if months:
                figures = tuple((month.bills_ago, month.used.value) for month in months)
                histories[series.unit or unit, figures] = months
    in_unit = [key for key in histories if key[0] == unit] or list(histories)
    if len(in_unit) != 1:
        return (), None
    history_unit, figures = in_unit[0]
    return histories[history_unit, figures], history_unit


def _leading_up(
    series: Series, period: Period, ends_with_usage: bool, may_include_this_bill: bool
) -> tuple[PastMonth, ...]:
    """A series' months before this bill, if it ends with this bill or the one before."""
    newest = series.entries[-1][0]
    limit = add_months(period.end, 1)
    likely_year = limit.year - 1 if newest.month > limit.month else limit.year
    month = make_date(newest.year or likely_year, newest.month, 1)
    if month is None:
        return ()
    opens, closes = period.start.replace(day=1), (period.end - DAY).replace(day=1)
    if newest.read_on:
        is_this = abs((newest.read_on - period.end).days) <= 1
        is_before = abs((newest.read_on - period.start).days) <= 1
    else:
        is_this = month == closes or (ends_with_usage and opens <= month <= limit)
        is_before = opens <= add_months(month, 1) <= closes
    leads_up = may_include_this_bill if is_this else is_before
    if not leads_up:
        return ()
    count = len(series.entries)
    oldest_ago = count - 1 if is_this else count
    months = (
        PastMonth(
            add_months(month, at + 1 - count),
            oldest_ago - at,
            Figure(number.value, (number.piece.box,)),
            entry.read_on,
        )
        for at, (entry, number) in enumerate(series.entries)
    )
    return tuple(each for each in months if each.bills_ago)
