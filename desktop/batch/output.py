"""A batch's rows as CSV or as a workbook. Customers' text stays text in both."""

import csv
import io
import tempfile
from collections.abc import Iterable
from itertools import chain, islice
from pathlib import Path
from typing import IO

from desktop.batch.task import TEXT, Columns, Summary
from desktop.exhibits.export import inert

SHEET_ROWS = 1_000_000
"""The accounts on one worksheet, a little under Excel's limit. More go on to another."""

_WIDTHS = {"name": 32, "error": 40, "notes": 60}
_USUAL_WIDTH = 18


def write_results(
    path: Path, columns: Columns, rows: Iterable[list[str]], summary: Summary
) -> None:
    with path.open("wb") as file:
        if path.suffix == ".csv":
            _write_csv(file, columns, rows)
            return
        # openpyxl keeps its rows in the temp folder, where a killed batch would leave them.
        usual, tempfile.tempdir = tempfile.tempdir, str(path.parent)
        try:
            _write_workbook(file, columns, rows, summary)
        finally:
            tempfile.tempdir = usual


def _write_csv(file: IO[bytes], columns: Columns, rows: Iterable[list[str]]) -> None:
    typed = [at for at, form in enumerate(columns.values()) if form == TEXT]
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")  # Excel garbles accents with no mark.
    try:
        writer = csv.writer(text)
        writer.writerow(columns)
        for row in rows:
            for at in typed:
                row[at] = row[at] and inert(row[at])
            writer.writerow(row)
    finally:
        text.detach()


def _write_workbook(
    file: IO[bytes], columns: Columns, rows: Iterable[list[str]], summary: Summary
) -> None:
    from desktop.exhibits import workbook  # openpyxl is slow to import

    book, remaining = workbook.new_workbook(), iter(rows)
    widths = {heading: _WIDTHS.get(heading, _USUAL_WIDTH) for heading in columns}
    numeric = [heading for heading, form in columns.items() if form != TEXT]
    try:
        while (first := list(islice(remaining, 1))) or not book.sheetnames:
            title = f"Accounts {len(book.sheetnames) + 1}".removesuffix(" 1")
            sheet = workbook.list_sheet(book, title, widths, numeric, SHEET_ROWS, "C2")
            for row in islice(chain(first, remaining), SHEET_ROWS):
                cells = zip(row, columns.values(), strict=True)
                sheet.append([workbook.plain_cell(sheet, text, form) for text, form in cells])
        workbook.add_exhibit(book, "Summary", summary.exhibit())
    finally:
        book.save(file)  # Only saving removes its temporary files. A failed one is discarded.
