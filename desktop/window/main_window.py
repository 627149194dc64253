"""The one window: the call's reason above, its inputs on the left, its answer on the right."""

from contextlib import suppress
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QStackedWidget,
)

from desktop.exhibits.samples import samples_for
from desktop.services.desk import Desk
from desktop.window.arrangement import Arrangement
from desktop.window.call.autosave import Autosave
from desktop.window.call.chores import Chores
from desktop.window.call.quoting import Quoting
from desktop.window.call.state import Call
from desktop.window.call_backs import CallBacks
from desktop.window.finding import Finding
from desktop.window.first_start import FirstStart, asks_name, asks_utility, may_start
from desktop.window.holding import Holding, caller_name
from desktop.window.importing import Importing
from desktop.window.inbox import Inbox
from desktop.window.inputs.call_form import CallForm
from desktop.window.looking_up import LookingUp
from desktop.window.memory import WindowMemory
from desktop.window.notices import Alerts
from desktop.window.opener import Opener
from desktop.window.outcomes import Outcomes
from desktop.window.reasons import REASONS, ReasonRow, Welcome
from desktop.window.results.board_bar import BoardBar
from desktop.window.results.rate_columns import RateColumns
from desktop.window.results.script import Script
from desktop.window.status_bar import StatusBar
from desktop.window.toolbar import Toolbar
from desktop.window.widgets import basics, prompts, theme
from rates_db.storage.database import NeedsRestore

if TYPE_CHECKING:
    from desktop.window.results.detail_tabs import DetailTabs
    from desktop.window.results.high_bill import HighBill

_RETRY_MILLISECONDS = 500
_LAYOUT_MILLISECONDS = 30
"""Long enough for the window to have been laid out again."""
_LEAVING = ("New call", "Hold")
"""The commands that leave the call, and with it any number being typed over its own."""


