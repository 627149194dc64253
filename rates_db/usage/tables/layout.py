"""Where the data is in a table: below a preamble and a header, across the page, or bare."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from msgspec import Struct

from rates_db.base.delimited import Row
from rates_db.usage.cells.dates import is_date, parse_stamp
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.units import unit_in, words_of
from rates_db.usage.model import ReadingOptions
from rates_db.usage.tables.columns import IGNORE, Column, column_for, columns_of, is_header, is_year
from rates_db.usage.tables.table import SPACED, SourceTable

MOST_PREAMBLE = 200

RawSection = tuple[list[Row], list[str], list[Row]]
"""A preamble, a header and the rows below it."""

_FACTS = {
    "name": r"((customer|account|business|property|site) )?name|customer|account holder",
    "account": r"(account|acct)( (number|no|#|id))?",
    "address": r"((service|premises?|property|site) )?address|service location",
    "phone": r"(tele)?phone( (number|no))?",
    "meter": r"meter( (number|no|#|id|name))?|service( point)?",
    "btu_factor": r"(btu|therm) factor|heat content",
}


class Section(Struct, frozen=True):
    """One header's worth of a table."""

    preamble: list[Row]
    columns: list[Column]
    rows: list[Row]

    @property
    def title(self) -> str:
        return " / ".join(cell for _, cells in self.preamble for cell in cells if cell)

    def facts(self) -> dict[str, str]:
        """What the lines above the header say: "Name,Alice" or "Account: 12"."""
        found: dict[str, str] = {}
        for _, row in self.preamble:
            cells = [part.strip() for cell in row for part in cell.split(":", 1) if part.strip()]
            for at, label in enumerate(cells[:-1]):
                for fact, pattern in _FACTS.items():
                    if re.fullmatch(pattern, words_of(label)):
                        found.setdefault(fact, cells[at + 1][:200])
        return found

    def stated_unit(self) -> str | None:
        """The one unit that the title names, leaving aside the caller's name and address."""
        facts = self.facts()
        personal = [facts[fact] for fact in ("name", "address", "account") if fact in facts]
        units = {
            unit_in(cell)
            for _, row in self.preamble
            for cell in row
            if not re.search("factor|content", cell.lower())
            and not any(fact in cell for fact in personal)
        } - {None}
        return units.pop() if len(units) == 1 else None


def sections_of(table: SourceTable, options: ReadingOptions) -> list[Section]:
    rows = table.rows
    first = next((at for at, row in enumerate(rows[:MOST_PREAMBLE]) if _has_dates(row[1])), None)
    heads = [at for at, (_, cells) in enumerate(rows) if _may_be_header(cells) and is_header(cells)]
    if first is not None and _runs_across(rows[first][1]) and not any(at < first for at in heads):
        parts = [_turned(rows, first)]
    elif heads and table.delimiter != SPACED:
        parts = list(_under_headers(rows, heads))
    else:
        parts = _without_known_header(table)
    return [
        Section(preamble, corrected(columns_of(header, data), options.columns), data)
        for preamble, header, data in map(_with_units, parts)
    ]


def _with_units(part: RawSection) -> RawSection:
    """A line of units under the header belongs to it."""
    preamble, header, rows = part
    below = rows[0][1] if header and rows else []
    if not any(map(unit_in, below)) or any(is_number(cell) or is_date(cell) for cell in below):
        return part
    joined = [" ".join(pair).strip() for pair in zip_longest(header, below, fillvalue="")]
    return preamble, joined, rows[1:]


def corrected(columns: list[Column], chosen: Mapping[int, str]) -> list[Column]:
    """Give the user's columns their roles, and take those roles from any other."""
    taken = set(chosen.values()) - {"meter"}
    return [
        Column(c.heading, chosen.get(at, IGNORE if c.role in taken else c.role), c.unit)
        for at, c in enumerate(columns)
    ]


def _may_be_header(cells: Sequence[str]) -> bool:
    """A quick test, since it is put to every row of a long file."""
    return len(cells) > 1 and sum(cell[:1].isdigit() for cell in cells) < 1 + len(cells) // 5


def _has_dates(cells: Sequence[str]) -> bool:
    return sum(map(is_date, cells)) >= 3


def _is_data(cells: Sequence[str]) -> bool:
    dated = [
        at for at, cell in enumerate(cells) if is_date(cell) or (at == 0 and parse_stamp(cell))
    ]
    return bool(dated) and any(is_number(c) for at, c in enumerate(cells) if at not in dated)


def _runs_across(cells: Sequence[str]) -> bool:
    return not any(is_number(cell) for cell in cells)


def _turned(rows: list[Row], first: int) -> RawSection:
    """Months across the page, turned to run down it. What is left of them heads each column."""
    dates = rows[first][1]
    start = next(at for at, cell in enumerate(dates) if is_date(cell))
    lines = [cells for _, cells in rows[first:] if any(cells[start:])]
    lines = [cells + [""] * (len(dates) - len(cells)) for cells in lines]
    header = [" ".join(filter(None, cells[:start])) for cells in lines]
    corner = header[0]
    if column_for(corner).role not in ("start", "end", "bill_date"):
        header[0] = "date"
    if len(lines) > 2:
        kept = [at for at, name in enumerate(header) if words_of(name) != "total"]
        header, lines = [header[at] for at in kept], [lines[at] for at in kept]
    data = [(rows[first][0], [cells[at] for cells in lines]) for at in range(start, len(dates))]
    return [*rows[:first], (rows[first][0], [corner])], header, [row for row in data if any(row[1])]


def _under_headers(rows: list[Row], heads: list[int]) -> Iterator[RawSection]:
    """A part for each header. What follows one part's last data row is the next one's preamble."""
    heads = [at for at in heads if at + 1 not in heads]
    begin = 0
    for head, following in zip(heads, [*heads[1:], None], strict=True):
        end = len(rows) if following is None else following
        while (
            following
            and end > head + 1
            and not any(map(is_date, rows[end - 1][1]))
            and not _is_data(rows[end - 1][1])
        ):
            end -= 1
        yield rows[begin:head], rows[head][1], rows[head + 1 : end]
        begin = end


def _without_known_header(table: SourceTable) -> list[RawSection]:
    rows = table.rows
    first = next((at for at, row in enumerate(rows[:MOST_PREAMBLE]) if _is_data(row[1])), None)
    if first is None:
        return []
    above = rows[first - 1][1] if first else []
    labels = [cell for cell in above if cell and (is_year(cell) or not is_number(cell))]
    fits = len(above) == len(rows[first][1]) and len(labels) >= max(1, len(above) - 1)
    is_fact = Section([rows[first - 1]], [], []).facts() if first else {}
    if fits and not is_fact and (table.delimiter != SPACED or is_header(above)):
        return [(rows[: first - 1], above, rows[first:])]
    return [(rows[:first], [], rows[first:])]
