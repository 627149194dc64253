"""Which of a table's columns of dollars is the gas bill."""

from collections.abc import Sequence

from rates_db.usage.cells.words import words_of
from rates_db.usage.tables.evidence import Evidence, is_product, is_sum
from rates_db.usage.tables.headings import without_remarks


def bill_total(dollars: Sequence[Evidence], has_other_fuel: bool) -> Evidence | None:
    """The one column that is sure to be the whole bill for gas, if there is one."""
    dollars = [column for column in dollars if column.figures]
    if has_other_fuel:  # A plain total would be for both.
        dollars = [column for column in dollars if column.heading.fuel == "gas"]
    for column in dollars if len(dollars) > 2 else ():
        if is_sum(column, [other for other in dollars if other is not column]):
            return column
    understood = [column for column in dollars if not without_remarks(column.heading).unread]
    totals = [column for column in understood if "total" in words_of(column.heading.text).split()]
    if not totals and len(understood) < len(dollars):
        # Beside "Delivery charge", "Gas charge" is only a part.
        understood = [c for c in understood if "charge" not in words_of(c.heading.text)]
    likeliest = totals or understood
    are_alike = all(is_product(other, likeliest[0]) for other in likeliest[1:])
    return likeliest[0] if likeliest and are_alike else None
