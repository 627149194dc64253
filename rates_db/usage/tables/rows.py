"""Which of a section's rows and columns hold gas usage, and why the others are left out."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct

from rates_db.base.errors import InputError, Problem
from rates_db.base.messages import message
from rates_db.base.money import total
from rates_db.base.progress import Progress
from rates_db.model.units import THERMS_IN
from rates_db.usage.cells.dates import Stamp
from rates_db.usage.cells.numbers import is_number, parse_number
from rates_db.usage.cells.units import ELECTRIC_UNITS, unit_in, words_of
from rates_db.usage.model import DecimalMark, Found, NeedsOption, NoUsage, ReadingOptions, Skipped
from rates_db.usage.tables.columns import GAS, OTHER_FUEL, is_year
from rates_db.usage.tables.layout import Section
from rates_db.usage.tables.row_dates import DateColumns, Stamps

PROGRESS_ROWS = 5000
_TOTAL = re.compile(r"\b(total|totals|subtotal|sum|average|avg|ytd)\b")
_WATER_UNITS = re.compile(r"\b(gal|gallons?|k?gal|k?lbs?|ton hours?|kw)\b")
_NO_GAS = "It holds electricity or water only, and no gas. Export the gas."


class GasRow(Struct, gc=False):
    number: int
    cells: list[str]
    stamps: Stamps
    at: int
    """The column of its usage."""
    meter: str
    unit: str | None
    """The unit, as the file states it."""


def usage_columns(section: Section, unit: str | None) -> list[int]:
    """The columns to read. Therms win over other energy, and energy over volume."""
    columns = section.columns

    def rank(at: int) -> int:
        own = columns[at].unit
        if not any(is_number(cells[at]) for _, cells in section.rows if at < len(cells)):
            return 6
        if own is None or own in ELECTRIC_UNITS:
            return 4 if own is None else 5
        return 0 if own == unit else 1 if own == "therms" else 2 if own in THERMS_IN else 3

    for role in ("usage", "reading"):
        if ranks := {at: rank(at) for at, column in enumerate(columns) if column.role == role}:
            best = min(ranks, key=ranks.__getitem__)
            alike = (ranks[best], columns[best].unit)
            return [at for at in ranks if (ranks[at], columns[at].unit) == alike]
    return []


@lru_cache(maxsize=256)
def _is_other_fuel(fuel: str, unit: str) -> bool:
    if GAS.search(words := words_of(fuel)):
        return False
    return bool(OTHER_FUEL.search(words) or _WATER_UNITS.search(words_of(unit)))


class RowPicker:
    """Picks out the gas rows. It lists the others in `found`, and faults in `problems`."""

    def __init__(self, section: Section, delimiter: str, options: ReadingOptions) -> None:
        self.section, self.delimiter, self.options = section, delimiter, options
        self.columns = section.columns
        self.dates = DateColumns(self.columns)
        self.at = self.dates.at
        self.wanted = usage_columns(section, options.unit)
        self.facts = section.facts()
        self.stated_unit = section.stated_unit()
        self.found = Found()
        self.problems: list[Problem] = []

    def cell(self, cells: Sequence[str], role: str) -> str:
        return cells[self.at[role]] if role in self.at else ""

    def skip(self, number: int, why: str) -> None:
        self.found.skipped.append(Skipped(number, why))

    def note(self, number: int, error: InputError) -> None:
        """Keep a row's fault and read on, so that all are reported. A question cannot wait."""
        if isinstance(error, NeedsOption):
            raise error
        self.problems += [problem.under(f"row {number}") for problem in error.problems]

    def gas_rows(self, progress: Progress) -> list[GasRow]:
        if self._is_another_fuels():
            raise NoUsage(_NO_GAS)
        if not self.wanted or not self.dates.fields:
            lacking = "the usage" if self.dates.fields else "the dates"
            raise NeedsOption(
                "columns", f"It is not clear which column holds {lacking}. Say which."
            )
        rows = self._without_electricity(list(self._dated_rows(progress)))
        if rows or self.problems:
            return rows
        if any(skip.why == "other_fuel" for skip in self.found.skipped):
            raise NoUsage(_NO_GAS)
        raise NoUsage("It has a header, but no rows with a date and usage. Export it again.")

    def _is_another_fuels(self) -> bool:
        """Whether the title or the headings say that the whole section is not gas."""
        if not self.wanted and "other_fuel" in self.at:
            return True
        title = words_of(self.section.title)
        in_a_fact = any(OTHER_FUEL.search(words_of(fact)) for fact in self.facts.values())
        in_title = OTHER_FUEL.search(title) and "fuel" not in self.at and not in_a_fact
        if not (in_title or OTHER_FUEL.search(words_of(self.facts.get("meter", "")))):
            return False
        wanted = [self.columns[at] for at in self.wanted]
        named_gas = GAS.search(" ".join((title, *(words_of(c.heading) for c in wanted))))
        units = {column.unit or self.stated_unit for column in wanted}
        return not named_gas and not units & {"therms", "dth"}

    def _dated_rows(self, progress: Progress) -> Iterator[GasRow]:
        width, names_fuels = len(self.columns), "fuel" in self.at or "unit" in self.at
        naming = [at for at, column in enumerate(self.columns) if column.role == "meter"]
        naming.sort(key=lambda at: "id" in words_of(self.columns[at].heading).split())
        for done, (number, given) in enumerate(self.section.rows):
            if done % PROGRESS_ROWS == 0:
                progress(done, len(self.section.rows))
            cells = given + [""] * (width - len(given))
            if names_fuels and _is_other_fuel(self.cell(cells, "fuel"), self.cell(cells, "unit")):
                self.skip(number, "other_fuel")
                continue
            try:
                if stamps := self._stamps(number, cells):
                    if self.delimiter == "," and any(map(is_number, cells[width:])):
                        raise InputError(
                            "It has more cells than the header. Put numbers with commas in quotes."
                        )
                    meter = " / ".join([cells[at] for at in naming if cells[at]])
                    for at in self.wanted:
                        yield self._row(number, cells, stamps, at, meter)
            except InputError as error:
                self.note(number, error)

    def _stamps(self, number: int, cells: list[str]) -> Stamps:
        try:
            if stamps := self.dates.stamps(cells):
                return stamps
            fault = InputError("It has usage but no date. Give it one, or remove the row.")
        except InputError as error:
            fault = error
        has_usage = any(is_number(cells[at]) for at in self.wanted)
        if _TOTAL.search(words_of(" ".join(cells))) or (has_usage and self._is_sum(number, cells)):
            self.skip(number, "total")
        elif has_usage:
            raise fault
        else:
            self.skip(number, "no_data")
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

    def _row(self, number: int, cells: list[str], stamps: Stamps, at: int, meter: str) -> GasRow:
        """Of several usage columns, each is a year or else a meter."""
        heading, day = self.columns[at].heading, stamps.get("day")
        lacks_year = day is not None and day.year is None
        if day and lacks_year and (years := list(filter(is_year, words_of(heading).split()))):
            stamps = {"day": Stamp(int(years[0]), day.month)}
        elif len(self.wanted) > 1:
            meter = " / ".join(filter(None, (meter, heading or f"column {at + 1}")))
        return GasRow(number, cells, stamps, at, meter, self._unit(cells, at))

    def _unit(self, cells: list[str], at: int) -> str | None:
        cell = cells[at]
        return (
            (None if cell[-1:].isdigit() and "m3" not in cell else unit_in(cell))
            or self.columns[at].unit
            or unit_in(self.cell(cells, "unit"))
            or self.stated_unit
        )

    def _without_electricity(self, rows: list[GasRow]) -> list[GasRow]:
        """Kilowatt-hours beside a gas unit are electricity, unless the row says that it is gas."""
        unsaid = {
            row.number
            for row in rows
            if row.unit in ELECTRIC_UNITS and not GAS.search(words_of(self.cell(row.cells, "fuel")))
        }
        if len(unsaid) < len({row.number for row in rows}):
            self.found.skipped += [Skipped(number, "other_fuel") for number in sorted(unsaid)]
            return [row for row in rows if row.number not in unsaid]
        if unsaid and not self.options.unit:
            self.found.warnings.append(message("usage.maybe_electric"))
        return rows
