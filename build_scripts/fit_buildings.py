"""Fit resources/surveys/building_use.toml to two EIA surveys, and measure it on held-out rows.

    python -m build_scripts.fit_buildings FOLDER

FOLDER has homes-survey.csv and businesses-survey.csv. docs/usage.md has the method.
"""

import csv
import random
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import exp, inf, log
from pathlib import Path
from statistics import median
from typing import NamedTuple

from msgspec.structs import replace

from rates_db.base import records
from rates_db.model.building_use import FILE, OTHER, Formula, Term, groups, traits
from rates_db.model.description import Description

SURVEYS = {"home": "homes-survey.csv", "business": "businesses-survey.csv"}
USUAL = {
    "home": {"square_feet": 2000.0, "degree_days": 5000.0, "people": 2.5},
    "business": {"square_feet": 10_000.0, "degree_days": 5000.0},
}
POWERS = {
    "home": {
        "heat": ("square_feet", "degree_days"),
        "water": ("people", "degree_days"),
        "cooking": ("people",),
        "dryer": ("people",),
        OTHER: ("square_feet", "degree_days"),
    },
    "business": {
        "heat": ("square_feet", "degree_days"),
        "water": ("square_feet", "degree_days"),
        "cooking": ("square_feet",),
        OTHER: ("square_feet", "degree_days"),
    },
}
WITH_FACTORS = {"home": ("heat", "water", OTHER), "business": ("heat", "water", "cooking", OTHER)}

HELD_OUT = 0.25
FOLDS = 5
SEED = 1
AIM = 0.82
"""The share of buildings that a range is set to hold, for a margin over three in four."""
WIDEST_FOR_A_HOME = 3.15
"""With gas heat. Without it, a range this narrow would hold only two homes in three."""
FEWEST_FOR_A_RANGE = 80
SPLIT_WEIGHT = 0.1
"""What the EIA's modeled split by use counts for, beside the billed total."""
SHRINK = 2.0
"""How hard a factor is drawn toward 1, so that a type with few rows gets no wild one."""
FAR = 0.4
"""A miss beyond this logarithm counts by its size and not by its square."""
ROUNDS = 12

HEADER = """\
# A building's therms a year, from its description. Written by build_scripts/fit_buildings.py.
#
# Source: U.S. Energy Information Administration, 2015 Residential Energy Consumption Survey and
# 2012 Commercial Buildings Energy Consumption Survey. The fit is RateDesk's, and not the EIA's.
#
# A year is the sum of the building's uses and "other". Each use is
#     therms x its factors for type and age x (measure / usual) ^ power, for each of its powers.
# A factor that is not listed is 1. A range is the year times each of its two ends.
"""


class Key(NamedTuple):
    """A figure to fit. Its part of the formula is "therms", "powers" or "factors"."""

    use: str
    part: str
    name: str = ""


Slopes = dict[Key, float]


class Row(NamedTuple):
    building: Description
    degree_days: float
    therms: float
    by_use: dict[str, float]


def read_survey(path: Path) -> list[Row]:
    """The buildings that a caller could describe: those with an area and a named use of gas."""
    rows = []
    with path.open(encoding="utf-8", newline="") as file:
        for line in csv.DictReader(file):
            area = Decimal(line.get("heated_sqft") or line["sqft"])
            uses = [u for u in POWERS["home"] if line.get(f"gas_{u}") == "yes"]
            if not (area and uses):
                continue
            data = {
                "type": line.get("home_type") or line["activity"],
                "square_feet": area,
                "built": _mid_decade(line.get("decade_built")),
                "people": line.get("people"),
                "uses": uses,
                "degree_days": line["hdd65"],
            }
            by_use = {use: float(line[f"{use}_therms"] or 0) for use in uses}
            building = records.read(Description, data)
            rows.append(Row(building, float(line["hdd65"]), float(line["therms"]), by_use))
    return rows


def _mid_decade(decade: str | None) -> int | None:
    if not decade:
        return None
    return 1940 if decade == "before 1950" else int(decade[:4]) + 5


