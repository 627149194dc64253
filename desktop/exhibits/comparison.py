"""A comparison's own tables and chart."""

from collections.abc import Iterator, Sequence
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
from desktop.text.wording import Wording, dollars, price, to_the_cent
from rates_db.base.money import in_whole_dollars
from rates_db.model.bills import Bill
from rates_db.model.tariff import GROUPS
from rates_db.pricing.advice.lead import is_too_rough, price_to_say
from rates_db.pricing.charges.lines import BillResult
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.result import PAID, Comparison, Period

_SHADES = 6
"""How many colors a chart has. The last, gray, is for other utilities' rates."""


def period_name(say: Wording, period: Period | BillResult | Bill) -> str:
    name = phrases.period(say, period)
    return say.get("cell.estimated", period=name) if period.estimated else name


def _shows_paid(comparison: Comparison) -> bool:
    return PAID in comparison.periods[0].totals


def by_month(say: Wording, comparison: Comparison, rates: Sequence[RateResult]) -> Table:
    columns = [(rate.code, phrases.heading(say, rate), rate.total) for rate in rates]
    if _shows_paid(comparison):
        columns.insert(0, (PAID, say.get("title.paid"), comparison.now.total))
    rows: list[list[Cell]] = [
        [period_name(say, p), count(p.therms), *(money(p.totals.get(c)) for c, _, _ in columns)]
        for p in comparison.periods
    ]
    totals = (money(amount) or right(say.get("cell.no_total")) for _, _, amount in columns)
    rows.append([say.get("heading.total"), count(comparison.therms), *totals])
    headings = [say.get("heading.bill"), say.get("heading.therms"), *(c[1] for c in columns)]
    return Table(headings, rows, say.get("heading.by_month"), has_total=True)


def shade_of(code: str, comparison: Comparison) -> int:
    """A column's color, which it keeps all through a call. No choice ever has Now's."""
    if not comparison.knows_utility:
        return [*comparison.columns, PAID].index(code)
    if code == PAID or (comparison.now.rate and code == comparison.now.rate.code):
        return 0
    choices = [choice.id for choice in comparison.choices]
    return 1 + choices.index(code) % (_SHADES - 2) if code in choices else _SHADES - 1


def month_chart(
    say: Wording, comparison: Comparison, rates: Sequence[RateResult], own_shades: bool = False
) -> Chart:
    """The bills by month. With `own_shades`, each rate has the color of its column."""
    names = {PAID: say.get("title.paid")} if _shows_paid(comparison) else {}
    names |= {r.code: phrases.heading(say, r) for r in rates if r.total and r.code != BUDGET}
    series = [
        Series(
            name,
            [(at, period.totals[code]) for at, period in enumerate(comparison.periods)],
            "bars",
            shade_of(code, comparison) if own_shades else None,
        )
        for code, name in names.items()
    ]
    labels = [say.entries["months"][period.month.month - 1] for period in comparison.periods]
    return Chart(say.get("heading.by_month"), series, labels)


