"""What a letter's first page tells the customer to weigh, and to do."""

from collections.abc import Iterator

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import Labeled
from desktop.exhibits.model import Bullets
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.messages import Message


def answer(say: Wording, focus: Focus) -> tuple[str, str]:
    """The answer for the largest type, and the sentences that follow it."""
    advice = focus.advice
    return say.sentences(advice.answer), say.sentences((*advice.detail, *advice.first))


def points(say: Wording, focus: Focus) -> Bullets:
    is_undecided = focus.advice.has_decision and not focus.is_accepted
    key = "letter.before" if is_undecided else "letter.good_to_know"
    return Bullets(say.get(key), [*dict.fromkeys(filter(None, _points(say, focus)))])


def _points(say: Wording, focus: Focus) -> Iterator[str]:
    if focus.advice.choice is None:
        yield from map(say, focus.advice.others)
    yield from (say(term, "point") for term in focus.advice.terms)
    yield from (say(each, "point") for each in focus.comparison.warnings if say.has(each, "point"))
    for rate in focus.in_play:
        yield from phrases.coming_changes(say, rate)
    yield say.sentences(focus.advice.caveats, "point")


def steps(say: Wording, focus: Focus, phone: str) -> list[Labeled]:
    """What to do for each thing that the customer might want."""
    comparison = focus.comparison
    has_no_bill = (comparison.case.burns_other_fuel or comparison.is_described) and not phone
    where = say.get("step.phone_for_fuel") if has_no_bill else phrases.where_to_call(say, phone)
    texts = (Message(step.key, {"where": where} | step.values) for step in focus.advice.steps)
    return [(say(text, "lead"), say(text)) for text in texts]
