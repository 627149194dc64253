"""A letter's second page: how the figures were worked out, to the cent."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from desktop.exhibits.comparison import buildings_table, by_month, items_table
from desktop.exhibits.letter.figures import by_building
from desktop.exhibits.letter.focus import Focus, once_each
from desktop.exhibits.model import Bullets, Cell, Part, Table, count
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Column
from rates_db.base.money import total
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import RateResult

_MOST_MONTHLY_COLUMNS = 5


def workings(say: Wording, focus: Focus, said: Sequence[str]) -> Iterator[Part]:
    """The parts of the page. It leaves out the terms that page 1 has `said`."""
    comparison, itemized = focus.comparison, focus.itemized
    lead = focus.advice.choice
    rates = once_each((*focus.in_play, itemized, lead.rate if lead else None))
    advice = focus.advice
    yield _opening(say, comparison, itemized)
    if comparison.buildings and (advice.is_side_by_side or comparison.now.source != "rate"):
        yield from buildings_table(say, comparison, _monthly(focus), advice.is_side_by_side)
    elif comparison.buildings:
        yield replace(by_building(say, focus), title=say.get("heading.buildings"))
    if itemized and itemized.total is not None:
        yield _lines(say, itemized)
    yield _with_given_unit(say, by_month(say, focus.board, _monthly(focus)), focus)
    yield Bullets(
        say.get("letter.others"), [each for each in _other_choices(say, focus) if each not in said]
    )
    yield Bullets(say.get("heading.assumed"), [*filter(None, _assumed(say, focus, rates))])
    yield Bullets(say.get("heading.not_included"), phrases.left_out(say, rates, "working"))
    notes = [say(each) for each in focus.page.notes]
    assumed = phrases.assumed(say, phrases.assumptions_of(rates))
    yield Bullets(
        say.get("heading.warnings"), [note for note in notes if note and note not in assumed]
    )
    taken = advice.choice.rate if advice.choice and advice.has_decision else None
    agreed_to = focus.asked or (itemized if advice.is_side_by_side else taken)
    if agreed_to:
        yield from _terms(say, agreed_to, said)
    entered = (each for rate in rates for each in rate.assumptions)
    yield Bullets(say.get("heading.filings"), phrases.filings(say, entered))
    sheets = dict.fromkeys(
        phrases.sheet(say, rate) for rate in (*once_each(c.rate for c in focus.columns), *rates)
    )
    yield Bullets(say.get("heading.sheets"), [*sheets])


def _opening(say: Wording, comparison: Comparison, itemized: RateResult | None) -> str:
    usage = phrases.covered(say, comparison)
    sentences = [say.get("letter.priced", usage=usage, day=comparison.priced_on)]
    if itemized and (fixed := itemized.fixed_bill):
        values = {"therms": fixed.normal_therms, "monthly": fixed.monthly}
        sentences.append(say.get("letter.fixed_on", rate=itemized.name, **values))
    else:
        sentences.append(say.get("letter.rounding"))
    return " ".join(sentences)


def _lines(say: Wording, rate: RateResult) -> Table:
    """A rate's lines. One column says where a price is from: its clause, or else its basis."""
    table, items = items_table(say, rate), (entry.item for entry in line_items(rate))
    are_filed = [*(item.basis == "filed" or item.is_from_filing for item in items), False]
    rows = [
        [*cells, source if is_filed else basis]
        for (*cells, basis, source), is_filed in zip(table.rows, are_filed, strict=True)
    ]
    return replace(table, headings=table.headings[:-1], rows=rows)


def _monthly(focus: Focus) -> list[Column]:
    """The columns of the table by month."""
    if len(focus.columns) <= _MOST_MONTHLY_COLUMNS:
        return focus.columns
    return [each for each in focus.columns if each.rate is focus.itemized]


def _with_given_unit(say: Wording, table: Table, focus: Focus) -> Table:
    """The table by month, with each bill's usage as the customer gave it, before its therms."""
    case, premise = focus.comparison.case, focus.board.premises[0]
    if case.buildings or case.given_in == "therms":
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


def _other_choices(say: Wording, focus: Focus) -> Iterator[str]:
    """What came of each choice that page 1 does not explain."""
    if focus.advice.is_side_by_side:
        fixed = (rate for rate in focus.in_play if rate.fixed_bill)
        yield from (phrases.fixed_note(say, rate) for rate in fixed)
    else:
        yield from map(say, focus.page.others)


def _assumed(say: Wording, focus: Focus, rates: Sequence[RateResult]) -> Iterator[str]:
    """What the itemized rate and Now assume, in full; and in brief, what the others do."""
    comparison = focus.comparison
    main = once_each([focus.itemized]) if focus.advice.is_side_by_side else rates
    told = phrases.assumptions_of(main)
    yield from phrases.assumed(say, told)
    others = (each for each in phrases.assumptions_of(rates) if each not in told)
    if brief := [text.rstrip(".") for text in phrases.assumed(say, others, "brief")]:
        yield say.get("letter.others_assume", text="; ".join(brief))
    factors = {bill.btu_factor for site in comparison.sites for bill in site.premise.bills}
    if given := sorted(filter(None, factors)):
        key = "letter.btu_factor" if len(given) == 1 else "letter.btu_factors"
        yield say.get(key, low=given[0], high=given[-1])


def _terms(say: Wording, rate: RateResult, said: Sequence[str]) -> Iterator[Bullets]:
    unsaid = [c for c in rate.conditions if not any(say(c.text) in point for point in said)]
    for kind in ("caution", "exit", "term"):
        terms = [phrases.condition(say, clause) for clause in unsaid if clause.kind == kind]
        yield Bullets(say.get(f"letter.terms.{kind}", rate=rate.name), terms)
