"""Slow work on a thread of its own. This is the only place that starts one."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, TypeVar

from rates_db.base.errors import InputError
from rates_db.base.progress import Progress

T = TypeVar("T")


class Canceled(InputError):
    def __init__(self) -> None:
        super().__init__("It was canceled.")


class _Stop(BaseException):
    """Unwinds canceled work. It is no Exception, so that the work cannot catch it by mistake."""


class Job(Generic[T]):
    """Work that starts at once, and ends with a result or an error.

    Canceled work stops when it next reports progress. Work with a last step that cannot be taken
    back reports that it is all done just before that step, and then can no longer be canceled.
    """

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.fraction_done = 0.0
        self._canceled = False
        self._lock = threading.Lock()
        self._outcome: Future[T] = Future()
        # A daemon, so that a hung share cannot keep the app from closing.
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self._outcome.set_result(work(self._report))
        except _Stop:
            self._outcome.set_exception(Canceled())
        except BaseException as error:
            self._outcome.set_exception(error)

    def _report(self, done: int, of: int) -> None:
        with self._lock:
            if self._canceled:
                raise _Stop
            self.fraction_done = done / max(of, 1)

    def cancel(self) -> bool:
        """Ask the work to stop. False if it is too late, and its result or error is to come."""
        with self._lock:
            self._canceled = self._canceled or (self.fraction_done < 1 and not self.wait(0))
            return self._canceled

    def wait(self, seconds: float) -> bool:
        """Whether the work has ended, after waiting this long at most."""
        return bool(wait([self._outcome], seconds).done)

    def result(self) -> T:
        """What the work returned. Raises its error instead, or Canceled."""
        if self._canceled:
            raise Canceled
        return self._outcome.result()
