"""Finding the days that a bill covers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise, product

from rates_db.base.dates import DAY
from rates_db.usage.pdf.figures import DATE, BillText, Number, PrintedDate
from rates_db.usage.pdf.model import Period

_SHORTEST, _LONGEST = 10, 95
_MOST_DATES = 12
_THROUGH = re.compile(r"\s*(-+|to:?|through|thru)\s*")
_PERIOD = re.compile(r"period|service|billing|\bread|usage|\bfrom\b|dates|cycle|charges")
_NOT_THIS_BILL = re.compile(
    r"\bnext|\bdue\b|\bpay|budget|effective|contract|year|balance|received|"
    r"(last|previous|prior) (bill|month|period|service|statement)|program|offer|\bprices?\b"
)
_OPENS = re.compile(r"\b(prev(ious)?|prior|last|from|start|begin(ning)?)\b")
_CLOSES = re.compile(r"\b(current|curr|present|pres|this|to|through|thru|end(ing)?)\b")
_ISSUED = re.compile(r"(bill(ing)?|statement|invoice|issue|mail(ing)?) date|issued|prepared|mailed")


@dataclass(frozen=True)
class _Pair:
    first: PrintedDate
    last: PrintedDate
    is_named: bool
    """Whether the bill calls them a period or read dates."""


@dataclass(frozen=True)
class _Span:
    pair: _Pair
    start: date
    end: date
    is_counted: bool


def find_period(bill: BillText) -> Period | None:
    """The one period that the bill names or counts the days of, and that no other rivals."""
    counts = [number for number in bill.numbers if _is_day_count(number, bill)]
    issued = _issued_on(bill)
    pairs = [*_on_one_line(bill), *_named_apart(bill), *_stacked_readings(bill)]
    spans = list(filter(None, (_span(pair, issued, counts) for pair in pairs)))
    spans = spans or list(_counted_back(bill, counts))
    spans = [span for span in spans if bill.fuel_at(span.pair.last.piece) != "other"]
    of_gas = [span for span in spans if bill.fuel_at(span.pair.last.piece) == "gas"]
    if any(span.pair.is_named or span.is_counted for span in of_gas):
        spans = of_gas
    # A price that changes cuts the period into parts, which are printed too.
    whole = [span for span in spans if not any(_is_part(span, other) for other in spans)]
    sure = [span for span in whole if span.pair.is_named or span.is_counted]
    outside_tables = [span for span in sure if not _is_in_table(span, whole)]
    if len({(span.start, span.end) for span in outside_tables}) != 1:
        return None
    best = outside_tables[0]
    is_cut = any(0 <= (best.start - span.end).days <= 1 and _is_short(span) for span in whole)
    is_cut |= any(0 <= (span.start - best.end).days <= 1 for span in whole)
    if is_cut or _is_short(best):
        return None
    first, last = best.pair.first, best.pair.last
    counts_both_dates = last.day != best.end.day
    return Period(best.start, best.end, (first.piece.box, last.piece.box), counts_both_dates)


def _is_short(span: _Span) -> bool:
    return (span.end - span.start).days < _SHORTEST


def _is_part(span: _Span, other: _Span) -> bool:
    """Whether a span lies within another, or is the less sure of two that nearly agree."""
    if (span.start, span.end) == (other.start, other.end):
        return False
    if abs(span.start - other.start) <= DAY and abs(span.end - other.end) <= DAY:
        if span.is_counted != other.is_counted:
            return other.is_counted
        return other.end - other.start > span.end - span.start
    return other.start <= span.start and span.end <= other.end


def _is_in_table(span: _Span, spans: Sequence[_Span]) -> bool:
    """Whether it is an older row in a table of past periods."""
    box = span.pair.first.piece.box
    rows = [
        other
        for other in spans
        if other.pair.first.piece.box.page == box.page
        and other.pair.first.piece.box.shares_column(box)
    ]
    return len({row.end for row in rows}) > 2 and any(row.end > span.end for row in rows)


def _label(dated: PrintedDate) -> str:
    """The words that say what a date is."""
    piece = dated.piece
    own = DATE.split(piece.before)[-1] or ""
    if re.search("[a-z]{2}", own):
        return own
    return f"{piece.above} {DATE.sub('', piece.beside)}"


def _issued_on(bill: BillText) -> date | None:
    """The bill's own date, or else the middle of its dates and a month more."""
    dated = [(each, each.whole) for each in bill.dates if each.whole]
    for each, day in dated:
        if _ISSUED.search(_label(each)) and not _NOT_THIS_BILL.search(_label(each)):
            return day
    days = sorted(day for _, day in dated)
    is_close = days and (days[-1] - days[0]).days < 150
    return days[-1] + 45 * DAY if is_close else None


