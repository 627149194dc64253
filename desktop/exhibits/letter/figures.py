"""The table and the chart of a letter's first page."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.model import Cell, Chart, Series, Table, right, whole_dollars
from desktop.text import phrases
from desktop.text.wording import Wording, about, dollars
from rates_db.advice.record import Column
from rates_db.base.money import in_whole_dollars, total, whole
from rates_db.model.tariff import GROUPS

MOST_BUILDINGS = 8
"""More buildings than this are listed after page 1."""
_MOST_ACROSS = 5
_LEAST_CHARTED = 3


def figures(say: Wording, focus: Focus) -> Iterator[Table | str]:
    if not focus.columns:
        return
    if focus.advice.is_side_by_side:
        yield from _side_by_side(say, focus)
        return
    comparison = focus.comparison
    if comparison.buildings and comparison.now.source == "rate" and not comparison.is_described:
        yield by_building(say, focus, MOST_BUILDINGS)
    else:
        yield _now_against_then(say, focus)
    if any(rate.uses_supplier for rate in focus.in_play):
        yield say.get("letter.with_supplier")


def _heading(say: Wording, column: Column, focus: Focus) -> str:
    now = focus.comparison.now
    is_new = focus.comparison.is_described and not focus.comparison.case.customer.current_rate
    if now.rate is None or column.code != now.rate.code or is_new:
        return say(column.name)
    return say.get("letter.now_assumed" if now.is_guess else "letter.now", rate=now.rate.name)


def _now_against_then(say: Wording, focus: Focus) -> Table:
    columns, shown = focus.columns, focus.advice.figures

    def each_month(column: Column) -> Cell:
        amounts = [
            each.totals[column.code] for each in focus.board.periods if column.code in each.totals
        ]
        if not amounts:
            return right(say.get("letter.not_known"))
        low, high = min(amounts), max(amounts)
        key = "letter.about" if whole(low) == whole(high) else "letter.between"
        return right(say.get(key, low=low, high=high))

    def in_all(column: Column) -> str:
        if column.rate and column.rate.spread and not column.is_level:
            return say(column.large)
        is_real = column is focus.board.columns[0] and not focus.comparison.now.is_guess
        return (dollars if is_real else about)(column.total or Decimal(0))

    totals = [*map(in_all, columns)]
    headings = [say(focus.board.span, "heading"), *(_heading(say, c, focus) for c in columns)]
    months = [say.get("letter.each_month"), *map(each_month, columns)]
    winters = [c.rate.winter_spread for c in columns if c.rate and c.rate.winter_spread]
    if len(winters) == len(columns):
        cells = (right(say.get("large.range", low=low, high=high)) for low, high in winters)
        months = [say.get("letter.january"), *cells]
    if shown and not focus.comparison.is_estimated:
        key = "letter.less" if shown.difference < 0 else "letter.more"
        if not shown.difference:
            key = "letter.no_difference"
        totals = [
            dollars(shown.now),
            dollars(shown.then),
            say.get(key, amount=abs(shown.difference)),
        ]
        headings.append(say.get("letter.difference"))
        months.append("")
    label = say.get("letter.year" if focus.comparison.is_year else "letter.in_all")
    rows: list[list[Cell]] = [[label, *map(right, totals)]]
    if len(focus.board.periods) > 1:
        rows.insert(0, months)
    codes = [column.code for column in columns]
    marked = codes.index(focus.board.marked) + 1 if focus.board.marked in codes else None
    return Table(headings, rows, featured=marked)


class _BuildingRow(NamedTuple):
    name: str
    rate_now: str
    cost_now: Decimal | None
    could_take: str
    cost_then: Decimal | None


def by_building(say: Wording, focus: Focus, most: int) -> Table:
    """What each building pays now, and what it would pay with what is put forward for it.

    Beyond `most` rows, the buildings that have least to decide share the last one.
    """
    buildings, no_change = focus.comparison.buildings, say.get("letter.no_change")
    leads = [each.advice.advised if each.advice.board.marked else None for each in buildings]
    now = _added_up([building.now.total for building in buildings])
    then = _added_up([lead.total if lead else None for lead in leads])
    rows = [
        _BuildingRow(
            building.case.customer.name,
            say(building.now.rate.heading) if building.now.rate else "",
            old,
            say(lead.heading) if lead else no_change,
            new if lead else old,
        )
        for building, lead, old, new in zip(buildings, leads, now, then, strict=True)
    ]
    if len(rows) > most:
        rows.sort(key=lambda row: row.could_take == no_change)
        rest = rows[most - 1 :]
        rows[most - 1 :] = [_summed(say.get("letter.other_buildings", count=len(rest)), rest)]
    rows.append(_summed(say.get("heading.total"), rows)._replace(rate_now="", could_take=""))
    keys = [
        *(["rate_now"] if any(building.now.rate for building in buildings) else []),
        *(["cost_now"] if any(amount is not None for amount in now) else []),
        *(["could_take", "cost_then"] if any(leads) else []),
    ]

    def cell(value: str | Decimal | None) -> Cell:
        if isinstance(value, str):
            return value
        return whole_dollars(value) or right(say.get("letter.not_known"))

    return Table(
        [say(focus.comparison.span, "heading"), *(say.get(f"letter.{key}") for key in keys)],
        [[row.name, *(cell(getattr(row, key)) for key in keys)] for row in rows],
        has_total=True,
        featured=len(keys),
    )


def _summed(name: str, rows: Sequence[_BuildingRow]) -> _BuildingRow:
    _, rates, now, choices, then = zip(*rows, strict=True)
    rate, choice = (names[0] if len(set(names)) == 1 else "" for names in (rates, choices))
    old, new = (None if None in amounts else total(amounts) for amounts in (now, then))
    return _BuildingRow(name, rate, old, choice, new)


def _added_up(amounts: Sequence[Decimal | None]) -> list[Decimal | None]:
    """Whole dollars that add up to the rounded sum of the amounts that are known."""
    rounded = iter(in_whole_dollars([amount for amount in amounts if amount is not None]))
    return [None if amount is None else next(rounded) for amount in amounts]


def _side_by_side(say: Wording, focus: Focus) -> Iterator[Table | str]:
    """A column for each rate or, if there are many, a row for each."""
    columns = focus.advice.printed
    names = [
        "\n".join(
            filter(
                None, (say(c.title), c.rate.tariff.short_name if c.rate else "", say(c.subtitle))
            )
        )
        for c in columns
    ]
    standings = [say(column.standing) for column in columns]
    remarks = [say(column.remark) if column.remark else "" for column in columns]
    totals = [right(say(column.large)) for column in columns]
    span = say(focus.board.span, "heading")
    if len(columns) > _MOST_ACROSS:
        headings = [span, *(say.get(f"letter.{key}") for key in ("standing", "remark", "cost"))]
        one_line = (name.replace("\n", ", ") for name in names)
        yield Table(headings, list(zip(one_line, standings, remarks, totals, strict=True)))
        yield say.get("letter.totals_are")
        return
    cells = [phrases.group_cells(say, column, focus.comparison) for column in columns]
    rows: list[list[Cell]] = [
        [say.get("letter.standing"), *map(right, standings)],
        *([[say.get("letter.remark"), *map(right, remarks)]] if any(remarks) else []),
        *(
            [say.get(f"group.{group}"), *(right(each[at]) for each in cells)]
            for at, group in enumerate(GROUPS)
        ),
        [say.get("heading.total"), *totals],
    ]
    codes = [column.code for column in columns]
    marked = codes.index(focus.board.marked) + 1 if focus.board.marked in codes else None
    yield Table([span, *names], rows, has_total=True, featured=marked)
    if any(cell.endswith(phrases.PARTLY) for each in cells for cell in each):
        yield say.get("letter.partly")


def chart(say: Wording, focus: Focus) -> Chart | None:
    """Now against the choice, month by month, under a title that gives its point."""
    if focus.advice.is_side_by_side or focus.comparison.buildings:
        return None
    columns = [each for each in focus.columns if len(each.amounts) >= _LEAST_CHARTED]
    if not columns or all(min(each.amounts) == max(each.amounts) for each in columns):
        return None
    if focus.comparison.is_described:  # A bar for each month would look surer than a range.
        return None
    shade = 0 if any(each.is_level for each in columns) else None  # Light bars under a solid line
    series = [
        Series(say(c.name), list(enumerate(c.amounts)), "line" if c.is_level else "bars", shade)
        for c in columns
    ]
    months = [period.month.month - 1 for period in focus.board.periods]
    title = _point(say, columns, [say.entries["long_months"][month] for month in months])
    ranges = (
        say.get("chart.range", name=each.name, low=min(each.amounts), high=max(each.amounts))
        for each in columns
    )
    labels = [say.entries["months"][month] for month in months]
    return Chart(title, series, labels, description=" ".join((f"{title}.", *ranges)))


def _point(say: Wording, columns: Sequence[Column], months: Sequence[str]) -> str:
    first, last = columns[0], columns[-1]
    if level := next((column for column in columns if column.is_level), None):
        return say.get("chart.level", name=level.name)
    if len(columns) == 1:
        return say.get("chart.highest", month=months[first.amounts.index(max(first.amounts))])
    cheaper = sum(new < old for old, new in zip(first.amounts, last.amounts, strict=True))
    key = "never" if cheaper == 0 else "always" if cheaper == len(months) else "sometimes"
    return say.get(f"chart.{key}", name=last.name, count=cheaper, months=len(months))
