"""Which of a table's columns of dollars is the gas bill."""

from collections.abc import Sequence
from itertools import combinations

from rates_db.base.money import total
from rates_db.usage.cells.words import words_of
from rates_db.usage.tables.evidence import Evidence, is_product, is_sum, move_together, rows_of
from rates_db.usage.tables.headings import ASIDE, TAX, without_remarks

_WHOLE = {"total", "bill", "billed", "invoice", "amount", "current", "new"}
_OWED = {"due", "paid", "payment"}
_MOST_PARTS = 8
_MOST_TIMES_A_PART = 6


def bill_total(
    named: Sequence[Evidence], others: Sequence[Evidence], has_other_fuel: bool
) -> Evidence | None:
    """The one column that is sure to be the whole bill for gas, if there is one.

    The `named` columns are headed as dollars, and the `others` are only written like them.
    """
    named = [column for column in named if column.figures]
    others = [column for column in others if not column.heading.measure.unit]
    if has_other_fuel:  # A plain total would be for both.
        named = [column for column in named if column.heading.fuel == "gas"]
        others = [column for column in others if column.heading.fuel == "gas"]
    charges = [*named, *(column for column in others if ASIDE not in column.heading.roles)]
    charges.sort(key=lambda column: total(column.figures), reverse=True)
    whole = _sum_among(charges) or _likeliest(named)
    if whole is None:
        called = [column for column in charges if "total" in _words(column)]
        return called[0] if called and _holds_tax(called[0]) else None
    larger = [column for column in charges if _is_part(whole, column)]
    if larger and _words(larger[0]) & _WHOLE:
        return larger[0]
    if _words(whole) & _WHOLE:
        return whole
    owed = [column for column in others if _words(column) & _OWED]
    is_a_part = larger or any(_is_part(whole, column) for column in owed)
    has_other_parts = "gas" in _words(whole) and any(
        TAX not in column.heading.roles and move_together(column, whole)
        for column in charges
        if column is not whole and not is_product(column, whole)
    )
    return None if is_a_part or (has_other_parts and not _sum_among(charges)) else whole


def _words(column: Evidence) -> set[str]:
    return set(words_of(column.heading.text).split())


def _holds_tax(column: Evidence) -> bool:
    """Whether it is a total with its tax, and not a total of tax or one before tax."""
    return TAX in column.heading.roles and bool(
        _words(column) & {"with", "w", "incl", "inc", "including", "after"}
    )


def _sum_among(charges: Sequence[Evidence]) -> Evidence | None:
    """The largest column that some of the smaller ones add up to."""
    for at, column in enumerate(charges[:_MOST_PARTS]):
        smaller = charges[at + 1 :]
        sizes = range(2, len(smaller) + 1) if len(smaller) <= _MOST_PARTS else [len(smaller)]
        if any(is_sum(column, parts) for size in sizes for parts in combinations(smaller, size)):
            return column
    return None


def _likeliest(named: Sequence[Evidence]) -> Evidence | None:
    """The column that the headings point to."""
    understood = [column for column in named if not without_remarks(column.heading).unread]
    totals = [column for column in understood if "total" in _words(column)]
    if not totals and len(understood) < len(named):
        # Beside "Delivery charge", "Gas charge" is only a part.
        understood = [c for c in understood if "charge" not in words_of(c.heading.text)]
    likeliest = totals or understood
    largest = max(likeliest, key=lambda column: total(column.figures), default=None)
    if largest is None:
        return None
    holds_all = all(is_product(c, largest) or _is_part(c, largest) for c in likeliest)
    return largest if holds_all else None


def _is_part(part: Evidence, whole: Evidence) -> bool:
    """Whether one column is below another in every row, and rises and falls with it."""
    rows = rows_of(part, whole)
    smaller, larger = total(row[0] for row in rows), total(row[1] for row in rows)
    is_below = [abs(own) < abs(other) for own, other in rows if own or other]
    return (
        sum(is_below) * 10 >= len(is_below) * 9
        and smaller < larger <= smaller * _MOST_TIMES_A_PART
        and (len(rows) < 3 or move_together(part, whole))
    )
