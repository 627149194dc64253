"""What a catalog holds, and how two sets of contents combine."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import date
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from rates_db.base.errors import Problem
from rates_db.base.records import Record
from rates_db.model.case import ANSWER_PLACES
from rates_db.model.factors import SUPPLIER_PRICE, Factor
from rates_db.model.question import Question
from rates_db.model.tariff import Tariff
from rates_db.model.utility import Utility

T = TypeVar("T")


def checksum(data: object) -> str:
    return hashlib.sha256(msgspec.json.encode(data, order="deterministic")).hexdigest()[:12]


class SignOff(Record, frozen=True):
    """An analyst's word that a version of a rate, its riders and its gas price are current."""

    rate: str
    version: str
    """The checksum of the version, so that a correction needs signing again."""
    by: str
    on: date
    does_not_apply: tuple[str, ...] = ()
    """The factors, or charges with no price, that are unset because nothing is billed for them."""


class Contents(Record, frozen=True):
    """What a set of catalog files holds."""

    utilities: tuple[Utility, ...] = ()
    factors: tuple[Factor, ...] = ()
    tariffs: tuple[Tariff, ...] = ()
    sign_offs: tuple[SignOff, ...] = ()
    degree_days: dict[str, dict[date, int]] = msgspec.field(default_factory=dict)
    questions: tuple[Question, ...] = ()
    spanish: dict[str, str] = msgspec.field(default_factory=dict)
    """The Spanish of the catalog's own words, under their English."""

    def faults(self) -> Iterator[Problem]:
        for english, spanish in self.spanish.items():
            if not spanish:
                yield Problem(("spanish", english), "Give the Spanish, or leave this out.")


def _last_of_each(entries: Iterable[T], key: Callable[[T], Hashable]) -> tuple[T, ...]:
    return tuple({key(entry): entry for entry in entries}.values())


def laid_over(top: Contents, base: Contents) -> Contents:
    """Both sets of contents. An entry of `top` replaces one with the same name and dates."""
    values = {factor.name: factor.values for factor in base.factors}

    def with_earlier_values(factor: Factor) -> Factor:
        both = (*values.get(factor.name, ()), *factor.values)
        kept = _last_of_each(both, lambda entry: (entry.effective, entry.month))
        order = sorted(kept, key=lambda entry: (entry.effective or date.min, entry.month or 0))
        return replace(factor, values=tuple(order))

    factors = (*base.factors, *map(with_earlier_values, top.factors))
    return Contents(
        _last_of_each((*base.utilities, *top.utilities), lambda utility: utility.code),
        _last_of_each(factors, lambda factor: factor.name),
        _last_of_each((*base.tariffs, *top.tariffs), lambda t: (t.code, t.effective)),
        _last_of_each((*base.sign_offs, *top.sign_offs), lambda s: (s.rate, s.version, s.on)),
        {
            place: base.degree_days.get(place, {}) | top.degree_days.get(place, {})
            for place in base.degree_days | top.degree_days
        },
        _last_of_each((*base.questions, *top.questions), lambda question: question.name),
        base.spanish | top.spanish,
    )


def in_service(contents: Contents) -> Contents:
    """The contents without the retired utilities, their tariffs, and what only those use."""
    retired = {utility.code for utility in contents.utilities if utility.retired}
    if not retired:
        return contents

    def only_theirs(names_of: Callable[[Tariff], Iterable[str]], gone: set[str]) -> set[str]:
        """The names that the tariffs in `gone` use, and no other tariff does."""
        theirs = {name for t in contents.tariffs if t.code in gone for name in names_of(t)}
        return theirs - {n for t in contents.tariffs if t.code not in gone for n in names_of(t)}

    codes = {t.code for t in contents.tariffs if t.utility in retired}
    codes |= only_theirs(lambda t: t.fixed_bill.base_rates if t.fixed_bill else (), codes)
    codes |= only_theirs(lambda t: [t.taxes] if t.taxes else (), codes)
    idle = only_theirs(Tariff.factors, codes)
    idle.discard(SUPPLIER_PRICE)
    idle -= {factor.follows for factor in contents.factors if factor.name not in idle}
    unasked = only_theirs(Tariff.names_used, codes) - ANSWER_PLACES.keys()
    return replace(
        contents,
        utilities=tuple(each for each in contents.utilities if not each.retired),
        tariffs=tuple(each for each in contents.tariffs if each.code not in codes),
        factors=tuple(each for each in contents.factors if each.name not in idle),
        questions=tuple(each for each in contents.questions if each.name not in unasked),
    )
