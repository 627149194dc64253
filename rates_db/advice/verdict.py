"""One verdict for each choice. It is firm only if it holds across every range."""

from decimal import Decimal
from functools import cached_property
from math import ceil
from typing import Literal

from msgspec import Struct

from rates_db.advice.now import Now
from rates_db.advice.ranges import Range
from rates_db.advice.trials import USAGE
from rates_db.advice.unknowns import Unknown
from rates_db.base.bisection import last_within
from rates_db.base.messages import message
from rates_db.base.money import ZERO, exactly, spoken_step, total
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.tariff import OCCASIONAL, USAGE_CLASS
from rates_db.model.terms import MOST_GAS_PRICE
from rates_db.pricing.charges.facts import CLASS_QUESTION, to_ask
from rates_db.pricing.rates.eligibility import Finding
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.site import Site

Verdict = Literal["not_open", "steadier", "same", "costs_more", "saves", "depends"]
Judgment = tuple[Verdict, Unknown | None]

SAME_WITHIN = 10
_FAR_APART = Decimal("0.2")
PRICE_STEP = Decimal("0.0001")
NOW = Unknown("now", "now", message("unknown.now"))
STAY = Unknown("stay", "stay", message("unknown.stay"), "months")
_CHANGEABLE = ("alternate_fuel", "not_past_due")
"""The tests that a customer can pass by doing one thing."""
_SETTLED_BY_USAGE = ("yearly_therms", "full_year", "weather")


class Choice(Struct, frozen=True, dict=True, kw_only=True):
    """Something that the customer could do instead of what they do now."""

    kind: str
    """Its name in the table of kinds."""
    rate: RateResult
    now: Now
    range: Range
    monthly: Decimal | None
    """With tax."""
    is_steadier: bool = False
    regular: RateResult | None = None
    """For a steadier one, the regular rate in a year of typical weather."""

    @property
    def id(self) -> str:
        return self.rate.code

    @property
    def difference(self) -> Decimal | None:
        if self.now.total is None or self.rate.total is None:
            return None
        return self.rate.total - self.now.total

    @property
    def low(self) -> Decimal | None:
        return None if self.difference is None else self.range.ends[0]

    @property
    def high(self) -> Decimal | None:
        return None if self.difference is None else self.range.ends[1]

    @property
    def once(self) -> Decimal:
        """The one-time costs whose prices are known."""
        return total(line.amount for line in self.rate.one_time)

    @property
    def verdict(self) -> Verdict:
        return self._judgment[0]

    @property
    def depends_on(self) -> Unknown | None:
        return self._judgment[1]

    @cached_property
    @exactly
    def _judgment(self) -> Judgment:
        if self.rate.is_barred:
            return "not_open", None
        if self.is_steadier:
            return "steadier", None
        verdict, unknown = self.if_open
        if self.rate.findings and verdict in ("saves", "same"):
            return "depends", _as_question(self.rate.findings[0], self)
        return verdict, unknown

    @cached_property
    @exactly
    def if_open(self) -> Judgment:
        """The verdict on the dollars alone, for a customer who qualifies."""
        if self.low is None or self.high is None:
            return "depends", NOW
        if self.low >= -SAME_WITHIN and self.high <= SAME_WITHIN:
            verdict: Verdict = "same"
        elif self.low > 0:
            verdict = "costs_more"
        elif self.high < 0:
            verdict = "saves"
        else:
            return "depends", max(self.range.unknowns, key=self._weight)
        if not self.is_year:
            return "depends", USAGE
        if fact := _lacking_fact(self, verdict):
            return "depends", fact
        if verdict == "saves" and (repaying := _unrepaid(self, -self.high)):
            return "depends", repaying
        return verdict, None

    def _weight(self, unknown: Unknown) -> tuple[int, bool]:
        """An unknown's weight: its swing, and then whether the customer can look it up."""
        return round(self.range.swing(unknown)), self.is_on_bill(unknown)

    def is_on_bill(self, unknown: Unknown) -> bool:
        """Whether it is the price of the gas that the customer now buys."""
        sides = (pair.now for pair in self.range.pairs)
        return unknown.is_gas and any(side and unknown.name in side.unknowns for side in sides)

    @property
    def is_year(self) -> bool:
        return all(site.premise.is_year for site in self.sites)

    @property
    def sites(self) -> list[Site]:
        """Each building that it is priced for."""
        return [pair.choice.caller.site for pair in self.range.pairs]

    @cached_property
    @exactly
    def break_even(self) -> Decimal | None:
        """The value of what it depends on at which it neither saves nor costs, in that unit."""
        unknown, difference = self.depends_on, self.difference
        if unknown is None or difference is None or (unknown is USAGE and not self.is_year):
            return None
        if unknown is STAY:
            return Decimal(ceil(self.once * BILLS_A_YEAR / -difference))
        if unknown in self.range.one_time_unknowns:
            payers = self.range.one_time_unknowns.count(unknown)
            value = round((-difference * self.years_to_repay - self.once) / payers, 2)
            return value if unknown.low <= value <= unknown.high else None
        if unknown not in self.range.unknowns:
            return None
        # If the bills surely fall, what is not sure is that they repay the one-time costs.
        to_repay = self.once / self.years_to_repay if self.range.ends[1] < 0 else ZERO
        return self.range.break_even(unknown, to_repay)

    @property
    def years_to_repay(self) -> Decimal:
        """The time in which one-time costs must be repaid: an offer's term, or a year at least."""
        months = self.rate.offer.months if self.rate.offer else None
        return Decimal(max(months or 0, BILLS_A_YEAR)) / BILLS_A_YEAR

    @property
    def is_saving(self) -> bool:
        """Whether it saves against a rate, on a real year, with no guess at a price of gas."""
        if self.now.source != "rate" or self.verdict != "saves":
            return False
        if any(site.premise.estimated_bills for site in self.sites):
            return False
        return not any(each.is_gas and self.range.swing(each) > 1 for each in self.range.unknowns)

    @property
    def obstacle(self) -> str | None:
        """The one thing that the customer could change, or confirm, to have a firm saving."""
        kinds = {finding.kind for finding in self.rate.findings}
        if len(kinds) != 1 or self.is_steadier or self.rate.not_suited:
            return None
        kind = kinds.pop()
        return kind if kind in _CHANGEABLE and self.if_open[0] == "saves" else None

    @property
    def could_go_either_way(self) -> bool:
        """Whether its bills could be higher or lower than Now's, so that its total misleads."""
        if self.low is None or self.high is None or self.if_open[0] == "same":
            return False
        return self.low <= 0 <= self.high

    @property
    def has_far_ends(self) -> bool:
        """Whether its low and its high differ by over a fifth."""
        nearer, farther = sorted(abs(end) for end in self.range.ends)
        return farther - nearer > _FAR_APART * farther

    @property
    def least_difference(self) -> Decimal:
        """The size of its nearer end, rounded down so that it is still the least."""
        nearer = min(abs(end) for end in self.range.ends)
        step = spoken_step(nearer)
        return nearer // step * step

    @property
    def gain(self) -> Decimal | None:
        """What it is said to lower the bills by, if it surely does."""
        if self.difference is None or self.high is None or self.high >= 0:
            return None
        return self.least_difference if self.has_far_ends else -self.difference

    @property
    def is_from_notice(self) -> bool:
        """Whether its price of gas is worked back from a renewal notice."""
        matches = (pair.choice.caller.gas_match for pair in self.range.pairs)
        return any(match and match.source == "notice" for match in matches)

    @property
    def rests_on_guessed_gas(self) -> bool:
        """Whether its own total has a price of gas that nobody gave and no bill corrected."""
        for side in (pair.choice for pair in self.range.pairs):
            match = side.caller.gas_match
            matched = match.gas_factors if match else ()
            if any(each.is_gas and each.name not in matched for each in side.unknowns.values()):
                return True
        return False

    @cached_property
    @exactly
    def price_to_beat(self) -> Decimal | None:
        """The highest flat price a therm from a supplier at which it costs no more than Now."""
        if self.now.total is None or not self.rate.uses_supplier or self.is_steadier:
            return None
        cost = self.range.at_supplier_price
        return last_within(cost, self.now.total, MOST_GAS_PRICE, PRICE_STEP)

    @property
    def price_to_beat_if_sure(self) -> Decimal | None:
        """The price to beat, unless Now rests on a guess at the price of gas and so would it."""
        is_guess = any(self.is_on_bill(each) for each in self.range.unknowns)
        return None if is_guess or not self.rate.is_open else self.price_to_beat


