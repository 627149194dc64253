"""Several buildings, each priced by itself, added up into one."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import TypeVar

from msgspec.structs import replace

from rates_db.advice.kinds import BEST_FOR_EACH
from rates_db.advice.now import Now
from rates_db.advice.ranges import Pair, Range
from rates_db.advice.situation import Situation, cost_of
from rates_db.advice.statements import located
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import total
from rates_db.model.case import Case
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.eligibility import worst_first
from rates_db.pricing.rates.result import ADVISED, MinimumBill, RateResult

T = TypeVar("T")


def combine(case: Case, buildings: Sequence[Situation], paid: Decimal | None = None) -> Situation:
    """The buildings as one. `paid` is what all their bills came to together, if that was given."""
    names = [building.case.customer.name for building in buildings]
    spans = distinct(building.span for building in buildings)
    is_year = all(building.is_year for building in buildings)
    mixed = message("span.estimated_year" if is_year else "span.mixed")
    now = _combine_now(names, buildings, paid)
    choices = []
    for first in buildings[0].choices:
        found = (building.choice(first.id) for building in buildings)
        alike = [choice for choice in found if choice]
        if len(alike) == len(buildings):
            choices.append(_combine_choice(names, alike, now))
    rates = zip(*(building.rates for building in buildings), strict=True)
    return Situation(
        case=case,
        span=spans[0] if len(spans) == 1 else mixed,
        by_sheet={alike[0].code: _combine_rate(names, alike) for alike in rates},
        now=now,
        choices=(*choices, *_best_for_each(names, buildings, now)),
        sites=tuple(building.sites[0] for building in buildings),
    )


def _sum_if_known(amounts: Sequence[Decimal | None]) -> Decimal | None:
    known = [amount for amount in amounts if amount is not None]
    return total(known) if len(known) == len(amounts) else None


def _combine_now(names: Sequence[str], buildings: Sequence[Situation], paid: Decimal | None) -> Now:
    nows = [building.now for building in buildings]
    sources, amount = {now.source for now in nows}, _sum_if_known([now.total for now in nows])
    premises = (building.sites[0].premise for building in buildings)
    if paid and sources != {"rate"} and all(each.bills == each.metered for each in premises):
        return Now("billed", paid, billed=paid)
    billed = [now for now in nows if now.billed is not None]
    billed_in_all = paid or _sum_if_known([now.billed for now in billed]) or None
    if amount is None:
        return Now(billed=billed_in_all)
    rates = [now.rate for now in nows if now.rate]
    is_one_rate = len(rates) == len(nows) and len({rate.code for rate in rates}) == 1
    matches = {now.match for now in nows}
    return Now(
        sources.pop() if len(sources) == 1 else "billed",
        amount,
        _combine_rate(names, rates) if is_one_rate else None,
        tuple(each for now in nows for each in now.amounts),
        billed=billed_in_all,
        priced_as_billed=amount if paid else _sum_if_known([n.priced_as_billed for n in billed]),
        match=matches.pop() if len(matches) == 1 else None,
        is_matched=all(now.is_matched for now in nows),
        no_match=next((now.no_match for now in nows if now.no_match), None),
        is_guess=any(now.is_guess for now in nows),
        is_assumed=any(now.is_assumed for now in nows),
    )


def _combine_choice(names: Sequence[str], alike: Sequence[Choice], now: Now) -> Choice:
    regular = [choice.regular for choice in alike if choice.regular]
    return Choice(
        kind=alike[0].kind,
        rate=_combine_rate(names, [choice.rate for choice in alike]),
        now=now,
        range=Range([pair for choice in alike for pair in choice.range.pairs], now.total),
        monthly=_sum_if_known([choice.monthly for choice in alike]),
        is_steadier=alike[0].is_steadier,
        regular=_combine_rate(names, regular) if len(regular) == len(alike) else None,
    )


def largest_saving(building: Situation) -> Choice | None:
    savings = [choice for choice in building.choices if choice.is_saving]
    return min(savings, key=lambda choice: cost_of(choice.rate), default=None)


def _best_for_each(
    names: Sequence[str], buildings: Sequence[Situation], now: Now
) -> Iterator[Choice]:
    """Each building on its largest saving, or else as it is, if they would not all be alike."""
    best = [largest_saving(building) for building in buildings]
    if now.source != "rate" or len({choice.id if choice else "" for choice in best}) < 2:
        return
    rates, pairs = [], list[Pair]()
    for building, choice in zip(buildings, best, strict=True):
        assert building.now.rate is not None
        rates.append(choice.rate if choice else replace(building.now.rate, findings=()))
        pairs += choice.range.pairs if choice else ()
    rate = replace(_combine_rate(names, rates), id=ADVISED, offer=None, minimum=None)
    moved = total(pair.now.total({}) for pair in pairs if pair.now)
    yield Choice(
        kind=BEST_FOR_EACH, rate=rate, now=now, range=Range(pairs, moved), monthly=rate.mean_bill
    )


def warnings_of(names: Sequence[str], warnings: Sequence[Sequence[Message]]) -> list[Message]:
    """Each building's warnings without repeats, and with where each holds if not everywhere."""
    return [_at(where, text) for text, where in _once(names, warnings)]


