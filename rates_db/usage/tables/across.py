"""A row for each building or account and a column for each month, as a row for each month."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from rates_db.base.delimited import Row
from rates_db.usage.cells.dates import is_date
from rates_db.usage.cells.numbers import is_number
from rates_db.usage.tables.headings import AMOUNT, QUANTITY, heading_of
from rates_db.usage.tables.reshape import is_unit
from rates_db.usage.tables.section import Block, stated_year
from rates_db.usage.tables.totals import is_called_summary, is_called_total

_JOINS = re.compile(r"_|(?=\()|(?<=^[A-Z][a-z]{2})(?=[A-Z])")
_LEAST_MONTHS = 3
_MOST_WORDS = 8


@lru_cache(maxsize=1024)
def _month_in(heading: str) -> tuple[str, str] | None:
    """The month at either end of a heading and its other words: "AUG ccf" gives "AUG" and "ccf"."""
    if is_date(heading):
        return heading, ""
    words = _JOINS.sub(" ", heading).split()
    if len(words) > _MOST_WORDS:
        return None
    for size in range(len(words) - 1, 0, -1):
        for month, rest in ((words[:size], words[size:]), (words[-size:], words[:-size])):
            date, name = " ".join(month).strip("(),:-"), " ".join(rest)
            if is_date(date) and heading_of(name).roles and not is_number(name):
                return date, name
    return None


def _months(header: Sequence[str]) -> dict[str, dict[str, int]]:
    """For each month, the column of each of its figures, by the figure's name."""
    months: dict[str, dict[str, int]] = {}
    for at, found in enumerate(map(_month_in, header)):
        if found:
            months.setdefault(found[0], {})[found[1].lower() or "usage"] = at
    return months


def has_months(header: Sequence[str]) -> bool:
    return len(_months(header)) >= _LEAST_MONTHS


def named_months(header: Sequence[str]) -> int:
    """The number of headings like "AUG ccf", or 0 if too few months run across."""
    named = [found[0] for found in map(_month_in, header) if found and found[1]]
    return len(named) if len(set(named)) >= _LEAST_MONTHS else 0


def _owner_columns(header: Sequence[str]) -> list[int]:
    """The columns that name a row's owner: all but those of a month or of a sum of months."""

    def is_a_sum(heading: str) -> bool:
        is_named_so = is_called_total([heading]) or is_called_summary([heading])
        has_figures = heading_of(heading).roles[-1:] in ((QUANTITY,), (AMOUNT,))
        is_gas = has_figures and heading_of(heading).measure.unit is not None
        return is_named_so or is_gas or stated_year([(0, [heading])]) is not None

    return [at for at, each in enumerate(header) if not _month_in(each) and not is_a_sum(each)]


def _figure_names(header: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(name for month in _months(header).values() for name in month))


def stacked(block: Block) -> Block:
    """A block with a row for each month. The headings that are dropped may give the year."""
    header, shared = block.header, _owner_columns(block.header)
    dropped = [each for at, each in enumerate(header) if at not in shared and not _month_in(each)]
    units = [row for row in block.rows if _is_units(row[1])]
    owners = [header[at] for at in shared]
    if 0 in shared and not header[0]:
        owners[0] = "Site"
    return Block(
        [*block.preamble, (0, dropped), *units],
        [*owners, "date", *_figure_names(header)],
        list(by_month(header, block.rows)),
    )


def _is_units(cells: Sequence[str]) -> bool:
    return not any(map(is_number, cells)) and any(map(is_unit, cells))


def by_month(header: Sequence[str], rows: Iterable[Row]) -> Iterator[Row]:
    """The rows under a header of months, one for each month, less any row of totals or units."""
    months, shared, names = _months(header), _owner_columns(header), _figure_names(header)
    for number, given in rows:
        cells = given + [""] * (len(header) - len(given))
        whose = [cells[at] for at in shared]
        labels = [cell for cell in whose if cell]
        is_total = len(labels) == 1 and not heading_of(labels[0]).unread - {"grand", "totals"}
        if _is_units(cells) or (is_total and is_called_total(labels)):
            continue
        for month, places in months.items():
            figures = [cells[places[name]] if name in places else "" for name in names]
            yield number, [*whose, month, *figures]
