"""Tables that are laid out for the eye, made into one header and a row for each period."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from rates_db.base.delimited import Row
from rates_db.usage.cells.dates import is_date, is_year, parse_stamp
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.units import unit_in
from rates_db.usage.cells.words import words_of
from rates_db.usage.tables.headings import heading_of
from rates_db.usage.tables.section import DATE_ROLES, Block, facts_in, stated_measure

_YEAR = re.compile(r"(?<![\w-])(?:[CF]Y ?)?((?:19|20)\d\d)([-–/](?:20)?\d\d)?(?![\w-])")
_OF_A_UNIT = {"all", "are", "is", "figures", "shown", "measure", "uom", "note", "given", "reported"}
_MOST_LINES = 10
"""The most lines of words that are looked for between a header and its figures, or below them."""


def is_label(cell: str) -> bool:
    """Whether a cell could be a heading. A year could: "2024", or "2024 Therms"."""
    return not (is_date(cell) or is_number(cell)) or is_year(cell.split(" ")[0])


def reshaped(block: Block) -> Block:
    """A block with one line of headings and a row for each period."""
    joined = with_unit_lines(block)
    if len(joined.rows) == len(block.rows) and joined.preamble == block.preamble:
        joined = _with_groups_above(block)
    block = _by_calendar_year(joined)
    return _carried_down(_years_stacked(block) or _halves_stacked(block) or block)


def turned(rows: list[Row], first: int) -> Block:
    """A block from a table whose months run across. The words beside a row head its column."""
    dates = rows[first][1]
    places = [at for at, cell in enumerate(dates) if is_date(cell)]
    start, stop = places[0], places[-1] + 1
    lines = [cells for _, cells in rows[first:] if any(cells[start:])]
    lines = [cells + [""] * (len(dates) - len(cells)) for cells in lines]
    header = [
        " ".join(filter(None, [*cells[:start], *filter(is_unit, cells[stop:])])) for cells in lines
    ]
    corner = header[0]
    if not {"start", "end", "bill_date"} & set(heading_of(corner).roles):
        header[0] = "date"
    if len(lines) > 2:
        kept = [at for at, name in enumerate(header) if words_of(name) != "total"]
        header, lines = [header[at] for at in kept], [lines[at] for at in kept]
    data = [(rows[first][0], [cells[at] for cells in lines]) for at in range(start, len(dates))]
    notes = [row for row in rows[first:] if not any(row[1][start:]) and _states_unit(row[1])]
    preamble = [*rows[:first], (rows[first][0], [corner, *dates[stop:]]), *notes]
    return Block(preamble, header, [row for row in data if any(row[1])])


def is_unit(cell: str) -> bool:
    """Whether a cell gives a unit and little else: "CCF", "(therms)" or "Units: CCF"."""
    heading = heading_of(cell)
    return bool(heading.measure.unit) and not is_number(cell) and heading.unread <= _OF_A_UNIT


def _states_unit(cells: Sequence[str]) -> bool:
    return any(map(is_unit, cells)) and not any(is_number(c) or is_date(c) for c in cells)


def with_unit_lines(block: Block) -> Block:
    """A block whose header includes any second line of headings or units below it.

    A unit that is stated elsewhere in a line of its own joins the title.
    """
    header, preamble, rows = block.header, list(block.preamble), block.rows
    first = _first_with_figures(rows)
    sample = [cells for _, cells in rows[first : first + 12]]
    figured = {at for cells in sample for at, cell in enumerate(cells) if is_number(cell)}
    figured -= {at for at, each in enumerate(header) if "billed" in heading_of(each).roles[:1]}
    left = []
    for place, (number, cells) in enumerate(rows[:first] if header else ()):
        is_words = not any(is_number(cell) or is_date(cell) for cell in cells)
        units = [cell if at in figured and unit_in(cell) else "" for at, cell in enumerate(cells)]
        is_headings = first == 1 or any(heading_of(cell).roles for cell in cells)
        is_second_line = place == 0 and sum(map(bool, cells)) > 1 and not _has_colons(cells)
        if is_words and is_headings and is_second_line:
            header = _joined(header, cells)
        elif any(units) and is_words:
            header = _joined(header, units)
            preamble.append((number, [cell for cell in cells if cell not in units]))
        elif (_has_colons(cells) and not facts_in([(number, cells)])) or _states_unit(cells):
            preamble.append((number, cells))
        else:
            left.append((number, cells))
    if header:
        rows = [*left, *rows[first:]]
    if not stated_measure(preamble).unit:
        preamble += [row for row in rows[-_MOST_LINES:] if _states_unit(row[1])]
    return Block(preamble, header, rows)


def _first_with_figures(rows: Sequence[Row]) -> int:
    """The index of the first row of figures, or 0 if none is near the top."""
    for at, (_, cells) in enumerate(rows[:_MOST_LINES]):
        if is_data(cells) or sum(map(is_number, cells)) > 1:
            return at
    return 0


def _has_colons(cells: Sequence[str]) -> bool:
    return any(":" in cell for cell in cells)


def is_data(cells: Sequence[str]) -> bool:
    """Whether a row has a date and a figure."""
    dated = [
        at for at, cell in enumerate(cells) if is_date(cell) or (at == 0 and parse_stamp(cell))
    ]
    return bool(dated) and any(is_number(c) for at, c in enumerate(cells) if at not in dated)


def _with_groups_above(block: Block) -> Block:
    """A block whose header includes the line above it, if that names groups of columns."""
    header, rows, preamble = block.header, block.rows, block.preamble
    above = preamble[-1][1] if header and preamble else []
    is_note = _has_colons(above) and sum(map(bool, above)) == 1
    if not is_note and any(above[1:]) and all(map(is_label, above)) and not facts_in(preamble[-1:]):
        filled = [cell for cell in header if cell]
        repeats = len(set(filled)) < len(filled)
        if repeats or not above[0] or sum(map(bool, above)) == len(filled) > 2:
            return Block(preamble[:-1], _joined(above, header), rows)
    return block


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two lines of headings as one. An upper heading also covers the blanks to its right."""
    joined, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        is_dates = bool(set(heading_of(bottom).roles[:1]) & set(DATE_ROLES))
        if not bottom:
            joined.append(top.strip())
            group = ""
        else:
            group = top or group
            joined.append(f"{top if is_dates else group} {bottom}".strip())
    return joined


