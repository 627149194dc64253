"""A section's gas rows as readings in therms."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from rates_db.base.errors import InputError, quoted, refuse
from rates_db.base.messages import message
from rates_db.base.money import ONE
from rates_db.base.progress import Progress
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.units import CCF_IN, UNITS, to_therms
from rates_db.usage.cells.flags import is_critical, status_in
from rates_db.usage.cells.numbers import decimal_mark, is_blank, marked_estimated, parse_number
from rates_db.usage.cells.units import ELECTRIC_UNITS, btu_factor_from, words_of
from rates_db.usage.model import (
    DecimalMark,
    Found,
    NeedsOption,
    Reading,
    ReadingOptions,
    ReadingStatus,
)
from rates_db.usage.tables.columns import GAS, OTHER_FUEL, Column
from rates_db.usage.tables.dials import Dial, usage_between, usage_from_dials
from rates_db.usage.tables.layout import Section
from rates_db.usage.tables.row_dates import Calendar, with_years
from rates_db.usage.tables.rows import PROGRESS_ROWS, GasRow, RowPicker

_SMALL = ("price", "btu_factor", "multiplier")
"""A comma in one of these is never a thousands separator."""
_DETAILS = ("billed", "peak_day", "delivered", "days")
_NUMERIC = ("usage", "reading", "previous_reading", *_DETAILS, *_SMALL)


def read_section(
    section: Section, delimiter: str, options: ReadingOptions, today: date, progress: Progress
) -> Found:
    picker = RowPicker(section, delimiter, options)
    rows, found = picker.gas_rows(progress), picker.found
    found.warnings += with_years([row.stamps for row in rows], today)
    calendar = Calendar([row.stamps for row in rows], options.date_order)
    found.warnings += calendar.warnings
    reader = _RowReader(picker, calendar, rows)
    for done, row in enumerate(rows):
        if done % PROGRESS_ROWS == 0:
            progress(done, len(rows))
        try:
            found.readings.append(reader.reading(row))
        except InputError as error:
            picker.note(row.number, error)
    refuse(picker.problems)
    found.warnings += usage_from_dials(reader.dials)
    return found


class _RowReader:
    def __init__(self, picker: RowPicker, calendar: Calendar, rows: Sequence[GasRow]) -> None:
        self.picker, self.calendar = picker, calendar
        self.columns, self.at = picker.columns, picker.at
        self.options, self.found = picker.options, picker.found
        self.dials: list[Dial] = []
        """Cumulative readings, whose usage is known only once the one before is."""
        self.marks = self._decimal_marks(rows)
        self.notes = [at for at, column in enumerate(self.columns) if column.role == "status"]
        self.has_btu_factor = "btu_factor" in self.at or "btu_factor" in picker.facts
        self.has_details = any(role in self.at for role in _DETAILS)
        self.billed = _billed_column(self.columns) if len(picker.wanted) == 1 else None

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
        quantity = self._number(row, row.at)
        if quantity is None:
            self.picker.skip(row.number, "no_usage")
            return reading
        unit = self._unit(row)
        reading.btu_factor = self._given_btu_factor(row, unit)
        self.found.assumed_btu_factor |= unit in CCF_IN and not reading.btu_factor
        btu_factor = reading.btu_factor or USUAL_BTU_FACTOR
        if self.has_details:
            self._add_details(reading, row, unit, btu_factor)
        if self.columns[row.at].role == "usage":
            reading.therms = to_therms(quantity, unit, btu_factor)
            return reading
        multiplier = self._number(row, self.at.get("multiplier")) or ONE
        dial = Dial(reading, quantity, multiplier, unit, btu_factor)
        previous = self._number(row, self.at.get("previous_reading"))
        if previous is None:
            self.dials.append(dial)
        else:
            self.found.warnings += usage_between(previous, dial)
        return reading

    def _number(self, row: GasRow, at: int | None) -> Decimal | None:
        if at is None or is_blank(cell := row.cells[at]):
            return None
        value = parse_number(cell, self.marks[at])
        if value is None:
            heading = self.columns[at].heading or f"column {at + 1}"
            raise InputError(f"{quoted(cell)} under {quoted(heading)} is not a number. Correct it.")
        return value

    def _unit(self, row: GasRow) -> str:
        unit = self.options.unit or row.unit
        if unit is None:
            named = self.picker.cell(row.cells, "unit")
            text = f"{quoted(named)} is not a known unit." if named else "It does not state a unit."
            raise NeedsOption("unit", f"{text} Say what unit the usage is in.", UNITS)
        if unit not in self.found.units:
            self.found.units.append(unit)
            if row.unit and row.unit != unit:
                overruled = message("usage.unit_overruled", stated=row.unit, unit=unit)
                self.found.warnings.append(overruled)
        return unit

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
        # A column headed "Type" is taken for the fuel's, and may say this instead.
        if (status := status_in(self.picker.cell(row.cells, "fuel"))) in ("cancelled", "rebill"):
            return status
        return "estimated" if marked_estimated(row.cells[row.at]) else ""

    def _add_details(self, reading: Reading, row: GasRow, unit: str, btu_factor: Decimal) -> None:
        if days := self._number(row, self.at.get("days")):
            if not 0 < days < 2000:
                raise InputError(f"{days} is not the number of days in a bill. Correct it.")
            reading.days = round(days)
        if self.billed is not None:
            reading.billed = parse_number(row.cells[self.billed], self.marks[self.billed])
        for role in ("peak_day", "delivered"):
            if (value := self._number(row, self.at.get(role))) is not None:
                own_unit = self.columns[self.at[role]].unit or unit
                setattr(reading, role, to_therms(value, own_unit, btu_factor))
        if "delivered" in self.at:
            price = self._number(row, self.at.get("price"))
            per = self.columns[self.at["price"]].unit if price is not None else None
            reading.price = price and price / to_therms(ONE, per or "therms", btu_factor)
            reading.critical = is_critical(self.picker.cell(row.cells, "critical"))


def _billed_column(columns: Sequence[Column]) -> int | None:
    """The gas bill's total. Among several columns of dollars, only one called a total is sure."""
    dollars = {at: words_of(c.heading) for at, c in enumerate(columns) if c.role == "billed"}
    if dollars and _has_another_fuel(columns):  # A plain total would be for both.
        dollars = {at: words for at, words in dollars.items() if GAS.search(words)}
    totals = [at for at, words in dollars.items() if "total" in words]
    if len(totals) == 1:
        return totals[0]
    return min(dollars) if len(set(dollars.values())) == 1 else None


def _has_another_fuel(columns: Sequence[Column]) -> bool:
    electric = {column.unit in ELECTRIC_UNITS for column in columns if column.role == "usage"}
    return len(electric) > 1 or any(OTHER_FUEL.search(words_of(c.heading)) for c in columns)
