"""Catalog files: a TOML file for each tariff version, factors, questions and so on."""

import csv
import hashlib
import io
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec

from rates_db.base import records
from rates_db.base.delimited import CSV_DELIMITERS, Splitter, cell_at, lines_of, split_rows
from rates_db.base.errors import InputError, Problem, quoted, refuse
from rates_db.base.files import decode, parse_toml, read_bytes, write_bytes
from rates_db.base.records import Record
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.model.weather import MOST_DEGREE_DAYS

_LISTS = ("utilities", "factors", "questions", "sign_offs")
_DEGREE_DAYS = "degree_days.csv"
_HEADER = ["place", "month", "hdd65"]

DegreeDayTable = dict[str, dict[date, int]]


def _paths(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    return sorted((*path.glob("*.toml"), *path.glob(_DEGREE_DAYS), *path.glob("tariffs/*.toml")))


def fingerprint(folder: Path) -> str:
    """A hash that changes whenever a catalog file in `folder` does."""
    return hashlib.sha256(b"\0".join(map(read_bytes, _paths(folder)))).hexdigest()


def read_folder(path: Path) -> Contents:
    """A folder laid out like `resources/`, or one file of it. InputError has every fault."""
    found, problems = [], list[Problem]()
    for file in _paths(path):
        try:
            found.append(_read_file(file))
        except InputError as error:
            problems += [problem.under(f"{file.name}: ") for problem in error.problems]
    refuse(problems)
    if not found:
        raise InputError("It holds no catalog files. Choose an exported folder.", str(path))
    lists = {
        name: tuple(entry for part in found for entry in getattr(part, name))
        for name in (*_LISTS, "tariffs")
    }
    return Contents(
        **lists,
        degree_days={k: v for part in found for k, v in part.degree_days.items()},
        spanish={k: v for part in found for k, v in part.spanish.items()},
    )


def _read_file(path: Path) -> Contents:
    text = decode(read_bytes(path))
    if path.suffix.lower() == ".csv":
        return Contents(degree_days=read_degree_days(text))
    data = parse_toml(text)
    if data.keys() <= {*_LISTS, "spanish"}:
        return records.read(Contents, data)
    words = records.read(Contents, {"spanish": data.pop("spanish", {})})
    return Contents(tariffs=(records.read(Tariff, data),), spanish=words.spanish)


def read_degree_days(text: str) -> DegreeDayTable:
    """Rows of place, month and hdd65: under that header, in any order, or bare in this order."""
    splitters: list[str | Splitter] = [*CSV_DELIMITERS, str.split]
    tables = (list(split_rows(lines_of(text), by)) for by in splitters)
    rows = max(tables, key=lambda table: sum(len(cells) >= len(_HEADER) for _, cells in table))
    order = [0, 1, 2]
    for at, (_, cells) in enumerate(rows):
        names = [cell.lower() for cell in cells]
        if set(_HEADER) <= set(names):
            order, rows = [names.index(name) for name in _HEADER], rows[at + 1 :]
            break
    places: DegreeDayTable = {}
    problems = []
    for number, cells in rows:
        try:
            _add_degree_days(places, *(cell_at(cells, at) for at in order))
        except InputError as error:
            problems.append(Problem((f"line {number}",), str(error)))
    refuse(problems)
    return places


def _add_degree_days(places: DegreeDayTable, place: str, month: str, count: str) -> None:
    place = place.lower()
    if not re.fullmatch(r"[a-z][a-z0-9_]*", place):
        raise InputError(f"{quoted(place)} is not a place. Write it like south_bend.")
    first, degree_days = records.read_month(month), records.read_number(count)
    if degree_days % 1 or not 0 <= degree_days <= MOST_DEGREE_DAYS:
        raise InputError(
            f"{degree_days} is not a month's degree days. "
            f"Give a whole number to {MOST_DEGREE_DAYS:,}."
        )
    if first in places.setdefault(place, {}):
        raise InputError(f"{place} has {month} twice. Keep one.")
    places[place][first] = int(degree_days)


def degree_days_text(places: DegreeDayTable) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(_HEADER)
    for place, months in places.items():
        writer.writerows((place, f"{month:%Y-%m}", months[month]) for month in sorted(months))
    return out.getvalue()


def compact(record: Record) -> dict[str, Any]:
    """A record as its file has it: numbers and dates as such, and a plain price bare."""

    def walk(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [walk(part) for part in value]
        if isinstance(value, Decimal) and "." not in f"{value:f}":
            return int(value)
        if not isinstance(value, dict):
            return value
        if value.keys() in ({"figure"}, {"factor"}):
            return walk(*value.values())
        return {key: walk(part) for key, part in value.items()}

    data: dict[str, Any] = walk(msgspec.to_builtins(record, builtin_types=(Decimal, date)))
    return data


def tariff_text(tariff: Tariff) -> str:
    import tomli_w  # only an export needs it

    return tomli_w.dumps(compact(tariff))


def _files(contents: Contents) -> Iterator[tuple[str, str]]:
    import tomli_w

    for name in _LISTS:
        yield f"{name}.toml", tomli_w.dumps({name: [compact(r) for r in getattr(contents, name)]})
    for tariff in contents.tariffs:
        code = tariff.code.lower()
        stem = f"{code}-{tariff.effective}" if tariff.effective else f"{tariff.role}-{code}"
        yield f"tariffs/{stem}.toml", tariff_text(tariff)
    yield "spanish.toml", tomli_w.dumps({"spanish": contents.spanish})
    yield _DEGREE_DAYS, degree_days_text(contents.degree_days)


def write_folder(folder: Path, contents: Contents) -> None:
    """Export to a folder that holds no catalog files, so that none is overwritten or mixed in."""
    if folder.is_dir() and _paths(folder):
        raise InputError(
            "It already holds catalog files. Choose a new or empty folder.", str(folder)
        )
    try:
        (folder / "tariffs").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"It cannot be made ({error.strerror}). Choose another.", str(folder)
        ) from None
    for name, text in _files(contents):
        write_bytes(folder / name, text.encode())
