"""Every command of the window, with its key. Each dialog is imported when it is first opened."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.samples import samples_for
from desktop.window.widgets import prompts

if TYPE_CHECKING:
    from desktop.window.dialogs.batch_dialog import Work
    from desktop.window.main_window import MainWindow

_TUCKED_AWAY = ("Preview", "Find quote", "Import")
_LEAVING = ("New call", "Hold")
"""The commands that leave the call, and with it any number being typed over its own."""


class Toolbar(QToolBar):
    def __init__(self, main: "MainWindow") -> None:
        super().__init__("Commands", movable=False)
        self.main = main
        self.commands: dict[str, QAction] = {}
        self._need_a_result: list[QAction] = []
        add, on_result, quoting = self._command, self._result_command, main.quoting
        self.addAction(add("New call", main.new_call, "Ctrl+N"))
        self.addAction(add("Hold", main.hold, "Ctrl+H"))
        self.addAction(add("Import", main.importing.choose_file, "Ctrl+O"))
        self.addAction(add("Find quote", self.find_quote, "Ctrl+F"))
        self._fill_analysis(self._menu("&Analysis"))
        more = self._menu("&More")
        self.addWidget(main.news)
        self.addAction(on_result("Outcome", main.outcomes.ask, "F12"))
        self.addAction(on_result("Preview", self._preview, "Ctrl+Shift+P"))
        self.addAction(on_result("Save PDF", partial(quoting.save, main), "Ctrl+S"))
        self.addAction(on_result("Print", partial(quoting.print, main), "Ctrl+P"))
        self._more, self._is_narrow, bar = more, False, self.actions()
        self._places = {name: bar[bar.index(self.commands[name]) + 1] for name in _TUCKED_AWAY}
        """What each command that can move to More stands before on the bar."""
        self._fill_more(more)
        self.commands["Hold"].setToolTip("Hold this call, or return to the held one (Ctrl+H)")
        self.widgetForAction(self.commands["Print"]).setObjectName("primary")
        self._name_buttons()
        main.call.priced.connect(self._refresh)
        self._refresh()

    def _name_buttons(self) -> None:
        for button in self.findChildren(QToolButton):
            button.setAccessibleName(button.text().replace("&", "") or "More commands")
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def set_narrow(self, is_narrow: bool) -> None:
        """In a narrow window some commands move to More, so that Save and Print stay in reach."""
        if is_narrow == self._is_narrow:
            return
        self._is_narrow = is_narrow
        for name, before in self._places.items():
            action = self.commands[name]
            if is_narrow:
                self.removeAction(action)
                self._more.insertAction(self._more.actions()[0], action)
            else:
                self._more.removeAction(action)
                self.insertAction(before, action)
        self._name_buttons()

    def _fill_analysis(self, menu: QMenu) -> None:
        menu.addAction(self._command(ANALYSES["explain"].title, self._high_bill, "F4"))
        for analysis in (each for each in ANALYSES.values() if each.is_listed):
            menu.addAction(self._command(analysis.title, partial(self._analyze, analysis.name)))
        menu.aboutToShow.connect(self._offer_what_applies)
        menu.addSeparator()
        menu.addAction(self._command("Many accounts at once…", partial(self._batch, self.main)))
        proposed = partial(self._batch, self.main, "typical")
        menu.addAction(self._command("Present against proposed…", proposed))
        menu.addAction(self._command("Tariff catalog…", self._catalog))

    def _offer_what_applies(self) -> None:
        for analysis in (each for each in ANALYSES.values() if each.is_listed):
            self.commands[analysis.title].setVisible(analysis.applies(self.main.call.comparison))

    def _fill_more(self, menu: QMenu) -> None:
        main, add = self.main, self._command
        menu.addAction(add("Undo", main.undo, "Ctrl+Z"))
        menu.addAction(add("Redo", main.call.redo, "Ctrl+Y"))
        menu.addAction(add("Paste usage", main.importing.paste, "Ctrl+V"))
        menu.addAction(add("Go to usage", main.usage.grid.setFocus, "Ctrl+G"))
        self.commands["Go to usage"].setShortcuts([QKeySequence("Ctrl+G"), QKeySequence("Ctrl+U")])
        menu.addAction(add("Go to rate options", main.options.focus_first, "Ctrl+T"))
        menu.addAction(add("Go to the rates", main.columns.setFocus, "Ctrl+R"))
        menu.addAction(add("All rates, or the caller's choices", main.board_bar.toggle, "F5"))
        menu.addAction(add("Add a supplier's offer", main.offers.add, "F6"))
        menu.addAction(add("Say in Spanish, or in English", main.call.switch_language, "F8"))
        menu.addSeparator()
        menu.addAction(self._result_command("Copy call note", main.copy_note, "F9"))
        menu.addAction(self._result_command("Save case…", main.importing.save_case, "Ctrl+Shift+S"))
        menu.addAction(
            self._result_command("Save e-mail draft…", partial(main.quoting.email, main), "Ctrl+M")
        )
        samples = menu.addMenu("Sample callers")
        samples.aboutToShow.connect(partial(self._fill_samples, samples))
        menu.addSeparator()
        menu.addAction(add("Settings…", self._settings))
        menu.addAction(add("Help and glossary", self._help, "F1"))
        menu.addAction(add("About RateDesk", self._about))

    def _fill_samples(self, menu: QMenu) -> None:
        menu.clear()
        for name, text in samples_for(self.main.desk.catalog).items():
            menu.addAction(text, partial(self.main.importing.open_sample, name))

    def _command(self, text: str, act: Callable[[], object], keys: str = "") -> QAction:
        action = self.commands[text.rstrip("…")] = QAction(text, self.main)
        action.setShortcut(QKeySequence(keys))
        action.setToolTip(f"{action.iconText()} ({keys})" if keys else action.iconText())
        action.triggered.connect(lambda: self._run(action, act))
        self.main.addAction(action)
        return action

    def _run(self, action: QAction, act: Callable[[], object]) -> None:
        """Do a command on the call whose account number shows, which may be a new one."""
        account = self.main.caller.account
        is_dropped = action.text() in _LEAVING and account.is_retyped
        if action.text() != "Undo" and not is_dropped:
            account.finish()
        if action.isEnabled() and not self.main.looking_up.is_checking:
            act()

    def _result_command(self, text: str, act: Callable[[], object], keys: str) -> QAction:
        """A command that is off until the call has a result."""
        self._need_a_result.append(action := self._command(text, act, keys))
        return action

    def _menu(self, text: str) -> QMenu:
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        opener.setText(text)
        opener.setMenu(menu := QMenu(opener))
        self.addWidget(opener)
        return menu

    def _refresh(self) -> None:
        for action in self._need_a_result:
            action.setEnabled(self.main.call.comparison is not None)

    def _analyze(self, name: str) -> None:
        from desktop.window.results.analysis_view import AnalysisDialog

        AnalysisDialog(self.main, self.main.call, name).open()

    def _preview(self) -> None:
        from desktop.window.dialogs.preview import Preview

        Preview(self.main, self.main.quoting).open()

    def _high_bill(self) -> None:
        from desktop.window.results.high_bill import HighBill

        HighBill(self.main, self.main.call).open()

    def find_quote(self, words: str = "") -> None:
        from desktop.window.dialogs.find_quote import FindQuote

        dialog = FindQuote(self.main, self.main.quoting, self.main.outcomes.record_outcome, words)
        dialog.finished.connect(self.main.chores.run)
        dialog.open()

    def _settings(self) -> None:
        from desktop.window.dialogs.settings_dialog import SettingsDialog

        dialog = SettingsDialog(self.main, self.main.desk)
        dialog.accepted.connect(self.main.restyle)
        dialog.open()

    def _catalog(self) -> None:
        from desktop.window.catalog.browser import CatalogBrowser

        with prompts.telling(self.main, "The catalog cannot be opened"):
            dialog = CatalogBrowser(self.main, self.main.desk)
            dialog.finished.connect(self.main.renew_between_calls)
            dialog.publisher.published.connect(self.main.chores.run)
            dialog.rate_case_wanted.connect(partial(self._batch, dialog, "typical"))
            dialog.open()

    def _batch(self, parent: QWidget, work: "Work" = "compare") -> None:
        from desktop.window.dialogs.batch_dialog import BatchDialog

        with prompts.telling(parent, "The catalog cannot be opened"):
            BatchDialog(parent, self.main.desk, work).open()

    def _help(self) -> None:
        from desktop.window.dialogs.help import show_help

        show_help(self.main)

    def _about(self) -> None:
        from desktop.window.dialogs.help import show_about

        show_about(self.main, self.main.desk)
