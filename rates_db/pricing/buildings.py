"""Several buildings, each priced by itself, added up into one comparison."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import total
from rates_db.model.case import Case
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.eligibility import worst_first
from rates_db.pricing.rates.result import ADVISED, MinimumBill, RateResult
from rates_db.pricing.result import Choice, Comparison, Now

T = TypeVar("T")


def combine(case: Case, buildings: Sequence[Comparison]) -> Comparison:
    """The buildings as one comparison, without its claims."""
    names = [building.case.customer.name for building in buildings]
    summed = {
        code: _combine_rate(names, [building.rate(code) for building in buildings])
        for code in buildings[0].columns
        if all(code in building.columns for building in buildings)
    }
    spans = distinct(building.span for building in buildings)
    is_year = all(building.is_year for building in buildings)
    mixed = message("span.estimated_year" if is_year else "span.mixed")
    now, sites = _combine_now(buildings, summed), tuple(b.sites[0] for b in buildings)
    is_as_metered = all(site.premise.bills == site.premise.metered for site in sites)
    if case.terms.paid and now.source in ("billed", "unknown") and is_as_metered:
        now = Now("billed", case.terms.paid)
    choices = []
    for first in buildings[0].choices:
        alike = [choice for building in buildings if (choice := building.choice(first.id))]
        if len(alike) == len(buildings):
            monthly = _sum_if_known([choice.monthly for choice in alike])
            is_saving = all(choice.is_saving for choice in alike)
            choices.append(Choice(summed[first.id], now.total, monthly, is_saving, sites))
    advised = [building.rate(ADVISED) for building in buildings if building.now.source == "rate"]
    is_mixed = len({rate.code for rate in advised}) > 1
    if is_mixed and len(advised) == len(buildings) and any(each.saving for each in buildings):
        rate = replace(_combine_rate(names, advised), id=ADVISED, offer=None)
        choices.append(Choice(rate, now.total, rate.mean_bill, True, sites))
    warnings = _once(names, [building.warnings for building in buildings])
    return Comparison(
        case=case,
        span=spans[0] if len(spans) == 1 else mixed,
        rates=tuple(summed[rate.code] for rate in buildings[0].rates),
        now=now,
        choices=tuple(choices),
        sites=sites,
        buildings=tuple(buildings),
        warnings=tuple(located(text) for text, located in warnings),
    )


def _sum_if_known(amounts: Sequence[Decimal | None]) -> Decimal | None:
    known = [amount for amount in amounts if amount is not None]
    return total(known) if len(known) == len(amounts) else None


def _combine_now(buildings: Sequence[Comparison], summed: dict[str, RateResult]) -> Now:
    nows = [building.now for building in buildings]
    if (amount := _sum_if_known([now.total for now in nows])) is None:
        return Now()
    sources, codes = {now.source for now in nows}, {n.rate.code if n.rate else "" for n in nows}
    return Now(
        sources.pop() if len(sources) == 1 else "billed",
        amount,
        summed.get(codes.pop()) if len(codes) == 1 else None,
        has_assumed_gas=any(now.has_assumed_gas for now in nows),
        is_assumed=any(now.is_assumed for now in nows),
    )


def _once(
    names: Sequence[str], lists: Sequence[Sequence[T]]
) -> Iterator[tuple[T, Callable[[Message], Message]]]:
    """Each building's entries, without repeats. With each comes a way to say where it holds."""
    for entry in distinct(entry for entries in lists for entry in entries):
        where = tuple(name for name, own in zip(names, lists, strict=True) if entry in own)
        yield entry, partial(_located, () if len(where) == len(names) else where)


def _located(names: tuple[str, ...], text: Message) -> Message:
    return message("at", names=names, text=text) if names else text


def _combine_rate(names: Sequence[str], rates: Sequence[RateResult]) -> RateResult:
    """One rate's results summed over buildings. The least eligible one decides eligibility."""
    priced = all(rate.bills for rate in rates)
    bills = tuple(bill for rate in rates for bill in rate.bills) if priced else ()
    findings = [
        replace(finding, reason=located(finding.reason))
        for finding, located in _once(names, [rate.findings for rate in rates])
    ]
    assumptions = (
        replace(assumption, text=located(assumption.text))
        for assumption, located in _once(names, [rate.assumptions for rate in rates])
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


def _combine_spreads(rates: Sequence[RateResult]) -> tuple[Decimal, Decimal] | None:
    if not any(rate.spread for rate in rates):
        return None
    low, high = (
        _sum_if_known([r.spread[n] if r.spread else r.total for r in rates]) for n in (0, 1)
    )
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
