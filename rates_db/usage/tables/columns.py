"""What each column of a table holds. Its heading proposes, and its cells decide."""

import re
from collections.abc import Callable, Mapping, Sequence

from rates_db.base.errors import InputError
from rates_db.model.layout import IGNORE, ROLES
from rates_db.usage.cells.dates import (
    Stamp,
    is_date,
    is_monthly,
    is_year,
    parse_stamp,
    parse_time,
    proven_order,
)
from rates_db.usage.cells.flags import status_in
from rates_db.usage.cells.units import measure_in, unit_in
from rates_db.usage.cells.words import fuel_in, words_of
from rates_db.usage.model import MOST_COLUMNS, NeedsOption
from rates_db.usage.tables.evidence import Evidence
from rates_db.usage.tables.headings import ASIDE
from rates_db.usage.tables.quantities import UNKNOWN, Weighing
from rates_db.usage.tables.section import DATE_ROLES, Block, Column, Section

_SAMPLE_ROWS = 200
_MOST_UNNAMED_METERS = 20
"""With more, the column is likelier a daily file's day of the month."""
_READ_KINDS = re.compile(r"(a|act|actual|c|customer)( (meter )?read(ing)?)?")
_NAMES_A_LINE = re.compile(r"\b(description|line|item|charge)\b")
_LOOSE_DATES = {"month", "date", "bill_date"}


def section_of(
    block: Block, chosen: Mapping[int, str], unit: str | None, many_accounts: bool = False
) -> Section:
    """A block with each column's role. The roles and the unit that the user has `chosen` hold."""
    columns = _evidence(block, chosen)
    has_year = any("year" in c.heading.roles for c in columns) or "year" in chosen.values()
    roles = [chosen.get(c.at) or _proved_role(c, has_year) for c in columns]
    _give_way(roles, chosen)
    _settle_dates(columns, roles, chosen)
    _find_years(columns, roles)
    weighing, question = Weighing(block.preamble, columns, roles, chosen, unit), None
    try:
        weighing.settle()
    except NeedsOption as asked:
        question = asked
    if not many_accounts and "meter" not in roles:
        _find_meters(columns, roles)
    unused = (
        column.name
        for column, role in zip(columns, roles, strict=True)
        if role in (UNKNOWN, ASIDE) and column.is_numeric and column.figures
    )
    settled = [
        Column(column.heading.text, role if role in ROLES else IGNORE, column.heading.measure)
        for column, role in zip(columns, roles, strict=True)
    ]
    return Section(block.preamble, settled, block.rows, question, tuple(unused))


def _evidence(block: Block, chosen: Mapping[int, str]) -> list[Evidence]:
    """Each column, with the cells of the first rows that are not totals or notes."""
    sample = [cells for _, cells in block.rows[:_SAMPLE_ROWS]]
    dated = [cells for cells in sample if any(map(is_date, cells))]
    if len(dated) * 2 >= len(sample):
        sample = dated
    longest = max(map(len, sample), default=0)
    width = max(len(block.header) or longest, min(max(chosen, default=0) + 1, longest))
    if width > MOST_COLUMNS:
        raise InputError(f"It has over {MOST_COLUMNS:,} columns. Keep only the dates and the gas.")
    return [
        Evidence(at, "".join(block.header[at : at + 1]), ["".join(r[at : at + 1]) for r in sample])
        for at in range(width)
    ]


def _within(low: int, high: int) -> Callable[[str], bool]:
    return lambda cell: cell.isdecimal() and low <= int(cell[:9]) <= high


def _is_stamp(cell: str) -> bool:
    return parse_stamp(cell) is not None or is_date(cell)


def _proved_role(column: Evidence, has_year: bool) -> str:
    """A column's role: the first that its heading proposes and its cells fit, or else theirs."""
    for role in column.heading.roles:
        if role in ("time", "end_time") and column.mostly(is_date):
            return "start" if role == "time" else "end"
        if not column.filled or _fits(role, column, has_year):
            return role
    is_type = "fuel" in column.heading.roles  # "Type" may say which rows are canceled.
    if is_type or _has_kinds_of_read(column):
        return "status"
    if column.mostly(parse_time):
        return "time"
    if not column.is_numeric and column.mostly(lambda c: unit_in(c) and not measure_in(c)[1]):
        return "unit"
    fuels = {fuel_in(cell) for cell in column.filled if len(cell.split()) <= 3}
    return "fuel" if fuels == {"gas", "other"} and column.mostly(fuel_in) else UNKNOWN


