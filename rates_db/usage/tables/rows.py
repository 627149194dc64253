"""Which of a section's rows hold gas usage, and why the others are left out."""

import re
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct

from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, Problem, quoted
from rates_db.base.messages import message
from rates_db.base.progress import Progress
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.units import ELECTRIC_UNITS, Measure, measure_in, unit_in
from rates_db.usage.cells.words import Fuel, fuel_in, words_of
from rates_db.usage.model import Found, NeedsOption, NoGas, NoUsage, ReadingOptions, Skipped
from rates_db.usage.tables.row_dates import DateColumns, Stamps
from rates_db.usage.tables.section import Section, facts_in, stated_measure, title_of
from rates_db.usage.tables.table import drained
from rates_db.usage.tables.totals import is_called_summary, is_called_total, sums_among

PROGRESS_ROWS = 5000
_WATER_UNITS = re.compile(r"\b(gal|gallons?|k?gal|k?lbs?|ton hours?|kw)\b")
_NO_GAS = "It holds electricity, water or other fuels only, and no gas. Export the gas."


class GasRow(Struct, gc=False):
    number: int
    cells: list[str]
    stamps: Stamps
    at: int
    """The column of its usage."""
    meter: str
    measure: Measure
    """The unit and scale, as the file states them."""


@lru_cache(maxsize=256)
def _fuel_of(fuel: str, unit: str) -> Fuel:
    """A row's fuel, by its cell for that and else by its unit."""
    named = fuel_in(fuel)
    if named:
        return "gas" if named == "both" and words_of(fuel).startswith("gas ") else named
    return "other" if _WATER_UNITS.search(words_of(unit)) else ""


@lru_cache(maxsize=256)
def _measure_of(unit: str | None, power: int) -> Measure:
    return Measure(unit, power).named()


