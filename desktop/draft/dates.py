"""Dates as they are typed, and the rows of months that a grid begins with."""

import re
from datetime import date
from itertools import pairwise

from desktop.draft.model import BillRow
from rates_db.base.dates import add_months, us_date
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.usage.cells.dates import typed_date


def iso_date(text: str) -> str:
    """A typed date as a case has it. What is not a date stays, for the engine to point out."""
    day = typed_date(text)
    if day:
        return day.isoformat()
    match = re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})", text.strip())
    if match:
        month, day_of_month, year = match.groups()
        return f"{year}-{month:0>2}-{day_of_month:0>2}"
    return text


def month_rows(last: date, count: int = BILLS_A_YEAR) -> tuple[BillRow, ...]:
    """An empty row for each of the calendar months that end with `last`."""
    firsts = [add_months(last.replace(day=1), step) for step in range(1 - count, 2)]
    return tuple(BillRow.covering(start, end) for start, end in pairwise(firsts))


def with_year(text: str, near: date) -> str:
    """A day typed without its year, such as "10/9" or "Oct 9", in the year that is nearest."""
    if not re.fullmatch(r"\d\d?/\d\d?|[A-Za-z]{3,9}\.? \d\d?", text.strip()):
        return text
    separator = "/" if "/" in text else " "
    years = (near.year - 1, near.year, near.year + 1)
    tried = (typed_date(f"{text.strip()}{separator}{year}") for year in years)
    days = [day for day in tried if day]
    return us_date(min(days, key=lambda day: abs(day - near))) if days else text
