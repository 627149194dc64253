"""The reasons for which people call: their row, and what each shows before anything is typed."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from desktop.exhibits.samples import sample_for
from desktop.window.call.state import Call
from desktop.window.widgets import basics, theme
from desktop.window.widgets.switch import Switch


class Start(NamedTuple):
    name: str
    title: str
    hint: str


REASONS: dict[str, Start] = {
    "compare": Start(
        "Compare rates",
        "Type the {many} from the caller's bills",
        "Every rate is priced as you type. You can also paste usage, drop a PDF bill or a file, "
        "or give a yearly total.",
    ),
    "high_bill": Start(
        "High bill",
        "Type the high bill and an earlier one",
        "The same month last year is best. Give each its {many} and its dollars.",
    ),
    "level_payments": Start(
        "Level payments",
        "Type a year of bills, or one winter bill",
        "{title} or dollars will do.",
    ),
    "offer": Start(
        "Supplier's offer",
        "Type the caller's usage, and then the offer",
        "With no offer yet, you get the price to beat.",
    ),
    "leave_or_renew": Start(
        "Leave or renew",
        "Type the caller's usage, and then their fixed amount",
        "To leave, give the month in which the term began. To renew, give the notice's amount.",
    ),
    "new_service": Start(
        "New service",
        "Choose the kind of building, and type its area",
        "You get a range for the year and for January. Any earlier bills give a closer one.",
    ),
}


class ReasonRow(Switch):
    def __init__(self, call: Call) -> None:
        names = {reason: start.name for reason, start in REASONS.items()}
        super().__init__("The reason for the call", names, "reason")
        self.call = call
        for number, button in enumerate(self.buttons.values(), 1):
            button.setToolTip(f"Ctrl+{number}")
        self.chosen.connect(call.set_reason)
        call.reshaped.connect(self._follow_call)
        self._follow_call()

    def _follow_call(self) -> None:
        self.show_chosen(self.call.draft.reason)


class Welcome(QWidget):
    """What to type first, and the reason's sample."""

    def __init__(self, call: Call, open_sample: Callable[[str], None]) -> None:
        super().__init__()
        self.call, self._open_sample = call, open_sample
        self.title, self.hint = basics.label(style="heading", wrap=True), basics.label(wrap=True)
        self.title.setFont(theme.font(22, bold=True))
        for label in (self.title, self.hint):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.sample = basics.button("Try a sample caller", self._try_sample)
        sample_row = basics.row(None, self.sample, None)
        self.setLayout(basics.column(None, self.title, self.hint, sample_row, None, margin=12))
        call.reshaped.connect(self._follow_call)
        self._follow_call()

    def _sample_name(self) -> str | None:
        return sample_for(self.call.desk.catalog, self.call.draft.reason)

    def _follow_call(self) -> None:
        start = REASONS[self.call.draft.reason]
        words = {form: self.call.wording().unit_word(form) for form in ("many", "title")}
        self.title.setText(start.title.format(**words))
        self.hint.setText(start.hint.format(**words))
        self.sample.setVisible(self._sample_name() is not None)

    def _try_sample(self) -> None:
        name = self._sample_name()
        if name:
            self._open_sample(name)
