"""The value that typed text stands for, and the text that shows a value."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from desktop.draft.dates import iso_date
from desktop.text.inputs import Choices, Kind
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.money import plain
from rates_db.base.records import read_number
from rates_db.usage.cells.dates import typed_date

_CENTS = re.compile(r"\s*(¢|cents?\b|c\b)", re.IGNORECASE)


def value_of(kind: Kind, text: str, in_cents: bool = False) -> Any:
    """The value of some text, or None if it is empty.

    Text that makes no sense is given back as it is, for the record's reader to point out.
    """
    text = text.strip()
    if not text:
        return None
    if kind in ("numbers", "prices"):
        return _several(kind, text, in_cents)
    if kind == "month":
        day = typed_date(text)
        return f"{day:%Y-%m}" if day else text
    if kind == "date":
        return iso_date(text)
    with suppress(InputError):
        if kind in ("percent", "percent_off"):
            share = read_number(text.removesuffix("%")).scaleb(-2)
            return -abs(share) if kind == "percent_off" else share
        if kind == "price":
            return _price(_CENTS.sub("¢", text), in_cents)
        if kind == "number":
            return _price(text, in_cents=False)
    return text


def _several(kind: Kind, text: str, in_cents: bool) -> Any:
    """The numbers in some text. One price stands by itself, since it holds for every month."""
    each: Kind = "number"
    if kind == "prices":
        each, text = "price", _CENTS.sub("¢", text)
    words = re.split(r"[;,]?\s+|;", re.sub(r"\$\s+", "$", text))
    values = tuple(value_of(each, word, in_cents) for word in words if word)
    return values[0] if kind == "prices" and len(values) == 1 else values


def _price(text: str, in_cents: bool) -> Decimal:
    """A figure in its field's unit. A sign, as in 49.9¢ or $0.499, outranks that unit."""
    if text.endswith("¢"):
        return read_number(text.removesuffix("¢")).scaleb(0 if in_cents else -2)
    figure = read_number(text.replace("$", ""))
    return figure.scaleb(2) if in_cents and "$" in text else figure


def text_of(kind: Kind, value: Any) -> str:
    """A value as its field shows it."""
    if isinstance(value, tuple | list):
        return "  ".join(text_of(kind, each) for each in value)
    text = as_draft(value) or ""
    with suppress(InputError, ValueError):
        if kind in ("percent", "percent_off"):
            sign = -1 if kind == "percent_off" else 1
            return f"{plain(read_number(text).scaleb(2) * sign)}%"
        if kind == "date":
            return us_date(date.fromisoformat(text))
    return text


def as_draft(value: Any) -> Any:
    """A typed value as a draft holds it: in text, and not in numbers."""
    if isinstance(value, tuple):
        return tuple(map(as_draft, value))
    if isinstance(value, Decimal):
        return f"{value:f}"
    return None if value is None else str(value)


def choices_named(text: str, choices: Choices) -> list[object]:
    """The choices whose code is the text; or else those whose names have all of its words."""
    wanted = text.casefold().replace(",", " ").split()
    words = [word for word in wanted if word not in ("rate", "service")] or wanted
    exact = [value for value, _ in choices if str(value).casefold() == "".join(words)]
    if exact:
        return exact
    return [value for value, name in choices if all(_has_word(name, word) for word in words)]


def _has_word(name: str, word: str) -> bool:
    """Whether a name has some letters, or a whole number: Rate 4 is not D40."""
    return re.search(rf"(?<!\d){re.escape(word)}(?!\d)", name.casefold()) is not None
