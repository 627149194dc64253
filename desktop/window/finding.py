"""Finding a caller by name, address or phone. It ends in a number, which is then looked up."""

from functools import partial
from typing import cast

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from desktop.services.look_up import Found, find
from desktop.services.upkeep import PATIENT_SECONDS
from desktop.text.wording import counted
from desktop.window.inputs.account_field import AccountField
from desktop.window.inputs.account_list import AccountList
from desktop.window.inputs.account_notes import AccountNotes
from desktop.window.looking_up import LookingUp
from desktop.window.widgets import basics
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError

MOST_LISTED = 20
_NO_ACCOUNTS = "No accounts are loaded, so there are none to search. Type the name under Name."


def _has_digit(text: str) -> bool:
    return any(char.isdigit() for char in text)


class Finding(QObject):
    def __init__(self, field: AccountField, notes: AccountNotes, looking_up: LookingUp) -> None:
        super().__init__(looking_up.window)
        self.field, self.notes, self.looking_up = field, notes, looking_up
        self.list = AccountList(field.edit, looking_up.window)
        self.list.picked.connect(field.take_and_go_on)
        field.searched.connect(self._search)
        field.search_ended.connect(self._clear)
        notes.insisted.connect(lambda: field.take_and_go_on(field.edit.text().strip()))
        looking_up.told.connect(field.follow_failure)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_focus)

    def _search(self, text: str) -> None:
        """Search. The call waits, since the text may prove to be another customer's number."""
        desk = self.field.call.desk
        self.looking_up.is_checking = True
        run_job(
            self.looking_up.window,
            lambda _: find(desk, text, MOST_LISTED, PATIENT_SECONDS),
            partial(self._found, text),
            self._failed,
            f"Looking for {text}",
        )

    def _found(self, text: str, found: Found | None) -> None:
        self.looking_up.is_checking = False
        if not self.field.has_words:
            return
        if found is None and not _has_digit(text):
            self._advise(_NO_ACCOUNTS, may_be_number=True)
        elif found is None or found.is_number:
            self.field.take(text)
        elif found.advice:
            self._advise(found.advice, may_be_number=_has_digit(text) and not found.has_more)
        else:
            self.notes.show_advice("", may_be_number=False)
            self.list.offer(found.matches)
            basics.announce(self.list, f"{counted(len(found.matches), 'account')} found.")

    def _failed(self, error: InputError) -> None:
        self.looking_up.is_checking = False
        if self.field.has_words:
            self._advise(error.problems[0].text, may_be_number=True)

    def _advise(self, advice: str, may_be_number: bool) -> None:
        self.notes.show_advice(advice, may_be_number)
        self.field.edit.setFocus()

    def _clear(self) -> None:
        self.list.withdraw()
        self.notes.show_advice("", may_be_number=False)

    def _follow_focus(self, _: QWidget | None, now: QWidget | None) -> None:
        """Drop the words when the user goes on, so that the box shows whose call it is."""
        if not self.field.has_words or self.looking_up.is_checking:
            return
        if now is self.field.edit:
            self.list.withdraw()
        elif now not in (None, self.list, self.notes.again):
            self.field.abandon()
