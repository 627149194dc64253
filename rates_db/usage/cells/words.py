"""The words in a heading or a label, and the fuel that they name."""

import re
from functools import lru_cache
from typing import Literal

Fuel = Literal["gas", "other", "both", ""]

_STEMS = (
    "natural|gas|electric|elec|water|total|bill|cost|charges|charge|amount|usage|used|use|therms|"
    "therm|ccf|kwh|year|month|days|date|start|end|meter|reading|read"
)
_COMPOUND = re.compile(rf"\b({_STEMS})({_STEMS})({_STEMS})?\b")
_SHORT_FOR = {
    "amt": "amount",
    "beg": "begin",
    "bgn": "begin",
    "chg": "charge",
    "rd": "read",
    "svc": "service",
    "tot": "total",
}
_DATE = re.compile(r"\b(start|begin|from|end|to|read|bill) dt$")
"""Elsewhere, Dt is a dekatherm."""
_GAS = re.compile(r"\b(gas|ng|natgas|methane)\b")
_OTHER_FUEL = re.compile(
    r"\b(electric\w*|elec|power|water(?! heat)|sewer|wastewater|stormwater|irrigation|steam|solar|"
    r"propane|lpg|oil|diesel|gasoline|kerosene|coal|wood|biomass|hydrogen|trash|refuse)\b"
)


@lru_cache(maxsize=1024)
def words_of(text: str) -> str:
    """Lowercase words parted by single spaces, however they were joined: "startDate", "gasbill"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200].replace("³", "3"))
    words = " ".join(re.findall(r"[^\W_]+|[$/#%]", text.lower().replace("×", " x ")))
    words = _DATE.sub(r"\1 date", " ".join(_SHORT_FOR.get(word, word) for word in words.split()))
    return _COMPOUND.sub(lambda match: " ".join(filter(None, match.groups())), words)


@lru_cache(maxsize=1024)
def fuel_in(text: str) -> Fuel:
    words = words_of(text)
    if _OTHER_FUEL.search(words):
        return "both" if _GAS.search(words) else "other"
    return "gas" if _GAS.search(words) else ""
