"""The banner of the representative's own call-backs that are due."""

from datetime import date

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from desktop.text.wording import counted
from desktop.window.call.chores import Chores
from desktop.window.notices import Alerts, BannerSlot
from desktop.window.outcomes import Outcomes
from rates_db.storage.quotes.call_backs import CallBack

_MOST_NAMED = 2


class CallBacks(QObject):
    """The banner stays until each call-back is settled, or is put off for the day."""

    def __init__(self, chores: Chores, outcomes: Outcomes, alerts: Alerts, window: QWidget) -> None:
        super().__init__(window)
        self.chores, self.outcomes = chores, outcomes
        self._banner = BannerSlot(alerts)
        self._shown: list[CallBack] = []
        self._put_off: dict[CallBack, date] = {}
        chores.call_backs_read.connect(self.refresh)

    def refresh(self) -> None:
        due = self.chores.call_backs
        if all(self._put_off.get(each) == date.today() for each in due):
            due = []
        if due == self._shown:
            return
        self._shown = due
        self._banner.clear()
        if due:
            self._banner.show(_text(due), {"Show &call-backs": self._list, "Not today": self._wait})

    def _list(self) -> None:
        from desktop.window.dialogs.find_quote import FindQuote

        self._shown = []
        window, quoting = self.outcomes.window, self.outcomes.quoting
        dialog = FindQuote(window, quoting, self.outcomes.record_outcome, scope="mine")
        dialog.finished.connect(self.chores.run)
        dialog.open()

    def _wait(self) -> None:
        self._put_off, self._shown = dict.fromkeys(self._shown, date.today()), []


def _text(due: list[CallBack]) -> str:
    """The banner's sentence: how many are due, and the first few callers."""
    headings = [each.heading for each in due[:_MOST_NAMED]]
    names = "; ".join(each.name or each.account or f"quote {each.number}" for each in headings)
    more = f"; and {len(due) - _MOST_NAMED:,} more" if len(due) > _MOST_NAMED else ""
    return f"You have {counted(len(due), 'call-back')} due: {names.rstrip('.')}{more}."
