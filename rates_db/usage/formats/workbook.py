"""An xlsx, xls or ods workbook as tables."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time
from typing import IO, Any

from rates_db.base.delimited import Row, clean
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.usage.cells.dates import is_year
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.formats.archive import Allowance, unpack
from rates_db.usage.formats.workbook_xml import TOO_LARGE, check_size, failed_cells
from rates_db.usage.model import MOST_CELLS
from rates_db.usage.tables.table import RowStream, SourceTable

_XML_PER_TEXT = 6
"""About how many bytes of a sheet's XML hold one byte of its text."""


def read_workbook(data: bytes, allowance: Allowance, progress: Progress) -> list[SourceTable]:
    """An xlsx or ods workbook's sheets."""
    members = unpack(data, allowance)
    check_size(members)
    return _sheets(data, failed_cells(members), progress)


def read_old_workbook(data: bytes, allowance: Allowance, progress: Progress) -> list[SourceTable]:
    """An xls workbook's sheets."""
    return _sheets(data, {}, progress)


def _sheets(
    data: bytes, failed: Mapping[str, Mapping[tuple[int, int], str]], progress: Progress
) -> list[SourceTable]:
    """A table for each sheet. `failed` has the text of cells that calamine gives as empty."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum  # heavy

    tables, cells = [], 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for index, about in enumerate(workbook.sheets_metadata):
            progress(index, len(workbook.sheets_metadata))
            sheet = workbook.get_sheet_by_name(about.name)
            cells += sheet.total_height * sheet.total_width
            if cells > MOST_CELLS:
                raise InputError(TOO_LARGE)
            grid = [[*map(cell_text, row)] for row in sheet.to_python(skip_empty_area=False)]
            _put_back(failed.get(about.name, {}), grid)
            merged = [(first, last[0]) for first, last in sheet.merged_cell_ranges or ()]
            tables.append(
                table_of(grid, merged, about.name, about.visible != SheetVisibleEnum.Visible)
            )
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust arrives as a BaseException whose class cannot be imported.
        panicked = type(error).__name__ == "PanicException"
        if not (panicked or isinstance(error, CalamineError | OverflowError | ValueError)):
            raise
        text = f"It is a damaged or password-locked workbook ({error}). Save it as xlsx or CSV."
        raise InputError(text) from None
    return tables


def _put_back(cells: Mapping[tuple[int, int], str], grid: list[list[str]]) -> None:
    """Write each failed cell's text into the grid, where calamine left it empty."""
    for (row, column), text in cells.items():
        grid += [[] for _ in range(row + 1 - len(grid))]
        grid[row] += [""] * (column + 1 - len(grid[row]))
        grid[row][column] = grid[row][column] or text


def table_of(
    grid: list[list[str]], merged: Sequence[tuple[tuple[int, int], int]], name: str, is_hidden: bool
) -> SourceTable:
    """A sheet as a table. Each `merged` cell is given by its row and column, and its last row.

    A label or a date is repeated down the rows that it spans. A figure is not, as it would be
    counted again.
    """
    cells_left = MOST_CELLS
    for (top, at), last in merged:
        text = "".join(grid[top][at : at + 1]) if top < len(grid) else ""
        if not text or (is_number(text) and not is_year(text)):
            continue
        cells_left -= last - top
        if cells_left <= 0:
            continue
        for cells in grid[top + 1 : last + 1]:
            if any(map(is_number, cells)):
                cells += [""] * (at + 1 - len(cells))
                cells[at] = text
    rows = [(number, cells) for number, cells in enumerate(grid, start=1) if any(cells)]
    return SourceTable(rows, name, is_hidden=is_hidden)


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
                cells = [_streamed_text(cell) for cell in row]
                if any(cells):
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
