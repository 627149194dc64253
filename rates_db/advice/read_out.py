"""What a caller must hear before going ahead with one choice, as items to tick."""

from collections.abc import Iterator

from rates_db.advice.kinds import BEST_FOR_EACH, KINDS, RENEWAL
from rates_db.advice.reasons import leaving_terms
from rates_db.advice.record import Advice
from rates_db.advice.situation import Situation, has_assumed_gas
from rates_db.advice.terms import sheet_terms
from rates_db.advice.verdict import Choice
from rates_db.base.messages import Message, distinct, message
from rates_db.model.tariff import needs_backup_fuel
from rates_db.pricing.rates.result import RateResult


def items_to_read(situation: Situation, advice: Advice, code: str | None) -> tuple[Message, ...]:
    """The items for a column of either board. Now has none, nor has what cannot be taken."""
    if situation.is_too_rough:
        return ()
    choice = situation.choice(code)
    if choice and choice.verdict != "not_open":
        return distinct(_of_choice(choice, situation, advice))
    if situation.knows_utility or code == situation.case.customer.current_rate:
        return ()
    rate = next((each for each in situation.rates if each.code == code), None)
    if rate is None or rate.is_barred:
        return ()
    return (*sheet_terms(rate), _assumptions(rate, has_assumed_gas(rate)))


def _of_choice(choice: Choice, situation: Situation, advice: Advice) -> Iterator[Message]:
    if choice.kind != RENEWAL:
        yield from leaving_terms(situation)
    if choice.kind == BEST_FOR_EACH:  # Its terms are those of each building's own choice.
        yield from advice.terms
    yield from KINDS[choice.kind].terms(choice)
    if situation.case.burns_other_fuel:
        yield message("read.converting")
    if needs_backup_fuel(choice.rate.tariff):
        yield message("read.backup_not_counted")
    if choice.kind == RENEWAL:
        yield message("read.rests_on.notice")
    else:
        yield _assumptions(choice.rate, choice.rests_on_guessed_gas, situation.now.is_matched)


def _assumptions(rate: RateResult, is_gas_assumed: bool, is_matched: bool = False) -> Message:
    """The one sentence that says what the figures assume, and that they are no offer."""
    if is_matched:
        return message("read.rests_on.matched")
    if is_gas_assumed:
        return message("read.rests_on.both" if rate.omissions else "read.rests_on.gas")
    return message("read.rests_on.charges" if rate.omissions else "read.estimate")
