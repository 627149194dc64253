"""How slow work reports its progress, and learns that it was canceled."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called now and then with the work done and the work in all. It may raise, to cancel."""


def no_progress(done: int, of: int) -> None:
    """For a caller that does not watch."""
