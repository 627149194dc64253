"""A lock that says which running window a file belongs to."""

from pathlib import Path

from PySide6.QtCore import QLockFile


class Lock(QLockFile):
    def __init__(self, path: Path) -> None:
        super().__init__(str(path))
        self.setStaleLockTime(0)  # Only the death of its process frees it.

    def take(self) -> bool:
        """Take the lock, unless a running process holds it.

        Qt never frees a lock that names another host, as one does after a virtual desktop's
        profile has moved. Removing it fails while any process still has it open.
        """
        return self.tryLock(0) or (self.removeStaleLockFile() and self.tryLock(0))
