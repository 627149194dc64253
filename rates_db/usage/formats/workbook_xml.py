"""What must be found in a workbook's XML because calamine does not tell: its size, and errors."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from html import unescape
from xml.parsers import expat

from rates_db.base.errors import InputError
from rates_db.usage.cells.numbers import UNCALCULATED
from rates_db.usage.model import MOST_CELLS

TOO_LARGE = (
    f"The workbook spans over {MOST_CELLS:,} cells, or holds too much text. "
    "Copy the usage to a new workbook, or save it as CSV."
)
_MOST_TEXT = 200_000_000
_CELL = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,7})(\d{1,12})""")
_FAILED = re.compile(
    rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"([^<>]{0,200})>(<f(?:[^<>]{0,200}/>|[^<]{0,9000}</f>))?'
    rb"(?:<v>(#[^<]{1,15})</v>|<v ?/>|<v></v>)?</c>"
)
_CHUNK = 1_000_000


def failed_cells(members: Mapping[str, bytes]) -> dict[str, dict[tuple[int, int], str]]:
    """For each sheet of an xlsx, its errors and its formulas with no value, by row and column."""
    links = _attributes(members.get("xl/_rels/workbook.xml.rels", b""), b"Relationship")
    files = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
    found = {}
    for sheet in _attributes(members.get("xl/workbook.xml", b""), b"sheet"):
        xml = members.get(f"xl/{files.pop(sheet.get('r:id'), '')}", b"")
        found[sheet.get("name", "")] = {
            (int(row) - 1, _column_number(column) - 1): error.decode("latin-1") or UNCALCULATED
            for column, row, kind, formula, error in _FAILED.findall(xml)
            if error or (formula and b't="str"' not in kind)
        }
    return found


def _attributes(xml: bytes, tag: bytes) -> Iterator[dict[str, str]]:
    for element in re.findall(rb"<%b ([^<>]{1,2000})>" % tag, xml):
        pairs = re.findall(r'([\w:]{1,30})="([^"]*)"', element.decode(errors="replace"))
        yield {key: unescape(value) for key, value in pairs}


def check_size(members: Mapping[str, bytes]) -> None:
    """Refuse a workbook too large for calamine, which fills in each sheet's whole rectangle."""
    if any(b"<!DOCTYPE" in part or b"<!ENTITY" in part for part in members.values()):
        raise InputError("The workbook declares XML entities, which no spreadsheet writes.")
    sheets = [part for part in members.values() if b"sheetData" in part]
    if sum(map(_area, sheets)) > MOST_CELLS or _shared_text(members, sheets) > _MOST_TEXT:
        raise InputError(TOO_LARGE)
    if "content.xml" in members:
        _OdsSize().check(members["content.xml"])


class _OdsSize:
    """Measures an ods, in which one element can stand for millions of rows or cells."""

    def __init__(self) -> None:
        self.area = self.text = 0
        self.rows = self.columns = self.widest = self.deepest = 0
        self.down = self.across = 1
        """How many times the row, and the cell, are repeated."""

    def check(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self.start, self.characters
        try:
            parser.Parse(xml, True)
        except (expat.ExpatError, ValueError, LookupError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"The workbook cannot be read ({error}). Save it again.") from None

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "table:table":
            self.area += self.widest * self.deepest
            self.rows = self.widest = self.deepest = 0
        elif tag == "table:table-row":
            self.down = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self.rows, self.columns = self.rows + self.down, 0
        elif tag.endswith("table-cell"):
            self.across = abs(int(attributes.get("table:number-columns-repeated", 1)))
            self.columns += self.across
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                self.widest, self.deepest = max(self.widest, self.columns), self.rows
                self.characters("".join(attributes.values()))
        elif tag == "text:s":
            self.characters(" ", abs(int(attributes.get("text:c", 1))))

    def characters(self, text: str, times: int = 1) -> None:
        if text.strip() or times > 1:
            self.text += len(text) * times * self.down * self.across
        if self.area + self.widest * self.deepest > MOST_CELLS or self.text > _MOST_TEXT:
            raise InputError(TOO_LARGE)


def _area(sheet: bytes) -> int:
    """Rows times columns, out to the farthest cell that the sheet names."""
    rows, columns = 1, 1
    for start in range(0, len(sheet), _CHUNK):
        cells = _CELL.findall(sheet, start, start + _CHUNK + 30)
        if cells:
            letters, numbers = zip(*cells, strict=True)
            columns = max(columns, *map(_column_number, set(letters)))
            rows = max(rows, *map(int, set(numbers)))
        if rows * columns > MOST_CELLS:
            break
    return rows * columns


def _column_number(letters: bytes) -> int:
    """A column's number from its letters: A is 1, and AA is 27."""
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters.upper())))


def _shared_text(members: Mapping[str, bytes], sheets: list[bytes]) -> int:
    """The size of the long shared strings, counting each once for every cell that uses it."""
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
