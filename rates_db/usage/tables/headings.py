"""What a heading proposes that its column holds. The column's cells then decide."""

import re
from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from rates_db.usage.cells.dates import is_date
from rates_db.usage.cells.units import Measure, measure_in, unit_in
from rates_db.usage.cells.words import Fuel, fuel_in, words_of
from rates_db.usage.tables.section import DATE_ROLES

ASIDE = "aside"
"""Known not to be the usage, where a column that is not understood might be."""
TAX = "tax"
"""Dollars that may be the tax alone, or the whole bill with it or without it."""
QUANTITY, FACTOR, AMOUNT = "quantity", "factor", "amount"
"""Roles that only the figures can settle: some gas, something to multiply by, gas or dollars."""

_USE = r"usage|use|used|consumption|consumed|consumo|quantity|qty|volume|energy|gas"
_PROPOSALS = (
    ("btu_factor", r"(btu|therm\w*|heat\w*|calorific|conv\w*|energy) "
                   r"(factor|content|value|multiplier)|^btu$|btu (/|per) (s?cf|cu|ft)|"
                   r"(therms?|dth|mmbtu) (/|per) [cm]cf"),
    ("multiplier", r"pressure (factor|corr\w*|adj\w*|multiplier)"),
    (FACTOR, r"\b(factor|multiplier|mult|constant|correction|coefficient)\b"),
    ("critical", r"critical"),
    ("peak_day", r"^(?!.*\b(off|on|hour|kwh?)\b).*(peak|max\w* da(y|ily))"),
    (ASIDE, r"\b(avg|average|mean|temp\w*|degree|hdd|cdd|demand|modified|due|balance|paid|"
            r"payment|(last|prior|prev\w*) (year|yr)|(year|yr) ago|py|ly|ytd|percent|change|"
            r"consumption id|delivery date|green power|on ?site|weekday|of week|normal\w*|"
            r"neighbors?|forecast|projected|budget\w*|target|baseline|variance)\b|%|"
            r"(per|/) (day|sq\w*|sf|ft)|(therms?|ccf|usage|use|cost) to date$"),
    (TAX, r"\btax"),
    ("price", r"\bprice\b|(\$|cost|rate|charge|spend) (/|per) |"
              r"(unit|therm|ccf) (cost|rate|charge)"),
    ("unit", r"^((usage|consumption|energy|meter|billing) )?(units?|uom)( of \w+| type)?$"),
    ("billed", r"\$|\b(cost|costs|charges?|dollars|usd|spend)\b|(?<!in )(?<!of )\bbill$|"
               r"^(total |gas )?bill(ed)?( amount| total)?$|^amount billed$|"
               r"^invoice (amount|total)$"),
    ("status", r"estimat|status|notes?$|comments?|remarks?|(read\w*|bill) (type|code)|quality|"
               r"^actual( read\w*)?$"),
    ("days", r"\bdays\b|^duration$|day count"),
    ("time", r"^(start |interval |read |from )?time( of day)?$|^hour( beginning| starting)?$"),
    ("end_time", r"^(end|to|until) time$|^hour end\w*$"),
    ("previous_reading", r"\b(prev\w*|prior|last|start\w*|begin\w*|opening) "
                         r"(meter )?(read|reading|index)$|^(previous|prior)$"),
    ("start", r"\b(start\w*|begin\w*|from|inicio|desde)\b|(prev\w*|prior|last) read\w*( date)?$"),
    ("reading", r"^(?!.*\b(date|day|time|on|usage)\b).*"
                r"\b(read|reads|reading|index|register|cumulative)\b|^present$"),
    ("end", r"\b(end|ends|ending|ended|to|thru|through|until|fin|hasta|read|reading)\b"),
    ("bill_date", r"(bill|billing|invoice|statement) date|date billed"),
    ("delivered", r"deliver(ed|ies)|nominat"),
    (QUANTITY, rf"\b({_USE})\b(?! (date|month|period|type|point|meter|account|service))"),
    ("month", r"\b(month|mes|mo|yyyymm|period|cycle)\b"),
    ("year", r"^(bill\w* |calendar )?(year|yr|año)$"),
    ("date", r"\b(dates?|day|fecha|datetime|timestamp|time|interval)\b"),
    ("fuel", r"^(meter |service |fuel |utility |energy |usage )?(type|commodity|fuel|service)$"),
    ("meter", r"^(gas )?(meter|account|acct|premises?|property|building|site|facility|location|"
              r"address|service (point|address|agreement)|school)( (name|id|no|number|#))?$|"
              r"meter (u?id|serial( number)?)$"),
    (AMOUNT, r"^(value|amount|total|\w+ amount|units( used| billed)?)$"),
)  # fmt: skip
"""Each role that a heading's words may propose, the likeliest first."""
_PATTERNS = [(role, re.compile(pattern)) for role, pattern in _PROPOSALS]

_HARMLESS = re.compile(
    rf"{_USE}|natural|nat|ng|total|bill|billed|billing|monthly|month|period|actual|metered|measured|"
    r"current|this|in|of|the|for|values?|amount|units?|interval|hourly|converted|equivalent|"
    r"cost|costs|charges?|dollars|usd|spend|invoice|new|s|\$"
)
"""Words that cannot make a column's figure mean something else."""
_REMARK = re.compile(r"[(\[][^()\[\]]*[)\]]")
_MOST_WORDS = 7
"""A longer cell is a sentence, and does not make its row a header."""


class Heading(Struct, frozen=True):
    text: str
    roles: tuple[str, ...]
    measure: Measure
    fuel: Fuel
    unread: frozenset[str]
    """The words that are not understood."""


@lru_cache(maxsize=1024)
def heading_of(text: str) -> Heading:
    measure, others = measure_in(text)
    forms = (words_of(text), words_of(_REMARK.sub(" ", text[:200])))
    roles = [role for role, pattern in _PATTERNS if any(map(pattern.search, forms))]
    if measure.unit:  # "Therms (30 days)" is no count of days, nor 45,292 therms a date.
        roles = [role for role in roles if role not in (*DATE_ROLES, "days", "status")] + [QUANTITY]
    unread = frozenset(word for word in others.split() if not _HARMLESS.fullmatch(word))
    if unread <= {"/", "per"}:  # "Usage/Quantity" and "Therms per month" are no ratios.
        unread = frozenset()
    return Heading(text, tuple(dict.fromkeys(roles)), measure, fuel_in(text), unread)


def without_remarks(heading: Heading) -> Heading:
    return heading_of(_REMARK.sub(" ", heading.text[:200]))


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row names a column of dates and one of usage, and is not itself data."""
    if any(is_date(cell) for cell in cells):
        return False
    short = (cell for cell in cells if cell and len(cell.split()) <= _MOST_WORDS)
    likeliest = {role for cell in short for role in heading_of(cell).roles[:1]}
    quantities = {QUANTITY, AMOUNT, "reading", "delivered"}
    has_unit = "unit" in likeliest and not any(map(unit_in, cells))
    return bool(likeliest & set(DATE_ROLES)) and bool(likeliest & quantities or has_unit)
