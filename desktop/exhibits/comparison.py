"""A comparison's own tables and chart."""

from collections.abc import Sequence
from decimal import Decimal

from desktop.exhibits.model import (
    Bullets,
    Cell,
    Chart,
    Exhibit,
    Part,
    Series,
    Table,
    count,
    money,
    right,
    shown,
    whole_dollars,
)
from desktop.text import phrases
from desktop.text.wording import Wording, dollars, to_the_cent
from rates_db.model.case import Bill
from rates_db.model.tariff import GROUPS
from rates_db.pricing.charges.lines import BillResult
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison, Period


def period_name(say: Wording, period: Period | BillResult | Bill) -> str:
    name = phrases.period(say, period)
    return say.get("quote.estimated_mark", period=name) if period.estimated else name


def by_month(say: Wording, comparison: Comparison, rates: Sequence[RateResult]) -> Table:
    rows: list[list[Cell]] = [
        [period_name(say, p), count(p.therms), *(money(p.totals.get(r.code)) for r in rates)]
        for p in comparison.periods
    ]
    totals = (money(rate.total) or right(say.get("cell.no_total")) for rate in rates)
    rows.append([say.get("heading.total"), count(comparison.therms), *totals])
    headings = [say.get("heading.bill"), say.get("heading.therms"), *(say(r.title) for r in rates)]
    return Table(headings, rows, say.get("heading.by_month"), has_total=True)


def month_chart(
    say: Wording, comparison: Comparison, rates: Sequence[RateResult], own_shades: bool = False
) -> Chart:
    """The bills by month. With `own_shades`, each rate has the color of its column."""
    series = [
        Series(
            say(rate.title),
            [(at, period.totals[rate.code]) for at, period in enumerate(comparison.periods)],
            "bars",
            [other.code for other in comparison.rates].index(rate.code) if own_shades else None,
        )
        for rate in rates
        if rate.total is not None
    ]
    if comparison.as_you_go:
        points, shade = list(enumerate(comparison.as_you_go)), len(comparison.rates)
        name = say.get("heading.as_you_go")
        series.append(Series(name, points, "bars", shade if own_shades else None))
    labels = [say.entries["months"][period.month.month - 1] for period in comparison.periods]
    return Chart(say.get("heading.by_month"), series, labels)


def items_table(say: Wording, rate: RateResult) -> Table:
    rows: list[list[Cell]] = [
        [
            say(entry.item.label),
            right(phrases.quantity(say, entry.item, entry.quantity)),
            right(phrases.item_price(say, entry)),
            money(entry.amount),
            say.get(f"basis.{entry.item.basis}"),
            say(entry.item.source, "brief"),
        ]
        for entry in line_items(rate)
    ]
    rows.append([say.get("heading.total"), "", "", money(rate.total), "", ""])
    names = ("charge", "quantity", "price", "amount", "basis", "source")
    title = say.get("heading.line_items", rate=rate.title)
    return Table([say.get(f"heading.{name}") for name in names], rows, title, has_total=True)


def bill_table(say: Wording, bill: BillResult, title: str = "") -> Table:
    rows: list[list[Cell]] = [
        [
            say(line.item.label),
            right(phrases.quantity(say, line.item, line.quantity)),
            right(phrases.unit_price(line.item)),
            money(line.amount),
            say.get(f"basis.{line.item.basis}"),
        ]
        for line in bill.lines
    ]
    rows.append([say.get("heading.total"), "", "", money(bill.total), ""])
    headings = [say.get(f"heading.{n}") for n in ("charge", "quantity", "price", "amount", "basis")]
    return Table(headings, rows, f"{title}{period_name(say, bill)}", has_total=True)


def every_line(say: Wording, comparison: Comparison, code: str) -> Exhibit:
    tables = [
        bill_table(say, bill, f"{building.case.customer.name}, " if comparison.buildings else "")
        for building in comparison.buildings or [comparison]
        for bill in building.rate(code).bills
    ]
    return Exhibit(say.get("heading.every_line", rate=comparison.rate(code).title), tables)


