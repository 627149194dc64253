"""A comparison as the terminal shows it."""

from collections.abc import Iterator

from desktop.exhibits.comparison import buildings_table
from desktop.exhibits.model import Bullets, Cell, Exhibit, Table, money, right
from desktop.text import phrases
from desktop.text.wording import Wording, to_the_cent
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Column
from rates_db.model.tariff import GROUPS


def side_by_side(say: Wording, comparison: Comparison) -> Exhibit:
    advice, in_play, name = comparison.advice, comparison.in_play, comparison.case.customer.name
    # A rate has one figure here. Where the caller's differs from the sheet's, theirs is given.
    columns = [c for c in comparison.sheets.columns if c.code not in comparison.differing_rates]
    remarks = [(column, _full_remark(say, column)) for column in columns]
    omitted = [
        f"{rate.title}: {'; '.join(phrases.omission(say, missing) for missing in rate.omissions)}"
        for rate in comparison.rates
        if rate.omissions
    ]
    unconfirmed = phrases.not_confirmed(say, comparison.rates)
    title = f"{phrases.covered(say, comparison)}, at the prices of {say.day(comparison.priced_on)}"
    return Exhibit(
        f"{name}: {title}" if name else title,
        [
            _rates_table(say, comparison),
            *(buildings_table(say, comparison, columns, True) if comparison.buildings else ()),
            *_choices_table(say, comparison),
            phrases.script(say, advice),
            Bullets("Read out", [say(each) for each in advice.read_out]),
            *(note for rate in in_play for note in phrases.rate_notices(say, rate)),
            Bullets(say.get("unconfirmed.label"), [unconfirmed] if unconfirmed else []),
            Bullets("Notes", [f"{say(column.title)}: {text}" for column, text in remarks if text]),
            Bullets("Warnings", [say(warning) for warning in comparison.warnings]),
            Bullets("Assumed", [say(each.text) for each in phrases.assumptions_of(in_play)]),
            Bullets(
                say.get("heading.filings"),
                phrases.filings(say, (each for rate in in_play for each in rate.assumptions)),
            ),
            Bullets(f"Not included ({phrases.PARTLY})", omitted),
        ],
    )


def _rates_table(say: Wording, comparison: Comparison) -> Table:
    columns, differing = comparison.sheets.columns, comparison.differing_rates
    rates = [None if column.code in differing else column.rate for column in columns]
    rows: list[list[Cell]] = [
        ["Utility", *(right(say(column.subtitle)) for column in columns)],
        ["Standing", *(right(say(column.standing)) for column in columns)],
    ]
    for group in GROUPS:
        cells = (phrases.group_cell(say, rate, group, comparison, to_the_cent) for rate in rates)
        rows.append([say.get(f"group.{group}"), *map(right, cells)])
    totals = (phrases.total_cell(say, rate, to_the_cent) if rate else "See below" for rate in rates)
    rows.append(["Likeliest" if comparison.is_described else "Total", *map(right, totals)])
    if comparison.is_described:
        ranges = ("See below" if c.code in differing else say(c.large) for c in columns)
        rows.append(["Range", *map(right, ranges)])
    return Table(["", *(say(column.title) for column in columns)], rows, has_total=True)


def _choices_table(say: Wording, comparison: Comparison) -> Iterator[Table]:
    advice = comparison.advice
    if advice.is_side_by_side:
        return

    def amount(column: Column) -> Cell:
        if column.total is None or comparison.is_described:
            return right(say(column.large))
        return money(column.total)

    rows: list[list[Cell]] = [
        [
            say(column.name),
            say(column.standing),
            amount(column),
            say(column.remark) if column.remark else "",
        ]
        for column in advice.board.columns
    ]
    what = "This caller's rates" if comparison.is_described else "Now, and this caller's choices"
    title = f"{what}, {say(advice.board.span)}"
    yield Table(["", "Standing", "Total", "Note"], rows, title)


def _full_remark(say: Wording, column: Column) -> str:
    rate = column.rate
    assert rate is not None
    notes = [say(finding.reason) for finding in rate.findings]
    if rate.fixed_bill:
        notes.append(phrases.fixed_note(say, rate))
    elif column.remark and (not notes or column.state == "not_suited"):
        notes.append(say(column.remark))
    return " ".join(filter(None, notes))