def split(rows: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """The rows to fit, and those that are held out to measure the fit."""
    mixed = random.Random(SEED).sample(rows, len(rows))
    count = round(len(rows) * HELD_OUT)
    return mixed[count:], mixed[:count]


def _slopes(kind: str, row: Row) -> dict[str, Slopes]:
    """For each use of a building, what each figure is multiplied by in the log of its therms."""
    measures = Formula(USUAL[kind], {}, {}).measures(row.building, row.degree_days)
    found = {}
    for use in (*row.building.uses, OTHER):
        slopes = {Key(use, "therms"): 1.0}
        slopes |= {Key(use, "powers", name): log(measures[name]) for name in POWERS[kind][use]}
        if use in WITH_FACTORS[kind]:
            named = traits(row.building) if use == "heat" else [row.building.type]
            slopes |= {Key(use, "factors", trait): 1.0 for trait in named}
        found[use] = slopes
    return found


def _misses(
    row: Row, slopes: dict[str, Slopes], figures: Slopes
) -> Iterator[tuple[float, Slopes, float]]:
    """The log misses of a building's total and of each use, each with its slopes and weight."""
    parts = {
        use: exp(sum(figures[key] * slope for key, slope in each.items()))
        for use, each in slopes.items()
    }
    year = sum(parts.values())
    of_year = {
        key: slope * parts[use] / year for use in slopes for key, slope in slopes[use].items()
    }
    yield log(row.therms / year), of_year, 1.0
    for use, therms in row.by_use.items():
        if therms:
            yield log(therms / parts[use]), slopes[use], SPLIT_WEIGHT


def fit_terms(kind: str, rows: Sequence[Row]) -> Formula:
    """The formula without its ranges, by robust least squares on logarithms (Gauss-Newton)."""
    slopes = [_slopes(kind, row) for row in rows]
    keys = sorted({key for of_row in slopes for each in of_row.values() for key in each})
    figures = {key: log(50) if key.part == "therms" else 0.0 for key in keys}
    for _ in range(ROUNDS):
        matrix = {key: dict.fromkeys(keys, 0.0) for key in keys}
        wanted = dict.fromkeys(keys, 0.0)
        for key in keys:
            shrink = SHRINK if key.part == "factors" else 0.0
            matrix[key][key] = shrink + 1  # The 1 only shortens each step.
            wanted[key] = -shrink * figures[key]
        for row, of_row in zip(rows, slopes, strict=True):
            for miss, by_key, weight in _misses(row, of_row, figures):
                weight *= FAR / max(FAR, abs(miss))
                for key, slope in by_key.items():
                    wanted[key] += weight * slope * miss
                    for other, other_slope in by_key.items():
                        matrix[key][other] += weight * slope * other_slope
        steps = _solve([[*matrix[key].values(), wanted[key]] for key in keys])
        figures = {key: figures[key] + step for key, step in zip(keys, steps, strict=True)}
    return Formula(USUAL[kind], {use: _term(use, figures) for use in POWERS[kind]}, {})


def _solve(rows: list[list[float]]) -> list[float]:
    """The solution of positive definite equations, each given with its right side last."""
    for at in range(len(rows)):
        pivot = [value / rows[at][at] for value in rows[at]]
        rows = [[a - row[at] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
        rows[at] = pivot
    return [row[-1] for row in rows]


def _term(use: str, figures: Slopes) -> Term:
    """One use's term of the formula, from the fitted figures."""
    of_use = {key: value for key, value in figures.items() if key.use == use}
    powers = {key.name: value for key, value in of_use.items() if key.part == "powers"}
    factors = {key.name: value for key, value in of_use.items() if key.part == "factors"}
    return Term(
        round(exp(figures[Key(use, "therms")]), 1),
        {name: round(power, 3) for name, power in powers.items()},
        {name: round(exp(value), 2) for name, value in factors.items()},
    )


def estimate(formula: Formula, row: Row) -> float:
    return sum(formula.therms_by_use(row.building, row.degree_days).values())


def fit(kind: str, rows: Sequence[Row]) -> Formula:
    """The formula, with ranges from each row's miss under a fit that left that row out."""
    ratios = defaultdict(list)
    for fold in range(FOLDS):
        formula = fit_terms(kind, [row for at, row in enumerate(rows) if at % FOLDS != fold])
        for row in rows[fold::FOLDS]:
            for group in groups(row.building, row.degree_days):
                ratios[group].append(row.therms / estimate(formula, row))
    ranges = {}
    for group, each in sorted(ratios.items()):
        is_heated_home = kind == "home" and group != "no gas heat"
        if len(each) >= FEWEST_FOR_A_RANGE:
            ranges[group] = _range(sorted(each), WIDEST_FOR_A_HOME if is_heated_home else inf)
    return replace(fit_terms(kind, rows), ranges=ranges)


def _range(ratios: Sequence[float], widest: float) -> tuple[float, float]:
    """The ends of a range that holds the aimed share of some sorted ratios, or is at its widest."""
    left_out = int(len(ratios) * (1 - AIM) / 2)
    while ratios[-1 - left_out] > widest * ratios[left_out]:
        left_out += 1
    return round(ratios[left_out], 2), round(ratios[-1 - left_out], 2)


def as_toml(kind: str, formula: Formula) -> Iterator[str]:
    def table(name: str, values: dict[str, object]) -> Iterator[str]:
        if values:
            yield f"\n[{kind}.{name}]"
        for key, value in values.items():
            yield f"{key} = {value}" if key.isidentifier() else f'"{key}" = {value}'

    yield from table("usual", {**formula.usual})
    for use, term in formula.uses.items():
        powers = {f"powers.{name}": power for name, power in term.powers.items()}
        yield from table(f"uses.{use}", {"therms": term.therms})
        yield from (f"{key} = {power}" for key, power in powers.items())
        yield from table(f"uses.{use}.factors", {**term.factors})
    yield from table("ranges", {group: list(ends) for group, ends in formula.ranges.items()})


def measure(formula: Formula, rows: Sequence[Row]) -> Iterator[str]:
    """A line for each group of buildings: its median error, and how often its range holds."""
    found = defaultdict(list)
    for row in rows:
        likeliest = estimate(formula, row)
        low, high = formula.ends(row.building, row.degree_days)
        result = (
            abs(likeliest / row.therms - 1),
            low <= row.therms / likeliest <= high,
            high / low,
        )
        for group in ("all", groups(row.building, row.degree_days)[-1]):
            found[group].append(result)
    for group, results in sorted(found.items()):
        errors, held, widths = zip(*results, strict=True)
        yield (
            f"  {group}: {len(results)} rows, median error {median(errors):.1%}, "
            f"{sum(held) / len(held):.1%} in range, median range {median(widths):.1f} to 1"
        )


def main(folder: Path) -> None:
    lines: list[str] = []
    for kind, name in SURVEYS.items():
        fitted, held_out = split(read_survey(folder / name))
        formula = fit(kind, fitted)
        lines += as_toml(kind, formula)
        print(f"{kind}, held out", *measure(formula, held_out), sep="\n")
    FILE.write_text(HEADER + "\n".join(lines) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
