"""Numbered catalogs on the share: SHARE/catalog/000007/catalog.json.

A catalog is written in a folder of its own, which is then renamed to its number. Renaming onto a
folder that holds a file fails on every system, so a number is taken once and appears whole.

A share can be emptied or put back, so a number does not tell one publication from another. The
moment of publishing does, and a publication's log holds that of every one that it is built on.
"""

import hashlib
import re
import shutil
from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.errors import InputError, refuse
from rates_db.base.files import NotAllowed, move, opened, read_bytes, temporary_beside, write_bytes
from rates_db.base.json_text import parse_json
from rates_db.base.progress import Progress
from rates_db.base.records import Record
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import catalog_faults
from rates_db.model.contents import Contents
from rates_db.storage.catalog.corrections import with_corrections
from rates_db.storage.catalog.files import degree_days_text, read_degree_days
from rates_db.storage.catalog.log import LogEntry, log_entry
from rates_db.storage.catalog.shipped_ranges import without_shipped_ranges
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.releases import releases
from rates_db.storage.share import ShareDown, ShareRefuses, entries_of, require

FORMAT = 3
"""The newest format that can be read. It is written only for a key that no release knows."""
_FILE = "catalog.json"
_PARENT_FILE = "built-on.json"
"""A file of its own, since release 1.0 refuses a catalog that has a key it does not know."""


class Publication(Record, frozen=True, kw_only=True):
    number: int
    at: str
    by: str = ""
    publisher: str
    """The id of the catalog file that it came from. Only release 1.0 reads it."""
    contents: Contents
    log: tuple[LogEntry, ...] = ()

    @property
    def state(self) -> dict[str, str]:
        return {"number": str(self.number), "published_at": self.at, "published_by": self.by}


class Parent(Record, frozen=True):
    """The publication that another was built on. The first has a parent with no number."""

    number: int | None = None
    at: str = ""


def held_publication(state: dict[str, str]) -> Parent:
    """The publication that a catalog file's state names. It has no number if there is none."""
    if "published_at" not in state:
        return Parent()
    return Parent(int(state["number"]), state["published_at"])


class Overtaken(InputError):
    """Someone else has published since this draft was begun."""


class _Unsighted(InputError):
    """A catalog was published by someone who could not see the one before it."""


def numbers_on(share: Path) -> list[int]:
    """The numbers of the share's catalogs, newest first."""
    require(share)
    names = [entry.name for entry in entries_of(share, "catalog")]
    return sorted((int(name) for name in names if name.isdecimal()), reverse=True)


def _folder(share: Path, number: int) -> Path:
    return share / "catalog" / f"{number:06}"


def _head(format_: int, body: bytes) -> bytes:
    return b"RateDesk catalog %d %s" % (format_, hashlib.sha256(body).hexdigest().encode())


def _format_for(data: dict[str, object], contents: Contents) -> int:
    """The oldest format whose desks know every key of a publication."""
    # A release's keys do not say what a `when` may hold, and format 2 has no list of classes.
    oldest = 3 if any(tariff.turns_on_class for tariff in contents.tariffs) else 2
    for release in releases():
        format_ = release.catalog_format
        if format_ and format_ >= oldest and release.knows("Publication", data):
            return format_
    return FORMAT


def _encode(publication: Publication) -> bytes:
    contents = replace(without_shipped_ranges(publication.contents), degree_days={})
    data = records.write(replace(publication, contents=contents))
    format_ = _format_for(data, contents)
    data["degree_days"] = degree_days_text(publication.contents.degree_days)
    body = msgspec.json.encode(data)
    return b"%s\n%s" % (_head(format_, body), body)


def _format_of(share: Path, number: int) -> int:
    """The format that a catalog's first line names, or 0 if that is damaged."""
    with suppress(InputError), opened(_folder(share, number) / _FILE) as file:
        match = re.match(rb"RateDesk catalog (\d{1,4}) ", file.readline(100))
        if match:
            return int(match[1])
    return 0


def parent_of(share: Path, number: int) -> Parent | None:
    """The publication that a catalog was built on. None for release 1.0, which did not say."""
    with suppress(InputError):
        text = read_bytes(_folder(share, number) / _PARENT_FILE).decode(errors="replace")
        return records.read(Parent, parse_json(text))
    return None


def _require_sighted(share: Path, number: int) -> None:
    """Refuse a catalog that release 1.0 published over one that it could not read."""
    for earlier in (each for each in numbers_on(share) if each <= number):
        if earlier < number and _format_of(share, earlier) > 1:
            raise _Unsighted(
                f"an older RateDesk published it over catalog {earlier}, which it could not read"
            )
        if parent_of(share, earlier):
            return


def _data(share: Path, number: int) -> dict[str, object]:
    """A catalog as plain data, if it is whole and may be used."""
    format_ = _format_of(share, number)
    if format_ > FORMAT:
        raise InputError("it needs a newer RateDesk")
    head, _, body = read_bytes(_folder(share, number) / _FILE).partition(b"\n")
    if head != _head(format_, body):
        raise InputError("it fails its checksum")
    _require_sighted(share, number)
    data = parse_json(body.decode(errors="replace"))
    if not isinstance(data, dict):
        raise InputError("it is not a catalog")
    return data


