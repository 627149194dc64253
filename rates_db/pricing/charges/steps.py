"""The ways that a charge turns a bill's quantities into lines.

A step first measures its quantity and then prices it. The two are apart so that a bill check can
share the quantity between two prices.
"""

from collections.abc import Sequence
from decimal import ROUND_UP, Decimal

from msgspec import Struct

from rates_db.base.money import ONE, ZERO, cents, cost
from rates_db.model.tariff import SUPPLIER_CHARGES, UTILITY_CHARGES, Charge, Proration
from rates_db.pricing.charges.lines import Item, Line, amount_of
from rates_db.pricing.premise import Quantities

_GROSS_PLACES = Decimal("1e-8")


def floor_name(charge: Charge) -> str:
    """The name, among a bill's quantities, of the least that a charge's ratchet allows."""
    return f"{charge.per} {charge.ratchet}"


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
        if charge.ratchet:
            quantity = max(quantity, quantities.get(floor_name(charge), quantity))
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
        return [Line(self.item, quantity, cost(quantity, self.item.price))] if quantity else []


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
    prorate: Proration | None

    def lines(self, quantities: Quantities, before: Sequence[Line]) -> list[Line]:
        left, lines, scale = self.measure(quantities, before), [], None
        if self.charge.blocks_per_day:
            scale = quantities["day"]
        elif self.prorate:
            scale = self.prorate.months_in(quantities["day"])
        for size, item in self.blocks:
            if not left:
                break
            room = size * scale if size and scale else size
            part = room if room and room < left else left
            lines.append(Line(item, part, cost(part, item.price)))
            left -= part
        return lines


class Standing(Step, frozen=True):
    """The same lines on every bill, unless the bill is prorated."""

    same: tuple[Line, ...]
    prorate: Proration | None

    def lines(self, quantities: Quantities, before: Sequence[Line]) -> list[Line]:
        if self.prorate is None:
            return list(self.same)
        months = self.prorate.months_in(quantities["day"])
        shares = ((line.item, line.quantity * months) for line in self.same)
        return [Line(item, quantity, cost(quantity, item.price)) for item, quantity in shares]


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
    """The sum of the lines that belong to any of the named charges, groups or billers."""
    amount, by_biller = ZERO, UTILITY_CHARGES in names or SUPPLIER_CHARGES in names
    for line in lines:
        item = line.item
        is_named = item.group in names or item.charge in names
        if by_biller and item.group != "tax":
            is_named |= (SUPPLIER_CHARGES if item.billed_by_supplier else UTILITY_CHARGES) in names
        if is_named and not (without and (item.charge in without or item.group in without)):
            amount += line.amount
    return amount
