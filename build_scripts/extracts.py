"""Made-up billing extracts, for the benchmarks and the release check."""

import random
from pathlib import Path

MONTHS = [f"{2023 + (5 + n) // 12}-{(5 + n) % 12 + 1:02}" for n in range(12)]
_HEATING = (0, 0, 0, 3, 25, 55, 85, 100, 85, 58, 28, 8)
_KINDS = (
    ("residential", "nipsco", "211", 1, 2),
    ("commercial", "westfield", "D40", 5, 80),
    ("commercial", "westfield", "D40", 300, 1200),
    ("school", "sycamore", "other", 20, 120),
    ("industrial", "nicor", "77", 2000, 9000),
)


def random_year(chance: random.Random, size: float) -> list[int]:
    """Twelve months' therms: a base load and a heating load, with some noise."""
    base = chance.uniform(5, 60)
    return [round(size * (base + cold) * chance.uniform(0.9, 1.1)) for cold in _HEATING]


def write_extract(path: Path, accounts: int, seed: int = 1) -> None:
    """Write twelve bills for each account, mixing a thousand accounts' rows month by month."""
    chance = random.Random(seed)
    with path.open("w", encoding="utf-8") as file:
        file.write("account,name,class,utility,current_rate,alternate_fuel,month,therms\n")
        for first in range(0, accounts, 1000):
            block = []
            for number in range(first, min(first + 1000, accounts)):
                kind, utility, rate, least, most = chance.choice(_KINDS)
                details = f"{number:08},Sample {number},{kind},{utility},{rate},yes"
                block.append((details, random_year(chance, chance.uniform(least, most))))
            for at, month in enumerate(MONTHS):
                file.writelines(f"{details},{month},{year[at]}\n" for details, year in block)
