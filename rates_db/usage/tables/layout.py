"""Where the data is in a table: below a preamble and a header, across the page, or bare."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from rates_db.base.delimited import Row
from rates_db.usage.cells.dates import is_date
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.cells.words import words_of
from rates_db.usage.model import ReadingOptions
from rates_db.usage.tables.across import named_months, stacked
from rates_db.usage.tables.columns import section_of
from rates_db.usage.tables.headings import heading_of, is_header
from rates_db.usage.tables.reshape import is_data, is_label, is_unit, reshaped, turned
from rates_db.usage.tables.section import Block, Section, facts_in
from rates_db.usage.tables.table import SPACED, SourceTable

MOST_PREAMBLE = 200
_PAGE_FURNITURE = re.compile(r"\b(page|printed|continued|cont|total|subtotal|q[1-4]|quarter|fy)\b")


def sections_of(table: SourceTable, options: ReadingOptions) -> list[Section]:
    """A table's sections: one for each header in it, and for each building under a header."""
    return [laid_out(reshaped(part), options) for b in _blocks(table) for part in _divided(b)]


def laid_out(
    block: Block, options: ReadingOptions, details: Sequence[int] | None = None
) -> Section:
    """A block as a section, with the roles that the user gives now or gave its headings before.

    An extract of many accounts gives the columns of its `details`, which hold no usage.
    """
    known = next((layout for layout in options.layouts if layout.matches(block.header)), None)
    roles, unit = (known.roles, known.unit) if known else ({}, None)
    chosen = dict.fromkeys(details or (), "ignore") | (options.columns or roles)
    section = section_of(block, chosen, options.unit or unit, many_accounts=details is not None)
    return replace(section, remembered=known)


def name_above(preamble: Sequence[Row]) -> str:
    """The name of the building, account or customer in the lines above a section."""
    facts = facts_in(preamble)
    for kinds in (("building", "account", "meter"), ("address",), ("name",)):
        names = [facts[kind] for kind in kinds if kind in facts]
        if names:
            return " / ".join(names)
    return _divider(preamble[-1][1]) if preamble else ""


def _divider(cells: Sequence[str]) -> str:
    """The words of a line that could name the rows below it."""
    filled = set(filter(None, cells))
    text = filled.pop() if len(filled) == 1 else ""
    is_name = is_label(text) and re.search(r"[^\W\d]{2}", text) and not re.search(r"\d/\d", text)
    return text[:200] if is_name and not _PAGE_FURNITURE.search(words_of(text)) else ""


def under_named_months(table: SourceTable) -> Block | None:
    """The table as one block, if it has a row for each meter under headings like "AUG ccf"."""
    rows = table.rows
    for at, (_, cells) in enumerate(rows[:MOST_PREAMBLE]):
        if is_data(cells):
            break
        if named_months(cells):
            return Block(rows[:at], cells, rows[at + 1 :])
    return None


def _blocks(table: SourceTable) -> list[Block]:
    """A table's blocks, each with the header that its rows fall under."""
    if across := under_named_months(table):
        return [stacked(across)]
    rows = table.rows
    first = next((at for at, row in enumerate(rows[:MOST_PREAMBLE]) if _has_dates(row[1])), None)
    heads = [at for at, (_, cells) in enumerate(rows) if _may_be_header(cells) and is_header(cells)]
    if first is not None and _runs_across(rows[first][1]) and not any(at < first for at in heads):
        return [turned(rows, first)]
    if heads and table.delimiter != SPACED:
        return list(_under_headers(rows, heads))
    return _without_known_header(table)


def _may_be_header(cells: Sequence[str]) -> bool:
    """Whether a row has few enough figures for a header. It is quick, as every row is tried."""
    if len(cells) < 2 or (cells[0][:1].isdigit() and not is_label(cells[0])):
        return False
    return sum(cell[:1].isdigit() and not is_label(cell) for cell in cells) <= len(cells) // 5


def _has_dates(cells: Sequence[str]) -> bool:
    return sum(map(is_date, cells)) >= 3


def _runs_across(cells: Sequence[str]) -> bool:
    return not any(is_number(cell) for cell in cells)


def _under_headers(rows: list[Row], heads: list[int]) -> Iterator[Block]:
    """A block for each header. What follows one block's figures is the next one's preamble."""
    heads = [at for at in heads if at + 1 not in heads]
    begin = 0
    for head, following in zip(heads, [*heads[1:], None], strict=True):
        end = len(rows) if following is None else following
        while following and end > head + 1 and _is_preamble(rows[end - 1]):
            end -= 1
        yield Block(rows[begin:head], rows[head][1], rows[head + 1 : end])
        begin = end


def _is_preamble(row: Row) -> bool:
    cells = [cell for cell in row[1] if cell]
    return bool(facts_in([row])) or len(cells) == 1 or all(map(is_label, cells))


def _divided(block: Block) -> list[Block]:
    """A block whose rows fall under lines that name a building, as a block for each."""
    rows = block.rows
    dividers = [
        at
        for at, (_, cells) in enumerate(rows[:-1])
        if not (cells[0] and cells[1:2] and cells[1] and cells[0] != cells[1])
        and _divider(cells)
        and is_data(rows[at + 1][1])
    ]
    if not dividers or (dividers[0] > 0 and not facts_in([rows[dividers[0]]])):
        return [block]
    spans = zip(dividers, [*dividers[1:], len(rows)], strict=True)
    shared = [row for row in block.preamble if not facts_in([row])]
    first = [replace(block, rows=rows[: dividers[0]])] if dividers[0] else []
    return first + [Block([*shared, rows[a]], block.header, rows[a + 1 : b]) for a, b in spans]


def _headings_above(rows: list[Row], first: int) -> int:
    """The index of the line above the data that best names its columns of figures."""
    figured = [at for at, cell in enumerate(rows[first][1]) if is_number(cell)]

    def named(line: int) -> int:
        cells = rows[line][1]
        over = [cells[at] for at in figured if at < len(cells) and not is_unit(cells[at])]
        return 0 if facts_in([rows[line]]) else sum(bool(heading_of(c).roles) for c in over)

    return max(range(first - 1, max(first - 8, -1), -1), key=named, default=first)


def _without_known_header(table: SourceTable) -> list[Block]:
    """The rows from the first with a date and a figure or, failing that, with two figures."""
    rows, top = table.rows, table.rows[:MOST_PREAMBLE]
    dated = (at for at, (_, cells) in enumerate(top) if is_data(cells))
    figured = (at for at, (_, cells) in enumerate(top) if sum(map(is_number, cells)) > 1)
    first = next(dated, next(figured, None))
    if first is None:
        return []
    head = _headings_above(rows, first)
    if head < first - 1 and table.delimiter != SPACED:
        return [Block(rows[:head], rows[head][1], rows[head + 1 :])]
    above = rows[first - 1][1] if first else []
    labels = [cell for cell in above if cell and is_label(cell)]
    fits = len(above) == len(rows[first][1]) and len(labels) >= max(1, len(above) - 1)
    is_fact = 0 < len(above) < 3 and facts_in([rows[first - 1]])
    if fits and not is_fact and (table.delimiter != SPACED or is_header(above)):
        return [Block(rows[: first - 1], above, rows[first:])]
    return [Block(rows[:first], [], rows[first:])]
