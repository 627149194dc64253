"""An address that an extract gives in several columns, as one."""

import re
from collections.abc import Mapping, Sequence

from rates_db.base.delimited import Row
from rates_db.usage.cells.numbers import is_blank

_PARTS = {
    "line_2": r"(address|street)( line)? ?2|apt|apartment|suite",
    "city": r"(address )?(city|town)",
    "state": r"(address )?state",
    "zip": r"(address )?(zip ?(code|4)?|postal code|postcode)",
}
_STREET = r"((street )?address|street)(( line)? ?1)?"
_WHOSE = {"address": r"((service|premises?) )?", "mailing_address": r"(mail|mailing) "}

STREETS = {key: whose + _STREET for key, whose in _WHOSE.items()}
"""The usual headings of each address's first column, which may hold the whole of it."""
ADDRESS_PARTS = {
    f"{key}.{part}": f"{whose}({pattern})"
    for key, whose in _WHOSE.items()
    for part, pattern in _PARTS.items()
}
"""The usual headings of its other columns."""


def with_parts_placed(columns: Mapping[str, int]) -> dict[str, int]:
    """The columns, without the parts of an address that has no street.

    A plain "city" is the mailing address's if that is the only one.
    """
    placed = {key: at for key, at in columns.items() if key not in ADDRESS_PARTS}
    for key in filter(columns.__contains__, ADDRESS_PARTS):
        whose, part = key.split(".")
        if "address" not in columns:
            whose = "mailing_address"
        if whose in columns:
            placed[f"{whose}.{part}"] = columns[key]
    return placed


def whole_addresses(key: str, rows: Sequence[Row], columns: Mapping[str, int]) -> list[str]:
    """Each row's address. A row that gives only the street has the rest from one that gives it."""
    streets = [cells[columns[key]] for _, cells in rows]
    places = {part: columns[f"{key}.{part}"] for part in _PARTS if f"{key}.{part}" in columns}
    if not places:
        return streets
    given = [
        {part: cells[at] for part, at in places.items() if not is_blank(cells[at])}
        for _, cells in rows
    ]
    known = {street: parts for street, parts in zip(streets, given, strict=True) if parts}
    return [
        street if is_blank(street) else _joined(street, **(parts or known.get(street, {})))
        for street, parts in zip(streets, given, strict=True)
    ]


def _joined(street: str, line_2: str = "", city: str = "", state: str = "", zip: str = "") -> str:
    """An address on one line. What the street's cell already ends with is not repeated."""
    code = _zip_code(zip)
    repeated = re.search(rf"(?i)[,\s]+{re.escape(city)}([,\s]+\w+[,\s]+[\d-]{{5,}})$", street)
    repeated = repeated or re.search(rf"(?i),\s*{re.escape(city)}([,\s]+[a-z]{{2}})?$", street)
    if city and repeated:
        if not code:
            return street
        street = street[: repeated.start()]
    return ", ".join(filter(None, (street, line_2, city, f"{state} {code}".strip())))


def _zip_code(cell: str) -> str:
    """A ZIP or ZIP+4, with any leading zeros that a spreadsheet dropped."""
    found = re.fullmatch(r"(\d{3,5})(?:[- ]?(\d{4}))?(?:\.0+)?", cell)
    if not found:
        return cell
    return "-".join(filter(None, (found[1].zfill(5), found[2])))
