"""A process that ends at its window's first paint: RateDesk's, or with `bare` an empty one."""

import gc
import os
import sys


def painted(window: object, event: object) -> None:
    from PySide6.QtCore import QTimer

    QTimer.singleShot(0, lambda: os._exit(0))  # Its children paint before the timer fires.


def bare() -> None:
    from PySide6.QtWidgets import QApplication, QMainWindow

    application = QApplication([])
    window = type("Bare", (QMainWindow,), {"paintEvent": painted})()
    window.resize(1366, 768)
    window.show()
    application.exec()


def ratedesk() -> None:
    from desktop.cli import main

    gc.disable()  # As the window command does before this import.
    from desktop.window.main_window import MainWindow

    MainWindow.paintEvent = painted  # type: ignore[method-assign, assignment]
    main()


if __name__ == "__main__":
    (bare if sys.argv.pop() == "bare" else ratedesk)()
    sys.exit("The window never painted.")
