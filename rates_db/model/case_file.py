"""A case as JSON."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from rates_db.base import records
from rates_db.base.dates import is_calendar_month
from rates_db.base.files import ascii_in, blaming, decode, read_bytes
from rates_db.base.json_text import parse_json
from rates_db.base.money import exactly
from rates_db.model.bills import Bill
from rates_db.model.case import Case


@exactly
def parse_case(data: Mapping[str, Any]) -> Case:
    """Validate a case given as plain data. `priced_on` defaults to today."""
    if isinstance(data, Mapping) and data.get("priced_on") is None:
        data = {**data, "priced_on": date.today()}
    return records.read(Case, data)


def load_case(path: str | Path) -> Case:
    """Read and validate a case file."""
    with blaming(Path(path)):
        return parse_case(parse_json(decode(read_bytes(Path(path)))))


def is_case(path: Path, content: bytes) -> bool:
    return path.suffix.lower() == ".json" or ascii_in(content[:200]).lstrip().startswith("{")


def case_data(case: Case) -> dict[str, Any]:
    """The case as plain data, as a person would write it."""
    data = records.write(case)
    if case.usage:
        data["usage"] = [bill_data(bill) for bill in case.usage]
    return data


def bill_data(bill: Bill) -> dict[str, Any]:
    data = records.write(bill)
    if is_calendar_month(bill.start, bill.end):
        del data["start"], data["end"]
        return {"month": f"{bill.start:%Y-%m}", **data}
    return data
