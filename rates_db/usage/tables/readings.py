"""A section's gas rows as readings in therms."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from math import prod

from msgspec.structs import replace

from rates_db.base.errors import InputError, quoted, refuse
from rates_db.base.messages import message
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
from rates_db.usage.tables.row_dates import Calendar, Stamps, with_years
from rates_db.usage.tables.rows import PROGRESS_ROWS, GasRow, RowPicker
from rates_db.usage.tables.section import Section, stated_measure, stated_year

_SMALL = ("price", "btu_factor", "multiplier")
"""A comma in one of these is never a thousands separator."""
_DETAILS = ("peak_day", "delivered", "days")
_NUMERIC = ("usage", "reading", "previous_reading", "billed", *_DETAILS, *_SMALL)


def read_section(
    section: Section, delimiter: str, options: ReadingOptions, today: date, progress: Progress
) -> Found:
    options = with_remembered(options, section)
    picker = RowPicker(section, delimiter, options)
    rows, found = picker.gas_rows(progress), picker.found
    by_meter: dict[str, list[Stamps]] = {}
    for row in rows:
        by_meter.setdefault(row.meter, []).append(row.stamps)
    for stamps in by_meter.values():
        found.warnings += with_years(stamps, today, stated_year(section.preamble))
    calendar = Calendar([row.stamps for row in rows], options.date_order)
    found.warnings += calendar.warnings
    reader, lines = _RowReader(picker, calendar, rows), list[Line]()
    for done, row in enumerate(rows):
        if done % PROGRESS_ROWS == 0:
            progress(done, len(rows))
        try:
            reading = reader.reading(row)
        except InputError as error:
            picker.note(row.number, error)
            continue
        is_payment = reading.therms is None and (reading.billed or 0) < 0 and not reading.start
        if reading.status == "forecast":
            picker.skip(row.number, "forecast")
        elif not is_payment:
            found.readings.append(reading)
            lines.append(reader.line(reading, row))
    refuse(picker.problems)
    found.warnings += usage_from_dials(reader.dials, options.dial_fall)
    if "usage" in picker.at and (reader.unfilled or reader.has_dial_beside):
        found.warnings += fill_blanks(lines, reader.blank)
    found.skipped += [skip for reading, skip in reader.unfilled if reading.therms is None]
    return found


def with_remembered(options: ReadingOptions, section: Section) -> ReadingOptions:
    """The options, and where they are silent what was said before of files with these headings."""
    if (known := section.remembered) is None:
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
    def __init__(self, picker: RowPicker, calendar: Calendar, rows: Sequence[GasRow]) -> None:
        self.picker, self.calendar = picker, calendar
        self.columns, self.at = picker.columns, picker.at
        self.options, self.found = picker.options, picker.found
        self.dials: list[Dial] = []
        """Cumulative readings, whose usage is known only once the one before is."""
        self.unfilled: list[tuple[Reading, Skipped]] = []
        """The rows with no figure for their usage, and what to say of each if none is found."""
        self.blank: set[int] = set()
        """The rows of those that may mean no use: with a dash, or empty between two dates."""
        self.has_dial_beside = "usage" in self.at and "reading" in self.at
        self.marks = self._decimal_marks(rows)
        self.notes = [at for at, column in enumerate(self.columns) if column.role == "status"]
        self.has_btu_factor = "btu_factor" in self.at or "btu_factor" in picker.facts
        self.has_details = any(role in self.at for role in _DETAILS)
        is_whole = len(picker.wanted) == 1 or self.options.meter == ALL_METERS
        self.billed = picker.section.places_of("billed") if is_whole else []
        """The columns of dollars. Beside several meters' columns, they are for all together."""
        self.multipliers = picker.section.places_of("multiplier")
        units = {row.measure.unit for row in rows if row.measure.unit}
        self.only_unit = units.pop() if len(units) == 1 else None
        """The unit for a row that leaves its own blank."""

    def _decimal_marks(self, rows: Sequence[GasRow]) -> dict[int, DecimalMark]:
        foreign = self.picker.delimiter == ";" or self.calendar.order == "dmy"
        numeric = [at for at, column in enumerate(self.columns) if column.role in _NUMERIC]

        def mark(at: int) -> DecimalMark:
            cells = [row.cells[at] for row in rows]
            if self.columns[at].role in _SMALL:
                return "comma" if any("," in cell for cell in cells) else "point"
            others = (row.cells[other] for other in numeric for row in rows)
            return decimal_mark(cells, others, foreign)

        return {at: self.options.decimal or mark(at) for at in numeric}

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
        cell, is_dial = row.cells[row.at], self.columns[row.at].role == "reading"
        is_unread = (is_dial or self.has_dial_beside or reading.status == "missed") and not any(
            map(str.isdigit, cell)
        )
        quantity = None if is_unread else self._number(row, row.at)
        if quantity is None:
            why = "formula" if cell == UNCALCULATED else "error" if is_error(cell) else "no_usage"
            self.unfilled.append((reading, Skipped(row.number, why)))
            if not any(map(str.isalpha, cell)) and (cell or (period.start and period.end)):
                self.blank.add(row.number)
            if is_dial:
                previous = self._dial(row, "previous_reading")
                self.dials.append(Dial(reading, None, previous, ONE, "therms", USUAL_BTU_FACTOR))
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
            reading.therms = to_therms(quantity * scale, unit, btu_factor)
        else:
            previous = self._dial(row, "previous_reading")
            self.dials.append(Dial(reading, quantity, previous, scale, unit, btu_factor))
        return reading

    def line(self, reading: Reading, row: GasRow) -> Line:
        if not self.has_dial_beside:
            return Line(reading, None, None)
        return Line(reading, self._dial(row, "reading"), self._dial(row, "previous_reading"))

    def _dial(self, row: GasRow, role: str) -> Decimal | None:
        """What a meter showed. Words in its place, such as "no access", are no reading."""
        at = self.at.get(role)
        if at is None or not any(map(str.isdigit, row.cells[at])):
            return None
        return (
            parse_number(row.cells[at], self.marks[at])
            if self.has_dial_beside
            else self._number(row, at)
        )

    def _add_dollars(self, reading: Reading, row: GasRow) -> None:
        """A row's dollars, in one column or several. A fault in them does not stop the reading."""
        if row.at != self.picker.wanted[0]:
            reading.billed = ZERO  # They stand with the first meter.
            return
        amounts = []
        for at in self.billed:
            if (dollars := parse_number(cell := row.cells[at], self.marks[at])) is not None:
                amounts.append(dollars * 10 ** self.columns[at].measure.power)
            elif is_error(cell) or not is_blank(cell):
                note = message("usage.not_dollars", row=row.number, cell=quoted(cell))
                self.found.warnings.append(note)
                reading.has_unread_dollars = True
        reading.billed = total(amounts) if amounts and not reading.has_unread_dollars else None

    def _number(self, row: GasRow, at: int | None) -> Decimal | None:
        if at is None or is_blank(cell := row.cells[at]):
            return None
        value = parse_number(cell, self.marks[at])
        if value is None:
            heading = self.columns[at].heading or f"column {at + 1}"
            raise InputError(f"{quoted(cell)} under {quoted(heading)} is not a number. Correct it.")
        return value

    def _unit(self, row: GasRow) -> tuple[str, Decimal]:
        """A row's unit, and what its figure is to be multiplied by."""
        stated, named = row.measure.unit, self.picker.cell(row.cells, "unit")
        unit = self.options.unit or stated or (self.only_unit if is_blank(named) else None)
        if unit is None:
            text = f"{quoted(named)} is not a known unit." if named else "It does not state a unit."
            column = f"column {row.at + 1} ({quoted(row.cells[row.at])})"
            raise NeedsOption("unit", f"{text} Say the unit of the usage in {column}.", UNITS)
        is_overruled = stated not in (None, unit)
        if unit not in self.found.units:
            self.found.units.append(unit)
            if is_overruled:
                overruled = message("usage.unit_overruled", stated=stated, unit=unit)
                self.found.warnings.append(overruled)
        return unit, ONE if is_overruled else ONE * 10**row.measure.power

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
            if status := status_in(row.cells[at], self.columns[at].heading):
                return status
        if (status := status_in(self.picker.cell(row.cells, "fuel"))) in ("cancelled", "rebill"):
            return status
        cell = row.cells[row.at]
        if cell[:1].isalpha() and status_in(cell) == "missed":
            return "missed"
        return "estimated" if marked_estimated(cell) else ""

    def _add_details(self, reading: Reading, row: GasRow, unit: str, btu_factor: Decimal) -> None:
        if days := self._number(row, self.at.get("days")):
            if not 0 < days < 2000:
                raise InputError(f"{days} is not the number of days in a bill. Correct it.")
            reading.days = round(days)
        for role in ("peak_day", "delivered"):
            if (value := self._number(row, self.at.get(role))) is not None:
                own_unit = self.columns[self.at[role]].measure.unit or unit
                setattr(reading, role, to_therms(value, own_unit, btu_factor))
        if "delivered" in self.at:
            price = self._number(row, self.at.get("price"))
            per = self.columns[self.at["price"]].measure.unit if price is not None else None
            reading.price = price and price / to_therms(ONE, per or "therms", btu_factor)
            reading.critical = is_critical(self.picker.cell(row.cells, "critical"))
