"""The call center's shared folder, which may at any moment be missing, slow or read-only."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from rates_db.base.errors import InputError
from rates_db.base.jobs import Job

T = TypeVar("T")
QUOTES = "quotes"
"""The folder in which every desk may write."""


class ShareDown(InputError):
    def __init__(self, share: Path, why: object) -> None:
        super().__init__(f"The shared folder cannot be used just now ({why}).", str(share))


class ShareRefuses(InputError):
    def __init__(self, folder: Path) -> None:
        text = (
            "This desk may not write to this folder of the share. It needs the Modify permission "
            "there. Write is not enough, since each file is renamed into place."
        )
        super().__init__(text, str(folder))


def require(share: Path) -> None:
    """Refuse a share that is not there. Making it could fill an unmounted drive's folder."""
    if not share.is_dir():
        raise ShareDown(share, "it is not there")


def entries_of(share: Path, name: str) -> list[os.DirEntry[str]]:
    """The entries of one of the share's folders. Raises OSError unless the share answers.

    A share that fails for a moment also says "not found". So a folder counts as absent, and has no
    entries, only if the share can be listed and does not list it.
    """
    try:
        return list(os.scandir(share / name))
    except FileNotFoundError:
        if any(path.name.casefold() == name.casefold() for path in share.iterdir()):
            raise
        return []


def files_ending(share: Path, suffix: str) -> list[Path]:
    """The files of one kind that lie in the share's `quotes` itself, beside its folders."""
    return [Path(each.path) for each in entries_of(share, QUOTES) if each.name.endswith(suffix)]


def within(seconds: float, share: Path, work: Callable[[], T]) -> T:
    """Do work on the share, or give up on it. A call on a dead share can hang for minutes."""
    job = Job(lambda _: work())
    if not job.wait(seconds):
        raise ShareDown(share, "it does not answer")
    try:
        return job.result()
    except OSError as error:
        raise ShareDown(share, error.strerror or "it does not answer") from None
