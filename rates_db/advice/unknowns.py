"""The figures that nobody gave, each with the range that it likely lies in."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.messages import Message, Text
from rates_db.base.money import ONE, ZERO
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN, Factor, FactorValue
from rates_db.model.price_units import prices_of, units_of
from rates_db.model.tariff import Charge, Price, Tariff
from rates_db.pricing.charges.prices import PriceBook

Role = Literal[
    "company_gas", "supplier_gas", "price", "then", "usage", "premise", "stay", "now", "question"
]
Ends = tuple[Decimal, Decimal]

GAS: Ends = (Decimal("0.15"), Decimal("1.50"))
"""Dollars a therm. This and the ranges below are for a factor that declares no `likely`."""
_A_THERM: Ends = (ZERO, Decimal("0.05"))
_A_MONTH: Ends = (ZERO, Decimal(100))
_A_DAY: Ends = (ZERO, Decimal("3.30"))
_ONCE: Ends = (ZERO, Decimal(3000))
_UNACCOUNTED_FOR: Ends = (ZERO, Decimal("0.03"))
_SHARE: Ends = (ZERO, Decimal("0.05"))
_ASSUMED: Ends = (Decimal("0.7"), Decimal("1.3"))
"""An assumed price may be this many times what we took it to be."""


class Unknown(Struct, frozen=True):
    """Something that nobody gave, and that a verdict may turn on."""

    name: str
    role: Role
    label: Text
    unit: str = ""
    low: Decimal = ZERO
    high: Decimal = ZERO
    is_unset: bool = False
    """Whether the totals leave it out, so that it is priced as if it were zero."""
    question: Message | None = None
    """What to ask, for the role "question"."""

    @property
    def is_gas(self) -> bool:
        return self.role in ("company_gas", "supplier_gas")

    @property
    def is_multiplier(self) -> bool:
        """Whether it scales other prices, so that its worse end depends on where those are."""
        return self.unit == "share" or self.role in ("usage", "premise")


def open_months(name: str, book: PriceBook, is_suppliers: bool = False) -> list[int]:
    """The calendar months for which nobody gave a factor.

    A supplier's price that only follows the company's was not given.
    """
    months = []
    for month in range(1, 13):
        value = book.in_force(name, month)
        is_borrowed = is_suppliers and value is not None and value.factor.name != name
        if value is None or value.basis == "assumed" or is_borrowed:
            months.append(month)
    return months


def unknown_factor(name: str, charge: Charge, book: PriceBook) -> Unknown | None:
    """A factor of a charge, unless it is known for every month."""
    factor, role = book.catalog.factors[name], role_of(name, charge, book.catalog)
    months = open_months(name, book, role == "supplier_gas")
    if not months:
        return None
    in_force = (book.in_force(name, month) for month in months)
    values = [each.value for each in in_force if each]
    low, high = likely_range(factor, charge, values, book.catalog)
    unit = "times" if factor.document == _SCALES else factor.unit
    return Unknown(name, role, factor.label, unit, low, high, is_unset=not values)


def role_of(name: str, charge: Charge, catalog: Catalog) -> Role:
    if name not in catalog.gas_factors:
        return "price"
    return "supplier_gas" if charge.billed_by_supplier else "company_gas"


def likely_range(
    factor: Factor, charge: Charge, assumed: Sequence[Decimal], catalog: Catalog
) -> Ends:
    """The range that a factor declares, or else the usual one for its kind."""
    declared = factor.likely or catalog.factors[factor.follows or factor.name].likely
    if declared:
        return declared[0], declared[1]
    is_gas = factor.name in catalog.gas_factors
    if assumed and not is_gas:
        ends = [value * times for value in assumed for times in _ASSUMED]
        return max(min(ends), factor.least), min(max(ends), factor.most)
    if factor.unit in THERMS_IN:
        low, high = GAS if is_gas else _A_THERM
        return low * THERMS_IN[factor.unit], high * THERMS_IN[factor.unit]
    if factor.unit == "share":
        return _UNACCOUNTED_FOR if factor.name == charge.loss else _SHARE
    if charge.per == "day":
        return _A_DAY
    switches = (c for tariff in catalog.tariffs for c in tariff.charges if c.per == "switch")
    is_switch = any(factor.name in each.factors() for each in switches)
    return _ONCE if charge.per == "once" and not is_switch else _A_MONTH


_SCALES = "a multiple of an assumed price"


@lru_cache(maxsize=4)
def with_guesses_as_factors(catalog: Catalog) -> Catalog:
    """A catalog that prices alike, in which each assumed or missing price is a factor.

    So any of them can be tried at another value in the same way: by overriding its factor.
    """
    factors: dict[str, Factor] = {}
    tariffs = []
    for tariff in catalog.contents.tariffs:
        charges = []
        for charge in tariff.charges:
            priced, factor = _as_factor(tariff, charge, catalog) or (charge, None)
            charges.append(priced)
            if factor:
                factors[factor.name] = factor
        tariffs.append(replace(tariff, charges=tuple(charges)))
    every = (*catalog.contents.factors, *factors.values())
    contents = replace(catalog.contents, tariffs=tuple(tariffs), factors=every, sign_offs=())
    return Catalog(contents, with_retired=catalog.whole is catalog)


def _as_factor(tariff: Tariff, charge: Charge, catalog: Catalog) -> tuple[Charge, Factor] | None:
    """A charge whose own price is assumed or missing, priced from a new factor."""
    name = f"{tariff.code}:{charge.id}"
    own = Price(factor=name)
    if not prices_of(charge, catalog.questions):
        if charge.id in catalog.not_applying(tariff):
            return None
        unit = units_of(charge.per, catalog.questions)[0] if charge.per else "share"
        unit = "$" if charge.minimum_of else unit
        factor = Factor(name, charge.label, unit, tariff.sheet)
        return replace(charge, price=own), factor
    if charge.basis != "assumed" or charge.factors():
        return None

    def scaled(price: Price) -> Price:
        return Price(product=(price, own))

    as_assumed = (FactorValue(ONE, "assumed", charge.clause),)
    factor = Factor(name, charge.label, "share", _SCALES, values=as_assumed, likely=_ASSUMED)
    return replace(
        charge,
        price=scaled(charge.price) if charge.price else None,
        blocks=tuple(replace(each, price=scaled(each.price)) for each in charge.blocks),
        meter_sizes=tuple(replace(each, price=scaled(each.price)) for each in charge.meter_sizes),
    ), factor


def merged(unknowns: Iterator[Unknown]) -> dict[str, Unknown]:
    """Unknowns by name. One that several buildings have gets a range that covers all of theirs."""
    found: dict[str, Unknown] = {}
    for unknown in unknowns:
        first = found.get(unknown.name, unknown)
        low, high = min(first.low, unknown.low), max(first.high, unknown.high)
        found[unknown.name] = replace(first, low=low, high=high)
    return found
