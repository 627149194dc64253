"""A letter's large figures, its chart, and its tables of rates and of buildings."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import LargeFigure
from desktop.exhibits.model import Cell, Chart, Series, Table, right, whole_dollars
from desktop.text.wording import Wording, about
from rates_db.advice.headline import Large
from rates_db.advice.record import Column
from rates_db.base.money import in_whole_dollars, total

_MOST_ACROSS = 5


def large_figures(say: Wording, figures: Iterable[Large]) -> list[LargeFigure]:
    return [
        LargeFigure(say(each.over), say(each.figure), say(each.under), each.is_marked)
        for each in figures
    ]


class _BuildingRow(NamedTuple):
    name: str
    rate_now: str
    cost_now: Decimal | None
    could_take: str
    cost_then: Decimal | None


def by_building(say: Wording, focus: Focus) -> Table:
    """What each building pays now, and what it would pay with what is put forward for it."""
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
    old, new = _sum([row.cost_now for row in rows]), _sum([row.cost_then for row in rows])
    rows.append(_BuildingRow(say.get("heading.total"), "", old, "", new))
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


def _sum(amounts: Sequence[Decimal | None]) -> Decimal | None:
    return None if None in amounts else total(filter(None, amounts))


def _added_up(amounts: Sequence[Decimal | None]) -> list[Decimal | None]:
    """Whole dollars that add up to the rounded sum of the amounts that are known."""
    rounded = iter(in_whole_dollars([amount for amount in amounts if amount is not None]))
    return [None if amount is None else next(rounded) for amount in amounts]


def side_by_side(say: Wording, focus: Focus) -> Table | None:
    """A column for each rate or, if there are many, a row for each."""
    if not (focus.advice.is_side_by_side and focus.columns):
        return None
    columns = focus.advice.printed
    rows = [_rate_cells(say, column) for column in columns]
    labels = [say.get(f"letter.{key}") for key in ("rate", "standing", "remark", "cost")]
    if len(columns) > _MOST_ACROSS:
        return Table(labels, [[n.replace("\n", ", "), s, r, right(t)] for n, s, r, t in rows])
    names, *cells = zip(*rows, strict=True)
    across = [[label, *map(right, row)] for label, row in zip(labels[1:], cells, strict=True)]
    codes = [column.code for column in columns]
    marked = codes.index(focus.board.marked) + 1 if focus.board.marked in codes else None
    across = [row for row in across if any(row[1:])]
    return Table([labels[0], *names], across, has_total=True, featured=marked)


def _rate_cells(say: Wording, column: Column) -> tuple[str, str, str, str]:
    """A rate's name, whether it is open, why it may not be, and its total."""
    short_name = column.rate.tariff.short_name if column.rate else ""
    name = "\n".join(filter(None, (say(column.title), short_name, say(column.subtitle))))
    is_open = column.state in ("best", "open")
    why_not = say(column.remark) if column.remark and not is_open else ""
    cost = say(column.large)
    if column.total is not None and column.large.key == "large.total":
        cost = about(column.total)
    return name, say(column.standing), why_not, cost


def chart(say: Wording, focus: Focus) -> Chart | None:
    """The bills now as bars and the choice as a line, under a title that gives the point."""
    plot = focus.page.plot
    if plot is None:
        return None
    series = [
        Series(say(name), list(enumerate(column.amounts)), "line" if at else "bars")
        for at, (name, column) in enumerate(plot.series)
    ]
    ranges = (
        say.get("chart.range", name=name, low=min(column.amounts), high=max(column.amounts))
        for name, column in plot.series
    )
    labels = [say.entries["months"][period.month.month - 1] for period in focus.board.periods]
    title = say(plot.point)
    return Chart(title, series, labels, description=" ".join((f"{title}.", *ranges)))