def _as_question(finding: Finding, choice: Choice) -> Unknown:
    """What is not yet known of whether the customer qualifies."""
    name: str = "usage" if finding.kind in _SETTLED_BY_USAGE else finding.kind
    if finding.kind == "answer":
        site = choice.sites[0]
        asked = (test.question for test in choice.rate.tariff.tests if test.question)
        name = next((each for each in asked if each not in site.premise.facts), name)
    return Unknown(name, "question", message("unknown.qualifying"), question=finding.reason)


def _lacking_fact(choice: Choice, verdict: Verdict) -> Unknown | None:
    """A fact for want of which one side leaves out a charge that could undo the verdict."""
    own = _facts_lacking(choice.rate, choice)
    now = _facts_lacking(choice.now.rate, choice) if choice.now.rate else {}
    could_undo: dict[tuple[str, str], Unknown] = {}
    if verdict != "costs_more":
        could_undo |= {key: unknown for key, unknown in own.items() if key not in now}
    if verdict != "saves":
        could_undo |= {key: unknown for key, unknown in now.items() if key not in own}
    return next(iter(could_undo.values()), None)


def _facts_lacking(rate: RateResult, choice: Choice) -> dict[tuple[str, str], Unknown]:
    """The facts that a rate's charges lack, by charge and fact. Rare ones are passed over."""
    catalog = choice.sites[0].book.catalog
    questions = {CLASS_QUESTION.name: CLASS_QUESTION, **catalog.questions}
    found = {}
    for omission in rate.omissions:
        question = questions.get(omission.fact)
        if not omission.fact or omission.fact in OCCASIONAL or (question and question.rare):
            continue
        ask = to_ask(question) if question else message("reason.fact", fact=omission.document)
        name = "usage" if omission.fact in USAGE_CLASS else omission.fact
        found[omission.label, name] = Unknown(name, "question", omission.document, question=ask)
    return found


def _unrepaid(choice: Choice, least_a_year: Decimal) -> Unknown | None:
    """What it depends on, if the least that it saves may not repay its one-time costs."""
    unpriced = choice.range.one_time_unknowns
    repaid = least_a_year * choice.years_to_repay
    if choice.once + total(each.high for each in unpriced) <= repaid:
        return None
    if choice.once > -(choice.difference or ZERO) * choice.years_to_repay:
        return STAY

    def swing(unknown: Unknown) -> Decimal:
        if unknown in unpriced:
            return unknown.high * unpriced.count(unknown)
        return choice.range.swing(unknown)

    return max((*unpriced, *choice.range.unknowns), key=swing)
