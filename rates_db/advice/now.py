"""Now: what the same bills cost if nothing changes."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.advice.caller import Caller, Match, Option
from rates_db.advice.match import (
    Billed,
    NoMatch,
    billed_at,
    match_to_bills,
    match_to_notice,
    needs_match,
)
from rates_db.advice.trials import Trials
from rates_db.base.messages import message
from rates_db.base.money import ZERO, total
from rates_db.model.case import ANY_UTILITY
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.current import rate_now
from rates_db.pricing.rates.result import AGREEMENT, RateResult
from rates_db.pricing.site import Sheets, Site

_FAR = Decimal("0.10")


class Now(Struct, frozen=True):
    source: Literal["rate", "agreement", "billed", "unknown"] = "unknown"
    total: Decimal | None = None
    rate: RateResult | None = None
    """For a rate or an agreement. Several buildings have one only if it is the same at all."""
    amounts: tuple[Decimal, ...] = ()
    """Each priced bill's part of the total, if that is known."""
    billed: Decimal | None = None
    """What the bills with dollars came to."""
    priced_as_billed: Decimal | None = None
    """Our figure for those same bills."""
    match: Decimal | None = None
    """Dollars a therm."""
    is_matched: bool = False
    """Several buildings may each have a match, and so no one price."""
    no_match: NoMatch | None = None
    """Why there is no match, where one is wanted."""
    is_guess: bool = False
    """Whether it rests on prices that nobody gave and that no bill has corrected."""
    is_assumed: bool = False
    """Whether the rate is only the likely one, which the customer has not named."""

    @property
    def is_far_from_billed(self) -> bool:
        """Whether our figure for the bills with dollars is over a tenth off."""
        if self.billed is None or self.priced_as_billed is None:
            return False
        return abs(self.billed - self.priced_as_billed) > _FAR * self.priced_as_billed

    @property
    def has_unusable_dollars(self) -> bool:
        """Whether the customer gave dollars that our own figures would seem to contradict."""
        if self.no_match == "too_little":
            return self.is_far_from_billed
        return self.no_match in ("level", "unlikely")


class Position(Struct, frozen=True):
    """Where the customer stands at one building."""

    caller: Caller
    now: Now
    trials: Trials | None = None
    """Now at other prices, if it is a rate or an agreement."""


def position_at(site: Site, match: Match | None = None) -> Position:
    """Now at one building. It is matched to its own bills, unless a `match` is given."""
    return _position(site, Sheets(site), match)


def _position(site: Site, rates: Mapping[str, RateResult], match: Match | None) -> Position:
    caller = Caller(site, rates, match)
    option = _option_now(site)
    if option is None or caller.price(option).total is None:
        return Position(caller, _as_paid(site.premise))
    trials = Trials(caller, option, caller.price(option))
    if option.amount:
        return _on_agreement(trials)
    billed, no_match = billed_at(site.premise), None
    if match is None and needs_match(trials):
        found = match_to_bills([trials], [billed]) if billed else "no_dollars"
        if isinstance(found, Match):
            return _position(site, rates, found)
        no_match = found
    return Position(caller, _on_rate(trials, billed, no_match), trials)


def matched_together(positions: Sequence[Position], paid: Decimal) -> list[Position]:
    """Several buildings, matched to what was paid for them all, if each is on a rate."""
    nows = [each.trials for each in positions if each.trials and each.now.no_match]
    if len(nows) < len(positions):
        return list(positions)
    amounts = [paid] + [ZERO] * (len(nows) - 1)  # Only their sum is used.
    billed = [
        Billed(amount, list(range(len(now.caller.site.premise.metered))), [])
        for now, amount in zip(nows, amounts, strict=True)
    ]
    found = match_to_bills(nows, billed)
    if isinstance(found, Match):
        return [_position(now.caller.sheets, now.caller.rates, found) for now in nows]
    return [replace(each, now=replace(each.now, no_match=found)) for each in positions]


def _option_now(site: Site) -> Option | None:
    """How the customer takes service now, if that is a rate of the catalog's."""
    case = site.premise.case
    code = rate_now(case, site.book)
    if code is None or (case.burns_other_fuel and billed_at(site.premise)):
        return None
    tariff = site.book.catalog.as_billed(code, site.book.day)
    if not tariff.utility or case.customer.utility not in (ANY_UTILITY, tariff.utility):
        return None
    if tariff.fixed_bill:
        return Option(code, amount=case.terms.fixed_amount) if case.terms.fixed_amount else None
    return Option(code)


def _on_rate(trials: Trials, billed: Billed | None, no_match: NoMatch | None) -> Now:
    rate, case, match = trials.rate, trials.caller.case, trials.caller.match
    is_assumed = not (case.customer.current_rate or case.terms.base_rate)
    if is_assumed:
        note = Assumption("base_rate", message("assumed.base_rate", rate=rate.title))
        rate = replace(rate, assumptions=(*rate.assumptions, note))
    amounts = tuple(trials.bill_totals({}))
    has_guess = any(each.is_gas or each.role == "price" for each in trials.unknowns.values())
    return Now(
        "rate",
        rate.total,
        rate,
        amounts,
        billed=billed.amount if billed else None,
        priced_as_billed=total(amounts[row] for row in billed.rows) if billed else None,
        match=match.price if match else None,
        is_matched=match is not None,
        no_match=no_match,
        is_guess=has_guess and match is None,
        is_assumed=is_assumed,
    )


def _on_agreement(agreed: Trials) -> Position:
    """Now on a fixed bill. A renewal notice shows what the company's gas price must be."""
    caller, code = agreed.caller, agreed.option.code
    billed, renewal = billed_at(caller.site.premise), caller.case.terms.renewal_amount
    now = Now(
        "agreement",
        agreed.rate.total,
        replace(agreed.rate, id=AGREEMENT),
        tuple(agreed.bill_totals({})),
        billed=billed.amount if billed else None,
    )
    if renewal and caller.case.terms.match_bills and caller.price(Option(code)).total:
        fixed = Trials(caller, Option(code), caller.price(Option(code)))
        match = match_to_notice(fixed, caller.price(Option(code, amount=renewal)).total or ZERO)
        caller = Caller(caller.sheets, caller.rates, match)
    return Position(caller, now, Trials(caller, agreed.option, agreed.rate))


def _as_paid(premise: Premise) -> Now:
    """What was paid for the priced bills. It says nothing of a year with other weather."""
    billed = billed_at(premise)
    if billed is None:
        return Now()
    if premise.bills != premise.metered or len(billed.rows) < len(premise.bills):
        return Now(billed=billed.amount)
    amounts = tuple(bill.billed or ZERO for bill in billed.bills)
    is_by_bill = len(amounts) == len(premise.bills)
    return Now("billed", billed.amount, None, amounts if is_by_bill else (), billed.amount)
