"""The call center's shared folder, which may at any moment be missing, slow or read-only."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import TypeVar

from rates_db.base.errors import InputError

T = TypeVar("T")


class ShareDown(InputError):
    def __init__(self, share: Path, why: object) -> None:
        super().__init__(f"The shared folder cannot be used just now ({why}).", str(share))


def require(share: Path) -> None:
    """Refuse a share that is not there. Making it could fill an unmounted drive's folder."""
    if not share.is_dir():
        raise ShareDown(share, "it is not there")


def started(work: Callable[[], T]) -> Future[T]:
    """Work on a daemon thread, so that a hung share cannot keep the app from closing."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def within(seconds: float, share: Path, work: Callable[[], T]) -> T:
    """Do work on the share, or give up on it. A call on a dead share can hang for minutes."""
    try:
        return started(work).result(seconds)
    except OSError as error:  # TimeoutError is one
        raise ShareDown(share, error.strerror or "it does not answer") from None
