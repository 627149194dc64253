"""Filling the call from an account number. The look-up never holds up the typing."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.draft.reopening import draft_of_caller
from desktop.services.look_up import Caller, look_up
from desktop.services.upkeep import PATIENT_SECONDS
from desktop.window.call.state import Call
from desktop.window.notices import Alerts
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError


class LookingUp(QObject):
    told = Signal(str)
    """Sent with what to show under the account number when it brought no caller."""

    def __init__(self, call: Call, alerts: Alerts, window: QWidget) -> None:
        super().__init__(window)
        self.call, self.alerts, self.window = call, alerts, window

    def start(self) -> None:
        if number := self._number():
            run_job(
                self,
                lambda _: look_up(self.call.desk, number, PATIENT_SECONDS),
                partial(self._found, number),
                partial(self._failed, number),
            )

    def _number(self) -> str:
        return self.call.draft.customer.account.strip()

    def _found(self, number: str, caller: Caller | None) -> None:
        if caller is None or number != self._number():
            return
        if not self.call.draft.has_usage:
            self._take(caller, keep_typed=True)
            return
        name = caller.case["customer"].get("name") or "no name"
        self.alerts.show(
            f"Account {number} ({name}) has bills on file, and this call has usage already.",
            {"&Use the account's": partial(self._take, caller, False), "&Keep this call": None},
        )

    def _take(self, caller: Caller, keep_typed: bool) -> None:
        with prompts.telling(self.window, "The account was not opened"):
            self.call.change(draft_of_caller(caller, self.call.draft if keep_typed else None))

    def _failed(self, number: str, error: InputError) -> None:
        if number == self._number():
            self.told.emit(error.problems[0].text)
