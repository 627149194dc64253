"""How far a choice's difference from Now can move, within the ranges of what nobody gave."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from msgspec.structs import replace

from rates_db.advice.trials import LATER_PRICE, USAGE, Trial, Trials
from rates_db.advice.unknowns import Ends, Unknown, merged
from rates_db.base.money import ZERO, exactly, total
from rates_db.model.derived_rates import with_offer
from rates_db.model.tariff import Charge
from rates_db.model.terms import Offer
from rates_db.pricing.rates.totals import Repricer

_PLACES = 4


class Pair:
    """A choice and Now at one building. Now is missing if it is no rate."""

    def __init__(self, choice: Trials, now: Trials | None) -> None:
        self.choice, self.now = choice, now

    def difference(self, trial: Trial) -> Decimal:
        """The choice's total less Now's, at some values of the unknowns."""
        own = self.choice.bill_totals(trial)
        now = self.now.bill_totals(trial) if self.now else [ZERO] * len(own)
        offer = self.choice.option.offer
        if (
            offer is None
            or LATER_PRICE.name in trial
            or LATER_PRICE.name not in self.choice.unknowns
        ):
            return total(own) - total(now)
        # The months after the offer's term have no price of their own, so no trial moves them.
        site = self.choice.caller.site
        term = offer.term_from(site.book.day)
        rows = [row for row, month in enumerate(site.premise.months) if month in term]
        own_before = self.choice.bill_totals({})
        now_before = self.now.bill_totals({}) if self.now else now
        moved = total(own[r] - own_before[r] - now[r] + now_before[r] for r in rows)
        return total(own_before) - total(now_before) + moved

    @cached_property
    def unknowns(self) -> dict[str, Unknown]:
        """The unknowns of either side, less those that both share and that so cancel."""
        if self.now is None:
            return self.choice.unknowns
        both = self.choice.unknowns | self.now.unknowns
        if _on_other_lines(self.choice) != _on_other_lines(self.now):
            return both
        return {name: unknown for name, unknown in both.items() if not self._cancels(name)}

    def _cancels(self, name: str) -> bool:
        """Whether both sides have the same charges on an unknown."""
        if self.now is None or self.choice.rate.fixed_bill or self.now.rate.fixed_bill:
            return False
        own, now = (side.charges_by_name.get(name, []) for side in (self.choice, self.now))
        is_on_quantities = bool(own) and all(charge.per for charge in own)
        return is_on_quantities and [*map(_arithmetic, own)] == [*map(_arithmetic, now)]

    @cached_property
    def ends(self) -> Ends:
        """The least and the greatest difference."""
        least, greatest = {}, {}
        for each in self.unknowns.values():
            if not each.is_multiplier:
                # A charge that is left out was priced at zero, which saves one trial.
                at_low = self.difference({} if each.is_unset else {each.name: each.low})
                rises = self.difference({each.name: each.high}) > at_low
                least[each.name] = each.low if rises else each.high
                greatest[each.name] = each.high if rises else each.low
        for each in self.unknowns.values():
            if each.is_multiplier:
                least = min(_with_ends(least, each), key=self.difference)
                greatest = max(_with_ends(greatest, each), key=self.difference)
        as_priced = self.difference({})
        return min(as_priced, self.difference(least)), max(as_priced, self.difference(greatest))


def _with_ends(trial: dict[str, Decimal], unknown: Unknown) -> list[dict[str, Decimal]]:
    return [trial, trial | {unknown.name: unknown.low}, trial | {unknown.name: unknown.high}]


def _arithmetic(charge: Charge) -> Charge:
    """A charge without the words and conditions that do not change its amount."""
    return replace(charge, id="", label="", clause="", when=None, assumption="")


def _on_other_lines(side: Trials) -> list[Charge]:
    """The taxes, fees and minimums through which one line of a bill moves others."""
    return [_arithmetic(each) for each in side.charges if each.per is None or each.at_most]


class Range:
    """A choice against Now, at all of the customer's buildings."""

    def __init__(self, pairs: Sequence[Pair], now: Decimal | None) -> None:
        self.pairs = pairs
        priced = total(pair.now.total({}) for pair in pairs if pair.now)
        self.paid = ZERO if now is None else now - priced
        """The part of Now that is what was paid, which no trial moves."""

    def difference(self, trial: Trial) -> Decimal:
        return total(pair.difference(trial) for pair in self.pairs) - self.paid

    @cached_property
    @exactly
    def ends(self) -> Ends:
        """The least and the greatest difference."""
        lows, highs = [p.ends[0] for p in self.pairs], [p.ends[1] for p in self.pairs]
        return total(lows) - self.paid, total(highs) - self.paid

    @cached_property
    def unknowns(self) -> list[Unknown]:
        return [*merged(each for pair in self.pairs for each in pair.unknowns.values()).values()]

    @cached_property
    def one_time_unknowns(self) -> list[Unknown]:
        """The unpriced one-time charges, once for each building that would pay one."""
        return [each for pair in self.pairs for each in pair.choice.one_time_unknowns]

    @exactly
    def at_ends(self, unknown: Unknown) -> Ends:
        """The difference at an unknown's low and at its high, with the others as priced."""
        low, high = (self.difference({unknown.name: end}) for end in (unknown.low, unknown.high))
        return low, high

    def swing(self, unknown: Unknown) -> Decimal:
        """How far the difference moves from one end of an unknown's range to the other."""
        at_low, at_high = self.at_ends(unknown)
        return abs(at_high - at_low)

    @exactly
    def break_even(self, unknown: Unknown, extra: Decimal = ZERO) -> Decimal | None:
        """The value, within its range, at which an unknown leaves no difference, with an `extra`.

        A difference is nearly a straight line in each figure, so one correction is enough.
        """
        at_low, at_high = (end + extra for end in self.at_ends(unknown))
        if at_low * at_high > 0 or at_low == at_high or unknown.role == "premise":
            return None
        slope = (at_high - at_low) / (unknown.high - unknown.low)
        guess = round(unknown.low - at_low / slope, _PLACES)
        value = round(guess - (self.difference({unknown.name: guess}) + extra) / slope, _PLACES)
        value = min(max(value, unknown.low), unknown.high)
        if unknown.name == USAGE.name:
            return round(total(pair.choice.therms_at(value) for pair in self.pairs), 0)
        return value

    def at_supplier_price(self, price: Decimal) -> Decimal:
        """The choice's total if its supplier charged a flat price all year, with any fee."""
        amount = ZERO
        for side in (pair.choice for pair in self.pairs):
            site, tariff = side.caller.site, side.rate.tariff
            offer = replace(side.option.offer, price=price) if side.option.offer else Offer(price)
            offered = with_offer(tariff, site.book.catalog.gas_charges(tariff), offer)
            amount += total(Repricer(offered, site.premise, site.book).bill_totals(site.book))
        return amount
