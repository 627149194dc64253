"""Trading quotes with the share, where each is a file: quotes/2026-12-25T14/NUMBER.quote.

A folder holds what was sent in one hour, so a desk catches up by listing only the folders that
have changed. NUMBER.deleted is an empty marker, which every desk obeys for good. A quote's
outcomes are small files in the same folders. The table `share_files` mirrors the share; what this
desk has and the mirror lacks is sent, or sent again.
"""

import secrets
import time
from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.base.files import NotAllowed, is_temporary, remove, remove_each, write_bytes
from rates_db.storage.database import writing
from rates_db.storage.leftovers import ABANDONED_SECONDS
from rates_db.storage.quotes.deletion import NotAllDeleted, delete_named
from rates_db.storage.quotes.deletion_notes import send_notes
from rates_db.storage.quotes.numbers import parse_number
from rates_db.storage.quotes.outcomes import sound_copy, take_outcomes
from rates_db.storage.quotes.quote_file import (
    MARKER,
    OUTCOME,
    QUOTE,
    content_of,
    decode,
    is_copy_of,
    read_heading,
    sound_heading,
)
from rates_db.storage.quotes.record import Heading, Quote, number_in
from rates_db.storage.quotes.recovery import Tell
from rates_db.storage.quotes.store import (
    AMONG,
    UNSENT,
    QuoteStore,
    Values,
    add_headings,
    among,
    column,
    deleted_among,
    remove_quotes,
)
from rates_db.storage.share import QUOTES, ShareRefuses, entries_of, require

_BATCH = 500
_ALWAYS_LISTED = 2
"""The newest folders. A share's clock may be too coarse to show that one has just changed."""
_OF_DELETED = """number IN (SELECT name FROM deletions) OR target IN (
    SELECT target FROM share_files JOIN deletions
    ON target >= deletions.name AND target < deletions.name || '/'
    WHERE deletions.name GLOB '*_*')"""
"""The files of a deleted number, and those of a deleted id: its own, and its outcomes'.

An id is NUMBER_MOMENT, and an outcome's name is ID.CHECKSUM.outcome. "/" sorts just after ".", so
the join takes in an id and its outcomes, and can use the index.
"""
_UNREADABLE = ""
"""The target of a file that could not be read, and is to be tried again."""


def fetch(store: QuoteStore, share: Path, heading: Heading) -> Quote:
    """Read another desk's quote from the share."""
    require(share)
    for path in Exchange(store, share).paths_where("target = ?", [heading.id]):
        quote = decode(content_of(path))
        if quote and quote.heading.id == heading.id:
            return quote
    raise InputError(
        f"The share's copy of quote {heading.number} is damaged or missing. The desk that made it "
        "can reprint it, and `ratedesk sync` there sends it again."
    )


