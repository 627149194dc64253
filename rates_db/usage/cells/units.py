"""Units of gas, and their worth in therms."""

import re
from decimal import Decimal
from functools import lru_cache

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
}
CCF_IN = {
    "ccf": Decimal(1),
    "mcf": Decimal(10),
    "cf": Decimal("0.01"),
    "mmcf": Decimal(10_000),
    "m3": 1 / _CUBIC_METERS_A_CCF,
}
UNITS = (*THERMS_IN, *CCF_IN)
ELECTRIC_UNITS = ("kwh", "mwh")

# The first match wins, so "MCF (million cubic feet)", as Portfolio Manager has it, is not MCF.
_SPELLINGS = {
    "mmcf": r"mmcf|million cubic f(ee|oo)t",
    "dth": r"dths?|dt|de[ck]a ?therms?|mmbtus?|million btus?",
    "kbtu": r"kbtus?|thousand btus?",
    "therms": r"therms?|thms?|termias?",
    "ccf": r"ccfs?|hcf|(hundreds?( of)?|100) ?(cubic f(ee|oo)t|cu ?ft|cf|ft3)",
    "mcf": r"mcfs?|kcf|(thousands?( of)?|1 ?000) ?(cubic f(ee|oo)t|cu ?ft|cf|ft3)",
    "cf": r"s?cf|cubic f(ee|oo)t|cu ?ft|ft ?3",
    "m3": r"m ?3|cubic met(er|re)s?|cu ?m",
    "mwh": r"mwh|megawatt ?hours?",
    "kwh": r"kwh|kilowatt ?hours?",
    "gj": r"gj|gigajoules?",
    "mj": r"mj|megajoules?",
    "btu": r"btus?",
}
_PATTERNS = {unit: re.compile(rf"\b({words})\b") for unit, words in _SPELLINGS.items()}


@lru_cache(maxsize=1024)
def words_of(text: str) -> str:
    """Lowercase words parted by single spaces, however they were joined: "startDate_1"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200].replace("³", "3"))
    return " ".join(re.findall(r"[^\W_]+|[$/#]", text.lower()))


@lru_cache(maxsize=1024)
def unit_in(text: str) -> str | None:
    words = words_of(text)
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.search(words)), None)


def check_btu_factor(value: Decimal) -> Decimal:
    if not Decimal("0.5") <= value <= 3:
        raise InputError(f"{value} is not a Btu factor. Give therms per CCF, such as 1.037.")
    return value


def btu_factor_from(value: Decimal) -> Decimal:
    """Therms per CCF, from a file's figure: that, therms per MCF, or Btu per cubic foot."""
    return check_btu_factor(value / 1000 if value > 400 else value / 10 if value > 4 else value)


def to_therms(quantity: Decimal, unit: str, btu_factor: Decimal) -> Decimal:
    if unit == "therms" and quantity == (whole := round(quantity)):
        return Decimal(whole)
    therms = quantity * (THERMS_IN[unit] if unit in THERMS_IN else CCF_IN[unit] * btu_factor)
    if therms == (short := round(therms, 9)):
        return Decimal(f"{short.normalize():f}")
    # Metric units do not come out even. An hour's reading needs more places than a month's.
    return round(therms, 3 if abs(therms) >= 10 else 6)
