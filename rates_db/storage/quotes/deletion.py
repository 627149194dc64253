"""Deleting quotes for good: from the database, the backups and every file left lying about."""

import mmap
import re
from collections.abc import Collection, Sequence, Set
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.files import remove_each
from rates_db.storage import leftovers
from rates_db.storage.database import copies_of
from rates_db.storage.quotes import mail_drafts
from rates_db.storage.quotes.record import Heading, number_in
from rates_db.storage.quotes.salvage import salvage
from rates_db.storage.quotes.store import AMONG, QuoteStore, among, headings_where

_NUMBER = re.compile(rb"\w{4}-\w{4}-\w{5}")


class NotAllDeleted(InputError):
    """Quotes are deleted, but some file that holds one is still there."""


def delete_quotes(store: QuoteStore, headings: Sequence[Heading], with_calls: bool) -> int:
    """Delete quotes, and return how many there were.

    `with_calls` also removes the unfinished calls of a customer who has no quote left.
    """
    ids = {heading.id for heading in headings}
    with store.open() as db:
        alike = headings_where(db, f"number {AMONG}", among(h.number for h in headings))
    # Release 1.0 obeys only a number, which stands for every quote that has it.
    spared = {heading.number for heading in alike if heading.id not in ids}
    names = [h.id if h.number in spared else h.number for h in headings]
    return len(delete_named(store, names, with_calls))


def delete_named(store: QuoteStore, names: Collection[str], with_calls: bool) -> list[Heading]:
    """Delete quotes by their numbers or ids, and return their headings."""
    gone = store.forget(names)
    leftovers.forget_quotes(store.home, gone)
    mail_drafts.forget(store.home, map(number_in, names))
    if with_calls and any((store.home / leftovers.CALLS).glob("*.json")):
        leftovers.forget_calls(store.home, [h for h in gone if not store.of_customer(h)])
    scrub_backups(store, set(names))
    return gone


def scrub_backups(store: QuoteStore, names: Set[str]) -> None:
    """Remove deleted quotes from the backups.

    A copy of the database that holds one may be too damaged to edit. So the other quotes are taken
    out of it, and then it is removed whole.
    """
    numbers = {number_in(name).encode() for name in names}
    try:
        holding = [copy for copy in copies_of(store.path) if _holds(copy, numbers)]
        for copy in holding:
            salvage(copy, store)
        copies, files = remove_each(holding), store.backup.delete(names)
        if not copies:  # Without their markers, the chores look in the copies again.
            store.backup.mark(names)
        stuck = [*copies, *files]
    except OSError as error:
        stuck = [Path(error.filename or store.backup.folder)]
    if stuck:
        raise NotAllDeleted(
            "A deleted quote is still in this backup, which cannot be removed. Close any program "
            "that has it open.",
            str(stuck[0]),
        )


def _holds(path: Path, numbers: Set[bytes]) -> bool:
    if not path.stat().st_size:
        return False
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return not numbers.isdisjoint(_NUMBER.findall(content))
