"""The window's side of the desk's chores. None of it runs on the window's thread."""

from contextlib import suppress
from datetime import date

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.services import upkeep
from desktop.services.desk import SHARE_SECONDS, Desk
from desktop.services.upkeep import PATIENT_SECONDS, Trouble
from desktop.text.wording import counted
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.storage.quotes.call_backs import CallBack, due_call_backs

FIRST_MILLISECONDS = 300
EVERY_MILLISECONDS = 60_000


class Chores(QObject):
    """A round each minute. Whatever goes wrong in one, the next still comes."""

    reported = Signal()
    """`status` or `troubles` has changed, and a newer catalog may be waiting on the desk."""
    call_backs_read = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.desk, self.busy = desk, False
        self.status = upkeep.catalog_age(desk) if desk.share else ""
        """The catalog's age. With no share it is not shown, and waits for the first round."""
        self.call_backs: list[CallBack] = []
        """The representative's own that are due."""
        self._of_catalog: list[Trouble] = []
        self._of_quotes: list[Trouble] = []
        self._pages_read_on: date | None = None
        self.timer = QTimer(self, singleShot=True, interval=FIRST_MILLISECONDS)
        self.timer.timeout.connect(self.run)
        self.timer.start()

    @property
    def troubles(self) -> list[Trouble]:
        return list(dict.fromkeys(self._of_catalog + self._of_quotes))

    def run(self) -> None:
        """Do a round of chores. The share can take long, so what this desk knows comes first."""
        if not self.busy:
            self.busy = True
            run_job(self, self._read_call_backs, self._after_call_backs, self._failed)

    def send_now(self) -> int:
        """Send what is waiting for the share, within a few seconds. Returns how much is left."""
        if upkeep.unsent(self.desk):
            upkeep.trade_quotes(self.desk, SHARE_SECONDS)
        return upkeep.unsent(self.desk)

    def _read_call_backs(self, _: object) -> list[CallBack]:
        with suppress(InputError):  # The quotes' chores report a damaged file.
            return due_call_backs(self.desk.quotes, date.today(), self.desk.user)
        return self.call_backs

    def _after_call_backs(self, due: list[CallBack]) -> None:
        self.call_backs = due
        run_job(self, self._catalog_chores, self._after_catalog, self._failed)
        self.call_backs_read.emit()

    def _catalog_chores(self, _: object) -> tuple[list[Trouble], str]:
        is_due = self._pages_read_on != date.today()
        self._pages_read_on = date.today()
        troubles = upkeep.check_files(self.desk, quote_pages=is_due)
        troubles += upkeep.take_catalog(self.desk, PATIENT_SECONDS)
        return troubles, self._status(with_waiting=False)

    def _quote_chores(self, progress: object) -> tuple[list[Trouble], str, list[CallBack]]:
        troubles = upkeep.trade_quotes(self.desk, PATIENT_SECONDS)
        with suppress(InputError):  # The next round reports it.
            self.desk.quotes.prepare_search()
        status = self._status(with_waiting=bool(troubles and self.desk.share))
        return troubles, status, self._read_call_backs(progress)

    def _status(self, with_waiting: bool) -> str:
        with suppress(InputError):
            waiting = self.desk.quotes.waiting() if with_waiting else 0
            more = f"; {counted(waiting, 'quote')} waiting for the share" if waiting else ""
            return upkeep.catalog_age(self.desk) + more
        return self.status

    def _after_catalog(self, result: tuple[list[Trouble], str]) -> None:
        self._of_catalog, self.status = result
        run_job(self, self._quote_chores, self._after_quotes, self._failed)
        self.reported.emit()

    def _after_quotes(self, result: tuple[list[Trouble], str, list[CallBack]]) -> None:
        self._of_quotes, self.status, self.call_backs = result
        self.busy = False
        self.timer.start(EVERY_MILLISECONDS)
        self.call_backs_read.emit()
        self.reported.emit()

    def _failed(self, error: InputError) -> None:
        self._after_quotes(([Trouble("chore", str(error))], self.status, self.call_backs))
