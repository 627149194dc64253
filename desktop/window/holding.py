"""Calls that wait: those put on hold, and those that a crash or a closing left unfinished."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from desktop.draft.model import Draft
from desktop.window.call.autosave import Autosave, WaitingCall
from desktop.window.call.quoting import Quoting
from desktop.window.notices import Alerts, Answers, Banner
from desktop.window.widgets import prompts

_MOST_SHOWN = 3


def caller_name(draft: Draft) -> str:
    return " · ".join(filter(None, (draft.customer.name.strip(), draft.customer.account.strip())))


class Holding(QObject):
    """Each waiting call is a file, so it survives a crash, and the first few have a banner."""

    switched = Signal()

    def __init__(
        self, autosave: Autosave, quoting: Quoting, alerts: Alerts, window: QWidget
    ) -> None:
        super().__init__(window)
        self.call, self.autosave, self.quoting = autosave.call, autosave, quoting
        self.alerts, self.window = alerts, window
        self.waiting = list(autosave.left_calls())
        self._left = set(self.waiting)
        self._banners: list[Banner] = []
        self._show()

    def hold(self, start_another: Callable[[], None]) -> None:
        """Put the call on hold. With no call in hand, go back to the one that was held last."""
        if self.call.draft.is_blank:
            for each in self.waiting[:1]:
                self._resume(each)
        elif self.put_aside():
            self.call.take_over(self.call.blank())
            self.autosave.save()
            self.switched.emit()
            start_another()

    def put_aside(self) -> bool:
        """Add the call to those that wait. False if it could not be kept, which has been said."""
        with prompts.telling(self.window, "The call was not put on hold"):
            self.waiting.insert(0, self.autosave.put_aside())
            self._show()
            return True
        return False

    def make_room(self) -> bool:
        """Put an unfinished call on hold, so that another can take its place."""
        return self.call.draft.is_blank or bool(self.quoting.quote) or self.put_aside()

    def _resume(self, waiting: WaitingCall) -> None:
        if self.make_room():
            self.call.take_over(waiting.draft)
            self.autosave.save()
            self._discard(waiting)
            self.switched.emit()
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
        for banner in filter(isValid, self._banners):
            banner.dismiss()
        self._banners = []
        for at, each in enumerate(self.waiting[:_MOST_SHOWN]):
            name, more = caller_name(each.draft) or "a caller", len(self.waiting) - _MOST_SHOWN
            state = "was not finished" if each in self._left else "is on hold"
            text = f"The call with {name} {state}."
            if at == _MOST_SHOWN - 1 and more > 0:
                text += f" Calls waiting after it: {more}."
            key = "" if at else "&"
            answers: Answers = {
                f"{key}Return to it": partial(self._resume, each),
                f"{key}Discard it": partial(self._ask_to_discard, each),
            }
            self._banners.append(self.alerts.show(text, answers))

    def forget_deleted(self) -> None:
        """Stop offering a call whose customer has since been deleted."""
        for each in [each for each in self.waiting if not each.path.exists()]:
            self._discard(each)

    def release(self) -> None:
        """Leave the waiting calls for the next start."""
        for each in self.waiting:
            each.lock.unlock()
