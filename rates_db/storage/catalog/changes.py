"""How one catalog differs from another, in words, and which differences look like slips."""

from calendar import month_name
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.dates import DAY, us_date
from rates_db.model.catalog import Catalog
from rates_db.model.contents import SignOff
from rates_db.model.factors import Factor, FactorValue
from rates_db.model.tariff import Tariff
from rates_db.model.tariff_doubts import doubt_of_value, doubts_of_tariff
from rates_db.model.utility import Utility
from rates_db.storage.catalog.files import compact
from rates_db.storage.catalog.tables import Entry

SUSPECT_RATIO = 10
_MOST_TEXTS_LISTED = 20
_MOST_MONTHS_LISTED = 12


def version_name(tariff: Tariff) -> str:
    return f"{tariff.title} of {us_date(tariff.effective)}" if tariff.effective else tariff.title


def value_name(factor: Factor, entry: FactorValue) -> str:
    month = f" for {month_name[entry.month]}" if entry.month else ""
    since = f" from {us_date(entry.effective)}" if entry.effective else ""
    return f"{factor.label} ({factor.name}){month}, {entry.value:f} {factor.unit}{since}"


def _utility_changes(old: Utility | None, new: Utility) -> Iterator[str]:
    if (
        old is None
        or replace(old, ours=new.ours, retired=new.retired, bills_in=new.bills_in) != new
    ):
        yield f"Entered the utility {new.name}"
    was_in = old.bills_in if old else "therms"
    if new.bills_in != was_in:
        was = f" (was {was_in})" if old else ""
        yield f"Set the unit on the bills of {new.name}: {new.bills_in}{was}"
    if new.ours != (old is not None and old.ours):
        yield f"{new.name} is {'now' if new.ours else 'no longer'} our utility"
    if new.retired != (old is not None and old.retired):
        yield f"{'Retired' if new.retired else 'Brought back'} {new.name}, with its rates"


def _range_name(factor: Factor) -> str:
    if not factor.likely:
        return "none"
    low, high = factor.likely
    return f"{low:f} to {high:f} {factor.unit}"


def _definition_changes(old: Factor | None, new: Factor) -> Iterator[str]:
    """A sentence for each change to a factor, apart from its values."""
    if old is None or replace(old, values=new.values, likely=new.likely) != new:
        yield f"Defined the factor {new.name}"
    if new.likely != (old.likely if old else ()):
        was = f" (was {_range_name(old)})" if old else ""
        yield f"Set the likely range of {new.label} ({new.name}): {_range_name(new)}{was}"


def describe(before: Catalog, after: Catalog) -> list[str]:
    """A sentence for each difference between two catalogs, for the log and the review."""
    before, after = before.whole, after.whole
    lines: list[str] = []
    for utility in after.contents.utilities:
        lines += _utility_changes(before.utilities.get(utility.code), utility)
    lines += _question_changes(before, after)
    lines += _tariff_changes(before, after)
    for factor in after.contents.factors:
        lines += _definition_changes(before.factors.get(factor.name), factor)
        lines += _value_changes(before.factors.get(factor.name), factor)
    for place, months in after.contents.degree_days.items():
        lines += _degree_day_changes(place, before.contents.degree_days.get(place, {}), months)
    lines += _spanish_changes(before.contents.spanish, after.contents.spanish)
    lines += _sign_off_changes(before.contents.sign_offs, after.contents.sign_offs)
    lines += [f"Withdrew the factor {name}" for name in before.factors if name not in after.factors]
    for utility in before.contents.utilities:
        if utility.code not in after.utilities:
            lines.append(f"Withdrew the utility {utility.name}")
    return lines


def _question_changes(before: Catalog, after: Catalog) -> Iterator[str]:
    for question in after.contents.questions:
        if question not in before.contents.questions:
            yield f"Declared the question {question.name}"
    for name in before.questions:
        if name not in after.questions:
            yield f"Withdrew the question {name}"


def _tariff_changes(before: Catalog, after: Catalog) -> Iterator[str]:
    for tariff in _new_tariffs(before, after):
        earlier = _predecessor(before, tariff)
        verb = "Corrected" if earlier and earlier.effective == tariff.effective else "Added"
        sentence = f"{verb} {version_name(tariff)}"
        differences = "; ".join(_differences(earlier, tariff)) if earlier else ""
        yield f"{sentence}: {differences}" if differences else sentence
    kept = {(tariff.code, tariff.effective) for tariff in after.contents.tariffs}
    for tariff in before.contents.tariffs:
        if (tariff.code, tariff.effective) not in kept:
            yield f"Withdrew {version_name(tariff)}"


def _new_tariffs(before: Catalog, after: Catalog) -> list[Tariff]:
    """The versions that a change adds or corrects."""
    return [tariff for tariff in after.contents.tariffs if tariff not in before.contents.tariffs]


def _value_changes(old: Factor | None, new: Factor) -> Iterator[str]:
    old_values = old.values if old else ()
    for entry in new.values:
        if entry not in old_values:
            yield f"Set {value_name(new, entry)}"
    kept = {(entry.effective, entry.month) for entry in new.values}
    for entry in old_values:
        if (entry.effective, entry.month) not in kept:
            yield f"Withdrew {value_name(new, entry)}"


def _degree_day_changes(place: str, old: dict[date, int], new: dict[date, int]) -> Iterator[str]:
    changed = [month for month in new if old.get(month) != new[month]]
    if len(changed) > _MOST_MONTHS_LISTED:
        revised = sum(month in old for month in changed)
        added = len(changed) - revised
        yield f"Set degree days for {place}: {added} new months, and {revised} changed"
    elif changed:
        listed = []
        for month in changed:
            was = f" (was {old[month]})" if month in old else ""
            listed.append(f"{month:%Y-%m} {new[month]}{was}")
        yield f"Set degree days for {place}: {', '.join(listed)}"


