"""Answers to what callers ask: the saving, what if, and the break-even."""

from collections.abc import Iterator
from decimal import Decimal

from desktop.exhibits.comparison import by_month, period_name, shade_of
from desktop.exhibits.model import (
    Band,
    Bullets,
    Cell,
    Chart,
    Part,
    Series,
    Table,
    count,
    money,
    right,
)
from desktop.text import phrases
from desktop.text.wording import counted, dollars, number, price, to_the_cent, wording
from rates_db.analysis.break_even import BreakEven, Crossing, break_even
from rates_db.analysis.difference import difference
from rates_db.analysis.subject import Subject
from rates_db.analysis.what_if import WhatIf, what_if
from rates_db.base.money import whole
from rates_db.model.tariff import GROUPS
from rates_db.pricing.advice.read_out import assumed_gas, left_out, terms_of
from rates_db.pricing.rates.result import ADVISED, AGREEMENT, RateResult
from rates_db.pricing.result import Comparison


def _gap(amount: Decimal) -> str:
    return f"{dollars(abs(amount))} {'less' if amount < 0 else 'more'}"


def _caveats(rate: RateResult, comparison: Comparison) -> list[str]:
    say = wording()
    notes = [f"{rate.title}: {say(finding.reason)}" for finding in rate.findings]
    if rate is not comparison.now.rate:
        notes += [phrases.fixed_note(say, rate, comparison)] if rate.fixed_bill else []
        notes += map(say, terms_of(rate, comparison))
    if rate.not_suited:
        notes.append(f"{rate.title} is not suited: its minimum bill applies in most months.")
    return [*notes, *map(say, left_out([rate]))]


def _without_a_pair(comparison: Comparison) -> Iterator[Part]:
    """The answer when it is not one rate against another."""
    say = wording()
    yield f"{phrases.outcome(say, comparison)} {phrases.question(say, comparison)}".strip()
    if lead := comparison.put_forward:
        yield by_month(say, comparison, [*filter(None, [comparison.now.rate]), lead])
    yield Bullets("Keep in mind", phrases.read_out(say, comparison))


def saving_parts(subject: Subject) -> Iterator[Part]:
    say, comparison, pair = wording(), subject.comparison, subject.pair()
    is_asked = subject.asked.rate or subject.asked.against
    is_no_pair = comparison.knows_utility and comparison.claims.put_forward in (None, ADVISED)
    if pair is None or (is_no_pair and not is_asked):
        yield from _without_a_pair(comparison)
        return
    found = difference(subject, *pair)
    rate, base = pair
    normal = (
        "" if found.in_normal_year is None else f" ({_gap(found.in_normal_year)} in a normal year)"
    )
    yield (
        f"{rate.title} costs {_gap(found.amount)} than {base.title} {say(comparison.span)}{normal}."
    )
    if found.is_saving:
        yield "That is a saving on the current rate, on the terms below."
    elif found.amount < 0 and not comparison.knows_utility:
        yield "That is only a difference until we know which utility serves the address."
    elif found.amount < 0:
        yield "That is only a difference between two estimates. See what it rests on, below."
    names = [phrases.heading(say, base), phrases.heading(say, rate), "Difference"]
    totals = [money(base.total), money(rate.total), money(found.amount)]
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
        yield Table(["Group", *names], [*groups, ["Total", *totals]], "Why", has_total=True)
    months: list[list[Cell]] = [
        [period_name(say, p), money(p.totals[base.code]), money(p.totals[rate.code]), money(gap)]
        for p, gap in zip(comparison.periods, found.by_period, strict=True)
    ]
    yield Table(["Bill", *names], [*months, ["Total", *totals]], "By month", has_total=True)
    notes = [*_caveats(rate, comparison), *_caveats(base, comparison)]
    yield Bullets("Keep in mind", [*notes, *map(say, assumed_gas([base, rate], comparison))])


