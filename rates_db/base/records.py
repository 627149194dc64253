"""Turn plain data (from JSON, TOML, SQLite or a form) into frozen records, and back.

msgspec's own conversion stops at the first fault, words it for programmers and takes "NaN" for a
decimal. This walks the same annotations and reports every fault with its place and remedy.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache, reduce
from operator import or_
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NamedTuple,
    NewType,
    TypeVar,
    Union,
    cast,
    get_args,
    get_origin,
)

import msgspec
from msgspec.structs import FieldInfo

from rates_db.base.dates import EARLIEST, LATEST
from rates_db.base.errors import InputError, Problem, quoted, refuse, unknown
from rates_db.base.money import MOST_PLACES, plain

LONGEST_TEXT = 1000
LARGEST_NUMBER = Decimal("1e12")

_NUMBER = re.compile(
    r"[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII
)
_PLAIN_NUMBER = re.compile(r"[1-9]\d{0,11}(\.\d{1,20})?", re.ASCII)
"""A number that needs no more checks, as nearly all are."""
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


class Record(msgspec.Struct, frozen=True, omit_defaults=True):
    @classmethod
    def expand(cls, raw: Any) -> Any:
        """Spell out any shorthand that the record allows."""
        return raw

    def faults(self) -> Iterator[Problem]:
        """What is wrong between fields that are each well formed."""
        return iter(())


class Within(msgspec.Struct, frozen=True):
    """Annotates a number with its bounds."""

    least: int | Decimal
    most: int | Decimal

    def fault(self, value: int | Decimal) -> str | None:
        if self.least <= value <= self.most:
            return None
        what = "cannot be negative" if value < 0 and self.least >= 0 else "is out of range"
        return f"{value:,} {what}. Enter a number from {self.least:,} to {self.most:,}."


Month = NewType("Month", str)
"""A month written like 2024-06. `read_month` gives its first day."""

LongText = NewType("LongText", str)
Answer = bool | str
"""Yes or no; or a choice, or a number as its digits. Only its question can say which is right."""

R = TypeVar("R", bound=Record)
Reader = Callable[[Any], Any]


def read(kind: type[R], raw: object) -> R:
    """The record that `raw` describes, or InputError with all its faults."""
    return cast(R, _reader(kind)(raw))


def write(record: Record) -> dict[str, Any]:
    """Plain data that `read` accepts: numbers and dates as text, defaults left out.

    Checksums are made of this, so it goes by equality. msgspec leaves out only a default that is
    the very same object, which it no longer is in a record that another process has sent.
    """
    data = {}
    for key, field in _layout(type(record)).fields.items():
        value = getattr(record, field.name)
        # A table has a factory in place of a default, and is left out when it is empty.
        if value != field.default and (value or field.default_factory is msgspec.NODEFAULT):
            data[key] = _written(value)
    return data


def _written(value: object) -> Any:
    if isinstance(value, Record):
        return write(value)
    if isinstance(value, tuple):
        return [_written(part) for part in value]
    if isinstance(value, dict):
        return {str(key): _written(part) for key, part in value.items()}
    return str(value) if isinstance(value, Decimal | date) else value


def flattened(table: Mapping[str, Any]) -> dict[str, Any]:
    """A table with its dotted names whole again. TOML reads `a.b = 1` as a table within a table."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        inner = flattened(value) if isinstance(value, Mapping) else {"": value}
        flat |= {f"{key}.{name}".removesuffix("."): part for name, part in inner.items()}
    return flat


def read_number(raw: object) -> Decimal:
    text = str(raw).strip()
    if _PLAIN_NUMBER.fullmatch(text):
        return Decimal(text)
    if isinstance(raw, bool) or len(text) > 60 or not _NUMBER.fullmatch(text):
        raise InputError(f"{quoted(raw)} is not a number. Enter digits, such as 1250 or 0.35.")
    value = Decimal(text.replace(",", ""))
    if value.copy_abs() > LARGEST_NUMBER:
        raise InputError(f"{quoted(raw)} is far too large. Check it against its source.")
    if len(plain(value).partition(".")[2]) > MOST_PLACES:
        raise InputError(f"{quoted(raw)} has over {MOST_PLACES} decimal places. Round it.")
    return Decimal(f"{value:f}") if value else Decimal(0)


def read_date(raw: object) -> date:
    if isinstance(raw, date) and not isinstance(raw, datetime):
        day = raw
    else:
        text = str(raw).strip()
        if not _ISO_DATE.fullmatch(text):
            raise InputError(f"{quoted(raw)} is not a date. Write it like 2024-06-01.")
        try:
            day = date.fromisoformat(text)
        except ValueError:
            raise InputError(f"{text} is not on the calendar. Check the day and month.") from None
    if not EARLIEST <= day <= LATEST:
        raise InputError(f"{day} is not in {EARLIEST.year} to {LATEST.year}. Check the year.")
    return day


def read_month(raw: object) -> date:
    """The first day of a month written like 2024-06."""
    text = str(raw).strip()
    if not re.fullmatch(r"(19[7-9]|20\d)\d-(0[1-9]|1[0-2])", text, re.ASCII):
        raise InputError(f"{quoted(raw)} is not a month from 1970 to 2099. Write it like 2024-06.")
    return date.fromisoformat(f"{text}-01")


