"""A section's gas rows as readings in therms."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from math import prod

from msgspec.structs import replace

from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, quoted, refuse
from rates_db.base.messages import Message, message
from rates_db.base.money import ONE, ZERO, total
from rates_db.base.progress import Progress
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.layout import DecimalMark
from rates_db.model.units import CCF_IN, UNITS, to_therms
from rates_db.usage.bills.blanks import Line, fill_blanks
from rates_db.usage.bills.dials import Dial, usage_from_dials
from rates_db.usage.cells.flags import is_critical, status_in
from rates_db.usage.cells.numbers import (
    UNCALCULATED,
    decimal_mark,
    is_blank,
    is_error,
    marked_estimated,
    parse_number,
)
from rates_db.usage.cells.units import btu_factor_from
from rates_db.usage.model import (
    ALL_METERS,
    Found,
    NeedsOption,
    Reading,
    ReadingOptions,
    ReadingStatus,
    Skipped,
)
from rates_db.usage.tables.row_dates import MOST_REMEMBERED, Calendar, Stamps, add_years, each_stamp
from rates_db.usage.tables.rows import PROGRESS_ROWS, GasRow, RowPicker
from rates_db.usage.tables.section import Section, stated_measure, stated_year
from rates_db.usage.tables.table import drained

_SMALL = ("price", "btu_factor", "multiplier")
"""A comma in one of these is never a thousands separator."""
_DETAILS = ("peak_day", "delivered", "days")
_NUMERIC = ("usage", "reading", "previous_reading", "billed", *_DETAILS, *_SMALL)


class SectionReader:
    """Reads rows under one header, such as each account's rows of an extract."""

    def __init__(
        self, section: Section, delimiter: str, options: ReadingOptions, today: date
    ) -> None:
        self.options, self.today = with_remembered(options, section), today
        self.picker = RowPicker(section, delimiter, self.options)
        self.row_reader = _RowReader(self.picker)

    def read(self, every_row: Iterable[Row], progress: Progress) -> Found:
        picker, reader = self.picker, self.row_reader
        rows = picker.gas_rows(every_row, progress)
        found, count = picker.found, len(rows)
        found.warnings += self._add_years(rows)
        calendar = Calendar([row.stamps for row in rows], self.options.date_order, picker.dates)
        found.warnings += calendar.warnings
        reader.begin(calendar, rows)
        lines: list[Line] = []
        for done, row in enumerate(drained(rows)):
            if done % PROGRESS_ROWS == 0:
                progress(done, count)
            reading = self._reading(row)
            if reading:
                found.readings.append(reading)
                if reader.has_dial_beside:
                    lines.append(reader.line(reading, row))
        refuse(picker.problems)
        if reader.dials:
            found.warnings += usage_from_dials(reader.dials, self.options.dial_fall)
        if "usage" in picker.at and (reader.unfilled or reader.has_dial_beside):
            lines = lines or [Line(reading, None, None) for reading in found.readings]
            found.warnings += fill_blanks(lines, reader.blank)
        found.skipped += [skip for reading, skip in reader.unfilled if reading.therms is None]
        return found

    def _reading(self, row: GasRow) -> Reading | None:
        """A row's reading, or None for a faulty row, a forecast or a payment."""
        try:
            reading = self.row_reader.reading(row)
        except InputError as error:
            self.picker.note(row.number, error)
            return None
        if reading.status == "forecast":
            self.picker.skip(row.number, "forecast")
            return None
        is_payment = reading.therms is None and (reading.billed or 0) < 0 and not reading.start
        return None if is_payment else reading

    def _add_years(self, rows: Sequence[GasRow]) -> list[Message]:
        """Give bare months their years, a meter at a time. Returns what to say of that."""
        if all(stamp.year for stamp in each_stamp(row.stamps for row in rows)):
            return []
        by_meter: dict[str, list[GasRow]] = {}
        for row in rows:
            by_meter.setdefault(row.meter, []).append(row)
        warnings = []
        for own in by_meter.values():
            dates = [row.stamps.by_name() for row in own]
            warnings += add_years(dates, self.today, stated_year(self.picker.section.preamble))
            for row, stamps in zip(own, dates, strict=True):
                row.stamps = Stamps(**stamps)
        return warnings


def with_remembered(options: ReadingOptions, section: Section) -> ReadingOptions:
    """The options, and where they are silent what was said before of files with these headings."""
    known = section.remembered
    if known is None:
        return options
    # Files with the same headings may state other units, in a column or a title.
    states_unit = section.places_of("unit") or stated_measure(section.preamble).unit
    return replace(
        options,
        columns=options.columns or known.roles,
        unit=options.unit or (None if states_unit else known.unit),
        date_order=options.date_order or known.date_order,
        decimal=options.decimal or known.decimal,
    )


