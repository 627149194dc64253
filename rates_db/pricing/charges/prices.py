"""The prices in force on one day: the catalog's factors, with the case's overrides on top."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from math import prod
from typing import Any

from msgspec import Struct

from rates_db.base.messages import Text, message
from rates_db.base.money import ONE, total
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.catalog import Catalog
from rates_db.model.factors import Factor, FactorUnit
from rates_db.model.price_units import converted, unit_within
from rates_db.model.tariff import BASES, Basis, Price

Overrides = Mapping[str, Decimal | tuple[Decimal | None, ...]]
"""A factor's value for all months, or for each. A month with none keeps the catalog's."""

MOST_KEPT = 2000
"""How many things a book keeps of what has been made from it."""

_FOR_THIS_CALL = message("source.this_call")


class ValueInForce(Struct, frozen=True):
    """A factor's value for one calendar month, and where it came from."""

    factor: Factor
    value: Decimal
    basis: Basis
    source: Text
    since: date | None = None
    """The day that a value of the catalog began. An override has none."""

    @property
    def is_from_filing(self) -> bool:
        return self.basis == "entered" and self.since is not None


class WorkedPrice(Struct, frozen=True):
    """A price worked out. Its basis is that of its least sure part."""

    value: Decimal
    basis: Basis
    factor_values: tuple[ValueInForce, ...] = ()


class PriceBook:
    """The factors' values on one day, with a call's own prices on top."""

    def __init__(self, catalog: Catalog, day: date, overrides: Overrides) -> None:
        self.catalog = catalog
        self.day = day
        self.overrides = overrides
        self.has_monthly_overrides = any(isinstance(v, tuple) for v in overrides.values())
        self.varies_by_month = self.has_monthly_overrides or _has_monthly_values(catalog)
        self.kept: dict[object, Any] = {}
        """What has been made from these prices, for the next case to use."""
        self._values: dict[tuple[str, int], ValueInForce | None] = {}

    def on(self, day: date) -> "PriceBook":
        """The same book on another day."""
        return price_book(self.catalog, day, self.overrides)

    def in_force(self, name: str, month: int) -> ValueInForce | None:
        """A factor's value for the bills of a calendar month, or None if it is not set."""
        if (name, month) not in self._values:
            self._values[name, month] = self.look_up(self.catalog.factors[name], month)
        return self._values[name, month]

    def look_up(self, factor: Factor, month: int) -> ValueInForce | None:
        """The call's own value, or else the catalog's, or else that of the factor it follows."""
        given = self.overrides.get(factor.name)
        value = given[month - 1] if isinstance(given, tuple) else given
        if value is not None:
            return ValueInForce(factor, value, "entered", _FOR_THIS_CALL)
        entry = factor.value_on(self.day, month)
        if entry:
            return ValueInForce(
                factor, entry.value, entry.basis, entry.source, entry.effective or date.min
            )
        return self.in_force(factor.follows, month) if factor.follows else None

    def work_out(
        self,
        price: Price | None,
        basis: Basis | None,
        month: int,
        given: Mapping[str, ValueInForce] | None = None,
        unit: FactorUnit = "$/therm",
        btu_factor: Decimal = USUAL_BTU_FACTOR,
    ) -> WorkedPrice | None:
        """Work out a price, or None if any part is not set.

        `given` stands in for factors. A factor in another gas unit is converted to `unit`.
        """
        if price is None:
            return None
        if price.figure is not None:
            return WorkedPrice(price.figure, basis or "filed")
        if price.factor:
            in_force = (given and given.get(price.factor)) or self.in_force(price.factor, month)
            if not in_force:
                return None
            value = converted(in_force.value, in_force.factor.unit, unit, btu_factor)
            return WorkedPrice(value, in_force.basis, (in_force,))
        unit = unit_within(price, unit, self.catalog.factors)
        found = [self.work_out(part, basis, month, given, unit, btu_factor) for part in price.parts]
        parts = [part for part in found if part]
        if len(parts) < len(found):
            return None
        return WorkedPrice(
            _combined(price, [part.value for part in parts]),
            least_sure(*(part.basis for part in parts)),
            tuple(in_force for part in parts for in_force in part.factor_values),
        )


def _combined(price: Price, values: list[Decimal]) -> Decimal:
    """The sum, the product, the higher or the lower of the values of a price's parts."""
    if price.sum:
        return total(values)
    if price.product:
        return prod(values, start=ONE)
    return max(values) if price.higher else min(values)


@lru_cache(maxsize=16)
def _has_monthly_values(catalog: Catalog) -> bool:
    return any(entry.month for factor in catalog.factors.values() for entry in factor.values)


def least_sure(*bases: Basis) -> Basis:
    return max(bases, key=BASES.index)


def price_book(catalog: Catalog, day: date, overrides: Overrides) -> PriceBook:
    """The price book for a day. It is cached, since the next case usually needs the same one."""
    as_typed = repr(overrides)  # Part of the key: 0.40 equals 0.4, but prints as it was typed.
    return _kept_book(catalog, day, tuple(overrides.items()), as_typed)


@lru_cache(maxsize=16)
def _kept_book(
    catalog: Catalog,
    day: date,
    overrides: tuple[tuple[str, Decimal | tuple[Decimal, ...]], ...],
    _as_typed: str,
) -> PriceBook:
    return PriceBook(catalog, day, dict(overrides))
