"""The dates of a section's rows."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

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
from rates_db.usage.tables.section import Column

Stamps = dict[str, Stamp]
"""A row's dates, under "start", "end" and "day"."""


class RowDates(Struct, frozen=True, gc=False):
    start: datetime | None = None
    end: datetime | None = None
    day: datetime | None = None
    exact_end: bool = False


class DateColumns:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.at = {column.role: at for at, column in reversed(list(enumerate(columns)))}
        self.fields: dict[str, int] = {
            role: self.at[role] for role in ("start", "end") if role in self.at
        }
        loose = [self.at[role] for role in ("date", "month", "bill_date") if role in self.at]
        if loose and not self.fields:
            self.fields = {"day": loose[0]}

    def stamps(self, cells: Sequence[str]) -> Stamps:
        """The dates in a row, if any. Raises InputError for a cell that is not a date."""
        found = {}
        for name, at in self.fields.items():
            if is_blank(cell := cells[at]):
                continue
            if stamp := self._stamp(cell, cells):
                found[name] = (
                    self._with_time(stamp, cells)
                    if name != "end" or len(self.fields) == 1
                    else stamp
                )
            elif ends := split_range(cell):
                found |= {
                    k: s
                    for k, e in zip(("start", "end"), ends, strict=True)
                    if (s := parse_stamp(e))
                }
            else:
                raise InputError(f"{quoted(cell)} is not a date. Write it like 1/31/2024.")
        return found

    def _stamp(self, cell: str, cells: Sequence[str]) -> Stamp | None:
        if "year" not in self.at or not is_year(year := cells[self.at["year"]]):
            return parse_stamp(cell)
        if re.fullmatch(r"\d\d?", cell):
            month = cells[self.at["month"]] if "month" in self.at else ""
            both = "date" in self.at and month
            return parse_stamp(f"{year}-{month}-{cell}" if both else f"{year}-{cell}")
        stamp = parse_stamp(cell)
        return replace(stamp, year=int(year)) if stamp and stamp.year is None else stamp

    def _with_time(self, stamp: Stamp, cells: Sequence[str]) -> Stamp:
        role = next((role for role in ("time", "end_time") if role in self.at), None)
        if role is None or stamp.day is None or not (cell := cells[self.at[role]]):
            return stamp
        if re.fullmatch(r"\d\d?", cell):
            # Hours run from 0 to 23, from 1 to 24, or to 25 in autumn: all within the row's day.
            return replace(stamp, seconds=min(int(cell) * 3600 + 60, 86_340))
        if (seconds := parse_time(cell)) is None:
            raise InputError(f"{quoted(cell)} is not a time. Write it like 13:00.")
        return replace(stamp, seconds=seconds if role == "time" else (seconds - 60) % 86_400)


def with_years(rows: list[Stamps], today: date, year: int | None) -> list[Message]:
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

    def __init__(self, rows: Sequence[Stamps], order: DateOrder | None) -> None:
        self.order = order or settle_order([list(row.values()) for row in rows])
        self.warnings = [message("usage.day_first")] if self.order == "dmy" and not order else []
        in_utc = [s for row in rows for s in row.values() if s.utc]
        self.zone = None
        hours, days = {s.seconds for s in in_utc}, {(s.year, s.month, s.day) for s in in_utc}
        if len(hours) >= 12 and len(days) * 2 < len(rows):  # Only then does the zone move a day.
            self.zone = guess_zone(min(_moment(stamp, self.order, None) for stamp in in_utc))
            self.warnings.append(message("usage.zone_guessed", zone=str(self.zone)))

    def period(self, stamps: Stamps) -> RowDates:
        return _period(tuple(stamps.items()), self.order, self.zone)


@lru_cache(maxsize=4096)
def _period(
    stamps: tuple[tuple[str, Stamp], ...], order: DateOrder, zone: tzinfo | None
) -> RowDates:
    moments = {name: _moment(stamp, order, zone) for name, stamp in stamps}
    if all(stamp.day is None for _, stamp in stamps):
        first, last = min(moments.values()), max(moments.values())
        return RowDates(first, datetime.combine(next_month(last), time()), exact_end=True)
    return RowDates(moments.get("start"), moments.get("end"), moments.get("day"))


def _moment(stamp: Stamp, order: DateOrder, zone: tzinfo | None) -> datetime:
    moment = stamp.moment(order)
    if moment is None:
        parts = (stamp.month, stamp.day, stamp.year)
        written = "/".join(str(part) for part in parts if part is not None)
        raise InputError(f"{written} is not a date from 1970 to 2099 on the calendar. Correct it.")
    return local(moment, zone) if stamp.utc and zone else moment
