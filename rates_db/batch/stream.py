"""An extract's rows, read as they are needed and never all at once."""

import codecs
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from msgspec import Struct

from rates_db.base.errors import InputError
from rates_db.base.files import encoding_of, opened
from rates_db.usage.formats.text import LONGEST_LINE, SAMPLE, find_delimiter, split_rows
from rates_db.usage.formats.workbook import cell_text
from rates_db.usage.tables.table import Row

_AS_WINDOWS_1252 = "ratedesk.cp1252"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 as Windows-1252. They may first appear far down a file."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WINDOWS_1252, _as_windows_1252)


class Stream(Struct):
    rows: Iterator[Row]
    delimiter: str
    size: int
    """About how many bytes the rows would be as text."""


@contextmanager
def open_stream(path: Path) -> Iterator[Stream]:
    with ExitStack() as stack:
        file: IO[bytes] = stack.enter_context(opened(path))
        size = path.stat().st_size
        try:
            if file.read(4) == b"PK\x03\x04":
                archive = stack.enter_context(zipfile.ZipFile(file))
                members = [
                    m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename
                ]
                size = sum(member.file_size for member in members)
                if "xl/workbook.xml" in archive.namelist():
                    yield Stream(_workbook_rows(file), "", size // 6)
                    return
                if len(members) != 1 or members[0].flag_bits & 1:
                    raise InputError(
                        "A zip must hold just the extract, with no password. Unzip it."
                    )
                file = stack.enter_context(archive.open(members[0]))
            file.seek(0)
            head = file.read(SAMPLE)
            if head.startswith((b"PK\x03\x04", b"%PDF", b"\xd0\xcf")):
                raise InputError("It is not text or an xlsx workbook. Unzip it, or save it as CSV.")
            file.seek(0)
            encoding = encoding_of(head)
            delimiter = find_delimiter(head.decode(encoding, "replace"))
            text = stack.enter_context(io.TextIOWrapper(file, encoding, _AS_WINDOWS_1252))
            yield Stream(
                split_rows(iter(lambda: text.readline(LONGEST_LINE + 1), ""), delimiter),
                delimiter,
                size,
            )
        except (zipfile.BadZipFile, zlib.error, EOFError):
            raise InputError("It is a damaged zip file or workbook. Export it again.") from None


def _workbook_rows(file: IO[bytes]) -> Iterator[Row]:
    """A workbook's rows, through openpyxl. It is slower than calamine, but reads row by row."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like, which are not read
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            for number, row in enumerate(sheet.iter_rows(), start=1):
                if any(cells := [_text(cell) for cell in row]):
                    yield number, cells
    except (KeyError, ValueError, TypeError, SyntaxError, IndexError) as error:
        raise InputError(f"The workbook cannot be read ({error}). Save it as CSV.") from None


def _text(cell: Any) -> str:
    """A cell as text. A number formatted as 000000 gets its leading zeros back."""
    if cell.value is None:
        return ""
    if isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    return cell_text(cell.value)
