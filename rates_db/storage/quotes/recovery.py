"""Keeping the quote database and its backup alike, and mending either from the other."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from rates_db.base.files import move
from rates_db.storage.database import (
    NeedsRestore,
    backup_of,
    check_pages,
    copies_of,
    mark_restored,
    require_no_damage,
)
from rates_db.storage.quotes.backup import is_deleted
from rates_db.storage.quotes.deletion import delete_named, scrub_backups
from rates_db.storage.quotes.outcomes import (
    sound_copy,
    stored_copy,
    take_backed_up,
    take_outcomes,
)
from rates_db.storage.quotes.quote_file import QUOTE, is_copy_of, sound_heading
from rates_db.storage.quotes.record import Heading, number_in
from rates_db.storage.quotes.salvage import salvage
from rates_db.storage.quotes.store import QuoteStore

Tell = Callable[[str], None]
"""Takes a sentence of news for the user."""
_BATCH = 200


def require_whole(store: QuoteStore, every_page: bool = False) -> None:
    """Raise NeedsRestore if the database was damaged, or lacks something that its backup has."""
    if every_page:
        with store.open() as db:
            check_pages(db.conn)
    daily = backup_of(store.path)
    if daily.exists():  # Release 1.0 backed up the whole database.
        salvage(daily, store)
        move(daily, backup_of(store.path, "release-1"))
    # The backup is written second, so it is listed first: a quote being issued is then no loss.
    backed_up, marked = store.backup.listing()
    stored, deleted = store.listing()
    require_no_damage(store.path)
    lost = [each for each in backed_up - stored if not is_deleted(each, deleted | marked)]
    if lost:
        raise NeedsRestore(store.path, f"has lost {len(lost):,} of this desk's quotes")
    if marked - deleted:
        raise NeedsRestore(store.path, "has lost its record of deleted quotes")


def complete_backup(store: QuoteStore) -> None:
    """Back up whatever a crash, a failure or an earlier release left out."""
    backed_up, marked = store.backup.listing()
    stored, deleted = store.listing()
    strays = {each for each in backed_up - stored if is_deleted(each, deleted)}
    for quote_id in stored - backed_up:
        content = store.content(quote_id)
        if content:
            store.backup.write(quote_id, content)
    take_backed_up(store)
    unfinished = deleted - marked
    for quote_id in strays:
        unfinished |= {quote_id, number_in(quote_id)} & deleted
    if unfinished:
        scrub_backups(store, unfinished)


def compare_copies(store: QuoteStore, ids: Iterable[str], tell: Tell) -> None:
    """Check these quotes in the database and in the backup. A sound copy mends a damaged one."""
    for quote_id in ids:
        stored = store.stored(quote_id)
        if stored is None:
            continue
        copies = [c for c in (stored, store.backup.read(quote_id)) if is_copy_of(c, quote_id)]
        heading = sound_heading(copies[0]) if len(copies) == 1 else None
        if heading:
            store.add([(heading, copies[0])])
            tell(f"A copy of quote {heading.number} was damaged, and is mended from the other.")
        elif not copies:
            tell(f"Both of this desk's copies of quote {number_in(quote_id)} are damaged.")


def compare_outcomes(store: QuoteStore, names: Iterable[str], tell: Tell) -> None:
    """Check these outcomes in the database and in the backup. A sound copy mends a damaged one."""
    for name in names:
        stored, backed_up = stored_copy(store, name), store.backup.read_outcome(name)
        if not (store.backup.folder / name).exists():  # Its quote has just been deleted.
            continue
        sound, number = sound_copy(store, name), number_in(name)
        if sound is None:
            store.backup.set_aside(name)
            tell(
                f"Both of this desk's copies of an outcome of quote {number} are damaged. "
                "Record it again if the quote does not show it."
            )
        elif stored and stored != backed_up:
            store.backup.write_outcome(name, sound)
            take_outcomes(store, {name: sound})
            tell(f"A copy of an outcome of quote {number} was damaged, and is mended.")


def restore_quotes(store: QuoteStore) -> list[str]:
    """Bring back every quote that a backup or a damaged file holds, unless it was deleted."""
    was_whole = False
    with suppress(NeedsRestore):
        require_whole(store, every_page=True)
        was_whole = True
    for copy in copies_of(store.path):
        salvage(copy, store)
    backed_up, marked = store.backup.listing()
    stored, deleted = store.listing()
    if marked - deleted:
        delete_named(store, marked - deleted, with_calls=True)
    deleted |= marked
    wanted = [each for each in sorted(backed_up - stored) if not is_deleted(each, deleted)]
    report = []
    for start in range(0, len(wanted), _BATCH):
        report += _bring_back(store, wanted[start : start + _BATCH])
    added = len(wanted) - len(report)
    take_backed_up(store)
    mark_restored(store.path)
    if was_whole and not added:
        return report
    return [f"Quotes brought back: {added:,}.", *report]


def _bring_back(store: QuoteStore, ids: Iterable[str]) -> list[str]:
    """Put quotes from the backup in the database. Returns a sentence for each that is damaged."""
    sound: list[tuple[Heading, bytes]] = []
    damaged = []
    for quote_id in ids:
        content = store.backup.read(quote_id)
        heading = sound_heading(content)
        if heading and heading.id == quote_id:
            sound.append((heading, content))
        else:
            store.backup.set_aside(quote_id + QUOTE)
            damaged.append(f"The backup of quote {number_in(quote_id)} is damaged too.")
    store.add(sound)
    return damaged
