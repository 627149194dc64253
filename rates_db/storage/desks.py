"""What each desk says of itself on the share: quotes/ID.desk, one small file that it replaces.

The files are in `quotes` because every desk may already write there. Earlier releases look only
at that folder's folders. A desk's id is made from where it is, so a copied data folder has its own.
"""

import hashlib
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from rates_db.base.files import write_bytes
from rates_db.storage.share import QUOTES, files_ending

SUFFIX = ".desk"
REPORT_EVERY = timedelta(minutes=15)
_LARGEST = 10_000


class DeskReport(Struct, frozen=True, kw_only=True):
    computer: str
    representative: str
    release: str
    catalog: int
    """The number of the catalog that its next call is priced from, or 0 if that is its own."""
    published_at: str
    """When that was published. A share that was emptied may give a number twice."""
    at: Annotated[datetime, Meta(tz=True)]


def _read(path: Path) -> DeskReport | None:
    with suppress(OSError, ValueError, msgspec.DecodeError), path.open("rb") as file:
        return msgspec.json.decode(file.read(_LARGEST), type=DeskReport)
    return None


def send_report(share: Path, place: str, report: DeskReport) -> None:
    """Write the file of the desk at `place`, unless it already says the same and is recent."""
    desk_id = hashlib.sha256(place.encode(errors="replace")).hexdigest()[:12]
    path = share / QUOTES / f"{desk_id}{SUFFIX}"
    there = _read(path)
    is_same = there is not None and replace(there, at=report.at) == report
    if there and is_same and abs(report.at - there.at) < REPORT_EVERY:
        return
    path.parent.mkdir(exist_ok=True)
    write_bytes(path, msgspec.json.encode(report))


def reports_on(share: Path) -> list[tuple[str, DeskReport | None, datetime]]:
    """Each desk's file: its name, its report unless that is damaged, and when it was written.

    That is the earlier of the desk's time and the file's, since a desk's clock may be ahead, and a
    file that was restored may look new.
    """
    found = []
    for path in files_ending(share, SUFFIX):
        with suppress(FileNotFoundError):
            written, report = datetime.fromtimestamp(path.stat().st_mtime, UTC), _read(path)
            if report and report.at.year > 1970:  # Windows cannot show an earlier time.
                written = min(written, report.at)
            found.append((path.name, report, written))
    return found