def _spanish_changes(old: dict[str, str], new: dict[str, str]) -> list[str]:
    changed = [english for english in new if new[english] != old.get(english)]
    if len(changed) > _MOST_TEXTS_LISTED:
        return [f"Set the Spanish of {len(changed)} texts"]
    return [f'Set the Spanish of "{english}": "{new[english]}"' for english in changed]


def _sign_off_changes(old: Sequence[SignOff], new: Sequence[SignOff]) -> Iterator[str]:
    for signed in new:
        if signed not in old:
            sentence = f"{signed.by} signed off {signed.rate} on {us_date(signed.on)}"
            if signed.does_not_apply:
                sentence += f". Does not apply: {', '.join(signed.does_not_apply)}"
            yield sentence
    for signed in old:
        if signed not in new:
            yield f"Withdrew the sign-off of {signed.rate} on {us_date(signed.on)}"


_TENFOLD = "That is ten times as much, or a tenth. Prices are in dollars: 35¢ is 0.35."


def doubts(before: Catalog, after: Catalog) -> list[str]:
    """A doubt for each part of a change that is usually a slip, as cents for dollars are."""
    before, after = before.whole, after.whole
    return [*_tariff_doubts(before, after), *_value_doubts(before, after)]


def _tariff_doubts(before: Catalog, after: Catalog) -> Iterator[str]:
    for tariff in _new_tariffs(before, after):
        name = version_name(tariff)
        known = {
            doubt
            for each in before.versions.get(tariff.code, ())
            for doubt in doubts_of_tariff(each)
        }
        yield from (f"{name}: {doubt}" for doubt in doubts_of_tariff(tariff) if doubt not in known)
        earlier = _predecessor(before, tariff)
        if earlier is None:
            continue
        old, new = figures_of(earlier), figures_of(tariff)
        for place in new:
            if place.endswith("price") and _is_tenfold(old.get(place), new[place]):
                yield f"{name}, {place}: {new[place]} against {old[place]} before. {_TENFOLD}"


def _value_doubts(before: Catalog, after: Catalog) -> Iterator[str]:
    for factor in after.contents.factors:
        old, leader = before.factors.get(factor.name), before.factors.get(factor.follows or "")
        for entry in factor.values:
            if old and entry in old.values:
                continue
            when = (entry.effective or date.min, entry.month or 1)
            last = (old and old.value_on(*when)) or (leader and leader.value_on(*when))
            if last and _is_tenfold(last.value, entry.value):
                yield f"{value_name(factor, entry)}, against {last.value} before. {_TENFOLD}"
            elif not (last and last.value):
                doubt = doubt_of_value(factor, entry, after)
                if doubt:
                    yield f"{value_name(factor, entry)}. {doubt}"


def _is_tenfold(old: object, new: object) -> bool:
    if not (isinstance(old, Decimal | int) and isinstance(new, Decimal | int) and old and new):
        return False
    small, large = sorted(map(abs, (Decimal(old), Decimal(new))))
    return large >= SUSPECT_RATIO * small


def _predecessor(catalog: Catalog, tariff: Tariff) -> Tariff | None:
    """The catalog's version that a new version corrects or follows, if it has one."""
    if tariff.code not in catalog.versions:
        return None
    return catalog.tariff(tariff.code, tariff.effective or date.min + DAY)


def part_name(key: str, number: int, part: dict[str, Any]) -> str:
    """What an analyst calls one of a list's entries: "distribution", or "block 2"."""
    return str(part.get("id") or part.get("test") or f"{key.removesuffix('s')} {number}")


def entry_name(entry: Entry) -> str:
    row = entry.row
    if entry.table == "tariffs":
        return version_name(records.read(Tariff, row))
    if entry.table == "factor_values":
        month = f" for {month_name[row['month']]}" if "month" in row else ""
        since = ""
        if "effective" in row:
            since = f" from {us_date(date.fromisoformat(row['effective']))}"
        return f"{row['factor']}{month}{since}"
    return f"{entry.table.replace('_', ' ').capitalize()}, {' '.join(map(str, entry.identity[1:]))}"


def figures_of(tariff: Tariff) -> dict[str, Any]:
    """Every value in a tariff, by a path that an analyst can read."""

    def walk(value: Any, path: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for key, part in value.items():
                yield from walk(part, (*path, key))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, part in enumerate(value, start=1):
                yield from walk(part, (*path[:-1], part_name(path[-1], number, part)))
        elif isinstance(value, list):
            yield " ".join(path), ", ".join(map(str, value))
        else:
            yield " ".join(path), value

    return dict(walk(compact(tariff), ()))


def _differences(old: Tariff, new: Tariff) -> Iterator[str]:
    """A phrase for each charge that is added or removed, and for each other figure that moved."""
    had = {charge.id: charge.label for charge in old.charges}
    has = {charge.id: charge.label for charge in new.charges}
    yield from (f"{label} added" for name, label in has.items() if name not in had)
    yield from (f"{label} removed" for name, label in had.items() if name not in has)
    added_or_removed = had.keys() ^ has.keys()
    before = {"priced_by": old.priced_by} | figures_of(old)
    after = {"priced_by": new.priced_by} | figures_of(new)
    for place in before | after:
        is_told = place == "effective" or place.split()[0] in added_or_removed
        if before.get(place) != after.get(place) and not is_told:
            yield f"{place} {before.get(place, 'none')} → {after.get(place, 'none')}"
