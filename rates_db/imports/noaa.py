"""NOAA's statewide heating degree days: the file climdiv-hddcst."""

import re
from datetime import date

from rates_db.base.errors import InputError, Problem
from rates_db.imports.states import STATES, State
from rates_db.model.weather import MOST_DEGREE_DAYS, NORMAL_YEARS

_LINE = re.compile(r"(?P<state>\d{3})(?P<division>\d)(?P<element>\d\d)(?P<year>(18|19|20)\d\d)\s")
_HEATING = "25"
_MISSING = -9999


def is_noaa(text: str) -> bool:
    return bool(_LINE.match(text.lstrip()))


def degree_days_by_state(text: str) -> dict[State, dict[date, int]]:
    """Each state's months, from the first of the normal years. Regions are left out."""
    states = {state.number: state for state in STATES}
    found: dict[State, dict[date, int]] = {}
    for number, line in enumerate(text.rstrip("\x1a\0").splitlines(), start=1):
        if not line.strip():
            continue
        head, counts = _LINE.match(line.lstrip()), line.split()[1:]
        if head and (head["division"], head["element"]) != ("0", _HEATING):
            raise InputError("It is another of NOAA's files. Download climdiv-hddcst.")
        if not (head and len(counts) == 12 and all(map(_is_count, counts))):
            fault = "This is not a year and its twelve months. Download the file again."
            raise InputError([Problem((f"line {number}",), fault)])
        state, year = states.get(int(head["state"])), int(head["year"])
        if state and year >= NORMAL_YEARS[0]:
            months = enumerate((int(count.rstrip(".")) for count in counts), start=1)
            known = {date(year, month, 1): count for month, count in months if count != _MISSING}
            found.setdefault(state, {}).update(known)
    return found


def _is_count(text: str) -> bool:
    """Whether a field is whole, with the point that ends it, and is a possible month's."""
    if not re.fullmatch(r"-?\d{1,4}\.", text, re.ASCII):
        return False
    return int(text[:-1]) == _MISSING or 0 <= int(text[:-1]) <= MOST_DEGREE_DAYS
