"""The catalog for an analyst: a rate as its sheet, the checklist, the log, a change's effect."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from msgspec.structs import replace

from desktop.exhibits.model import Bullets, Cell, Exhibit, Part, Table, money, right
from desktop.samples import SAMPLES, sample_path
from desktop.wording import number, percent, price, wording
from rates_db.case_file import load_case
from rates_db.catalog.changes import describe, doubts
from rates_db.catalog.snapshot import Catalog
from rates_db.catalog.store import LogEntry
from rates_db.dates import us_date
from rates_db.errors import InputError
from rates_db.factors import Factor
from rates_db.messages import message
from rates_db.pricing.comparison import compare
from rates_db.pricing.prices import PriceBook
from rates_db.tariff import Charge, Price, Tariff, Test


def formula(part: Price | None, as_share: bool = False) -> str:
    if part is None:
        return "Not set"
    if part.figure is not None:
        return percent(part.figure) if as_share else price(part.figure)
    if part.product:
        return " × ".join(formula(each, as_share=True) for each in part.product)
    terms = [formula(each, as_share) for each in part.parts]
    how = "higher" if part.higher else "lower"
    return part.factor or (" + ".join(terms) if part.sum else f"the {how} of {' and '.join(terms)}")


def _charge_rows(charge: Charge) -> Iterator[list[Cell]]:
    say = wording()
    per: str = charge.per or ""
    if charge.percent_of or charge.minimum_of:
        per = (
            f"{'minimum ' * bool(charge.minimum_of)}of "
            f"{', '.join(charge.percent_of or charge.minimum_of)}"
        )
    limits = {
        "without": ", ".join(charge.without),
        "less": charge.less and price(charge.less),
        "above": charge.above,
        "unless under": charge.grace and percent(charge.grace),
        "at most": charge.at_most and f"{formula(charge.at_most.price)} per {charge.at_most.per}",
        "grossed up by": charge.loss,
        "when": charge.when,
        "from": charge.starts and us_date(charge.starts),
        "ended": charge.ends and us_date(charge.ends),
    }
    per = "; ".join((per, *(f"{word} {value}" for word, value in limits.items() if value)))
    as_share = bool(charge.percent_of) or charge.per == "excess_facilities"
    steps: list[tuple[str, Price | None]] = [
        *(
            (f"{'next' if n else 'first'} {number(b.size)}" if b.size else "the rest", b.price)
            for n, b in enumerate(charge.blocks)
        ),
        *(
            (f"{s.name}, up to {number(s.up_to)} CFH" if s.up_to else s.name, s.price)
            for s in charge.meter_sizes
        ),
    ]
    basis = say.get(f"basis.{charge.basis}") if charge.basis else "Factor" if charge.price else ""
    for step, each in steps or [("", charge.price)]:
        label = f"{charge.label}, {step}" if step else charge.label
        yield [label, right(formula(each, as_share)), per.replace("_", " "), basis, charge.clause]


def _test(test: Test) -> str:
    texts = {
        "class": f"For {test.who} ({', '.join(test.classes)})",
        "one_meter": "One meter",
        "yearly_therms": f"Over {number(test.over or 0)} therms a year",
        "alternate_fuel": "A backup fuel",
        "not_past_due": "No past-due bills",
        "wait": f"Not within {test.months} months of leaving transportation service",
        "weather": "Use that follows the weather",
    }
    return f"{texts[test.test]}{', unless waived' * test.waivable} ({test.clause})"


def _mechanisms(tariff: Tariff) -> Iterator[Part]:
    if fixed := tariff.fixed_bill:
        yield (
            f"A fixed bill: {fixed.base_label} of base rate {', '.join(fixed.base_rates)} "
            f"({fixed.clause}) and the charges above, ÷ 12. Leaving: {formula(fixed.exit_fee)}, "
            f"{formula(fixed.settlement)} a month left, capped at {percent(fixed.exit_cap)} "
            f"({fixed.exit_clause}). Removal at {percent(fixed.removal_over)} over profile."
        )
    if late := tariff.late_charge:
        parts = (
            f"{formula(b.price, True)} of {f'the first {price(b.size)}' if b.size else 'the rest'}"
            for b in late.blocks
        )
        yield f"Late after {late.due_days} days: {' plus '.join(parts)} ({late.clause})."
    if storage := tariff.storage:
        names = {
            "inject": "Inject a day",
            "withdraw": "Withdraw a day",
            "least": "Least",
            "most": "Most",
        }
        rows = [
            [name, *(right(str(getattr(m, key))) for m in storage.months)]
            for key, name in names.items()
        ]
        yield Table(
            ["% of capacity", *wording().entries["months"]], rows, f"Storage: {storage.source}"
        )


def factor_standing(factor: Factor, book: PriceBook) -> tuple[str, str, str]:
    """Its value, basis and source on the book's day."""
    say = wording()
    settings = [setting for month in range(1, 13) if (setting := book.setting(factor.name, month))]
    if not settings:
        return "", "Not set", ""
    low, high = min(s.value for s in settings), max(s.value for s in settings)
    value = (
        message(f"unit.{factor.unit}", value=low)
        if low == high
        else message("unit.by_month", low=low, high=high)
    )
    counts = {
        say.get(f"basis.{s.basis}"): sum(o.basis == s.basis for o in settings) for s in settings
    }
    counts |= {"Not set": 12 - len(settings)} if len(settings) < 12 else {}
    basis = ", ".join(
        name if n == 12 else f"{name} in {n} of 12 months" for name, n in counts.items()
    )
    sources = (
        say(s.source) if s.factor is factor else f"follows {s.factor.name}" for s in settings
    )
    return say(value), basis, "; ".join(dict.fromkeys(sources))


