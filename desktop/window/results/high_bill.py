"""Why a bill is so high: the causes and next month's bill, under what is said of them."""

from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.model import Exhibit
from desktop.window.call.state import Call
from desktop.window.results.analysis_view import AnalysisView
from desktop.window.results.say_panel import spoken_part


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
