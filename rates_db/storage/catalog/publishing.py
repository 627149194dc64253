"""Numbered catalogs on the share: SHARE/catalog/000007/catalog.json.

A catalog is written in a folder of its own, which is then renamed to its number. Renaming onto a
folder that holds a file fails on every system, so a number is taken once and appears whole.
"""

import hashlib
import secrets
import shutil
from pathlib import Path

import msgspec

from rates_db.base import records
from rates_db.base.errors import InputError, refuse
from rates_db.base.files import read_bytes, write_bytes
from rates_db.base.json_text import parse_json
from rates_db.base.records import Record
from rates_db.model.catalog import Catalog, Contents
from rates_db.model.catalog_checks import catalog_faults
from rates_db.storage.catalog.files import degree_days_text, read_degree_days
from rates_db.storage.catalog.store import CatalogStore, LogEntry, log_entry
from rates_db.storage.share import ShareDown, require

FORMAT = b"RateDesk catalog 1"
_FILE = "catalog.json"


class Publication(Record, frozen=True, kw_only=True):
    number: int
    at: str
    by: str = ""
    publisher: str
    """The id of the catalog file that it came from."""
    contents: Contents
    log: tuple[LogEntry, ...] = ()

    @property
    def state(self) -> dict[str, str]:
        return {"number": str(self.number), "published_at": self.at, "published_by": self.by}


class Overtaken(InputError):
    """Someone else has published since this draft was begun."""


def _numbers(share: Path) -> list[int]:
    require(share)
    folder = share / "catalog"
    names = [path.name for path in folder.iterdir()] if folder.is_dir() else []
    return sorted((int(name) for name in names if name.isdecimal()), reverse=True)


def _folder(share: Path, number: int) -> Path:
    return share / "catalog" / f"{number:06}"


def _encode(publication: Publication) -> bytes:
    contents = msgspec.structs.replace(publication.contents, degree_days={})
    data = records.write(msgspec.structs.replace(publication, contents=contents))
    data["degree_days"] = degree_days_text(publication.contents.degree_days)
    body = msgspec.json.encode(data)
    return b"%s %s\n%s" % (FORMAT, hashlib.sha256(body).hexdigest().encode(), body)


def _read(share: Path, number: int) -> Publication:
    head, _, body = read_bytes(_folder(share, number) / _FILE).partition(b"\n")
    if head != b"%s %s" % (FORMAT, hashlib.sha256(body).hexdigest().encode()):
        newer = head.startswith(b"RateDesk catalog ") and not head.startswith(FORMAT + b" ")
        raise InputError("it needs a newer RateDesk" if newer else "it fails its checksum")
    data = parse_json(body.decode(errors="replace"))
    if not isinstance(data, dict):
        raise InputError("it is not a catalog")
    degree_days = read_degree_days(str(data.pop("degree_days", "")))
    publication = records.read(Publication, data)
    contents = msgspec.structs.replace(publication.contents, degree_days=degree_days)
    refuse(catalog_faults(Catalog(contents)))
    if publication.number != number:
        raise InputError("it is in another number's folder")
    return msgspec.structs.replace(publication, contents=contents)


def newest(share: Path, after: int = 0) -> tuple[Publication | None, list[str]]:
    """The newest sound catalog past a number, and why any newer ones were passed over."""
    passed: list[str] = []
    for number in _numbers(share):
        if number <= after:
            break
        try:
            return _read(share, number), passed
        except InputError as error:
            passed.append(f"Catalog {number} on the share is not used: {error.problems[0]}")
    return None, passed


def take(store: CatalogStore, share: Path) -> list[str]:
    """Bring the newest sound catalog into a store. Returns what was wrong with any newer ones."""
    publication, passed = newest(share, int(store.state().get("number", 0)))
    if publication:
        store.receive(publication.contents, publication.log, publication.state)
    return passed


def publish(store: CatalogStore, share: Path, who: str) -> Publication:
    """Publish a store's catalog, unless another analyst has published since it last took one."""
    state, contents, log = store.state(), store.catalog().contents, store.log()
    staging = share / "catalog" / f".{secrets.token_hex(8)}.tmp"
    try:
        while True:
            number = max(_numbers(share), default=0) + 1
            latest, _ = newest(share, int(state.get("number", 0)))
            if latest and latest.publisher != state["id"]:
                raise Overtaken(
                    f"{latest.by} has published catalog {latest.number}, which this one is not "
                    "built on. Follow the share and bring it into your draft (`ratedesk catalog "
                    "draft`), check the result, and publish again."
                )
            entry = log_entry(who, f"Published catalog {number}")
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
            try:
                staging.rename(_folder(share, number))
            except OSError:
                if not _folder(share, number).exists():
                    raise
            else:
                store.append_log([entry])
                return publication
    except OSError as error:
        raise ShareDown(share, error.strerror) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
