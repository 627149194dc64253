"""JSON in which every number keeps its digits."""

import json
from collections import Counter
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from rates_db.base.errors import InputError, quoted


def parse_json(text: str) -> Any:
    """JSON in which no number has passed through a float and no key is repeated."""
    if not text.strip():
        raise InputError("It is empty. Save or export it again.")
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


def to_json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False, default=_as_text) + "\n"


def to_compact_json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False, default=_as_text)


def _as_text(value: Decimal | date) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else value.isoformat()
