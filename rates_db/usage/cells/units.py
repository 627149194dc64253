"""The ways in which files write units of gas."""

import re
from decimal import Decimal
from functools import lru_cache

from rates_db.model.units import check_btu_factor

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


def btu_factor_from(value: Decimal) -> Decimal:
    """Therms per CCF, from a file's figure: that, therms per MCF, or Btu per cubic foot."""
    return check_btu_factor(value / 1000 if value > 400 else value / 10 if value > 4 else value)