def _once(
    names: Sequence[str], lists: Sequence[Sequence[T]]
) -> Iterator[tuple[T, tuple[str, ...]]]:
    """The buildings' entries without repeats, each with the names of its buildings if not all."""
    for entry in distinct(entry for entries in lists for entry in entries):
        where = tuple(name for name, own in zip(names, lists, strict=True) if entry in own)
        yield entry, () if len(where) == len(names) else where


def _at(names: tuple[str, ...], text: Message) -> Message:
    return located(names, text) if names else text


def _combine_rate(names: Sequence[str], rates: Sequence[RateResult]) -> RateResult:
    """One rate's results summed over buildings. The least eligible one decides eligibility."""
    priced = all(rate.bills for rate in rates)
    bills = tuple(bill for rate in rates for bill in rate.bills) if priced else ()
    findings = [
        replace(finding, reason=_at(where, finding.reason))
        for finding, where in _once(names, [rate.findings for rate in rates])
    ]
    assumptions = (
        replace(assumption, text=_at(where, assumption.text))
        for assumption, where in _once(names, [rate.assumptions for rate in rates])
    )
    minimums = [rate.minimum for rate in rates if rate.minimum]
    fixed = [rate.fixed_bill for rate in rates if rate.fixed_bill]
    return replace(
        rates[0],
        findings=worst_first(findings),
        total=total(bill.total for bill in bills) if priced else None,
        bills=bills,
        months=max(rate.months for rate in rates),
        spread=_combine_spreads(rates),
        winter_spread=_combine_winters(rates),
        upcoming=_combine_upcoming(rates),
        one_time=tuple(line for rate in rates for line in rate.one_time),
        omissions=distinct(omission for rate in rates for omission in rate.omissions),
        unanswered=distinct(question for rate in rates for question in rate.unanswered),
        assumptions=tuple(assumptions),
        conditions=distinct(clause for rate in rates for clause in rate.conditions),
        unconfirmed=next((rate.unconfirmed for rate in rates if rate.unconfirmed), None),
        minimum=_combine_minimums(minimums) if minimums else None,
        borderline=next((rate.borderline for rate in rates if rate.borderline), None),
        fixed_bill=_combine_fixed(fixed) if fixed and priced else None,
        ledger=None,
    )


def _combine_winters(rates: Sequence[RateResult]) -> tuple[Decimal, Decimal] | None:
    winters = [rate.winter_spread for rate in rates if rate.winter_spread]
    if len(winters) < len(rates):
        return None
    return total(low for low, _ in winters), total(high for _, high in winters)


def _combine_spreads(rates: Sequence[RateResult]) -> tuple[Decimal, Decimal] | None:
    if not any(rate.spread for rate in rates):
        return None
    spreads = [rate.spread or (rate.total, rate.total) for rate in rates]
    low = _sum_if_known([low for low, _ in spreads])
    high = _sum_if_known([high for _, high in spreads])
    return None if low is None or high is None else (low, high)


def _combine_upcoming(rates: Sequence[RateResult]) -> tuple[date, Decimal | None] | None:
    """The earliest price change at any building, and the total of them all from then."""
    first = min((rate.upcoming[0] for rate in rates if rate.upcoming), default=None)
    if first is None:
        return None
    then = [r.upcoming[1] if r.upcoming and r.upcoming[0] == first else r.total for r in rates]
    return first, _sum_if_known(then)


def _combine_minimums(minimums: Sequence[MinimumBill]) -> MinimumBill:
    months, added = sum(m.months for m in minimums), total(m.added for m in minimums)
    return MinimumBill(minimums[0].amount, months, added, any(m.is_usual for m in minimums))


def _combine_fixed(results: Sequence[FixedResult]) -> FixedResult:
    items = []
    for alike in zip(*(result.items for result in results), strict=True):
        amounts = [item.amount for item in alike if item.amount is not None]
        lines = tuple(line for item in alike for line in item.lines)
        items.append(replace(alike[0], amount=total(amounts) if amounts else None, lines=lines))
    summed = ("normal_therms", "monthly", "total")
    pricers = tuple(pricer for result in results for pricer in result.pricers)
    sums = {name: total(getattr(result, name) for result in results) for name in summed}
    return replace(results[0], items=tuple(items), termination=None, pricers=pricers, **sums)