def what_if_parts(subject: Subject) -> Iterator[Part]:
    say, base, found = wording(), subject.comparison, what_if(subject)
    changed = found.comparison
    if not (changes := list(_changes(subject, found))):
        yield "Change anything above to see it beside the base case."
        return
    shown = {rate.code for each in (base, changed) for rate in phrases.on_board(each)}
    rates = [r for r in base.own_rates if r.code in shown and r.code in changed.columns]
    now = [changed.rate(rate.code) for rate in rates]
    rows: list[list[Cell]] = [
        ["Base case", count(base.therms), *(money(rate.total) for rate in rates)],
        ["What if", count(changed.therms), *(money(rate.total) for rate in now)],
        ["Standing", "", *(right(phrases.standing(say, rate, changed)) for rate in now)],
        ["Change", "", *(money(found.change(rate)) for rate in rates)],
    ]
    yield Table(["", "Therms", *(phrases.heading(say, r) for r in rates)], rows, has_total=True)
    yield f"With {', '.join(changes)}: {phrases.outcome(say, changed)}"
    others = (r for r in now if r.eligibility != "ineligible" and r is not changed.put_forward)
    notes = (phrases.fixed_note(say, rate, changed) for rate in others)
    if any(rate.fixed_bill for rate in now):
        yield say.get("read.fixed_new")
    yield Bullets("Keep in mind", [*phrases.read_out(say, changed), *filter(None, notes)])


def _changes(subject: Subject, found: WhatIf) -> Iterator[str]:
    asked = subject.asked
    if asked.usage_percent:
        way = "more" if asked.usage_percent > 0 else "less"
        yield f"{number(abs(asked.usage_percent))}% {way} use"
    if asked.gas_price is not None:
        yield f"gas at {price(asked.gas_price)} a therm"
    if asked.winter:
        like = f" (the weather of {found.weather_year})" if found.weather_year else ""
        yield f"a {asked.winter} winter{like}"
    if asked.added_therms:
        yield f"an appliance that adds {number(asked.added_therms)} therms a month"
    if asked.added_meters:
        yield f"{counted(asked.added_meters, 'more meter')} at this building"


def break_even_parts(subject: Subject) -> Iterator[Part]:
    if (pair := subject.pair()) is None:
        yield "This takes two rates of the caller's utility. Choose them above, if it has two."
        return
    found = break_even(subject, pair)
    yield (
        f"At this caller's {number(whole(subject.comparison.therms))} therms "
        f"{wording()(subject.comparison.span)}, "
        f"{found.cheaper_now.title} costs less."
    )
    for crossing in found.yearly:
        limits = _unless(found, crossing, 1)
        yield (
            f"With use rising in the same monthly pattern, {crossing.winner.title}'s total is "
            f"lower from about {number(crossing.therms)} therms a year{limits}."
        )
    if not found.yearly:
        yield "With this monthly pattern, their totals do not cross at any usage."
    for crossing in found.monthly:
        yield (
            f"In one month, {crossing.winner.title}'s delivery charges are lower above "
            f"{number(round(crossing.therms, 1))} therms{_unless(found, crossing, 12)}."
        )
    end = found.curves[0].points[-1][0]
    bands = [
        Band(f"{curve.rate.title} not available", [(0, None, None), (until, None, None)])
        for curve in found.curves
        if (until := end if curve.barred else curve.needs_over)
    ]
    now = [
        (subject.comparison.therms, c.rate.total) for c in found.curves if c.rate.total is not None
    ]
    series = [
        *(
            Series(c.rate.title, c.points, "line", shade_of(c.rate.code, subject.comparison))
            for c in found.curves
        ),
        Series("This caller", now, "dots"),
    ]
    yield Chart("Cost a year", series, x_title="Therms a year", bands=bands)
    yield Bullets(
        "Keep in mind",
        [note for curve in found.curves for note in _caveats(curve.rate, subject.comparison)],
    )


def _unless(found: BreakEven, crossing: Crossing, times_a_year: int) -> str:
    """The words to add to a crossing when the caller could not take the cheaper rate there."""
    curve = next(curve for curve in found.curves if curve.rate is crossing.winner)
    limits = []
    if curve.needs_over and crossing.therms * times_a_year <= curve.needs_over:
        limits.append(f"it is not available until over {number(curve.needs_over)} therms a year")
    if curve.needs_up_to and crossing.therms * times_a_year >= curve.needs_up_to:
        limits.append(f"it is not available above {number(curve.needs_up_to)} therms a year")
    if curve.barred:
        limits.append("this caller is not eligible for it at any usage")
    return f", but {', and '.join(limits)}" if limits else ""
