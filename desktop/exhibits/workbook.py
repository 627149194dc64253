"""A table as a workbook. Figures are numbers there, and users' text stays text."""

import io
import re
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from desktop.exhibits.model import Cell, Table, shown

MONEY = '"$"#,##0.00'
_WIDEST, _MEASURED_ROWS = 50, 200


def sheet_cell(sheet: Any, cell: Cell, is_bold: bool = False) -> Any:
    made: Any = WriteOnlyCell(sheet)
    if not isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", cell.exact):
        made.value, made.number_format = date.fromisoformat(cell.exact), "m/d/yyyy"
    elif not isinstance(cell, str) and re.fullmatch(r"-?[\d.]+", cell.exact):
        made.value = Decimal(cell.exact)
        made.number_format = (
            MONEY if "$" in cell.shown else "0.0%" if "%" in cell.shown else "General"
        )
    elif text := ILLEGAL_CHARACTERS_RE.sub(" ", shown(cell)):
        made.value, made.data_type = text, "s"
    if is_bold:
        made.font = Font(bold=True)
    return made


def as_workbook(table: Table) -> bytes:
    book, out = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet(table.title[:31] or None)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.headings))}{len(table.rows) + 1}"
    for at, heading in enumerate(table.headings):
        widest = max(
            len(shown(cell)) for cell in (heading, *(r[at] for r in table.rows[:_MEASURED_ROWS]))
        )
        sheet.column_dimensions[get_column_letter(at + 1)].width = min(_WIDEST, widest + 4)
    sheet.append([sheet_cell(sheet, heading, is_bold=True) for heading in table.headings])
    for row in table.rows:
        sheet.append([sheet_cell(sheet, cell) for cell in row])
    book.save(out)
    return out.getvalue()
