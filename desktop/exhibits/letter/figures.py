"""The table and the chart of a letter's first page."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from desktop.exhibits.letter.focus import Focus, advised
from desktop.exhibits.model import Cell, Chart, Series, Table, right, whole_dollars
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.money import in_whole_dollars, total, whole
from rates_db.model.tariff import GROUPS
from rates_db.pricing.rates.result import AGREEMENT, RateResult
from rates_db.pricing.result import Comparison

MOST_BUILDINGS = 8
"""More buildings than this are listed after page 1."""
_MOST_ACROSS = 5
_LEAST_CHARTED = 3


class Column(NamedTuple):
    """What the customer pays now, or one thing that they could do instead."""

    heading: str
    name: str
    bills: Sequence[Decimal]
    total: Decimal | None
    spread: tuple[Decimal, Decimal] | None = None
    is_level: bool = False


def figures(say: Wording, focus: Focus) -> Iterator[Table | str]:
    comparison = focus.comparison
    if not focus.shown:
        return
    if focus.is_side_by_side:
        yield from _side_by_side(say, comparison, focus.choices)
    elif not comparison.buildings:
        yield _now_against_then(say, focus)
    else:
        yield by_building(say, focus, MOST_BUILDINGS)
    if not focus.is_side_by_side and (notes := " ".join(_notes(say, focus))):
        yield notes


def _notes(say: Wording, focus: Focus) -> Iterator[str]:
    """What a reader needs in order to set the table's amounts against each other."""
    if any(rate.uses_supplier for rate in focus.shown):
        yield say.get("letter.with_supplier")
    for rate in focus.choices:
        if rate.offer:
            low, high = min(rate.offer.prices), max(rate.offer.prices)
            key = "letter.offer_price" if low == high else "letter.offer_prices"
            yield say.get(key, rate=rate.name, low=low, high=high)
        fixed = rate.fixed_bill
        if fixed and fixed.premium != fixed.normal_premium and not _is_typical(focus):
            yield say.get("letter.weather_differs", rate=rate.name)


def _columns(say: Wording, focus: Focus) -> list[Column]:
    """Now and the choices. Beside a fixed bill, the regular rate is in typical weather."""
    comparison, now = focus.comparison, focus.comparison.now
    columns = []
    if now.rate:
        key = "letter.now_likely" if now.is_assumed else "letter.now"
        columns.append(_column(say, now.rate, say.get(key, rate=now.rate.name), comparison))
    elif now.total is not None:
        paid = say.get("title.paid")
        columns.append(Column(paid, paid, now.amounts, now.total))
    if _is_typical(focus) and (fixed := focus.choices[0].fixed_bill):
        bills = [bill.total for bill in fixed.normal_regular_bills]
        heading = say.get("letter.regular", rate=fixed.base.title)
        if now.source == "rate":
            heading = columns.pop().heading
        columns.append(Column(heading, say(fixed.base.title), bills, fixed.normal_pay_as_you_go))
    for rate in focus.choices:
        is_renewal = rate.fixed_bill and rate.code == comparison.case.customer.current_rate
        heading = (
            say.get("letter.renewed", rate=rate.name) if is_renewal else phrases.heading(say, rate)
        )
        columns.append(_column(say, rate, heading, comparison))
    return columns


def _is_typical(focus: Focus) -> bool:
    """Whether the table is of a fixed bill alone, which is judged on a year of typical weather."""
    now, fixed = focus.comparison.now, focus.choices[0].fixed_bill if focus.choices else None
    if fixed is None or len(focus.choices) > 1 or focus.comparison.is_estimated:
        return False
    return now.source != "rate" or (now.rate is not None and now.rate.code == fixed.base.code)


def _column(say: Wording, rate: RateResult, heading: str, comparison: Comparison) -> Column:
    bills = [period.totals[rate.code] for period in comparison.periods]
    is_level = rate.fixed_bill is not None or rate.code == AGREEMENT
    return Column(heading, phrases.heading(say, rate), bills, rate.total, rate.spread, is_level)


