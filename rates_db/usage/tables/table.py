"""Rows of text cells: what delimited text, a paste and a worksheet all become."""

from msgspec import Struct

Row = tuple[int, list[str]]
"""A row's number in its file, from 1, and its cells."""


class SourceTable(Struct, frozen=True):
    rows: list[Row]
    """The rows that are not blank."""
    name: str = ""
    delimiter: str = ""
    """What parts the cells of a text file. A worksheet has none."""


def clean(cell: str) -> str:
    """A cell without its padding, or the marks that make a spreadsheet keep it as text."""
    cell = cell.rstrip("\0").strip()
    if cell.isascii() and cell[:1] not in ("=", "'"):
        return cell
    cell = " ".join(cell.strip("\ufeff\u200b\u200e").split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell.startswith("'") else cell
