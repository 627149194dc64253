"""Zip files, opened within limits."""

import io
import zipfile
import zlib

from rates_db.base.errors import InputError

MOST_UNPACKED = 100_000_000
MOST_MEMBERS = 2000


class Allowance:
    """How much more may be unpacked from one file, counting workbooks inside it."""

    def __init__(self) -> None:
        self.left = MOST_UNPACKED


def unpack(data: bytes, allowance: Allowance) -> dict[str, bytes]:
    """Every member by name. zipfile stops at a member's declared size, so that can be trusted."""
    try:
        if data.count(b"PK\x01\x02") > MOST_MEMBERS:
            raise InputError(f"It holds over {MOST_MEMBERS:,} files. Unzip the one with the usage.")
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            allowance.left -= sum(member.file_size for member in members)
            if allowance.left < 0:
                raise InputError(
                    f"It unpacks to over {MOST_UNPACKED // 1_000_000} MB. "
                    "Export fewer years or fewer meters."
                )
            return {member.filename: _read(archive, member) for member in members}
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        ValueError,
        RuntimeError,
        IndexError,
    ):
        raise InputError("It is a damaged zip file or workbook. Export it again.") from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise InputError("It is locked with a password. Unzip it, and open the file inside.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("It is packed in an unusual way. Unzip it, and open the file inside.")
    with archive.open(member) as file:
        # Asking for a size keeps the decompressor from running past it. One more byte checks it.
        return file.read(member.file_size + 1)
