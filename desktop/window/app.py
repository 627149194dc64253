"""Starting the window, and keeping it standing when something unexpected happens."""

import gc
import os
import sys
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QBuffer, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

import resources
from desktop.draft.reopening import draft_of_caller
from desktop.services import error_log, upkeep
from desktop.services.desk import Desk
from desktop.services.look_up import required
from desktop.window.main_window import MainWindow
from desktop.window.memory import SIZE
from desktop.window.widgets import prompts
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.database import NeedsRestore, home_folder
from rates_db.storage.policy import load_policy
from rates_db.storage.settings import chosen_settings

_TASKBAR_ID = "RateDesk.FromSource"


def scale_of(home: Path) -> int:
    """The size setting, which Qt must have before a desk can be opened."""
    return load_policy(home).settings(chosen_settings(home)).scale


def run(file: Path | None, screenshot: Path | None, preview: bool, account: str | None) -> None:
    with suppress(InputError):
        os.environ.setdefault("QT_SCALE_FACTOR", str(scale_of(home_folder()) / 100))
    # Installed, Windows knows the window by its program, as it does the shortcut. Run from source,
    # it would be taken for Python.
    if sys.platform == "win32" and not getattr(sys, "frozen", False):
        import ctypes

        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(_TASKBAR_ID)
    application = QApplication(["RateDesk", "-style", "Fusion"])  # It alone follows the theme.
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    if screenshot:
        gc.enable()
        _photograph(application, MainWindow(Desk()), file or account, screenshot, preview)
        return
    sys.excepthook = report_unexpected
    window = MainWindow(_open_desk())
    window.show()
    window.chores.timer.start()  # From now, so that the first round never holds up the first paint.
    gc.freeze()  # What is loaded by now stays, so no collection need ever look through it.
    gc.enable()
    if file:
        QTimer.singleShot(0, window, lambda: window.importing.open(file))
    elif account:
        window.open_account(account)
    window.inbox.listen()
    application.commitDataRequest.connect(window.chores.send_now)  # The user is signing out.
    QTimer.singleShot(0, window, window.greet)
    application.exec()


def _open_desk() -> Desk:
    """Open the desk. An error is shown in a dialog too, since there may be no console."""
    anchor = QWidget()
    try:
        try:
            return Desk()
        except NeedsRestore as loss:
            text = f"{loss.news} RateDesk cannot give prices until it is restored from its backup."
            if prompts.ask(anchor, "RateDesk", text, "Restore", "Quit") != "Restore":
                sys.exit(1)
            prompts.ask(anchor, "RateDesk", "\n".join(upkeep.restore(home_folder())), "OK")
            return Desk()
    except InputError as error:
        prompts.ask(anchor, "RateDesk cannot start", str(error), "Close")
        raise


def _photograph(
    application: QApplication,
    window: MainWindow,
    given: Path | str | None,
    out: Path,
    preview: bool,
) -> None:
    window.chores.timer.stop()
    try:
        if isinstance(given, Path):
            window.importing.load(given, review=False)
        elif given:
            window.call.change(draft_of_caller(required(window.desk, given)))
        problems = window.call.problems
        if problems:
            raise InputError(problems, str(given))
        window.showNormal()
        window.resize(*SIZE)
        if preview:
            window.commands["Letter"].trigger()
        for _ in range(5):
            application.processEvents()
        picture = QBuffer()
        picture.open(QBuffer.OpenModeFlag.WriteOnly)
        (application.activeModalWidget() or window).grab().save(picture, "PNG")
        write_bytes(out, bytes(picture.data().data()))
    finally:
        window.autosave.close(finished=True)


def report_unexpected(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    if issubclass(kind, KeyboardInterrupt):
        QApplication.quit()
        return
    text = str(error_log.for_the_user(error))
    parent = QApplication.activeWindow() or QWidget()
    if not parent.property("reporting"):  # An error while painting would otherwise never stop.
        parent.setProperty("reporting", True)
        prompts.ask(parent, "RateDesk", text, "OK")
        parent.setProperty("reporting", False)
