"""The ways that a charge turns a bill's quantities into lines.

A step first measures its quantity and then prices it. The two are apart so that a bill check can
share the quantity between two prices.
"""

from collections.abc import Sequence
from decimal import ROUND_UP, Decimal

from msgspec import Struct

from rates_db.base.money import ONE, ZERO, cents
from rates_db.model.tariff import Charge
from rates_db.pricing.charges.lines import Item, Line, amount_of
from rates_db.pricing.premise import Quantities

_GROSS_PLACES = Decimal("1e-8")


class Step(Struct, frozen=True):
    charge: Charge

    def measure(self, quantities: Quantities, before: Sequence[Line]) -> Decimal:
        charge = self.charge
        if charge.per is None:
            names = charge.percent_of or charge.minimum_of
            base = named_amount(before, names, charge.without)
            if charge.less:
                base -= charge.less
            return ZERO if charge.group == "tax" and base < 0 else base
        quantity = quantities.get(charge.per, ZERO)
        if charge.above:
            allowed = quantities.get(charge.above, ZERO)
            excess = quantity - allowed
            return excess if excess >= allowed * (charge.grace or ZERO) else ZERO
        return quantity

    def price(self, quantity: Decimal) -> list[Line]:
        return []

    def lines(self, quantities: Quantities, before: Sequence[Line]) -> list[Line]:
        return self.price(self.measure(quantities, before))


class UnitPrice(Step, frozen=True):
    """One price for each unit, or for each dollar of other lines."""

    item: Item

    def price(self, quantity: Decimal) -> list[Line]:
        return [Line(self.item, quantity, cents(quantity * self.item.price))] if quantity else []


class GrossedUp(UnitPrice, frozen=True):
    """A supplier's gas, of which the utility keeps a share as unaccounted for."""

    kept: Decimal

    def price(self, quantity: Decimal) -> list[Line]:
        if not quantity:
            return []
        # Dividing last keeps a half cent exact; the quantity rounds up so that it shows the same.
        amount = cents(quantity * self.item.price / (ONE - self.kept))
        gross = (quantity / (ONE - self.kept)).quantize(_GROSS_PLACES, ROUND_UP)
        return [Line(self.item, gross, amount)]


class Blocks(Step, frozen=True):
    blocks: tuple[tuple[Decimal | None, Item], ...]

    def price(self, quantity: Decimal) -> list[Line]:
        lines = []
        for size, item in self.blocks:
            if quantity <= 0:
                break
            part = size if size and size < quantity else quantity
            lines.append(Line(item, part, cents(part * item.price)))
            quantity -= part
        return lines


class Standing(Step, frozen=True):
    """The same lines on every bill."""

    same: tuple[Line, ...]

    def lines(self, quantities: Quantities, before: Sequence[Line]) -> list[Line]:
        return list(self.same)


class Minimum(Step, frozen=True):
    least: Decimal
    item: Item

    def price(self, quantity: Decimal) -> list[Line]:
        shortfall = cents(self.least - quantity)
        return [Line(self.item, shortfall, shortfall)] if shortfall > 0 else []


class LowerOf(Step, frozen=True):
    first: Step
    second: Step

    def lines(self, quantities: Quantities, before: Sequence[Line]) -> list[Line]:
        first, second = self.first.lines(quantities, before), self.second.lines(quantities, before)
        return second if amount_of(second) < amount_of(first) else first


def named_amount(
    lines: Sequence[Line], names: Sequence[str], without: Sequence[str] = ()
) -> Decimal:
    """The sum of the lines that belong to any of the named charges or groups."""
    amount = ZERO
    for line in lines:
        item = line.item
        if (item.group in names or item.charge in names) and item.charge not in without:
            amount += line.amount
    return amount


def run(steps: Sequence[Step], quantities: Quantities, opening: Sequence[Line] = ()) -> list[Line]:
    """A bill's lines: each step in turn, seeing the lines before it."""
    lines = list(opening)
    for step in steps:
        lines += step.lines(quantities, lines)
    return lines
