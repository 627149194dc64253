"""A letter's second page: how the figures were worked out, to the cent."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from msgspec.structs import replace

from desktop.exhibits.comparison import buildings_table, by_month, priced_items_table
from desktop.exhibits.letter.figures import by_building
from desktop.exhibits.letter.focus import Focus, once_each
from desktop.exhibits.model import Bullets, Cell, ExhibitPart, Table, count
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Column
from rates_db.base.messages import Text, distinct
from rates_db.base.money import cents, total
from rates_db.pricing.charges.lines import Item
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.rates.line_items import LineItem, line_items
from rates_db.pricing.rates.result import RateResult

_MOST_MONTHLY_COLUMNS = 5
_Listed = tuple[str, Iterable[str]]
"""A heading, and what may stand under it."""


def workings(say: Wording, focus: Focus, said: Sequence[str]) -> Iterator[ExhibitPart]:
    """The parts of the page. It leaves out the sentences that page 1 has `said`."""
    comparison, advice = focus.comparison, focus.advice
    rates = once_each(
        (*focus.in_play, focus.itemized, advice.choice.rate if advice.choice else None)
    )
    itemized = focus.itemized
    if itemized and itemized.total is None:
        itemized = None
    items = line_items(itemized) if itemized else []
    yield _opening(say, comparison, itemized, items)
    yield from _buildings(say, focus)
    if itemized:
        yield _lines(say, itemized, items)
    yield _months(say, focus)
    assumed = {say(each.text) for each in phrases.assumptions_of(rates)}
    notes = [note for note in map(say, focus.page.notes) if note not in assumed]
    entered = (each for rate in rates for each in rate.assumptions)
    shown = (*once_each(column.rate for column in focus.columns), *rates)
    lists = [
        (say.get("letter.others"), _other_choices(say, focus, said)),
        (say.get("heading.assumed"), _assumed(say, focus, rates, items)),
        (say.get("heading.not_included"), phrases.left_out(say, rates, "working")),
        *_terms(say, focus),
        (say.get("heading.warnings"), notes),
        (say.get("heading.filings"), phrases.filings(say, entered)),
        (say.get("heading.sheets"), [phrases.sheet(say, rate) for rate in shown]),
    ]
    yield from _each_once(lists, said)


def _each_once(lists: Iterable[_Listed], said: Sequence[str]) -> Iterator[Bullets]:
    """The lists that have something new to say, each with only that."""
    so_far = " ".join(said)
    for title, texts in lists:
        new = []
        for text in texts:
            if text not in so_far:
                new.append(text)
                so_far += f" {text}"
        if new:
            yield Bullets(title, new)


def _opening(
    say: Wording, comparison: Comparison, itemized: RateResult | None, items: Sequence[LineItem]
) -> str:
    """The page's first paragraph: what was priced, and on what day."""
    usage = phrases.covered(say, comparison)
    sentences = [say.get("letter.priced", usage=usage, day=comparison.priced_on)]
    if itemized and itemized.fixed_bill:
        fixed = itemized.fixed_bill
        values = {"therms": fixed.normal_therms, "monthly": fixed.monthly}
        sentences.append(say.get("letter.fixed_on", rate=itemized.name, **values))
    if any(map(_is_rounded, items)):
        sentences.append(say.get("letter.rounding"))
    return " ".join(sentences)


def _is_rounded(entry: LineItem) -> bool:
    """Whether a line's amount is not quite its quantity times its price."""
    return entry.one_price and cents(entry.quantity * entry.item.price) != entry.amount


def _buildings(say: Wording, focus: Focus) -> Iterator[ExhibitPart]:
    """Each building's cost, if there are several."""
    comparison, is_side_by_side = focus.comparison, focus.advice.is_side_by_side
    if comparison.buildings and (is_side_by_side or comparison.now.source != "rate"):
        title = say.get("letter.use_by_building")
        for part in buildings_table(say, comparison, _monthly(focus), is_side_by_side):
            yield _retitled(part, title) if isinstance(part, Table) else part
    elif comparison.buildings:
        yield replace(by_building(say, focus), title=say.get("heading.buildings"))


def _lines(say: Wording, rate: RateResult, items: Sequence[LineItem]) -> Table:
    """A rate's lines. The last column says where each price is from, once for a run of lines."""
    sources = []
    for source, run in groupby(_source(say, entry.item) for entry in items):
        repeats = len(list(run)) - 1
        sources += [source, *[say.get("letter.same")] * repeats]
    return priced_items_table(say, rate, items, {"basis": sources})


def _origin(item: Item) -> Text | None:
    """Where a price that is not on the sheet came from. None if there is no one such place."""
    if item.basis == "filed" or item.is_from_filing:
        return None
    values: Mapping[str, Any] = item.source.values
    origins: tuple[Text | None, ...] = distinct(values.get("origins") or [values.get("clause")])
    return origins[0] if len(origins) == 1 else None


