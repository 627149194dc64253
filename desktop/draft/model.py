"""A call as it is typed: plain text in plain data, right or wrong, so that none of it is lost.

A draft is a case whose premises are all in `sites`, each with a row for every line of the grid.
`translation` turns it into a case.
"""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from rates_db.base import records
from rates_db.base.dates import add_months, is_calendar_month, us_date
from rates_db.model.case import BILLS_A_YEAR, Bill, Case
from rates_db.model.case_file import case_data
from rates_db.model.periods import is_year, split
from rates_db.pricing.estimate.fill import year_slots
from rates_db.usage.cells.dates import typed_date

Data = dict[str, Any]

_EMPTY: tuple[object, ...] = ("", None, {}, [])
SITE = "site"
"""As the first part of a place, the building that the window is showing."""


def iso_date(text: str) -> str:
    """A typed date as a case has it. What is not a date stays, for the engine to point out."""
    if day := typed_date(text):
        return day.isoformat()
    if match := re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})", text.strip()):
        return f"{match[3]}-{match[1]:0>2}-{match[2]:0>2}"
    return text


def month_rows(last: date, count: int = BILLS_A_YEAR) -> list[Data]:
    firsts = [add_months(last.replace(day=1), step) for step in range(1 - count, 2)]
    return [_span_row(start, end) for start, end in pairwise(firsts)]


def _span_row(start: date, end: date) -> Data:
    return {"start": us_date(start), "end": us_date(end)}


def blank_site(last: date) -> Data:
    return {"rows": month_rows(last), "unit": "therms", "meters": [{}]}


def blank_draft(utility: str, today: date) -> Data:
    return {"customer": {"utility": utility}, "sites": [blank_site(add_months(today, -1))], "at": 0}


def span_of(row: Mapping[str, str]) -> tuple[date, date] | None:
    start, end = typed_date(row.get("start", "")), typed_date(row.get("end", ""))
    return (start, end) if start and end else None


def is_blank(draft: Data) -> bool:
    """Whether nothing of a caller has been entered."""
    details = {key: value for key, value in draft["customer"].items() if key != "utility"}
    return not pruned(details) and not any(map(has_usage, draft["sites"]))


def has_usage(site: Data) -> bool:
    return bool(
        site.get("days") or site.get("total") or any(row.get("therms") for row in site["rows"])
    )


def rows_for(bills: Sequence[Bill], through: date | None = None) -> list[Data]:
    """A row for each bill, and an empty one for each month that the year lacks."""
    rows = [(bill.start, records.write(bill) | _span_row(bill.start, bill.end)) for bill in bills]
    parts = [part for bill in sorted(bills, key=lambda bill: bill.start) for part in split(bill)]
    if through or not is_year(parts[-BILLS_A_YEAR:]):
        slots = year_slots(parts, through or parts[-1].end)
        rows += [(slot[0], _span_row(*slot)) for slot in slots if not isinstance(slot, Bill)]
    return [row for _, row in sorted(rows, key=lambda pair: pair[0])]


def site_of(case: Case) -> Data:
    """The usage, meters and estimate of one premise."""
    asked, written = case.estimate, records.write(case)
    through = records.read_month(asked.through) if asked and asked.through else None
    paid_for = records.read_month(asked.month) if asked and asked.month else None
    site = blank_site(through or paid_for or add_months(case.priced_on, -1))
    site |= {"meters": [records.write(meter) for meter in case.meters], "days": written.get("days")}
    if case.usage:
        site["rows"] = rows_for(case.usage, add_months(through, 1) if through else None)
        site["dated"] = not all(is_calendar_month(bill.start, bill.end) for bill in case.usage)
    if asked:
        site |= {"shape": asked.shape, "billed_on": asked.rate}
        amount = f"${asked.dollars}" if asked.dollars is not None else asked.yearly_therms
        if paid_for:
            for row in site["rows"]:
                row |= {"therms": amount} if row["start"] == us_date(paid_for) else {}
        elif amount is not None:
            site["total"] = str(amount)
    return site


def draft_of(case: Case, keep_date: bool) -> Data:
    data = case_data(case)
    draft = {key: data.get(key, {}) for key in ("customer", "terms", "factors", "analysis")}
    draft["sites"] = [site_of(premise) for premise in case.by_building()]
    for site, building in zip(draft["sites"], data.get("buildings", ()), strict=False):
        site |= {
            key: building[key] for key in ("name", "address", "account", "terms") if key in building
        }
    for site in draft["sites"]:
        site["assumed_btu_factor"] = data.get("assumed_btu_factor")
    if len(case.buildings) == 1 and case.buildings[0].terms:
        draft["terms"] = draft["sites"][0].pop("terms")
    return draft | {"at": 0, "priced_on": data["priced_on"] if keep_date else ""}


def pruned(value: Any) -> Any:
    """The data without its empty fields. An empty field is unknown, never zero."""
    if isinstance(value, dict):
        return {key: kept for key, part in value.items() if (kept := pruned(part)) not in _EMPTY}
    if isinstance(value, list):
        return [pruned(part) for part in value]
    return value.strip() if isinstance(value, str) else value
