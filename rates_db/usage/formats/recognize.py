"""The list of file formats. Each is recognized by its content, and never by its extension."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.files import LARGEST_FILE, ascii_in, decode, opened
from rates_db.base.progress import Progress, no_progress
from rates_db.usage.formats.archive import (
    ZIP,
    Allowance,
    check_member_count,
    files_in,
    open_zip,
    unpack,
)
from rates_db.usage.formats.feed import Feed, parse_feed
from rates_db.usage.formats.text import read_text, stream_text
from rates_db.usage.formats.web_page import read_web_page
from rates_db.usage.formats.workbook import read_old_workbook, read_workbook, stream_workbook
from rates_db.usage.model import NoUsage
from rates_db.usage.tables.table import RowStream, SourceTable

Source = SourceTable | Feed

_HEAD_BYTES, _HEAD_LETTERS = 8000, 2000


class Glance(Struct, frozen=True):
    """As much of a file as it takes to tell its format."""

    head: bytes
    text: str
    """The head's ASCII characters, without any blank space before it."""
    members: dict[str, int]
    """The size of each file in a zip, by its name."""


class Format(Struct, frozen=True):
    name: str
    """What follows "It is" in a message."""
    recognizes: Callable[[Glance], bool]
    read: Callable[[bytes, Allowance, Progress], Sequence[Source]] | None = None
    """Opens a usage file whole."""
    stream: Callable[[IO[bytes], int], RowStream] | None = None
    """Opens a batch's extract a row at a time, given about how many bytes it unpacks to."""
    advice: str = ""
    """What to do instead, for a format that is not read."""


def is_pdf(content: bytes) -> bool:
    """Whether a file is a PDF. Some servers put blank lines or a byte order mark before one."""
    return content[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF")


def _is_xml(glance: Glance) -> bool:
    return glance.text.startswith("<") and bool(re.search(r"<[/?!]|/>|>\s*<|xmlns", glance.text))


def _is_web_page(glance: Glance) -> bool:
    marks = re.search(r"<!doctype html|<html|<table|<body|<meta ", glance.text, re.IGNORECASE)
    return glance.text.startswith("<") and bool(marks) and "<Workbook" not in glance.text


def _is_binary(glance: Glance) -> bool:
    controls = sum(char < " " and char not in "\t\r\n\f" for char in glance.text)
    return controls * 50 > len(glance.text) + 50


def _read_zip(data: bytes, allowance: Allowance, progress: Progress) -> list[Source]:
    """The sources in every member that has any."""
    sources: list[Source] = []
    for name, content in unpack(data, allowance).items():
        path = PurePosixPath(name)
        if path.name.startswith(".") or "__MACOSX" in path.parts:
            continue
        kind = _format_of_bytes(content)
        if kind is _ZIPPED:
            raise InputError("It holds a zip within a zip. Unzip it, and open the file inside.")
        try:
            inner = kind.read(content, allowance, progress) if kind.read else ()
        except NoUsage:
            continue
        sources += [replace(source, name=f"{path.name} {source.name}".strip()) for source in inner]
    return sources


_ZIPPED = Format("a zip", lambda glance: glance.head.startswith(ZIP), _read_zip)

FORMATS = (
    Format(
        "a PDF",
        lambda glance: is_pdf(glance.head),
        advice=(
            "A bill's figures must be confirmed before they are priced. Import it in the window, "
            "or see them with ratedesk usage."
        ),
    ),
    Format(
        "an xls workbook",
        lambda glance: glance.head.startswith(b"\xd0\xcf\x11\xe0"),
        read_old_workbook,
    ),
    Format(
        "packed with gzip",
        lambda glance: glance.head.startswith(b"\x1f\x8b"),
        advice="Unpack it, and open the file inside.",
    ),
    Format(
        "an xlsx workbook",
        lambda glance: "xl/workbook.xml" in glance.members,
        read_workbook,
        stream_workbook,
    ),
    Format(
        "an ods workbook",
        lambda glance: {"mimetype", "content.xml"} <= glance.members.keys(),
        read_workbook,
    ),
    Format(
        "a document, but not a workbook",
        lambda glance: "mimetype" in glance.members or "[Content_Types].xml" in glance.members,
        advice="Save it as xlsx or CSV.",
    ),
    _ZIPPED,
    Format("empty", lambda glance: not glance.text, advice="Export the usage again."),
    Format(
        "a web page",
        _is_web_page,
        lambda data, _, progress: [read_web_page(decode(data), progress)],
    ),
    Format("XML", _is_xml, lambda data, _, progress: [parse_feed(decode(data).lstrip(), progress)]),
    Format("not text, a workbook, Green Button XML or a zip of one", _is_binary),
    Format(
        "text",
        lambda glance: True,
        lambda data, _, progress: [read_text(decode(data), progress)],
        stream_text,
    ),
)
"""The first format that recognizes a file is its format."""


def _glance_at(file: IO[bytes]) -> Glance:
    head, members = file.read(_HEAD_BYTES), {}
    if head.startswith(ZIP):
        with open_zip(file) as archive:
            members = {member.filename: member.file_size for member in files_in(archive)}
    file.seek(0)
    return Glance(head, ascii_in(head)[:_HEAD_LETTERS].lstrip(), members)


def _format_of(glance: Glance) -> Format:
    return next(kind for kind in FORMATS if kind.recognizes(glance))


def _format_of_bytes(data: bytes) -> Format:
    if len(data) > LARGEST_FILE:
        raise InputError(f"It holds over {LARGEST_FILE // 1_000_000} MB. Export fewer years.")
    check_member_count(data)
    return _format_of(_glance_at(io.BytesIO(data)))


def open_sources(data: bytes, progress: Progress = no_progress) -> list[Source]:
    """A usage file's tables and feeds."""
    kind = _format_of_bytes(data)
    if kind.read is None:
        raise NoUsage(f"It is {kind.name}. {kind.advice}".strip())
    return list(kind.read(data, Allowance(), progress))


@contextmanager
def open_stream(path: Path) -> Iterator[RowStream]:
    """A billing extract's rows. A zip stands for the one file that it holds."""
    with ExitStack() as stack:
        file = stack.enter_context(opened(path))
        glance = _glance_at(file)
        size = sum(glance.members.values()) or path.stat().st_size
        # Opening any zip here, a workbook too, words the damage that its rows may run into.
        archive = stack.enter_context(open_zip(file)) if glance.members else None
        if archive and _format_of(glance) is _ZIPPED:
            members = files_in(archive)
            if len(members) != 1 or members[0].flag_bits & 1:
                raise InputError("A zip must hold just the extract, with no password. Unzip it.")
            file = stack.enter_context(archive.open(members[0]))
            glance = _glance_at(file)
        kind = _format_of(glance)
        if kind.stream is None:
            raise InputError(f"It is {kind.name}. An extract must be CSV, xlsx or a zipped CSV.")
        yield kind.stream(file, size)
