"""A case as JSON."""

import json
from collections import Counter
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from rates_db import records
from rates_db.case import Bill, Case
from rates_db.dates import is_calendar_month
from rates_db.errors import InputError, quoted
from rates_db.files import blaming, decode, read_bytes
from rates_db.money import exactly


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
    return path.suffix.lower() == ".json" or decode(content[:200]).lstrip().startswith("{")


def parse_json(text: str) -> Any:
    """JSON in which no number has passed through a float and no key is repeated."""
    try:
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"It is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Look there for a missing or extra comma, quote or bracket."
        ) from None
    except RecursionError:
        raise InputError("It is nested too deeply to be a case. Choose another file.") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key, _ = Counter(key for key, _ in pairs).most_common(1)[0]
        raise InputError(f"The key {quoted(key)} is given twice in one place. Remove one.")
    return fields


def case_data(case: Case) -> dict[str, Any]:
    """The case as plain data, as a person would write it."""
    data = records.write(case)
    return data | {"usage": [bill_data(bill) for bill in case.usage]} if case.usage else data


def bill_data(bill: Bill) -> dict[str, Any]:
    data = records.write(bill)
    if is_calendar_month(bill.start, bill.end):
        del data["start"], data["end"]
        return {"month": f"{bill.start:%Y-%m}", **data}
    return data


def to_json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False, default=_as_text) + "\n"


def _as_text(value: Decimal | date) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else value.isoformat()
