"""A comparison's own tables and chart."""

from collections.abc import Mapping, Sequence

from desktop.exhibits.model import (
    Bullets,
    Cell,
    Chart,
    Exhibit,
    ExhibitPart,
    Series,
    Table,
    money,
    right,
    used,
)
from desktop.text import phrases
from desktop.text.wording import Wording, to_the_cent
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Board, Column
from rates_db.advice.situation import Period
from rates_db.model.bills import Bill
from rates_db.pricing.charges.lines import BillResult
from rates_db.pricing.rates.line_items import LineItem, line_items
from rates_db.pricing.rates.result import RateResult


def period_name(say: Wording, period: Period | BillResult | Bill) -> str:
    name = phrases.period(say, period)
    return say.get("cell.estimated", period=name) if period.estimated else name


def by_month(say: Wording, board: Board, columns: Sequence[Column]) -> Table:
    """Each bill of those columns that have any."""
    columns = [column for column in columns if column.code in board.periods[0].totals]
    rows: list[list[Cell]] = [
        [period_name(say, p), used(say, p.therms), *(money(p.totals[c.code]) for c in columns)]
        for p in board.periods
    ]
    rows.append(
        [say.get("heading.total"), used(say, board.therms), *(money(c.total) for c in columns)]
    )
    headings = [say.get("heading.bill"), say.get("heading.therms"), *(say(c.name) for c in columns)]
    return Table(headings, rows, say.get("heading.by_month"), has_total=True)


def month_chart(say: Wording, board: Board, columns: Sequence[Column]) -> Chart:
    """The bills by month, each in the color of its column."""
    series = [
        Series(
            say(column.name),
            [(at, period.totals[column.code]) for at, period in enumerate(board.periods)],
            "bars",
            column.shade,
        )
        for column in columns
        if column.total and column.code in board.periods[0].totals
    ]
    labels = [say.entries["months"][period.month.month - 1] for period in board.periods]
    return Chart(say.get("heading.by_month"), series, labels)


def items_table(say: Wording, rate: RateResult) -> Table:
    """A rate's lines for all its bills together, each with its basis and source."""
    items = line_items(rate)
    notes = {
        "basis": [say.get(f"basis.{entry.item.basis}") for entry in items],
        "source": [say(entry.item.source, "brief") for entry in items],
    }
    return priced_items_table(say, rate, items, notes)


def priced_items_table(
    say: Wording, rate: RateResult, items: Sequence[LineItem], notes: Mapping[str, Sequence[str]]
) -> Table:
    """A rate's lines and their amounts. `notes` are further columns, by their headings' keys."""
    rows: list[list[Cell]] = [
        [
            say(entry.item.label),
            right(phrases.quantity(say, entry.item, entry.quantity)),
            right(phrases.item_price(say, entry)),
            money(entry.amount),
            *(column[at] for column in notes.values()),
        ]
        for at, entry in enumerate(items)
    ]
    rows.append([say.get("heading.total"), "", "", money(rate.total), *[""] * len(notes)])
    names = ("charge", "quantity", "price", "amount", *notes)
    title = say.get("heading.line_items", rate=say(rate.heading))
    return Table([say.get(f"heading.{name}") for name in names], rows, title, has_total=True)


def bill_table(say: Wording, bill: BillResult, title: str = "") -> Table:
    rows: list[list[Cell]] = [
        [
            say(line.item.label),
            right(phrases.quantity(say, line.item, line.quantity)),
            right(phrases.unit_price(say, line.item)),
            money(line.amount),
            say.get(f"basis.{line.item.basis}"),
        ]
        for line in bill.lines
    ]
    rows.append([say.get("heading.total"), "", "", money(bill.total), ""])
    headings = [say.get(f"heading.{n}") for n in ("charge", "quantity", "price", "amount", "basis")]
    return Table(headings, rows, f"{title}{period_name(say, bill)}", has_total=True)


def every_line(say: Wording, comparison: Comparison, rate: RateResult) -> Exhibit:
    names = [
        f"{site.premise.case.customer.name}, " if comparison.buildings else ""
        for site in comparison.sites
        for _ in site.premise.bills
    ]
    tables = [bill_table(say, bill, name) for bill, name in zip(rate.bills, names, strict=False)]
    return Exhibit(say.get("heading.every_line", rate=rate.title), tables)


def buildings_table(
    say: Wording, comparison: Comparison, columns: Sequence[Column], is_of_sheets: bool
) -> list[ExhibitPart]:
    """Each building's part of those columns that every building has."""
    buildings = comparison.buildings
    columns = [
        column
        for column in columns
        if column.total is not None and all(column.code in each.columns for each in buildings)
    ]

    rows: list[list[Cell]] = []
    has_marks = False
    for building in buildings:
        row = [building.case.customer.name, used(say, building.therms)]
        board = building.sheets if is_of_sheets else building.advice.board
        for column in columns:
            rate = building.rate(column.code) if is_of_sheets else building.columns[column.code]
            text = phrases.total_cell(say, rate, to_the_cent)
            if rate.eligibility != "eligible" and rate.total is not None:
                text, has_marks = say.get("cell.not_at_building", amount=text), True
            elif board.marked == column.code:
                text, has_marks = f"† {text}", True
            row.append(right(text))
        rows.append(row)
    totals = (money(column.total) for column in columns)
    rows.append([say.get("heading.total"), used(say, comparison.therms), *totals])
    headings = [say.get("heading.building"), say.get("heading.therms")]
    headings += (say(column.name) for column in columns)
    table = Table(headings, rows, say.get("heading.buildings"), has_total=True)
    return [table, say.get("note.lowest_mark")] if has_marks else [table]


def rate_notes(say: Wording, rate: RateResult) -> list[ExhibitPart]:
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
