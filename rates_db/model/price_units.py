"""The unit of a price: which factors a charge can be priced from, and how they are converted.

A figure that is written in a charge is in the charge's own unit. A factor brings its own.
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from rates_db.base.errors import Problem
from rates_db.base.money import ONE
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.factors import Factor, FactorUnit
from rates_db.model.question import Question
from rates_db.model.tariff import QUANTITIES, Charge, Price, Tariff

Units = tuple[FactorUnit, ...]
"""The units that a price may be in. The first is the one that it is worked out in."""

BY_THERM: Units = ("$/therm", "$/dth", "$/ccf", "$/mcf")
_SHARE: Units = ("share",)
_DOLLARS: Units = ("$", "$/month")
_BY_DEMAND: Units = (*BY_THERM, *_DOLLARS)
_BY_QUANTITY: dict[str, Units] = {
    "dth": ("$/dth", *BY_THERM),
    "ccf": ("$/ccf", *BY_THERM),
    "mcf": ("$/mcf", *BY_THERM),
    "once": ("$",),
    "switch": ("$",),
    "month": _DOLLARS,
    "meter": (*_DOLLARS, "$/meter/month"),
    "day": ("$", "$/day"),
    "peak_day": _BY_DEMAND,
    "mean_day": _BY_DEMAND,
    "sbs_capacity": _BY_DEMAND,
    "excess_facilities": _SHARE,
    "cash_out": _SHARE,
}
"""Every other quantity of the tariff format is in therms."""
_THERMS_IN = {"$/therm": Decimal(1), "$/dth": Decimal(10)}
_CCF_IN = {"$/ccf": Decimal(1), "$/mcf": Decimal(10)}
_NEAR = Decimal("0.06")


def units_of(quantity: str, questions: Mapping[str, Question]) -> Units:
    """The units of a price for each one of a quantity, or of a number question."""
    question = questions.get(quantity)
    if quantity in QUANTITIES or question is None:
        return _BY_QUANTITY.get(quantity, BY_THERM)
    unit = question.unit.lower()
    if unit in ("$", "dollars", "usd"):
        return _SHARE
    if unit in ("dth", "ccf", "mcf"):
        return (*_BY_QUANTITY[unit], *_DOLLARS)
    if unit in ("therm", "therms"):
        return _BY_DEMAND
    return (*_DOLLARS, "$/day", "$/meter/month", *BY_THERM)


def prices_of(charge: Charge, questions: Mapping[str, Question]) -> list[tuple[Price, Units]]:
    """Each of a charge's prices, with the units that it may be in."""
    if charge.per:
        own = units_of(charge.per, questions)
    elif charge.minimum_of:
        own = _DOLLARS
    else:
        own = _SHARE
    prices = [(price, own) for price in charge.prices()]
    if charge.at_most:
        prices[-1] = (charge.at_most.price, units_of(charge.at_most.per, questions))
    return prices


def misfit(price: Price, units: Units, factors: Mapping[str, Factor]) -> Factor | None:
    """A factor of a price that is in none of the units, if there is one."""
    if price.factor:
        factor = factors.get(price.factor)
        return factor if factor and factor.unit not in units else None
    parts = list(price.parts)
    if price.product and units != _SHARE:
        # One part of a product has the unit. The others are shares of it, or plain numbers.
        with_units = [part for part in parts if misfit(part, _SHARE, factors)]
        if len(with_units) > 1:
            return misfit(with_units[1], _SHARE, factors)
        if with_units or any(not list(part.factors()) for part in parts):
            parts = with_units
    return next(filter(None, (misfit(part, units, factors) for part in parts)), None)


def unit_faults(
    tariff: Tariff, factors: Mapping[str, Factor], questions: Mapping[str, Question]
) -> Iterator[Problem]:
    """Each price of a tariff that names a factor of the wrong unit."""
    prices: list[tuple[tuple[str | int, ...], Price | None, Units]] = []
    for row, charge in enumerate(tariff.charges):
        prices += [(("charges", row), *each) for each in prices_of(charge, questions)]
    if tariff.late_charge:
        prices += [(("late_charge",), each.price, _SHARE) for each in tariff.late_charge.blocks]
    if tariff.fixed_bill:
        prices.append((("fixed_bill",), tariff.fixed_bill.regular_gas, BY_THERM))
        prices.append((("fixed_bill",), tariff.fixed_bill.exit_fee, _DOLLARS))
        prices.append((("fixed_bill",), tariff.fixed_bill.settlement, _DOLLARS))
    if tariff.storage:
        day_price = Price(factor=tariff.storage.day_price)
        for price in (day_price, tariff.storage.sell_price, tariff.storage.buy_price):
            prices.append((("storage",), price, BY_THERM))
    for place, given, units in prices:
        factor = misfit(given, units, factors) if given else None
        if factor:
            text = (
                f'The factor "{factor.name}" has the unit {factor.unit}, and this price needs '
                f"{units[0]}. It cannot be priced from that factor. Choose another."
            )
            yield Problem((*place, "price"), text)


def unit_within(price: Price, wanted: FactorUnit, factors: Mapping[str, Factor]) -> FactorUnit:
    """The unit in which to work out the parts of a price.

    A product that converts a factor by a figure of its own, as `["gas_price", 10.37]` does for an
    Mcf, is not converted a second time.
    """
    figures = [part.figure for part in price.product if part.figure]
    if not figures:
        return wanted
    for name in price.factors():
        unit = factors[name].unit
        usual_ratio = converted(ONE, unit, wanted, USUAL_BTU_FACTOR)
        if usual_ratio != ONE and any(abs(each / usual_ratio - ONE) < _NEAR for each in figures):
            return unit
    return wanted


def needs_btu_factor(unit: FactorUnit, wanted: FactorUnit) -> bool:
    """Whether one is a price for heat and the other a price for a volume."""
    return unit in BY_THERM and wanted in BY_THERM and (unit in _CCF_IN) != (wanted in _CCF_IN)


def converted(value: Decimal, unit: FactorUnit, wanted: FactorUnit, btu_factor: Decimal) -> Decimal:
    """A price for gas in another gas unit. Any other price stays as it is."""
    if unit == wanted or unit not in BY_THERM or wanted not in BY_THERM:
        return value

    def therms_in(gas_unit: FactorUnit) -> Decimal:
        return _THERMS_IN.get(gas_unit) or _CCF_IN[gas_unit] * btu_factor

    return value * therms_in(wanted) / therms_in(unit)
