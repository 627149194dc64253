"""What the figures of an advice assume, in a sentence or two. Each rate has the particulars."""

from collections.abc import Iterator, Sequence

from rates_db.advice.amounts import size_of
from rates_db.advice.record import Column
from rates_db.advice.situation import Situation, has_assumed_gas
from rates_db.advice.statements import statement
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, message
from rates_db.model.tariff import needs_backup_fuel
from rates_db.pricing.rates.result import RateResult


def caveats_of(
    situation: Situation, lead: Choice | None, printed: Sequence[Column], spoken: Sequence[Choice]
) -> Iterator[Message]:
    choices = [*filter(None, [lead]), *spoken]
    rates = [column.rate for column in printed if column.rate] + [each.rate for each in choices]
    if not rates:
        return
    now = situation.now
    if now.is_matched:
        yield message("sure.matched")
    else:
        is_gas_assumed = any(each.rests_on_guessed_gas for each in choices) or (
            now.rate is not None and has_assumed_gas(now.rate)
        )
        is_firm = lead is not None and lead.verdict in ("saves", "costs_more", "same")
        yield from assumed_and_left_out(rates, is_gas_assumed, is_firm)
    has_size = lead and (lead.obstacle or lead.verdict in ("saves", "costs_more"))
    if lead and has_size and lead.has_far_ends and lead.least_difference:
        yield message("sure.far", **size_of(lead).values)
    is_fuel = situation.case.burns_other_fuel
    if now.source == "billed" and lead and not lead.is_steadier and not is_fuel:
        yield statement("fine_print", "read.past_prices")
    if lead and needs_backup_fuel(lead.rate.tariff):
        yield statement("uncounted_cost", "read.backup_not_counted")
    yield no_offer(rates)


def assumed_and_left_out(
    rates: Sequence[RateResult], is_gas_assumed: bool, is_firm: bool = False
) -> Iterator[Message]:
    """The sentence that says if a gas price was assumed, and how many charges were left out."""
    left_out = len({omission.label for rate in rates for omission in rate.omissions})
    effect = message("sure.holds" if is_firm else "sure.differs")
    values = {"count": left_out, "effect": effect}
    if is_gas_assumed and left_out:
        yield statement("assumed_gas_and_unpriced_charges", "sure.both", **values)
    elif is_gas_assumed:
        yield statement("assumed_gas", "sure.gas", **values)
    elif left_out:
        yield statement("unpriced_charges", "sure.charges", **values)


def no_offer(rates: Sequence[RateResult]) -> Message:
    """The sentence that says that an estimate is not an offer."""
    if any(rate.unconfirmed for rate in rates):
        return statement("unconfirmed_sheet", "read.estimate_unconfirmed")
    return message("read.estimate")
