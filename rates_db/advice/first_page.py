"""Which parts of an advice are on a letter's first page, and which wait for its second."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from rates_db.advice.answers import answer_to, premium_of
from rates_db.advice.comparison import Comparison
from rates_db.advice.headline import (
    Large,
    Plot,
    difference_of,
    is_by_the_month,
    large_figures,
    plot_of,
)
from rates_db.advice.record import Advice
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly
from rates_db.pricing.rates.result import BUDGET

# Each of these is the beginnings of some messages' keys.
_LEADS = ("say.no_longer", "say.leaving.")
"""What is said ahead of the answer, in the same type."""
_IN_THE_FIGURES = (
    *("now.billed", "now.paid", "now.matched", "now.priced", "now.assumed", "now.fixed"),
    *("say.described.winter", "say.described.source"),
)
_SAID_ELSEWHERE = ("say.level_both", "say.or_budget", "say.no_match.")
_SECOND_PAGE_TERMS = (
    *("read.typical_use", "read.budget_from_notice", "read.renews_itself", "read.offer_fee"),
    "read.leaving_at_end",
)
_FIRST_PAGE_WARNINGS = (
    *("estimate.filled", "estimate.spread", "estimate.described", "warning.no_match."),
    *("warning.not_a_year", "warning.gas_unpriced"),
    *("warning.far_from_billed", "warning.offer_unit", "warning.gas_unit", "warning.gallons."),
)
"""The warnings that change how the large figures should be read."""
_LEVEL_PLANS = ("answer.fixed", "answer.budget", "answer.level_unknown", "read.premium")
_TO_LOOK_UP = ("ask.gas_price", "ask.supplier_now", "ask.then", "ask.offer")


class FirstPage(Struct, frozen=True, kw_only=True):
    answer: tuple[Message, ...]
    detail: tuple[Message, ...]
    figures: tuple[Large, ...]
    basis: tuple[Message, ...]
    """What the figures are for, and what they rest on."""
    plot: Plot | None
    risks: tuple[Message, ...]
    steps: tuple[Message, ...]
    """Each lacks only `where` to call."""
    others: tuple[Message, ...]
    """For page 2: what came of the choices that do not lead."""
    notes: tuple[Message, ...]
    """For page 2: the terms and warnings that are not among the risks."""


@exactly
def first_page(comparison: Comparison, advice: Advice) -> FirstPage:
    figures = large_figures(comparison, advice)
    has_figures = any(each.total is not None for each in advice.printed)
    terms = [each for each in advice.terms if _inner(each) not in advice.other_terms]
    warnings = comparison.warnings
    later = [each for each in terms if _is(each, _SECOND_PAGE_TERMS)] if has_figures else []
    later += advice.other_terms if advice.is_side_by_side else ()
    later += [each for each in warnings if not _is(each, _FIRST_PAGE_WARNINGS)]
    later += [each for each in advice.caveats if each.key == "read.past_prices"]
    if any(each.key == "read.estimate_unconfirmed" for each in advice.caveats):
        later.append(message("letter.unconfirmed"))
    is_half_page = not (advice.choice or advice.level_plans)
    risks = [
        *(each for each in advice.others if is_half_page and not _is(each, _LEVEL_PLANS)),
        *_risks(advice, [each for each in terms if each not in later]),
        *(each for each in warnings if each not in later),
    ]
    return FirstPage(
        answer=tuple(_answer(advice)),
        detail=tuple(_detail(comparison, advice, bool(figures))),
        figures=figures,
        basis=tuple(_basis(comparison, advice)) if has_figures else (),
        plot=plot_of(comparison, advice),
        risks=distinct(risks),
        steps=tuple(_steps(advice)),
        others=distinct(each for each in _others(comparison, advice) if each not in risks),
        notes=distinct(later),
    )


def _inner(text: Message) -> Message:
    """A message without the names of the buildings that it is about."""
    inner = text.values.get("text")
    return inner if text.key == "at" and isinstance(inner, Message) else text


def _is(text: Message, keys: tuple[str, ...]) -> bool:
    return _inner(text).key.startswith(keys)


def _answer(advice: Advice) -> Iterator[Message]:
    """The answer. Where it gives a bound, it also gives the difference of the figures shown."""
    yield from (each for each in advice.first if _is(each, _LEADS))
    yield from advice.answer
    size = _inner(advice.answer[0]).values.get("size")
    if advice.figures and isinstance(size, Message) and size.key != "size.about":
        key = "letter.best_in_all" if advice.answer[0].key == "at" else "letter.best_estimate"
        yield message(key, difference=difference_of(advice.figures).figure)


def _detail(comparison: Comparison, advice: Advice, has_figures: bool) -> Iterator[Message]:
    """The sentences after the answer, less those that the figures or the boxes say."""
    said: tuple[str, ...] = (*_LEADS, *_SAID_ELSEWHERE)
    if has_figures:
        said += _IN_THE_FIGURES
    if has_figures and not (comparison.is_estimated or is_by_the_month(comparison, advice)):
        said += ("premium.",)
    if advice.choice:
        said += ("say.do_nothing",)
    yield from (each for each in advice.detail if _is(each, _LEADS))
    for each in (*advice.detail, *advice.first):
        if not _is(each, said) and _inner(each).key != "say.level":
            yield each
    if any(_is(term, ("read.curtailment",)) for term in advice.terms):
        yield message("letter.if_not_interrupted")


def _basis(comparison: Comparison, advice: Advice) -> Iterator[Message]:
    if is_by_the_month(comparison, advice):
        yield message("basis.monthly")
        yield message("basis.rests_on.prices")
        return
    if advice.break_even is None or comparison.is_estimated:
        yield message("basis.span", span=advice.board.span)
    rates = (each.rate for each in advice.printed if each.rate and each.total is not None)
    has_supplier = any(rate.uses_supplier for rate in rates)
    if has_supplier and not (advice.is_side_by_side or advice.break_even):
        yield message("letter.with_supplier")
    keys = {each.key for each in advice.caveats}
    rests_on = (what for what in ("both", "gas", "charges") if f"sure.{what}" in keys)
    yield message(f"basis.rests_on.{next(rests_on, 'prices')}")


def _risks(advice: Advice, terms: Sequence[Message]) -> Iterator[Message]:
    """The terms of the choice that leads. Its sheet's clauses on leaving are on page 2."""
    clauses = advice.choice.rate.conditions if advice.choice else ()
    on_leaving = [message("note.sheet", text=each.text) for each in clauses if each.kind == "exit"]
    for term in terms:
        if _inner(term) not in on_leaving:
            yield term
        elif advice.has_decision:
            yield message("letter.see_exit")
    yield from (each for each in advice.caveats if each.key == "read.backup_not_counted")


def _steps(advice: Advice) -> Iterator[Message]:
    budget = next((each for each in advice.level_plans if each.id == BUDGET), None)
    question = advice.ask.question if advice.ask else None
    for step in advice.steps:
        if step.key == "step.question" and question and question.key in _TO_LOOK_UP:
            yield Message(question.key.replace("ask.", "step.find."), question.values)
        elif step.key == "step.budget" and budget:
            yield message("step.budget_at", monthly=budget.monthly)
        elif step.key == "step.apply" and advice.choice:
            yield message(step.key, name=advice.choice.rate.name)
        elif step.key == "step.ask" and advice.level_plans:
            yield message("step.level")
        else:
            yield step


def _others(comparison: Comparison, advice: Advice) -> Iterator[Message]:
    is_in_steps = any(step.key == "step.budget" for step in advice.steps)
    for plan in advice.level_plans:
        premium = premium_of(plan)
        if premium:
            yield message("letter.level_plan", answer=answer_to(plan, comparison), premium=premium)
        elif not (is_in_steps and plan.id == BUDGET):
            yield answer_to(plan, comparison)
    yield from advice.others
