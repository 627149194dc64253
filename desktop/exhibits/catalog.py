"""The catalog for an analyst: a rate as its sheet, the log, and a change's effect."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal

from msgspec.structs import replace

from desktop.exhibits.checklist import standing_table
from desktop.exhibits.model import Bullets, Cell, Exhibit, ExhibitPart, Table, money
from desktop.exhibits.samples import CUSTOMERS, sample_path, sampled_utilities, samples_for
from desktop.exhibits.tariff import (
    charge_rows,
    factor_standing,
    likely_range,
    mechanisms,
    test_in_words,
)
from desktop.exhibits.typical_bills import usual_use
from desktop.text.inputs import BILLING_UNITS
from desktop.text.wording import wording
from rates_db.advice.comparison import compare
from rates_db.analysis.proposal import steady_year
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case_file import load_case
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.model.units import to_therms
from rates_db.pricing.charges.prices import PriceBook
from rates_db.storage.catalog.changes import describe, doubts
from rates_db.storage.catalog.log import LogEntry

_MOST_ABOVE = 6
"""A longer list of changes goes under their effect, so that the effect stays in view."""
_Totals = tuple[str, str, Decimal | None, Decimal | None]
"""A customer, a rate, and a year's total before a change and after it."""


def rate_sheet(catalog: Catalog, tariff: Tariff, day: date, log: Sequence[LogEntry]) -> Exhibit:
    return Exhibit(f"{tariff.title}: {tariff.name}", list(_sheet_parts(catalog, tariff, day, log)))


def _sheet_heading(catalog: Catalog, tariff: Tariff) -> Iterator[str]:
    if tariff.utility:
        yield f"{catalog.utilities[tariff.utility].name}."
    yield f"{tariff.sheet}."
    if tariff.effective:
        yield f"Effective {wording().day(tariff.effective)}."
    signed = catalog.signed_on(tariff)
    if signed:
        yield f"Signed off {wording().day(signed)}."
    elif tariff.role == "rate":
        yield "Not signed off."


def _sheet_parts(
    catalog: Catalog, tariff: Tariff, day: date, log: Sequence[LogEntry]
) -> Iterator[ExhibitPart]:
    yield " ".join(_sheet_heading(catalog, tariff))
    yield Bullets(
        "Who may take it", [test_in_words(test, catalog.questions) for test in tariff.tests]
    )
    rows = [row for charge in tariff.charges for row in charge_rows(charge, catalog.questions)]
    yield Table(["Charge", "Price", "Per", "Basis", "Clause"], rows, "Charges")
    yield from mechanisms(tariff)
    names = dict.fromkeys(name for charge in tariff.charges for name in charge.factors())
    if names:
        book, title = PriceBook(catalog, day, {}), f"Factors on {wording().day(day)}"
        factors: list[list[Cell]] = []
        for name in names:
            factor = catalog.factors[name]
            value, basis, source = factor_standing(factor, book)
            factors.append([name, value, basis, likely_range(factor, catalog.factors), source])
        yield Table(["Factor", "Value", "Basis", "Likely", "Source"], factors, title)
    yield Bullets("Conditions", [f"{each.text} ({each.clause})" for each in tariff.conditions])
    yield Bullets("Assumed", (*tariff.assumptions, *tariff.notes))
    versions = [
        f"{us_date(v.effective) if v.effective else 'Undated'}: {v.sheet}"
        + (" (shown)" if v is tariff else "")
        for v in catalog.versions[tariff.code]
    ]
    yield Bullets("Versions", versions)
    mentions = (f" {tariff.title} of ", f"off {tariff.code} ")
    history = [entry for entry in log if any(words in entry.what for words in mentions)]
    if history:
        yield _log_table(history, "History")


def _log_table(log: Sequence[LogEntry], title: str = "") -> Table:
    def when(entry: LogEntry) -> str:
        moment = datetime.fromisoformat(entry.at).astimezone()
        return f"{us_date(moment)} {moment:%I:%M %p}"

    return Table(
        ["When", "Who", "What", "Why"],
        [[when(e), e.who, e.what, e.why] for e in reversed(log)],
        title,
    )


def change_log(log: Sequence[LogEntry]) -> Exhibit:
    return Exhibit("Every change, newest first", [_log_table(log)])


def _sample_totals(before: Catalog, after: Catalog, day: date) -> Iterator[_Totals]:
    """Each sample caller's totals, on the rates of the utilities that have samples."""
    sampled = sampled_utilities()
    for name, caller in samples_for(after).items():
        if name not in CUSTOMERS:
            continue
        case = replace(load_case(sample_path(name)), priced_on=day)
        try:
            old, new = (
                [rate for rate in compare(case, each).columns.values() if rate.id is None]
                for each in (before, after)
            )
        except InputError:
            continue  # The change withdraws a rate or a utility that this sample names.
        was = {rate.title: rate.total for rate in old}
        for rate in new:
            if rate.tariff.utility in sampled:
                yield caller, rate.title, was.get(rate.title), rate.total


def _steady_totals(before: Catalog, after: Catalog, day: date) -> Iterator[_Totals]:
    """A steady customer's totals on each rate of a utility that has no samples."""
    for rate in after.rates(day):
        if rate.utility in sampled_utilities():
            continue
        unit = after.utilities[rate.utility or ""].bills_in
        used = usual_use(rate, unit)
        therms = to_therms(used, unit, USUAL_BTU_FACTOR)
        was = None
        if rate.code in before.versions:
            was = steady_year(before, rate.code, day, therms).total
        total = steady_year(after, rate.code, day, therms).total
        yield f"{used:,} {dict(BILLING_UNITS)[unit]} each month", rate.title, was, total


def review(
    before: Catalog,
    after: Catalog,
    day: date,
    undoes: Sequence[str] = (),
    doubted: Sequence[str] | None = None,
) -> Exhibit:
    """What a change is, and what it does to some customers' totals on a day."""
    totals = [*_sample_totals(before, after, day), *_steady_totals(before, after, day)]
    rows: list[list[Cell]] = [
        [caller, title, *map(money, (was, total, was and total and total - was))]
        for caller, title, was, total in totals
        if was != total
    ]
    effect = Table(
        ["Sample caller", "Rate", "Before", "After", "Change"],
        rows,
        f"A year's total on {wording().day(day)}",
    )
    changes = describe(before, after)
    signed = [s.rate for s in after.contents.sign_offs if s not in before.contents.sign_offs]
    unknown = (u for u in after.utilities.values() if u.weather_place not in after.places)
    notes = [f"{u.name} has no degree days." for u in unknown if u != before.utilities.get(u.code)]
    listed = Bullets("The change", changes) if changes else "Nothing differs from the catalog."
    outcome: list[ExhibitPart] = [*notes, standing_table(after, day, signed) if signed else ""]
    if rows:
        outcome.append(effect)
    else:
        outcome.append("No sample caller's total changes." if changes else "")
    warnings = [
        Bullets("Check these", doubts(before, after) if doubted is None else doubted),
        Bullets("This undoes later corrections: check these", undoes),
    ]
    if len(changes) > _MOST_ABOVE:
        return Exhibit("", [*warnings, *outcome, listed])
    return Exhibit("", [*warnings, listed, *outcome])