def _publication(data: dict[str, object], number: int) -> Publication:
    degree_days = read_degree_days(str(data.pop("degree_days", "")))
    publication = records.read(Publication, data)
    contents = with_corrections(replace(publication.contents, degree_days=degree_days))
    refuse(catalog_faults(Catalog(contents)))
    if publication.number != number:
        raise InputError("it is in another number's folder")
    return replace(publication, contents=contents)


def read_publication(share: Path, number: int) -> Publication:
    """One catalog of the share. The error says why it cannot be used."""
    if number not in numbers_on(share):
        raise InputError(f"The share has no catalog {number}. See `ratedesk catalog publications`.")
    try:
        return _publication(_data(share, number), number)
    except InputError as error:
        raise InputError(_not_used(number, error)) from None


def _not_used(number: int, error: InputError) -> str:
    return f"Catalog {number} on the share is not used: {error.problems[0]}"


def published_contents(share: Path, progress: Progress) -> Iterator[Contents]:
    """The contents of each sound catalog, oldest first, without its degree days."""
    numbers = numbers_on(share)
    for done, number in enumerate(reversed(numbers)):
        progress(done, len(numbers))
        with suppress(InputError):
            yield with_corrections(records.read(Contents, _data(share, number).get("contents")))


def numbers_of_versions(
    share: Path, versions: Set[str], among: Sequence[int] = ()
) -> dict[str, int]:
    """The newest catalog that has each version, as published and before today's corrections."""
    found: dict[str, int] = {}
    for number in among or numbers_on(share):
        if versions <= found.keys():
            break
        with suppress(InputError):
            data = _data(share, number)
            degree_days = read_degree_days(str(data.get("degree_days", "")))
            contents = records.read(Contents, data.get("contents"))
            found.setdefault(Catalog(replace(contents, degree_days=degree_days)).version, number)
    return found


def newer(share: Path, held: Parent) -> tuple[Publication | None, list[str]]:
    """The share's newest sound catalog, unless a desk holds it; and why any were passed over."""
    passed: list[str] = []
    for number in numbers_on(share):
        try:
            data = _data(share, number)
            if data.get("at") == held.at:
                return None, passed
            return _publication(data, number), passed
        except InputError as error:
            passed.append(_not_used(number, error))
            if number == held.number and not isinstance(error, _Unsighted):
                break  # The desk's own copy of it is better than the one before.
    if held.number and not passed:
        passed.append(
            f"The share has no catalog, so this desk keeps its catalog {held.number}. "
            "Ask a rates analyst to publish it again."
        )
    return None, passed


def _check_base(store: CatalogStore, share: Path) -> Parent:
    """The publication that a store is built on. Raises if the share has a later one."""
    numbers = numbers_on(share)
    too_new = [number for number in numbers if _format_of(share, number) > FORMAT]
    if too_new:
        raise InputError(
            f"Catalog {too_new[0]} on the share is from a newer RateDesk, and publishing over it "
            "would undo its changes. Install the newer RateDesk, and publish from that."
        )
    latest, _ = newer(share, Parent())
    if latest is None:
        return held_publication(store.state())
    if latest.at not in {entry.at for entry in store.log()}:
        raise Overtaken(
            f"{latest.by} has published catalog {latest.number}, which this one is not built on. "
            "Follow the share and bring it into your draft (`ratedesk catalog draft`), check the "
            "result, and publish again."
        )
    return Parent(latest.number, latest.at)


def publish(store: CatalogStore, share: Path, who: str, progress: Progress) -> Publication:
    """Publish a store's catalog, unless another analyst has published since it last took one."""
    state, contents, log = store.state(), store.catalog().contents, store.log()
    highest = int(state.get("highest", state.get("number", 0)))
    staging = temporary_beside(_folder(share, 0))
    try:
        while True:
            # Release 1.0 takes only a higher number than it has, so none is used twice.
            number = max([highest, *numbers_on(share)]) + 1
            parent = _check_base(store, share)
            why = f"Built on catalog {parent.number}" if parent.number else ""
            entry = log_entry(who, f"Published catalog {number}", why)
            publication = Publication(
                number=number,
                at=entry.at,
                by=who,
                publisher=state["id"],
                contents=contents,
                log=(*log, entry),
            )
            staging.mkdir(parents=True, exist_ok=True)
            write_bytes(staging / _FILE, _encode(publication))
            write_bytes(staging / _PARENT_FILE, msgspec.json.encode(records.write(parent)))
            progress(1, 1)  # The last moment at which it can be canceled.
            try:
                move(staging, _folder(share, number))
            except OSError:
                if not _folder(share, number).exists():
                    raise
            else:
                store.note(publication.state | {"highest": str(number)}, [entry])
                store.back_up()
                return publication
    except (NotAllowed, PermissionError):
        raise ShareRefuses(share / "catalog") from None
    except OSError as error:
        raise ShareDown(share, error.strerror) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
