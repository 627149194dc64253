"""The one window: the caller and usage on the left, the rates on the right."""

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
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSizePolicy,
    QStackedWidget,
)

from desktop.services.desk import Desk
from desktop.window.arrangement import Arrangement
from desktop.window.call.autosave import Autosave
from desktop.window.call.chores import Chores
from desktop.window.call.quoting import Quoting
from desktop.window.call.state import Call
from desktop.window.call_backs import CallBacks
from desktop.window.finding import Finding
from desktop.window.holding import Holding, caller_name
from desktop.window.importing import Importing
from desktop.window.inbox import Inbox
from desktop.window.inputs.call_form import CallForm
from desktop.window.looking_up import LookingUp
from desktop.window.memory import WindowMemory
from desktop.window.notices import NEWS_MILLISECONDS, Alerts, News, StatusBar, welcome
from desktop.window.outcomes import Outcomes
from desktop.window.results.board_bar import BoardBar
from desktop.window.results.rate_columns import RateColumns
from desktop.window.results.say_panel import SayPanel
from desktop.window.toolbar import Toolbar
from desktop.window.widgets import basics, prompts, theme
from rates_db.storage.database import NeedsRestore

if TYPE_CHECKING:
    from desktop.window.results.detail_tabs import DetailTabs

_RETRY_MILLISECONDS = 500


class MainWindow(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        theme.prepare()
        super().__init__()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.desk, self.call = desk, Call(desk, self)
        call = self.call
        self.form = form = CallForm(call)
        self.caller, self.usage = form.caller, form.usage
        self.options, self.offers = form.options, form.offers
        self.columns, self.say = RateColumns(call), SayPanel(call)
        self.board_bar = BoardBar(call, self.offers.add)
        self.importing, self.quoting = Importing(call, self.usage.grid, self), Quoting(call, self)
        self.outcomes = Outcomes(self.quoting, self)
        self.autosave, self.chores = Autosave(call, self), Chores(desk, self)
        self.news, self._is_narrow = News(), False
        self._lay_out()
        self.alerts = Alerts(self.chores, self.parts.banners, self)
        self.holding = Holding(self.autosave, self.quoting, self.alerts, self)
        self.call_backs = CallBacks(self.chores, self.outcomes, self.alerts, self)
        self.looking_up = LookingUp(self.holding, self.alerts, self)
        self.finding = Finding(self.caller.account, self.caller.about, self.looking_up)
        self.inbox = Inbox(desk.home, self)
        self.toolbar = Toolbar(self)
        self.addToolBar(self.toolbar)
        self.commands = self.toolbar.commands
        self.setStatusBar(StatusBar(call, self.chores))
        self._connect()
        self._memory = WindowMemory(self, self.splitter, call)
        self.restyle()
        self._memory.recall()
        self.chores.reported.connect(self._memory.keep)  # So that a crash does not lose it.
        self._refresh()
        self.caller.account.control.setFocus()

    def _connect(self) -> None:
        self.call.priced.connect(self._refresh)
        self.call.named.connect(self._refresh)
        self.usage.grid.paste_wanted.connect(self.importing.paste)
        cells = self.usage.grid.selectionModel()
        cells.selectionChanged.connect(lambda: self.parts.show_cell(self.usage.grid))
        self.call.switched.connect(self.news.clear)
        self.call.switched.connect(self.statusBar().clearMessage)
        self.holding.started.connect(self._begin_call)
        self.caller.account.entered.connect(self.looking_up.enter)
        self.caller.about.retried.connect(self.looking_up.retry)
        self.caller.about.wanted.connect(self.toolbar.find_quote)
        self.looking_up.told.connect(self.caller.about.show_failure)
        self.inbox.received.connect(self.open_account)
        for signal in (self.importing.done, self.quoting.delivered, self.autosave.failed):
            signal.connect(self.tell)
        self.quoting.delivered.connect(self.chores.run)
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
        self.setTabOrder(self.say, tabs.tabBar())
        return tabs

    def _lay_out(self) -> None:
        self.detail = QStackedWidget()
        self.welcome = welcome(self.desk.catalog, self.importing.open_sample)
        self.detail.addWidget(self.welcome)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        board = basics.panel(basics.column(self.columns, self.board_bar))
        board.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.parts = Arrangement(self.form, board, self.say, self.detail)
        self.side, self.splitter = self.parts.side, self.parts.splitter
        self.setCentralWidget(self.parts)
        order = [
            self.form.last,
            self.columns,
            *(self.board_bar.offer, self.board_bar.switch),
            self.say,
        ]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _refresh(self) -> None:
        draft = self.call.draft
        self.detail.setCurrentWidget(self.tabs if draft.has_usage else self.welcome)
        parts = (caller_name(draft), draft.quote and f"Quote {draft.quote}", "RateDesk")
        self.setWindowTitle(" — ".join(filter(None, parts)).replace("[*]", "[*][*]"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._is_narrow = self.parts.fit(event.size().width(), event.size().height())
        self.toolbar.set_narrow(self._is_narrow)
        super().resizeEvent(event)

    def tell(self, text: str) -> None:
        self.news.tell("" if self._is_narrow else text)
        if self._is_narrow:  # The toolbar has no room.
            self.statusBar().showMessage(text, NEWS_MILLISECONDS)
            basics.announce(self, text)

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
        self.tabs.setCurrentIndex(0)
        self.side.verticalScrollBar().setValue(0)
        self.chores.run()

    def ask_name(self) -> None:
        """At the first start, ask whose name to put on letters and outcomes."""
        is_locked = "representative" in self.desk.policy.locked
        if not (self.desk.settings.representative or is_locked or self._memory.has_greeted):
            from desktop.window.dialogs.settings_dialog import ask_for_name

            self._memory.note_greeting()
            ask_for_name(self, self.desk)

    def renew_between_calls(self) -> None:
        if self.call.draft.is_blank:
            self._renew_catalog()

    def _renew_catalog(self) -> None:
        """Take the newest catalog, for a call that has not begun."""
        # The chores report a loss, with a way to restore it. Until then this catalog stays in use.
        with prompts.telling(self, "The catalog was not renewed"), suppress(NeedsRestore):
            usual = self.desk.utility
            if changes := self.desk.renew_catalog():
                self.alerts.show_changes(changes)
                self.welcome.deleteLater()
                self.welcome = welcome(self.desk.catalog, self.importing.open_sample)
                self.detail.addWidget(self.welcome)
                self.call.follow_catalog(usual)

    def copy_note(self) -> None:
        self.outcomes.copy_note()

    def restyle(self) -> None:
        theme.apply_theme(self, self.desk.settings.theme)
        self.say.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.restyle()  # High contrast may have been turned on meanwhile.
        super().changeEvent(event)

    def _may_close(self) -> bool:
        """Send what the share lacks, or warn. A virtual desktop may not keep it until tomorrow."""
        if not (waiting := self.chores.send_now()):
            return True
        text = (
            f"Quotes or outcomes that have not reached the shared folder: {waiting:,}. They are "
            "sent when RateDesk next runs here. If signing out wipes this desktop, they are lost."
        )
        return (
            prompts.ask(self, "Not sent yet", text, "Close anyway", "Keep it open")
            == "Close anyway"
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close():
            event.ignore()
            return
        self._memory.keep()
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
