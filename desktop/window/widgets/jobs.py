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
    job, timer = Job(work), QTimer(owner, interval=_POLL_MILLISECONDS)
    dialog: QProgressDialog | None = None

    def finish() -> None:
        timer.stop()
        timer.deleteLater()
        if dialog:
            dialog.hide()
            dialog.deleteLater()
        try:
            result = job.result()
        except Exception as error:
            on_error(error_log.for_the_user(error))
        else:
            on_result(result)

    def poll() -> None:
        if job.wait(0):
            finish()
        elif dialog and not dialog.wasCanceled():
            dialog.setValue(min(_STEPS - 1, int(job.fraction_done * _STEPS)))

    def cancel() -> None:
        if timer.isActive() and job.cancel():
            finish()

    if title and job.wait(_QUICK_SECONDS):
        finish()
        return
    if title and isinstance(owner, QWidget):
        dialog = _progress_dialog(owner, title)
        dialog.canceled.connect(cancel)
    timer.timeout.connect(poll)
    timer.start()


def _progress_dialog(parent: QWidget, title: str) -> QProgressDialog:
    dialog = QProgressDialog("", "Cancel", 0, _STEPS, parent)
    dialog.setLabel(label(title))
    dialog.setWindowTitle("RateDesk")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.show()
    return dialog
