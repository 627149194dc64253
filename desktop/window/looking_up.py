"""Entering an account number: it fills this call, or else it starts another customer's."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.draft.places import ACCOUNT, with_value
from desktop.draft.reopening import draft_of_caller
from desktop.services.look_up import Caller, look_up
from desktop.services.upkeep import PATIENT_SECONDS
from desktop.window.call.history import History
from desktop.window.holding import Holding, caller_name
from desktop.window.notices import Alerts, BannerSlot
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.storage.quotes.customer import is_same_account, names_agree


class LookingUp(QObject):
    told = Signal(str)
    """Sent with why the account number brought no caller, or with nothing when it is tried."""

    def __init__(self, holding: Holding, alerts: Alerts, window: QWidget) -> None:
        super().__init__(window)
        self.call, self.holding, self.window = holding.call, holding, window
        self._question, self._correction = BannerSlot(alerts), BannerSlot(alerts)
        self._job: object = None
        """Stands for the one look-up whose answer is still wanted."""
        self.is_checking = False
        """Whether the call waits to learn if a number is its own customer's."""
        self.call.switched.connect(self._follow_call)
        self.call.reshaped.connect(self._drop_if_undone)

    def enter(self, number: str) -> None:
        """Take a number that was typed. Another than the call's own starts another call."""
        call, own = self.call, self.call.account
        is_unproven = not own or call.history.is_unproven
        if own and not is_same_account(number, own):
            self._leave_for(number)
        elif own and call.draft.source and number != own:
            call.refresh()
            self._check(number)  # The billing system may have both 42 and 0042.
        elif number and is_unproven and call.draft.customer.name.strip():
            call.history.is_unproven = True
            self._give_account(number)
            self._check(number)
        else:
            self._give_account(number)
            self._start()

    def open(self, number: str) -> None:
        """Take a caller whom the billing system names, apart from whatever has been typed."""
        own = self.call.draft.customer.account.strip()
        if own and is_same_account(number, own):
            self.enter(number)
        elif self._start_call(number):
            self._start()

    def retry(self) -> None:
        self.enter(self.call.draft.customer.account.strip())

    def _start(self) -> None:
        """Look up the call's own account, without holding up the typing."""
        number = self.call.draft.customer.account.strip()
        self._forget()
        self.call.history.awaits_look_up = bool(number)
        if number:
            self._job = job = object()
            work = partial(self._read, number)
            run_job(self, work, partial(self._found, job), partial(self._failed, job))

    def _check(self, number: str) -> None:
        """Look up a number that may prove another customer's. The call waits for the answer."""
        self._forget()
        self._job = job = object()
        self.is_checking = True
        run_job(
            self.window,
            partial(self._read, number),
            partial(self._checked, job, number),
            partial(self._failed, job),
            f"Looking up {number}",
        )

    def _read(self, number: str, _: object) -> Caller | None:
        return look_up(self.call.desk, number, PATIENT_SECONDS)

    def _give_account(self, number: str) -> None:
        if number != self.call.draft.customer.account:
            self.call.change(with_value(self.call.draft, ACCOUNT, number))
        self.call.history.keep_account()

    def _start_call(self, number: str) -> bool:
        """Begin a call for an account. False if the one in hand could not be put on hold."""
        left = self.call.draft
        if not self.holding.start_another():
            self.call.refresh()
            return False
        if not left.is_begun:  # Its reason was chosen for this caller, and not for one before.
            self.call.draft = replace(self.call.draft, reason=left.reason)
        self._give_account(number)
        return True

    def _leave_for(self, number: str) -> None:
        """Start another account's call. A number that was typed by hand may only be mistyped."""
        left = self.call.history
        if not self._start_call(number):
            return
        self._start()
        if left.draft.is_begun and not left.draft.source:
            name = caller_name(left.draft) or "the last caller"
            self._offer_correction(f"This is a new call, apart from the one with {name}.", left)

    def _offer_correction(self, text: str, left: History) -> None:
        correct = partial(self._correct, left, self.call.draft.customer.account)
        self._correction.show(text, {"It is the &same caller": correct, "OK": None})

    def _correct(self, left: History, number: str) -> None:
        if self.holding.take_back(left):
            left.account, left.is_unproven = "", False
            self._give_account(number)
            self._start()

    def _checked(self, job: object, number: str, caller: Caller | None) -> None:
        draft, left = self.call.draft, self.call.history
        if job is not self._job:
            return
        self._settle()
        left.is_unproven = False
        if caller is None:
            return
        if draft.source:
            if caller.account != draft.customer.account:
                self._leave_for(number)
            else:
                self._found(job, caller)
        elif names_agree(caller.name, draft.customer.name):
            self._found(job, caller)
        else:
            left.take_account_back()
            if self._start_call(number):
                self._take(caller)
                name = caller_name(left.draft)
                text = f"Account {number} is not in the name of {name}, so this is a new call."
                self._offer_correction(text, left)

    def _found(self, job: object, caller: Caller | None) -> None:
        if job is not self._job:
            return
        if caller is None:
            self._settle()
        elif not self.call.draft.has_usage:
            self._take(caller)
        else:
            self.call.history.awaits_look_up = True
            self._question.show(
                f"Account {caller.account} ({caller.name or 'no name'}) has bills on file, and "
                "this call has usage already.",
                {
                    "&Use the account's": partial(self._take, caller),
                    "&Keep this call": self._settle,
                },
            )

    def _take(self, caller: Caller) -> None:
        self._settle()
        with prompts.telling(self.window, "The account was not opened"):
            self.call.change(draft_of_caller(caller, self.call.draft))

    def _failed(self, job: object, error: InputError) -> None:
        if job is self._job:
            self._settle()
            self.told.emit(error.problems[0].text)

    def _settle(self) -> None:
        self.call.history.awaits_look_up = False
        self.is_checking = False

    def _forget(self) -> None:
        self._job, self.is_checking = None, False
        self._question.clear()
        self.told.emit("")

    def _follow_call(self) -> None:
        """Leave the last call's look-up with it, and take up the one that this call awaits."""
        self._forget()
        self._correction.clear()
        if self.call.history.awaits_look_up:
            self._start()

    def _drop_if_undone(self) -> None:
        """Drop the look-up of a number that Undo has taken out of the call."""
        if not is_same_account(self.call.draft.customer.account, self.call.history.account):
            self._forget()
