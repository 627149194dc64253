"""Which of a comparison's rates a letter is about."""

from collections.abc import Iterable

from desktop.exhibits.letter.model import QuoteOptions
from desktop.text import phrases
from rates_db.pricing.advice.lead import is_too_rough, is_worth_taking, within_reach
from rates_db.pricing.rates.result import BUDGET, RateResult
from rates_db.pricing.result import Comparison

_MOST_CHOICES = 3


def once_each(rates: Iterable[RateResult | None]) -> list[RateResult]:
    return list({rate.code: rate for rate in rates if rate}.values())


def advised(building: Comparison) -> RateResult | None:
    """What is put forward at one building, if it gives the customer something to decide."""
    return building.put_forward if is_worth_taking(building) else None


class Focus:
    def __init__(self, comparison: Comparison, options: QuoteOptions) -> None:
        self.comparison = comparison
        is_rough = is_too_rough(comparison) and not options.all_rates
        self.is_side_by_side = not is_rough and (options.all_rates or not comparison.knows_utility)
        self.lead = comparison.put_forward
        self.has_decision = any(map(advised, comparison.buildings or [comparison]))
        self.asked = comparison.rate(options.rate) if options.rate else None
        self.choices = [] if is_rough else self._choices()
        """The columns of page 1, but for Now."""
        self.shown = [] if is_rough else self._shown()
        """Every rate whose dollars are on page 1."""

    def _choices(self) -> list[RateResult]:
        comparison, lead = self.comparison, self.lead
        if self.is_side_by_side:
            return list(comparison.rates)
        if comparison.buildings:
            # Added up, a rate is a choice only if every building could take it.
            return [lead] if lead and self.has_decision and lead.is_open else []
        reach = within_reach(comparison, comparison.choice(lead.code) if lead else None)
        current = comparison.case.customer.current_rate
        others = (
            rate
            for rate in phrases.on_board(comparison)
            if rate.is_open and (rate.offer or (rate.fixed_bill and rate.code == current))
        )
        return once_each((lead, reach.rate if reach else None, *others))[:_MOST_CHOICES]

    def _shown(self) -> list[RateResult]:
        comparison = self.comparison
        if self.is_side_by_side:
            return [rate for rate in self.choices if rate.total is not None]
        own = (rate for each in comparison.buildings for rate in (each.now.rate, advised(each)))
        summed = (comparison.columns.get(rate.code, rate) for rate in own if rate)
        return once_each(summed if comparison.buildings else (comparison.now.rate, *self.choices))

    @property
    def in_play(self) -> list[RateResult]:
        """The rates shown, less any that are there only to be side by side with the others."""
        if not self.is_side_by_side:
            return self.shown
        featured = self.comparison.claims.featured
        return [rate for rate in self.shown if rate.is_open or rate.code == featured]

    @property
    def itemized(self) -> RateResult | None:
        """The rate whose lines are on page 2."""
        comparison = self.comparison
        if self.asked or not self.shown:
            return self.asked
        if self.is_side_by_side:
            return comparison.rate(comparison.claims.featured)
        chosen = self.choices[0] if self.choices else None
        return chosen if self.has_decision and chosen else comparison.now.rate or chosen

    @property
    def unshown(self) -> list[RateResult]:
        """The customer's other choices, which were compared but are not on page 1."""
        shown = {rate.code for rate in (*self.shown, *self.choices)}
        rates = (choice.rate for choice in self.comparison.choices)
        return [rate for rate in rates if rate.code not in (*shown, BUDGET)]
