"""Why a bill is so high: the causes and next month's bill, under what is said of them."""

from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.model import Exhibit, Hint
from desktop.window.call.state import Call
from desktop.window.results.analysis_view import AnalysisView


def spoken_part(explanation: Exhibit) -> str:
    """The explanation's first paragraph for the customer, which is its answer."""
    paragraphs = (part for part in explanation.parts if isinstance(part, str))
    return next((each for each in paragraphs if not isinstance(each, Hint)), "")


class HighBill(AnalysisView):
    def __init__(self, call: Call) -> None:
        super().__init__(call, replace(ANALYSES["explain"], inputs=()))  # They are in the form.
        call.settled.connect(self.refresh)

    def refresh(self) -> None:
        if not self.call.is_typing:
            super().refresh()

    def shown(self) -> Exhibit:
        explanation = self.call.explanation()
        spoken = spoken_part(explanation)
        return replace(explanation, parts=[p for p in explanation.parts if p is not spoken])
