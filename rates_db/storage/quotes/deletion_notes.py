"""Who deleted quotes, when and why. Nothing of a customer is in a note, and nothing typed.

A note is a small file, named by its checksum, in the desk's backup and in the share's `quotes`.
It deletes nothing: the markers do that, for desks of every release.
"""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Annotated, NamedTuple

import msgspec
from msgspec import Meta, Struct

from rates_db.base.files import write_bytes
from rates_db.storage.database import BACKUPS
from rates_db.storage.quotes.record import number_in
from rates_db.storage.quotes.store import QuoteStore, column
from rates_db.storage.share import QUOTES, files_ending

SUFFIX = ".deletion"
REASONS = {
    "requested": "The customer asked",
    "mistake": "Made by mistake",
    "duplicate": "A duplicate",
    "practice": "Practice or a test",
}
"""The reasons that a person may give."""
EVERY_REASON = REASONS | {"age": "Purged by age", "undelivered": "It could not be delivered"}


class Issue(Struct, frozen=True):
    """Who issued a deleted quote, and on which day."""

    by: str
    day: date


class DeletionNote(Struct, frozen=True):
    numbers: list[str]
    at: Annotated[datetime, Meta(tz=True)]
    by: str
    reason: str = ""
    issued: dict[str, Issue] = {}
    """By the quote's number."""


class Deleted(NamedTuple):
    number: str
    note: DeletionNote | None
    """None if an earlier release deleted it, or if its note is lost."""
    no_later_than: datetime | None
    """The end of the hour in which its marker reached the share."""

    @property
    def issue(self) -> Issue | None:
        return self.note.issued.get(self.number) if self.note else None


def _folder(store: QuoteStore) -> Path:
    return store.home / BACKUPS / "deletions"


def _name_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16] + SUFFIX


def _sound(paths: Iterable[Path]) -> dict[str, bytes]:
    """The contents of those files that can be read and are whole, by name."""
    found = {}
    for path in paths:
        with suppress(OSError):
            content = path.read_bytes()
            if _name_of(content) == path.name:
                found[path.name] = content
    return found


def keep_note(store: QuoteStore, note: DeletionNote) -> None:
    content = msgspec.json.encode(note)
    _folder(store).mkdir(parents=True, exist_ok=True)
    write_bytes(_folder(store) / _name_of(content), content)


def send_notes(store: QuoteStore, share: Path, thorough: bool) -> None:
    """Send the desk's notes that the share lacks. A `thorough` round mends damaged ones too."""
    own = list(_folder(store).glob(f"*{SUFFIX}"))
    if not own:
        return
    if thorough:
        there = set(_sound(share / QUOTES / path.name for path in own))
    else:
        there = {path.name for path in files_ending(share, SUFFIX)}
    for name, content in _sound(path for path in own if path.name not in there).items():
        (share / QUOTES).mkdir(exist_ok=True)
        write_bytes(share / QUOTES / name, content)


def deleted_quotes(store: QuoteStore, share: Path | None) -> list[Deleted]:
    """Every deletion that the desk knows of. A quote that two desks deleted is there twice."""
    with store.open() as db:
        numbers = set(map(number_in, column(db, "deletions", "name")))
        markers = db.table("share_files").rows_where("is_marker", order_by="folder DESC")
        first_folders = {row["number"]: row["folder"] for row in markers}
    paths = [*_folder(store).glob(f"*{SUFFIX}"), *(files_ending(share, SUFFIX) if share else ())]
    found: list[Deleted] = []
    for content in _sound(paths).values():
        with suppress(msgspec.DecodeError):
            note = msgspec.json.decode(content, type=DeletionNote)
            found += [Deleted(number, note, None) for number in note.numbers if number in numbers]
    for number in sorted(numbers - {each.number for each in found}):
        found.append(Deleted(number, None, _end_of_hour(first_folders.get(number, ""))))
    return found


def _end_of_hour(folder: str) -> datetime | None:
    with suppress(ValueError):
        hour = datetime.strptime(folder[:13], "%Y-%m-%dT%H").replace(tzinfo=UTC)
        return hour + timedelta(hours=1)
    return None