def _is_day_count(number: Number, bill: BillText) -> bool:
    piece = number.piece
    if number.places or not 0 < number.value <= _LONGEST:
        return False
    if re.match(r" (billing |service )?days?\b", piece.after):
        is_a_term = re.search(r"(within|than|after|least|in|to|net) $", piece.before)
        return not is_a_term or bool(re.search(r"\b(used?|usage) in $", piece.before))
    is_beside = re.search(r"\bdays( [a-z ]{1,22})?\W*$", piece.beside)
    if is_beside and len(bill.run_of(number)) > 1:
        return bool(re.search("this|current", piece.heading))
    return bool(is_beside or re.search(r"\bdays\b", piece.heading))


def _on_one_line(bill: BillText) -> Iterator[_Pair]:
    """The pairs of dates that stand side by side, as "Jan 5 to Feb 4" does."""
    for line, dates in bill.dates_on.items():
        for first, last in pairwise(dates):
            between = line.text[first.piece.end : last.piece.start]
            label = _label(first)
            if _NOT_THIS_BILL.search(label):
                continue
            if _THROUGH.fullmatch(between):
                yield _Pair(first, last, bool(_PERIOD.search(label)))
            elif len(dates) < 4 and not between.strip() and not _NOT_THIS_BILL.search(_label(last)):
                is_named = bool(re.search("period|service dates|read dates", first.piece.heading))
                yield _Pair(first, last, is_named)


def _named_apart(bill: BillText) -> Iterator[_Pair]:
    """Dates that are each named, as a previous and a present reading are."""
    opening, closing = list[PrintedDate](), list[PrintedDate]()
    for dated in bill.dates:
        label = _label(dated)
        is_reading = re.search(r"read|service|period|\b(from|to)\W*$", label) or re.search(
            r"\bread|meter", f"{dated.piece.heading} {dated.piece.line.text}"
        )
        opens, closes = _OPENS.search(label), _CLOSES.search(label)
        if is_reading and not _NOT_THIS_BILL.search(label) and bool(opens) != bool(closes):
            dates = opening if opens else closing
            dates.append(dated)
    for first, last in product(opening[:_MOST_DATES], closing[:_MOST_DATES]):
        one, other = first.piece.box, last.piece.box
        is_near = first.piece.line is last.piece.line or abs(one.left - other.left) < 80
        if one.page == other.page and abs(one.top - other.top) < 45 and is_near:
            yield _Pair(first, last, True)


def _read_dates(bill: BillText) -> list[PrintedDate]:
    """The dates that are called a meter reading's, by their own words or their row's."""
    found = []
    for dated in bill.dates:
        label = dated.piece.beside + dated.piece.after.partition("\t")[0]
        is_read = re.search(r"\bread(ing)?\b", label) or _is_in_reading_row(dated, bill)
        if is_read and not _NOT_THIS_BILL.search(label):
            found.append(dated)
    return found[:_MOST_DATES]


def _is_in_reading_row(dated: PrintedDate, bill: BillText) -> bool:
    """Whether it is the one date in a row that has a figure under a heading for readings."""
    line = dated.piece.line
    if len(bill.dates_on[line]) > 1 or _NOT_THIS_BILL.search(dated.piece.heading):
        return False
    headings = (number.piece.heading for number in bill.numbers_on[line])
    return any(re.fullmatch(r"(meter )?read(ing)?s?", heading) for heading in headings)


def _stacked_readings(bill: BillText) -> Iterator[_Pair]:
    """The pairs of read dates that stand one above the other, in both orders."""
    for upper, lower in pairwise(_read_dates(bill)):
        one, other = upper.piece.box, lower.piece.box
        if one.page == other.page and 0 < other.top - one.top < 30 and one.shares_column(other):
            yield from (_Pair(upper, lower, True), _Pair(lower, upper, True))


def _counted_back(bill: BillText, counts: Sequence[Number]) -> Iterator[_Span]:
    """The period of a bill that gives only its read date, and beside that its days."""
    for dated, count in product(_read_dates(bill), counts):
        end, one, other = dated.whole, dated.piece.box, count.piece.box
        is_near = one.page == other.page and abs(one.top - other.top) < 30
        label = dated.piece.beside
        if end and is_near and "date" in label and not _OPENS.search(label):
            yield _Span(_Pair(dated, dated, True), end - int(count.value) * DAY, end, True)


def _span(pair: _Pair, issued: date | None, counts: Sequence[Number]) -> _Span | None:
    """The days between a pair of dates, checked against any count of days that is printed."""
    opened = pair.first.whole
    limit = opened + 300 * DAY if opened else issued
    end = pair.last.on_or_before(limit) if limit else pair.last.whole
    start = pair.first.on_or_before(end) if end else None
    if not start or not end or not 0 < (end - start).days <= _LONGEST:
        return None
    if issued and not -5 <= (issued - end).days <= 300:
        return None
    days = (end - start).days
    own = {count.value for count in counts if count.piece.line is pair.last.piece.line}
    is_whole_month = start.day == 1 and (end + DAY).day == 1
    printed = own or {count.value for count in counts if count.value > days or not is_whole_month}
    if days in printed:
        return _Span(pair, start, end, True)
    if days + 1 in printed:
        return _Span(pair, start, end + DAY, True)
    if own:
        return None
    return _Span(pair, start, end + DAY if is_whole_month else end, False)
