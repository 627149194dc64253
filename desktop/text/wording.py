"""Messages as sentences, from the files in resources/translations.

An entry is a template, or a table of forms: `text`, `one` (when `count` is 1), and shorter or
other forms such as `brief` and `ask`, each of which falls back to `text`.

A message holds therms, and prices a therm. A template never names that unit: `{therms:use}`,
`{price:per}` and `{unit.many}` give them in the unit that the caller is billed in.
"""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import ROUND_DOWN, Decimal
from functools import cache
from string import Formatter
from typing import TYPE_CHECKING, Any

import resources
from desktop.text.billing_unit import THERMS, BillingUnit, unit_of
from rates_db.base.messages import Message, Text
from rates_db.base.money import CENT, ONE, cents, ended, plain, spoken_step, to_step, whole
from rates_db.model.catalog import Catalog

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison

MINUS = "−"
_FILES = ("comparison", "advice", "analyses", "high_bill")


def _signed(value: Decimal, digits: str) -> str:
    return f"{MINUS}{digits}" if value < 0 else digits


def dollars(value: Decimal) -> str:
    return _signed(whole(value), f"${abs(whole(value)):,}")


def about(value: Decimal) -> str:
    """Dollars with no more digits than an estimate deserves: $86, $1,030, $7,700, $66,700."""
    return dollars(to_step(value, spoken_step(value)))


def to_the_cent(value: Decimal) -> str:
    return _signed(cents(value), f"${abs(cents(value)):,}")


def price(value: Decimal) -> str:
    """Every digit of a price, and at least two."""
    value = ended(value)
    shown = cents(value) if value == cents(value) else value.normalize()
    return _signed(value, f"${abs(shown):,f}")


def gas_price(value: Decimal, unit: BillingUnit = THERMS) -> str:
    """A price for one of a unit as callers say it: 49.9¢, or $1.29."""
    return f"{plain(value * 100)}¢" if 0 <= value < 1 and not unit.is_large else price(value)


def _spoken_price(unit: BillingUnit, a_therm: Decimal, rounding: str | None = None) -> str:
    """A price that was worked out: to the cent for a large unit, or else to a tenth of one."""
    step = CENT if unit.is_large else CENT / 10
    return gas_price(unit.price(a_therm, 9).quantize(step, rounding), unit)


def _whole_use(unit: BillingUnit, therms: Decimal) -> str:
    return number(unit.rounded(therms if unit.is_volume else whole(therms)))


def number(value: Decimal | int) -> str:
    """A quantity, to at most three places."""
    rounded = Decimal(plain(round(Decimal(value), 3)))
    return _signed(rounded, f"{abs(rounded):,f}")


def percent(share: Decimal) -> str:
    return f"{number(share * 100)}%"


