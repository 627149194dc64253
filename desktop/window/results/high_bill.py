"""Why a bill is so high: the bills on the left, and what to say of them on the right."""

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from desktop.exhibits.analyses import ANALYSES
from desktop.window.call.state import Call
from desktop.window.inputs.usage_panel import UsagePanel
from desktop.window.results.analysis_view import AnalysisView
from desktop.window.widgets import basics, prompts

_SIDE_WIDTH = 380


class HighBill(prompts.Dialog):
    def __init__(self, parent: QWidget, call: Call) -> None:
        analysis = ANALYSES["explain"]
        super().__init__(parent, analysis.title, 1200, 690)
        self.usage, self.analysis = UsagePanel(call), AnalysisView(call, analysis)
        hint = (
            "Type two bills or more, each with its dollars. Choose Read dates if the caller has "
            "them, or More for meter readings. Type 48e for 48 on an estimated reading."
        )
        side = basics.panel(
            basics.column(self.usage, basics.label(hint, "quiet", wrap=True), None, margin=8),
            "card",
        )
        side.setFixedWidth(_SIDE_WIDTH)
        answer = basics.panel(basics.column(self.analysis, margin=2), "card")
        language = basics.button("In Spanish, or in English (F8)", call.switch_language, "link")
        QShortcut(QKeySequence("F8"), self, call.switch_language)
        foot = basics.row(language, None, basics.button("Close", self.accept))
        self.setLayout(basics.column(basics.row(side, answer), foot, margin=10))
        self.usage.grid.setFocus()
        self.finished.connect(call.refresh)
