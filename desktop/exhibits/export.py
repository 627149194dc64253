"""An exhibit as plain text, JSON or CSV."""

import csv
import io
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from desktop.exhibits.model import Bullets, Cell, Exhibit, Figure, Table, shown
from rates_db.base.errors import InputError

WIDTH = 100


def as_text(exhibit: Exhibit) -> str:
    blocks = [exhibit.title] if exhibit.title else []
    for part in exhibit.parts:
        if isinstance(part, str):
            blocks.append(textwrap.fill(part, WIDTH))
        elif isinstance(part, Table):
            blocks.append("\n".join(_table_lines(part)))
        elif isinstance(part, Bullets) and part.items:
            items = (
                textwrap.fill(item, WIDTH, initial_indent="  - ", subsequent_indent="    ")
                for item in part.items
            )
            blocks.append("\n".join((f"{part.title}:", *items)))
    return "\n\n".join(filter(None, blocks))


def _table_lines(table: Table) -> Iterator[str]:
    rows = [
        list(table.headings),
        *([" ".join(shown(c).split()) for c in row] for row in table.rows),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligns = [">" if table.is_numeric(column) else "<" for column in range(len(widths))]
    rule = "  ".join("-" * width for width in widths)
    if table.title:
        yield table.title
    for at, row in enumerate(rows):
        if at == 1 or (table.has_total and at == len(rows) - 1):
            yield rule
        cells = zip(row, aligns, widths, strict=True)
        yield "  ".join(f"{cell:{align}{width}}" for cell, align, width in cells).rstrip()


def _exact(cell: Cell) -> str:
    return cell.exact if isinstance(cell, Figure) else cell


def as_json(exhibit: Exhibit) -> dict[str, Any]:
    text = []
    for part in exhibit.parts:
        if isinstance(part, Bullets):
            text += [f"{part.title}: {item}" for item in part.items]
        elif isinstance(part, str) and part:
            text.append(part)
    tables = [
        {
            "title": table.title,
            "columns": list(table.headings),
            "rows": [[_exact(cell) for cell in row] for row in table.rows],
        }
        for table in exhibit.tables
    ]
    return {"title": exhibit.title, "text": text, "tables": tables}


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    looks_like_one = text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{text}" if looks_like_one and not re.fullmatch(r"-?[\d.]+", text) else text


def as_csv(exhibit: Exhibit, titled: bool = False) -> bytes:
    """The tables, a blank line apart, with the mark that tells Excel it is UTF-8."""
    out = io.StringIO()
    writer = csv.writer(out)
    for at, table in enumerate(exhibit.tables):
        if at:
            writer.writerow([])
        if titled:
            writer.writerow([inert(table.title)])
        writer.writerows([inert(_exact(c)) for c in row] for row in (table.headings, *table.rows))
    return out.getvalue().encode("utf-8-sig")


def table_file(content: Table | Exhibit, path: Path) -> bytes:
    """A table or an exhibit as CSV or as a workbook, by the name of the file that it is for."""
    if path.suffix.lower() == ".csv":
        if isinstance(content, Table):
            return as_csv(Exhibit("", [content]))
        return as_csv(content, titled=True)
    if path.suffix.lower() != ".xlsx":
        raise InputError("Name a .csv or .xlsx file.", str(path))
    from desktop.exhibits.workbook import as_workbook  # openpyxl is slow to import

    return as_workbook(content)
