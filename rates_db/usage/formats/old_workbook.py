"""An xls workbook as tables.

calamine reads xls too, but it lays out every sheet's whole rectangle as it opens the file, so one
far-flung cell could take gigabytes before the size is known. xlrd reads a sheet at a time.
"""

import io
from typing import Any

from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.usage.formats.archive import Allowance
from rates_db.usage.formats.workbook import cell_text, table_of
from rates_db.usage.formats.workbook_xml import TOO_LARGE
from rates_db.usage.model import MOST_CELLS
from rates_db.usage.tables.table import SourceTable


def read_old_workbook(data: bytes, allowance: Allowance, progress: Progress) -> list[SourceTable]:
    import xlrd  # seldom needed

    tables, cells = [], 0
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
        for index in range(book.nsheets):
            progress(index, book.nsheets)
            sheet = book.sheet_by_index(index)
            if (cells := cells + sheet.nrows * sheet.ncols) > MOST_CELLS:
                raise InputError(TOO_LARGE)
            grid = [[_text(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
            tables.append(table_of(grid, (), sheet.name, bool(sheet.visibility)))
            book.unload_sheet(index)
    except InputError:
        raise
    except Exception:  # On a damaged file xlrd raises whatever its parsing runs into.
        raise InputError(
            "It is a damaged or password-locked workbook, or no workbook. Save it as xlsx or CSV."
        ) from None
    return tables


def _text(cell: Any, date_mode: Any) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 100_000:
        moment = xlrd.xldate.xldate_as_datetime(cell.value, date_mode)
        return cell_text(moment.time() if cell.value < 1 else moment)
    return cell_text(cell.value)
