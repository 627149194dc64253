"""Answers to what callers ask: the saving, what if, and the break-even."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from desktop.exhibits.comparison import by_month, period_name
from desktop.exhibits.model import (
    Band,
    Bullets,
    Cell,
    Chart,
    ExhibitPart,
    Hint,
    Series,
    Table,
    money,
    right,
    used,
)
from desktop.text import phrases
from desktop.text.wording import Wording, to_the_cent
from rates_db.advice.comparison import Comparison
from rates_db.advice.record import Advice, Column
from rates_db.advice.verdict import Choice
from rates_db.analysis.break_even import BreakEven, Crossing, break_even
from rates_db.analysis.difference import Difference, difference
from rates_db.analysis.subject import Subject
from rates_db.analysis.what_if import WhatIf, what_if
from rates_db.base.messages import Message, message
from rates_db.model.tariff import GROUPS
from rates_db.pricing.rates.result import RateResult


def _gap(say: Wording, amount: Decimal) -> str:
    return say.get("saving.less" if amount < 0 else "saving.more", amount=abs(amount))


def _caveats(say: Wording, rate: RateResult, comparison: Comparison) -> list[str]:
    notes = [f"{say(rate.title)}: {say(finding.reason)}" for finding in rate.findings]
    if rate is not comparison.now.rate:
        notes += [phrases.fixed_note(say, rate)] if rate.fixed_bill else []
        notes += map(say, comparison.terms_of(rate))
    if rate.not_suited:
        notes.append(say.get("saving.not_suited", rate=rate.title))
    return [*notes, *phrases.left_out(say, [rate])]


def _keep_in_mind(say: Wording, notes: Iterable[str]) -> Bullets:
    return Bullets(say.get("page.keep_in_mind"), [*dict.fromkeys(filter(None, notes))])


def _as_advised(say: Wording, advice: Advice) -> Iterator[ExhibitPart]:
    """The answer when it is not one rate against another."""
    yield phrases.script(say, advice)
    if advice.figures:
        yield by_month(say, advice.board, advice.printed)
    yield _keep_in_mind(say, map(say, advice.read_out))


def _verdict_on(comparison: Comparison, rate: RateResult, base: RateResult) -> Choice | None:
    """The choice that a pair of rates is, if they are a choice and Now."""
    return comparison.choice(rate.code) if base is comparison.now.rate else None


def saving_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    comparison, pair = subject.comparison, subject.pair()
    advice, is_asked = comparison.advice, subject.asked.rate or subject.asked.against
    is_as_advised = pair and [column.rate for column in advice.printed] == [pair[1], pair[0]]
    if pair is None or not (is_asked or is_as_advised or advice.is_side_by_side):
        yield from _as_advised(say, advice)
        return
    rate, base = pair
    choice = _verdict_on(comparison, rate, base)
    if choice and (choice.is_steadier or choice.could_go_either_way) and choice.rate.is_open:
        yield say.sentences(comparison.answer_to(choice))
        yield _keep_in_mind(say, map(say, comparison.terms_of(rate)))
        return
    found = difference(subject, *pair)
    if choice and choice.verdict != "not_open":
        yield say.sentences(comparison.answer_to(choice))
    else:
        yield from _only_a_difference(say, found, comparison)
    yield from _difference_tables(say, found, comparison)
    notes = [*_caveats(say, rate, comparison), *_caveats(say, base, comparison)]
    yield _keep_in_mind(say, [*notes, *map(say, advice.caveats)])


def _difference_tables(say: Wording, found: Difference, comparison: Comparison) -> Iterator[Table]:
    """The two rates and their difference, by group of charges and then by bill."""
    rate, base = found.rate, found.base
    names = [say(base.heading), say(rate.heading), say.get("column.difference")]
    totals = [say.get("heading.total"), money(base.total), money(rate.total), money(found.amount)]
    if not (rate.is_agreed or base.is_agreed):  # An agreed amount has no parts.
        groups: list[list[Cell]] = []
        for group in GROUPS:
            amounts = (
                phrases.group_cell(say, r, group, comparison, to_the_cent) for r in (base, rate)
            )
            is_billed = base.has_lines(group) or rate.has_lines(group)
            change = money(found.by_group[group]) if is_billed else ""
            groups.append([say.get(f"group.{group}"), *map(right, amounts), change])
        title = say.get("saving.why")
        yield Table([say.get("column.group"), *names], [*groups, totals], title, has_total=True)
    months: list[list[Cell]] = [
        [period_name(say, p), money(p.totals[base.code]), money(p.totals[rate.code]), money(gap)]
        for p, gap in zip(comparison.periods, found.by_period, strict=True)
    ]
    title = say.get("saving.by_month")
    yield Table([say.get("heading.bill"), *names], [*months, totals], title, has_total=True)


def _only_a_difference(say: Wording, found: Difference, comparison: Comparison) -> Iterator[str]:
    names = {"rate": say(found.rate.heading), "base": say(found.base.heading)}
    values = {"gap": _gap(say, found.amount), "span": comparison.span, **names}
    if found.in_normal_year is None:
        yield say.get("saving.costs", **values)
    else:
        yield say.get("saving.costs_normal", normal=_gap(say, found.in_normal_year), **values)
    if found.amount < 0:
        yield say.get("saving.difference" if comparison.knows_utility else "saving.no_utility")


def what_if_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    base, found = subject.comparison, what_if(subject)
    changed = found.comparison
    changes = tuple(_changes(subject, found))
    if not changes:
        yield Hint("Change anything above to see it beside the base case.")
        return
    before, after = base.advice.board, changed.advice.board
    pairs = []
    for old in before.columns:
        new = after.column(old.code)
        if new and new.rate:
            pairs.append((old, new))

    def amount(column: Column) -> Cell:
        return right(say(column.large)) if column.total is None else money(column.total)

    def change(old: Column, new: Column) -> Cell:
        return "" if old.total is None or new.total is None else money(new.total - old.total)

    rows: list[list[Cell]] = [
        [say.get("what_if.base"), used(say, before.therms), *(amount(old) for old, _ in pairs)],
        [say.get("what_if.changed"), used(say, after.therms), *(amount(new) for _, new in pairs)],
        [say.get("column.standing"), "", *(right(say(new.standing)) for _, new in pairs)],
        [say.get("what_if.change"), "", *(change(*pair) for pair in pairs)],
    ]
    names = (say(old.name) for old, _ in pairs)
    table = Table(["", say.get("heading.therms"), *names], rows, has_total=True)
    if subject.asked.appliance and len(changes) == 1:
        yield _appliance_adds(say, subject, found)
        yield table
    else:
        yield table
        yield say.get("what_if.outcome", changes=changes, outcome=say.sentences(changed.advice.say))
    if any(new.rate and new.rate.fixed_bill for _, new in pairs):
        yield say.get("read.fixed_new")
    yield _keep_in_mind(say, map(say, changed.advice.read_out))


def _appliance_adds(say: Wording, subject: Subject, found: WhatIf) -> str:
    """The sentence for an appliance's therms, with their cost if the rate now goes by use."""
    appliance = message(f"what_if.new.{subject.asked.appliance}")
    values = {"appliance": appliance, "therms": found.appliance_therms}
    rate = subject.comparison.now.rate
    if rate and not rate.fixed_bill:
        old = subject.comparison.advice.board.column(rate.code)
        new = found.comparison.advice.board.column(rate.code)
        if old and new and old.total is not None and new.total is not None:
            return say.get("what_if.adds_cost", amount=new.total - old.total, **values)
    return say.get("what_if.adds", **values)


