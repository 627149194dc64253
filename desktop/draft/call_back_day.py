"""A day to call back, as a representative types it."""

import re
from datetime import date

from desktop.draft.dates import with_year
from rates_db.base.dates import DAY, us_date
from rates_db.base.errors import InputError
from rates_db.usage.cells.dates import typed_date

EXAMPLES = "Fri, tomorrow, 2 weeks or 1/15"
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_AHEAD = {"today": 0, "tomorrow": 1, "next week": 7}


def call_back_day(typed: str, today: date) -> date | None:
    """The day that some text names, or None for no text. A weekday is the next one after today."""
    text = " ".join(typed.casefold().split())
    if not text:
        return None
    if text in _AHEAD:
        return today + _AHEAD[text] * DAY
    for number, name in enumerate(WEEKDAYS):
        if len(text) > 1 and name.casefold().startswith(text):
            days_ahead = (number - today.weekday()) % 7 or 7
            return today + days_ahead * DAY
    span = re.fullmatch(r"(?:in )?([0-9]{1,3}) ?(d|days?|w|weeks?)", text)
    if span:
        unit = 7 * DAY if span[2].startswith("w") else DAY
        return today + int(span[1]) * unit
    text = with_year(text, today)
    day = typed_date(text)
    is_month = len(re.findall(r"\w+", text)) == 2  # 2/30 is February 2030.
    if day is None or is_month:
        raise InputError(f"Call back: that is not a day. Type one like {EXAMPLES}.")
    if day < today:
        raise InputError(f"Call back: {us_date(day)} has passed. Type a later day, with its year.")
    return day