class Exchange:
    def __init__(self, store: QuoteStore, share: Path, tell: Tell = lambda news: None) -> None:
        self.store, self.share, self.root, self.tell = store, share, share / QUOTES, tell

    def synchronize(
        self, checking: Iterable[str] = (), every_folder: bool = False, outcomes: Iterable[str] = ()
    ) -> None:
        """Learn what the share has, then send what it lacks. Deletions are learned first.

        `checking` has the ids of quotes, and `outcomes` the names of this desk's outcomes, whose
        files on the share are to be read and checked.
        """
        require(self.share)
        self._pull(every_folder)
        any_is_gone = False
        for quote_id in checking:
            any_is_gone |= self._check_files_of(quote_id)
        if any_is_gone:
            self._pull(every_folder=False)
        try:
            self._mend_outcomes(outcomes)
            self._send_markers()
            self._send_quotes()
            self._send_outcomes()
            send_notes(self.store, self.share, every_folder)
        except (NotAllowed, PermissionError):
            raise ShareRefuses(self.root) from None
        self._remove_deleted()

    def paths_where(self, where: str, values: Values = ()) -> list[Path]:
        """The quotes' and outcomes' files that meet a condition on `share_files`."""
        with self.store.open() as db:
            rows = db.table("share_files").rows_where(f"NOT is_marker AND ({where})", values)
            return [self.root / row["folder"] / row["name"] for row in rows]

    def _pull(self, every_folder: bool) -> None:
        """Bring the mirror up to date. Nothing changes unless every listing has succeeded."""
        folders = (entry for entry in entries_of(self.share, self.root.name) if entry.is_dir())
        stamps = {entry.name: str(entry.stat().st_mtime_ns) for entry in folders}
        with self.store.open() as db:
            scanned = {row["folder"]: row["stamp"] for row in db.table("scanned").rows}
            known = {row["folder"] for row in db.query("SELECT DISTINCT folder FROM share_files")}
        recent = sorted(stamps)[-_ALWAYS_LISTED:]
        listings: dict[str, set[str]] = {}
        # Oldest first, since a deleted quote's file goes only once its marker is in a newer folder.
        for folder in sorted(stamps):
            if every_folder or folder in recent or scanned.get(folder) != stamps[folder]:
                listings[folder] = {path.name for path in (self.root / folder).iterdir()}
        for folder in (known | scanned.keys()) - stamps.keys():
            listings[folder] = set()
        unfinished = self._mirror(listings)
        for folder in listings:
            is_settled = folder not in unfinished and folder not in recent
            self._stamp(folder, stamps.get(folder, "") if is_settled else "", scanned)

    def _stamp(self, folder: str, stamp: str, scanned: dict[str, str]) -> None:
        """Note a folder's time of last change. With no stamp, it is listed again next time."""
        if scanned.get(folder, "") != stamp:
            with self.store.open() as db, writing(db):
                db.table("scanned").delete_where("folder = ?", [folder])
                if stamp:
                    db.table("scanned").insert({"folder": folder, "stamp": stamp})

    def _mirror(self, listings: dict[str, set[str]]) -> set[str]:
        """Bring some folders' rows up to date, and return those that must be looked at again.

        Markers are obeyed before any missing file is forgotten: a deletion needs the quote's
        heading to find the customer's unfinished calls, and a deleted quote is not a lost one.
        """
        unfinished: set[str] = set()
        fresh, missing = dict[str, list[str]](), dict[str, list[str]]()
        for folder, names in listings.items():
            with self.store.open() as db:
                rows = db.table("share_files").rows_where("folder = ?", [folder])
                mirrored = {row["name"]: row["target"] for row in rows}
            missing[folder] = [name for name in mirrored if name not in names]
            fresh[folder] = sorted(name for name in names if not mirrored.get(name))
            if not self._take_files(folder, fresh[folder], seen=mirrored.keys()):
                unfinished.add(folder)
        for folder in listings:
            self._obey_markers(folder, fresh[folder])
        for folder in listings:
            self._drop(folder, missing[folder])
            for name in filter(is_temporary, fresh[folder]):
                if self._sweep(self.root / folder / name):
                    unfinished.add(folder)
        return unfinished

    def _obey_markers(self, folder: str, names: Sequence[str]) -> None:
        marked = [name.removesuffix(MARKER) for name in names if name.endswith(MARKER)]
        marked = [name for name in marked if parse_number(number_in(name)) == number_in(name)]
        if marked:
            with suppress(NotAllDeleted):  # The chores try that again, and say if it stays.
                delete_named(self.store, marked, with_calls=True)
            self._record(folder, {name + MARKER: name for name in marked})

    def _take_files(self, folder: str, names: Sequence[str], seen: Container[str]) -> bool:
        """Read the quotes and outcomes among some files. False if any could not be read."""
        quotes = [name for name in names if name.endswith(QUOTE)]
        complete = [
            self._index(folder, quotes[n : n + _BATCH]) for n in range(0, len(quotes), _BATCH)
        ]
        outcomes = [name for name in names if name.endswith(OUTCOME)]
        return self._take_outcomes(folder, outcomes, seen) and all(complete)

    def _index(self, folder: str, names: Sequence[str]) -> bool:
        """Read the headings of some files. False if any could not be read."""
        read = {name: read_heading(self.root / folder / name) for name in names}
        headings = {name: h for name, h in read.items() if h and h.number + QUOTE == name}
        targets = {name: headings[name].id if name in headings else _UNREADABLE for name in names}
        self._record(folder, targets, list(headings.values()))
        with self.store.open() as db:
            twice = f"number {AMONG} GROUP BY number HAVING count(*) > 1"
            numbers = among(heading.number for heading in headings.values())
            for number in column(db, "headings", "number", twice, numbers):
                self.tell(f"Two quotes have the number {number}. Both are kept; go by the name.")
        return len(headings) == len(names)

    def _take_outcomes(self, folder: str, names: Sequence[str], seen: Container[str]) -> bool:
        """Read some outcomes' files. False if any could not be read; that is told only once."""
        files = {}
        for name in names:
            with suppress(FileNotFoundError):  # The next listing shows whether it is gone.
                files[name] = (self.root / folder / name).read_bytes()
        sound = take_outcomes(self.store, files)
        if names:
            self._record(folder, {name: name if name in sound else _UNREADABLE for name in names})
        for name in files.keys() - sound:
            if name not in seen and not sound_copy(self.store, name):
                self.tell(
                    f"An outcome of quote {number_in(name)} is damaged on the share, and is not "
                    "shown. `ratedesk sync` at the desk that recorded it sends it again."
                )
        return len(sound) == len(names)

    def _record(
        self, folder: str, targets: dict[str, str], headings: Sequence[Heading] = ()
    ) -> None:
        """Note some of a folder's files in the mirror, and index the headings read from them."""
        rows = (
            {
                "folder": folder,
                "name": name,
                "number": number_in(name.rpartition(".")[0]),
                "target": target,
                "is_marker": name.endswith(MARKER),
            }
            for name, target in targets.items()
        )
        with self.store.open() as db, writing(db):
            add_headings(db, headings)
            db.table("share_files").insert_all(rows, replace=True)

    def _drop(self, folder: str, names: Sequence[str]) -> None:
        """Forget files that are gone, and with them the headings of other desks' quotes."""
        if not names:
            return
        where, values = f"folder = :folder AND name {AMONG}", among(names) | {"folder": folder}
        with self.store.open() as db, writing(db):
            ids = among(column(db, "share_files", "target", where, values))
            db.table("share_files").delete_where(where, values)
            db.table("scanned").delete_where("folder = ?", [folder])
            nowhere = set(column(db, "headings", "id", f"id {AMONG} AND {UNSENT}", ids))
            own = set(column(db, "contents", "id", f"id {AMONG}", among(nowhere)))
            remove_quotes(db, list(nowhere - own))
        if own:
            self.tell("The share had lost some of this desk's quotes, which are sent again.")

    def _sweep(self, path: Path) -> bool:
        """Remove a temporary file that is abandoned or holds a deleted quote. True if it stays."""
        with suppress(OSError):
            heading = read_heading(path)
            is_deleted = False
            if heading:
                with self.store.open() as db:
                    is_deleted = bool(deleted_among(db, [heading.id]))
            if is_deleted or time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                remove(path)
                return False
        return True

    def _check_files_of(self, quote_id: str) -> bool:
        """Check a quote's files, and mend a damaged one. True if one is gone or another quote's."""
        replaced = False
        for path in self.paths_where("target = ?", [quote_id]):
            try:
                there = path.read_bytes()
            except FileNotFoundError:  # Only a listing tells a loss from a deletion or a failure.
                with self.store.open() as db, writing(db):
                    db.table("scanned").delete_where("folder = ?", [path.parent.name])
                replaced = True
                continue
            if is_copy_of(there, quote_id):
                continue
            if sound_heading(there):
                self._drop(path.parent.name, [path.name])
                replaced = True
                continue
            content = self.store.content(quote_id)
            if content:
                write_bytes(path, content)
                self.tell(f"The share's copy of quote {path.stem} was damaged, and is sent again.")
        return replaced

    def _mend_outcomes(self, names: Iterable[str]) -> None:
        """Check the share's files of some of this desk's outcomes, and mend a damaged one."""
        for path in self.paths_where(f"target {AMONG}", among(names)):
            content = sound_copy(self.store, path.name)
            with suppress(FileNotFoundError):  # The next listing shows whether it is gone.
                if content and path.read_bytes() != content:
                    self._resend_outcome(path, content)

    def _resend_outcome(self, path: Path, content: bytes) -> None:
        write_bytes(path, content)
        self._record(path.parent.name, {path.name: path.name})
        self.tell(
            f"The share's copy of an outcome of quote {number_in(path.name)} was damaged, and is "
            "sent again."
        )

    def _hour(self, suffix: str = "") -> Path:
        """This hour's folder. The share itself is never made, since it may be away for a moment."""
        folder = self.root / f"{datetime.now(UTC):%Y-%m-%dT%H}{suffix}"
        self.root.mkdir(exist_ok=True)
        folder.mkdir(exist_ok=True)
        return folder

    def _send_markers(self) -> None:
        with self.store.open() as db:
            unmarked = "name NOT IN (SELECT target FROM share_files WHERE is_marker)"
            names = column(db, "deletions", "name", unmarked)
        if names:
            folder = self._hour()
            for name in names:
                (folder / f"{name}{MARKER}").touch()
            self._record(folder.name, {name + MARKER: name for name in names})

    def _send_quotes(self) -> None:
        with self.store.open() as db:
            waiting = column(db, "contents", "id", UNSENT)
        for quote_id in waiting:
            content = self.store.content(quote_id)
            if content is None:
                continue
            path = self._hour() / f"{number_in(quote_id)}{QUOTE}"
            there = read_heading(path)
            if there and there.id != quote_id:
                path = self._hour(f"-{secrets.token_hex(3)}") / path.name
            write_bytes(path, content)
            self._record(path.parent.name, {path.name: quote_id})

    def unsent_outcomes(self) -> set[str]:
        own = self.store.backup.outcomes()
        with self.store.open() as db:
            return own.difference(
                column(db, "share_files", "target", f"target {AMONG}", among(own))
            )

    def _send_outcomes(self) -> None:
        """Send the outcomes that the share lacks, or has only in a file that cannot be read."""
        for name in self.unsent_outcomes():
            content = sound_copy(self.store, name)
            if content is None:
                continue
            damaged = self.paths_where("target = ? AND name = ?", [_UNREADABLE, name])
            for path in damaged:
                self._resend_outcome(path, content)
            if not damaged:
                path = self._hour() / name
                write_bytes(path, content)
                self._record(path.parent.name, {name: name})

    def _remove_deleted(self) -> None:
        """Remove the files of deleted quotes. One that will not go holds up no other."""
        paths = self.paths_where(_OF_DELETED)
        stuck = remove_each(paths)
        for path in paths:
            if path not in stuck:
                self._drop(path.parent.name, [path.name])
        if stuck:
            raise InputError(
                "This deleted quote cannot be removed from the share. The desk needs the Modify "
                "permission there.",
                str(stuck[0]),
            )
