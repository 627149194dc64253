"""Zip files, opened within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from rates_db.base.errors import InputError

MOST_UNPACKED = 100_000_000
MOST_MEMBERS = 2000
ZIP = b"PK\x03\x04"

_STRANGE = (OSError, ValueError, RuntimeError, IndexError)
"""What zipfile raises, besides BadZipFile, on damage that it does not expect."""


class Allowance:
    """How much more may be unpacked from one file, counting workbooks inside it."""

    def __init__(self) -> None:
        self.left = MOST_UNPACKED


@contextmanager
def open_zip(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    """A zip file. Damage that shows while it is open is an InputError too."""
    try:
        try:
            archive = zipfile.ZipFile(file)
        except _STRANGE:
            raise zipfile.BadZipFile from None
        with archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise InputError("It is a damaged zip file or workbook. Export it again.") from None


def files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """The members that are neither folders nor what macOS adds."""
    return [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]


def check_member_count(data: bytes) -> None:
    """Refuse a zip with so many members that merely listing them would be slow."""
    if data.startswith(ZIP) and data.count(b"PK\x01\x02") > MOST_MEMBERS:
        raise InputError(f"It holds over {MOST_MEMBERS:,} files. Unzip the one with the usage.")


def unpack(data: bytes, allowance: Allowance) -> dict[str, bytes]:
    """Every member by name. zipfile stops at a member's declared size, so that can be trusted."""
    with open_zip(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        allowance.left -= sum(member.file_size for member in members)
        if allowance.left < 0:
            raise InputError(
                f"It unpacks to over {MOST_UNPACKED // 1_000_000} MB. "
                "Export fewer years or fewer meters."
            )
        try:
            return {member.filename: _read(archive, member) for member in members}
        except InputError:
            raise
        except _STRANGE:
            raise zipfile.BadZipFile from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise InputError("It is locked with a password. Unzip it, and open the file inside.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("It is packed in an unusual way. Unzip it, and open the file inside.")
    with archive.open(member) as file:
        # Asking for a size keeps the decompressor from running past it. One more byte checks it.
        return file.read(member.file_size + 1)