def rate_sheet(catalog: Catalog, tariff: Tariff, day: date, log: Sequence[LogEntry]) -> Exhibit:
    say, book, signed = wording(), PriceBook(catalog, day, {}), catalog.signed_on(tariff)
    owner = f"{catalog.utilities[tariff.utility].name}. " if tariff.utility else ""
    since = f"Effective {say.day(tariff.effective)}. " if tariff.effective else ""
    confirmed = (
        f"Signed off {say.day(signed)}." if signed else "Not signed off." * (tariff.role == "rate")
    )
    names = [
        n
        for c in tariff.charges
        for n in (*(f for p in c.prices() for f in p.factors()), c.loss)
        if n
    ]
    factors = [
        [name, *factor_standing(catalog.factors[name], book)] for name in dict.fromkeys(names)
    ]
    versions = [
        f"{us_date(v.effective) if v.effective else 'Undated'}: "
        f"{v.sheet}{' (shown)' * (v is tariff)}"
        for v in catalog.versions[tariff.code]
    ]
    mentions = [
        e for e in log if f" {tariff.title} of " in e.what or f"off {tariff.code} " in e.what
    ]
    rows = [row for charge in tariff.charges for row in _charge_rows(charge)]
    return Exhibit(
        f"{tariff.title}: {tariff.name}",
        [
            f"{owner}{tariff.sheet}. {since}{confirmed}",
            Bullets("Who may take it", [_test(test) for test in tariff.tests]),
            Table(["Charge", "Price", "Per", "Basis", "Clause"], rows, "Charges"),
            *_mechanisms(tariff),
            *[Table(["Factor", "Value", "Basis", "Source"], factors, f"Factors on {say.day(day)}")]
            * bool(factors),
            Bullets("Conditions", [f"{each.text} ({each.clause})" for each in tariff.conditions]),
            Bullets("Assumed", tariff.assumptions),
            Bullets("Versions", versions),
            *[_log_table(mentions, "History")] * bool(mentions),
        ],
    )


def checklist(catalog: Catalog, day: date) -> Exhibit:
    book, rows = PriceBook(catalog, day, {}), list[list[Cell]]()
    for factor in catalog.factors.values():
        value, basis, _ = factor_standing(factor, book)
        if "Not set" in basis or "Assumed" in basis:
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
            Table(["Figure", "Basis", "Value", "Where to find it"], rows),
            Bullets("Degree days", ends),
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


def review(before: Catalog, after: Catalog, day: date) -> Exhibit:
    """What a change is, and what it does to the sample callers' totals on a day."""
    rows: list[list[Cell]] = []
    for name, caller in SAMPLES.items():
        case = replace(load_case(sample_path(name)), priced_on=day)
        try:
            old, new = (
                {r.title: r.total for r in compare(case, each).rates} for each in (before, after)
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
            Bullets("Ten times the last price, or a tenth: check these", doubts(before, after)),
            Bullets("The change", changes) if changes else "Nothing differs from the catalog.",
            effect if rows else "No sample caller's total changes." * bool(changes),
        ],
    )
