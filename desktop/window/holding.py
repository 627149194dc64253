"""Calls that wait: those put on hold, and those that a crash or a closing left unfinished."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.draft.model import Draft
from desktop.window.call.autosave import Autosave, CallFile, UnreadableCall, WaitingCall
from desktop.window.call.history import History
from desktop.window.call.quoting import Quoting
from desktop.window.notices import Alerts, Answers, BannerSlot
from desktop.window.widgets import prompts
from rates_db.base.dates import us_date

_MOST_SHOWN = 3


def caller_name(draft: Draft) -> str:
    return " · ".join(filter(None, (draft.customer.name.strip(), draft.customer.account.strip())))


class Holding(QObject):
    """Each waiting call is a file, so it survives a crash, and the first few have a banner."""

    started = Signal()
    """An empty call has taken the place of another."""

    def __init__(
        self, autosave: Autosave, quoting: Quoting, alerts: Alerts, window: QWidget
    ) -> None:
        super().__init__(window)
        self.call, self.autosave, self.quoting = autosave.call, autosave, quoting
        self.window = window
        left = list(autosave.left_calls())
        self.waiting = [each for each in left if isinstance(each, WaitingCall)]
        self._unreadable = [each for each in left if isinstance(each, UnreadableCall)]
        self._from_earlier_run = set(self.waiting)
        self._banners = [BannerSlot(alerts) for _ in range(_MOST_SHOWN)]
        self._loss = BannerSlot(alerts)
        self._show()
        self._show_loss()

    def hold(self) -> None:
        """Put the call on hold. With no call in hand, go back to the one that was held last."""
        if self.call.is_untouched or self.call.draft.is_unchanged_sample:
            if self.waiting:
                self._resume(self.waiting[0])
        else:
            self._hold_and_start()

    def start_another(self) -> bool:
        """Begin an empty call, with an unfinished one on hold. False if it could not be kept."""
        if self._is_unfinished():
            return self._hold_and_start()
        self.call.start_anew()
        self.started.emit()
        return True

    def take_back(self, history: History) -> bool:
        """Return to a call that was left by mistake. False if it has since been discarded."""
        held = [each for each in self.waiting if each.history is history]
        if not held and not self.call.can_undo_to(history):
            return False
        self.call.go_on_with(history)
        self.autosave.save()
        for each in held:
            self._discard(each)
        return True

    def _is_unfinished(self) -> bool:
        return self.call.draft.is_begun and not self.quoting.quote

    def _hold_and_start(self) -> bool:
        if not self._put_aside():
            return False
        self.call.take_over(History(self.call.blank()))
        self.autosave.save()
        self.started.emit()
        return True

    def _put_aside(self) -> bool:
        """Add the call to those that wait. If that fails, show the error and return False."""
        with prompts.telling(self.window, "The call was not put on hold"):
            self.waiting.insert(0, self.autosave.put_aside())
            self._show()
            return True
        return False  # `telling` has shown the error and suppressed it.

    def _resume(self, waiting: WaitingCall) -> None:
        draft = self.call.draft
        is_nobodys = draft.is_blank or draft.is_unchanged_sample
        if is_nobodys or self.quoting.quote or self._put_aside():
            self.call.take_over(waiting.history)
            self.autosave.save()
            self._discard(waiting)
        self._show()

    def _discard(self, waiting: WaitingCall) -> None:
        waiting.discard()
        self.waiting.remove(waiting)
        self._show()

    def _ask_to_discard(self, waiting: WaitingCall) -> None:
        name = caller_name(waiting.draft) or "a caller"
        text = f"Discard the call with {name}? It cannot be brought back."
        if prompts.ask(self.window, "Discard", text, "Discard", "Keep") == "Discard":
            self._discard(waiting)
        self._show()

    def _show(self) -> None:
        for banner in self._banners:
            banner.clear()
        for at, each in enumerate(self.waiting[:_MOST_SHOWN]):
            name, more = caller_name(each.draft) or "a caller", len(self.waiting) - _MOST_SHOWN
            state = "was not finished" if each in self._from_earlier_run else "is on hold"
            text = f"The call with {name} {state}."
            if at == _MOST_SHOWN - 1 and more > 0:
                text += f" Calls waiting after it: {more}."
            mnemonic = "&" if at == 0 else ""
            answers: Answers = {
                f"{mnemonic}Return to it": partial(self._resume, each),
                f"{mnemonic}Discard it": partial(self._ask_to_discard, each),
            }
            self._banners[at].show(text, answers)

    def _show_loss(self) -> None:
        """Tell of the newest call that cannot be read. The next follows when it is discarded."""
        self._loss.clear()
        if self._unreadable:
            each = self._unreadable[0]
            when = f"{us_date(each.saved_at)} at {each.saved_at:%I:%M %p}".replace(" 0", " ")
            text = (
                f"An unfinished call of {when} cannot be brought back. Its file is damaged, or is "
                "from a newer RateDesk."
            )
            if len(self._unreadable) > 1:
                text += f" Others like it: {len(self._unreadable) - 1}."
            answers: Answers = {"Discard it": partial(self._give_up, each), "Not now": None}
            self._loss.show(text, answers, "fault")

    def _give_up(self, unreadable: UnreadableCall) -> None:
        unreadable.discard()
        self._unreadable.remove(unreadable)
        self._show_loss()

    def forget_deleted(self) -> None:
        """Stop offering a call whose customer has since been deleted."""
        for each in [each for each in self.waiting if not each.path.exists()]:
            self._discard(each)
        for lost in [each for each in self._unreadable if not each.path.exists()]:
            self._give_up(lost)

    def release(self) -> None:
        """Leave the waiting calls for the next start."""
        files: list[CallFile] = [*self.waiting, *self._unreadable]
        for each in files:
            each.lock.unlock()
