"""A quote as bytes: the same in the database, in its backup and on the share.

A line of checksums comes first, then a line of heading, then the rest, packed. Indexing a file
reads only the two lines. Release 1.0 reads this format, within the limits below.
"""

import hashlib
import zlib
from contextlib import suppress
from pathlib import Path

import msgspec

from rates_db.base.errors import InputError
from rates_db.base.files import LARGEST_FILE
from rates_db.storage.quotes.record import Heading, Quote

FORMAT = b"RateDesk quote 1"
QUOTE, MARKER = ".quote", ".deleted"
"""The suffixes of a quote's file, and of the empty file that says a quote was deleted."""
OUTCOME = ".outcome"

_LONGEST_HEADING = 200_000
_LARGEST_BODY = 200_000_000


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


def encode(quote: Quote) -> bytes:
    heading = msgspec.json.encode(quote.heading)
    body = zlib.compress(msgspec.msgpack.encode((quote.case, quote.result, quote.pdf)))
    return b"%s %s %s\n%s\n%s" % (FORMAT, _digest(heading), _digest(body), heading, body)


def check_size(quote: Quote) -> None:
    """Refuse a quote that other desks could not read."""
    body = len(quote.case.encode()) + len(quote.result.encode()) + len(quote.pdf)
    heading = len(msgspec.json.encode(quote.heading))
    if heading >= _LONGEST_HEADING or body >= _LARGEST_BODY or len(encode(quote)) > LARGEST_FILE:
        raise InputError("This quote is too large to store. Quote fewer buildings at a time.")


def _heading(sums: bytes, line: bytes) -> Heading | None:
    with suppress(msgspec.DecodeError):
        if sums.startswith(b"%s %s " % (FORMAT, _digest(line))):
            return msgspec.json.decode(line, type=Heading)
    return None


def read_heading(path: Path) -> Heading | None:
    """A file's heading. None if that is damaged, half copied, or from a newer release."""
    with suppress(OSError), path.open("rb") as file:
        return _heading(file.readline(200), file.readline(_LONGEST_HEADING).rstrip(b"\n"))
    return None


def sound_heading(content: bytes) -> Heading | None:
    """The heading of a quote's bytes, if all of them pass their checksums."""
    sums, _, rest = content.partition(b"\n")
    line, _, body = rest.partition(b"\n")
    return _heading(sums, line) if sums.endswith(_digest(body)) else None


def is_copy_of(content: bytes, quote_id: str) -> bool:
    heading = sound_heading(content)
    return heading is not None and heading.id == quote_id


def decode(content: bytes) -> Quote | None:
    """The quote, or None if its bytes are damaged."""
    with suppress(zlib.error, msgspec.DecodeError):
        heading = sound_heading(content)
        if heading:
            body = zlib.decompressobj().decompress(content.split(b"\n", 2)[2], _LARGEST_BODY)
            return Quote(heading, *msgspec.msgpack.decode(body, type=tuple[str, str, bytes]))
    return None


def content_of(path: Path) -> bytes:
    """A file's bytes, or none if it is missing. Any other failure is raised: it may pass."""
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return b""
