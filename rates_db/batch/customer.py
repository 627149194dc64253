"""Whose account it is and how to reach them, from rows that may not agree."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from rates_db.base.dates import us_date
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, quoted
from rates_db.batch.address import STREETS, whole_addresses
from rates_db.batch.extract import is_rounded
from rates_db.model.case import Customer
from rates_db.usage.cells.numbers import is_blank
from rates_db.usage.model import Reading, with_usage

CHANGING = {
    "name": "name",
    "address": "address",
    "mailing_address": "mailing address",
    "phone": "phone",
    "email": "e-mail",
    "language": "language",
}
"""The details that may change during the year, and what a note calls each."""

_LANGUAGES = {
    **dict.fromkeys(("en", "english"), "en"),
    **dict.fromkeys(("es", "spanish", "español", "espanol"), "es"),
}
_WHY = {
    "email": "it is not an e-mail address",
    "language": "letters are in English or Spanish",
    "phone": "a spreadsheet has rounded it",
}


class Who(NamedTuple):
    details: dict[str, str]
    """The customer's details, by their keys in a case."""
    changes: list[str]
    """A sentence for each change that staff should know of."""
    left_out: list[str]
    """A sentence for each detail that had a cell of no use."""


class _Stretch(NamedTuple):
    """The bills that give one value for a detail. Stretches sort by their last bills."""

    last_bill: datetime
    first_bill: datetime
    end: datetime
    value: str
    row: int


def who_is(
    rows: Sequence[Row], columns: Mapping[str, int], read: Callable[[], Sequence[Reading]]
) -> Who:
    """The account's newest details, or InputError if it has two customers at once.

    `read` gives the bills, each with its index in `rows` as its row. Few accounts need it.
    """
    cells = {key: [row[columns[key]] for _, row in rows] for key in CHANGING if key in columns}
    cells |= {key: whole_addresses(key, rows, columns) for key in STREETS if key in columns}
    distinct = {key: [*filter(None, dict.fromkeys(column))] for key, column in cells.items()}
    given = {key: values[0] for key, values in distinct.items() if values}
    changes: list[str] = []
    if any(len(values) > 1 for values in distinct.values()):
        given, changes = _newest({key: cells[key] for key in given}, rows, read())
    details, left_out = {}, []
    for key, values in distinct.items():
        if key in given and _usable(key, given[key]):
            details[key] = _usable(key, given[key])
        junk = [value for value in values if not _usable(key, value)]
        if junk:
            left_out.append(f"The {CHANGING[key]} {quoted(junk[0])} was left out: {_WHY[key]}.")
    return Who(details, changes, left_out)


def _usable(key: str, cell: str) -> str:
    """A cell as a case holds it, or "" if it is of no use."""
    if key == "language":
        return _LANGUAGES.get(cell.lower(), "")
    if key == "email" and list(Customer(email=cell).faults()):
        return ""
    if key == "phone" and is_rounded(cell):
        return ""
    return cell


def _newest(
    cells: Mapping[str, list[str]], rows: Sequence[Row], readings: Sequence[Reading]
) -> tuple[dict[str, str], list[str]]:
    """Each detail as the newest bill that has it gives it, and sentences on what changed."""
    bills = with_usage(readings)
    names = _filled_down(cells.get("name", [""] * len(rows)))
    customers = _stretches(names, rows, bills)
    _refuse_two_at_once("names", customers)
    given, changes = {}, []
    own = every_row = set(range(len(rows)))
    if len(customers) > 1:
        newest = customers[-1]
        own = {at for at in own if _plain(names[at]) == _plain(newest.value)}
        changes.append(
            f"The name changed with the bill of {us_date(newest.first_bill)}. "
            "Earlier bills may be another customer's."
        )
    dated = [bill.row for bill in bills]
    oldest_first = [*sorted(every_row.difference(dated), reverse=True), *dated]
    for key, column in cells.items():
        # The address is the building's. The rest must not pass from one customer to the next.
        places = every_row if key == "address" else own
        values = [column[at] for at in oldest_first if at in places and column[at]]
        if values:
            given[key] = values[-1]
    if customers:
        given["name"] = customers[-1].value
    if "address" in cells:
        addresses = _stretches(cells["address"], rows, bills)
        if not customers:
            _refuse_two_at_once("addresses", addresses)
        if _two_at_once(addresses):
            changes.append("It has bills for more than one address, priced as one building.")
    return given, changes


def _filled_down(names: Sequence[str]) -> list[str]:
    """The name for each row. A report may give it only on a customer's first."""
    filled, above = [], ""
    for name in names:
        if not is_blank(name):
            above = name
        filled.append(above)
    return filled


def _plain(value: str) -> str:
    """A name or an address without capitals, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", value)).casefold()


def _stretches(
    column: Sequence[str], rows: Sequence[Row], bills: Sequence[Reading]
) -> list[_Stretch]:
    """A stretch for each value in a column, the newest last. The bills are oldest first."""
    by_value: dict[str, list[Reading]] = {}
    for bill in bills:
        if not is_blank(column[bill.row]):
            by_value.setdefault(_plain(column[bill.row]), []).append(bill)
    return sorted(
        _Stretch(
            last_bill=own[-1].when,
            first_bill=own[0].when,
            end=max(bill.end or bill.when for bill in own),
            value=column[own[-1].row],
            row=rows[own[-1].row][0],
        )
        for own in by_value.values()
    )


def _two_at_once(stretches: Sequence[_Stretch]) -> tuple[_Stretch, _Stretch] | None:
    """The first two stretches that overlap, if any do."""
    for earlier, later in pairwise(stretches):
        if later.first_bill <= earlier.last_bill or later.first_bill.date() < earlier.end.date():
            return earlier, later
    return None


def _refuse_two_at_once(what: str, stretches: Sequence[_Stretch]) -> None:
    pair = _two_at_once(stretches)
    if pair:
        both = " and ".join(f"{quoted(each.value)} (row {each.row})" for each in pair)
        raise InputError(
            f"It has two {what} on bills that overlap: {both}. "
            "Give each customer their own account number, or make the rows agree."
        )
