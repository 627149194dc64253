"""Answers to what callers ask: the saving, what if, and the break-even."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from desktop.exhibits.comparison import by_month, period_name, shade_of
from desktop.exhibits.model import (
    Band,
    Bullets,
    Cell,
    Chart,
    Hint,
    Part,
    Series,
    Table,
    count,
    money,
    right,
)
from desktop.text import phrases
from desktop.text.wording import Wording, to_the_cent
from rates_db.analysis.break_even import BreakEven, Crossing, break_even
from rates_db.analysis.difference import difference
from rates_db.analysis.subject import Subject
from rates_db.analysis.what_if import WhatIf, what_if
from rates_db.base.messages import Message, message
from rates_db.model.tariff import GROUPS
from rates_db.pricing.advice.read_out import assumed_gas, left_out, terms_of
from rates_db.pricing.rates.result import ADVISED, AGREEMENT, RateResult
from rates_db.pricing.result import Comparison


def _gap(say: Wording, amount: Decimal) -> str:
    return say.get("saving.less" if amount < 0 else "saving.more", amount=abs(amount))


def _caveats(say: Wording, rate: RateResult, comparison: Comparison) -> list[str]:
    notes = [f"{say(rate.title)}: {say(finding.reason)}" for finding in rate.findings]
    if rate is not comparison.now.rate:
        notes += [phrases.fixed_note(say, rate, comparison)] if rate.fixed_bill else []
        notes += map(say, terms_of(rate, comparison))
    if rate.not_suited:
        notes.append(say.get("saving.not_suited", rate=rate.title))
    return [*notes, *map(say, left_out([rate]))]


def _keep_in_mind(say: Wording, notes: Iterable[str]) -> Bullets:
    return Bullets(say.get("page.keep_in_mind"), [*dict.fromkeys(filter(None, notes))])


def _without_a_pair(say: Wording, comparison: Comparison) -> Iterator[Part]:
    """The answer when it is not one rate against another."""
    yield f"{phrases.outcome(say, comparison)} {phrases.question(say, comparison)}".strip()
    if lead := comparison.put_forward:
        yield by_month(say, comparison, [*filter(None, [comparison.now.rate]), lead])
    yield _keep_in_mind(say, phrases.read_out(say, comparison))


def saving_parts(say: Wording, subject: Subject) -> Iterator[Part]:
    comparison, pair = subject.comparison, subject.pair()
    is_asked = subject.asked.rate or subject.asked.against
    is_no_pair = comparison.knows_utility and comparison.claims.put_forward in (None, ADVISED)
    if pair is None or (is_no_pair and not is_asked):
        yield from _without_a_pair(say, comparison)
        return
    found = difference(subject, *pair)
    rate, base = pair
    names = [phrases.heading(say, base), phrases.heading(say, rate), say.get("column.difference")]
    values = {"rate": names[1], "base": names[0], "gap": _gap(say, found.amount)}
    if found.in_normal_year is None:
        yield say.get("saving.costs", span=comparison.span, **values)
    else:
        normal = _gap(say, found.in_normal_year)
        yield say.get("saving.costs_normal", span=comparison.span, normal=normal, **values)
    if found.is_saving:
        yield say.get("saving.is_saving")
    elif found.amount < 0:
        yield say.get("saving.difference" if comparison.knows_utility else "saving.no_utility")
    totals = [say.get("heading.total"), money(base.total), money(rate.total), money(found.amount)]
    groups: list[list[Cell]] = [
        [
            say.get(f"group.{group}"),
            *(
                right(phrases.group_cell(say, r, group, comparison, to_the_cent))
                for r in (base, rate)
            ),
            money(found.by_group[group]) if base.has_lines(group) or rate.has_lines(group) else "",
        ]
        for group in GROUPS
    ]
    if AGREEMENT not in (rate.code, base.code):  # An agreed amount has no parts.
        title = say.get("saving.why")
        yield Table([say.get("column.group"), *names], [*groups, totals], title, has_total=True)
    months: list[list[Cell]] = [
        [period_name(say, p), money(p.totals[base.code]), money(p.totals[rate.code]), money(gap)]
        for p, gap in zip(comparison.periods, found.by_period, strict=True)
    ]
    title = say.get("saving.by_month")
    yield Table([say.get("heading.bill"), *names], [*months, totals], title, has_total=True)
    notes = [*_caveats(say, rate, comparison), *_caveats(say, base, comparison)]
    yield _keep_in_mind(say, [*notes, *map(say, assumed_gas([base, rate], comparison))])


def what_if_parts(say: Wording, subject: Subject) -> Iterator[Part]:
    base, found = subject.comparison, what_if(subject)
    changed = found.comparison
    if not (changes := tuple(_changes(subject, found))):
        yield Hint("Change anything above to see it beside the base case.")
        return
    shown = {rate.code for each in (base, changed) for rate in phrases.on_board(each)}
    rates = [r for r in base.own_rates if r.code in shown and r.code in changed.columns]
    now = [changed.rate(rate.code) for rate in rates]
    standings = (right(phrases.standing(say, rate, changed)) for rate in now)
    rows: list[list[Cell]] = [
        [say.get("what_if.base"), count(base.therms), *(money(rate.total) for rate in rates)],
        [say.get("what_if.changed"), count(changed.therms), *(money(rate.total) for rate in now)],
        [say.get("column.standing"), "", *standings],
        [say.get("what_if.change"), "", *(money(found.change(rate)) for rate in rates)],
    ]
    names = (phrases.heading(say, rate) for rate in rates)
    yield Table(["", say.get("heading.therms"), *names], rows, has_total=True)
    yield say.get("what_if.outcome", changes=changes, outcome=phrases.outcome(say, changed))
    others = (r for r in now if r.eligibility != "ineligible" and r is not changed.put_forward)
    notes = (phrases.fixed_note(say, rate, changed) for rate in others)
    if any(rate.fixed_bill for rate in now):
        yield say.get("read.fixed_new")
    yield _keep_in_mind(say, [*phrases.read_out(say, changed), *notes])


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
    if asked.added_therms:
        yield message("what_if.appliance", therms=asked.added_therms)
    if asked.added_meters:
        yield message("what_if.meters", count=asked.added_meters)


def break_even_parts(say: Wording, subject: Subject) -> Iterator[Part]:
    if (pair := subject.pair()) is None:
        yield Hint(
            "This takes two rates of the caller's utility. Choose them above, if it has two."
        )
        return
    found, comparison = break_even(subject, pair), subject.comparison
    values: dict[str, object] = {"therms": comparison.therms, "span": comparison.span}
    yield say.get("break_even.now", rate=found.cheaper_now.title, **values)
    for crossing in found.yearly:
        values = {"therms": crossing.therms, "unless": _unless(say, found, crossing, 1)}
        yield say.get("break_even.yearly", rate=crossing.winner.title, **values)
    if not found.yearly:
        yield say.get("break_even.never")
    for crossing in found.monthly:
        values = {"therms": round(crossing.therms, 1), "unless": _unless(say, found, crossing, 12)}
        yield say.get("break_even.monthly", rate=crossing.winner.title, **values)
    end = found.curves[0].points[-1][0]
    bands = [
        Band(
            say.get("break_even.barred", rate=curve.rate.title),
            [(0, None, None), (until, None, None)],
        )
        for curve in found.curves
        if (until := end if curve.barred else curve.needs_over)
    ]
    now = [(comparison.therms, c.rate.total) for c in found.curves if c.rate.total is not None]
    series = [
        *(
            Series(say(c.rate.title), c.points, "line", shade_of(c.rate.code, comparison))
            for c in found.curves
        ),
        Series(say.get("break_even.you"), now, "dots"),
    ]
    titles = say.get("break_even.chart"), say.get("break_even.axis")
    description = say.get("break_even.description", rates=tuple(c.rate.title for c in found.curves))
    yield Chart(titles[0], series, x_title=titles[1], bands=bands, description=description)
    yield _keep_in_mind(say, (n for c in found.curves for n in _caveats(say, c.rate, comparison)))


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