class MainWindow(QMainWindow):
    """It is made with only what an empty call shows. The rest is loaded after its first paint."""

    def __init__(self, desk: Desk) -> None:
        theme.prepare()
        super().__init__()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.desk, self.call = desk, Call(desk, self)
        call = self.call
        self._has_painted = False
        self._memory = WindowMemory(call)
        self._memory.recall_choices()
        self.form = form = CallForm(call)
        self.caller, self.usage = form.caller, form.usage
        self.options, self.offers = form.options, form.offers
        self.reasons, self.columns, self.script = ReasonRow(call), RateColumns(call), Script(call)
        self.say, self.board_bar = self.script.say, BoardBar(call, self.columns)
        self.importing, self.quoting = Importing(call, self.usage.grid, self), Quoting(call, self)
        self.outcomes = Outcomes(self.quoting, self)
        self.autosave, self.chores = Autosave(call, self), Chores(desk, self)
        self.status = StatusBar(call, self.chores)
        self._lay_out()
        self.alerts = Alerts(self.chores, self.parts.banners, self)
        self.holding = Holding(self.autosave, self.quoting, self.alerts, self)
        self.call_backs = CallBacks(self.chores, self.outcomes, self.alerts, self)
        self.looking_up = LookingUp(self.holding, self.alerts, self)
        self.finding = Finding(self.caller.account, self.caller.about, self.looking_up)
        self.inbox = Inbox(desk.home, self)
        self.dialogs = Opener(self, self.quoting, self.outcomes, self.chores)
        self.toolbar = Toolbar(self, call, self._may_run)
        self.addToolBar(self.toolbar)
        self.commands = self.toolbar.commands
        self._add_buttons()
        self._add_keys()
        self._connect()
        self.restyle()
        self._memory.recall_sizes(self, self.splitter)
        self.chores.reported.connect(self._remember)  # So that a crash does not lose it.
        self._refresh()
        self.caller.account.control.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._has_painted:
            self._has_painted = True
            QTimer.singleShot(0, self, self._load_the_rest)
        super().paintEvent(event)

    def _load_the_rest(self) -> None:
        """Load the engine and make the hidden parts now, so that no key has to wait for them."""
        self.options.make_rows()
        self.offers.make_rows()
        self._fill_analyses()
        self.tabs.refresh()

    def _remember(self) -> None:
        self._memory.keep(self, self.splitter)

    def _connect(self) -> None:
        self.call.priced.connect(self._refresh)
        self.call.named.connect(self._refresh)
        self.usage.grid.paste_wanted.connect(self.importing.paste)
        cells = self.usage.grid.selectionModel()
        cells.selectionChanged.connect(lambda: self.parts.show_cell(self.usage.grid))
        self.call.settled.connect(self._show_focus_soon)
        self.holding.started.connect(self._begin_call)
        self.caller.account.entered.connect(self.looking_up.enter)
        self.caller.about.retried.connect(self.looking_up.retry)
        self.caller.about.wanted.connect(self.dialogs.find_quote)
        self.looking_up.told.connect(self.caller.about.show_failure)
        self.inbox.received.connect(self.open_account)
        for signal in (self.importing.done, self.quoting.delivered, self.autosave.failed):
            signal.connect(self.tell)
        self.quoting.delivered.connect(self.chores.run)
        self.dialogs.settings_changed.connect(self.restyle)
        self.dialogs.catalog_closed.connect(self.renew_between_calls)
        self.dialogs.utility_started.connect(self._begin_with_utility)
        self.alerts.restored.connect(self.chores.run)
        self.chores.reported.connect(self.renew_between_calls)
        self.chores.reported.connect(self.inbox.listen)
        self.chores.reported.connect(self.holding.forget_deleted)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.restyle)

    @cached_property
    def tabs(self) -> "DetailTabs":
        """The detail tabs, made when first needed since the empty window does not show them."""
        from desktop.window.results.detail_tabs import DetailTabs

        tabs = DetailTabs(self.call, self.columns)
        self.detail.addWidget(tabs)
        return tabs

    @cached_property
    def high_bill(self) -> "HighBill":
        from desktop.window.results.high_bill import HighBill

        view = HighBill(self.call)
        self.detail.addWidget(view)
        return view

    def _lay_out(self) -> None:
        self.detail = QStackedWidget()
        self.welcome = Welcome(self.call, self.importing.open_sample)
        self.detail.addWidget(self.welcome)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.board = basics.panel(basics.column(self.columns, self.board_bar, spacing=2))
        answer = basics.panel(basics.column(self.board, self.script, spacing=4))
        answer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.parts = Arrangement(self.reasons, self.form, answer, self.detail)
        self.parts.page.addWidget(self.status)
        self.side, self.splitter = self.parts.side, self.parts.splitter
        self.setCentralWidget(self.parts)
        order = (self.form.last, self.columns, self.board_bar.switch, self.say, self.welcome.sample)
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _add_buttons(self) -> None:
        bar = self.toolbar
        bar.add_button(bar.command("New call", self.new_call, "Ctrl+N"))
        bar.add_button(bar.command("Hold", self.hold, "Ctrl+H"))
        self.commands["Hold"].setToolTip("Hold this call, or return to the held one (Ctrl+H)")
        bar.add_button(bar.command("Import", self.importing.choose_file, "Ctrl+O"))
        bar.add_button(bar.command("Find quote", self.dialogs.find_quote, "Ctrl+F"))
        self._fill_more(bar.add_menu("&More"))
        bar.add_gap()
        bar.add_button(bar.result_command("Letter", self.dialogs.letter, "Ctrl+Shift+P"))
        bar.add_button(bar.result_command("Wrap up", self.outcomes.ask, "F12"), "primary")

    def _fill_more(self, menu: QMenu) -> None:
        add, on_result, dialogs = self.toolbar.command, self.toolbar.result_command, self.dialogs
        menu.addAction(add("Undo", self.undo, "Ctrl+Z"))
        menu.addAction(add("Redo", self.call.redo, "Ctrl+Y"))
        menu.addAction(add("Paste usage", self.importing.paste, "Ctrl+V"))
        menu.addAction(add("Say in Spanish, or in English", self.call.switch_language, "F8"))
        menu.addSeparator()
        self.analyses = menu.addMenu("Analyses")
        self.analyses.aboutToShow.connect(self._fill_analyses)
        samples = menu.addMenu("Sample callers")
        samples.aboutToShow.connect(partial(self._fill_samples, samples))
        menu.aboutToShow.connect(lambda: samples.setEnabled(bool(samples_for(self.desk.catalog))))
        menu.addAction(on_result("Save case…", self.importing.save_case, "Ctrl+Shift+S"))
        menu.addSeparator()
        if self.desk.policy.analyst_tools:
            tools = menu.addMenu("Analyst and supervisor")
            if may_start(self.desk):
                tools.addAction(add("Start with my utility…", dialogs.start_utility))
            tools.addAction(add("Tariff catalog…", dialogs.catalog))
            tools.addAction(add("Many accounts at once…", partial(dialogs.batch, "compare")))
            tools.addAction(add("Present against proposed…", partial(dialogs.batch, "typical")))
            tools.addAction(add("Supervisor's view…", dialogs.supervisor))
        menu.addAction(add("Settings…", dialogs.settings))
        menu.addAction(add("Help and keys", dialogs.help, "F1"))
        menu.addAction(add("About RateDesk", dialogs.about))

    def _add_keys(self) -> None:
        """Add the keys for what is on the screen already, or in Letter or Wrap up."""
        add, on_result = self.toolbar.command, self.toolbar.result_command
        for number, (reason, start) in enumerate(REASONS.items(), 1):
            keys = (f"Ctrl+{number}", "F4") if reason == "high_bill" else (f"Ctrl+{number}",)
            add(start.name, partial(self.call.set_reason, reason), *keys)
        add("Go to usage", self.usage.setFocus, "Ctrl+G", "Ctrl+U")
        add("Go to rate options", self.options.focus_first, "Ctrl+T")
        add("Go to the rates", self.columns.setFocus, "Ctrl+R")
        add("Go to the question", self.script.ask.take_focus, "F3")
        add("Go to the analyses", self._open_analyses, "Alt+A")
        add("All rates, or the caller's choices", self.board_bar.toggle, "F5")
        add("Add a supplier's offer", self.offers.add, "F6")
        on_result("Copy call note", self.outcomes.copy_note, "F9")
        on_result("Save PDF", partial(self.quoting.save, self), "Ctrl+S")
        on_result("Print", partial(self.quoting.print, self), "Ctrl+P")
        on_result("E-mail", partial(self.quoting.email, self), "Ctrl+M")

    def _show_focus_soon(self) -> None:
        QTimer.singleShot(
            _LAYOUT_MILLISECONDS, self, lambda: self.parts.show_focus(self.usage.grid)
        )

    def _may_run(self, command: str) -> bool:
        """Whether a command may run, once any account number being typed has been entered."""
        account = self.caller.account
        is_dropped = command in _LEAVING and account.is_retyped
        if command != "Undo" and not is_dropped:
            account.finish()
        return not self.looking_up.is_checking

    def _open_analyses(self) -> None:
        self.analyses.popup(self.toolbar.mapToGlobal(self.toolbar.rect().bottomLeft()))

    def _fill_analyses(self) -> None:
        """List the analyses, and show those that apply to this caller."""
        from desktop.exhibits.analyses import ANALYSES  # Not needed to start.

        for analysis in (each for each in ANALYSES.values() if each.is_listed):
            if analysis.title not in self.commands:
                show = partial(self.dialogs.analysis, analysis.name)
                self.analyses.addAction(self.toolbar.command(analysis.title, show))
            self.commands[analysis.title].setVisible(analysis.applies(self.call.comparison))

    def _fill_samples(self, menu: QMenu) -> None:
        menu.clear()
        for name, text in samples_for(self.desk.catalog).items():
            menu.addAction(text, partial(self.importing.open_sample, name))

    def _refresh(self) -> None:
        draft = self.call.draft
        if not draft.has_usage:
            self.detail.setCurrentWidget(self.welcome)
        elif self.call.explains:
            self.detail.setCurrentWidget(self.high_bill)
        else:
            self.detail.setCurrentWidget(self.tabs)
        self.board.setVisible(not self.call.explains)
        self.parts.keep_room_for_range(draft.reason == "new_service")
        self.parts.want_wide_detail(self.call.explains and draft.has_usage)
        parts = (caller_name(draft), draft.quote and f"Quote {draft.quote}", "RateDesk")
        self.setWindowTitle(" — ".join(filter(None, parts)).replace("[*]", "[*][*]"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.parts.fit(event.size().width(), event.size().height())
        self.columns.show_groups(not self.parts.is_stacked)
        super().resizeEvent(event)

    def tell(self, text: str) -> None:
        self.status.tell(text)

    def new_call(self) -> None:
        self.call.start_anew()
        self._begin_call()
        self.caller.account.control.setFocus()
        self.tell("New call. Ctrl+Z brings the last one back.")

    def hold(self) -> None:
        self.holding.hold()
        if self.call.draft.is_blank:
            self.caller.account.control.setFocus()

    def undo(self) -> None:
        """Take back a number that is being typed over the call's own, or else the last step."""
        if self.caller.account.is_retyped:
            self.caller.account.abandon()
        else:
            self.call.undo()

    def open_account(self, number: str) -> None:
        """Take the caller whom the billing system names. An unfinished call goes on hold."""
        if QApplication.activeModalWidget():
            QTimer.singleShot(_RETRY_MILLISECONDS, self, partial(self.open_account, number))
            return
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()
        self.caller.account.abandon()
        if number != self.call.draft.customer.account or not self.call.draft.source:
            self.looking_up.open(number)
            self.caller.account.control.setFocus()

    def _begin_call(self) -> None:
        self._renew_catalog()
        self.usage.grid.go_to_start()
        self.tabs.turn_to("chart")
        self.side.verticalScrollBar().setValue(0)
        self.chores.run()

    def greet(self) -> None:
        """At the first start, ask which utility this is and whose name to put on letters."""
        if not self._memory.has_greeted and (asks_utility(self.desk) or asks_name(self.desk)):
            self._memory.note_greeting()
            line = FirstStart(self.call)
            self.parts.banners.addWidget(line)
            line.saved.connect(self.caller.account.control.setFocus)
            line.start_wanted.connect(self.dialogs.start_utility)
            self.dialogs.utility_started.connect(line.hide)

    def _begin_with_utility(self) -> None:
        """Start a call on the utility that was just set up, with no notice of the change."""
        with prompts.telling(self, "The catalog was not renewed"):
            self.desk.renew_catalog()
            self.new_call()
            self.tell(f"Ready to quote for {self.desk.settings.company}.")

    def renew_between_calls(self) -> None:
        if self.call.draft.is_blank:
            self._renew_catalog()

    def _renew_catalog(self) -> None:
        """Take the newest catalog, for a call that has not begun."""
        # The chores report a loss, with a way to restore it. Until then this catalog stays in use.
        with prompts.telling(self, "The catalog was not renewed"), suppress(NeedsRestore):
            usual = self.desk.utility
            changes = self.desk.renew_catalog()
            if changes:
                self.alerts.show_changes(changes)
                self.call.follow_catalog(usual)

    def restyle(self) -> None:
        theme.apply_theme(self, self.desk.settings.theme)
        self.say.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Wrap up is off while there is no result, and its key says why."""
        if event.key() == Qt.Key.Key_F12:
            first = "mend the marked entry" if self.call.problems else "enter some usage"
            self.tell(f"To wrap up, first {first}.")
        super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.restyle()  # High contrast may have been turned on meanwhile.
        super().changeEvent(event)

    def _may_close(self) -> bool:
        """Whether the share has everything, or the user will close without that."""
        waiting = self.chores.send_now()
        if not waiting:
            return True
        text = (
            f"Quotes or outcomes that have not reached the shared folder: {waiting:,}. They are "
            "sent when RateDesk next runs here. If signing out wipes this desktop, they are lost."
        )
        answer = prompts.ask(self, "Not sent yet", text, "Close anyway", "Keep it open")
        return answer == "Close anyway"

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close():
            event.ignore()
            return
        self._remember()
        self.chores.timer.stop()
        self.autosave.close(finished=self.quoting.quote is not None)
        self.holding.release()
        self.inbox.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        files = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        if len(files) == 1:
            self.caller.account.finish()
            self.importing.open(Path(files[0]))
        else:
            self.tell("Drop one file at a time.")
