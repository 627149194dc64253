"""The ways in which files write units of gas."""

import re
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct

from rates_db.model.units import check_btu_factor
from rates_db.usage.cells.words import words_of

ELECTRIC_UNITS = ("kwh", "mwh")

# The first match wins, so "MCF (million cubic feet)", as Portfolio Manager has it, is not MCF.
_SPELLINGS = {
    "mmcf": r"mmcf|million cubic f(ee|oo)t",
    "dth": r"dths?|dt|de[ck]a ?therms?|mm ?btus?|million btus?",
    "kbtu": r"k ?btus?|thousand btus?",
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


_SCALE = re.compile(
    r"\b(?:x ?|in (?=1)|(?<!\d )(?=0+s?\b))(1?(?:0 ?)+)s?\b|\b(10+)s\b|"
    r"\b(ten|hundred|thousand|million)s?\b"
)
_POWERS = {"ten": 1, "hundred": 2, "thousand": 3, "million": 6}
_NAMED = {
    ("cf", 2): "ccf",
    ("cf", 3): "mcf",
    ("cf", 6): "mmcf",
    ("btu", 3): "kbtu",
    ("btu", 5): "therms",
    ("btu", 6): "dth",
}
_ANY_FUEL = re.compile(r"btu|wh\b|watt|\b[gm]j\b|joule")


class Measure(Struct, frozen=True):
    """A unit, and the power of ten that figures in it are to be multiplied by."""

    unit: str | None = None
    power: int = 0

    def named(self) -> "Measure":
        """The same measure, by its own name if it has one: cubic feet x 100 are CCF."""
        unit = _NAMED.get((self.unit or "", self.power))
        return Measure(unit) if unit else self


@lru_cache(maxsize=1024)
def unit_in(text: str) -> str | None:
    words = words_of(text)
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.search(words)), None)


@lru_cache(maxsize=1024)
def measure_in(text: str) -> tuple[Measure, str]:
    """The unit and scale that some text names, and its other words."""
    unit, words = unit_in(text), words_of(text)
    if unit:
        words = _PATTERNS[unit].sub(" ", words)
    power = 0
    scale = _SCALE.search(words)
    if scale:
        power = _POWERS[scale[3]] if scale[3] else (scale[1] or scale[2]).count("0")
        words = words.replace(scale[0], " ", 1)
    return Measure(unit, power).named(), " ".join(words.split())


def is_for_any_fuel(text: str) -> bool:
    """Whether the unit that some text names is one of energy in general, such as kBtu."""
    return unit_in(text) is not None and bool(_ANY_FUEL.search(words_of(text)))


def btu_factor_from(value: Decimal) -> Decimal:
    """Therms per CCF, from a file's figure: that, therms per MCF, or Btu per cubic foot."""
    if value > 400:
        return check_btu_factor(value / 1000)
    return check_btu_factor(value / 10 if value > 4 else value)
