"""What a caller was told, for the call's note."""

from desktop.exhibits.letter.explanation import explanation_page, opening
from desktop.exhibits.model import Notice
from desktop.text.wording import wording
from rates_db.advice.comparison import Comparison


def told(comparison: Comparison, building: int = 0) -> str:
    """The answer in English: the explanation's for a high bill, and else the advice's."""
    if comparison.case.reason != "high_bill":
        return wording().for_caller(comparison).sentences(comparison.advice.say)
    page = explanation_page(wording(letter=True), comparison, building)
    if page is None:
        return "The bill could not be explained from what was entered."
    safety = [part for part in page.parts if isinstance(part, Notice)]
    return " ".join((opening(page)[0], *safety))
