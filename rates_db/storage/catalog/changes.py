"""How one catalog differs from another, in words, and which differences look like slips."""

from calendar import month_name
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.dates import DAY, us_date
from rates_db.model.catalog import Catalog
from rates_db.model.factors import Factor, FactorValue
from rates_db.model.tariff import Tariff
from rates_db.model.tariff_doubts import doubt_of_value, doubts_of_tariff
from rates_db.model.utility import Utility
from rates_db.storage.catalog.files import compact
from rates_db.storage.catalog.tables import Entry

SUSPECT_RATIO = 10
_MOST_TEXTS_LISTED = 20


def version_name(tariff: Tariff) -> str:
    return f"{tariff.title} of {us_date(tariff.effective)}" if tariff.effective else tariff.title


def value_name(factor: Factor, entry: FactorValue) -> str:
    month = f" for {month_name[entry.month]}" if entry.month else ""
    since = f" from {us_date(entry.effective)}" if entry.effective else ""
    return f"{factor.label} ({factor.name}){month}, {entry.value:f} {factor.unit}{since}"


def _of_utility(old: Utility | None, new: Utility) -> Iterator[str]:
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


def _of_factor(old: Factor | None, new: Factor) -> Iterator[str]:
    """What changed in a factor, apart from its values."""
    if old is None or replace(old, values=new.values, likely=new.likely) != new:
        yield f"Defined the factor {new.name}"
    if new.likely != (old.likely if old else ()):
        was = f" (was {_range_name(old)})" if old else ""
        yield f"Set the likely range of {new.label} ({new.name}): {_range_name(new)}{was}"


def describe(before: Catalog, after: Catalog) -> list[str]:
    before, after, old, new = before.whole, after.whole, before.contents, after.contents
    lines = [line for u in new.utilities for line in _of_utility(before.utilities.get(u.code), u)]
    lines += [f"Declared the question {q.name}" for q in new.questions if q not in old.questions]
    lines += [
        f"Withdrew the question {name}" for name in before.questions if name not in after.questions
    ]
    for tariff in new.tariffs:
        if tariff not in old.tariffs:
            earlier = _predecessor(before, tariff)
            verb = "Corrected" if earlier and earlier.effective == tariff.effective else "Added"
            moved = "; ".join(_differences(earlier, tariff)) if earlier else ""
            lines.append(f"{verb} {version_name(tariff)}{': ' + moved if moved else ''}")
    kept = {(tariff.code, tariff.effective) for tariff in new.tariffs}
    lines += [
        f"Withdrew {version_name(t)}" for t in old.tariffs if (t.code, t.effective) not in kept
    ]
    for factor in new.factors:
        was = before.factors.get(factor.name)
        lines += _of_factor(was, factor)
        had, dated = was.values if was else (), {(v.effective, v.month) for v in factor.values}
        lines += [f"Set {value_name(factor, v)}" for v in factor.values if v not in had]
        lines += [
            f"Withdrew {value_name(factor, v)}" for v in had if (v.effective, v.month) not in dated
        ]
    for place, months in new.degree_days.items():
        known = old.degree_days.get(place, {})
        changed = [
            f"{month:%Y-%m} {n}" + (f" (was {known[month]})" if month in known else "")
            for month, n in months.items()
            if known.get(month) != n
        ]
        if changed:
            revised = sum(known.get(month, n) != n for month, n in months.items())
            many = f"{len(changed) - revised} new months, and {revised} changed"
            listed = ", ".join(changed) if len(changed) <= 12 else many
            lines.append(f"Set degree days for {place}: {listed}")
    worded = [text for text in new.spanish if new.spanish[text] != old.spanish.get(text)]
    if len(worded) > _MOST_TEXTS_LISTED:
        lines.append(f"Set the Spanish of {len(worded)} texts")
    else:
        lines += [f'Set the Spanish of "{text}": "{new.spanish[text]}"' for text in worded]
    signed = [sign_off for sign_off in new.sign_offs if sign_off not in old.sign_offs]
    for each in signed:
        marked = (
            f". Does not apply: {', '.join(each.does_not_apply)}" if each.does_not_apply else ""
        )
        lines.append(f"{each.by} signed off {each.rate} on {us_date(each.on)}{marked}")
    unsigned = [sign_off for sign_off in old.sign_offs if sign_off not in new.sign_offs]
    lines += [f"Withdrew the sign-off of {s.rate} on {us_date(s.on)}" for s in unsigned]
    lines += [f"Withdrew the factor {name}" for name in before.factors if name not in after.factors]
    gone = (u for u in old.utilities if u.code not in after.utilities)
    return lines + [f"Withdrew the utility {u.name}" for u in gone]


_TENFOLD = "That is ten times as much, or a tenth. Prices are in dollars: 35¢ is 0.35."


def doubts(before: Catalog, after: Catalog) -> list[str]:
    """What a change does that is usually a slip, such as cents typed for dollars."""
    before, after, found = before.whole, after.whole, []
    for tariff in (each for each in after.contents.tariffs if each not in before.contents.tariffs):
        known = {
            doubt
            for each in before.versions.get(tariff.code, ())
            for doubt in doubts_of_tariff(each)
        }
        found += [
            f"{version_name(tariff)}: {s}" for s in doubts_of_tariff(tariff) if s not in known
        ]
        if earlier := _predecessor(before, tariff):
            old, new = figures_of(earlier), figures_of(tariff)
            found += [
                f"{version_name(tariff)}, {place}: {new[place]} against {old[place]} before. "
                + _TENFOLD
                for place in new
                if place.endswith("price") and _is_suspect(old.get(place), new[place])
            ]
    for factor in after.contents.factors:
        was, leader = before.factors.get(factor.name), before.factors.get(factor.follows or "")
        for entry in (each for each in factor.values if not was or each not in was.values):
            when = (entry.effective or date.min, entry.month or 1)
            last = (was and was.value_on(*when)) or (leader and leader.value_on(*when))
            if last and _is_suspect(last.value, entry.value):
                found.append(
                    f"{value_name(factor, entry)}, against {last.value} before. {_TENFOLD}"
                )
            elif not (last and last.value) and (doubt := doubt_of_value(factor, entry, after)):
                found.append(f"{value_name(factor, entry)}. {doubt}")
    return found


def _is_suspect(old: object, new: object) -> bool:
    if not (isinstance(old, Decimal | int) and isinstance(new, Decimal | int) and old and new):
        return False
    small, large = sorted(map(abs, (Decimal(old), Decimal(new))))
    return large >= SUSPECT_RATIO * small


def _predecessor(catalog: Catalog, tariff: Tariff) -> Tariff | None:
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
        since = (
            f" from {us_date(date.fromisoformat(row['effective']))}" if "effective" in row else ""
        )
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
        else:
            yield " ".join(path), ", ".join(map(str, value)) if isinstance(value, list) else value

    return dict(walk(compact(tariff), ()))


def _differences(old: Tariff, new: Tariff) -> Iterator[str]:
    before, after = ({"priced_by": t.priced_by} | figures_of(t) for t in (old, new))
    had, has = ({charge.id: charge.label for charge in t.charges} for t in (old, new))
    yield from (f"{label} added" for name, label in has.items() if name not in had)
    yield from (f"{label} removed" for name, label in had.items() if name not in has)
    for place in before | after:
        whole_charge = place.split()[0] in had.keys() ^ has.keys()
        if before.get(place) != after.get(place) and place != "effective" and not whole_charge:
            yield f"{place} {before.get(place, 'none')} → {after.get(place, 'none')}"
