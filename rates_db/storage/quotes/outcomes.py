"""What came of each quote. An outcome is a small file of its own, so no issued quote is altered.

It is written first to the desk's backup, from where it reaches the database and the share. Its
name is the quote's id and a checksum, in whose place release 2.0 put a shorter, random word.
"""

import hashlib
import random
from collections.abc import Mapping, Sequence
from contextlib import suppress

import msgspec

from rates_db.storage.database import writing
from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.quote_file import OUTCOME
from rates_db.storage.quotes.record import Heading
from rates_db.storage.quotes.store import AMONG, QuoteStore, among, column, deleted_among

_CHECKSUM_LENGTH = 16


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:_CHECKSUM_LENGTH]


def record_outcome(store: QuoteStore, note: OutcomeNote) -> None:
    content = msgspec.json.encode(note)
    name = f"{note.quote_id}.{_checksum(content)}{OUTCOME}"
    store.backup.write_outcome(name, content)
    take_outcomes(store, {name: content})


def _decode(name: str, content: bytes) -> OutcomeNote | None:
    """The outcome in a file, or None if the file is damaged."""
    quote_id, _, word = name.removesuffix(OUTCOME).partition(".")
    if len(word) == _CHECKSUM_LENGTH and word != _checksum(content):
        return None
    with suppress(msgspec.DecodeError, UnicodeDecodeError):
        note = msgspec.json.decode(content, type=OutcomeNote)
        if note.at.tzinfo and note.quote_id == quote_id:
            return note
    return None


def stored_copy(store: QuoteStore, name: str) -> bytes:
    """An outcome's bytes as the database has them, or none if it lacks them."""
    with store.open() as db:
        return next(iter(column(db, "outcomes", "content", "name = ?", [name])), b"")


def sound_copy(store: QuoteStore, name: str) -> bytes | None:
    """An outcome's bytes from the backup or else the database, or None if neither is sound."""
    backed_up = store.backup.read_outcome(name)
    if _decode(name, backed_up):
        return backed_up
    stored = stored_copy(store, name)
    return stored if _decode(name, stored) else None


def due_for_a_check(store: QuoteStore, most: int | None) -> list[str]:
    """The names of this desk's outcomes: all of them, or the `most` that are drawn by lot."""
    names = sorted(store.backup.outcomes())
    if most is None or len(names) <= most:
        return names
    return random.sample(names, most)


def take_outcomes(store: QuoteStore, files: Mapping[str, bytes]) -> set[str]:
    """Keep the outcomes in some files, but not a deleted quote's. Returns the sound files."""
    notes = {name: _decode(name, content) for name, content in files.items()}
    sound = {name: note.quote_id for name, note in notes.items() if note}
    if sound:
        with store.open() as db, writing(db):
            deleted = deleted_among(db, sound.values())
            rows = (
                {"name": name, "quote_id": quote_id, "content": files[name]}
                for name, quote_id in sound.items()
                if quote_id not in deleted
            )
            db.table("outcomes").insert_all(rows, replace=True)
    return set(sound)


def take_backed_up(store: QuoteStore) -> None:
    """Bring back this desk's outcomes that a crash or a restore left out of the database."""
    with store.open() as db:
        lacking = store.backup.outcomes() - set(column(db, "outcomes", "name"))
    take_outcomes(store, {name: store.backup.read_outcome(name) for name in lacking})


def outcomes_of(store: QuoteStore, headings: Sequence[Heading]) -> dict[str, list[OutcomeNote]]:
    """Every outcome of these quotes, oldest first, by the quote's id."""
    with store.open() as db:
        ids = among(heading.id for heading in headings)
        rows = db.table("outcomes").rows_where(f"quote_id {AMONG}", ids)
        notes = list(filter(None, (_decode(row["name"], row["content"]) for row in rows)))
    found: dict[str, list[OutcomeNote]] = {heading.id: [] for heading in headings}
    for note in sorted(notes, key=lambda note: note.at):
        found.setdefault(note.quote_id, []).append(note)
    return found


def recorded_by_release_2(store: QuoteStore) -> list[OutcomeNote]:
    """The outcomes whose names have no checksum, which only release 2.0 wrote."""
    with store.open() as db:
        pattern = f"*.{'?' * _CHECKSUM_LENGTH}{OUTCOME}"
        rows = db.table("outcomes").rows_where("name NOT GLOB ?", [pattern])
        return list(filter(None, (_decode(row["name"], row["content"]) for row in rows)))