def _source(say: Wording, item: Item) -> str:
    """Where a line's price is from, in a few words."""
    if item.basis == "published" and not item.is_from_filing:
        return say.get("letter.published_in", source=item.source.values.get("clause", item.source))
    origin = _origin(item) or say(item.source, "brief")
    if item.basis == "assumed":
        return say.get("letter.assumed_from", source=origin)
    return say.format_field(origin, "first")


def _is_on_a_line(assumption: Assumption, items: Sequence[LineItem]) -> bool:
    """Whether an assumption is only a price that one of the lines gives, with its source."""
    values: Mapping[str, Any] = assumption.text.values
    if assumption.kind not in ("figure", "factor") or "source" not in values:
        return False
    price = values["value"].values.get("value") if "value" in values else values.get("price")
    return any(
        entry.one_price and (entry.item.price, _origin(entry.item)) == (price, values["source"])
        for entry in items
    )


def _months(say: Wording, focus: Focus) -> Table:
    table = by_month(say, focus.board, _monthly(focus))
    if focus.board.therms != focus.comparison.therms:
        table = replace(table, title=say.get("letter.typical_by_month"))
    return _with_given_unit(say, _retitled(table, say.get("letter.use_by_month")), focus)


def _retitled(table: Table, title: str) -> Table:
    """The table, under another title if it has usage alone and no dollars."""
    return replace(table, title=title) if len(table.headings) == 2 else table


def _monthly(focus: Focus) -> list[Column]:
    """The columns of the table by month."""
    if len(focus.columns) <= _MOST_MONTHLY_COLUMNS:
        return focus.columns
    return [each for each in focus.columns if each.rate is focus.itemized]


def _with_given_unit(say: Wording, table: Table, focus: Focus) -> Table:
    """The table by month, with each bill's usage as the customer gave it, if in another unit."""
    case, premise = focus.comparison.case, focus.board.premises[0]
    if case.buildings or case.given_in in ("therms", say.unit.name):
        return table
    given = [case.as_given(bill.therms, bill.btu_factor) for bill in premise.bills]
    known = [each for each in given if each is not None]
    if not known:
        return table
    cells: list[Cell] = [*map(count, given), count(total(known)) if known == given else ""]
    rows = [[row[0], cell, *row[1:]] for row, cell in zip(table.rows, cells, strict=True)]
    is_fuel = case.burns_other_fuel
    unit = say.get("letter.gallons") if is_fuel else UNIT_NAMES[case.given_in]
    headings = [table.headings[0], unit, *table.headings[1:]]
    return replace(table, headings=headings, rows=rows)


def _other_choices(say: Wording, focus: Focus, said: Sequence[str]) -> Iterator[str]:
    """One line for each choice that page 1 does not explain."""
    if focus.advice.is_side_by_side:
        yield from (phrases.fixed_note(say, rate) for rate in focus.in_play)
        return
    first_page = " ".join(said)
    yield from (text for text in map(say, focus.page.others) if text not in first_page)


def _assumed(
    say: Wording, focus: Focus, rates: Sequence[RateResult], items: Sequence[LineItem]
) -> Iterator[str]:
    """What the itemized rate and Now assume beyond the lines; and in brief, what the others do."""
    comparison = focus.comparison
    main = once_each([focus.itemized]) if focus.advice.is_side_by_side else rates
    told = phrases.assumptions_of(main)
    yield from phrases.assumed(say, (each for each in told if not _is_on_a_line(each, items)))
    others = (each for each in phrases.assumptions_of(rates) if each not in told)
    brief = [text.rstrip(".") for text in phrases.assumed(say, others, "brief")]
    if brief:
        yield say.get("letter.others_assume", text="; ".join(brief))
    factors = {bill.btu_factor for site in comparison.sites for bill in site.premise.bills}
    given = sorted(filter(None, factors))
    if given and not say.unit.is_volume:
        key = "letter.btu_factor" if len(given) == 1 else "letter.btu_factors"
        yield say.get(key, low=given[0], high=given[-1])


def _terms(say: Wording, focus: Focus) -> Iterator[_Listed]:
    """The sheet's terms for the choice that leads, if one does, with its risks first."""
    advice = focus.advice
    rate = None
    if focus.asked:
        rate = focus.asked
    elif advice.is_side_by_side:
        rate = focus.itemized
    elif advice.choice and advice.has_decision:
        rate = advice.choice.rate
    if rate:
        kinds = ("caution", "exit", "term")
        texts = [say(each.text) for kind in kinds for each in rate.conditions if each.kind == kind]
        yield say.get("letter.terms", rate=rate.name_without_offer), texts
