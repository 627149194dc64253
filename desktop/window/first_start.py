"""The first start's questions, on a line above the board: the desk's utility, and who is at it."""

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from desktop.services.desk import Desk
from desktop.text.wording import counted
from desktop.window.call.state import Call
from desktop.window.widgets import basics, prompts
from rates_db.model.case import ANY_UTILITY

_FIVE = 5


def asks_utility(desk: Desk) -> bool:
    """Whether nobody has said which utility this is: no policy, no setting and no catalog."""
    is_decided = "utility" in desk.policy.locked or "utility" in desk.policy.preset
    return desk.utility == ANY_UTILITY and not is_decided


def asks_name(desk: Desk) -> bool:
    return not (desk.settings.representative or "representative" in desk.policy.locked)


def may_start(desk: Desk) -> bool:
    """Whether a utility can be set up here at once. On a share, that is done in a draft."""
    return desk.share is None and desk.policy.analyst_tools and desk.policy.catalog_editing


class FirstStart(QFrame):
    saved = Signal()
    start_wanted = Signal(str)
    """It carries the name that is typed so far."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.call, desk = call, call.desk
        count = len(desk.catalog.codes("rate"))
        every = "Compare all five" if count == _FIVE else f"Compare all {counted(count, 'rate')}"
        utilities = [(each.code, each.short_name) for each in desk.catalog.utilities.values()]
        self.utility = basics.DropDown([(ANY_UTILITY, every), *utilities], letters=15)
        self.name = QLineEdit(placeholderText="It signs your letters")
        self.name.setMaximumWidth(240)
        self.name.returnPressed.connect(self.save)
        row = basics.row(margin=6)
        if asks_utility(desk):
            row.addWidget(basics.label_for("Which utility is this?", self.utility))
            row.addWidget(self.utility)
        if asks_name(desk):
            row.addWidget(basics.label_for("Your name", self.name))
            row.addWidget(self.name, 1)
        self.done = basics.button("Save", self.save)
        row.addWidget(self.done)
        row.addStretch()
        lines = basics.column(row, spacing=0)
        self.start = basics.button("Start with my utility…", self._ask_to_start, "link")
        if asks_utility(desk) and may_start(desk):
            other = basics.row(basics.label("Not in the list?"), self.start, None)
            other.setContentsMargins(6, 0, 6, 4)
            lines.addLayout(other)
        self.setLayout(lines)

    def _ask_to_start(self) -> None:
        self.start_wanted.emit(self.name.text().strip())

    def save(self) -> None:
        desk = self.call.desk
        settings, usual = desk.settings, desk.utility
        if asks_utility(desk):
            settings = replace(settings, utility=self.utility.value())
        if asks_name(desk):
            settings = replace(settings, representative=self.name.text().strip())
        with prompts.telling(self, "Your answers were not saved"):
            desk.change_settings(settings)
            if self.call.draft.is_blank:
                self.call.follow_catalog(usual)
            self.hide()
            self.saved.emit()
