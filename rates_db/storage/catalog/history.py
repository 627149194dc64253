"""What a catalog held before: the entry under a correction, and what an import would undo."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rates_db.base import records
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.changes import entry_name, figures_of
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.catalog.tables import Entry, by_identity, contents_of, entries_of


def withdrawal(store: CatalogStore, entry: Entry, editions: Sequence[Contents]) -> Contents | Entry:
    """The change that withdraws an entry. For a published correction, it is the entry under it.

    `editions` are the shipped catalog and then each publication, oldest first.
    """
    if entry not in entries_of(store.received()):
        return entry  # The file itself has whatever is under one of the operator's entries.
    layers: list[Entry] = []
    for edition in editions:
        held = next((each for each in entries_of(edition) if each.identity == entry.identity), None)
        if held is None:
            layers = []
        elif held in layers:
            del layers[layers.index(held) + 1 :]  # What lay on it was withdrawn.
        else:
            layers.append(held)
    under = layers[: layers.index(entry)] if entry in layers else layers
    if not under:
        return entry
    factor = ("factors", entry.row.get("factor"))
    definition = (each for each in entries_of(store.received()) if each.identity == factor)
    return contents_of([under[-1], *definition])


def undone(before: Contents, after: Contents, past: Iterable[Entry]) -> Iterator[str]:
    """Each figure that a change puts back to a value that it had before it was corrected."""
    standing = by_identity(before)
    changed = {
        key: entry for key, entry in by_identity(after).items() if standing.get(key) != entry
    }
    earlier: dict[object, list[dict[str, Any]]] = {}
    for entry in past:
        if entry.identity in changed:
            earlier.setdefault(entry.identity, []).append(_figures(entry))
    for identity, entry in changed.items():
        if identity not in earlier:
            continue
        if identity not in standing:
            yield f"{entry_name(entry)} was withdrawn, and would return."
            continue
        now, new = _figures(standing[identity]), _figures(entry)
        for place in now | new:
            value = new.get(place)
            if value != now.get(place) and any(f.get(place) == value for f in earlier[identity]):
                yield (
                    f"{entry_name(entry)}, {place}: {now.get(place, 'none')} would go back to "
                    f"{new.get(place, 'none')}."
                )


def _figures(entry: Entry) -> dict[str, Any]:
    if entry.table == "tariffs":
        return figures_of(records.read(Tariff, entry.row))
    figures = {key: value for key, value in entry.row.items() if key not in ("source", "basis")}
    if "likely" in figures:
        figures["likely"] = " to ".join(figures["likely"])
    return figures
