"""Bills as a table: a row for each bill, and a column for each line that they can have."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from operator import add

from msgspec import Struct

from rates_db.base.money import ZERO, costs
from rates_db.pricing.charges.lines import Item, Line


class Column(Struct, frozen=True):
    """One line of a charge, on each of some bills."""

    kind: Item
    """An item with the charge, the group and the biller that all its lines have."""
    items: Sequence[Item | None]
    """A bill that does not have the line has no item, and an amount of zero."""
    quantities: Sequence[Decimal]
    amounts: Sequence[Decimal]

    def only(self, wanted: Sequence[object]) -> "Column":
        """The column, with its line left off each bill whose entry in `wanted` is false or zero."""
        items, amounts = list(self.items), list(self.amounts)
        for at, is_wanted in enumerate(wanted):
            if not is_wanted:
                items[at], amounts[at] = None, ZERO
        return Column(self.kind, items, self.quantities, amounts)

    def part(self, bills: slice) -> "Column":
        """The column of some of its bills."""
        return Column(self.kind, self.items[bills], self.quantities[bills], self.amounts[bills])


def at_unit_price(item: Item, quantities: Sequence[Decimal]) -> Column:
    """The column of quantities at an item's price. A bill with no quantity has no line."""
    count = len(quantities)
    if not any(quantities):
        return Column(item, [None] * count, quantities, [ZERO] * count)
    return at_unit_prices([item] * count, [item.price] * count, quantities)


def at_unit_prices(
    items: Sequence[Item], prices: Sequence[Decimal], quantities: Sequence[Decimal]
) -> Column:
    """The column of quantities where each bill has its own item and price."""
    column = Column(items[0], items, quantities, costs(quantities, prices))
    return column if all(quantities) else column.only(quantities)


def repeated(lines: Iterable[Line], count: int = 1) -> list[Column]:
    """The columns of `count` bills that each have the same lines."""
    return [
        Column(line.item, [line.item] * count, [line.quantity] * count, [line.amount] * count)
        for line in lines
    ]


def joined(parts: Iterable[tuple[slice, Sequence[Column]]], count: int) -> list[Column]:
    """One charge's columns for `count` bills, from its columns for some runs of those bills."""
    table: list[tuple[Item, list[Item | None], list[Decimal], list[Decimal]]] = []
    for bills, columns in parts:
        for at, column in enumerate(columns):
            if at == len(table):
                table.append((column.kind, [None] * count, [ZERO] * count, [ZERO] * count))
            _, items, quantities, amounts = table[at]
            items[bills] = column.items
            quantities[bills] = column.quantities
            amounts[bills] = column.amounts
    return [Column(*each) for each in table]


def totals_of(columns: Sequence[Column], count: int) -> list[Decimal]:
    """What the columns add up to on each of `count` bills."""
    if not columns:
        return [ZERO] * count
    totals: Iterable[Decimal] = columns[0].amounts
    for column in columns[1:]:
        totals = map(add, totals, column.amounts)
    return list(totals)


def lines_of(columns: Sequence[Column], at: int) -> list[Line]:
    """The lines of bill number `at`."""
    lines = []
    for column in columns:
        item = column.items[at]
        if item is not None:
            lines.append(Line(item, column.quantities[at], column.amounts[at]))
    return lines


def every_line(columns: Sequence[Column]) -> list[Line]:
    """The lines of all the bills, a bill at a time."""
    count = len(columns[0].items) if columns else 0
    return [line for at in range(count) for line in lines_of(columns, at)]


def named(
    columns: Sequence[Column], names: Sequence[str], without: Sequence[str] = ()
) -> list[Column]:
    """The columns that belong to any of the named charges, groups or billers."""
    found = []
    for column in columns:
        kind = column.kind
        if kind.is_named(names) and kind.charge not in without and kind.group not in without:
            found.append(column)
    return found
