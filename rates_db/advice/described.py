"""The advice for a building that has only a description. Each amount is a range."""

from collections.abc import Iterator

from rates_db.advice.board import opening_board
from rates_db.advice.caveats import assumed_and_left_out, no_offer
from rates_db.advice.kinds import KINDS, RATE
from rates_db.advice.lead import has_lost_own_rate
from rates_db.advice.record import Advice
from rates_db.advice.situation import Situation, cost_of, has_assumed_gas
from rates_db.advice.statements import statement
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, message
from rates_db.base.money import spoken_step, to_step, total
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.pricing.rates.result import RateResult


def advise_described(situation: Situation) -> Advice:
    """The likely year and winter month on the rate that the building would start on.

    No saving is claimed, since there are no bills to save on.
    """
    choices = [each for each in situation.choices if each.kind == RATE and each.rate.is_open]
    choices.sort(key=_rank)
    accepted = situation.choice(situation.accepted)
    rates = [each.rate for each in choices]
    if situation.now.rate and not has_lost_own_rate(situation):
        rates.insert(0, situation.now.rate)
    if accepted:
        rates = [accepted.rate, *(rate for rate in rates if rate is not accepted.rate)]
    board = opening_board(situation, rates)
    if not (rates and rates[0].spread):
        return Advice(
            next_step="refer",
            answer=(likely_use(situation),),
            detail=(message("say.described.no_rate"),),
            board=board,
            steps=("review",),
        )
    rate = rates[0]
    choice = situation.choice(rate.code)
    is_sure = rate.eligibility == "eligible"
    return Advice(
        choice=accepted,
        next_step="nothing" if is_sure else "refer",
        answer=(_likely_cost(rate),),
        detail=tuple(_detail(situation, rate)),
        terms=tuple(KINDS[choice.kind].terms(choice)) if choice else (),
        caveats=(*assumed_and_left_out([rate], has_assumed_gas(rate)), no_offer([rate])),
        board=board,
        printed=board.columns[:1],
        steps=("real_bills" if is_sure else "review",),
        advised=rate,
    )


def _rank(choice: Choice) -> tuple[object, ...]:
    """The sort key: a surely open rate first, then one with our own gas, then the cheapest."""
    rate = choice.rate
    return rate.eligibility != "eligible", rate.uses_supplier, cost_of(rate)


def _likely_cost(rate: RateResult) -> Message:
    assert rate.spread is not None
    low, high = rate.spread
    return message("say.described.year", rate=rate.name, low=low, high=high, likeliest=rate.total)


def likely_use(situation: Situation) -> Message:
    """The sentence for the year's therms, with no more digits than they deserve."""
    ranges = [site.year.therms_range for site in situation.sites if site.year]
    sums = (total(ends) for ends in zip(*ranges, strict=True))
    low, high = (to_step(therms, spoken_step(therms)) for therms in sums)
    return message("say.described.use", low=low, high=high)


def _detail(situation: Situation, rate: RateResult) -> Iterator[Message]:
    if situation.case.reason == "level_payments" and rate.spread:
        low, high = (end / BILLS_A_YEAR for end in rate.spread)
        yield message("say.described.average", low=low, high=high)
    else:
        yield from winter_month(rate)
    if rate.eligibility != "eligible":
        yield message("say.described.unconfirmed")
    elif has_assumed_gas(rate):
        yield statement("figure", "say.described.source_and_gas")
    else:
        yield statement("figure", "say.described.source")


def winter_month(rate: RateResult) -> Iterator[Message]:
    """The sentence for January's range, if a rate has one."""
    if rate.winter_spread:
        low, high = rate.winter_spread
        yield statement("figure", "say.described.winter", low=low, high=high)
