"""The window's side of the desk's chores. None of it runs on the window's thread."""

from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.services import upkeep
from desktop.services.desk import Desk
from desktop.text.wording import counted
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError

FIRST_MILLISECONDS = 300
EVERY_MILLISECONDS = 60_000
_PATIENT_SECONDS = 3600


class Chores(QObject):
    reported = Signal()
    """`status` has changed, and a newer catalog may be waiting on the desk."""

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.desk, self.busy = desk, False
        self.status = upkeep.catalog_age(desk)
        self.troubles: list[str] = []
        self.timer = QTimer(self, singleShot=True, interval=FIRST_MILLISECONDS)
        self.timer.timeout.connect(self.run)
        self.timer.start()

    def run(self) -> None:
        """Do a round of chores. The catalog is reported first, since the quotes can take long."""
        if not self.busy:
            self.busy = True
            run_job(self, lambda _: self._chores(catalog=True), self._after_catalog, self._failed)

    def _chores(self, catalog: bool) -> tuple[list[str], str]:
        troubles = upkeep.keep_in_step(self.desk, _PATIENT_SECONDS, catalog, not catalog)
        status = self.status
        with suppress(InputError):
            status = upkeep.catalog_age(self.desk)
            if not catalog:
                self.desk.quotes.prepare_search()
                upkeep.back_up_daily(self.desk)
            if troubles and (waiting := self.desk.quotes.waiting()):
                status += f"; {counted(waiting, 'quote')} waiting for the share"
        return troubles, status

    def _after_catalog(self, result: tuple[list[str], str]) -> None:
        self.troubles, self.status = result
        self.reported.emit()
        run_job(self, lambda _: self._chores(catalog=False), self._after_quotes, self._failed)

    def _failed(self, error: InputError) -> None:
        self._after_quotes(([str(error)], self.status))

    def _after_quotes(self, result: tuple[list[str], str]) -> None:
        self.troubles, self.status = list(dict.fromkeys(self.troubles + result[0])), result[1]
        self.busy = False
        self.timer.start(EVERY_MILLISECONDS)
        self.reported.emit()
