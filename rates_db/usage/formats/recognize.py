"""A file's bytes as tables and feeds, recognized by content and never by extension."""

from pathlib import PurePosixPath

from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.files import LARGEST_FILE, decode
from rates_db.base.progress import Progress, no_progress
from rates_db.usage.formats.archive import Allowance, unpack
from rates_db.usage.formats.feed import Feed, parse_feed
from rates_db.usage.formats.text import read_text
from rates_db.usage.formats.workbook import is_workbook, read_workbook
from rates_db.usage.model import NoUsage
from rates_db.usage.tables.table import SourceTable

Source = SourceTable | Feed

_ZIP = b"PK\x03\x04"
_NOT_READ = {
    b"%PDF": "It is a PDF. Type the bills from it, or ask for a CSV or Green Button export.",
    b"\xd0\xcf\x11\xe0": "It is an old or password-locked workbook. Save it as xlsx or CSV.",
    b"\x1f\x8b": "It is packed with gzip. Unpack it, and open the file inside.",
}


def open_sources(data: bytes, progress: Progress = no_progress) -> list[Source]:
    return _open(data, progress, Allowance(), in_zip=False)


def _open(data: bytes, progress: Progress, allowance: Allowance, in_zip: bool) -> list[Source]:
    if len(data) > LARGEST_FILE:
        raise InputError(f"It holds over {LARGEST_FILE // 1_000_000} MB. Export fewer years.")
    for mark, advice in _NOT_READ.items():
        if data.startswith(mark):
            raise NoUsage(advice)
    if not data.startswith(_ZIP):
        return [_open_text(decode(data), progress)]
    members = unpack(data, allowance)
    if is_workbook(members):
        return list(read_workbook(data, members, progress))
    if "mimetype" in members or "[Content_Types].xml" in members:
        raise NoUsage("It is a document, but not an xlsx workbook. Save it as xlsx or CSV.")
    if in_zip:
        raise InputError("It holds a zip within a zip. Unzip it, and open the file inside.")
    sources: list[Source] = []
    for name, content in members.items():
        path = PurePosixPath(name)
        if path.name.startswith(".") or "__MACOSX" in path.parts:
            continue
        try:
            inner = _open(content, progress, allowance, in_zip=True)
        except NoUsage:
            continue
        sources += [replace(source, name=f"{path.name} {source.name}".strip()) for source in inner]
    return sources


def _open_text(text: str, progress: Progress) -> Source:
    head = text[:2000].lstrip()
    if not head:
        raise NoUsage("It is empty. Export the usage again.")
    if head[:15].lower().startswith(("<!doctype html", "<html", "<table")):
        raise NoUsage("It is a web page. Open it, copy the table, and paste it.")
    if head.startswith("<"):
        return parse_feed(text.lstrip(), progress)
    if sum(char < " " and char not in "\t\r\n\f" for char in head) * 50 > len(head) + 50:
        raise NoUsage("It is not text, an xlsx workbook, Green Button XML or a zip of one.")
    return read_text(text, progress)
