"""Which of a table's columns of dollars is the gas bill."""

from collections.abc import Sequence
from itertools import combinations

from rates_db.base.money import total
from rates_db.usage.cells.words import words_of
from rates_db.usage.tables.evidence import Evidence, is_product, is_sum, move_together, rows_of
from rates_db.usage.tables.headings import ASIDE, without_remarks

_WHOLE = {"total", "bill", "billed", "invoice", "amount", "current", "new"}
_WITH = {"with", "incl", "inc", "including", "after", "plus"}
_PARTS = {"delivery", "distribution", "transport", "transportation", "supply", "commodity"}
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
    proved = _sum_among(charges)
    totals = (c for c in charges if "total" in _words(c) and _words(c) & _WITH)
    likeliest = proved or _likeliest(named) or next(totals, None)
    if likeliest is None:
        return None
    return _whole_bill(likeliest, charges, others, is_proved=proved is not None)


def _whole_bill(
    likeliest: Evidence, charges: Sequence[Evidence], others: Sequence[Evidence], is_proved: bool
) -> Evidence | None:
    """The likeliest column, or a larger one that is called the whole. None if it may be a part."""
    larger = [column for column in charges if _is_part(likeliest, column)]
    if larger and _is_called_whole(larger[0]):
        return larger[0]
    rest = [c for c in charges if c is not likeliest and not is_product(c, likeliest)]
    if any(_is_called_part(column) and not _is_below(column, likeliest) for column in rest):
        return None  # A whole is more than each of its parts.
    if _is_called_whole(likeliest):
        return likeliest
    is_below_owed = any(_is_part(likeliest, c) for c in others if _words(c) & _OWED)
    has_delivery_beside = "gas" in _words(likeliest) and any(map(_is_called_part, rest))
    if larger or (not is_proved and (is_below_owed or has_delivery_beside)):
        return None
    return likeliest


def _words(column: Evidence) -> set[str]:
    return set(words_of(column.heading.text).split())


def _is_called_part(column: Evidence) -> bool:
    return bool(_words(column) & _PARTS) and not _words(column) & _WITH


def _is_called_whole(column: Evidence) -> bool:
    return bool(_words(column) & (_WHOLE | _WITH)) and not _is_called_part(column)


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


def _is_below(part: Evidence, whole: Evidence) -> bool:
    """Whether one column is no more than another in nine rows of ten."""
    below = [abs(own) <= abs(other) for own, other in rows_of(part, whole)]
    return sum(below) * 10 >= len(below) * 9


def _is_part(part: Evidence, whole: Evidence) -> bool:
    """Whether one column is below another in every row, and rises and falls with it."""
    rows = rows_of(part, whole)
    smaller, larger = total(row[0] for row in rows), total(row[1] for row in rows)
    return (
        _is_below(part, whole)
        and smaller < larger <= smaller * _MOST_TIMES_A_PART
        and (len(rows) < 3 or move_together(part, whole))
    )
