"""This release's corrections to what earlier releases shipped, for catalogs that hold those.

An entry that nobody edited takes its correction. An edited one is the analyst's, and is only put on
the checklist. resources/corrections/list.toml names the entries by their checksums.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from msgspec.structs import replace

import resources
from rates_db.base import records
from rates_db.base.files import decode, parse_toml, read_bytes
from rates_db.base.records import Record
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.changes import figures_of
from rates_db.storage.catalog.files import read_folder
from rates_db.storage.catalog.shipped_ranges import with_shipped_ranges
from rates_db.storage.catalog.tables import Entry, contents_of, entries_of

REASON = "Corrections to the shipped tariffs"


class Correction(Record, frozen=True):
    was: str
    """The checksum of the entry as it was shipped."""
    what: str
    code: str | None = None
    adds: str | None = None
    """For a tariff, the charge or key by which a version is known to have the correction."""


class _List(Record, frozen=True):
    corrections: tuple[Correction, ...]
    new_questions: tuple[str, ...] = ()


@cache
def _listed(folder: Path) -> _List:
    text = decode(read_bytes(folder / "corrections" / "list.toml"))
    return records.read(_List, parse_toml(text))


@cache
def _shipped(folder: Path) -> tuple[tuple[Correction, ...], Contents]:
    return _listed(folder).corrections, read_folder(folder)


def new_questions() -> tuple[str, ...]:
    """The names of the questions that came with a correction, and that earlier releases lack."""
    return _listed(resources.FOLDER).new_questions


def _changes(contents: Contents, whole: bool) -> list[Entry]:
    """The entries that correct some contents. A `whole` catalog also gets what they refer to."""
    corrections, shipped = _shipped(resources.FOLDER)
    wrong = {each.was for each in corrections}
    held = {entry.identity: entry for entry in entries_of(contents)}
    changes, renamed = [], {}
    for entry in entries_of(shipped):
        old = held.get(entry.identity)
        if old and old.checksum in wrong and old != entry:
            changes.append(entry)
            renamed[old.checksum] = entry.checksum
        elif whole and old is None:
            is_new_value = (
                entry.table == "factor_values" and ("factors", entry.row["factor"]) not in held
            )
            if entry.table in ("factors", "questions", "spanish") or is_new_value:
                changes.append(entry)
    # No correction changes a figure on a rate's sheet, so its sign-off carries over.
    for entry in held.values():
        if entry.table == "sign_offs" and entry.row["version"] in renamed:
            version = renamed[entry.row["version"]]
            changes.append(Entry("sign_offs", entry.row | {"version": version}))
    return changes


def with_corrections(contents: Contents, whole: bool = True) -> Contents:
    """The contents with every correction that they can take."""
    entries = {e.identity: e for e in (*entries_of(contents), *_changes(contents, whole))}
    corrected = replace(contents_of(entries.values()), degree_days=contents.degree_days)
    return with_shipped_ranges(corrected)


def corrections_to(contents: Contents) -> Contents:
    """Just the corrected entries, and the sign-offs that carry over to them."""
    return contents_of(_changes(contents, whole=False))


def uncorrected(catalog: Catalog) -> Iterator[tuple[Tariff, str]]:
    """Each edited or later version that lacks a correction, with what the correction is."""
    for correction in _shipped(resources.FOLDER)[0]:
        for tariff in catalog.versions.get(correction.code or "", ()):
            if not any(place.startswith(f"{correction.adds}") for place in figures_of(tariff)):
                yield tariff, correction.what
