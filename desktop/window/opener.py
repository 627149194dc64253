"""Opens the window's dialogs. Each is imported when it is first opened, to keep the start short."""

from functools import partial
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.window.call.chores import Chores
from desktop.window.call.quoting import Quoting
from desktop.window.outcomes import Outcomes
from desktop.window.widgets import prompts


class Opener(QObject):
    settings_changed = Signal()
    catalog_closed = Signal()
    utility_started = Signal()

    def __init__(
        self, window: QWidget, quoting: Quoting, outcomes: Outcomes, chores: Chores
    ) -> None:
        super().__init__(window)
        self.window, self.quoting, self.outcomes, self.chores = window, quoting, outcomes, chores
        self.call, self.desk = quoting.call, quoting.call.desk

    def analysis(self, name: str) -> None:
        from desktop.window.results.analysis_view import AnalysisDialog

        AnalysisDialog(self.window, self.call, name).open()

    def letter(self) -> None:
        from desktop.window.dialogs.preview import Preview

        Preview(self.window, self.quoting).open()

    def find_quote(self, words: str = "", over: QWidget | None = None) -> None:
        from desktop.window.dialogs.find_quote import FindQuote

        dialog = FindQuote(over or self.window, self.quoting, self.outcomes.record_outcome, words)
        dialog.finished.connect(self.chores.run)
        dialog.open()

    def settings(self) -> None:
        from desktop.window.dialogs.settings_dialog import SettingsDialog

        dialog = SettingsDialog(self.window, self.desk)
        dialog.accepted.connect(self.settings_changed)
        dialog.open()

    def catalog(self) -> None:
        from desktop.window.catalog.browser import CatalogBrowser

        with prompts.telling(self.window, "The catalog cannot be opened"):
            dialog = CatalogBrowser(self.window, self.desk)
            dialog.finished.connect(self.catalog_closed)
            dialog.publisher.published.connect(self.chores.run)
            dialog.rate_case_wanted.connect(partial(self.batch, "typical", dialog))
            dialog.open()

    def start_utility(self, name: str = "") -> None:
        from desktop.window.catalog.start_dialog import StartDialog

        with prompts.telling(self.window, "The catalog cannot be opened"):
            dialog = StartDialog(self.window, self.desk, self.desk.shelf.in_use(), name)
            dialog.accepted.connect(self.utility_started)
            dialog.open()

    def batch(self, work: Literal["compare", "typical"], over: QWidget | None = None) -> None:
        from desktop.window.dialogs.batch_dialog import BatchDialog

        parent = over or self.window
        with prompts.telling(parent, "The catalog cannot be opened"):
            BatchDialog(parent, self.desk, work).open()

    def supervisor(self) -> None:
        from desktop.window.dialogs.supervisor import Supervisor

        Supervisor(self.window, self.desk, self.find_quote).open()

    def help(self) -> None:
        from desktop.window.dialogs.help import show_help

        show_help(self.window)

    def about(self) -> None:
        from desktop.window.dialogs.help import show_about

        show_about(self.window, self.desk)
