"""Catalog contents as rows, and rows as contents."""

import json
from collections import defaultdict
from datetime import date
from typing import Any, Literal

from sqlite_utils import Database

from rates_db import records
from rates_db.catalog.snapshot import Contents
from rates_db.factors import Factor, Utility
from rates_db.tariff import Tariff

Origin = Literal["shipped", "operator"]
Row = dict[str, Any]

TOP_TABLES = ("utilities", "factors", "factor_values", "degree_days", "tariffs")

_CHILDREN = {
    "tariffs": ("tariff", ("charges", "tests", "conditions")),
    "charges": ("charge", ("blocks", "meter_sizes")),
}
"""For a table: the column that points to it, and the tables (and fields) of its lists."""


def insert(db: Database, contents: Contents, origin: Origin) -> None:
    own = {"origin": origin}
    for utility in contents.utilities:
        _insert(db, "utilities", own | records.write(utility))
    for factor in contents.factors:
        row = records.write(factor)
        for value in row.pop("values", []):
            _insert(db, "factor_values", own | {"factor": factor.name} | value)
        _insert(db, "factors", own | row)
    for tariff in contents.tariffs:
        _insert(db, "tariffs", own | {"role": tariff.role} | records.write(tariff))
    db.table("degree_days").insert_all(
        own | {"place": place, "month": f"{month:%Y-%m}", "hdd65": count}
        for place, months in contents.degree_days.items()
        for month, count in months.items()
    )


def _insert(db: Database, table: str, row: Row) -> None:
    pointer, lists = _CHILDREN.get(table, ("", ()))
    children = {name: row.pop(name, []) for name in lists}
    if price := row.get("price"):
        row["price"] = price.get("figure") or price.get("factor") or price
    key = db.table(table).insert(row).last_rowid
    for name, entries in children.items():
        for entry in entries:
            _insert(db, name, {pointer: key} | entry)


def select(db: Database) -> Contents:
    """Everything in the tables. Where two rows clash, the operator's wins over the shipped one."""
    values = defaultdict(list)
    for row in _select(db, "factor_values"):
        values[row.pop("factor")].append(row)
    factors = {row["name"]: row | {"values": values[row["name"]]} for row in _select(db, "factors")}
    utilities = {row["code"]: row for row in _select(db, "utilities")}
    tariffs = {(row["code"], row.get("effective")): row for row in _select(db, "tariffs")}
    degree_days: dict[str, dict[date, int]] = {}
    query = "SELECT place, month, hdd65 FROM degree_days ORDER BY origin DESC, key"
    for place, month, count in db.execute(query):
        degree_days.setdefault(place, {})[date.fromisoformat(f"{month}-01")] = count
    return Contents(
        tuple(records.read(Utility, row) for row in utilities.values()),
        tuple(records.read(Factor, row) for row in factors.values()),
        tuple(records.read(Tariff, row) for row in tariffs.values()),
        degree_days,
    )


def _select(db: Database, table: str) -> list[Row]:
    """A table's rows as plain data, shipped ones first, with their lists attached."""
    kinds = {column.name: column.type for column in db.table(table).columns}
    order = "origin DESC, key" if "origin" in kinds else "key"
    pointer, lists = _CHILDREN.get(table, ("", ()))
    rows = {}
    for stored in db.table(table).rows_where(order_by=order):
        rows[stored["key"]] = {
            name: _decode(name, kinds[name], value)
            for name, value in stored.items()
            if value is not None and name not in ("key", "origin")
        }
    for name in lists:
        for child in _select(db, name):
            rows[child.pop(pointer)].setdefault(name, []).append(child)
    return list(rows.values())


def _decode(name: str, kind: str, value: Any) -> Any:
    if kind == "JSON" or (name == "price" and value.startswith("{")):
        return json.loads(value)
    return bool(value) if kind == "BOOLEAN" else value
