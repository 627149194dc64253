"""A batch's rows as CSV or as a workbook. Customers' text stays text in both."""

import csv
import io
import tempfile
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from desktop.batch.summary import BatchSummary, summary_exhibit
from desktop.exhibits.export import inert
from desktop.exhibits.model import Cell, Figure, Table

SHEET_ROWS = 1_000_000
"""The accounts on one worksheet, a little under Excel's limit. More go on to another."""

_MONEY = '"$"#,##0.00'
_FORMATS = {"saving": _MONEY, "therms": "General", "bills": "General"}
_WIDTHS = {"account": 16, "name": 32, "error": 40, "notes": 60, "quote": 18}


def write_results(
    path: Path, headings: Sequence[str], rows: Iterable[list[str]], summary: BatchSummary
) -> None:
    with path.open("wb") as file:
        if path.suffix == ".csv":
            _write_csv(file, headings, rows)
            return
        # openpyxl keeps its rows in the temp folder, where a killed batch would leave them.
        usual, tempfile.tempdir = tempfile.tempdir, str(path.parent)
        try:
            _write_workbook(file, headings, rows, summary)
        finally:
            tempfile.tempdir = usual


def _write_csv(file: IO[bytes], headings: Sequence[str], rows: Iterable[list[str]]) -> None:
    typed = [headings.index(name) for name in ("account", "name", "error", "notes")]
    text = io.TextIOWrapper(
        file, "utf-8-sig", newline=""
    )  # Without the mark, Excel garbles accents.
    try:
        writer = csv.writer(text)
        writer.writerow(headings)
        for row in rows:
            for at in typed:
                row[at] = row[at] and inert(row[at])
            writer.writerow(row)
    finally:
        text.detach()


def _write_workbook(
    file: IO[bytes], headings: Sequence[str], rows: Iterable[list[str]], summary: BatchSummary
) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    bold = Font(bold=True)

    def cell(sheet: Any, value: str, number_format: str = "", heading: bool = False) -> Any:
        if not value:
            return None
        content: Any = Decimal(value) if number_format else ILLEGAL_CHARACTERS_RE.sub(" ", value)
        made = WriteOnlyCell(sheet, content)
        if number_format:
            made.number_format = number_format
        else:
            made.data_type = "s"  # Or a name that starts with = would be a formula.
        if heading:
            made.font = bold
        return made

    def exhibit_cell(sheet: Any, value: Cell) -> Any:
        if isinstance(value, Figure):
            return cell(sheet, value.exact, _MONEY if "$" in value.shown else "#,##0")
        return cell(sheet, value)

    workbook, remaining = Workbook(write_only=True), iter(rows)
    formats = [_MONEY if h.endswith("_total") else _FORMATS.get(h, "") for h in headings]
    try:
        while (first := list(islice(remaining, 1))) or not workbook.sheetnames:
            sheet = workbook.create_sheet(
                f"Accounts {len(workbook.sheetnames) + 1}".removesuffix(" 1")
            )
            sheet.freeze_panes = "C2"
            for at, heading in enumerate(headings, start=1):
                sheet.column_dimensions[get_column_letter(at)].width = _WIDTHS.get(heading, 16)
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{SHEET_ROWS + 1}"
            sheet.append([cell(sheet, heading, heading=True) for heading in headings])
            for row in islice(chain(first, remaining), SHEET_ROWS):
                sheet.append(
                    [cell(sheet, value, kind) for value, kind in zip(row, formats, strict=True)]
                )
    except BaseException:
        workbook.save(file)  # Only saving removes its temporary files; the caller discards this.
        raise
    sheet = workbook.create_sheet("Summary")
    for letter in "ABCDE":
        sheet.column_dimensions[letter].width = 22
    for part in filter(None, summary_exhibit(summary).parts):
        if isinstance(part, Table):
            sheet.append([cell(sheet, heading, heading=True) for heading in part.headings])
            for cells in part.rows:
                sheet.append([exhibit_cell(sheet, value) for value in cells])
        else:
            sheet.append([cell(sheet, str(part))])
        sheet.append([])
    workbook.save(file)
