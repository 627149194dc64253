"""A letter's large figures, its chart, and its tables of rates and of buildings."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import LargeFigure
from desktop.exhibits.model import Cell, Chart, Series, Table, right, whole_dollars
from desktop.text.wording import Wording
from rates_db.advice.headline import Large
from rates_db.advice.record import Column
from rates_db.base.money import in_whole_dollars, total

_MOST_ACROSS = 5


def large_figures(say: Wording, figures: Iterable[Large]) -> list[LargeFigure]:
    """The first page's large figures, in words."""
    return [
        LargeFigure(say(each.over), say(each.figure), say(each.under), each.is_marked)
        for each in figures
    ]


def by_building(say: Wording, focus: Focus) -> Table:
    """What each building pays now, and what it would pay with what is put forward for it."""
    buildings = focus.comparison.buildings
    leads = [each.advice.advised if each.advice.board.marked else None for each in buildings]
    costs_now = _added_up([building.now.total for building in buildings])
    lead_costs = _added_up([lead.total if lead else None for lead in leads])
    names = [building.case.customer.name for building in buildings]
    headings = [say(focus.comparison.span, "heading")]
    columns: list[Sequence[Cell]] = [[*names, say.get("heading.total")]]
    rates_now = [building.now.rate for building in buildings]
    if any(rates_now):
        headings.append(say.get("letter.rate_now"))
        columns.append([*(say(rate.heading) if rate else "" for rate in rates_now), ""])
    if any(cost is not None for cost in costs_now):
        headings.append(say.get("letter.cost_now"))
        columns.append(_costs_and_total(say, costs_now))
    if any(leads):
        choices, costs_then = [], []
        for lead, cost_now, lead_cost in zip(leads, costs_now, lead_costs, strict=True):
            choices.append(say(lead.heading) if lead else say.get("letter.no_change"))
            costs_then.append(lead_cost if lead else cost_now)
        headings += [say.get("letter.could_take"), say.get("letter.cost_then")]
        columns += [[*choices, ""], _costs_and_total(say, costs_then)]
    rows = [list(row) for row in zip(*columns, strict=True)]
    return Table(headings, rows, has_total=True, featured=len(columns) - 1)


def _costs_and_total(say: Wording, costs: Sequence[Decimal | None]) -> list[Cell]:
    """A column of whole dollars. Its total is not known unless every cost is."""
    whole = None if None in costs else total(filter(None, costs))
    not_known = right(say.get("letter.not_known"))
    return [whole_dollars(cost) or not_known for cost in (*costs, whole)]


def _added_up(amounts: Sequence[Decimal | None]) -> list[Decimal | None]:
    """Whole dollars that add up to the rounded sum of the amounts that are known."""
    rounded = iter(in_whole_dollars([amount for amount in amounts if amount is not None]))
    return [None if amount is None else next(rounded) for amount in amounts]


class _RateWords(NamedTuple):
    name: str
    standing: str
    why_not: str
    """Why the rate may not be open to the customer."""
    cost: str


def side_by_side(say: Wording, focus: Focus) -> Table | None:
    """The table of every rate: a column for each or, if there are many, a row for each."""
    if not (focus.advice.is_side_by_side and focus.columns):
        return None
    columns = focus.advice.printed
    rates = [_rate_words(say, column) for column in columns]
    if len(rates) > _MOST_ACROSS:
        headings = [say.get(f"letter.{key}") for key in ("rate", "standing", "remark", "cost")]
        return Table(headings, [_rate_row(rate) for rate in rates])
    texts = {
        say.get("letter.standing"): [rate.standing for rate in rates],
        say.get("letter.remark"): [rate.why_not for rate in rates],
        say.get("letter.cost"): [rate.cost for rate in rates],
    }
    rows = [[label, *map(right, row)] for label, row in texts.items() if any(row)]
    places = {column.code: at for at, column in enumerate(columns, start=1)}
    headings = [say.get("letter.rate"), *(rate.name for rate in rates)]
    return Table(headings, rows, has_total=True, featured=places.get(focus.board.marked or ""))


def _rate_words(say: Wording, column: Column) -> _RateWords:
    short_name = column.rate.tariff.short_name if column.rate else ""
    name = "\n".join(filter(None, (say(column.title), short_name, say(column.subtitle))))
    is_open = column.state in ("best", "open")
    why_not = say(column.remark) if column.remark and not is_open else ""
    return _RateWords(name, say(column.standing), why_not, say(column.large, "rounded"))


def _rate_row(rate: _RateWords) -> list[Cell]:
    return [rate.name.replace("\n", ", "), rate.standing, rate.why_not, right(rate.cost)]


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
