"""A process that ends at its window's first paint: RateDesk's, or with `bare` an empty one."""

import os
import sys


def main() -> None:
    from PySide6.QtGui import QPaintEvent
    from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

    def painted(self: QWidget, event: QPaintEvent) -> None:
        from PySide6.QtCore import QTimer

        QTimer.singleShot(0, lambda: os._exit(0))  # Its children paint before the timer fires.

    if sys.argv.pop() == "bare":
        application, window = (
            QApplication([]),
            type("Bare", (QMainWindow,), {"paintEvent": painted})(),
        )
        window.resize(1366, 768)
        window.show()
        application.exec()
    else:
        from desktop.cli import main as ratedesk
        from desktop.window.main_window import MainWindow

        MainWindow.paintEvent = painted  # type: ignore[method-assign]
        ratedesk()
    sys.exit("The window never painted.")


if __name__ == "__main__":
    main()
