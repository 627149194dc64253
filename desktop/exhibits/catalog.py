"""The catalog for an analyst: a rate as its sheet, the checklist, the log, a change's effect."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from msgspec.structs import replace

from desktop.exhibits.model import Bullets, Cell, Exhibit, Part, Table, money
from desktop.exhibits.samples import SAMPLES, sample_path
from desktop.exhibits.tariff import charge_rows, formula, mechanisms, test_in_words
from desktop.text.wording import wording
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.model.case_file import load_case
from rates_db.model.catalog import Catalog
from rates_db.model.factors import Factor
from rates_db.model.idle_keys import idle_keys
from rates_db.model.tariff import Tariff
from rates_db.pricing.charges.notes import value_of
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.comparison import compare
from rates_db.storage.catalog.changes import describe, doubts, version_name
from rates_db.storage.catalog.corrections import uncorrected
from rates_db.storage.catalog.log import LogEntry


def factor_standing(factor: Factor, book: PriceBook) -> tuple[str, str, str]:
    """A factor's value, basis and source on the book's day, in words."""
    say = wording()
    factor_values = [
        in_force for month in range(1, 13) if (in_force := book.in_force(factor.name, month))
    ]
    if not factor_values:
        return "", "Not set", ""
    counts = {
        say.get(f"basis.{s.basis}"): sum(o.basis == s.basis for o in factor_values)
        for s in factor_values
    }
    counts |= {"Not set": 12 - len(factor_values)} if len(factor_values) < 12 else {}
    basis = ", ".join(
        name if n == 12 else f"{name} in {n} of 12 months" for name, n in counts.items()
    )
    sources = (
        say(s.source) if s.factor is factor else f"follows {s.factor.name}" for s in factor_values
    )
    return say(value_of(factor_values)), basis, "; ".join(dict.fromkeys(sources))


def rate_sheet(catalog: Catalog, tariff: Tariff, day: date, log: Sequence[LogEntry]) -> Exhibit:
    return Exhibit(f"{tariff.title}: {tariff.name}", list(_sheet_parts(catalog, tariff, day, log)))


def _sheet_heading(catalog: Catalog, tariff: Tariff) -> Iterator[str]:
    if tariff.utility:
        yield f"{catalog.utilities[tariff.utility].name}."
    yield f"{tariff.sheet}."
    if tariff.effective:
        yield f"Effective {wording().day(tariff.effective)}."
    if signed := catalog.signed_on(tariff):
        yield f"Signed off {wording().day(signed)}."
    elif tariff.role == "rate":
        yield "Not signed off."


def _sheet_parts(
    catalog: Catalog, tariff: Tariff, day: date, log: Sequence[LogEntry]
) -> Iterator[Part]:
    yield " ".join(_sheet_heading(catalog, tariff))
    yield Bullets(
        "Who may take it", [test_in_words(test, catalog.questions) for test in tariff.tests]
    )
    rows = [row for charge in tariff.charges for row in charge_rows(charge, catalog.questions)]
    yield Table(["Charge", "Price", "Per", "Basis", "Clause"], rows, "Charges")
    yield from mechanisms(tariff)
    if names := dict.fromkeys(name for charge in tariff.charges for name in charge.factors()):
        book, title = PriceBook(catalog, day, {}), f"Factors on {wording().day(day)}"
        factors = [[name, *factor_standing(catalog.factors[name], book)] for name in names]
        yield Table(["Factor", "Value", "Basis", "Source"], factors, title)
    yield Bullets("Conditions", [f"{each.text} ({each.clause})" for each in tariff.conditions])
    yield Bullets("Assumed", (*tariff.assumptions, *tariff.notes))
    versions = [
        f"{us_date(v.effective) if v.effective else 'Undated'}: {v.sheet}"
        + (" (shown)" if v is tariff else "")
        for v in catalog.versions[tariff.code]
    ]
    yield Bullets("Versions", versions)
    mentions = (f" {tariff.title} of ", f"off {tariff.code} ")
    if history := [entry for entry in log if any(words in entry.what for words in mentions)]:
        yield _log_table(history, "History")


def _to_correct(catalog: Catalog, book: PriceBook) -> Iterator[str]:
    for tariff, what in uncorrected(catalog):
        yield (
            f"{version_name(tariff)} was edited here, so it did not take this release's "
            f"correction. {what} Make the same change to it, or withdraw the edit."
        )
    for tariff in catalog.contents.tariffs:
        yield from (
            f"{version_name(tariff)}, {fault}" for fault in idle_keys(tariff, catalog.questions)
        )
    for tariff in catalog.rates(book.day):
        fixed = tariff.fixed_bill
        if fixed is None or fixed.regular_gas is None:
            continue
        own = [n for c in tariff.charges if c.id == fixed.gas for n in c.factors()]
        for name in fixed.regular_gas.factors():
            if (
                any(catalog.factors[each].values for each in own)
                and not catalog.factors[name].values
            ):
                yield (
                    f"Enter {name}, the regular gas price. {own[0]} is set, and {tariff.title} is "
                    "compared with paying the regular price, which is not."
                )


def checklist(catalog: Catalog, day: date) -> Exhibit:
    book, rows = PriceBook(catalog, day, {}), list[list[Cell]]()
    for factor in catalog.factors.values():
        by_month = (book.in_force(factor.name, month) for month in range(1, 13))
        if any(each is None or each.basis == "assumed" for each in by_month):
            value, basis, _ = factor_standing(factor, book)
            rows.append([f"{factor.label} ({factor.name})", basis, value, factor.document])
    for tariff in (catalog.tariff(code, day) for code in catalog.versions):
        for charge in tariff.charges:
            if charge.basis == "assumed" or not charge.prices():
                state = ("Assumed", formula(charge.price)) if charge.prices() else ("Not set", "")
                rows.append(
                    [
                        f"{tariff.title}, {charge.label}",
                        *state,
                        f"the filed sheet of {tariff.title}",
                    ]
                )
    unsigned = [rate.title for rate in catalog.rates(day) if not catalog.signed_on(rate)]
    ends = [
        f"{place}: through {max(catalog.contents.degree_days[place]):%B %Y}"
        for place in catalog.places
    ]
    return Exhibit(
        f"Assumed or not set on {wording().day(day)}",
        [
            f"Not signed off: {', '.join(unsigned)}."
            if unsigned
            else "Every rate has been signed off.",
            Bullets("To correct", list(_to_correct(catalog, book))),
            Table(["Figure", "Basis", "Value", "Where to find it"], rows),
            Bullets("Degree days", ends),
            Bullets("In English on a Spanish letter", catalog.without_spanish()),
        ],
    )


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


def review(before: Catalog, after: Catalog, day: date, undoes: Sequence[str] = ()) -> Exhibit:
    """What a change is, and what it does to the sample callers' totals on a day."""
    rows: list[list[Cell]] = []
    for name, caller in SAMPLES.items():
        case = replace(load_case(sample_path(name)), priced_on=day)
        try:
            old, new = (
                {r.title: r.total for r in compare(case, each).columns.values() if r.id is None}
                for each in (before, after)
            )
        except InputError:
            continue  # The change withdraws a rate or a utility that this sample names.
        for title, total in new.items():
            if (was := old.get(title)) != total:
                rows.append(
                    [caller, title, money(was), money(total), money(was and total and total - was)]
                )
    effect = Table(
        ["Sample caller", "Rate", "Before", "After", "Change"],
        rows,
        f"A year's total on {wording().day(day)}",
    )
    changes = describe(before, after)
    return Exhibit(
        "",
        [
            Bullets("Check these", doubts(before, after)),
            Bullets("This undoes later corrections: check these", undoes),
            Bullets("The change", changes) if changes else "Nothing differs from the catalog.",
            effect if rows else "No sample caller's total changes." if changes else "",
        ],
    )
