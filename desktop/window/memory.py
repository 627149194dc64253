"""What the window remembers from one start to the next: its size, and how things are shown."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from desktop.window.call.state import Call

SIZE = (1366, 768)


class WindowMemory:
    def __init__(self, call: Call) -> None:
        self.call = call
        self._file = QSettings(str(call.desk.home / "window.ini"), QSettings.Format.IniFormat)

    def recall_choices(self) -> None:
        """Set how the call is shown. This comes before anything shows it."""
        call = self.call
        call.compares_all = self._is_on("all_rates", call.compares_all)
        call.prints_all = self._is_on("all_rates_on_paper", call.prints_all)
        call.newest_first = self._is_on("newest_first")

    def recall_sizes(self, window: QWidget, splitter: QSplitter) -> None:
        geometry, sides = self._file.value("geometry"), self._file.value("sides")
        if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
            room = window.screen().availableSize()
            window.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
            if room.width() <= SIZE[0]:
                window.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(sides, QByteArray):
            splitter.restoreState(sides)
            splitter.setOrientation(Qt.Orientation.Horizontal)  # No call is open yet.

    def keep(self, window: QWidget, splitter: QSplitter) -> None:
        call = self.call
        self._file.setValue("geometry", window.saveGeometry())
        self._file.setValue("sides", splitter.saveState())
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