def _has_kinds_of_read(column: Evidence) -> bool:
    """Whether its cells say how the meter was read, or what was done to a bill."""
    kinds = [
        cell for cell in column.filled if _READ_KINDS.fullmatch(cell.lower()) or status_in(cell)
    ]
    in_words = [cell for cell in kinds if len(cell) > 1]  # A letter may name a meter.
    return bool(kinds) and (kinds == column.filled or len(in_words) * 2 > len(column.filled))


def _fits(role: str, column: Evidence, has_year: bool) -> bool:
    """Whether a column's cells could be those of a role."""
    match role:
        case "month" | "date" if has_year and column.mostly(_within(1, 31)):
            return True
        case "start" | "end" | "month" | "date" | "bill_date":
            return column.mostly(_is_stamp)
        case "time" | "end_time":
            return column.mostly(lambda cell: parse_time(cell) is not None or _within(0, 25)(cell))
        case "year":
            return column.mostly(is_year)
        case "unit":
            return not column.is_numeric
        case "status":
            return not column.is_numeric or set(column.filled) <= {"0", "1"}
        case "fuel":
            asks = re.search("fuel|commodity", words_of(column.heading.text))
            return bool(asks) or any(map(fuel_in, column.filled))
        case "meter":
            return not column.is_cumulative
        case "critical" | "aside":
            return True
    return column.is_numeric


def _give_way(roles: list[str], chosen: Mapping[int, str]) -> None:
    """Take from the other columns each role that the user has given, and its rivals."""
    taken = set(chosen.values()) - {"meter", "multiplier"}
    if taken & _LOOSE_DATES and not taken & {"start", "end"}:
        taken |= {"start", "end"}
        if "year" not in roles:
            taken |= _LOOSE_DATES
    for at, role in enumerate(roles):
        if at not in chosen and role in taken:
            roles[at] = ASIDE


def _settle_dates(columns: Sequence[Evidence], roles: list[str], chosen: Mapping[int, str]) -> None:
    """Find the columns of dates by their cells, where no heading names any."""
    if "start" in roles and not {"end", *_LOOSE_DATES} & set(roles):
        at = roles.index("start")
        if at not in chosen and words_of(columns[at].heading.text).startswith("last read"):
            roles[at] = "end"  # With no later read, it is the bill's own.
    if set(roles) & set(DATE_ROLES):
        return
    free = [column for column in columns if roles[column.at] == UNKNOWN]
    dated = [column for column in free if column.mostly(is_date)]
    if not dated:
        has_others = any(c.is_numeric and roles[c.at] != UNKNOWN for c in columns)
        most = len(free) if has_others else len(free) - 1  # One must be left for the usage.
        dated = [c for c in free[:2] if c.mostly(parse_stamp)][:most]
    if len(dated) == 1:
        roles[dated[0].at] = "date"
    elif dated:
        roles[dated[0].at], roles[dated[1].at] = "start", "end"


def _find_years(columns: Sequence[Evidence], roles: list[str]) -> None:
    """Where the months have no year, take a column that holds only a few years as theirs."""
    dated = [column for column in columns if roles[column.at] in DATE_ROLES]
    stamps = [parse_stamp(cell) for column in dated for cell in column.filled]
    if "year" in roles or not stamps or any(stamp and stamp.year for stamp in stamps):
        return
    for column in (each for each in columns if roles[each.at] == UNKNOWN and each.filled):
        if all(map(is_year, column.filled)) and len(set(column.filled)) <= len(stamps) // 12 + 2:
            roles[column.at] = "year"
            return


def _find_meters(columns: Sequence[Evidence], roles: list[str]) -> None:
    """Where rows are too close for one meter, take a column that parts them as the meter."""
    dated = next((columns[roles.index(role)] for role in DATE_ROLES if role in roles), None)
    if dated is None or "usage" not in roles:
        return
    usage = columns[roles.index("usage")]
    parsed = {row: parse_stamp(cell) for row, cell in enumerate(dated.cells) if usage.numbers[row]}
    stamps = {row: stamp for row, stamp in parsed.items() if stamp}
    order = proven_order(stamps.values()) or "mdy"
    bills = {(stamp, usage.numbers[row]) for row, stamp in stamps.items()}

    def is_one_meter(run: Sequence[Stamp]) -> bool:
        return len(set(run)) == len(run) and is_monthly([[stamp] for stamp in run], order)

    if is_one_meter([stamp for stamp, _ in bills]) or "fuel" in roles:
        return
    for column in (each for each in columns if roles[each.at] == UNKNOWN):
        if _NAMES_A_LINE.search(words_of(column.heading.text)):
            continue
        runs: dict[str, list[Stamp]] = {}
        for row, stamp in stamps.items():
            runs.setdefault(column.cells[row], []).append(stamp)
        if 1 < len(runs) <= _MOST_UNNAMED_METERS and all(map(is_one_meter, runs.values())):
            roles[column.at] = "meter"
            return
