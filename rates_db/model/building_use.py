"""A building's therms a year, by the formula in resources/surveys/building_use.toml.

These are statistics and not money, so they are floats until they become a bill's whole therms.
"""

from decimal import Decimal
from functools import cache

import msgspec

import resources
from rates_db.base.money import total
from rates_db.model.description import Description
from rates_db.model.weather import Climate

FILE = resources.FOLDER / "surveys" / "building_use.toml"
OTHER = "other"
"""The use that every building has some of, and nobody names: a fireplace, a pool, a process."""
COLD = 4000
"""From this many degree days a year, a place is cold."""
_LEAST_DEGREE_DAYS = 100


class Term(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One use's therms a year: `therms`, times its factors, times each measure to its power."""

    therms: float
    powers: dict[str, float] = {}
    factors: dict[str, float] = {}


class Formula(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """The figures for homes, or those for businesses."""

    usual: dict[str, float]
    """What each measure is divided by. It also stands for a measure that was not given."""
    uses: dict[str, Term]
    ranges: dict[str, tuple[float, float]]
    """The ends of the range, as multiples of the estimate, for each group of buildings."""

    def measures(self, building: Description, degree_days: float) -> dict[str, float]:
        """A building's area, cold and people, as multiples of the usual ones."""
        given = {
            "square_feet": float(building.square_feet),
            "degree_days": max(degree_days, _LEAST_DEGREE_DAYS),
            "people": building.people,
        }
        return {name: (given[name] or usual) / usual for name, usual in self.usual.items()}

    def therms_by_use(self, building: Description, degree_days: float) -> dict[str, float]:
        """A year's therms for each of a building's uses that the survey has."""
        measures, found = self.measures(building, degree_days), {}
        for use, term in self.uses.items():
            if use == OTHER or use in building.uses:
                therms = term.therms
                for trait in traits(building):
                    therms *= term.factors.get(trait, 1)
                for name, power in term.powers.items():
                    therms *= measures[name] ** power
                found[use] = therms
        return found

    def ends(self, building: Description, degree_days: float) -> tuple[float, float]:
        """The range of the narrowest group that has one.

        Without gas heat, the top is at most that of the same building with it, less the least
        that the heat would use. So taking a use away never raises the range.
        """
        names = groups(building, degree_days)
        low, high = next(self.ranges[name] for name in names if name in self.ranges)
        if "heat" in building.uses:
            return low, high
        heated = msgspec.structs.replace(building, uses=(*building.uses, "heat"))
        heated_low, heated_high = self.ends(heated, degree_days)
        by_use = self.therms_by_use(heated, degree_days)
        year, heat = sum(by_use.values()), by_use["heat"]
        return low, min(high, (year * heated_high - heat * heated_low) / (year - heat))


def traits(building: Description) -> list[str]:
    """The names of the factors that a building may have: its type, and its age if that is known."""
    if building.built is None or not building.is_home:
        return [building.type]
    if building.built < 1950:
        return [building.type, "before 1950"]
    return [building.type, f"{min(building.built, 2010) // 10 * 10}s"]


def groups(building: Description, degree_days: float) -> list[str]:
    """The groups whose range a building may take, the narrowest first."""
    if "heat" not in building.uses:
        return ["no gas heat"]
    place = "gas heat, cold" if degree_days >= COLD else "gas heat, mild"
    return [place] if building.is_home else [f"{place}, {building.type}", place]


@cache
def _shipped() -> dict[str, Formula]:
    return msgspec.toml.decode(FILE.read_bytes(), type=dict[str, Formula])


def formula_for(is_home: bool) -> Formula:
    return _shipped()["home" if is_home else "business"]


def degree_days_of(building: Description, climate: Climate) -> float:
    """A year's degree days: those that were given, or else the place's normal."""
    if building.degree_days is None:
        return float(total(climate.normals.values()))
    return float(building.degree_days)


def most_therms(building: Description, climate: Climate) -> Decimal:
    """The high end of a building's year."""
    formula, degree_days = formula_for(building.is_home), degree_days_of(building, climate)
    likeliest = sum(formula.therms_by_use(building, degree_days).values())
    return Decimal(round(likeliest * formula.ends(building, degree_days)[1]))
