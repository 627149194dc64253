"""The dates of a section's rows."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, tzinfo
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from msgspec import Struct
from msgspec.structs import asdict, replace

from rates_db.base.dates import add_months, next_month
from rates_db.base.errors import InputError, quoted
from rates_db.base.messages import Message, message
from rates_db.model.layout import DateOrder
from rates_db.usage.cells.clock import guess_zone, local
from rates_db.usage.cells.dates import (
    Stamp,
    is_year,
    parse_stamp,
    parse_time,
    settle_order,
    split_range,
)
from rates_db.usage.cells.numbers import is_blank
from rates_db.usage.tables.section import DATE_ROLES, Column

_ABOUT_DATES = (*DATE_ROLES, "year", "time", "end_time")
MOST_REMEMBERED = 100_000
"""How many dates or figures are kept for the rows that repeat them: eleven years of hours."""


class Stamps(Struct, frozen=True, gc=False, cache_hash=True):
    """A row's dates as they are written. Rows with the same dates share one."""

    start: Stamp | None = None
    end: Stamp | None = None
    day: Stamp | None = None

    def by_name(self) -> dict[str, Stamp]:
        return {name: stamp for name, stamp in asdict(self).items() if stamp}


class RowDates(Struct, frozen=True, gc=False):
    start: datetime | None = None
    end: datetime | None = None
    day: datetime | None = None
    exact_end: bool = False


class DateColumns:
    """Reads the dates in a section's rows, and remembers them."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.at = {column.role: at for at, column in reversed(list(enumerate(columns)))}
        self.fields: dict[str, int] = {
            role: self.at[role] for role in ("start", "end") if role in self.at
        }
        loose = [self.at[role] for role in ("date", "month", "bill_date") if role in self.at]
        if loose and not self.fields:
            self.fields = {"day": loose[0]}
        places = [at for at, column in enumerate(columns) if column.role in _ABOUT_DATES]
        self._date_cells = itemgetter(*places or [0])
        self._stamps: dict[object, Stamps] = {}
        self.periods: dict[tuple[DateOrder, tzinfo | None], dict[Stamps, RowDates]] = {}
        """The periods that have been worked out, for each order of dates and time zone."""

    def stamps(self, cells: Sequence[str]) -> Stamps | None:
        """The dates in a row, if any. Raises InputError for a cell that is not a date."""
        written = self._date_cells(cells)
        stamps = self._stamps.get(written)
        if stamps is None:
            stamps = self._read(cells)
            if stamps and len(self._stamps) < MOST_REMEMBERED:
                self._stamps[written] = stamps
        return stamps

    def _read(self, cells: Sequence[str]) -> Stamps | None:
        found: dict[str, Stamp | None] = {}
        for name, at in self.fields.items():
            cell = cells[at]
            if is_blank(cell):
                continue
            stamp = self._stamp(cell, cells)
            if stamp:
                takes_time = name != "end" or len(self.fields) == 1
                found[name] = self._with_time(stamp, cells) if takes_time else stamp
                continue
            ends = split_range(cell)
            if ends is None:
                raise InputError(f"{quoted(cell)} is not a date. Write it like 1/31/2024.")
            found["start"], found["end"] = map(parse_stamp, ends)
        return Stamps(**found) if any(found.values()) else None

    def _stamp(self, cell: str, cells: Sequence[str]) -> Stamp | None:
        year = cells[self.at["year"]] if "year" in self.at else ""
        if not is_year(year):
            return parse_stamp(cell)
        if re.fullmatch(r"\d\d?", cell):
            month = cells[self.at["month"]] if "month" in self.at else ""
            both = "date" in self.at and month
            return parse_stamp(f"{year}-{month}-{cell}" if both else f"{year}-{cell}")
        stamp = parse_stamp(cell)
        return replace(stamp, year=int(year)) if stamp and stamp.year is None else stamp

    def _with_time(self, stamp: Stamp, cells: Sequence[str]) -> Stamp:
        role = next((role for role in ("time", "end_time") if role in self.at), None)
        cell = cells[self.at[role]] if role else ""
        if stamp.day is None or not cell:
            return stamp
        if re.fullmatch(r"\d\d?", cell):
            # Hours run from 0 to 23, from 1 to 24, or to 25 in autumn: all within the row's day.
            return replace(stamp, seconds=min(int(cell) * 3600 + 60, 86_340))
        seconds = parse_time(cell)
        if seconds is None:
            raise InputError(f"{quoted(cell)} is not a time. Write it like 13:00.")
        return replace(stamp, seconds=seconds if role == "time" else (seconds - 60) % 86_400)


def each_stamp(rows: Iterable[Stamps]) -> list[Stamp]:
    return [stamp for row in rows for stamp in (row.start, row.end, row.day) if stamp]


def add_years(rows: list[dict[str, Stamp]], today: date, year: int | None) -> list[Message]:
    """Give a meter's bare months their years. With none to go by, they are the latest."""
    if all(stamp.year for row in rows for stamp in row.values()):
        return []
    places = [(row, name) for row in rows for name in row]
    months = [row[name].month for row, name in places]
    steps = [(later - earlier) % 12 for earlier, later in pairwise(months) if later != earlier]
    month = add_months(date(year + 1, 1, 1) if year else today.replace(day=1), -1)
    is_in_order = min(sum(steps), sum(12 - step for step in steps)) < 12
    if len(set(months)) == len(months) and not is_in_order:  # As when they are sorted by name.
        places.sort(key=lambda place: (month.month - place[0][place[1]].month) % 12)
    elif sum(step < 6 for step in steps) * 2 > len(steps):
        places.reverse()
    guesses = []
    for row, name in places:
        month = add_months(month, -((month.month - row[name].month) % 12))
        guesses.append((row, name, month.year))
    # A month that has its year sets those of the rest.
    errors = [(row[name].year or 0) - guess for row, name, guess in guesses if row[name].year]
    shift = errors[0] if errors and abs(errors[0]) < 100 else 0
    for row, name, guess in guesses:
        row[name] = replace(row[name], year=row[name].year or guess + shift)
    why = "year_from_title" if year or errors else "years_guessed"
    return [message(f"usage.{why}", first=add_months(month, 12 * shift))]


