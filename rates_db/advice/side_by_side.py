"""The advice that goes with every rate side by side, where no verdict is given."""

from collections.abc import Iterator

from msgspec.structs import replace

from rates_db.advice.advise import too_rough
from rates_db.advice.amounts import amount_of, gap
from rates_db.advice.board import without_total
from rates_db.advice.caveats import assumed_and_left_out, no_offer
from rates_db.advice.described import likely_use, winter_month
from rates_db.advice.reasons import fuel_paid
from rates_db.advice.record import Advice, Ask, Board, Column
from rates_db.advice.situation import Situation, cheapest, has_assumed_gas
from rates_db.advice.statements import statement
from rates_db.advice.terms import sheet_terms
from rates_db.base.messages import Message, message
from rates_db.pricing.rates.result import RateResult

_NEED_THE_UTILITY = ("level_payments", "offer", "leave_or_renew")
"""The reasons for calling that the lowest of the rates does not answer."""


def without_a_utility(situation: Situation, sheets: Board) -> Advice:
    """The advice while the utility is not known: the lowest rate, and a question for it."""
    if situation.is_too_rough:
        return too_rough(sheets)
    contenders = [r for r in situation.rates if r.is_open and r.eligibility == "eligible"]
    best = cheapest(contenders)
    ask = Ask(message("ask.utility"), ("customer", "utility"))
    answer, *detail = _lowest(situation, best, len(contenders) > 1)
    if situation.case.reason in _NEED_THE_UTILITY:
        answer, detail = message(f"say.utility_first.{situation.case.reason}"), []
    first, paid = [], situation.now.total
    if situation.case.burns_other_fuel and situation.now.source == "billed" and situation.therms:
        first.append(fuel_paid(situation, message("size.exact", amount=paid)))
    rates = [best] if best else []
    terms = tuple(_terms(situation, best))
    own_terms = list(sheet_terms(best)) if best else []
    return Advice(
        next_step="find_out",
        first=tuple(first),
        answer=(answer,),
        detail=tuple(detail),
        ask=ask,
        terms=terms,
        other_terms=tuple(each for each in terms if each not in own_terms),
        caveats=tuple(_caveats(rates)),
        board=sheets,
        printed=_for_the_class(situation, sheets),
        advised=situation.now.rate,
        is_side_by_side=True,
        steps=("stay", "question"),
    )


def _lowest(situation: Situation, best: RateResult | None, is_contest: bool) -> Iterator[Message]:
    if best is None and situation.is_described:
        yield likely_use(situation)
        return
    if best is None:
        is_open = any(rate.eligibility == "unconfirmed" for rate in situation.rates)
        yield message("say.none_confirmed" if is_open else "say.none")
        return
    values = {"rate": best.name, "utility": best.utility.name}
    if best.fixed_bill:
        yield message("say.fixed_area", monthly=best.mean_bill, **values)
        yield statement("premium", "premium.of_sheet", typical=gap(best.fixed_bill.normal_premium))
    elif situation.is_described and best.spread:
        low, high = best.spread
        yield message("say.described.area", low=low, high=high, likeliest=best.total, **values)
        yield from winter_month(best)
    else:
        amount = amount_of(best, situation.span)
        yield message("say.lowest_area" if is_contest else "say.one_area", amount=amount, **values)
        yield from winter_month(best)


def _terms(situation: Situation, best: RateResult | None) -> Iterator[Message]:
    """The terms of the lowest rate, and of any fixed bill that the customer might take."""
    if best:
        yield from sheet_terms(best)
    for rate in situation.rates:
        if rate.fixed_bill and rate.is_open and rate is not best:
            yield from sheet_terms(rate)


def _caveats(rates: list[RateResult]) -> Iterator[Message]:
    if rates:
        yield from assumed_and_left_out(rates, any(map(has_assumed_gas, rates)))
        yield no_offer(rates)


def _for_the_class(situation: Situation, sheets: Board) -> tuple[Column, ...]:
    """A letter's columns, with no total for a rate that the class, or this home, cannot have."""
    is_home = situation.case.customer.kind == "residential"
    columns = []
    for column in sheets.columns:
        findings = column.rate.findings if column.rate else ()
        bars = {each.kind for each in findings if each.status == "ineligible"}
        is_barred = "class" in bars or (is_home and bool(bars))
        columns.append(without_total(column) if is_barred else column)
    return tuple(columns)


def with_every_rate(situation: Situation, advice: Advice, sheets: Board) -> Advice:
    """The advice as it stands beside every rate, for a customer whose utility is known.

    If their bills or their contract change any rate's figure, its own figures would contradict
    the sheets'. Then it only says that the sheets are not the answer.
    """
    printed = _for_the_class(situation, sheets)
    shown = replace(advice, board=sheets, printed=printed, is_side_by_side=True)
    if not differing_rates(situation) and advice.board.span == sheets.span:
        return replace(shown, figures=None)
    own = [rate for rate in situation.rates if rate.utility.code == situation.case.customer.utility]
    return Advice(
        next_step="nothing",
        answer=(message("say.sheets_alone"),),
        caveats=tuple(_caveats(own)),
        board=sheets,
        printed=printed,
        is_side_by_side=True,
        steps=("ask",),
        advised=advice.advised,
    )


def differing_rates(situation: Situation) -> list[str]:
    """The codes of the rates whose total for this customer is not that of the sheet alone."""
    own = situation.columns
    return [rate.code for rate in situation.rates if own[rate.code].total != rate.total]
