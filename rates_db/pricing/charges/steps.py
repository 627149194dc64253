"""The ways that a charge turns some bills' quantities into columns of lines.

A step first measures its quantity on each bill and then prices it. The two are apart so that a
bill check can share the quantity between two prices.
"""

from collections.abc import Sequence
from decimal import ROUND_UP, Decimal
from operator import sub

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, cents
from rates_db.model.tariff import Charge, Proration, WeatherRider
from rates_db.pricing.charges.columns import (
    Column,
    at_unit_price,
    at_unit_prices,
    lines_of,
    named,
    repeated,
    totals_of,
)
from rates_db.pricing.charges.lines import Item, Line
from rates_db.pricing.quantities import Quantities, QuantityTable

_GROSS_PLACES = Decimal("1e-8")
ACTUAL_COLD, NORMAL_COLD = "actual degree days", "normal degree days"
"""The names of a bill's degree days among its quantities. No question can have such a name."""


def floor_name(charge: Charge) -> str:
    """The name, among a bill's quantities, of the least that a charge's ratchet allows."""
    return f"{charge.per} {charge.ratchet}"


class Step(Struct, frozen=True, eq=False):
    """A charge with its prices filled in. `before` is the columns of the charges before it."""

    charge: Charge

    def measure(self, bills: QuantityTable, before: Sequence[Column]) -> Sequence[Decimal]:
        """The quantity that is charged for on each bill."""
        charge = self.charge
        if charge.per is None:
            return self._dollars(before, bills.count)
        quantities = bills.charged(charge.per)
        if charge.ratchet:
            pairs = zip(quantities, bills.known(floor_name(charge)), strict=True)
            quantities = [each if floor is None else max(each, floor) for each, floor in pairs]
        if charge.above:
            quantities = list(map(self._excess, quantities, bills.charged(charge.above)))
        return quantities

    def _dollars(self, before: Sequence[Column], count: int) -> Sequence[Decimal]:
        """What the lines that the charge names come to on each bill."""
        charge = self.charge
        names = charge.percent_of or charge.minimum_of
        bases = totals_of(named(before, names, charge.without), count)
        if charge.less:
            bases = [base - charge.less for base in bases]
        if charge.group == "tax" and min(bases) < ZERO:
            bases = [max(base, ZERO) for base in bases]
        return bases

    def _excess(self, quantity: Decimal, allowed: Decimal) -> Decimal:
        """The part of a quantity above what is allowed, or zero if it is within the grace."""
        excess = quantity - allowed
        return excess if excess >= allowed * (self.charge.grace or ZERO) else ZERO

    def price(self, quantities: Sequence[Decimal]) -> list[Column]:
        """The columns for quantities that have been measured."""
        return []

    def columns(self, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
        """The charge's columns on some bills."""
        return self.price(self.measure(bills, before))

    def lines(self, bill: Quantities, before: Sequence[Line]) -> list[Line]:
        """The charge's lines on a single bill."""
        earlier = () if self.charge.per else repeated(before)
        return lines_of(self.columns(QuantityTable.of_one(bill), earlier), 0)


class UnitPrice(Step, frozen=True):
    """One price for each unit, or for each dollar of other lines."""

    item: Item

    def price(self, quantities: Sequence[Decimal]) -> list[Column]:
        return [at_unit_price(self.item, quantities)]


class GrossedUp(UnitPrice, frozen=True):
    """A supplier's gas, of which the utility keeps a share as unaccounted for."""

    kept: Decimal

    def price(self, quantities: Sequence[Decimal]) -> list[Column]:
        item, left = self.item, ONE - self.kept
        # Dividing last keeps a half cent exact; the quantity rounds up so that it shows the same.
        amounts = [cents(each * item.price / left) if each else ZERO for each in quantities]
        gross = [(each / left).quantize(_GROSS_PLACES, ROUND_UP) for each in quantities]
        return [Column(item, [item if each else None for each in quantities], gross, amounts)]


class ByWeather(Step, frozen=True):
    """A weather rider. Its `item` has the filed price, from which each bill gets its own."""

    item: Item
    rider: WeatherRider

    def columns(self, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
        items = list(map(self._item_on, bills.known(NORMAL_COLD), bills.known(ACTUAL_COLD)))
        prices = [item.price for item in items]
        return [at_unit_prices(items, prices, self.measure(bills, before)).only(prices)]

    def _item_on(self, normal: Decimal | None, actual: Decimal | None) -> Item:
        """The rider's item on a bill with these degree days."""
        if normal is None or actual is None:  # The plan lists the rider as not included.
            return replace(self.item, price=ZERO)
        filed, rider = self.item.price, self.rider
        price = rider.price(filed, normal, actual)
        figures = {"heat": f"{rider.heat:f}", "base": f"{rider.base:f}", "price": price}
        working = message("line.weather", filed=filed, normal=normal, actual=actual, **figures)
        return replace(self.item, price=price, working=working)


class Blocks(Step, frozen=True):
    blocks: tuple[tuple[Decimal | None, Item], ...]
    prorate: Proration | None

    def columns(self, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
        left = self.measure(bills, before)
        columns: list[Column] = []
        for size, item in self.blocks:
            if not any(left):
                break
            if not size:  # The last block takes all that is left.
                return [*columns, at_unit_price(item, left)]
            rooms = zip(self._rooms(size, bills), left, strict=True)
            parts = [room if room < quantity else quantity for room, quantity in rooms]
            columns.append(at_unit_price(item, parts))
            left = list(map(sub, left, parts))
        return columns

    def _rooms(self, size: Decimal, bills: QuantityTable) -> list[Decimal]:
        """How much a block holds on each bill."""
        if self.charge.blocks_per_day:
            return [size * days for days in bills.charged("day")]
        if self.prorate:
            return [size * self.prorate.months_in(days) for days in bills.charged("day")]
        return [size] * bills.count


class Standing(Step, frozen=True):
    """The same lines on every bill, unless the bill is prorated."""

    same: tuple[Line, ...]
    prorate: Proration | None

    def columns(self, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
        if self.prorate is None:
            return repeated(self.same, bills.count)
        months = [self.prorate.months_in(days) for days in bills.charged("day")]
        return [
            at_unit_price(line.item, [line.quantity * share for share in months])
            for line in self.same
        ]


class Minimum(Step, frozen=True):
    least: Decimal
    item: Item

    def price(self, quantities: Sequence[Decimal]) -> list[Column]:
        least = self.least
        shortfalls = [cents(least - each) if each < least else ZERO for each in quantities]
        return [at_unit_price(self.item, shortfalls)]


class LowerOf(Step, frozen=True):
    first: Step
    second: Step

    def columns(self, bills: QuantityTable, before: Sequence[Column]) -> list[Column]:
        first, second = self.first.columns(bills, before), self.second.columns(bills, before)
        totals = zip(totals_of(first, bills.count), totals_of(second, bills.count), strict=True)
        takes_first = [one <= other for one, other in totals]
        takes_second = [not each for each in takes_first]
        return [
            *(column.only(takes_first) for column in first),
            *(column.only(takes_second) for column in second),
        ]
