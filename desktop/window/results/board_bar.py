"""The line under the columns: what is not shown, and the keys that change what is."""

from collections.abc import Callable

from PySide6.QtWidgets import QSizePolicy, QWidget

from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.widgets import basics


class BoardBar(QWidget):
    def __init__(self, call: Call, add_offer: Callable[[], None]) -> None:
        super().__init__()
        self.call = call
        self.text = basics.label(style="quiet")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.offer = basics.button("Add an offer (F6)", add_offer, "link")
        self.switch = basics.button("All rates (F5)", self.toggle, "link")
        self.setLayout(row := basics.row(self.text, self.offer, self.switch, spacing=12))
        row.setStretch(0, 1)
        call.settled.connect(self._refresh)
        self.hide()

    def toggle(self) -> None:
        self.call.show_all(not self.call.shows_all)

    def _refresh(self) -> None:
        call, comparison = self.call, self.call.comparison
        if comparison is None and call.problems:
            return  # The window does not jump while a field is mended.
        self.setVisible(comparison is not None and comparison.knows_utility)
        if call.advice is None:
            return
        text = "  ".join(map(wording(), call.advice.board.not_shown))
        self.text.setText(text)
        self.text.setToolTip(basics.tooltip(text))
        self.switch.setText("Caller's choices (F5)" if call.shows_all else "All rates (F5)")
        self.switch.setAccessibleName(self.switch.text())