def _read_whole(raw: object) -> int:
    value = read_number(raw)
    if value != int(value):
        raise InputError(f"{value} is not a whole number. Leave out the fraction.")
    return int(value)


def _read_flag(raw: object) -> bool:
    if not isinstance(raw, bool):
        raise InputError(f"{quoted(raw)} is neither true nor false. Write one, without quotes.")
    return raw


def _read_text(raw: object, longest: int = LONGEST_TEXT) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int):
        raise InputError(f"{quoted(raw)} is not text. Put it in quotes.")
    text = str(raw).strip()
    if len(text) > longest:
        raise InputError(f"This is over {longest:,} characters long. Shorten it.")
    if re.search("[\0-\10\16-\37\ud800-\udfff]", text):
        raise InputError(f"{quoted(raw)} holds a character that is not text. Retype it.")
    return text


def _read_answer(raw: object) -> Answer:
    if isinstance(raw, int | float | Decimal) and not isinstance(raw, bool):
        return f"{read_number(raw):f}"
    return raw if isinstance(raw, bool) else _read_text(raw)


_LEAVES: dict[object, Reader] = {
    Decimal: read_number,
    date: read_date,
    LongText: lambda raw: _read_text(raw, 100 * LONGEST_TEXT),
    Month: lambda raw: f"{read_month(raw):%Y-%m}",
    int: _read_whole,
    bool: _read_flag,
    Answer: _read_answer,
    Answer | None: _read_answer,
    str: _read_text,
}


@cache
def _reader(kind: Any) -> Reader:
    """The function that reads plain data as a value of an annotated type."""
    origin, args = get_origin(kind), get_args(kind)
    if kind in _LEAVES:
        return _LEAVES[kind]
    if origin is Annotated:
        return lambda raw: _read_bounded(args[0], args[1], raw)
    if origin is Literal:
        return lambda raw: _read_choice(args, raw)
    if origin in (Union, UnionType):
        options = [option for option in args if option is not NoneType]
        if len(options) == 1:
            return _reader(options[0])
        # Any other union is "one value, or a list or a table of them".
        one, several = reduce(or_, options[:-1]), options[-1]
        return lambda raw: _reader(several if isinstance(raw, list | tuple | Mapping) else one)(raw)
    if origin is tuple:
        return lambda raw: _read_list(args[0], raw)
    if origin is dict:
        return lambda raw: _read_each(dict.fromkeys(_mapping(raw), _reader(args[1])), raw)
    return lambda raw: _read_record(kind, raw)


def _read_bounded(kind: Any, bounds: Within, raw: object) -> object:
    value = _reader(kind)(raw)
    fault = bounds.fault(value)
    if fault:
        raise InputError(fault)
    return value


def _read_choice(choices: tuple[str, ...], raw: object) -> object:
    if raw not in choices:
        raise InputError(unknown(raw, "choice", choices))
    return raw


def _read_list(kind: Any, raw: object) -> tuple[Any, ...]:
    if not isinstance(raw, list | tuple):
        raise InputError(f"{quoted(raw)} is not a list. Put its entries in [brackets].")
    entries = dict(enumerate(raw))
    return tuple(_read_each(dict.fromkeys(entries, _reader(kind)), entries).values())


def _mapping(raw: object) -> Mapping[str, Any]:
    if not isinstance(raw, Mapping):
        raise InputError(f"{quoted(raw)} is not a set of named fields. Put them in {{braces}}.")
    return raw


def _read_each(readers: Mapping[Any, Reader], raw: Mapping[Any, Any]) -> dict[Any, Any]:
    """Each value as its key's reader reads it. InputError has the faults of them all."""
    values = {}
    problems: list[Problem] = []
    for key, value in raw.items():
        if key not in readers:
            problems.append(Problem((), unknown(key, "key", readers)))
            continue
        try:
            values[key] = readers[key](value)
        except InputError as error:
            problems += [problem.under(key) for problem in error.problems]
    refuse(problems)
    return values


class _Layout(NamedTuple):
    """A record's fields and their readers by key, and the keys that it cannot do without."""

    fields: dict[str, FieldInfo]
    readers: dict[str, Reader]
    required: list[str]


@cache
def _layout(kind: type[Record]) -> _Layout:
    fields = {field.encode_name: field for field in msgspec.structs.fields(kind)}
    readers = {key: _reader(field.type) for key, field in fields.items()}
    return _Layout(fields, readers, [key for key, field in fields.items() if field.required])


def _read_record(kind: type[Record], raw: object) -> Record:
    fields, readers, required = _layout(kind)
    expanded = _mapping(kind.expand(raw)).items()
    given = {key: value for key, value in expanded if value is not None or key not in fields}
    missing = [
        Problem((key,), "This is missing. Add it.") for key in required if given.get(key, "") == ""
    ]
    filled = {key: value for key, value in given.items() if value != "" or key not in required}
    try:
        values = _read_each(readers, filled)
    except InputError as error:
        raise InputError([*error.problems, *missing]) from None
    refuse(missing)
    record = kind(**{fields[k].name: v for k, v in values.items() if v != fields[k].default})
    refuse(record.faults())
    return record