class _RowReader:
    """Makes a reading of each gas row. `begin` readies it for a set of rows."""

    def __init__(self, picker: RowPicker) -> None:
        self.picker, self.options = picker, picker.options
        self.columns, self.at = picker.columns, picker.at
        self.has_dial_beside = "usage" in self.at and "reading" in self.at
        self.numeric = [at for at, column in enumerate(self.columns) if column.role in _NUMERIC]
        self.notes = picker.section.places_of("status")
        self.has_btu_factor = "btu_factor" in self.at or "btu_factor" in picker.facts
        self.has_details = any(role in self.at for role in _DETAILS)
        is_whole = len(picker.wanted) == 1 or self.options.meter == ALL_METERS
        self.billed = picker.section.places_of("billed") if is_whole else []
        """The columns of dollars. Beside several meters' columns, they are for all together."""
        self.multipliers = picker.section.places_of("multiplier")
        self.to_therms = lru_cache(maxsize=MOST_REMEMBERED)(to_therms)
        """Rows with the same usage share one number, which a long file needs to fit in memory."""

    def begin(self, calendar: Calendar, rows: Sequence[GasRow]) -> None:
        self.calendar, self.found = calendar, self.picker.found
        self.dials: list[Dial] = []
        """Cumulative readings, whose usage is known only once the one before is."""
        self.unfilled: list[tuple[Reading, Skipped]] = []
        """The rows with no figure for their usage, and what to say of each if none is found."""
        self.blank: set[int] = set()
        """The rows of those that may mean no use: with a dash, or empty between two dates."""
        self.marks = self._decimal_marks(rows)
        units = {row.measure.unit for row in rows if row.measure.unit}
        self.only_unit = units.pop() if len(units) == 1 else None
        """The unit for a row that leaves its own blank."""

    def _decimal_marks(self, rows: Sequence[GasRow]) -> dict[int, DecimalMark]:
        foreign = self.picker.delimiter == ";" or self.calendar.order == "dmy"

        def mark(at: int) -> DecimalMark:
            cells = [row.cells[at] for row in rows]
            if self.columns[at].role in _SMALL:
                return "comma" if any("," in cell for cell in cells) else "point"
            others = (row.cells[other] for other in self.numeric for row in rows)
            return decimal_mark(cells, others, foreign)

        return {at: self.options.decimal or mark(at) for at in self.numeric}

    def reading(self, row: GasRow) -> Reading:
        period = self.calendar.period(row.stamps)
        reading = Reading(
            row=row.number,
            meter=row.meter,
            therms=None,
            start=period.start,
            end=period.end,
            day=period.day,
            exact_end=period.exact_end,
            status=self._status(row),
        )
        if self.billed:
            self._add_dollars(reading, row)
        is_dial = self.columns[row.at].role == "reading"
        may_be_words = is_dial or self.has_dial_beside or reading.status == "missed"
        is_unread = may_be_words and not any(map(str.isdigit, row.cells[row.at]))
        quantity = None if is_unread else self._number(row, row.at)
        if quantity is None:
            self._keep_unfilled(reading, row, is_dial)
            return reading
        unit, scale = self._unit(row)
        if self.multipliers:
            scale *= prod(self._number(row, at) or ONE for at in self.multipliers)
        reading.btu_factor = self._given_btu_factor(row, unit)
        is_assumed = unit in CCF_IN and not reading.btu_factor
        self.found.assumed_btu_factor |= is_assumed and (bool(quantity) or not self.has_btu_factor)
        btu_factor = reading.btu_factor or USUAL_BTU_FACTOR
        if self.has_details:
            self._add_details(reading, row, unit, btu_factor)
        if not is_dial:
            reading.therms = self.to_therms(quantity * scale, unit, btu_factor)
        else:
            previous = self._dial(row, "previous_reading")
            self.dials.append(Dial(reading, quantity, previous, scale, unit, btu_factor))
        return reading

    def _keep_unfilled(self, reading: Reading, row: GasRow, is_dial: bool) -> None:
        """Keep a row with no figure for its usage, which other rows may yet give."""
        cell, why = row.cells[row.at], "no_usage"
        if cell == UNCALCULATED:
            why = "formula"
        elif is_error(cell):
            why = "error"
        self.unfilled.append((reading, Skipped(row.number, why)))
        if not any(map(str.isalpha, cell)) and (cell or (reading.start and reading.end)):
            self.blank.add(row.number)
        if is_dial:
            previous = self._dial(row, "previous_reading")
            self.dials.append(Dial(reading, None, previous, ONE, "therms", USUAL_BTU_FACTOR))

    def line(self, reading: Reading, row: GasRow) -> Line:
        return Line(reading, self._dial(row, "reading"), self._dial(row, "previous_reading"))

    def _dial(self, row: GasRow, role: str) -> Decimal | None:
        """What a meter showed. Words in its place, such as "no access", are no reading."""
        at = self.at.get(role)
        if at is None or not any(map(str.isdigit, row.cells[at])):
            return None
        if self.has_dial_beside:
            return parse_number(row.cells[at], self.marks[at])
        return self._number(row, at)

    def _add_dollars(self, reading: Reading, row: GasRow) -> None:
        """A row's dollars, in one column or several. A fault in them does not stop the reading."""
        if row.at != self.picker.wanted[0]:
            reading.billed = ZERO  # They stand with the first meter.
            return
        amounts = []
        for at in self.billed:
            cell = row.cells[at]
            dollars = parse_number(cell, self.marks[at])
            if dollars is not None:
                amounts.append(dollars * 10 ** self.columns[at].measure.power)
            elif is_error(cell) or not is_blank(cell):
                note = message("usage.not_dollars", row=row.number, cell=quoted(cell))
                self.found.warnings.append(note)
                reading.has_unread_dollars = True
        reading.billed = total(amounts) if amounts and not reading.has_unread_dollars else None

    def _number(self, row: GasRow, at: int | None) -> Decimal | None:
        if at is None:
            return None
        cell = row.cells[at]
        value = parse_number(cell, self.marks[at])
        if value is None and not is_blank(cell):
            heading = self.columns[at].heading or f"column {at + 1}"
            raise InputError(f"{quoted(cell)} under {quoted(heading)} is not a number. Correct it.")
        return value

    def _unit(self, row: GasRow) -> tuple[str, Decimal]:
        """A row's unit, and what its figure is to be multiplied by."""
        stated = row.measure.unit
        unit = self.options.unit or stated
        if not unit and is_blank(self.picker.cell(row.cells, "unit")):
            unit = self.only_unit
        if unit is None:
            named = self.picker.cell(row.cells, "unit")
            text = f"{quoted(named)} is not a known unit." if named else "It does not state a unit."
            column = f"column {row.at + 1} ({quoted(row.cells[row.at])})"
            raise NeedsOption("unit", f"{text} Say the unit of the usage in {column}.", UNITS)
        is_overruled = stated not in (None, unit)
        if unit not in self.found.units:
            self.found.units.append(unit)
            if is_overruled:
                overruled = message("usage.unit_overruled", stated=stated, unit=unit)
                self.found.warnings.append(overruled)
        if is_overruled or not row.measure.power:
            return unit, ONE
        return unit, ONE * 10**row.measure.power

    def _given_btu_factor(self, row: GasRow, unit: str) -> Decimal | None:
        if self.options.btu_factor or not self.has_btu_factor:
            return self.options.btu_factor
        above = self.picker.facts.get("btu_factor", "").replace(",", ".")
        try:
            given = self._number(row, self.at.get("btu_factor")) or parse_number(above, "point")
            return btu_factor_from(given) if given else None
        except InputError:
            if unit in CCF_IN:
                raise
            return None  # Therms are read without it, and a charge by volume says what it assumes.

    def _status(self, row: GasRow) -> ReadingStatus:
        for at in self.notes:
            status = status_in(row.cells[at], self.columns[at].heading)
            if status:
                return status
        if "fuel" in self.at:
            status = status_in(row.cells[self.at["fuel"]])
            if status in ("cancelled", "rebill"):
                return status
        cell = row.cells[row.at]
        if cell.isdigit():
            return ""
        if cell[:1].isalpha() and status_in(cell) == "missed":
            return "missed"
        return "estimated" if marked_estimated(cell) else ""

    def _add_details(self, reading: Reading, row: GasRow, unit: str, btu_factor: Decimal) -> None:
        days = self._number(row, self.at.get("days"))
        if days:
            if not 0 < days < 2000:
                raise InputError(f"{days} is not the number of days in a bill. Correct it.")
            reading.days = round(days)
        for role in ("peak_day", "delivered"):
            value = self._number(row, self.at.get(role))
            if value is not None:
                own_unit = self.columns[self.at[role]].measure.unit or unit
                setattr(reading, role, to_therms(value, own_unit, btu_factor))
        if "delivered" in self.at:
            price = self._number(row, self.at.get("price"))
            per = self.columns[self.at["price"]].measure.unit if price is not None else None
            reading.price = price and price / to_therms(ONE, per or "therms", btu_factor)
            reading.critical = is_critical(self.picker.cell(row.cells, "critical"))
