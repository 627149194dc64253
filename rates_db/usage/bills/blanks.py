"""The use in a row that gives none, from the meter's readings or the dollars beside it."""

from collections.abc import Sequence, Set
from decimal import Decimal
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, cents, plain, total
from rates_db.usage.bills.corrections import SHORTEST_USUAL_BILL
from rates_db.usage.model import Reading

_CLOSE = Decimal("0.05")
"""How far the therms for a unit of the dial may stray, as the Btu factor does."""


class Line(NamedTuple):
    """A row's reading, and what the meter showed at its end and its start, if the row says."""

    reading: Reading
    shown: Decimal | None
    previous: Decimal | None


class _Stretch(NamedTuple):
    """The rows from one reading of the meter to the next."""

    readings: list[Reading]
    advance: Decimal


def fill_blanks(lines: Sequence[Line], blank: Set[int]) -> list[Message]:
    """Give a use to the rows that lack one, and return a note on each."""
    meters: dict[str, list[Line]] = {}
    for line in sorted(lines, key=lambda line: line.reading.when):
        meters.setdefault(line.reading.meter, []).append(line)
    notes = []
    for own in meters.values():
        notes += _fill_from_dials(own)
        _carry_over([line.reading for line in own])
        notes += _fill_with_zero([line.reading for line in own], blank)
    return notes


def _fill_from_dials(lines: Sequence[Line]) -> list[Message]:
    """Make one meter's rows agree with its dial where a row is blank or a reading was missed."""
    stretches = _stretches(lines)
    ratios = [
        stretch.readings[0].therms / stretch.advance
        for stretch in stretches
        if len(stretch.readings) == 1 and stretch.readings[0].therms and stretch.advance
    ]
    per_unit = median_low(ratios) if ratios else ZERO
    if per_unit <= 0 or sum(abs(each / per_unit - 1) <= _CLOSE for each in ratios) * 2 <= len(
        ratios
    ):
        return []
    for reading, shown, previous in lines:
        if shown and previous:
            reading.advance = (shown - previous) * per_unit
    return [note for stretch in stretches for note in _fill(stretch, per_unit)]


def _stretches(lines: Sequence[Line]) -> list[_Stretch]:
    """One meter's rows, in runs from one reading of its dial to the next."""
    stretches = []
    rows: list[Reading] = []
    last = None
    for reading, shown, previous in lines:
        if previous and previous != last:
            rows, last = [], previous
        rows.append(reading)
        if shown or (shown is not None and not last):
            if last is not None and shown >= last:
                stretches.append(_Stretch(rows, shown - last))
            rows, last = [], shown
    return stretches


def _fill(stretch: _Stretch, per_unit: Decimal) -> list[Message]:
    """Give a stretch's last row the therms that the dial shows, at `per_unit` for each unit."""
    readings = stretch.readings
    *missed, closing = readings
    used = Decimal(plain(cents(stretch.advance * per_unit)))
    if not missed:
        if closing.therms is not None or not used:
            return []
        closing.therms = used
        return [message("usage.from_dial", row=closing.row)]
    is_monthly = all(b.when - a.when >= SHORTEST_USUAL_BILL for a, b in pairwise(readings))
    if not is_monthly or all((reading.therms or 0) > 0 for reading in readings):
        return []  # They are one bill's lines, or the utility's own estimates.
    given = total(reading.therms or ZERO for reading in readings)
    is_right = abs(given - used) <= used * _CLOSE and closing.therms is not None
    closing.therms = given if is_right else used
    for reading in missed:
        reading.therms, reading.runs_on = ZERO, True
    return [] if is_right else [message("usage.from_dial", row=closing.row)]


def _most_for_no_gas(readings: Sequence[Reading]) -> Decimal:
    """The dollars up to which a bill is its monthly charge alone, going by the other bills."""
    bills = sorted((r.therms, r.billed) for r in readings if r.therms and r.billed)
    bills = [bill for bill in bills if min(bill) > 0]
    if not bills or bills[0][0] == bills[-1][0]:
        return ZERO
    (few, least), (many, most) = bills[0], bills[-1]
    fixed = min(least, max(ZERO, least - few * (most - least) / (many - few)))
    return max(fixed * Decimal("1.2"), least - (least - fixed) / 4)


def _carry_over(readings: Sequence[Reading]) -> None:
    """Make one bill of a row that says that the meter was not read, and the next."""
    for reading, following in reversed(list(pairwise(readings))):
        if reading.status == "missed" and not reading.therms and following.therms is not None:
            reading.therms, reading.runs_on = ZERO, True


def _fill_with_zero(readings: Sequence[Reading], blank: Set[int]) -> list[Message]:
    """Take one meter's `blank` rows as no use, where each is a month's bill too small for gas."""
    most = _most_for_no_gas(readings)
    rows = []
    for before, reading, after in zip(
        [None, *readings], readings, [*readings[1:], None], strict=False
    ):
        if reading.therms is None and reading.row in blank and 0 < (reading.billed or 0) <= most:
            gaps = [abs(each.when - reading.when) for each in (before, after) if each]
            if min(gaps) >= SHORTEST_USUAL_BILL:
                reading.therms = ZERO
                rows.append(str(reading.row))
    return [message("usage.taken_as_zero", count=len(rows), rows=tuple(rows))] if rows else []