def _changes(subject: Subject, found: WhatIf) -> Iterator[Message]:
    asked = subject.asked
    if asked.usage_percent:
        key = "what_if.more_use" if asked.usage_percent > 0 else "what_if.less_use"
        yield message(key, percent=abs(asked.usage_percent))
    if asked.gas_price is not None:
        yield message("what_if.gas", price=asked.gas_price)
    if asked.winter:
        winter = message(f"what_if.winter.{asked.winter}")
        year = found.weather_year
        yield message("what_if.like", winter=winter, year=str(year)) if year else winter
    if asked.appliance:
        use = message(f"use.{asked.appliance}")
        yield message("what_if.use", use=use, therms=found.appliance_therms)
    if asked.added_therms:
        yield message("what_if.appliance", therms=asked.added_therms)
    if asked.added_meters:
        yield message("what_if.meters", count=asked.added_meters)


def break_even_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    pair = subject.pair()
    if pair is None:
        yield Hint(
            "This takes two rates of the caller's utility. Choose them above, if it has two."
        )
        return
    found, comparison = break_even(subject, pair), subject.comparison
    values: dict[str, object] = {"therms": comparison.therms, "span": comparison.span}
    choice = _verdict_on(comparison, *pair)
    if choice and choice.verdict == "depends" and choice.could_go_either_way:
        yield say.sentences(comparison.answer_to(choice))
        return  # Where two lines cross means nothing while either could be far higher.
    yield say.get("break_even.now", rate=found.cheaper_now.title, **values)
    for crossing in found.yearly:
        values = {"therms": crossing.therms, "unless": _unless(say, found, crossing, 1)}
        yield say.get("break_even.yearly", rate=crossing.winner.title, **values)
    if not found.yearly:
        yield say.get("break_even.never")
    for crossing in found.monthly:
        values = {"therms": round(crossing.therms, 1), "unless": _unless(say, found, crossing, 12)}
        yield say.get("break_even.monthly", rate=crossing.winner.title, **values)
    yield _break_even_chart(say, found, comparison)
    notes = (note for curve in found.curves for note in _caveats(say, curve.rate, comparison))
    yield _keep_in_mind(say, notes)


