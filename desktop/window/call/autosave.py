"""Keeping the call in progress on disk, so that a crash or a power cut loses none of it."""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from desktop.draft.model import Data, is_blank
from desktop.draft.to_case import Translation
from desktop.window.call.state import Call
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes

SAVE_MILLISECONDS = 400
FORMAT = 1


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the death of its process frees a call.
    return lock


class LeftCall:
    """A call whose window is gone. It is held while it is offered, so no other window offers it."""

    def __init__(self, path: Path, lock: QLockFile, draft: Data) -> None:
        self.path, self.lock, self.draft = path, lock, draft

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)
        self.lock.unlock()


class Autosave(QObject):
    """Saves the call as it is typed. Each window has its own file."""

    failed = Signal(str)

    def __init__(self, call: Call, parent: QObject) -> None:
        super().__init__(parent)
        self.call, self.folder = call, call.desk.home / "calls"
        self.folder.mkdir(exist_ok=True)
        self.path = self.folder / f"{secrets.token_hex(6)}.json"
        self.lock = _lock(self.path)
        self.lock.tryLock(0)
        self.timer = QTimer(self, singleShot=True, interval=SAVE_MILLISECONDS)
        self.timer.timeout.connect(self.save)
        call.priced.connect(self._save_soon)

    def _save_soon(self) -> None:
        # Not restarted by each key, or steady typing would never be saved.
        if not self.timer.isActive():
            self.timer.start()

    def save(self) -> None:
        try:
            if is_blank(self.call.draft):
                self.path.unlink(missing_ok=True)
            else:
                write_bytes(
                    self.path, json.dumps({"format": FORMAT, "draft": self.call.draft}).encode()
                )
        except (InputError, OSError):
            self.failed.emit(
                "This call cannot be kept safe from a crash: the data folder is full or locked."
            )

    def close(self, finished: bool) -> None:
        """Stop saving. A call that is not `finished` is kept, and offered at the next start."""
        self.timer.stop()
        if finished:
            self.path.unlink(missing_ok=True)
        else:
            self.save()
        self.lock.unlock()

    def left_call(self) -> LeftCall | None:
        """The newest call that no running window holds."""
        with suppress(OSError):
            for path in sorted(self.folder.glob("*.json"), key=lambda p: -p.stat().st_mtime):
                if path != self.path and (lock := _lock(path)).tryLock(0):
                    with suppress(ValueError, LookupError, TypeError, AttributeError):
                        saved = json.loads(path.read_bytes())
                        if saved["format"] == FORMAT and Translation(saved["draft"]):
                            return LeftCall(path, lock, saved["draft"])
                    lock.unlock()
        return None
