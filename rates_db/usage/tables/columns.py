"""What each column of a table holds, going by its heading or else by its cells."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from msgspec import Struct

from rates_db.base.delimited import Row
from rates_db.usage.cells.dates import Stamp, is_date, is_monthly, parse_stamp, proven_order
from rates_db.usage.cells.numbers import is_blank, is_number
from rates_db.usage.cells.units import unit_in, words_of

IGNORE = "ignore"
_ASIDE = "aside"
"""Known not to be usage, where an ignored column might yet turn out to be."""
ROLES = {
    IGNORE: "Not used",
    "usage": "Usage",
    "start": "Start date",
    "end": "End or read date",
    "month": "Month",
    "date": "Date",
    "bill_date": "Bill date",
    "year": "Year",
    "time": "Time",
    "end_time": "End time",
    "days": "Days in the bill",
    "unit": "Unit",
    "btu_factor": "Btu factor",
    "reading": "Meter reading",
    "previous_reading": "Previous reading",
    "multiplier": "Meter multiplier",
    "billed": "Amount billed",
    "meter": "Meter or building",
    "fuel": "Fuel",
    "other_fuel": "Another fuel's usage",
    "status": "Notes or status",
    "peak_day": "Peak day",
    "delivered": "Delivered",
    "price": "Market price",
    "critical": "Critical Day",
}
DATE_ROLES = ("start", "end", "month", "date", "bill_date")
QUANTITY_ROLES = ("usage", "reading")

_USE = r"usage|use|used|consumption|consumed|consumo|quantity|qty|volume|energy|gas"
_OTHER_FUELS = r"electric\w*|elec|water|sewer|steam|solar|propane|oil"
OTHER_FUEL = re.compile(rf"\b({_OTHER_FUELS})\b")
GAS = re.compile(r"\bgas\b")
_FUEL = re.compile(rf"((?:natural )?gas)\b|(?:{_OTHER_FUELS})\b")

# The first pattern that is found in a heading's words decides.
_HEADINGS = (
    ("btu_factor", r"(btu|therms?|heat\w*|conversion|energy) (factor|content|value|multiplier)|"
                   r"^btu$|btu (/|per) |therms? (/|per) [cm]cf"),
    ("multiplier", r"multiplier|pressure factor|meter constant"),
    ("critical", r"critical"),
    ("peak_day", r"peak|max\w* da(y|ily)"),
    (_ASIDE, r"\b(avg|average|mean|temp\w*|degree|hdd|cdd|demand|modified|due|balance|paid|"
             r"payment|last year|prior year|previous year|ytd|percent|change|consumption id|"
             r"delivery date|green power|on ?site|tax|weekday|of week|normalized|neighbors?|"
             r"forecast|projected)\b|(per|/) day"),
    ("price", r"\bprice\b|(\$|cost|rate|charge) (/|per) "),
    ("unit", r"^(usage |consumption |energy )?(units?|uom)( of \w+| type)?$"),
    ("billed", r"\$|\b(cost|costs|charges?|dollars|usd|spend)\b|"
               r"^(total )?bill(ed)?( amount| total)?$"),
    ("status", r"estimat|status|notes?$|comments?|remarks?|(read\w*|bill) (type|code)|quality"),
    ("days", r"\bdays\b|^duration$|day count"),
    ("time", r"^(start |interval |read )?time( of day)?$|^hour( beginning| starting)?$"),
    ("end_time", r"^end time$|^hour end\w*$"),
    ("previous_reading", r"\b(prev\w*|prior|last|start\w*|begin\w*|opening) "
                         r"(meter )?(read|reading|index)$"),
    ("start", r"\b(start\w*|begin\w*|from|inicio|desde)\b|(prev\w*|prior|last) read\w* date"),
    ("reading", r"^(?!.*\b(date|day|time|on|usage)\b).*"
                r"\b(read|reads|reading|index|register|cumulative)\b"),
    ("end", r"\b(end|ends|ending|ended|to|thru|through|until|fin|hasta)\b|"
            r"read\w* (date|on)|date read"),
    ("bill_date", r"(bill|billing|invoice|statement) date|date billed"),
    ("delivered", r"^(?=.*(deliver(ed|ies)|nominat))"),
    ("quantity", rf"\b({_USE})\b(?! (date|month|period|type|point|meter|account|service))"),
    ("month", r"\b(month|mes|mo|yyyymm|period|cycle)\b"),
    ("year", r"^(bill\w* |calendar )?(year|yr|año)$"),
    ("date", r"\b(dates?|day|fecha|datetime|timestamp|time|interval)\b"),
    ("fuel", r"^(meter |service |fuel |utility |energy |usage )?(type|commodity|fuel|service)$"),
    ("meter", r"^(gas )?(meter|account|acct|premises?|property|building|site|facility|location|"
              r"service (point|address|agreement)|school)( (name|id|no|number|#))?$|"
              r"meter (u?id|serial( number)?)$"),
    ("amount", r"^(value|amount|total|\w+ amount|units (used|billed))$"),
)  # fmt: skip
_PATTERNS = [(role, re.compile(pattern)) for role, pattern in _HEADINGS]

_SAMPLE_ROWS = 200
_MOST_UNNAMED_METERS = 20
"""With more, the column is likelier a daily file's day of the month."""


