"""Keeping the call in progress on disk, so that a crash or a power cut loses none of it."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from desktop.draft.model import Draft
from desktop.draft.stored import decode_draft, encode_draft
from desktop.window.call.history import History
from desktop.window.call.state import Call
from desktop.window.widgets.locks import Lock
from rates_db.base.errors import InputError
from rates_db.base.files import remove, remove_each, write_bytes
from rates_db.storage.leftovers import CALLS

SAVE_MILLISECONDS = 400


def _lock(path: Path) -> Lock:
    return Lock(path.with_suffix(".lock"))


class CallFile:
    """A call that is kept on disk. It is locked, so no other window offers it."""

    def __init__(self, path: Path, lock: Lock) -> None:
        self.path, self.lock = path, lock

    def discard(self) -> None:
        remove_each([self.path])
        self.lock.unlock()


class WaitingCall(CallFile):
    """A call on hold, or one whose window is gone."""

    def __init__(self, path: Path, lock: Lock, history: History) -> None:
        super().__init__(path, lock)
        self.history = history

    @property
    def draft(self) -> Draft:
        return self.history.draft


class UnreadableCall(CallFile):
    """A call whose file is damaged, or is from a newer release."""

    def __init__(self, path: Path, lock: Lock, saved_at: datetime) -> None:
        super().__init__(path, lock)
        self.saved_at = saved_at


def _read(path: Path) -> Draft | None:
    try:
        return decode_draft(path.read_bytes())
    except OSError:
        return None


class Autosave(QObject):
    """Saves the call as it is typed. Each window has its own file."""

    failed = Signal(str)

    def __init__(self, call: Call, parent: QObject) -> None:
        super().__init__(parent)
        self.call, self.folder = call, call.desk.home / CALLS
        self.folder.mkdir(exist_ok=True)
        self.path = self._new_path()
        self.lock = _lock(self.path)
        self.lock.take()
        self.timer = QTimer(self, singleShot=True, interval=SAVE_MILLISECONDS)
        self.timer.timeout.connect(self.save)
        call.priced.connect(self._save_soon)
        call.named.connect(self._save_soon)

    def _new_path(self) -> Path:
        return self.folder / f"{secrets.token_hex(6)}.json"

    def _save_soon(self) -> None:
        # Not restarted by each key, or steady typing would never be saved.
        if not self.timer.isActive():
            self.timer.start()

    def save(self) -> None:
        try:
            if self.call.draft.is_blank or self.call.draft.is_unchanged_sample:
                remove(self.path)
            else:
                write_bytes(self.path, encode_draft(self.call.draft))
        except (InputError, OSError):
            self.failed.emit(
                "This call cannot be kept safe from a crash: the data folder is full or locked."
            )

    def close(self, finished: bool) -> None:
        """Stop saving. A call that is not `finished` is kept, and offered at the next start."""
        self.timer.stop()
        if finished:
            remove_each([self.path])
        else:
            self.save()
        self.lock.unlock()

    def put_aside(self) -> WaitingCall:
        """Keep the call as it stands in a file of its own. Raises InputError if that fails."""
        path = self._new_path()
        lock = _lock(path)
        lock.take()
        write_bytes(path, encode_draft(self.call.draft))
        return WaitingCall(path, lock, self.call.history)

    def left_calls(self) -> Iterator[CallFile]:
        """The calls that no running window holds, newest first."""
        saved = {}
        for path in self.folder.glob("*.json"):
            with suppress(FileNotFoundError):  # Another window has just finished with it.
                saved[path] = path.stat().st_mtime
        for path in sorted(saved, key=lambda path: -saved[path]):
            lock = _lock(path)
            if path == self.path or not lock.take():
                continue
            draft = _read(path)
            if draft and draft.is_unchanged_sample:
                CallFile(path, lock).discard()
            elif draft:
                yield WaitingCall(path, lock, History(draft))
            else:
                yield UnreadableCall(path, lock, datetime.fromtimestamp(saved[path]))
