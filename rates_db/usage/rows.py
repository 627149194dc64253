"""A section's rows as readings in therms."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal

from msgspec import Struct

from rates_db.errors import InputError, Problem, quoted, refuse
from rates_db.messages import message
from rates_db.money import ONE, total
from rates_db.usage.columns import GAS, OTHER_FUEL, Column, is_year
from rates_db.usage.dating import Calendar, DateColumns, Stamps, with_years
from rates_db.usage.dials import Dial, usage_between, usage_from_dials
from rates_db.usage.layout import Section
from rates_db.usage.model import (
    DecimalMark,
    Found,
    NoUsage,
    Options,
    Progress,
    Question,
    Reading,
    Skipped,
)
from rates_db.usage.numbers import decimal_mark, is_blank, is_number, marked_estimated, parse_number
from rates_db.usage.stamps import Stamp
from rates_db.usage.units import (
    CCF_IN,
    ELECTRIC_UNITS,
    THERMS_IN,
    UNITS,
    USUAL_BTU_FACTOR,
    btu_factor_from,
    to_therms,
    unit_in,
    words_of,
)

_TOTAL = re.compile(r"\b(total|totals|subtotal|sum|average|avg|ytd)\b")
_WATER_UNITS = re.compile(r"\b(gal|gallons?|k?gal|k?lbs?|ton hours?|kw)\b")
_NUMERIC = (
    "usage",
    "reading",
    "previous_reading",
    "billed",
    "peak_day",
    "delivered",
    "price",
    "btu_factor",
    "multiplier",
    "days",
)
_PROGRESS_ROWS = 5000


class _Row(Struct, gc=False):
    number: int
    cells: list[str]
    stamps: Stamps
    at: int
    """The column of its usage."""
    meter: str


def usage_columns(section: Section, unit: str | None) -> list[int]:
    """The columns to read. Therms win over other energy, and energy over volume."""

    columns = section.columns

    @cache
    def rank(at: int) -> int:
        own = columns[at].unit
        if not any(is_number(cells[at]) for _, cells in section.rows if at < len(cells)):
            return 6
        if own is None or own in ELECTRIC_UNITS:
            return 4 if own is None else 5
        return 0 if own == unit else 1 if own == "therms" else 2 if own in THERMS_IN else 3

    for role in ("usage", "reading"):
        if found := [at for at, column in enumerate(columns) if column.role == role]:
            best = [at for at in found if rank(at) == min(map(rank, found))]
            return [at for at in best if columns[at].unit == columns[best[0]].unit]
    return []


def read_section(
    section: Section, delimiter: str, options: Options, today: date, progress: Progress
) -> Found:
    return _SectionReader(section, delimiter, options).read(today, progress)


@lru_cache(maxsize=256)
def _is_other_fuel(fuel: str, unit: str) -> bool:
    if GAS.search(words := words_of(fuel)):
        return False
    return bool(OTHER_FUEL.search(words) or _WATER_UNITS.search(words_of(unit)))


@lru_cache(maxsize=256)
def _status(notes: str) -> Literal["", "estimated", "cancelled", "rebill"]:
    notes = notes.lower()
    if re.search(r"re-?bill|corrected|revised|adjusted", notes):
        return "rebill"
    if re.search(r"cancel|void|revers", notes):
        return "cancelled"
    return "estimated" if re.search(r"(?<!not )estimat|^(e|est)\b", notes) else ""


class _SectionReader:
    def __init__(self, section: Section, delimiter: str, options: Options) -> None:
        self.section, self.delimiter, self.options = section, delimiter, options
        self.columns = section.columns
        self.dates = DateColumns(self.columns)
        self.at = self.dates.at
        self.wanted = usage_columns(section, options.unit)
        self.facts = section.facts()
        self.stated_unit = section.stated_unit()
        self.found = Found()
        self.problems: list[Problem] = []
        self.marks: dict[int, DecimalMark] = {}
        self.notes = [at for at, column in enumerate(self.columns) if column.role == "status"]

    def _note(self, number: int, error: InputError) -> None:
        """Keep a row's fault and read on, so that all are reported. A question cannot wait."""
        if isinstance(error, Question):
            raise error
        self.problems += [problem.under(f"row {number}") for problem in error.problems]

    def read(self, today: date, progress: Progress) -> Found:
        self._check_columns()
        rows = self._without_electricity(list(self._data_rows(progress)))
        if not rows and not self.problems:
            others = any(skip.why == "other_fuel" for skip in self.found.skipped)
            raise NoUsage(
                "It holds electricity or water only, and no gas. Export the gas."
                if others
                else "It has a header, but no rows with a date and usage. Export it again."
            )
        self.found.warnings += with_years([row.stamps for row in rows], today)
        calendar = Calendar([row.stamps for row in rows], self.options.date_order)
        self.found.warnings += calendar.warnings
        self._settle_marks(rows, foreign=self.delimiter == ";" or calendar.order == "dmy")
        dials = []
        for done, row in enumerate(rows):
            if done % _PROGRESS_ROWS == 0:
                progress(done, len(rows))
            try:
                reading, dial = self._reading(row, calendar)
                self.found.readings.append(reading)
                dials += [dial] if dial else []
            except InputError as error:
                self._note(row.number, error)
        refuse(self.problems)
        self.found.warnings += usage_from_dials(dials)
        return self.found

    def _check_columns(self) -> None:
        title = words_of(self.section.title)
        units = {self.columns[at].unit or self.stated_unit for at in self.wanted}
        fuel = OTHER_FUEL.search(words_of(self.facts.get("meter", ""))) or (
            OTHER_FUEL.search(title)
            and "fuel" not in self.at
            and not any(OTHER_FUEL.search(words_of(fact)) for fact in self.facts.values())
        )
        named_gas = GAS.search(title) or any(
            GAS.search(words_of(self.columns[at].heading)) for at in self.wanted
        )
        if (fuel and not named_gas and not units & {"therms", "dth"}) or (
            not self.wanted and "other_fuel" in self.at
        ):
            raise NoUsage("It holds electricity or water only, and no gas. Export the gas.")
        if not self.wanted or not self.dates.fields:
            lacking = "the usage" if self.dates.fields else "the dates"
            raise Question("columns", f"It is not clear which column holds {lacking}. Say which.")

    def _cell(self, cells: Sequence[str], role: str) -> str:
        return cells[self.at[role]] if role in self.at else ""

    def _skip(self, number: int, why: str) -> None:
        self.found.skipped.append(Skipped(number, why))

    def _data_rows(self, progress: Progress) -> Iterator[_Row]:
        width = len(self.columns)
        naming = [at for at, column in enumerate(self.columns) if column.role == "meter"]
        naming.sort(key=lambda at: "id" in words_of(self.columns[at].heading).split())
        for done, (number, given) in enumerate(self.section.rows):
            if done % _PROGRESS_ROWS == 0:
                progress(done, len(self.section.rows))
            cells = given + [""] * (width - len(given))
            if _is_other_fuel(self._cell(cells, "fuel"), self._cell(cells, "unit")):
                self._skip(number, "other_fuel")
                continue
            try:
                if stamps := self._stamps(number, cells):
                    if self.delimiter == "," and any(map(is_number, cells[width:])):
                        raise InputError(
                            "It has more cells than the header. Put numbers with commas in quotes."
                        )
                    meter = " / ".join(cells[at] for at in naming if cells[at])
                    yield from (self._row(number, cells, stamps, at, meter) for at in self.wanted)
            except InputError as error:
                self._note(number, error)

    def _stamps(self, number: int, cells: list[str]) -> Stamps:
        try:
            if stamps := self.dates.stamps(cells):
                return stamps
            fault = InputError("It has usage but no date. Give it one, or remove the row.")
        except InputError as error:
            fault = error
        has_usage = any(is_number(cells[at]) for at in self.wanted)
        if _TOTAL.search(words_of(" ".join(cells))) or (has_usage and self._is_sum(number, cells)):
            self._skip(number, "total")
        elif has_usage:
            raise fault
        else:
            self._skip(number, "no_data")
        return {}

    def _is_sum(self, number: int, cells: list[str]) -> bool:
        """Whether an unlabeled row near the foot adds up the ones above it."""
        at, rows = self.wanted[0], self.section.rows
        if number < rows[max(0, len(rows) - 5)][0]:
            return False
        above = [row[at] for n, row in rows if n < number and at < len(row)]
        marks: tuple[DecimalMark, ...] = ("point", "comma")
        return any(
            total(filter(None, (parse_number(cell, mark) for cell in above)))
            == parse_number(cells[at], mark)
            for mark in marks
        )

    def _row(self, number: int, cells: list[str], stamps: Stamps, at: int, meter: str) -> _Row:
        heading = self.columns[at].heading
        year = (
            next(filter(is_year, words_of(heading).split()), None)
            if stamps.get("day", _DATED).year is None
            else None
        )
        if year:
            stamps = {"day": Stamp(int(year), stamps["day"].month)}
        elif len(self.wanted) > 1:
            meter = " / ".join(filter(None, (meter, heading or f"column {at + 1}")))
        return _Row(number, cells, stamps, at, meter)

    def _unit(self, row: _Row) -> str | None:
        cell = row.cells[row.at]
        return (
            (None if cell[-1:].isdigit() and "m3" not in cell else unit_in(cell))
            or self.columns[row.at].unit
            or unit_in(self._cell(row.cells, "unit"))
            or self.stated_unit
        )

    def _without_electricity(self, rows: list[_Row]) -> list[_Row]:
        """Kilowatt-hours beside a gas unit are electricity, unless the row says that it is gas."""
        unsaid = {
            row.number
            for row in rows
            if self._unit(row) in ELECTRIC_UNITS
            and not GAS.search(words_of(self._cell(row.cells, "fuel")))
        }
        if len(unsaid) < len({row.number for row in rows}):
            self.found.skipped += [Skipped(number, "other_fuel") for number in sorted(unsaid)]
            return [row for row in rows if row.number not in unsaid]
        if unsaid and not self.options.unit:
            self.found.warnings.append(message("usage.maybe_electric"))
        return rows

    def _settle_marks(self, rows: Sequence[_Row], foreign: bool) -> None:
        numeric = [at for at, column in enumerate(self.columns) if column.role in _NUMERIC]
        for at in numeric:
            others = (row.cells[other] for other in numeric for row in rows)
            cells = [row.cells[at] for row in rows]
            if self.options.decimal:
                self.marks[at] = self.options.decimal
            elif self.columns[at].role in ("btu_factor", "price", "multiplier"):
                # These are small, so a comma in one is never a thousands separator.
                self.marks[at] = "comma" if any("," in cell for cell in cells) else "point"
            else:
                self.marks[at] = decimal_mark(cells, others, foreign)

    def _number(self, row: _Row, at: int | None) -> Decimal | None:
        if at is None or is_blank(cell := row.cells[at]):
            return None
        value = parse_number(cell, self.marks[at])
        if value is None:
            heading = self.columns[at].heading or f"column {at + 1}"
            raise InputError(f"{quoted(cell)} under {quoted(heading)} is not a number. Correct it.")
        return value

    def _btu_factor(self, row: _Row, unit: str) -> Decimal:
        if unit not in CCF_IN or self.options.btu_factor:
            return self.options.btu_factor or USUAL_BTU_FACTOR
        given = self._number(row, self.at.get("btu_factor"))
        given = given or parse_number(self.facts.get("btu_factor", "").replace(",", "."), "point")
        self.found.assumed_btu_factor |= not given
        return btu_factor_from(given) if given else USUAL_BTU_FACTOR

    def _reading(self, row: _Row, calendar: Calendar) -> tuple[Reading, Dial | None]:
        period = calendar.period(row.stamps)
        reading = Reading(
            row=row.number,
            meter=row.meter,
            therms=None,
            start=period.start,
            end=period.end,
            day=period.day,
            exact_end=period.exact_end,
            status=self._row_status(row),
        )
        quantity = self._number(row, row.at)
        if quantity is None:
            self._skip(row.number, "no_usage")
            return reading, None
        unit = self._settled_unit(row)
        btu_factor = self._btu_factor(row, unit)
        self._add_details(reading, row, unit, btu_factor)
        if self.columns[row.at].role == "usage":
            reading.therms = to_therms(quantity, unit, btu_factor)
            return reading, None
        multiplier = self._number(row, self.at.get("multiplier")) or ONE
        dial = Dial(reading, quantity, multiplier, unit, btu_factor)
        previous = self._number(row, self.at.get("previous_reading"))
        if previous is None:
            return reading, dial
        self.found.warnings += usage_between(previous, dial)
        return reading, None

    def _settled_unit(self, row: _Row) -> str:
        stated = self._unit(row)
        unit = self.options.unit or stated
        if unit is None:
            named = self._cell(row.cells, "unit")
            text = f"{quoted(named)} is not a known unit." if named else "It does not state a unit."
            raise Question("unit", f"{text} Say what unit the usage is in.", UNITS)
        if unit not in self.found.units:
            self.found.units.append(unit)
            if stated and stated != unit:
                self.found.warnings.append(
                    message("usage.unit_overruled", stated=stated, unit=unit)
                )
        return unit

    def _row_status(self, row: _Row) -> Literal["", "estimated", "cancelled", "rebill"]:
        for at in self.notes:
            cell, heading = row.cells[at], self.columns[at].heading
            if status := _status(heading if _is_yes(cell) else cell):
                return status
        if (
            "fuel" in self.at
            and (status := _status(self._cell(row.cells, "fuel"))) != "estimated"
            and status
        ):
            return status
        return "estimated" if marked_estimated(row.cells[row.at]) else ""

    def _add_details(self, reading: Reading, row: _Row, unit: str, btu_factor: Decimal) -> None:
        if days := self._number(row, self.at.get("days")):
            if not 0 < days < 2000:
                raise InputError(f"{days} is not the number of days in a bill. Correct it.")
            reading.days = round(days)
        if "billed" in self.at and len(self.wanted) == 1:
            at = _billed_column(self.columns)
            reading.billed = parse_number(row.cells[at], self.marks[at]) if at is not None else None
        for role in ("peak_day", "delivered"):
            if (value := self._number(row, self.at.get(role))) is not None:
                own_unit = self.columns[self.at[role]].unit or unit
                setattr(reading, role, to_therms(value, own_unit, btu_factor))
        if "delivered" in self.at:
            price = self._number(row, self.at.get("price"))
            per = self.columns[self.at["price"]].unit if price is not None else None
            reading.price = price and price / to_therms(ONE, per or "therms", btu_factor)
            reading.critical = _is_critical(self._cell(row.cells, "critical"))


_DATED = Stamp(2000, 1)


def _is_yes(cell: str) -> bool:
    return cell.lower() in ("y", "yes", "true", "1", "x")


def _is_critical(cell: str) -> bool:
    if _is_yes(cell) or cell.lower() == "critical":
        return True
    if is_blank(cell) or cell.lower() in ("n", "no", "false", "0"):
        return False
    raise InputError(f"{quoted(cell)} does not say whether the day is critical. Write yes or no.")


def _billed_column(columns: Sequence[Column]) -> int | None:
    """The bill's total. Among several columns of dollars, only one called a total is sure."""
    dollars = [at for at, column in enumerate(columns) if column.role == "billed"]
    totals = [at for at in dollars if "total" in columns[at].heading.lower()]
    alike = len({columns[at].heading for at in dollars}) == 1
    return totals[0] if len(totals) == 1 else dollars[0] if alike else None
