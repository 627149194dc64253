"""Joining two analysts' changes to one catalog, figure by figure."""

from collections.abc import Sequence
from typing import Any, Literal

from msgspec import Struct

from rates_db.base import records
from rates_db.base.errors import InputError, Problem
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.changes import entry_name, part_name
from rates_db.storage.catalog.files import compact
from rates_db.storage.catalog.tables import Entry, by_identity, contents_of

Side = Literal["mine", "theirs"]
_FIGURE = {"factor_values": "value", "degree_days": "hdd65"}
"""For entries that are one figure and its source, the key of the figure."""


class Conflict(Struct, frozen=True):
    """A figure that both analysts changed, each in their own way."""

    what: str
    mine: str
    theirs: str

    def __str__(self) -> str:
        return f"{self.what}: yours is {self.mine}, and the published one is {self.theirs}."


class Conflicts(InputError):
    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        self.conflicts = conflicts
        example = ",".join(("mine", "theirs")[n % 2] for n in range(len(conflicts)))
        lines = (
            "You and another analyst changed the same figures. Say whose to keep, in order: "
            f"`ratedesk catalog draft --keep {example}`.",
            *(f"{number}. {each}" for number, each in enumerate(conflicts, start=1)),
        )
        super().__init__([Problem((), "\n".join(lines))])


def merge(base: Contents, mine: Contents, theirs: Contents, keep: Sequence[Side] = ()) -> Contents:
    """Both sides' changes to `base`. `keep` has a side for each conflict, or one for them all."""
    merger = _Merger(keep)
    old, own, other = by_identity(base), by_identity(mine), by_identity(theirs)
    merged = [merger.entry(old.get(key), own.get(key), other.get(key)) for key in other | own]
    if merger.conflicts and len(keep) not in (1, len(merger.conflicts)):
        raise Conflicts(merger.conflicts)
    entries = [entry for entry in merged if entry]
    # One side may have given a value to a factor that the other withdrew.
    named = {entry.row["factor"] for entry in entries if entry.table == "factor_values"}
    defined = {entry.identity for entry in entries}
    needed = [("factors", name) for name in sorted(named) if ("factors", name) not in defined]
    return contents_of([*entries, *((own | other)[key] for key in needed)])


class _Merger:
    def __init__(self, keep: Sequence[Side]) -> None:
        self.keep = keep
        self.conflicts: list[Conflict] = []

    def _keeps_mine(self, what: str, mine: object, theirs: object) -> bool:
        """Note a conflict, and return whether my side is kept. It is, if no side was chosen."""
        number = len(self.conflicts)
        self.conflicts.append(Conflict(what, _shown(mine), _shown(theirs)))
        if not self.keep:
            return True
        side = self.keep[number] if number < len(self.keep) else self.keep[0]
        return side == "mine"

    def entry(self, base: Entry | None, mine: Entry | None, theirs: Entry | None) -> Entry | None:
        """The merged entry, or None if it is withdrawn."""
        if mine in (base, theirs):
            return theirs
        if theirs == base:
            return mine
        either = mine or theirs
        assert either is not None  # They differ, so one is there.
        name, table = entry_name(either), either.table
        if mine is None or theirs is None:
            states = ("changed" if side else "withdrawn" for side in (mine, theirs))
            return mine if self._keeps_mine(name, *states) else theirs
        if table == "sign_offs":
            return theirs
        if table in _FIGURE:
            own, other = (records.read_number(side.row[_FIGURE[table]]) for side in (mine, theirs))
            shown = (_with_source(own, mine), _with_source(other, theirs))
            return mine if own == other or self._keeps_mine(name, *shown) else theirs
        if table != "tariffs":
            return Entry(table, self._value(base and base.row, mine.row, theirs.row, (f"{name},",)))
        sides = (side and compact(records.read(Tariff, side.row)) for side in (base, mine, theirs))
        old, own_data, other_data = sides
        merged = self._value(old, own_data, other_data, (f"{name},",))
        return Entry(table, records.write(records.read(Tariff, merged)))

    def _value(self, base: Any, mine: Any, theirs: Any, path: tuple[str, ...]) -> Any:
        """The merged value at a path: a table key by key, and a list record by record."""
        if mine in (base, theirs):
            return theirs
        if theirs == base:
            return mine
        if isinstance(mine, dict) and isinstance(theirs, dict) and not path[-1].endswith("price"):
            base = base if isinstance(base, dict) else {}
            parts = {
                key: self._value(base.get(key), mine.get(key), theirs.get(key), (*path, key))
                for key in _in_order(list(mine), list(theirs))
            }
            return {key: part for key, part in parts.items() if part is not None}
        named = _by_name(path[-1], base or [], mine, theirs)
        if named:
            old, own, other = named
            return list(self._value(old, own, other, path[:-1]).values())
        return mine if self._keeps_mine(" ".join(path), mine, theirs) else theirs


def _by_name(key: str, *lists: Any) -> list[dict[str, Any]] | None:
    """Lists of records by their names, if a name means the same record in each list.

    A charge has its id. A block has only its place, which holds while no list has grown or shrunk.
    """
    if not all(isinstance(each, list) and all(isinstance(p, dict) for p in each) for each in lists):
        return None
    named = [{part_name(key, n, part): part for n, part in enumerate(each, 1)} for each in lists]
    has_ids = all("id" in part for each in lists for part in each)
    lengths = {len(each) for each in (*lists, *named) if each}
    return named if has_ids or len(lengths) == 1 else None


def _in_order(mine: list[str], theirs: list[str]) -> list[str]:
    """Their keys in their order, with each that only I have after the one that it follows."""
    order = list(theirs)
    for at, key in enumerate(mine):
        if key not in order:
            order.insert(order.index(mine[at - 1]) + 1 if at else 0, key)
    return order


def _with_source(figure: object, entry: Entry) -> str:
    source = entry.row.get("source")
    return f"{figure} ({source})" if source else str(figure)


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return f"({', '.join(f'{key} {_shown(part)}' for key, part in value.items())})"
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return "removed" if value is None else str(value)
