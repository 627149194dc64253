"""Banners: what the window tells without a dialog, until it is answered."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget
from shiboken6 import isValid

from desktop.services import upkeep
from desktop.services.upkeep import Trouble
from desktop.window.call.chores import Chores
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError

Answers = dict[str, Callable[[], object] | None]
"""A banner's buttons, and what each does."""

_LONGEST_BANNER = 480
_CHANGES_NAMED = 3


class Banner(QFrame):
    """A line above the window's work. It goes when any of its buttons is pressed."""

    def __init__(self, text: str, answers: Answers, style: str = "") -> None:
        super().__init__()
        self.setObjectName("banner")
        short = text if len(text) <= _LONGEST_BANNER else f"{text[:_LONGEST_BANNER]}…"
        self.text = basics.label(short, style, wrap=True)
        self.text.setToolTip(basics.tooltip(text))
        self.buttons = {
            name: basics.button(name, partial(self._answer, act)) for name, act in answers.items()
        }
        layout = basics.row(self.text, *self.buttons.values(), margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def dismiss(self) -> None:
        self.hide()
        self.deleteLater()

    def _answer(self, act: Callable[[], object] | None) -> None:
        self.dismiss()
        if act:
            act()


class Alerts(QObject):
    """Turns what the chores find into banners. Each trouble has one, for as long as it lasts."""

    restored = Signal()

    def __init__(self, chores: Chores, banners: QBoxLayout, window: QWidget) -> None:
        super().__init__(window)
        self.chores, self.banners, self.window = chores, banners, window
        self._shown: dict[Trouble, Banner] = {}
        self._of_changes = BannerSlot(self)
        chores.reported.connect(self.refresh)

    def refresh(self) -> None:
        # A share that is down for a while is common, and the status bar says it.
        troubles = [trouble for trouble in self.chores.troubles if trouble.kind != "share"]
        for trouble in [each for each in self._shown if each not in troubles]:
            banner = self._shown.pop(trouble)
            if isValid(banner):
                banner.dismiss()
        for trouble in (each for each in troubles if each not in self._shown):
            if trouble.kind == "loss":
                self._shown[trouble] = self.show(trouble.text, {"&Restore": self._restore}, "fault")
            else:
                self._shown[trouble] = self.show(trouble.text, {"OK": None})
        news = self.chores.desk.take_news()
        if news:
            self.show(" ".join(news), {"OK": None})

    def show(self, text: str, answers: Answers, style: str = "") -> Banner:
        banner = Banner(text, answers, style)
        self.banners.addWidget(banner)
        banner.show()
        basics.announce(banner, text)
        return banner

    def show_changes(self, changes: list[str]) -> None:
        """Say how the catalog changed, in place of what was said the last time."""
        rest = len(changes[_CHANGES_NAMED:])
        more = f" The catalog's log has {rest:,} more." if rest else ""
        text = f"The catalog has changed. {'. '.join(changes[:_CHANGES_NAMED])}.{more}"
        self._of_changes.show(text, {"OK": None})

    def _restore(self) -> None:
        home = self.chores.desk.home
        run_job(
            self.window, lambda _: upkeep.restore(home), self._restored, self._failed, "Restoring"
        )

    def _restored(self, report: list[str]) -> None:
        self.show(" ".join(report), {"OK": None})
        self.restored.emit()

    def _failed(self, error: InputError) -> None:
        self._shown = {each: b for each, b in self._shown.items() if isValid(b) and b.isVisible()}
        self.refresh()
        prompts.show_error(self.window, "Nothing was restored", error)


class BannerSlot:
    """A place for one banner at a time."""

    def __init__(self, alerts: Alerts) -> None:
        self.alerts = alerts
        self._banner: Banner | None = None

    def show(self, text: str, answers: Answers, style: str = "") -> None:
        self.clear()
        self._banner = self.alerts.show(text, answers, style)

    def clear(self) -> None:
        if self._banner and isValid(self._banner):
            self._banner.dismiss()
        self._banner = None