class Calendar:
    """Turns a table's stamps into periods, once its order and clock are settled."""

    def __init__(self, rows: Sequence[Stamps], order: DateOrder | None, dates: DateColumns) -> None:
        stamps = each_stamp(rows)
        self.order: DateOrder = order or "mdy"
        if order is None and any(stamp.swaps for stamp in stamps):
            self.order = settle_order([each_stamp([row]) for row in rows])
        self.warnings = [message("usage.day_first")] if self.order == "dmy" and not order else []
        in_utc = [stamp for stamp in stamps if stamp.utc]
        self.zone = None
        hours, days = {s.seconds for s in in_utc}, {(s.year, s.month, s.day) for s in in_utc}
        if len(hours) >= 12 and len(days) * 2 < len(rows):  # Only then does the zone move a day.
            self.zone = guess_zone(min(_moment(stamp, self.order, None) for stamp in in_utc))
            self.warnings.append(message("usage.zone_guessed", zone=str(self.zone)))
        self._periods = dates.periods.setdefault((self.order, self.zone), {})

    def period(self, stamps: Stamps) -> RowDates:
        period = self._periods.get(stamps)
        if period is None:
            period = self._period(stamps.by_name())
            if len(self._periods) < MOST_REMEMBERED:
                self._periods[stamps] = period
        return period

    def _period(self, stamps: dict[str, Stamp]) -> RowDates:
        moments = {name: _moment(stamp, self.order, self.zone) for name, stamp in stamps.items()}
        if all(stamp.day is None for stamp in stamps.values()):
            first, last = min(moments.values()), max(moments.values())
            return RowDates(first, datetime.combine(next_month(last), time()), exact_end=True)
        return RowDates(**moments, exact_end=False)


@lru_cache(maxsize=64)  # One row's end is often the next one's start.
def _moment(stamp: Stamp, order: DateOrder, zone: tzinfo | None) -> datetime:
    moment = stamp.moment(order)
    if moment is None:
        parts = (stamp.month, stamp.day, stamp.year)
        written = "/".join(str(part) for part in parts if part is not None)
        raise InputError(f"{written} is not a date from 1970 to 2099 on the calendar. Correct it.")
    return local(moment, zone) if stamp.utc and zone else moment
