"""Running a job for the window, which is always called back with its result or its error."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from desktop.services import error_log
from desktop.window.widgets.basics import label
from rates_db.base.errors import InputError
from rates_db.base.jobs import Job
from rates_db.base.progress import Progress

T = TypeVar("T")
_QUICK_SECONDS = 0.25
_POLL_MILLISECONDS = 50
_STEPS = 1000


def run_job(
    owner: QObject,
    work: Callable[[Progress], T],
    on_result: Callable[[T], object],
    on_error: Callable[[InputError], object],
    title: str = "",
) -> None:
    """Do `work` off the window's thread. One callback follows on it, unless `owner` is gone.

    With a `title` the user waits for the job, and a slow one shows its progress and Cancel.
    Canceling gives the error `Canceled`. An unexpected error is logged, and worded for the user.
    """
    job = Job(work)
    watcher = _Watcher(owner, job, on_result, on_error)
    if title and job.wait(_QUICK_SECONDS):
        watcher.finish()
        return
    if title and isinstance(owner, QWidget):
        watcher.dialog = _progress_dialog(owner, title)
        watcher.dialog.canceled.connect(watcher.cancel)
    watcher.start()


class _Watcher(QTimer):
    """Looks at a job until it ends, and then calls back. It is deleted with the job's owner."""

    def __init__(
        self,
        owner: QObject,
        job: Job[T],
        on_result: Callable[[T], object],
        on_error: Callable[[InputError], object],
    ) -> None:
        super().__init__(owner, interval=_POLL_MILLISECONDS)
        self.job, self.on_result, self.on_error = job, on_result, on_error
        self.dialog: QProgressDialog | None = None
        self.timeout.connect(self._poll)

    def _poll(self) -> None:
        if self.job.wait(0):
            self.finish()
        elif self.dialog and not self.dialog.wasCanceled():
            self.dialog.setValue(min(_STEPS - 1, int(self.job.fraction_done * _STEPS)))

    def cancel(self) -> None:
        if self.isActive() and self.job.cancel():
            self.finish()

    def finish(self) -> None:
        self.stop()
        self.deleteLater()
        if self.dialog:
            self.dialog.hide()
            self.dialog.deleteLater()
        try:
            result = self.job.result()
        except Exception as error:
            self.on_error(error_log.for_the_user(error))
        else:
            self.on_result(result)


def _progress_dialog(parent: QWidget, title: str) -> QProgressDialog:
    dialog = QProgressDialog("", "Cancel", 0, _STEPS, parent)
    dialog.setLabel(label(title))
    dialog.setWindowTitle("RateDesk")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.show()
    return dialog