def buildings_table(
    say: Wording, comparison: Comparison, rates: Sequence[RateResult], in_cents: bool = False
) -> list[Part]:
    write = to_the_cent if in_cents else dollars

    def cell(building: Comparison, code: str) -> Cell:
        rate = building.rate(code)
        text = phrases.total_cell(say, rate, write)
        if rate.eligibility != "eligible" and rate.total is not None:
            return right(say.get("quote.not_at_building", amount=text))
        lowest = building.claims.is_contest and building.claims.best == code
        return right(f"† {text}" if lowest else text)

    def total(amount: Decimal | None) -> Cell:
        return (money if in_cents else whole_dollars)(amount) or right(say.get("cell.no_total"))

    rows: list[list[Cell]] = [
        [b.case.customer.name, count(b.therms), *(cell(b, rate.code) for rate in rates)]
        for b in comparison.buildings
    ]
    rows.append(
        [say.get("heading.total"), count(comparison.therms), *(total(r.total) for r in rates)]
    )
    headings = [
        say.get("heading.building"),
        say.get("heading.therms"),
        *(say(r.title) for r in rates),
    ]
    table = Table(headings, rows, say.get("heading.buildings"), has_total=True)
    marked = any(shown(cell)[0] in "†‡" for row in rows for cell in row[2:])
    return [table, say.get("quote.lowest_mark")] if marked else [table]


def rate_notes(say: Wording, rate: RateResult) -> list[Part]:
    """Everything that qualifies one rate's total."""
    reasons = [say(finding.reason) for finding in rate.findings]
    return [
        Bullets("Eligibility", reasons),
        Bullets(
            say.get("heading.assumed"), [say(assumption.text) for assumption in rate.assumptions]
        ),
        Bullets(
            say.get("heading.not_included"), [phrases.omission(say, o) for o in rate.omissions]
        ),
        *phrases.rate_notices(say, rate),
        Bullets(
            say.get("unconfirmed.label"), [*filter(None, [phrases.not_confirmed(say, [rate])])]
        ),
        Bullets("Conditions", [phrases.condition(say, clause) for clause in rate.conditions]),
    ]


def side_by_side(say: Wording, comparison: Comparison) -> Exhibit:
    """The comparison for a terminal."""
    rates = comparison.rates
    rows: list[list[Cell]] = [
        ["Utility", *(right(rate.utility.short_name) for rate in rates)],
        ["Standing", *(right(phrases.standing(say, rate, comparison)) for rate in rates)],
    ]
    for group in GROUPS:
        cells = (phrases.group_cell(say, rate, group, comparison, to_the_cent) for rate in rates)
        rows.append([say.get(f"group.{group}"), *map(right, cells)])
    rows.append(["Total", *(right(phrases.total_cell(say, rate, to_the_cent)) for rate in rates)])
    in_play = phrases.in_play(comparison)
    remarks = [(rate, _full_remark(say, rate, comparison)) for rate in rates]
    omitted = [
        f"{rate.title}: {'; '.join(phrases.omission(say, missing) for missing in rate.omissions)}"
        for rate in rates
        if rate.omissions
    ]
    name = comparison.case.customer.name
    return Exhibit(
        f"{name + ': ' if name else ''}{phrases.covered(say, comparison)}, "
        f"at the prices of {say.day(comparison.priced_on)}",
        [
            Table(["", *(rate.title for rate in rates)], rows, has_total=True),
            *(buildings_table(say, comparison, rates, True) if comparison.buildings else ()),
            f"{phrases.outcome(say, comparison)} {phrases.question(say, comparison)}".strip(),
            *(note for rate in in_play for note in phrases.rate_notices(say, rate)),
            Bullets(
                say.get("unconfirmed.label"), [*filter(None, [phrases.not_confirmed(say, rates)])]
            ),
            Bullets("Notes", [f"{rate.title}: {remark}" for rate, remark in remarks if remark]),
            Bullets("Warnings", [say(warning) for warning in comparison.warnings]),
            Bullets(
                "Assumed", [say(assumption.text) for assumption in phrases.assumptions_of(in_play)]
            ),
            Bullets(f"Not included ({phrases.PARTLY})", omitted),
        ],
    )


def _full_remark(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    notes = [say(finding.reason) for finding in rate.findings]
    if rate.fixed_bill:
        notes.append(phrases.fixed_note(say, rate))
    elif not notes or (rate.not_suited and rate.eligibility != "ineligible"):
        notes.append(phrases.remark(say, rate, comparison))
    return " ".join(filter(None, notes))
