"""A letter's second page: how the figures were worked out, to the cent."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from desktop.exhibits.comparison import buildings_table, by_month, items_table
from desktop.exhibits.letter.advice import fixed_terms, why_not
from desktop.exhibits.letter.figures import MOST_BUILDINGS, by_building
from desktop.exhibits.letter.focus import Focus, once_each
from desktop.exhibits.model import Bullets, Cell, Part, Table, count
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.money import total
from rates_db.pricing.advice.lead import might_have
from rates_db.pricing.advice.read_out import left_out
from rates_db.pricing.advice.say import amount_of, gap
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison

_MOST_MONTHLY_COLUMNS = 5


def workings(say: Wording, focus: Focus, said: Sequence[str]) -> Iterator[Part]:
    """The parts of the page. It leaves out the terms that page 1 has `said`."""
    comparison, itemized = focus.comparison, focus.itemized
    rates = once_each((*focus.in_play, itemized))
    yield _opening(say, comparison, itemized)
    if comparison.buildings and focus.is_side_by_side:
        yield from buildings_table(say, comparison, _monthly(focus), in_cents=True)
    elif len(comparison.buildings) > MOST_BUILDINGS:
        yield replace(
            by_building(say, focus, len(comparison.buildings)), title=say.get("heading.buildings")
        )
    if itemized and itemized.total is not None:
        yield _lines(say, itemized)
    yield _with_given_unit(say, by_month(say, comparison, _monthly(focus)), comparison)
    yield Bullets(
        say.get("letter.others"),
        [text for text in _other_choices(say, focus) if text and text not in said],
    )
    yield Bullets(say.get("heading.assumed"), [*filter(None, _assumed(say, focus, rates))])
    yield Bullets(
        say.get("heading.not_included"), [say(each, "working") for each in left_out(rates)]
    )
    notes = [say(each) for each in comparison.warnings if not say.has(each, "point")]
    assumed = phrases.assumed(say, phrases.assumptions_of(rates))
    yield Bullets(
        say.get("heading.warnings"), [note for note in notes if note and note not in assumed]
    )
    if itemized and (focus.has_decision or focus.asked or focus.is_side_by_side):
        yield from _terms(say, itemized, said)
    entered = (each for rate in rates for each in rate.assumptions)
    yield Bullets(say.get("heading.filings"), phrases.filings(say, entered))
    sheets = dict.fromkeys(phrases.sheet(say, rate) for rate in (*focus.shown, *rates))
    yield Bullets(say.get("heading.sheets"), [*sheets])


def _opening(say: Wording, comparison: Comparison, itemized: RateResult | None) -> str:
    usage = phrases.covered(say, comparison)
    sentences = [say.get("letter.priced", usage=usage, day=comparison.priced_on)]
    if itemized and (fixed := itemized.fixed_bill):
        values = {"therms": fixed.normal_therms, "regular": fixed.normal_pay_as_you_go}
        sentences.append(
            say.get("letter.fixed_on", rate=itemized.name, monthly=fixed.monthly, **values)
        )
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


def _monthly(focus: Focus) -> list[RateResult]:
    """The columns of the table by month."""
    comparison = focus.comparison
    now = None if focus.is_side_by_side else comparison.now.rate
    rates = once_each((now, *focus.choices, focus.itemized))
    if len(rates) > _MOST_MONTHLY_COLUMNS:
        return once_each((comparison.now.rate, focus.itemized))
    return rates


def _with_given_unit(say: Wording, table: Table, comparison: Comparison) -> Table:
    """The table by month, with each bill's usage as the customer gave it, before its therms."""
    case, premise = comparison.case, comparison.premise
    if premise is None or case.given_in == "therms":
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
    comparison = focus.comparison
    if focus.is_side_by_side:
        yield from (
            phrases.fixed_note(say, r, comparison) for r in focus.in_play if r is not focus.lead
        )
        return
    for rate in focus.unshown:
        choice = comparison.choice(rate.code)
        if rate.fixed_bill and choice and might_have(choice):
            note = phrases.fixed_note(say, rate, comparison)
            yield f"{note} {fixed_terms(say, rate, comparison)}"
        elif rate.findings:
            yield why_not(say, rate)
        elif rate.not_suited:
            yield say.get("letter.not_suited", rate=rate.name)
        elif choice and choice.difference is not None:
            is_guess = rate.uses_supplier and comparison.sites[0].gas_of(rate).is_guess
            values = {"rate": rate.name, "gap": gap(choice.difference), "span": comparison.span}
            yield say.get("say.gap.guess" if is_guess else "say.gap.plain", **values)
        elif rate.total is not None:
            yield say.get(
                "say.total.plain", rate=rate.name, amount=amount_of(rate, comparison.span)
            )


def _assumed(say: Wording, focus: Focus, rates: Sequence[RateResult]) -> Iterator[str]:
    """What the itemized rate and Now assume, in full; and in brief, what the others do."""
    comparison = focus.comparison
    main = once_each([focus.itemized]) if focus.is_side_by_side else rates
    told = phrases.assumptions_of(main)
    yield from phrases.assumed(say, told)
    yield say.sentences((c for c in comparison.claims.caveats if say.has(c, "effect")), "effect")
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
