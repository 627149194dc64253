"""Files in the data folder that can outlive their use, and may hold a customer's details."""

import secrets
import shutil
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from rates_db.base.errors import InputError
from rates_db.base.files import remove

if TYPE_CHECKING:
    from rates_db.storage.quotes.record import Heading

CALLS, WORK = "calls", "work"
ABANDONED_SECONDS = 3600
"""A temporary file this old belongs to a process that died before it could finish."""


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Lock a folder and afterwards remove it. A lock ends with the process that holds it."""
    with closing(sqlite3.connect(folder.with_suffix(".lock"), timeout=0)) as connection:
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("BEGIN EXCLUSIVE")
        try:
            yield
        finally:
            connection.close()
            remove_work(folder)


def remove_work(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):  # Another process has just locked it.
        folder.with_suffix(".lock").unlink()


@contextmanager
def work_folder(home: Path) -> Iterator[Path]:
    """A folder for a batch's rows. It is removed afterwards, or by `sweep` after a kill."""
    folder = home / WORK / secrets.token_hex(8)
    try:
        folder.parent.mkdir(exist_ok=True)
        with _locked(folder):
            folder.mkdir()
            yield folder
    except (OSError, sqlite3.OperationalError) as error:
        text = f"The batch cannot keep its work here ({error}). Check that the disk has room."
        raise InputError(text, str(home)) from None


def _temporary_files(home: Path) -> list[Path]:
    return [path for path in home.rglob(".*.tmp*") if WORK not in path.relative_to(home).parts]


def sweep_work(home: Path) -> None:
    """Remove the work folders of batches that were killed."""
    for folder in (home / WORK).glob("*/"):
        with suppress(sqlite3.OperationalError), _locked(folder):
            pass


def sweep(home: Path) -> None:
    """Remove what killed processes left: work folders, and temporary files."""
    sweep_work(home)
    for path in _temporary_files(home):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > ABANDONED_SECONDS:
                remove(path)


def forget_quotes(home: Path, headings: Sequence["Heading"]) -> None:
    """Remove every temporary file that names one of these quotes or their customers."""
    sweep_work(home)
    words = {text.encode() for h in headings for text in (h.number, h.name, h.account) if text}
    for path in _temporary_files(home):
        with suppress(OSError):
            content = path.read_bytes()
            if any(word in content for word in words):
                remove(path)


def forget_calls(home: Path, headings: Sequence["Heading"]) -> None:
    """Remove the unfinished calls of these quotes' customers, and any too damaged to say whose."""
    if not headings:
        return
    for path in (home / CALLS).glob("*.json"):
        with suppress(OSError):
            if _may_be_theirs(path.read_bytes(), headings):
                remove(path)


class _Caller(msgspec.Struct, frozen=True):
    account: str = ""
    name: str = ""
    address: str = ""


class _Draft(msgspec.Struct, frozen=True):
    customer: _Caller | None = None


class _StoredCall(msgspec.Struct, frozen=True):
    """The part of an unfinished call's file, in every release, that says whose it is."""

    draft: _Draft


def _may_be_theirs(content: bytes, headings: Sequence["Heading"]) -> bool:
    try:
        caller = msgspec.json.decode(content.decode(), type=_StoredCall).draft.customer or _Caller()
    except (msgspec.DecodeError, UnicodeDecodeError):
        return True
    if any(each.is_for(caller.account, caller.name, caller.address) for each in headings):
        return True
    # Damage to a key leaves the name in the file, but not where it is read from.
    names = (msgspec.json.encode(each.name) for each in headings if each.name)
    return not caller.name and any(name in content for name in names)
