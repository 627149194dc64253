"""An xlsx workbook as tables."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time
from typing import IO, Any

from rates_db.base.delimited import Row, clean
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.usage.formats.archive import Allowance, unpack
from rates_db.usage.model import MOST_CELLS
from rates_db.usage.tables.table import RowStream, SourceTable

_MOST_TEXT = 200_000_000
_CELL = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,7})(\d{1,12})""")
_CHUNK = 1_000_000
_XML_PER_TEXT = 6
"""About how many bytes of a sheet's XML hold one byte of its text."""


def read_workbook(data: bytes, allowance: Allowance, progress: Progress) -> list[SourceTable]:
    check_size(unpack(data, allowance))
    from python_calamine import CalamineError, CalamineWorkbook  # heavy, and seldom needed

    tables = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for index, name in enumerate(workbook.sheet_names):
            progress(index, len(workbook.sheet_names))
            values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = [(n, [cell_text(cell) for cell in row]) for n, row in enumerate(values, start=1)]
            tables.append(SourceTable([row for row in rows if any(row[1])], name))
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException whose class cannot be imported.
        panicked = type(error).__name__ == "PanicException"
        if not (panicked or isinstance(error, CalamineError | OverflowError | ValueError)):
            raise
        raise InputError(f"The workbook cannot be read ({error}). Save it again.") from None
    return tables


def stream_workbook(file: IO[bytes], size: int) -> RowStream:
    return RowStream(_workbook_rows(file), "", size // _XML_PER_TEXT)


def _workbook_rows(file: IO[bytes]) -> Iterator[Row]:
    """A workbook's rows, through openpyxl. It is slower than calamine, but reads row by row."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like, which are not read
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            for number, row in enumerate(sheet.iter_rows(), start=1):
                if any(cells := [_streamed_text(cell) for cell in row]):
                    yield number, cells
    except (KeyError, ValueError, TypeError, SyntaxError, IndexError) as error:
        raise InputError(f"The workbook cannot be read ({error}). Save it as CSV.") from None


def _streamed_text(cell: Any) -> str:
    """A cell as text. A number formatted as 000000 gets its leading zeros back."""
    if cell.value is None:
        return ""
    if isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    return cell_text(cell.value)


def cell_text(cell: object) -> str:
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits; what lies beyond them is noise of its binary numbers.
        text = f"{cell:.15g}"
        # A fourth place tells the reader that 1.234 is not a thousand and something.
        return f"{text}0" if re.fullmatch(r"-?\d{1,3}\.\d{3}", text) else text
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    if isinstance(cell, date | time):
        return cell.isoformat()
    return clean(str(cell))


def check_size(members: Mapping[str, bytes]) -> None:
    """Refuse a workbook too large for calamine, which fills in each sheet's whole rectangle."""
    if any(b"<!DOCTYPE" in part or b"<!ENTITY" in part for part in members.values()):
        raise InputError("The workbook declares XML entities, which no spreadsheet writes.")
    sheets = [part for part in members.values() if b"sheetData" in part]
    if sum(map(_area, sheets)) > MOST_CELLS or _shared_text(members, sheets) > _MOST_TEXT:
        raise InputError(
            f"The workbook spans over {MOST_CELLS:,} cells, or holds too much text. "
            "Copy the usage to a new workbook, or save it as CSV."
        )


def _area(sheet: bytes) -> int:
    """Rows times columns, out to the farthest cell that the sheet names."""
    rows, columns = 1, 1
    for start in range(0, len(sheet), _CHUNK):
        if cells := _CELL.findall(sheet, start, start + _CHUNK + 30):
            letters, numbers = zip(*cells, strict=True)
            columns = max(columns, *map(_column_number, set(letters)))
            rows = max(rows, *map(int, set(numbers)))
        if rows * columns > MOST_CELLS:
            break
    return rows * columns


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters.upper())))


def _shared_text(members: Mapping[str, bytes], sheets: list[bytes]) -> int:
    strings = b"".join(part for name, part in members.items() if "sharedstrings" in name.lower())
    long = {index: size for index, size in enumerate(_string_sizes(strings)) if size > 500}
    if not long:
        return 0
    pattern = re.compile(rb't="s"[^>]*>\s*<(?:\w+:)?v>(\d{1,9})<')
    uses = Counter(int(match[1]) for sheet in sheets for match in pattern.finditer(sheet))
    return sum(size * uses[index] for index, size in long.items())


def _string_sizes(strings: bytes) -> Iterator[int]:
    start = 0
    for match in re.finditer(rb"</(?:\w+:)?si>|<(?:\w+:)?si ?/>", strings):
        yield match.start() - start
        start = match.end()
