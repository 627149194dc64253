"""How sure a comparison is: what it rests on, and what would change its lowest rate."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.analysis.subject import Subject
from rates_db.analysis.what_if import repriced, with_factors
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import ONE, ZERO, exactly, total, whole
from rates_db.model.case import Meter
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import BASES, Basis, Price
from rates_db.pricing.advice.claims import best_of, contenders
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import cheapest

PRICE_SWING = Decimal("0.5")
OTHER_SWING = Decimal("0.25")
NORMAL_SWING = Decimal("0.10")

Variant = tuple[Premise, Catalog]


class Outcome(Struct, frozen=True):
    best: RateResult | None
    featured_total: Decimal | None


class Swing(Struct, frozen=True):
    """One assumed figure, moved to each end of a range."""

    what: Text
    range: Message
    low: Outcome
    high: Outcome


class Margin(Struct, frozen=True):
    """By how much the best rate's missing charges would have to exceed the next rate's."""

    best: RateResult
    next_best: RateResult
    amount: Decimal
    per_therm: Decimal | None


@exactly
def basis_shares(rate: RateResult) -> dict[Basis, Decimal]:
    """The share of a total on each basis. A credit weighs as much as a charge of its size."""
    sizes = dict.fromkeys(BASES, ZERO)
    for entry in line_items(rate):
        sizes[entry.item.basis] += abs(entry.amount)
    whole_total = total(sizes.values()) or ONE
    return {basis: size / whole_total for basis, size in sizes.items()}


@exactly
def margin(subject: Subject) -> Margin | None:
    comparison = subject.comparison
    suited = contenders(comparison)
    best = cheapest(suited)
    next_best = cheapest([rate for rate in suited if rate is not best])
    if best is None or next_best is None:
        return None
    amount = total(next_best.subtotals.values()) - total(best.subtotals.values())
    return Margin(
        best, next_best, amount, amount / comparison.therms if comparison.therms else None
    )


@exactly
def swings(subject: Subject) -> list[Swing]:
    """Each assumed figure that a rate of the caller's rests on, moved by itself."""
    featured = subject.comparison.claims.featured

    def outcome(variant: Variant) -> Outcome:
        tried = repriced(*variant)
        rate = tried.columns.get(featured)
        return Outcome(best_of(tried)[0], rate.total if rate else None)

    return [
        Swing(what, span, outcome(low), outcome(high))
        for what, span, low, high in _variants(subject)
    ]


def _variants(subject: Subject) -> Iterator[tuple[Text, Message, Variant, Variant]]:
    premise, catalog = subject.premise, subject.catalog
    open_ = [rate for rate in subject.comparison.own_rates if rate.eligibility != "ineligible"]
    assumed = [note for rate in open_ or subject.comparison.own_rates for note in rate.assumptions]
    kinds = {note.kind for note in assumed}
    names = {note.factor for note in assumed if not note.is_entered}
    for factor in catalog.factors.values():
        factor_values = [subject.book.in_force(factor.name, month) for month in range(1, 13)]
        values = [
            s.value for s in factor_values if s and s.basis == "assumed" and s.factor is factor
        ]
        if factor.name not in names or len(values) < len(factor_values):
            continue
        ends: list[Decimal | tuple[Decimal, ...]] = [factor.least, factor.most]
        span = message("range.shares", low=factor.least, high=factor.most)
        if factor.unit != "share":
            ends = [tuple(value * (ONE + way * PRICE_SWING) for value in values) for way in (-1, 1)]
            span = message("range.either_way", share=PRICE_SWING)
        low, high = ((with_factors(premise, {factor.name: end}), catalog) for end in ends)
        yield factor.label, span, low, high
    either_way = message("range.either_way", share=OTHER_SWING)
    ratios = (ONE - OTHER_SWING, ONE + OTHER_SWING)
    if "figure" in kinds:
        low, high = ((premise, _assumed_figures_times(catalog, ratio)) for ratio in ratios)
        yield message("swing.figures"), either_way, low, high
    if "peak_day" in kinds:
        low, high = ((premise, _assumed_peaks_times(catalog, ratio)) for ratio in ratios)
        yield message("swing.peak_day"), either_way, low, high
    if "meter_size" in kinds:
        low, high = ((_unknown_meters_as(premise, size), catalog) for size in (1, 10**8))
        yield message("swing.meter_size"), message("range.sizes"), low, high
    if "weather_fit" in kinds and not premise.has_deliveries:
        low, high = ((_normal_times(premise, ONE + way * NORMAL_SWING), catalog) for way in (-1, 1))
        yield message("swing.normal"), message("range.either_way", share=NORMAL_SWING), low, high
    if (year := subject.comparison.estimate) and year.error:
        scaled = ([bill.therms for bill in year.scaled(way)] for way in (-1, 1))
        low, high = ((premise.as_if_metered(therms, therms), catalog) for therms in scaled)
        yield message("swing.estimate"), message("range.either_way", share=year.error), low, high


def _assumed_figures_times(catalog: Catalog, ratio: Decimal) -> Catalog:
    tariffs = tuple(
        replace(
            tariff,
            charges=tuple(
                replace(charge, price=Price(product=(charge.price, Price(ratio))))
                if charge.basis == "assumed" and charge.price
                else charge
                for charge in tariff.charges
            ),
        )
        for tariff in catalog.contents.tariffs
    )
    return Catalog(replace(catalog.contents, tariffs=tariffs))


def _assumed_peaks_times(catalog: Catalog, ratio: Decimal) -> Catalog:
    utilities = tuple(
        replace(each, peak_day=replace(each.peak_day, of=each.peak_day.of * ratio))
        if each.peak_day
        else each
        for each in catalog.contents.utilities
    )
    return Catalog(replace(catalog.contents, utilities=utilities))


def _unknown_meters_as(premise: Premise, capacity: int) -> Premise:
    meters = tuple(Meter(meter.capacity_cfh or Decimal(capacity)) for meter in premise.case.meters)
    return replace(premise, case=replace(premise.case, meters=meters))


def _normal_times(premise: Premise, ratio: Decimal) -> Premise:
    changed = replace(premise, normal_therms=tuple(whole(t * ratio) for t in premise.normal_therms))
    is_priced = premise.case.terms.weather == "normal"
    return changed.with_therms(changed.normal_therms) if is_priced else changed
