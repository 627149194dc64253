"""Catalog contents as rows, and rows as contents.

An entry (a tariff version, a factor's value and so on) is only ever added or marked withdrawn. It
is either the operator's, or received: from a release's files or from a published catalog.
"""

import json
import sqlite3
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct

from rates_db.base import records
from rates_db.model.catalog import Contents, checksum

if TYPE_CHECKING:
    from sqlite_utils import Database

Origin = Literal["received", "operator"]
Fields = dict[str, Any]

IDENTITY = {
    "utilities": ("code",),
    "factors": ("name",),
    "factor_values": ("factor", "effective", "month"),
    "tariffs": ("code", "effective"),
    "sign_offs": ("rate", "version", "on"),
}
"""The tables of entries, and the columns by which a later entry supersedes an earlier one."""

_CHILDREN = {
    "tariffs": ("tariff", ("charges", "tests", "conditions")),
    "charges": ("charge", ("blocks", "meter_sizes")),
}
"""For a table: the column that points to it, and the tables (and fields) of its lists."""

_BOOKKEEPING = ("key", "origin", "checksum", "withdrawn")


class Entry(Struct, frozen=True):
    table: str
    row: Fields

    @property
    def checksum(self) -> str:
        return checksum(self.row)

    @property
    def identity(self) -> tuple[object, ...]:
        return (self.table, *(self.row.get(column) for column in IDENTITY[self.table]))


def entries_of(contents: Contents) -> Iterator[Entry]:
    for table in ("utilities", "tariffs", "sign_offs"):
        yield from (Entry(table, records.write(record)) for record in getattr(contents, table))
    for factor in contents.factors:
        row = records.write(factor)
        values = row.pop("values", [])
        yield Entry("factors", row)
        yield from (Entry("factor_values", {"factor": factor.name} | value) for value in values)


def insert(db: "Database", entry: Entry, origin: Origin) -> None:
    _insert(db, entry.table, entry.row | {"origin": origin, "checksum": entry.checksum})


def _insert(db: "Database", table: str, given: Fields) -> None:
    pointer, lists = _CHILDREN.get(table, ("", ()))
    row = {name: value for name, value in given.items() if name not in lists}
    if price := row.get("price"):
        row["price"] = price.get("figure") or price.get("factor") or price
    key = db.table(table).insert(row).last_rowid
    for name in lists:
        for child in given.get(name, ()):
            _insert(db, name, {pointer: key} | child)


def insert_degree_days(db: "Database", places: dict[str, dict[date, int]], origin: Origin) -> None:
    db.table("degree_days").insert_all(
        {"origin": origin, "place": place, "month": f"{month:%Y-%m}", "hdd65": count}
        for place, months in places.items()
        for month, count in months.items()
    )


def select(db: sqlite3.Connection, origin: Origin | None = None) -> Contents:
    """The entries in use. The operator's replaces a received one, and a later an earlier."""
    where = "origin = coalesce(:origin, origin)"
    order, given = "origin = 'operator', key", {"origin": origin}
    standing: dict[str, list[Fields]] = {}
    for table in IDENTITY:
        stored = _rows(db, f"{table} WHERE withdrawn IS NULL AND {where} ORDER BY {order}", given)
        rows = _with_lists(db, table, stored)
        standing[table] = list({Entry(table, row).identity: row for row in rows}.values())
    factors: dict[str, Fields] = {row["name"]: row | {"values": []} for row in standing["factors"]}
    if origin == "operator":  # Its values mostly belong to factors that were received.
        known = _with_lists(db, "factors", _rows(db, "factors"))
        used = {row["factor"] for row in standing["factor_values"]}
        factors = {r["name"]: r | {"values": []} for r in known if r["name"] in used} | factors
    for row in sorted(standing.pop("factor_values"), key=_value_order):
        if (name := row.pop("factor")) in factors:
            factors[name]["values"].append(row)
    standing["factors"] = list(factors.values())
    standing["tariffs"].sort(key=lambda row: (row["code"], row.get("effective", "")))
    degree_days: dict[str, dict[date, int]] = {}
    query = f"SELECT place, month, hdd65 FROM degree_days WHERE {where} ORDER BY {order}"
    for place, month, count in db.execute(query, given):
        degree_days.setdefault(place, {})[date.fromisoformat(f"{month}-01")] = count
    contents = records.read(Contents, standing)
    return Contents(
        contents.utilities, contents.factors, contents.tariffs, contents.sign_offs, degree_days
    )


def _value_order(row: Fields) -> tuple[str, int]:
    return row.get("effective", ""), row.get("month", 0)


def _rows(db: sqlite3.Connection, source: str, given: Fields | None = None) -> list[Fields]:
    cursor = db.execute(f"SELECT * FROM {source}", given or {})
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor]


def _with_lists(db: sqlite3.Connection, table: str, stored: list[Fields]) -> list[Fields]:
    """Stored rows as plain data, each with its lists attached."""
    kinds = dict(db.execute("SELECT name, type FROM pragma_table_info(?)", [table]))
    rows = {
        row["key"]: {
            name: _decode(name, kinds[name], value)
            for name, value in row.items()
            if value is not None and name not in _BOOKKEEPING
        }
        for row in stored
    }
    pointer, lists = _CHILDREN.get(table, ("", ()))
    for name in lists:
        children = [row for row in _rows(db, f"{name} ORDER BY key") if row[pointer] in rows]
        for child in _with_lists(db, name, children):
            rows[child.pop(pointer)].setdefault(name, []).append(child)
    return list(rows.values())


def _decode(name: str, kind: str, value: Any) -> Any:
    if kind == "JSON" or (name == "price" and value.startswith("{")):
        return json.loads(value)
    return bool(value) if kind == "BOOLEAN" else value
