"""An analyst's usual changes, each as the contents to add or the entry to withdraw."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec.structs import replace

import resources
from rates_db.base import records
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError, refuse, unknown
from rates_db.model.catalog import Catalog, Contents, SignOff, checksum
from rates_db.model.catalog_checks import repeat_faults
from rates_db.model.factors import Factor, FactorValue
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.corrections import with_corrections
from rates_db.storage.catalog.files import read_degree_days, read_folder
from rates_db.storage.catalog.tables import Entry, entries_of


def _factor(catalog: Catalog, name: str) -> Factor:
    if name not in catalog.factors:
        raise InputError(unknown(name, "factor", catalog.factors))
    return catalog.factors[name]


def find_tariff(catalog: Catalog, code: str, day: date) -> Tariff:
    if code not in catalog.versions:
        raise InputError(unknown(code, "rate", catalog.versions))
    return catalog.tariff(code, day)


def factor_value(
    catalog: Catalog, name: str, value: Decimal, effective: date, source: str, month: int | None
) -> Contents:
    if not source.strip():
        raise InputError("Give the source of the figure: the filing, notice or contract.")
    entry = records.write(FactorValue(value, "entered", source, effective, month))
    factor = records.write(_factor(catalog, name)) | {"values": [entry]}
    try:
        return Contents(factors=(records.read(Factor, factor),))
    except InputError as error:
        raise InputError(" ".join(problem.text for problem in error.problems)) from None


def degree_days(catalog: Catalog, place: str, month: str, count: str) -> Contents:
    if place not in catalog.places:
        raise InputError(unknown(place, "place", catalog.places))
    try:
        return Contents(degree_days=read_degree_days(f"{place}\t{month}\t{count}"))
    except InputError as error:
        raise InputError(error.problems[0].text) from None


def sign_off(catalog: Catalog, code: str, who: str, today: date, as_of: date) -> Contents:
    """Sign off the version that is in force on `as_of`."""
    version = checksum(records.write(find_tariff(catalog, code, as_of)))
    return Contents(sign_offs=(SignOff(code, version, who, today),))


def newly_shipped(catalog: Catalog) -> Contents:
    """What this release ships that a catalog lacks, and its corrections to unedited entries."""
    shipped, has = read_folder(resources.FOLDER), with_corrections(catalog.contents)
    versions = {(tariff.code, tariff.effective) for tariff in has.tariffs}
    return replace(
        has,
        utilities=(
            *has.utilities,
            *(u for u in shipped.utilities if u.code not in catalog.utilities),
        ),
        tariffs=(
            *has.tariffs,
            *(t for t in shipped.tariffs if (t.code, t.effective) not in versions),
        ),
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