def counted(count: int, noun: str) -> str:
    """A count with its English noun: "1 bill", "12 bills"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


_FORMATS: dict[str, Callable[[Any], str]] = {
    "dollars": dollars,
    "about": about,
    "cents": to_the_cent,
    "price": price,
    "number": number,
    "exact": plain,
    "percent": percent,
    "whole": lambda value: number(whole(value)),
}
_IN_THE_UNIT: dict[str, Callable[[BillingUnit, Any], str]] = {
    "use": lambda unit, therms: number(unit.rounded(therms)),
    "whole_use": _whole_use,
    "exact_use": lambda unit, therms: plain(round(unit.quantity(therms), 5)),
    "per": lambda unit, value: price(unit.price(value)),
    "cents_per": lambda unit, value: to_the_cent(unit.price(value)),
    "gas": lambda unit, value: gas_price(unit.price(value), unit),
    "near": _spoken_price,
    "at_most": lambda unit, value: _spoken_price(unit, value, ROUND_DOWN),
}
"""The formats for therms, and for prices a therm."""


@cache
def _pieces(template: str) -> list[tuple[str, str | None, str]]:
    """Each run of words, with the name and the format of the value that follows it."""
    return [(words, name, form or "") for words, name, form, _ in Formatter().parse(template)]


class Wording:
    def __init__(
        self,
        entries: Mapping[str, Any],
        words: Mapping[str, str],
        plainly: Mapping[str, str],
        unit: BillingUnit = THERMS,
    ) -> None:
        self.entries = entries
        self.words = words
        self.plainly = plainly
        """Plain words for those of a tariff's texts that are in the terms of the trade."""
        self.unit = unit

    def in_unit(self, unit: BillingUnit) -> Wording:
        return Wording(self.entries, self.words, self.plainly, unit)

    def for_caller(self, comparison: Comparison | None) -> Wording:
        """This wording, in the unit that a comparison's caller is billed in."""
        return self.in_unit(unit_of(comparison)) if comparison else self

    def unit_word(self, form: str) -> str:
        """The unit's name in one of the forms under `bills_in`; or what $1 a therm comes to."""
        if form == "dollar":
            return "$1" if self.unit.is_therms else to_the_cent(self.unit.price(ONE))
        return str(self.entries[f"bills_in.{self.unit.name}.{form}"])

    def __call__(self, text: Text, form: str = "text") -> str:
        """A message in words, or a tariff's own text in this language if it has been translated."""
        if isinstance(text, str):
            # A derived tariff joins two of the catalog's texts: "Rate 251, Rates and Charges 2".
            halves = (self.words.get(half, half) for half in text.split(", ", 1))
            translated = self.words.get(text) or ", ".join(halves)
            return self.plainly.get(translated, translated)
        entry = self.entries[text.key]
        if isinstance(entry, dict):
            form = form if form in entry else "text"
            one = "one" if form == "text" else f"{form}_one"
            if text.values.get("count") == 1 and one in entry:
                form = one
            entry = entry[form]
        return "".join(
            [
                words + self._field(text, name, spec) if name else words
                for words, name, spec in _pieces(entry)
            ]
        )

    def _field(self, text: Message, name: str, format_spec: str) -> str:
        if name.startswith("unit."):
            return self.unit_word(name.removeprefix("unit."))
        value: Any = text.values[name]
        if format_spec in _IN_THE_UNIT:
            return _IN_THE_UNIT[format_spec](self.unit, value)
        if format_spec == "heat":
            key = "heat.therms" if self.unit.is_therms else "heat.btu"
            return self.get(key, factor=value, btu=value * 1000)
        return self.format_field(value, format_spec)

    def sentences(self, texts: Iterable[Text], form: str = "text") -> str:
        """Several messages as one paragraph."""
        return " ".join(filter(None, (self(text, form) for text in texts)))

    def get(self, key: str, /, **values: object) -> str:
        return self(Message(key, values))

    def format_field(self, value: Any, format_spec: str) -> str:
        """One value in words, in a format that a template may name."""
        if format_spec in _FORMATS:
            return _FORMATS[format_spec](value)
        if format_spec == "first":
            words = self(value)
            return words[:1].upper() + words[1:]
        if isinstance(value, Message):
            return self(value, format_spec if format_spec not in ("", "sheet") else "text")
        if isinstance(value, tuple):
            return ", ".join(dict.fromkeys(self.format_field(part, format_spec) for part in value))
        if isinstance(value, date):
            return self._date(value, format_spec)
        if format_spec == "sheet":
            return self(value)
        if format_spec == "place":
            return str(self.entries.get(f"places.{value}", value.replace("_", " ").title()))
        if isinstance(value, str):
            return value
        return number(value)

    def _date(self, day: date, format_spec: str) -> str:
        """A day, its month and year ("month"), or its month's name alone ("name")."""
        month, name = (self.entries[key][day.month - 1] for key in ("months", "long_months"))
        if format_spec == "name":
            return str(name)
        key = "date.month" if format_spec == "month" else "date.day"
        return self.get(key, month=month, name=name, day=str(day.day), year=str(day.year))

    def day(self, day: date) -> str:
        return self.format_field(day, "")

    def month(self, day: date) -> str:
        return self.format_field(day, "month")


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict) and not isinstance(value.get("text"), str):
            entries |= _flatten(value, f"{prefix}{key}.")
        else:
            entries[prefix + key] = value
    return entries


@cache
def _entries(
    language: str, names: tuple[str, ...]
) -> tuple[dict[str, Any], dict[str, str], dict[str, str]]:
    """A language's messages, its words for tariffs, and its plain words. Later files prevail."""
    entries = {} if language == "en" else dict(_entries("en", names)[0])
    words: dict[str, str] = {}
    plainly: dict[str, str] = {}
    for name in names:
        path = resources.FOLDER / "translations" / language / f"{name}.toml"
        table = tomllib.loads(path.read_text(encoding="utf-8"))
        words |= table.pop("words", {})
        plainly |= table.pop("plainly", {})
        entries |= _flatten(table)
    return entries, words, plainly


def wording(language: str = "en", catalog: Catalog | None = None, letter: bool = False) -> Wording:
    """The wording of the screen, or of a `letter`. A catalog gives its own texts their Spanish."""
    entries, words, plainly = _entries(language, (*_FILES, "letter") if letter else _FILES)
    if catalog and language == "es":
        words = words | catalog.contents.spanish
    return Wording(entries, words, plainly)
