"""Quotes on the share: SHARE/quotes/2026-12-25T14/NUMBER.quote, each written once.

A folder holds what was sent in one hour, so a desk catches up by looking only in folders that have
changed. NUMBER.deleted is an empty marker, which every desk obeys for good.
"""

import hashlib
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import msgspec

from rates_db.base.errors import InputError
from rates_db.base.files import read_bytes, write_bytes
from rates_db.storage.database import writing
from rates_db.storage.quotes.numbers import parse_number
from rates_db.storage.quotes.record import Heading, Quote
from rates_db.storage.quotes.store import QuoteStore, insert_heading, select
from rates_db.storage.share import require

FORMAT = b"RateDesk quote 1"
_QUOTE, _MARKER = ".quote", ".deleted"
_BATCH = 500
_ALWAYS_SCANNED = 2
"""The newest folders. A share's clock may be too coarse to show that one has just changed."""

_LONGEST_HEADING = 200_000
_LARGEST_BODY = 200_000_000


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def encode(quote: Quote) -> bytes:
    """A line of checksums, a line of heading, then the rest. Indexing reads only the two lines."""
    heading = msgspec.json.encode(quote.heading)
    body = zlib.compress(msgspec.msgpack.encode((quote.case, quote.result, quote.pdf)))
    return b"%s %s %s\n%s\n%s" % (FORMAT, _digest(heading), _digest(body), heading, body)


def _read_heading(path: Path) -> Heading | None:
    """None for a file that is damaged, half copied, or from a newer release."""
    with suppress(OSError, msgspec.DecodeError), path.open("rb") as file:
        sums, line = file.readline(200), file.readline(_LONGEST_HEADING).rstrip(b"\n")
        if sums.startswith(b"%s %s " % (FORMAT, _digest(line))):
            heading = msgspec.json.decode(line, type=Heading)
            return heading if heading.number == path.stem else None
    return None


def _path(share: Path, folder: str, number: str) -> Path:
    return share / "quotes" / folder / f"{number}{_QUOTE}"


def fetch(share: Path, folder: str, heading: Heading) -> Quote:
    require(share)
    path = _path(share, folder, heading.number)
    sums, _, rest = read_bytes(path).partition(b"\n")
    body = rest.partition(b"\n")[2]
    with suppress(zlib.error, msgspec.DecodeError):
        if sums.endswith(_digest(body)):
            parts = zlib.decompressobj().decompress(body, _LARGEST_BODY)
            return Quote(heading, *msgspec.msgpack.decode(parts, type=tuple[str, str, bytes]))
    raise InputError(
        "This copy of the quote is damaged. Reprint it at the desk that made it.", str(path)
    )


def synchronize(store: QuoteStore, share: Path) -> None:
    """Index what other desks have sent, then send what waits here. Deletions are learned first."""
    require(share)
    try:
        _pull(store, share)
    finally:
        store.scrub_copies()
    send(store, share)


def _pull(store: QuoteStore, share: Path) -> None:
    if not (share / "quotes").is_dir():
        return
    with os.scandir(share / "quotes") as entries:
        folders = sorted((e.name, str(e.stat().st_mtime_ns)) for e in entries if e.is_dir())
    with store.open() as db:
        scanned = dict(db.execute("SELECT folder, stamp FROM scanned").fetchall())
    for age, (folder, stamp) in enumerate(reversed(folders)):
        if age < _ALWAYS_SCANNED or scanned.get(folder) != stamp:
            complete = _scan(store, share, folder)
            if complete and age >= _ALWAYS_SCANNED:
                with store.open() as db, writing(db):
                    db.execute("REPLACE INTO scanned VALUES (?, ?)", [folder, stamp])


def _scan(store: QuoteStore, share: Path, folder: str) -> bool:
    """Index one folder. False if a file in it could not be read, so that it is tried again."""
    names = [path.name for path in (share / "quotes" / folder).iterdir()]
    marked = [
        number
        for name in names
        if name.endswith(_MARKER) and (number := parse_number(name.removesuffix(_MARKER)))
    ]
    with store.open() as db:
        query = "SELECT number FROM quotes WHERE folder = ?"
        indexed = {number for (number,) in db.execute(query, [folder])}
    store.obey_markers(marked)
    fresh = [n.removesuffix(_QUOTE) for n in names if n.endswith(_QUOTE)]
    complete = True
    for batch in _batches([number for number in fresh if number not in indexed]):
        headings = [_read_heading(_path(share, folder, number)) for number in batch]
        complete &= all(headings)
        with store.open() as db, writing(db):
            for heading in filter(None, headings):
                # If it was deleted, its file has come back from somewhere and is removed again.
                query = "UPDATE deleted SET folder = ? WHERE number = ?"
                if not db.execute(query, [folder, heading.number]).rowcount:
                    insert_heading(db, heading, folder)
    return complete


def _batches(numbers: list[str]) -> Iterator[list[str]]:
    return (numbers[start : start + _BATCH] for start in range(0, len(numbers), _BATCH))


def send(store: QuoteStore, share: Path) -> None:
    """Write the markers and quotes that wait here, and remove the files of deleted quotes."""
    require(share)
    with store.open() as db:
        query = "SELECT number, folder, marked FROM deleted WHERE folder IS NOT NULL OR NOT marked"
        deletions = db.execute(query).fetchall()
        waiting = [n for (n,) in db.execute("SELECT number FROM quotes WHERE folder IS NULL")]
    hour = f"{datetime.now(UTC):%Y-%m-%dT%H}"
    if deletions or waiting:
        (share / "quotes" / hour).mkdir(parents=True, exist_ok=True)
    for number in waiting:
        with store.open() as db:
            quote = select(db, number)
        if quote is None:
            continue
        if _read_heading(path := _path(share, hour, number)) is None:
            write_bytes(path, encode(quote))
        with store.open() as db, writing(db):
            for table in ("quotes", "deleted"):
                db.execute(f"UPDATE {table} SET folder = ? WHERE number = ?", [hour, number])
    for number, folder, marked in deletions:
        if not marked:
            _path(share, hour, number).with_suffix(_MARKER).touch()
        if folder:
            _path(share, folder, number).unlink(missing_ok=True)
        with store.open() as db, writing(db):
            db.execute("UPDATE deleted SET marked = 1, folder = NULL WHERE number = ?", [number])
