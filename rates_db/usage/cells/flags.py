"""Cells that say something of a row in words: estimated, canceled, critical."""

import re
from functools import lru_cache

from rates_db.base.errors import InputError, quoted
from rates_db.usage.cells.numbers import is_blank
from rates_db.usage.model import ReadingStatus

ANSWERS = dict.fromkeys(("y", "yes", "true", "1", "x"), True) | dict.fromkeys(
    ("n", "no", "false", "0"), False
)


@lru_cache(maxsize=256)
def status_in(cell: str, heading: str = "") -> ReadingStatus:
    """What a cell says of its row. A bare "yes" or "no" answers its column's heading."""
    answer = ANSWERS.get(cell.lower())
    if answer is not None and "actual" in heading.lower():
        return "" if answer else "estimated"
    notes = (heading if answer else cell).lower()
    if re.search(r"re-?bill|corrected|revised|adjusted", notes):
        return "rebill"
    if re.search(r"forecast|projected|^budget$", notes):
        return "forecast"
    if re.search(r"cancel|void|revers", notes):
        return "cancelled"
    is_estimate = re.search(r"(?<!not )estimat|^(e|est|calc\w*|computed|prorated)\b", notes)
    if is_estimate:
        return "estimated"
    return "missed" if re.search(r"\b(not? read\w*|unread|missed|no access)\b", notes) else ""


def is_critical(cell: str) -> bool:
    answer = True if cell.lower() == "critical" else ANSWERS.get(cell.lower())
    if answer is None and not is_blank(cell):
        raise InputError(f"{quoted(cell)} does not say if the day is critical. Write yes or no.")
    return bool(answer)
