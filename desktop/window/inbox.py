"""Handing an account number from `ratedesk --account` to the window that is already running.

The window that holds the inbox's lock watches the folder, and each request is a small file there.

Qt's QLocalServer is not used. It would add QtNetwork to the installer (0.8 MB packed) and to every
start, and the lock would still be needed, since on Windows two servers can listen on one name.
"""

import secrets
import sys
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal

from desktop.window.widgets.locks import Lock
from rates_db.base.files import remove, write_bytes

_FOLDER, _SUFFIX = "inbox", ".account"
_STALE_SECONDS = 60
"""An older request was for a window that closed before it could take it."""
_ANY_PROCESS = -1  # Windows' ASFW_ANY


def _lock(home: Path) -> Lock:
    return Lock(home / f"{_FOLDER}.lock")


def send(home: Path, account: str) -> bool:
    """Give an account to the running window. False if there is none."""
    lock = _lock(home)
    if lock.take() or lock.error() != Lock.LockError.LockFailedError:
        lock.unlock()
        return False
    if sys.platform == "win32":
        import ctypes

        # This process was started by the one in front, so it may let the window come forward.
        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)
    write_bytes(
        home / _FOLDER / f"{secrets.token_hex(6)}{_SUFFIX}", account.encode(errors="replace")
    )
    return True


class Inbox(QObject):
    received = Signal(str)

    def __init__(self, home: Path, parent: QObject) -> None:
        super().__init__(parent)
        self.folder, self.lock = home / _FOLDER, _lock(home)
        self.watcher = QFileSystemWatcher(self)
        self.watcher.directoryChanged.connect(self._read)

    def listen(self) -> None:
        """Begin to take requests, unless another window does."""
        self.folder.mkdir(exist_ok=True)
        if not self.lock.isLocked() and self.lock.take():
            self.watcher.addPath(str(self.folder))
            self._read()

    def close(self) -> None:
        self.watcher.blockSignals(True)
        self.lock.unlock()

    def _read(self) -> None:
        for path in self.folder.glob(f"*{_SUFFIX}"):
            with suppress(OSError):
                age, account = time.time() - path.stat().st_mtime, path.read_bytes()
                remove(path)
                if age < _STALE_SECONDS:
                    self.received.emit(account.decode(errors="replace"))
