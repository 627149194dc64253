"""Tables and exhibits as a workbook. Figures are numbers there, and users' text stays text."""

import io
import re
import textwrap
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from desktop.exhibits.model import MONEY, Bullets, Cell, Chart, Exhibit, Table, count, shown

_WIDEST, _MEASURED_ROWS = 50, 200
_PAGE_COLUMNS, _PAGE_WIDTH = 7, 18
_CHART_ROWS = 16
_BOLD = Font("Calibri", 11, bold=True)  # As the other cells are, which a bare Font is not.
_LETTER_PAPER = 1
_FILTER_BUTTON = 2
"""The indent that keeps a heading clear of its filter's button."""


def new_workbook() -> Any:
    return Workbook(write_only=True)


def plain_cell(sheet: Any, text: str, number_format: str = "") -> Any:
    """Text or, with a format, the number whose digits it is."""
    if not text:
        return None
    made: Any = WriteOnlyCell(sheet)
    if number_format:
        made.value, made.number_format = Decimal(text), number_format
    else:
        made.value = ILLEGAL_CHARACTERS_RE.sub(" ", text)
        made.data_type = "s"  # Or a name that starts with = would be a formula.
    return made


def _cell(sheet: Any, cell: Cell, is_bold: bool = False) -> Any:
    if not isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", cell.exact):
        made: Any = WriteOnlyCell(sheet)
        made.value, made.number_format = date.fromisoformat(cell.exact), "m/d/yyyy"
    elif not isinstance(cell, str) and re.fullmatch(r"-?[\d.]+", cell.exact):
        whole = "General" if "." in cell.exact else "#,##0"
        form = MONEY if "$" in cell.shown else "0.00%" if "%" in cell.shown else whole
        made = plain_cell(sheet, cell.exact, form)
    else:
        made = plain_cell(sheet, shown(cell))
    if made and is_bold:
        made.font = _BOLD
    return made


def _heading(sheet: Any, text: str, is_numeric: bool, indent: int = 0) -> Any:
    made = _cell(sheet, text, is_bold=True)
    if made and is_numeric:
        made.alignment = Alignment(horizontal="right", indent=indent)
    return made


def _new_sheet(book: Any, title: str, widths: Iterable[int]) -> Any:
    """A sheet that prints on US Letter, one page wide."""
    sheet = book.create_sheet(title[:31] or None)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight, sheet.page_setup.paperSize = 0, _LETTER_PAPER
    for at, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(at)].width = width
    return sheet


def list_sheet(
    book: Any,
    title: str,
    widths: Mapping[str, int],
    numeric: Collection[str],
    rows: int,
    frozen: str,
) -> Any:
    """A sheet for a long list, with its headings written, frozen and filtered."""
    sheet = _new_sheet(book, title, widths.values())
    sheet.page_setup.orientation, sheet.freeze_panes = "landscape", frozen
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{rows + 1}"
    sheet.append([_heading(sheet, each, each in numeric, _FILTER_BUTTON) for each in widths])
    return sheet


class _Page:
    """A sheet that reads from top to bottom, as an exhibit does."""

    def __init__(self, book: Any, title: str) -> None:
        self.sheet, self.rows = _new_sheet(book, title, [_PAGE_WIDTH] * _PAGE_COLUMNS), 0
        self._table_rows = (0, 0)

    def add(self, cells: Iterable[Any] = ()) -> None:
        self.sheet.append(list(cells))
        self.rows += 1

    def paragraph(self, text: str, is_bold: bool = False) -> None:
        for line in textwrap.wrap(text, _PAGE_COLUMNS * _PAGE_WIDTH):
            self.add([_cell(self.sheet, line, is_bold)])

    def table(self, table: Table) -> None:
        self.paragraph(table.title, is_bold=True)
        headings = enumerate(table.headings)
        self.add(_heading(self.sheet, text, table.is_numeric(at)) for at, text in headings)
        self._table_rows = (self.rows, self.rows + len(table.rows))
        for row in table.rows:
            is_total = table.has_total and row is table.rows[-1]
            self.add(_cell(self.sheet, cell, is_total) for cell in row)

    def chart(self, chart: Chart) -> None:
        """A chart of bars, with the figures that it is drawn from."""
        (series,) = chart.series
        rows = [[chart.labels[int(x)], count(y)] for x, y in series.points]
        self.table(Table([chart.x_title, series.name], rows, chart.title))
        first, last = self._table_rows
        bars: Any = BarChart()
        bars.title, bars.legend, bars.width, bars.varyColors = chart.title, None, 20, False
        bars.x_axis.delete = bars.y_axis.delete = False
        bars.add_data(Reference(self.sheet, 2, first, 2, last), titles_from_data=True)
        bars.set_categories(Reference(self.sheet, 1, first + 1, 1, last))
        self.sheet.add_chart(bars, f"C{first}")
        for _ in range(max(0, _CHART_ROWS - len(rows))):
            self.add()


def add_exhibit(book: Any, title: str, exhibit: Exhibit) -> None:
    page = _Page(book, title)
    for part in filter(None, exhibit.parts):
        if isinstance(part, Table):
            page.table(part)
        elif isinstance(part, Chart):
            page.chart(part)
        elif isinstance(part, Bullets):
            page.paragraph(f"{part.title}: {'; '.join(part.items)}." if part.items else "")
        else:
            page.paragraph(part)
        page.add()


def _widths(headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> dict[str, int]:
    columns = zip(headings, *rows[:_MEASURED_ROWS], strict=True)
    return {str(cells[0]): min(_WIDEST, max(len(shown(c)) for c in cells) + 4) for cells in columns}


def as_workbook(content: Table | Exhibit) -> bytes:
    book, out = new_workbook(), io.BytesIO()
    if isinstance(content, Exhibit):
        add_exhibit(book, content.title, content)
    else:
        widths = _widths(content.headings, content.rows)
        numeric = [text for at, text in enumerate(content.headings) if content.is_numeric(at)]
        sheet = list_sheet(book, content.title, widths, numeric, len(content.rows), "A2")
        for row in content.rows:
            sheet.append([_cell(sheet, cell) for cell in row])
    book.save(out)
    return out.getvalue()
