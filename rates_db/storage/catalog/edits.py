"""An analyst's usual changes, each as the contents to add or the entry to withdraw."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec.structs import replace

import resources
from rates_db.base import records
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError, refuse, unknown
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import repeat_faults
from rates_db.model.contents import Contents, SignOff, checksum
from rates_db.model.factors import Factor, FactorValue
from rates_db.model.tariff import Basis, Tariff
from rates_db.storage.catalog.corrections import with_corrections
from rates_db.storage.catalog.files import read_degree_days, read_folder
from rates_db.storage.catalog.tables import Entry, entries_of


def find_factor(catalog: Catalog, name: str) -> Factor:
    if name not in catalog.factors:
        raise InputError(unknown(name, "factor", catalog.factors))
    return catalog.factors[name]


def find_tariff(catalog: Catalog, code: str, day: date) -> Tariff:
    if code not in catalog.versions:
        raise InputError(unknown(code, "rate", catalog.versions))
    return catalog.tariff(code, day)


def _with_values(factor: Factor, values: Iterable[FactorValue]) -> Factor:
    """A factor with just these values, once they are checked."""
    written = [records.write(entry) for entry in values]
    if any(not entry["source"].strip() for entry in written):
        raise InputError("Give the source of the figure: the filing, notice or contract.")
    try:
        return records.read(Factor, records.write(factor) | {"values": written})
    except InputError as error:
        raise InputError(" ".join(dict.fromkeys(each.text for each in error.problems))) from None


def factor_value(
    catalog: Catalog, name: str, value: Decimal, effective: date, source: str, month: int | None
) -> Contents:
    entry = FactorValue(value, "entered", source, effective, month)
    return Contents(factors=(_with_values(find_factor(catalog, name), [entry]),))


def monthly_prices(
    catalog: Catalog,
    prices: Mapping[tuple[str, date], Decimal],
    source: str,
    basis: Basis = "entered",
) -> Contents:
    """Prices that each start on a month's first day. One that is there already is left as it is.

    A gas price is for that calendar month alone, so that one cold month does not price a year.
    Any other price holds until the next.
    """
    values: dict[str, list[FactorValue]] = {}
    for (name, first), price in sorted(prices.items()):
        month = first.month if name in catalog.gas_factors else None
        entry = FactorValue(price, basis, source, first, month)
        if all(replace(had, source=source) != entry for had in catalog.factors[name].values):
            values.setdefault(name, []).append(entry)
    return Contents(factors=tuple(_with_values(catalog.factors[n], values[n]) for n in values))


def degree_days(catalog: Catalog, place: str, month: str, count: str) -> Contents:
    if place not in catalog.places:
        raise InputError(unknown(place, "place", catalog.places))
    if not count.strip():
        raise InputError("Enter the month's heating degree days.")
    try:
        return Contents(degree_days=read_degree_days(f"{place}\t{month}\t{count}"))
    except InputError as error:
        raise InputError(error.problems[0].text) from None


def sign_off(tariff: Tariff, who: str, today: date, does_not_apply: Iterable[str] = ()) -> Contents:
    version = checksum(records.write(tariff))
    return Contents(sign_offs=(SignOff(tariff.code, version, who, today, (*does_not_apply,)),))


def our_utility(catalog: Catalog, code: str | None, retired: Collection[str]) -> Contents:
    """Make one utility ours, or none. Those named are retired, and the rest are in service."""
    known = catalog.whole.utilities
    for each in (code, *retired):
        if each and each not in known:
            raise InputError(unknown(each, "utility", known))
    return Contents(
        tuple(replace(u, ours=u.code == code, retired=u.code in retired) for u in known.values())
    )


def newly_shipped(catalog: Catalog) -> Contents:
    """A catalog's contents, corrected, and with whatever this release ships that it lacks."""
    shipped, has = read_folder(resources.FOLDER), with_corrections(catalog.contents)
    versions = {(tariff.code, tariff.effective) for tariff in has.tariffs}
    utilities = [each for each in shipped.utilities if each.code not in catalog.whole.utilities]
    tariffs = [each for each in shipped.tariffs if (each.code, each.effective) not in versions]
    return replace(
        has,
        utilities=(*has.utilities, *utilities),
        tariffs=(*has.tariffs, *tariffs),
        degree_days={
            place: months | has.degree_days.get(place, {})
            for place, months in shipped.degree_days.items()
        },
    )


def to_import(path: Path) -> Contents:
    """A folder's or a file's contents. What an earlier release shipped is read as corrected."""
    contents = read_folder(path)
    refuse(repeat_faults(contents))
    return with_corrections(contents, whole=False)


def entry_to_withdraw(
    catalog: Catalog, name: str, effective: date | None, month: int | None
) -> Entry:
    """A rate's version or a factor's value, by its effective date."""
    if name in catalog.versions:
        dated = [tariff for tariff in catalog.versions[name] if tariff.effective == effective]
        found = Contents(tariffs=tuple(dated))
    elif name in catalog.factors:
        factor = catalog.factors[name]
        values = tuple(v for v in factor.values if (v.effective, v.month) == (effective, month))
        found = Contents(factors=(replace(factor, values=values),))
    else:
        raise InputError(unknown(name, "rate or factor", [*catalog.versions, *catalog.factors]))
    for entry in entries_of(found):
        if entry.table != "factors":
            return entry
    when = f"from {us_date(effective)}" if effective else "without a date"
    raise InputError(f"{name} has no entry {when}. Look up its dates in the catalog.")