class Column(Struct, frozen=True):
    heading: str
    role: str
    unit: str | None = None


@lru_cache(maxsize=1024)
def column_for(heading: str) -> Column:
    words, unit = words_of(heading), unit_in(heading)
    if len(words.split()) > 7:
        return Column(heading, IGNORE)
    role = next(
        (role for role, pattern in _PATTERNS if pattern.search(words)),
        IGNORE if not unit else "quantity",
    )
    if role == "quantity" or (unit and role in ("month", "date", "amount", "end", "start", "days")):
        other_fuel = OTHER_FUEL.search(words) and not GAS.search(words)
        role = "other_fuel" if other_fuel else "usage"
    return Column(heading, role, unit)


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row names a column of dates and one of usage, and is not itself data."""
    if any(is_date(cell) for cell in cells):
        return False
    roles = {column_for(cell).role for cell in cells if cell}
    quantities = {*QUANTITY_ROLES, "amount", "delivered", "other_fuel"}
    return bool(roles & set(DATE_ROLES)) and bool(roles & quantities)


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19[7-9]|20\d)\d", cell))


def columns_of(
    header: Sequence[str], rows: Sequence[Row], many_accounts: bool = False
) -> list[Column]:
    """Each column's role. Cells settle what the headings leave open, or all if there are none."""
    sample = [cells for _, cells in rows[:_SAMPLE_ROWS]]
    width = len(header) or max(map(len, sample), default=0)
    cells = [[row[at] for row in sample if at < len(row) and row[at]] for at in range(width)]
    columns = [column_for(heading) for heading in header] or [Column("", IGNORE)] * width
    roles = [_checked(column.role, cells[at]) for at, column in enumerate(columns)]
    _settle_by_company(roles, [words_of(column.heading) for column in columns])
    if not set(roles) & set(DATE_ROLES):
        _find_dates(roles, cells)
    has_usage = bool(set(roles) & set(QUANTITY_ROLES))
    for stand_in, otherwise in (("delivered", "delivered"), ("amount", "billed")):
        for at in [at for at, role in enumerate(roles) if role == stand_in]:
            dollars = any("$" in cell for cell in cells[at])
            roles[at] = otherwise if has_usage or dollars else "usage"
            has_usage |= roles[at] == "usage"
    if not has_usage and "other_fuel" not in roles:
        _find_usage(roles, cells, [column.heading for column in columns])
    if not many_accounts:
        _find_meters(roles, sample)
    return [
        Column(column.heading, IGNORE if role == _ASIDE else role, column.unit)
        for column, role in zip(columns, roles, strict=True)
    ]


