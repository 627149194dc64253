"""The one way to do slow work: off the window's thread, with progress and Cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from desktop.window.widgets.basics import label
from rates_db.base.progress import Progress
from rates_db.storage.share import started

T = TypeVar("T")

_QUICK_SECONDS = 0.25
_POLL_MILLISECONDS = 50
_STEPS = 1000


class Canceled(Exception):
    """Raised in a job, from its progress callback, once the user has canceled it."""


def in_background(owner: QObject, work: Callable[[], T], then: Callable[[T], object]) -> None:
    """Call `then` with the result on the window's thread, unless `owner` is gone by then."""
    future, timer = started(work), QTimer(owner, interval=_POLL_MILLISECONDS)

    def poll() -> None:
        if future.done():
            timer.stop()
            timer.deleteLater()
            then(future.result())

    timer.timeout.connect(poll)
    timer.start()


def run_job(parent: QWidget, title: str, work: Callable[[Progress], T]) -> T | None:
    """The work's result, or None if it was canceled. Quick work shows no dialog."""
    canceled, share = threading.Event(), [0]

    def progress(done: int, of: int) -> None:
        if canceled.is_set():
            raise Canceled
        share[0] = min(_STEPS - 1, done * _STEPS // max(of, 1))

    future = started(lambda: work(progress))
    if not wait([future], _QUICK_SECONDS).done:
        dialog = QProgressDialog("", "Cancel", 0, _STEPS, parent)
        dialog.setLabel(label(title))
        dialog.setWindowTitle("RateDesk")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        loop, timer = QEventLoop(), QTimer(dialog, interval=_POLL_MILLISECONDS)
        timer.timeout.connect(lambda: loop.quit() if future.done() else dialog.setValue(share[0]))
        dialog.canceled.connect(loop.quit)
        dialog.show()
        timer.start()
        loop.exec()
        timer.stop()
        dialog.hide()
        dialog.deleteLater()
        if not future.done():
            canceled.set()
            return None
    return future.result()