def _break_even_chart(say: Wording, found: BreakEven, comparison: Comparison) -> Chart:
    """Each rate's cost against use, shaded where the rate may not be taken."""
    in_unit = say.unit.quantity
    most_therms, _ = found.curves[0].points[-1]
    series, bands, now = [], [], []
    for curve in found.curves:
        rate = curve.rate
        points = [(in_unit(therms), cost) for therms, cost in curve.points]
        series.append(Series(say(rate.title), points, "line", comparison.shade_of(rate)))
        barred_up_to = most_therms if curve.barred else curve.needs_over
        if barred_up_to:
            name = say.get("break_even.barred", rate=rate.title)
            bands.append(Band(name, [(0, None, None), (in_unit(barred_up_to), None, None)]))
        if rate.total is not None:
            now.append((in_unit(comparison.therms), rate.total))
    titles = tuple(curve.rate.title for curve in found.curves)
    return Chart(
        say.get("break_even.chart"),
        [*series, Series(say.get("break_even.you"), now, "dots")],
        x_title=say.get("break_even.axis"),
        bands=bands,
        description=say.get("break_even.description", rates=titles),
    )


def _unless(say: Wording, found: BreakEven, crossing: Crossing, times_a_year: int) -> str:
    """The words to add to a crossing when the customer could not take the cheaper rate there."""
    curve = next(curve for curve in found.curves if curve.rate is crossing.winner)
    limits = []
    if curve.needs_over and crossing.therms * times_a_year <= curve.needs_over:
        limits.append(say.get("break_even.needs_over", therms=curve.needs_over))
    if curve.needs_up_to and crossing.therms * times_a_year >= curve.needs_up_to:
        limits.append(say.get("break_even.needs_up_to", therms=curve.needs_up_to))
    if curve.barred:
        limits.append(say.get("break_even.not_eligible"))
    joined = say.get("break_even.and").join(limits)
    return say.get("break_even.but", limits=joined) if limits else ""
