"""Units of gas, and their worth in therms."""

from decimal import Decimal

from rates_db.base.errors import InputError

_MEGAJOULES_A_THERM = Decimal("105.505585262")
_CUBIC_METERS_A_CCF = Decimal("2.8316846592")

THERMS_IN = {
    "therms": Decimal(1),
    "dth": Decimal(10),
    "kbtu": Decimal("0.01"),
    "btu": Decimal("0.00001"),
    "gj": 1000 / _MEGAJOULES_A_THERM,
    "mj": 1 / _MEGAJOULES_A_THERM,
    "mwh": 3600 / _MEGAJOULES_A_THERM,
    "kwh": Decimal("3.6") / _MEGAJOULES_A_THERM,
    # A gallon's heat, from the U.S. Energy Information Administration's conversion factors.
    "oil": Decimal("1.385"),
    "propane": Decimal("0.91452"),
}
BY_THE_GALLON = ("oil", "propane")
CCF_IN = {
    "ccf": Decimal(1),
    "mcf": Decimal(10),
    "cf": Decimal("0.01"),
    "mmcf": Decimal(10_000),
    "m3": 1 / _CUBIC_METERS_A_CCF,
}
UNITS = (*THERMS_IN, *CCF_IN)


def check_btu_factor(value: Decimal) -> Decimal:
    if not Decimal("0.5") <= value <= 3:
        raise InputError(f"{value} is not a Btu factor. Give therms per CCF, such as 1.037.")
    return value


def to_therms(quantity: Decimal, unit: str, btu_factor: Decimal) -> Decimal:
    """A quantity in therms, exactly if it comes out even, and else rounded."""
    if unit == "therms" and quantity == round(quantity):
        return Decimal(round(quantity))
    therms = quantity * _therms_in(unit, btu_factor)
    short = round(therms, 9)
    if therms == short:
        return Decimal(f"{short.normalize():f}")
    if unit in ("ccf", "mcf") and therms == round(therms, 15):
        return Decimal(f"{therms.normalize():f}")  # A price by volume must get the volume back.
    # Metric units do not come out even. An hour's reading needs more places than a month's.
    return round(therms, 3 if abs(therms) >= 10 else 6)


def from_therms(therms: Decimal, unit: str, btu_factor: Decimal) -> Decimal:
    """Usage in the unit that it was given in, to three places."""
    return round(therms / _therms_in(unit, btu_factor), 3)


def _therms_in(unit: str, btu_factor: Decimal) -> Decimal:
    return THERMS_IN[unit] if unit in THERMS_IN else CCF_IN[unit] * btu_factor
