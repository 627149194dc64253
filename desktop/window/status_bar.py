"""The window's last line: how sure the prices are, and for a few seconds what just happened."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from desktop.text import phrases
from desktop.text.wording import counted
from desktop.window.call.chores import Chores
from desktop.window.call.state import Call
from desktop.window.widgets import basics, theme

_NEWS_MILLISECONDS = 15_000
_TROUBLES = {
    "share": "Trouble with the share",
    "prices": "Prices may be out of date",
    "loss": "Needs a restore",
    "chore": "A backup or other chore failed",
}
_WIDE = 1020
"""From this width there is room for the catalog's age."""


class StatusBar(QWidget):
    def __init__(self, call: Call, chores: Chores) -> None:
        super().__init__()
        self.call, self.chores = call, chores
        self.mark, self.catalog = basics.label(style="caution"), basics.label(style="quiet")
        self.prices, self.news = basics.label(style="quiet", wrap=True), basics.label(wrap=True)
        labels = (self.mark, self.prices, self.news, self.catalog)
        for label in labels:
            label.setFont(theme.font(13))
        row = basics.row(*labels, spacing=10)
        self.setLayout(row)
        row.setContentsMargins(0, 0, 0, 3)
        row.setStretch(1, 1)
        row.setStretch(2, 1)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._timer = QTimer(self, singleShot=True, interval=_NEWS_MILLISECONDS)
        self._timer.timeout.connect(self._end_news)
        call.switched.connect(self._end_news)
        call.settled.connect(self.refresh)
        chores.reported.connect(self.refresh)
        self.tell("")

    def tell(self, news: str) -> None:
        self.news.setText(news)
        self.news.setVisible(bool(news))
        self.prices.setVisible(not news)
        self._timer.start()
        basics.announce(self, news)
        self.refresh()

    def _end_news(self) -> None:
        self.tell("")
        self._timer.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_catalog()
        super().resizeEvent(event)

    def refresh(self) -> None:
        say, comparison, unconfirmed = self.call.wording(), self.call.comparison, ""
        parts = [f"Quote {self.call.draft.quote}"] if self.call.draft.quote else []
        if comparison:
            rates = comparison.in_play
            assumed = sum(not note.is_entered for note in phrases.assumptions_of(rates))
            parts.append(f"Prices as of {say.day(comparison.priced_on)}")
            parts.append(counted(assumed, "assumption"))
            unconfirmed = phrases.not_confirmed(say, rates)
        self.mark.setText(say.get("unconfirmed.label"))
        self.mark.setToolTip(basics.tooltip(unconfirmed))
        self.mark.setVisible(bool(unconfirmed))
        self.prices.setText("  ·  ".join(parts))
        self._show_catalog()

    def _show_catalog(self) -> None:
        """Show any trouble, and on a share the catalog's age if there is room."""
        troubles, status = self.chores.troubles, self.chores.status
        shows_age = self.call.desk.share is not None and self.width() >= _WIDE
        parts = [status] if shows_age else []
        if troubles:
            parts.append(_TROUBLES[troubles[0].kind])
        self.catalog.setText("  ·  ".join(parts))
        details = (status, *(trouble.text for trouble in troubles))
        self.catalog.setToolTip(basics.tooltip("\n".join(details)))
