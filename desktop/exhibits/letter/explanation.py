"""The letter of a call about a high bill: the explanation's page, under the letterhead."""

from itertools import takewhile

from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.letter.glossary import Glossary
from desktop.exhibits.letter.model import Letter
from desktop.exhibits.model import Bullets, Chart, Exhibit, Table
from desktop.text.phrases import where_to_call
from desktop.text.wording import Wording
from rates_db.advice.comparison import Comparison
from rates_db.base.errors import InputError
from rates_db.base.messages import message


def explanation_page(say: Wording, comparison: Comparison, building: int) -> Exhibit | None:
    """The page that explains the bill. None for another call, or if it cannot be explained."""
    if comparison.case.reason != "high_bill":
        return None
    try:
        return ANALYSES["explain"].page(say, comparison, building)
    except InputError:
        return None


def opening(page: Exhibit) -> list[str]:
    """The paragraphs before the page's first chart or table. The first is the answer."""
    return [str(part) for part in takewhile(lambda part: isinstance(part, str), page.parts)]


def explaining(say: Wording, letter: Letter, page: Exhibit, phone: str) -> Letter:
    """The letter, with the explanation in place of all that it says of rates."""
    answer, *detail = opening(page)
    after = page.parts[1 + len(detail) :]
    chart = next((part for part in after if isinstance(part, Chart)), None)
    causes = [part for part in after if isinstance(part, Table)][:1] if chart else []
    rest = [part for part in after if part is not chart and part not in causes]
    rest.append(Glossary(say).for_(page.parts))
    step = message("step.ask", where=where_to_call(say, phone))
    ask_again = say.get("letter.fact.ask_again")
    return replace(
        letter,
        title=say.get("analysis.explain"),
        facts=[fact for fact in letter.facts if fact[0] != ask_again],
        answer=answer,
        detail=" ".join(detail),
        figures=causes,
        chart=chart,
        points=Bullets("", ()),
        steps=[(say(step, "lead"), say(step))],
        workings=None,
        added=[Exhibit(say.get("letter.workings"), rest), *letter.added],
    )
