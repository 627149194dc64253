"""What the window remembers from one start to the next: its size, and how things are shown."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from desktop.window.call.state import Call

SIZE = (1366, 768)


class WindowMemory:
    def __init__(self, window: QWidget, splitter: QSplitter, call: Call) -> None:
        self.window, self.splitter, self.call = window, splitter, call
        self._file = QSettings(str(call.desk.home / "window.ini"), QSettings.Format.IniFormat)

    def recall(self) -> None:
        window, call = self.window, self.call
        geometry, sides = self._file.value("geometry"), self._file.value("sides")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            room = window.screen().availableSize()
            window.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
            if room.width() <= SIZE[0]:
                window.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(sides, QByteArray):
            self.splitter.restoreState(sides)
            self.splitter.setOrientation(Qt.Orientation.Horizontal)  # No call is open yet.
        call.compares_all = self._is_on("all_rates", call.compares_all)
        call.prints_all = self._is_on("all_rates_on_paper", call.prints_all)
        if self._is_on("newest_first"):
            call.turn_grid()

    def keep(self) -> None:
        call = self.call
        self._file.setValue("geometry", self.window.saveGeometry())
        self._file.setValue("sides", self.splitter.saveState())
        for key, chosen in (
            ("all_rates", call.compares_all),
            ("all_rates_on_paper", call.prints_all),
        ):
            if chosen == call.desk.policy.all_rates:
                self._file.remove(key)  # So that it goes on following the policy.
            else:
                self._file.setValue(key, chosen)
        self._file.setValue("newest_first", call.newest_first)
        self._file.sync()

    @property
    def has_greeted(self) -> bool:
        """Whether the first start's question has been asked."""
        return self._is_on("greeted")

    def note_greeting(self) -> None:
        self._file.setValue("greeted", True)

    def _is_on(self, key: str, default: bool = False) -> bool:
        return self._file.value(key, default, bool) is True
