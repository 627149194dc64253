"""What the window tells without a dialog: banners, the empty window's welcome, the status bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QLabel, QSizePolicy, QStatusBar, QWidget
from shiboken6 import isValid

from desktop.exhibits.samples import samples_for
from desktop.services import upkeep
from desktop.services.upkeep import Trouble
from desktop.text import phrases
from desktop.text.wording import counted, wording
from desktop.window.call.chores import Chores
from desktop.window.call.state import Call
from desktop.window.widgets import basics, prompts, theme
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.model.catalog import Catalog

Answers = dict[str, Callable[[], object] | None]
"""A banner's buttons, and what each does."""

_LONGEST_BANNER = 480
_CHANGES_NAMED = 3
NEWS_MILLISECONDS = 15_000
_TROUBLES = {
    "share": "Trouble with the share",
    "prices": "Prices may be out of date",
    "loss": "Needs a restore",
    "chore": "A backup or other chore failed",
}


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
            if isValid(banner := self._shown.pop(trouble)):
                banner.dismiss()
        for trouble in (each for each in troubles if each not in self._shown):
            answer = {"&Restore": self._restore} if trouble.kind == "loss" else {"OK": None}
            style = "fault" if trouble.kind == "loss" else ""
            self._shown[trouble] = self.show(trouble.text, {**answer}, style)
        if news := self.chores.desk.take_news():
            self.show(" ".join(news), {"OK": None})

    def show(self, text: str, answers: Answers, style: str = "") -> Banner:
        self.banners.addWidget(banner := Banner(text, answers, style))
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


class News(QLabel):
    """What has just happened, for a few seconds, in the toolbar's spare room."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, indent=16)
        self.setObjectName("quiet")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.timer = QTimer(self, singleShot=True, interval=NEWS_MILLISECONDS)
        self.timer.timeout.connect(self.clear)

    def sizeHint(self) -> QSize:
        """Ask for no width, so that long news cannot push the commands off the bar."""
        return QSize(0, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def tell(self, text: str) -> None:
        self.setText(text)
        self.setToolTip(basics.tooltip(text))
        self.timer.start()
        basics.announce(self, text)


def welcome(catalog: Catalog, open_sample: Callable[[str], None]) -> QWidget:
    title = basics.label("Type the therms from the caller's bills", "heading", wrap=True)
    title.setFont(theme.font(22, bold=True))
    hint = basics.label(
        "Enter moves from field to field, and Ctrl+G goes straight to the first month.\n"
        "Every rate is priced as you type.\n"
        "You can also paste usage (Ctrl+V), import or drop a file (Ctrl+O), "
        "or give a yearly total.",
        wrap=True,
    )
    offer = basics.label("Or try a sample caller:", "quiet")
    for each in (title, hint, offer):
        each.setAlignment(Qt.AlignmentFlag.AlignCenter)
    samples = [
        basics.button(text, partial(open_sample, name))
        for name, text in samples_for(catalog).items()
    ]
    rows = (basics.row(None, *samples[at : at + 2], None) for at in range(0, len(samples), 2))
    return basics.panel(basics.column(None, title, hint, offer, *rows, None, margin=12))


class StatusBar(QStatusBar):
    def __init__(self, call: Call, chores: Chores) -> None:
        super().__init__(sizeGripEnabled=False)
        self.call, self.chores = call, chores
        self.prices, self.catalog = basics.label(), basics.label()
        self.mark = basics.label(style="caution")
        self.prices.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setContentsMargins(8, 0, 8, 0)
        self.setFont(theme.font(13))
        self.number = basics.label()
        self.addPermanentWidget(self.number)
        call.priced.connect(self._show_number)
        self.addWidget(self.mark)
        self.addWidget(self.prices, 1)
        self.addPermanentWidget(self.catalog)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        call.settled.connect(self.refresh)
        chores.reported.connect(self.refresh)
        self.refresh()

    def _show_number(self) -> None:
        number = self.call.draft.quote
        if (text := f"Quote {number}  " if number else "") != self.number.text():
            self.number.setText(text)

    def refresh(self) -> None:
        say, comparison, parts = wording(), self.call.comparison, []
        doubted = ""
        if comparison:
            rates = comparison.in_play
            assumed = sum(not note.is_entered for note in phrases.assumptions_of(rates))
            parts = [
                f"Prices as of {say.day(comparison.priced_on)}",
                counted(assumed, "assumption"),
            ]
            if doubted := phrases.not_confirmed(say, rates):
                parts.insert(0, doubted)
        self.mark.setText(f"{say.get('unconfirmed.label')}:" if doubted else "")
        if (text := "  ·  ".join(parts)) != self.prices.text():
            self.prices.setText(text)
            self.prices.setToolTip(basics.tooltip(text))
        troubles = self.chores.troubles
        warnings = dict.fromkeys(_TROUBLES[trouble.kind] for trouble in troubles)
        self.catalog.setText("  ·  ".join((self.chores.status, *warnings)))
        self.catalog.setToolTip(basics.tooltip("\n".join(each.text for each in troubles)))