class RowPicker:
    """Picks out the gas rows under one header. What the header says is worked out once.

    It lists the other rows in `found`, and faults in `problems`, afresh for each set of rows.
    """

    def __init__(self, section: Section, delimiter: str, options: ReadingOptions) -> None:
        self.section, self.delimiter, self.options = section, delimiter, options
        self.columns = section.columns
        self.dates = DateColumns(self.columns)
        self.at = self.dates.at
        self.wanted = section.quantities
        self.facts = facts_in(section.preamble)
        self.stated = stated_measure(section.preamble)
        self.is_other_fuel = self._is_another_fuels()
        self.naming = section.places_of("meter")
        """The columns that name a row's meter, with any id last."""
        self.naming.sort(key=lambda at: "id" in words_of(self.columns[at].heading).split())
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

    def gas_rows(self, every_row: Iterable[Row], progress: Progress) -> list[GasRow]:
        self.found, self.problems = Found(), []
        if self.is_other_fuel:
            raise NoGas(_NO_GAS)
        if not self.dates.fields:
            raise NeedsOption("columns", "It is not clear which column holds the dates. Say which.")
        if self.section.question:
            raise self.section.question
        rows = self._without_electricity(self._dated_rows(self._of_gas(every_row), progress))
        if rows or self.problems:
            return rows
        if any(skip.why == "other_fuel" for skip in self.found.skipped):
            raise NoGas(_NO_GAS)
        raise NoUsage("It has a header, but no rows with a date and usage. Export it again.")

    def _is_another_fuels(self) -> bool:
        """Whether the title or the headings say that the whole section is not gas."""
        if not self.wanted and "other_fuel" in self.at and not self.section.question:
            return True
        if self.wanted and self.wanted[0] in self.options.columns:
            return False
        title = title_of(self.section.preamble)
        in_a_fact = any(fuel_in(fact) == "other" for fact in self.facts.values())
        in_title = fuel_in(title) == "other" and "fuel" not in self.at and not in_a_fact
        if not (in_title or fuel_in(self.facts.get("meter", "")) == "other"):
            return False
        wanted = [self.columns[at] for at in self.wanted]
        names_gas = {fuel_in(title), *(fuel_in(c.heading) for c in wanted)} & {"gas", "both"}
        units = {column.measure.unit or self.stated.unit for column in wanted}
        return not names_gas and not units & {"therms", "dth"}

    def _of_gas(self, every_row: Iterable[Row]) -> list[Row]:
        """The rows, at their full width, less those of other fuels. An unknown fuel is not gas."""
        width = len(self.columns)
        rows = [
            row if len(row[1]) >= width else (row[0], row[1] + [""] * (width - len(row[1])))
            for row in every_row
        ]
        if "fuel" not in self.at and "unit" not in self.at:
            return rows
        kept, unknown, fuels = [], dict[str, None](), set[Fuel]()
        for number, cells in rows:
            named = self.cell(cells, "fuel")
            fuel = _fuel_of(named, self.cell(cells, "unit"))
            fuels.add(fuel)
            if fuel == "gas" or not (fuel or named):
                kept.append((number, cells))
            elif any(is_number(cells[at]) for at in self.wanted):
                self.skip(number, "other_fuel" if fuel == "other" else "unknown_fuel")
                if fuel != "other":
                    unknown[quoted(named)] = None
        if unknown and "gas" not in fuels:
            raise NeedsOption(
                "columns",
                f"Column {self.at['fuel'] + 1} names no gas, but {', '.join([*unknown][:5])}. "
                "If every row is gas, say that the column is to be ignored.",
            )
        return kept

    def _dated_rows(self, rows: list[Row], progress: Progress) -> list[GasRow]:
        """A gas row for each dated row and usage column. It empties `rows`."""
        width, count, dated = len(self.columns), len(rows), []
        numbers, table = [number for number, _ in rows], [cells for _, cells in rows]
        undated: dict[int, InputError | None] = {}
        for done, (number, cells) in enumerate(drained(rows)):
            if done % PROGRESS_ROWS == 0:
                progress(done, count)
            try:
                stamps = self.dates.stamps(cells)
            except InputError as error:
                undated[done] = error
                continue
            is_split = len(cells) > width and any(map(is_number, cells[width:]))
            if not stamps:
                undated[done] = None
            elif is_split and self.delimiter == ",":
                text = "It has more cells than the header. Put numbers with commas in quotes."
                self.note(number, InputError(text))
            else:
                for at in self.wanted:
                    meter, measure = self._meter(cells, at), self._measure(cells, at)
                    dated.append(GasRow(number, cells, stamps, at, meter, measure))
        if undated:
            self._account_for(undated, list(zip(numbers, table, strict=True)))
        return dated

    def _account_for(self, undated: dict[int, InputError | None], rows: Sequence[Row]) -> None:
        """A row with usage and no date must be a total. One that is called a total must add up."""
        sums = [sums_among([cells[at] for _, cells in rows], undated.keys()) for at in self.wanted]
        for place, fault in undated.items():
            number, cells = rows[place]
            figures = [cells[at] for at in self.wanted if is_number(cells[at])]
            if any(place in each for each in sums) or is_called_summary(cells):
                self.skip(number, "total")
            elif is_called_total(cells):
                self.skip(number, "total")
                if figures and "usage" in self.at and len(rows) - len(undated) > 1:
                    self.found.warnings.append(
                        message("usage.total_differs", row=number, total=figures[0])
                    )
            elif figures:
                text = "It has usage but no date. Give it one, or remove the row."
                self.note(number, fault or InputError(text))
            else:
                self.skip(number, "no_data")

    def _meter(self, cells: list[str], at: int) -> str:
        """The name of a row's meter. Of several usage columns, each is a meter."""
        names = [cells[place] for place in self.naming if cells[place]] if self.naming else []
        if len(self.wanted) > 1:
            names.append(self.columns[at].heading or f"column {at + 1}")
        return sys.intern(" / ".join(names))

    def _measure(self, cells: list[str], at: int) -> Measure:
        """The unit in the cell, its heading, the column of units or the title, with any scale."""
        cell, heading = cells[at], self.columns[at].measure
        in_cell = None if cell[-1:].isdigit() and "m3" not in cell else unit_in(cell)
        if in_cell:
            return _measure_of(in_cell, 0)
        if heading.unit and not self.stated.power:
            return heading
        beside = measure_in(self.cell(cells, "unit"))[0]
        unit = heading.unit or beside.unit or self.stated.unit
        return _measure_of(unit, heading.power or beside.power or self.stated.power)

    def _without_electricity(self, rows: list[GasRow]) -> list[GasRow]:
        """Kilowatt-hours beside a gas unit are electricity, unless the row says that it is gas."""
        unsaid = {
            row.number
            for row in rows
            if row.measure.unit in ELECTRIC_UNITS
            and "gas"
            not in map(fuel_in, (self.cell(row.cells, "fuel"), self.columns[row.at].heading))
        }
        if unsaid and len(unsaid) < len({row.number for row in rows if row.measure.unit}):
            self.found.skipped += [Skipped(number, "other_fuel") for number in sorted(unsaid)]
            return [row for row in rows if row.number not in unsaid]
        if unsaid and not self.options.unit:
            self.found.warnings.append(message("usage.maybe_electric"))
        return rows
