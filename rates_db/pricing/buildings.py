"""Several buildings, each priced by itself, added up into one comparison."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from rates_db.base.dates import next_month
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import total
from rates_db.model.case import Case
from rates_db.pricing.claims import cheapest, claims_of
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.eligibility import worst_first
from rates_db.pricing.rates.result import MinimumBill, RateResult
from rates_db.pricing.result import Comparison, Period

T = TypeVar("T")


def combine(case: Case, buildings: Sequence[Comparison]) -> Comparison:
    names = [building.case.customer.name for building in buildings]
    columns = zip(*(building.rates for building in buildings), strict=True)
    rates = tuple(_combine_rate(names, column) for column in columns)
    is_year = all(building.is_year for building in buildings)
    spans = distinct(building.span for building in buildings)
    span = (
        spans[0] if len(spans) == 1 else message("span.estimated_year" if is_year else "span.mixed")
    )
    lowest = cheapest(rates)
    warnings = _once(names, [building.warnings for building in buildings])
    return Comparison(
        case=case,
        therms=total(building.therms for building in buildings),
        is_year=is_year,
        span=span,
        periods=tuple(_by_month(buildings, [rate.code for rate in rates if rate.bills])),
        rates=rates,
        lowest=lowest.code if lowest else None,
        claims=claims_of(rates, case, span),
        warnings=tuple(located(text) for text, located in warnings),
        catalog_version=buildings[0].catalog_version,
        buildings=tuple(buildings),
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
        spread=None,
        upcoming=_combine_upcoming(rates),
        one_time=tuple(line for rate in rates for line in rate.one_time),
        omissions=distinct(omission for rate in rates for omission in rate.omissions),
        unanswered=distinct(question for rate in rates for question in rate.unanswered),
        assumptions=tuple(assumptions),
        conditions=distinct(clause for rate in rates for clause in rate.conditions),
        minimum=_combine_minimums(minimums) if minimums else None,
        borderline=next((rate.borderline for rate in rates if rate.borderline), None),
        fixed_bill=_combine_fixed(fixed) if fixed and priced else None,
        ledger=None,
    )


def _combine_upcoming(rates: Sequence[RateResult]) -> tuple[date, Decimal | None] | None:
    """The earliest price change at any building, and the total of them all from then."""
    first = min((rate.upcoming[0] for rate in rates if rate.upcoming), default=None)
    if first is None:
        return None
    then = [r.upcoming[1] if r.upcoming and r.upcoming[0] == first else r.total for r in rates]
    known = [amount for amount in then if amount is not None]
    return first, total(known) if len(known) == len(rates) else None


def _combine_minimums(minimums: Sequence[MinimumBill]) -> MinimumBill:
    months, always = sum(m.months for m in minimums), any(m.always for m in minimums)
    return MinimumBill(minimums[0].amount, months, always)


def _combine_fixed(results: Sequence[FixedResult]) -> FixedResult:
    items = []
    for alike in zip(*(result.items for result in results), strict=True):
        amounts = [item.amount for item in alike if item.amount is not None]
        lines = tuple(line for item in alike for line in item.lines)
        items.append(replace(alike[0], amount=total(amounts) if amounts else None, lines=lines))
    summed = ("normal_therms", "monthly", "total", "pay_as_you_go", "normal_pay_as_you_go")
    sums = {name: total(getattr(result, name) for result in results) for name in summed}
    return replace(results[0], items=tuple(items), termination=None, regular_bills=(), **sums)


def _by_month(buildings: Sequence[Comparison], codes: Sequence[str]) -> Iterator[Period]:
    months: dict[date, list[Period]] = {}
    for period in (period for building in buildings for period in building.periods):
        months.setdefault(period.month, []).append(period)
    for month, periods in sorted(months.items()):
        yield Period(
            month,
            next_month(month),
            total(period.therms for period in periods),
            any(period.estimated for period in periods),
            {code: total(period.totals[code] for period in periods) for code in codes},
        )
