"""Catalog contents as rows, and rows as contents.

An entry (a tariff version, a factor's value and so on) is only ever added or marked withdrawn. It
is either the operator's, or received: from a release's files or from a published catalog.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.lazy import keep
from rates_db.model.contents import Contents, checksum
from rates_db.storage.database import Garbled

if TYPE_CHECKING:
    from sqlite_utils import Database

Origin = Literal["received", "operator"]
BY_OPERATOR, BY_SENDER = "by the operator", "no longer sent"
"""Why a row is withdrawn."""
IN_USE = "withdrawn IS NULL"
RECEIVED = f"origin = 'received' AND coalesce(withdrawn, '') != '{BY_SENDER}'"
"""The rows that were last received, whatever the operator has done since."""
Fields = dict[str, Any]

IDENTITY = {
    "utilities": ("code",),
    "factors": ("name",),
    "factor_values": ("factor", "effective", "month"),
    "tariffs": ("code", "effective"),
    "sign_offs": ("rate", "version", "on"),
    "questions": ("name",),
    "spanish": ("english",),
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
        columns = IDENTITY.get(self.table, ("place", "month"))
        return (self.table, *(self.row.get(column) for column in columns))


def entries_of(contents: Contents) -> Iterator[Entry]:
    for table in ("utilities", "tariffs", "sign_offs", "questions"):
        yield from (Entry(table, records.write(record)) for record in getattr(contents, table))
    for factor in contents.factors:
        row = records.write(factor)
        values = row.pop("values", [])
        yield Entry("factors", row)
        yield from (Entry("factor_values", {"factor": factor.name} | value) for value in values)
    for english, spanish in contents.spanish.items():
        yield Entry("spanish", {"english": english, "spanish": spanish})


def _weather_entries(contents: Contents) -> Iterator[Entry]:
    """Each month's degree days in the form of an entry, to be compared like one."""
    for place, months in contents.degree_days.items():
        for month, count in months.items():
            yield Entry("degree_days", {"place": place, "month": f"{month:%Y-%m}", "hdd65": count})


def by_identity(contents: Contents) -> dict[tuple[object, ...], Entry]:
    """Every entry and each month's degree days, under its identity."""
    return {entry.identity: entry for entry in (*entries_of(contents), *_weather_entries(contents))}


def contents_of(entries: Iterable[Entry]) -> Contents:
    """The contents that entries make. A value whose factor is not among them is left out."""
    rows: dict[str, list[Fields]] = {table: [] for table in (*IDENTITY, "degree_days")}
    for entry in entries:
        rows[entry.table].append(entry.row)
    factors: dict[str, Fields] = {row["name"]: row | {"values": []} for row in rows["factors"]}
    for row in sorted(rows.pop("factor_values"), key=_value_order):
        factor = factors.get(row["factor"])
        if factor:
            factor["values"].append({key: row[key] for key in row if key != "factor"})
    rows["factors"] = list(factors.values())
    rows["tariffs"].sort(key=lambda row: (row["code"], row.get("effective", "")))
    degree_days = _by_place((r["place"], r["month"], r["hdd65"]) for r in rows.pop("degree_days"))
    spanish = {row["english"]: row["spanish"] for row in rows.pop("spanish")}
    return replace(records.read(Contents, rows), degree_days=degree_days, spanish=spanish)


def insert(db: "Database", entry: Entry, origin: Origin) -> None:
    _insert(db, entry.table, entry.row | {"origin": origin, "checksum": entry.checksum})


def _insert(db: "Database", table: str, given: Fields) -> None:
    pointer, lists = _CHILDREN.get(table, ("", ()))
    row = {name: value for name, value in given.items() if name not in lists}
    if table == "utilities":
        row.setdefault("weather_place", "")  # The column may not be null.
    price = row.get("price")
    if price:
        row["price"] = price.get("figure") or price.get("factor") or price
    row |= {name: json.dumps(row[name]) for name in ("is", "default") if name in row}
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


_OPERATOR_LAST = "ORDER BY origin = 'operator', key"


def _entries(db: sqlite3.Connection, where: str) -> Iterator[Entry]:
    """The entries whose rows meet a condition. One that replaces another comes after it."""
    for table in IDENTITY:
        rows = _with_lists(db, table, _rows(db, f"{table} WHERE {where} {_OPERATOR_LAST}"))
        yield from (Entry(table, row) for row in rows)


def _degree_days(db: sqlite3.Connection, where: str) -> Iterable[tuple[str, str, int]]:
    months = "(SELECT *, NULL AS withdrawn FROM degree_days)"  # A month is never withdrawn.
    return db.execute(f"SELECT place, month, hdd65 FROM {months} WHERE {where} {_OPERATOR_LAST}")


def stored_entries(db: sqlite3.Connection) -> Iterator[Entry]:
    """Every entry that the file has held, and each month's degree days in the form of one."""
    yield from _entries(db, "TRUE")
    for place, month, count in _degree_days(db, "TRUE"):
        yield Entry("degree_days", {"place": place, "month": month, "hdd65": count})


_TABLES = (*IDENTITY, *(name for _, lists in _CHILDREN.values() for name in lists))
_DEGREE_DAYS_AS_TEXT = """SELECT group_concat(
    printf('%s %Q %Q %Q %Q', key, origin, place, month, hdd65)) FROM degree_days"""
"""Their thousands of rows as one value, which is several times quicker to fetch."""
_MOST_SELECTED = 12
_selected: dict[object, Contents] = {}


def select(db: sqlite3.Connection, where: str = IN_USE) -> Contents:
    """The entries that stand. The operator's replaces a received one, and a later an earlier."""
    # One change reads the same rows many times, and making records of them is most of its cost.
    queries = (*(f"SELECT * FROM {table}" for table in _TABLES), _DEGREE_DAYS_AS_TEXT)
    key = (where, *(tuple(db.execute(query)) for query in queries))
    return _selected.get(key) or keep(_selected, key, _select(db, where), _MOST_SELECTED)


def _select(db: sqlite3.Connection, where: str) -> Contents:
    try:
        contents = contents_of({entry.identity: entry for entry in _entries(db, where)}.values())
        return replace(contents, degree_days=_by_place(_degree_days(db, where)))
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise Garbled("its entries cannot be read") from error


def _by_place(months: Iterable[tuple[str, str, int]]) -> dict[str, dict[date, int]]:
    places: dict[str, dict[date, int]] = {}
    for place, month, count in months:
        places.setdefault(place, {})[date.fromisoformat(f"{month}-01")] = count
    return places


def _value_order(row: Fields) -> tuple[str, int]:
    return row.get("effective", ""), row.get("month", 0)


def _rows(db: sqlite3.Connection, source: str) -> list[Fields]:
    cursor = db.execute(f"SELECT * FROM {source}")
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
    if kind == "JSON" or (name in ("price", "when") and value.startswith("{")):
        return json.loads(value)
    return bool(value) if kind == "BOOLEAN" else value
