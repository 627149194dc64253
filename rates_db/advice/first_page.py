"""Which parts of an advice are on a letter's first page, and which wait for its second."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from rates_db.advice.answers import plan_in_full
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
from rates_db.advice.statements import (
    Located,
    Step,
    Topic,
    topic_of,
    unlocated,
)
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly
from rates_db.pricing.rates.result import BUDGET

_FIRST_PAGE_WARNINGS = ("warning.not_a_year", "warning.gas_unpriced")
"""The keys of pricing's warnings that change how the figures should be read. They have no topic."""
_RESTS_ON: dict[Topic | None, str] = {
    "assumed_gas_and_unpriced_charges": "basis.rests_on.both",
    "assumed_gas": "basis.rests_on.gas",
    "unpriced_charges": "basis.rests_on.charges",
}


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
    terms = [each for each in advice.terms if unlocated(each) not in advice.other_terms]
    notes = distinct(_notes(comparison, advice, terms if has_figures else []))
    risks = []
    is_half_page = not (advice.choice or advice.level_plans)
    if is_half_page:
        risks += [each for each in advice.others if topic_of(each) != "level_plan"]
    risks += _risks(advice, [each for each in terms if each not in notes])
    risks += [each for each in comparison.warnings if each not in notes]
    return FirstPage(
        answer=tuple(_answer(advice)),
        detail=tuple(_detail(comparison, advice, bool(figures))),
        figures=figures,
        basis=tuple(_basis(comparison, advice)) if has_figures else (),
        plot=plot_of(comparison, advice),
        risks=distinct(risks),
        steps=tuple(_worded(step, advice) for step in advice.steps),
        others=distinct(each for each in _others(comparison, advice) if each not in risks),
        notes=notes,
    )


def _about(topic: Topic, texts: Iterable[Message]) -> list[Message]:
    return [each for each in texts if topic_of(each) == topic]


def _notes(comparison: Comparison, advice: Advice, terms: Sequence[Message]) -> Iterator[Message]:
    """The terms, warnings and caveats that wait for page 2."""
    yield from _about("fine_print", terms)
    if advice.is_side_by_side:
        yield from advice.other_terms
    yield from (each for each in comparison.warnings if not _changes_figures(each, comparison))
    yield from _about("fine_print", advice.caveats)
    if _about("unconfirmed_sheet", advice.caveats):
        yield message("letter.unconfirmed")


def _changes_figures(warning: Message, comparison: Comparison) -> bool:
    """Whether a warning changes how the large figures should be read."""
    text = unlocated(warning)
    if any(site.year and site.year.warning == text for site in comparison.sites):
        return True
    return topic_of(text) == "changes_figures" or text.key in _FIRST_PAGE_WARNINGS


def _answer(advice: Advice) -> Iterator[Message]:
    """The answer. Where it gives a bound, it also gives the difference of the figures shown."""
    yield from _about("comes_first", advice.first)
    for answer in advice.answer:
        yield answer
        if advice.figures is None or topic_of(answer) != "bound":
            continue
        if isinstance(answer, Located):
            yield message("letter.best_in_all", difference=difference_of(advice.figures).figure)
        else:
            yield message("say.best_estimate", size=abs(advice.figures.difference))


def _detail(comparison: Comparison, advice: Advice, has_figures: bool) -> Iterator[Message]:
    """The sentences after the answer, less those that the figures or the boxes say."""
    said_elsewhere: list[Topic] = ["comes_first", "phone_only"]
    if has_figures:
        said_elsewhere.append("figure")
    if has_figures and not (comparison.is_estimated or is_by_the_month(comparison, advice)):
        said_elsewhere.append("premium")
    if advice.choice:
        said_elsewhere.append("do_nothing")
    if _about("curtailment", advice.terms):
        yield message("letter.if_not_interrupted")
    yield from _about("comes_first", advice.detail)
    for each in (*advice.detail, *advice.first):
        if topic_of(each) not in said_elsewhere:
            yield each


def _basis(comparison: Comparison, advice: Advice) -> Iterator[Message]:
    if is_by_the_month(comparison, advice):
        yield message("basis.monthly")
        yield message("basis.rests_on.prices")
        return
    rates = [each.rate for each in advice.printed if each.rate and each.total is not None]
    is_untaxed = bool(rates) and not any(rate.subtotals["tax"] for rate in rates)
    has_totals = advice.break_even is None and advice.leaving_cost is None
    if has_totals or comparison.is_estimated:
        yield message("basis.span_untaxed" if is_untaxed else "basis.span", span=advice.board.span)
    has_supplier = any(rate.uses_supplier for rate in rates)
    if has_supplier and not (advice.is_side_by_side or advice.break_even):
        yield message("letter.with_supplier")
    topics = [topic_of(each) for each in advice.caveats if topic_of(each) in _RESTS_ON]
    yield message(_RESTS_ON[topics[0]] if topics else "basis.rests_on.prices")


def _risks(advice: Advice, terms: Sequence[Message]) -> Iterator[Message]:
    """The terms of the choice that leads. Its sheet's clauses on leaving are on page 2."""
    for term in terms:
        if topic_of(term) != "exit_clause" or advice.choice is None:
            yield term
        elif advice.has_decision:
            yield message("letter.see_exit", rate=unlocated(term).values["rate"])
    yield from _about("uncounted_cost", advice.caveats)


def _worded(step: Step, advice: Advice) -> Message:
    """A step's sentence, which lacks only `where` to call."""
    budget = next((each for each in advice.level_plans if each.id == BUDGET), None)
    if step == "question" and advice.ask:
        return advice.ask.how_to_find or message("step.question", question=advice.ask.question)
    if step in ("budget", "budget_at_end") and budget:
        return message(f"step.{step}_priced", monthly=budget.monthly)
    if step == "apply" and advice.choice:
        return message("step.apply", name=advice.choice.rate.name)
    if step == "ask" and advice.level_plans:
        return message("step.level")
    if step == "accepted":
        return message("step.accepted", name=advice.accepted_name)
    return message(f"step.{step}")


def _others(comparison: Comparison, advice: Advice) -> Iterator[Message]:
    is_in_steps = "budget" in advice.steps or "budget_at_end" in advice.steps
    for plan in advice.level_plans:
        if not (is_in_steps and plan.id == BUDGET):
            yield plan_in_full(plan, comparison)
    yield from advice.others
