"""A web page's tables, which some portals save under the name of a workbook."""

from html.parser import HTMLParser

from rates_db.base.delimited import LONGEST_LINE, clean
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress
from rates_db.usage.formats.workbook import table_of
from rates_db.usage.model import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from rates_db.usage.tables.table import SourceTable

_LINES = {"tr", "table", "caption", "p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "li"}
_UNSEEN = {"script", "style", "title", "xml"}
_MOST_SPANNED = 1000
_CHUNK = 1 << 18


def _span(text: str | None) -> int:
    """The number in a colspan or a rowspan, within limits."""
    if not text or not text.isdecimal():
        return 1
    return min(max(1, int(text[:9])), _MOST_SPANNED)


class _Page(HTMLParser):
    """Each row of a table becomes a row, and so does each line of text outside the tables."""

    def __init__(self) -> None:
        super().__init__()
        self.grid: list[list[str]] = [[]]
        self.merged: list[tuple[tuple[int, int], int]] = []
        self.spanned: dict[int, int] = {}
        """For each column that a cell above reaches down into, that cell's last row."""
        self.text: list[str] = []
        self.width = 0
        """How many columns the open cell spans. It is 0 outside any cell."""
        self.cells, self.is_unseen = 0, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.is_unseen = True
        if tag in ("td", "th"):
            self._open_cell(dict(attrs))
        else:
            self._break_line(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.is_unseen = False
        if tag in ("td", "th"):
            self._close_cell()
        else:
            self._break_line(tag)

    def handle_data(self, data: str) -> None:
        if not self.is_unseen:
            self.text.append(data)

    def _break_line(self, tag: str) -> None:
        """Start a new row at a tag that ends a line. Within a cell, such a tag is a space."""
        if tag in ("tr", "table") or (tag in _LINES and not self.width):
            self._close_cell()
            if self.grid[-1]:
                self.grid.append([])
            if tag == "table":
                self.spanned = {}
        elif tag == "br" or tag in _LINES:
            self.text.append(" ")

    def _open_cell(self, attributes: dict[str, str | None]) -> None:
        self._close_cell()
        self.width, height = _span(attributes.get("colspan")), _span(attributes.get("rowspan"))
        row, cells = len(self.grid) - 1, self.grid[-1]
        while self.spanned.get(len(cells), -1) >= row:
            self._add([""])
        if height > 1:
            self.merged.append(((row, len(cells)), row + height - 1))
            self.spanned |= dict.fromkeys(
                range(len(cells), len(cells) + self.width), row + height - 1
            )

    def _close_cell(self) -> None:
        text = clean(" ".join("".join(self.text)[:LONGEST_LINE].split()))
        if text or self.width:
            self._add([text, *[""] * (self.width - 1)])
        self.text, self.width = [], 0

    def _add(self, cells: list[str]) -> None:
        self.grid[-1] += cells
        self.cells += len(cells)
        if len(self.grid[-1]) > MOST_COLUMNS:
            raise InputError(f"It has over {MOST_COLUMNS:,} columns. Export fewer meters.")
        if self.cells > MOST_CELLS or len(self.grid) > MOST_ROWS:
            raise InputError(
                f"It has over {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. "
                "Export fewer years or fewer meters."
            )


def read_web_page(text: str, progress: Progress) -> SourceTable:
    page = _Page()
    try:
        for start in range(0, len(text), _CHUNK):
            progress(start, len(text))
            page.feed(text[start : start + _CHUNK])
            if len(page.rawdata) > 8 * _CHUNK:  # Or each further piece would scan it all again.
                raise InputError("It is a web page with a tag that never ends. Save it again.")
    except AssertionError:  # html.parser's way to refuse a malformed declaration
        raise InputError("It is a damaged web page. Save it again.") from None
    page.handle_endtag("table")
    return table_of(page.grid, page.merged, "", is_hidden=False)
