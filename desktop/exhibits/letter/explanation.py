"""The letter of a call about a high bill: the explanation's page, under the letterhead."""

from collections.abc import Iterator
from itertools import takewhile

from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.high_bill import explanation_of
from desktop.exhibits.letter.advice import steps
from desktop.exhibits.letter.figures import large_figures
from desktop.exhibits.letter.model import Letter
from desktop.exhibits.model import Bullets, Chart, Exhibit
from desktop.text.phrases import where_to_call
from desktop.text.wording import Wording
from rates_db.advice.comparison import Comparison
from rates_db.advice.headline import Large, difference_of
from rates_db.advice.record import Figures
from rates_db.analysis.explain import Explanation
from rates_db.analysis.explain_script import cause_message, script_of
from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError
from rates_db.base.messages import message
from rates_db.base.money import exactly, whole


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


@exactly
def explaining(
    say: Wording, letter: Letter, page: Exhibit, comparison: Comparison, phone: str
) -> Letter:
    """The letter, with the explanation of one building's bill in place of all it says of rates."""
    answer, *detail = opening(page)
    letter = replace(
        letter,
        title=say.get("analysis.explain"),
        answer=answer,
        detail=" ".join(detail),
        figures=(),
        table=None,
        basis="",
        chart=None,
        points=Bullets("", ()),
        steps=steps(say, [message("step.ask")], where_to_call(say, phone)),
    )
    rest = list(page.parts[1 + len(detail) :])
    found = explanation_of(Subject(comparison, comparison.sites[0].book.catalog))
    if found:
        script = script_of(found)
        chart = next((part for part in rest if isinstance(part, Chart)), None)
        letter = replace(
            letter,
            answer=say(script.answer[0]),
            detail=say.sentences(script.answer[1:]),
            notice=say(script.safety) if script.safety else "",
            figures=large_figures(say, _two_bills(found)),
            basis="" if found.is_as_billed else say.get("basis.worked_out"),
            chart=chart and _with_its_point(say, chart, found),
            points=Bullets(say.get("letter.good_to_know"), [*map(say, script.limits)]),
            steps=[("", say(script.next_step)), *letter.steps],
        )
        causes = say.sentences((*script.causes, *script.limits))
        said = (answer, letter.notice, causes, say(script.next_step), chart)
        rest = [part for part in page.parts if part not in said]
    workings = Exhibit(say.get("letter.workings"), rest)
    if found:
        return replace(letter, workings=workings)
    return replace(letter, workings=None, added=[workings, *letter.added])


def _with_its_point(say: Wording, chart: Chart, found: Explanation) -> Chart:
    """The chart, under a title that names the largest cause."""
    largest = max(found.causes, key=lambda cause: abs(cause.amount))
    title = say.get("chart.largest", cause=cause_message(found, largest))
    return replace(chart, title=title, description=say.sentences(script_of(found).causes))


def _two_bills(found: Explanation) -> Iterator[Large]:
    """The two bills and their difference. They have cents where whole dollars would not add up."""
    figures = Figures(found.against_total, found.total)
    adds_up = whole(figures.then) - whole(figures.now) == whole(figures.difference)
    for bill, amount in ((found.against, figures.now), (found.bill, figures.then)):
        figure = message("large.total" if adds_up else "figure.cents", amount=amount)
        therms = message("figure.therms", therms=bill.therms)
        yield Large(message("figure.bill", month=bill.month), figure, therms)
    yield difference_of(figures, has_cents=not adds_up)
