"""What came of each quote. An outcome is a small file of its own, so no issued quote is altered.

It is written first to the desk's backup, from where it reaches the database and the share.
"""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress

import msgspec

from rates_db.storage.database import writing
from rates_db.storage.quotes.backup import is_deleted
from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.quote_file import OUTCOME, content_of
from rates_db.storage.quotes.record import Heading, number_in
from rates_db.storage.quotes.store import AMONG, QuoteStore, among, column


def record_outcome(store: QuoteStore, note: OutcomeNote) -> None:
    name, content = f"{note.quote_id}.{secrets.token_hex(4)}{OUTCOME}", msgspec.json.encode(note)
    store.backup.write_outcome(name, content)
    take_outcomes(store, {name: content})


def _decode(content: bytes) -> OutcomeNote | None:
    with suppress(msgspec.DecodeError):
        note = msgspec.json.decode(content, type=OutcomeNote)
        return note if note.at.tzinfo else None
    return None


def take_outcomes(store: QuoteStore, files: Mapping[str, bytes]) -> set[str]:
    """Keep the outcomes in some files, but not a deleted quote's. Returns the sound files."""
    sound = {name: note.quote_id for name, each in files.items() if (note := _decode(each))}
    if sound:
        with store.open() as db, writing(db):
            names = among(name for each in sound.values() for name in (each, number_in(each)))
            deleted = set(column(db, "deletions", "name", f"name {AMONG}", names))
            rows = (
                {"name": name, "quote_id": quote_id, "content": files[name]}
                for name, quote_id in sound.items()
                if not is_deleted(quote_id, deleted)
            )
            db.table("outcomes").insert_all(rows, replace=True)
    return set(sound)


def take_backed_up(store: QuoteStore) -> None:
    """Bring back this desk's outcomes that a crash or a restore left out of the database."""
    with store.open() as db:
        lacking = store.backup.outcomes() - set(column(db, "outcomes", "name"))
    take_outcomes(store, {name: content_of(store.backup.folder / name) for name in lacking})


def outcomes_of(store: QuoteStore, headings: Sequence[Heading]) -> dict[str, OutcomeNote]:
    """The newest outcome of each of these quotes that has one, by the quote's id."""
    with store.open() as db:
        ids = among(heading.id for heading in headings)
        notes = filter(
            None, map(_decode, column(db, "outcomes", "content", f"quote_id {AMONG}", ids))
        )
    return {note.quote_id: note for note in sorted(notes, key=lambda note: note.at)}