def _mostly(cells: Sequence[str], test: Callable[[str], object]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    return bool(filled) and sum(map(bool, map(test, filled))) * 2 >= len(filled)


def _checked(role: str, cells: Sequence[str]) -> str:
    """Overrule a heading that its cells plainly contradict."""
    if role == "time" and _mostly(cells, is_date):
        return "start"
    if role == "end_time" and _mostly(cells, is_date):
        return "end"
    if role in ("usage", "reading", "previous_reading") and _mostly(cells, is_date):
        return {"usage": "date", "reading": "end", "previous_reading": "start"}[role]
    if role == "unit" and _mostly(cells, is_number):
        return "amount"
    if role == "days" and cells and not _mostly(cells, is_number):
        return IGNORE
    if role == IGNORE and _names_fuels(cells):
        return "fuel"
    if (
        role in ("start", "end")
        and cells
        and not _mostly(cells, lambda c: parse_stamp(c) or is_date(c))
    ):
        return IGNORE
    return role


def _names_fuels(cells: Sequence[str]) -> bool:
    """Whether each cell begins with a fuel, and gas is among them."""
    fuels = [_FUEL.match(words_of(cell)) for cell in set(cells)]
    return all(fuels) and {bool(fuel and fuel[1]) for fuel in fuels} == {True, False}


def _settle_by_company(roles: list[str], headings: Sequence[str]) -> None:
    """Headings whose meaning depends on which others there are."""
    daily = [at for at, role in enumerate(roles) if role == "usage" and "daily" in headings[at]]
    if len(daily) < roles.count("usage"):
        for at in daily:
            roles[at] = _ASIDE
    if "start" in roles and not {"end", "date", "bill_date", "month"} & set(roles):
        at = roles.index("start")
        if headings[at].startswith("last read"):  # With no later read, it is the bill's own.
            roles[at] = "end"


def _find_meters(roles: list[str], rows: Sequence[Sequence[str]]) -> None:
    """A column of any name that parts rows too close to be one meter's bills into monthly runs."""
    dated = next((roles.index(role) for role in DATE_ROLES if role in roles), None)
    if dated is None or "meter" in roles:
        return
    stamped = [(row, stamp) for row in rows if row[dated:] and (stamp := parse_stamp(row[dated]))]
    order = proven_order(stamp for _, stamp in stamped) or "mdy"
    if is_monthly([[stamp] for _, stamp in stamped], order):
        return
    for at in (at for at, role in enumerate(roles) if role == IGNORE):
        runs: dict[str, list[list[Stamp]]] = {}
        for row, stamp in stamped:
            runs.setdefault("".join(row[at : at + 1]), []).append([stamp])
        if 1 < len(runs) <= _MOST_UNNAMED_METERS and all(
            is_monthly(run, order) for run in runs.values()
        ):
            roles[at] = "meter"
            return


def _find_dates(roles: list[str], cells: Sequence[Sequence[str]]) -> None:
    free = [at for at, role in enumerate(roles) if role == IGNORE]
    dated = [at for at in free if _mostly(cells[at], is_date)]
    if not dated:
        dated = [at for at in free[:2] if _mostly(cells[at], parse_stamp)][: len(free) - 1]
    for at, role in zip(dated, ("start", "end") if len(dated) > 1 else ("date",), strict=False):
        roles[at] = role


def _find_usage(roles: list[str], cells: Sequence[Sequence[str]], headings: Sequence[str]) -> None:
    free = [at for at, role in enumerate(roles) if role == IGNORE]
    numeric = []
    for at in free:
        if not _mostly(cells[at], is_number):
            if _mostly(cells[at], unit_in):
                roles[at] = "unit"
        elif _mostly(cells[at], lambda cell: "$" in cell):
            roles[at] = "billed"
        else:
            numeric.append(at)
    named = all(headings[at] for at in numeric)
    with_unit = [
        at for at in numeric if _mostly(cells[at], unit_in) or roles[at + 1 : at + 2] == ["unit"]
    ]
    if len(numeric) == 2 and not named and not with_unit:
        counts = [
            at for at in numeric if all(c.isdecimal() and 25 <= int(c[:9]) <= 36 for c in cells[at])
        ]
        if len(counts) == 1:
            roles[counts[0]] = "days"
            numeric.remove(counts[0])
    if with_unit or len(numeric) == 1 or named:
        for at in with_unit or numeric:
            roles[at] = "usage"
