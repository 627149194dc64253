"""The advice for several buildings, where not all of them get the same."""

from collections.abc import Sequence
from itertools import chain

from msgspec.structs import replace

from rates_db.advice.advise import advise
from rates_db.advice.amounts import figures_of, named
from rates_db.advice.board import own_board
from rates_db.advice.buildings import combine
from rates_db.advice.lead import lead_of
from rates_db.advice.record import Advice
from rates_db.advice.situation import Situation
from rates_db.advice.statements import located, topic_of
from rates_db.base.messages import Message, distinct, message
from rates_db.pricing.rates.result import ADVISED

_ORDER = ("saves", "depends", "not_open", "steadier", "costs_more", "same", None)


def advise_several(whole: Situation, buildings: Sequence[Situation]) -> Advice:
    """The advice for several buildings. Those that get the same are advised as one group."""
    groups = _groups(buildings)
    is_paid_together = whole.case.terms.paid and whole.now.source == "billed"
    if len(groups) < 2 or is_paid_together or whole.is_too_rough:
        return advise(whole)
    advices = [_of_group(combine(whole.case, group)) for group in groups]
    names = [named([b.case.customer.name for b in group], "list.buildings") for group in groups]
    leading, best = advices[0], whole.choice(ADVISED)
    board = own_board(whole, None, ADVISED if best else None)
    now_and_best = board.columns[:2] if best else board.columns[:1]
    printed = tuple(each for each in now_and_best if each.total is not None)
    figures = None
    if best and whole.now.total is not None and best.rate.total is not None:
        figures = figures_of(whole.now.total, best.rate.total)
    others = zip(names[1:], advices[1:], groups[1:], strict=True)
    rest = [sentence for each in others for sentence in _in_brief(*each)]
    # What does not fit in the script is read out, and is among a letter's points.
    stays = advices[1].next_step == "nothing" and groups[1][0].now.rate is not None
    fits = len(groups) == 2 and stays and not leading.detail
    why_referred = _at(names[0], leading.first) if leading.next_step == "refer" else ()
    detail, more_detail = leading.detail[:1], leading.detail[1:]
    unsaid = [*why_referred, *_at(names[0], more_detail)]
    if fits:
        detail = tuple(rest)
    else:
        unsaid += rest
    terms = (_at(name, each.terms) for name, each in zip(names, advices, strict=True))
    return replace(
        leading,
        first=(),
        answer=_at(names[0], leading.answer),
        detail=detail or (message("say.others_differ"),),
        terms=distinct((*unsaid, *chain(*terms))),
        other_terms=distinct(chain(*(each.other_terms for each in advices))),
        level_plans=(),
        leaving_cost=None,
        figures=figures,
        board=board,
        printed=printed,
        others=(),
        advised=best.rate if best else whole.now.rate,
    )


def _of_group(group: Situation) -> Advice:
    """One group's advice, less any figure that could be taken for that of all the buildings."""
    advice = advise(group)
    detail = tuple(each for each in advice.detail if topic_of(each) != "figure")
    return replace(advice, detail=detail)


def _groups(buildings: Sequence[Situation]) -> list[list[Situation]]:
    """The buildings that get the same advice. Those with a saving come first."""
    alike: dict[tuple[int, str, str], list[Situation]] = {}
    for building in buildings:
        lead = lead_of(building)
        key = (_ORDER.index(lead.verdict if lead else None), lead.id if lead else "")
        alike.setdefault((*key, building.now.source), []).append(building)
    return [alike[key] for key in sorted(alike, key=lambda key: key[0])]


def _at(names: Message, texts: Sequence[Message]) -> tuple[Message, ...]:
    """Some sentences, led by the names of the buildings that they are about."""
    return (located(names, texts[0]), *texts[1:]) if texts else ()


def _in_brief(names: Message, advice: Advice, group: Sequence[Situation]) -> tuple[Message, ...]:
    """The sentences for a group of buildings that does not lead."""
    now = group[0].now.rate
    if advice.next_step == "nothing" and now:
        return (message("say.stay", names=names, rate=now.name, count=len(group)),)
    return _at(names, (*advice.answer, *advice.detail))
