"""The catalog as the engine sees it: everything in memory, and never changed."""

import hashlib
from datetime import date
from functools import cached_property

import msgspec

from rates_db.factors import Factor, Utility
from rates_db.records import Record
from rates_db.tariff import Tariff
from rates_db.weather import Climate


class Contents(Record, frozen=True):
    """What a set of catalog files holds."""

    utilities: tuple[Utility, ...] = ()
    factors: tuple[Factor, ...] = ()
    tariffs: tuple[Tariff, ...] = ()
    degree_days: dict[str, dict[date, int]] = msgspec.field(default_factory=dict)


class Catalog:
    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.utilities = {utility.code: utility for utility in contents.utilities}
        self.factors = {factor.name: factor for factor in contents.factors}
        self.versions: dict[str, list[Tariff]] = {}
        for tariff in sorted(contents.tariffs, key=lambda tariff: tariff.effective or date.min):
            self.versions.setdefault(tariff.code, []).append(tariff)
        self._climates: dict[str, Climate] = {}

    @cached_property
    def version(self) -> str:
        """A checksum of the contents: two desks with the same version price alike."""
        plain = msgspec.to_builtins(self.contents, str_keys=True)
        encoded = msgspec.json.encode(plain, order="deterministic")
        return hashlib.sha256(encoded).hexdigest()[:12]

    @property
    def places(self) -> list[str]:
        return list(self.contents.degree_days)

    def climate(self, place: str) -> Climate:
        if place not in self._climates:
            self._climates[place] = Climate(place, self.contents.degree_days[place])
        return self._climates[place]

    def tariff(self, code: str, day: date) -> Tariff:
        """The version in force on `day`, or the first version when none is yet."""
        versions = self.versions[code]
        return next((v for v in reversed(versions) if (v.effective or day) <= day), versions[0])

    def rates(self, day: date) -> list[Tariff]:
        """The tariffs that have a column, in column order."""
        tariffs = (self.tariff(code, day) for code in self.versions)
        rates = [tariff for tariff in tariffs if tariff.role == "rate"]
        return sorted(rates, key=lambda rate: (rate.position, rate.code))