def charted(comparison: Comparison, chosen: RateResult) -> list[RateResult]:
    """Now and one choice; or, while the utility is not known, every rate in play."""
    if not comparison.knows_utility:
        codes = {chosen.code, *(each.code for each in phrases.in_play(comparison))}
        return [each for each in comparison.rates if each.code in codes]
    now = comparison.now.rate
    other = comparison.put_forward if chosen is now or chosen.code == BUDGET else chosen
    return [rate for rate in (now, other) if rate]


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
    title = say.get("heading.line_items", rate=phrases.heading(say, rate))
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

    def column(code: str) -> Iterator[Cell]:
        own = [building.rate(code) for building in comparison.buildings]
        amounts = [rate.total for rate in own if rate.total is not None]
        written = iter(amounts if in_cents else in_whole_dollars(amounts))
        for building, rate in zip(comparison.buildings, own, strict=True):
            text = say.get("cell.no_total") if rate.total is None else write(next(written))
            if rate.eligibility != "eligible" and rate.total is not None:
                text = say.get("cell.not_at_building", amount=text)
            elif building.claims.is_contest and building.claims.best == code:
                text = f"† {text}"
            yield right(text)

    def total(amount: Decimal | None) -> Cell:
        return (money if in_cents else whole_dollars)(amount) or right(say.get("cell.no_total"))

    rows: list[list[Cell]] = [
        [b.case.customer.name, count(b.therms), *cells]
        for b, *cells in zip(comparison.buildings, *(column(r.code) for r in rates), strict=True)
    ]
    rows.append(
        [say.get("heading.total"), count(comparison.therms), *(total(r.total) for r in rates)]
    )
    headings = [
        say.get("heading.building"),
        say.get("heading.therms"),
        *(phrases.heading(say, r) for r in rates),
    ]
    table = Table(headings, rows, say.get("heading.buildings"), has_total=True)
    marked = any(shown(cell)[0] in "†‡" for row in rows for cell in row[2:])
    return [table, say.get("note.lowest_mark")] if marked else [table]


def rate_notes(say: Wording, rate: RateResult) -> list[Part]:
    """Everything that qualifies one rate's total."""
    reasons = [say(finding.reason) for finding in rate.findings]
    return [
        Bullets("Eligibility", reasons),
        Bullets(say.get("heading.assumed"), phrases.assumed(say, rate.assumptions)),
        Bullets(say.get("heading.filings"), phrases.filings(say, rate.assumptions)),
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
            *_choices_table(say, comparison),
            f"{phrases.outcome(say, comparison)} {phrases.question(say, comparison)}".strip(),
            Bullets("Read out", phrases.read_out(say, comparison)),
            *(note for rate in in_play for note in phrases.rate_notices(say, rate)),
            Bullets(
                say.get("unconfirmed.label"), [*filter(None, [phrases.not_confirmed(say, rates)])]
            ),
            Bullets("Notes", [f"{rate.title}: {remark}" for rate, remark in remarks if remark]),
            Bullets("Warnings", [say(warning) for warning in comparison.warnings]),
            Bullets(
                "Assumed", [say(assumption.text) for assumption in phrases.assumptions_of(in_play)]
            ),
            Bullets(
                say.get("heading.filings"),
                phrases.filings(say, (each for rate in in_play for each in rate.assumptions)),
            ),
            Bullets(f"Not included ({phrases.PARTLY})", omitted),
        ],
    )


def _choices_table(say: Wording, comparison: Comparison) -> Iterator[Table]:
    if not comparison.knows_utility or is_too_rough(comparison):
        return
    rows: list[list[Cell]] = []
    if comparison.now.rate is None:
        known = comparison.now.total is not None
        rows.append(
            ["Now", "As paid" if known else "Not known", money(comparison.now.total), "", "", ""]
        )
    for rate in phrases.on_board(comparison):
        choice = comparison.choice(rate.code)
        to_beat = price_to_say(comparison, choice) if choice else None
        rows.append(
            [
                phrases.heading(say, rate),
                phrases.standing(say, rate, comparison),
                money(rate.total),
                money(choice.difference) if choice else "",
                right("" if to_beat is None else f"{price(to_beat)} a therm"),
                phrases.monthly(say, rate, comparison) if comparison.is_year else "",
            ]
        )
    headings = ["", "Standing", "Total", "Difference", "Price to beat", "Each month"]
    yield Table(headings, rows, "Now, and this caller's choices")


def _full_remark(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    notes = [say(finding.reason) for finding in rate.findings]
    if rate.fixed_bill:
        notes.append(phrases.fixed_note(say, rate, comparison))
    elif not notes or (rate.not_suited and rate.eligibility != "ineligible"):
        notes.append(phrases.remark(say, rate, comparison))
    return " ".join(filter(None, notes))
