"""Catalog files: a TOML file for each tariff version, factors, utilities and degree days."""

import csv
import hashlib
import io
import tomllib
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from rates_db import records
from rates_db.catalog.snapshot import Contents
from rates_db.errors import InputError, Problem, refuse
from rates_db.factors import Factor, Utility
from rates_db.files import decode, read_bytes
from rates_db.records import Record
from rates_db.tariff import Tariff


class _Lists(Record, frozen=True):
    utilities: tuple[Utility, ...] = ()
    factors: tuple[Factor, ...] = ()


def _paths(folder: Path) -> list[Path]:
    names = ("utilities.toml", "factors.toml", "degree_days.csv")
    listed = [folder / name for name in names if (folder / name).exists()]
    return [*listed, *sorted(folder.glob("tariffs/*.toml"))]


def fingerprint(folder: Path) -> str:
    """Changes whenever a catalog file in `folder` does."""
    return hashlib.sha256(b"\0".join(map(read_bytes, _paths(folder)))).hexdigest()


def read_folder(folder: Path) -> Contents:
    """Everything in a folder laid out like `resources/`, or InputError with every fault."""
    utilities, factors, tariffs, problems = list[Utility](), list[Factor](), [], list[Problem]()
    degree_days: dict[str, dict[date, int]] = {}
    for path in _paths(folder):
        try:
            text = decode(read_bytes(path))
            if path.suffix == ".csv":
                degree_days = _read_degree_days(text)
            elif path.parent == folder:
                lists = records.read(_Lists, _parse_toml(text))
                utilities += lists.utilities
                factors += lists.factors
            else:
                tariffs.append(records.read(Tariff, _parse_toml(text)))
        except InputError as error:
            problems += [problem.under(f"{path.name}: ") for problem in error.problems]
    refuse(problems)
    return Contents(tuple(utilities), tuple(factors), tuple(tariffs), degree_days)


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"It is not valid TOML: {error}.") from None


def _read_degree_days(text: str) -> dict[str, dict[date, int]]:
    places: dict[str, dict[date, int]] = {}
    problems = []
    for number, row in enumerate(csv.reader(io.StringIO(text, newline="")), start=1):
        cells = [cell.strip().lower() for cell in row]
        if not any(cells) or cells == ["place", "month", "hdd65"]:
            continue
        try:
            place, month, count = cells
            first, degree_days = date.fromisoformat(f"{month}-01"), int(count)
        except ValueError:
            fault = "Write a place, a month and whole degree days, like indiana,2024-01,1100."
        else:
            if first not in places.setdefault(place, {}) and 0 <= degree_days <= 4000:
                places[place][first] = degree_days
                continue
            fault = "Give each month of a place once, with 0 to 4,000 degree days."
        problems.append(Problem((f"line {number}",), fault))
    refuse(problems)
    return places
