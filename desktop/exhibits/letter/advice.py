"""What a letter's first page tells the customer to weigh, and to do."""

from collections.abc import Iterable

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import Labeled
from desktop.exhibits.model import Bullets
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.base.messages import Message


def points(say: Wording, focus: Focus) -> Bullets:
    """The risks and the coming price changes, each once."""
    is_undecided = focus.advice.has_decision and not focus.is_accepted
    items = [say(risk, "point") for risk in focus.page.risks]
    items += [change for rate in focus.in_play for change in phrases.coming_changes(say, rate)]
    title = say.get("letter.before" if is_undecided else "letter.good_to_know")
    return Bullets(title, [*dict.fromkeys(filter(None, items))])


def where_to_call(say: Wording, focus: Focus, phone: str) -> str:
    """The number to call, or where to find it. Some who are written to have no gas bill."""
    has_no_bill = focus.comparison.case.burns_other_fuel or focus.comparison.is_described
    if has_no_bill and not phone:
        return say.get("step.phone_without_bill")
    return phrases.where_to_call(say, phone)


def steps(say: Wording, texts: Iterable[Message], where: str) -> list[Labeled]:
    """Each step's opening words and its sentence, with `where` to call filled in."""
    placed = (Message(step.key, {"where": where} | step.values) for step in texts)
    return [(say(step, "lead"), say(step)) for step in placed]