def _padded(block: Block) -> Iterator[Row]:
    width = len(block.header)
    return ((number, cells + [""] * (width - len(cells))) for number, cells in block.rows)


def _years_stacked(block: Block) -> Block | None:
    """A column for each year beside bare month names, as a row for each month of each year."""
    groups: dict[tuple[int, bool], dict[str, int]] = {}
    for at, heading in enumerate(block.header):
        year = _YEAR.search(heading)
        if year:
            rest = " ".join(heading.replace(year[0], " ").split()) or "Usage"
            groups.setdefault((int(year[1]), bool(year[2])), {})[rest] = at
    if not groups:
        return None
    rows = list(_padded(block))
    yearly = {at for group in groups.values() for at in group.values()}
    shared = [at for at in range(len(block.header)) if at not in yearly]
    months = next(filter(None, (_bare_months(rows, at) for at in shared)), None)
    if months is None:
        return None
    names = list(dict.fromkeys(name for group in groups.values() for name in group))
    stacked, first_month = [], next(filter(None, months))
    for (year_begun, spans_two), group in groups.items():
        for (number, cells), month in zip(rows, months, strict=True):
            own = [cells[group[name]] if name in group else "" for name in names]
            if month and any(own):
                is_next_year = spans_two and month < first_month
                year_of_row = year_begun + 1 if is_next_year else year_begun
                stacked.append((number, [*(cells[at] for at in shared), str(year_of_row), *own]))
    return Block(block.preamble, [*(block.header[at] for at in shared), "Year", *names], stacked)


def _bare_months(rows: Sequence[Row], at: int) -> list[int | None] | None:
    """Each row's month, if a column has months with no year, and no other figures but totals."""
    months: list[int | None] = []
    for _, cells in rows:
        stamp = parse_stamp(cells[at], numbers=False)
        if stamp and stamp.year is None:
            months.append(stamp.month)
        elif cells[at].isdecimal() and 1 <= int(cells[at][:3]) <= 12:
            months.append(int(cells[at]))
        elif stamp or (len(months) < 12 and any(map(is_number, cells)) and "otal" not in cells[at]):
            return None
        else:
            months.append(None)
    return months if any(months) else None


def _by_calendar_year(block: Block) -> Block:
    """A block with its fiscal years as calendar years. A fiscal year is named for its end."""
    fiscal = [at for at, each in enumerate(block.header) if words_of(each) in ("fiscal year", "fy")]
    if not fiscal:
        return block
    rows = list(_padded(block))
    others = (_bare_months(rows, at) for at in range(len(block.header)) if at not in fiscal)
    months = next(filter(None, others), None)
    if months is None:
        return block
    first_month, at = next(filter(None, months)), fiscal[0]
    for (_, cells), month in zip(rows, months, strict=True):
        if month and is_year(cells[at]):
            is_year_before = 1 < first_month <= month
            cells[at] = str(int(cells[at]) - 1 if is_year_before else int(cells[at]))
    return Block(
        block.preamble, [*block.header[:at], "Calendar year", *block.header[at + 1 :]], rows
    )


def _halves_stacked(block: Block) -> Block | None:
    """Parts side by side under the same headings, as one below the other."""
    header = [words_of(heading) for heading in block.header]
    starts = [at for at, heading in enumerate(header) if heading and heading == header[0]]
    spans = list(pairwise([*starts, len(header)]))
    if len({" ".join(header[start:end]).strip() for start, end in spans}) != 1 or len(spans) < 2:
        return None
    if not any(is_date(cell) for _, cells in block.rows[:3] for cell in cells[starts[1] :]):
        return None
    rows = list(_padded(block))
    stacked = [(number, cells[start:end]) for start, end in spans for number, cells in rows]
    return Block(block.preamble, block.header[: starts[1]], [r for r in stacked if any(r[1])])


def _carried_down(block: Block) -> Block:
    """A block in which a year or meter that heads a run of rows is on each of them."""
    roles = [heading_of(heading).roles for heading in block.header]
    carried = {at: "" for at, each in enumerate(roles) if each in (("year",), ("meter",))}
    if all(len(cells) > at and cells[at] for at in carried for _, cells in block.rows):
        return block  # With nothing to fill in, a long file's rows need no copy.
    rows = list(_padded(block))
    for at in list(carried):
        given = [cells[at] for _, cells in rows if cells[at]]
        if len(given) > 5 and len(set(given)) * 4 > len(rows) * 3:
            del carried[at]  # Each row has its own, as with readings that are headed "Meter".
    if not carried:
        return block
    for _, cells in rows:
        if any(map(is_date, cells)) or not any("total" in cell.lower() for cell in cells):
            for at in carried:
                cells[at] = carried[at] = cells[at] or carried[at]
    return Block(block.preamble, block.header, rows)
