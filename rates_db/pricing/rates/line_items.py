"""A rate's lines summed over its bills: the line items of the screen and the quote."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.messages import message
from rates_db.base.money import ONE, cents, exactly, total
from rates_db.model.tariff import GROUPS
from rates_db.pricing.charges.lines import Item, Line, amount_of
from rates_db.pricing.charges.prices import least_sure
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.result import RateResult

Dated = tuple[date | None, Line]


class LineItem(Struct, frozen=True):
    item: Item
    quantity: Decimal
    amount: Decimal
    one_price: bool
    """False when the price differs from bill to bill."""
    parts: tuple[tuple[date, Line], ...]
    """Each bill's line, by the month of the bill."""


@exactly
def line_items(rate: RateResult) -> list[LineItem]:
    """The rate's line items in the sheet's order. Their amounts add up to its total."""
    dated: list[Dated] = [(bill.month, line) for bill in rate.bills for line in bill.lines]
    if rate.fixed_bill:
        taxes = [(month, line) for month, line in dated if line.item.group == "tax"]
        items = [*_fixed_items(rate.fixed_bill), *_summed(taxes)]
        items += list(_rounding(items, rate))
        return sorted(items, key=lambda entry: entry.item.group == "tax")
    items = _in_sheet_order(_summed(dated), rate)
    return sorted(items, key=lambda entry: GROUPS.index(entry.item.group))


def _summed(dated: Iterable[Dated]) -> list[LineItem]:
    """One line item for each set of lines that have the same charge, label and unit."""
    alike: dict[tuple[object, ...], list[Dated]] = {}
    for month, line in dated:
        item = line.item  # Several buildings may be on different rates.
        key = (item.charge, repr(item.label), item.unit, item.rate)
        alike.setdefault(key, []).append((month, line))
    items = []
    for group in alike.values():
        lines = [line for _, line in group]
        items.append(
            LineItem(
                replace(lines[0].item, basis=least_sure(*(line.item.basis for line in lines))),
                total(line.quantity for line in lines),
                cents(amount_of(lines)),
                one_price=len({line.item.price for line in lines}) == 1,
                parts=tuple((month, line) for month, line in group if month),
            )
        )
    return items


def _in_sheet_order(items: list[LineItem], rate: RateResult) -> list[LineItem]:
    """The items in the order of the sheet's charges, whichever bill first had each."""
    order = {charge.id: index for index, charge in enumerate(rate.tariff.charges)}
    return sorted(items, key=lambda entry: order.get(entry.item.charge, len(order)))


def _fixed_items(fixed: FixedResult) -> Iterator[LineItem]:
    for fixed_item in fixed.items:
        for entry in _summed((None, line) for line in fixed_item.lines):
            yield replace(entry, item=replace(entry.item, group=fixed_item.group))


def _rounding(items: list[LineItem], rate: RateResult) -> Iterator[LineItem]:
    """What twelve equal bills come to beyond the items: a few cents either way."""
    for group, subtotal in rate.subtotals.items():
        rest = subtotal - total(entry.amount for entry in items if entry.item.group == group)
        if rest:
            source = message("source.fixed_bill", rate=rate.title)
            item = Item("rounding", message("line.rounding"), group, "amount", ONE, "filed", source)
            yield LineItem(item, rest, rest, True, ())