def _now_against_then(say: Wording, focus: Focus) -> Table:
    comparison, columns = focus.comparison, _columns(say, focus)

    def amount(low: Decimal, high: Decimal) -> Cell:
        key = "letter.about" if whole(low) == whole(high) else "letter.between"
        return right(say.get(key, low=low, high=high))

    def each_month(column: Column) -> Cell:
        if not column.bills:
            return right(say.get("letter.not_known"))
        return amount(min(column.bills), max(column.bills))

    def in_all(column: Column) -> Cell:
        return "" if column.total is None else amount(*column.spread or (column.total,) * 2)

    label = say.get("letter.year" if comparison.is_year else "letter.in_all")
    rows: list[list[Cell]] = [[label, *map(in_all, columns)]]
    if len(comparison.periods) > 1:
        rows.insert(0, [say.get("letter.each_month"), *map(each_month, columns)])
    span = say.get("letter.typical") if _is_typical(focus) else say(comparison.span, "heading")
    first_choice = len(columns) - len(focus.choices) + 1
    featured = first_choice if focus.has_decision and focus.choices else 1
    return Table([span, *(column.heading for column in columns)], rows, featured=featured)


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
    leads = [advised(building) for building in buildings]
    now = _added_up([building.now.total for building in buildings])
    then = _added_up([lead.total if lead else None for lead in leads])
    rows = [
        _BuildingRow(
            building.case.customer.name,
            phrases.heading(say, building.now.rate) if building.now.rate else "",
            old,
            phrases.heading(say, lead) if lead else no_change,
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


def _side_by_side(
    say: Wording, comparison: Comparison, rates: Sequence[RateResult]
) -> Iterator[Table | str]:
    """A column for each rate or, if there are many, a row for each."""
    names = [
        "\n".join(filter(None, (say(r.title), r.tariff.short_name, r.utility.short_name)))
        for r in rates
    ]
    standings = [phrases.standing(say, rate, comparison) for rate in rates]
    remarks = [phrases.remark(say, rate, comparison) for rate in rates]
    totals = [right(phrases.total_cell(say, rate)) for rate in rates]
    span = say(comparison.span, "heading")
    if len(rates) > _MOST_ACROSS:
        headings = [span, *(say.get(f"letter.{key}") for key in ("standing", "remark", "cost"))]
        one_line = (name.replace("\n", ", ") for name in names)
        yield Table(headings, list(zip(one_line, standings, remarks, totals, strict=True)))
        yield say.get("letter.totals_are")
        return
    groups = {
        say.get(f"group.{group}"): [phrases.group_cell(say, r, group, comparison) for r in rates]
        for group in GROUPS
    }
    rows: list[list[Cell]] = [
        [say.get("letter.standing"), *map(right, standings)],
        *([[say.get("letter.remark"), *map(right, remarks)]] if any(remarks) else []),
        *([label, *map(right, cells)] for label, cells in groups.items()),
        [say.get("heading.total"), *totals],
    ]
    codes, claims = [rate.code for rate in rates], comparison.claims
    is_marked = claims.is_contest and claims.best in codes
    best = codes.index(claims.best or "") + 1 if is_marked else None
    yield Table([span, *names], rows, has_total=True, featured=best)
    if any(cell.endswith(phrases.PARTLY) for cells in groups.values() for cell in cells):
        yield say.get("letter.partly")


def chart(say: Wording, focus: Focus) -> Chart | None:
    """Now against the first choice, month by month, under a title that gives its point."""
    comparison = focus.comparison
    if not focus.shown or focus.is_side_by_side or comparison.buildings:
        return None
    columns = [each for each in _columns(say, focus) if len(each.bills) >= _LEAST_CHARTED]
    columns = columns[-2:] if _is_typical(focus) else columns[:2]
    if not columns:
        return None
    shade = 0 if any(each.is_level for each in columns) else None  # Light bars under a solid line
    series = [
        Series(each.name, list(enumerate(each.bills)), "line" if each.is_level else "bars", shade)
        for each in columns
    ]
    months = [period.month.month - 1 for period in comparison.periods]
    title = _point(say, columns, [say.entries["long_months"][month] for month in months])
    ranges = (
        say.get("chart.range", name=each.name, low=min(each.bills), high=max(each.bills))
        for each in columns
    )
    labels = [say.entries["months"][month] for month in months]
    return Chart(title, series, labels, description=" ".join((f"{title}.", *ranges)))


def _point(say: Wording, columns: Sequence[Column], months: Sequence[str]) -> str:
    first, last = columns[0], columns[-1]
    if level := next((column for column in columns if column.is_level), None):
        return say.get("chart.level", name=level.name)
    if len(columns) == 1:
        return say.get("chart.highest", month=months[first.bills.index(max(first.bills))])
    cheaper = sum(new < old for old, new in zip(first.bills, last.bills, strict=True))
    key = "never" if cheaper == 0 else "always" if cheaper == len(months) else "sometimes"
    return say.get(f"chart.{key}", name=last.name, count=cheaper, months=len(months))
