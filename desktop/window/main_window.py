"""The one window: the caller and usage on the left, the rates on the right."""

from contextlib import suppress
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
)
from PySide6.QtWidgets import (
    QMainWindow,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
)

from desktop.services.desk import Desk
from desktop.text.call_note import call_note
from desktop.window.call.autosave import Autosave, LeftCall
from desktop.window.call.chores import Chores
from desktop.window.call.quoting import Quoting
from desktop.window.call.state import Call
from desktop.window.importing import Importing
from desktop.window.inputs.caller_panel import CallerPanel
from desktop.window.inputs.offers import OfferRows
from desktop.window.inputs.options_panel import OptionsPanel
from desktop.window.inputs.usage_panel import UsagePanel
from desktop.window.notices import Alerts, Banner, News, StatusBar, welcome
from desktop.window.results.board_bar import BoardBar
from desktop.window.results.rate_columns import RateColumns
from desktop.window.results.say_panel import SayPanel
from desktop.window.toolbar import Toolbar
from desktop.window.widgets import basics, prompts, theme
from rates_db.storage.database import NeedsRestore

if TYPE_CHECKING:
    from desktop.window.results.detail_tabs import DetailTabs

SIZE = (1366, 768)
_SIDE_WIDTH = 376
_REMEMBERED = {"all_rates": "shows_all", "all_rates_on_paper": "prints_all"}


class MainWindow(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        theme.prepare()
        super().__init__()
        self.setWindowTitle("RateDesk")
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.desk, self.call = desk, Call(desk, self)
        call = self.call
        self.caller, self.usage, self.options = (
            CallerPanel(call),
            UsagePanel(call),
            OptionsPanel(call),
        )
        self.columns, self.say = RateColumns(call), SayPanel(call)
        self.board_bar = BoardBar(call, lambda: self.offers.add())
        self.offers: OfferRows = OfferRows(call, self.board_bar.switch)
        self.importing, self.quoting = Importing(call, self.usage.grid, self), Quoting(call, self)
        self.autosave, self.chores = Autosave(call, self), Chores(desk, self)
        self._left_call: LeftCall | None = None
        self._left_banner: Banner | None = None
        self.news = News()
        self._lay_out()
        self.addToolBar(toolbar := Toolbar(self))
        self.commands = toolbar.commands
        self.setStatusBar(StatusBar(call, self.chores))
        call.priced.connect(self._refresh)
        self.usage.grid.paste_wanted.connect(self.importing.paste)
        for signal in (self.importing.done, self.quoting.delivered, self.autosave.failed):
            signal.connect(self.tell)
        self.quoting.delivered.connect(self.chores.run)
        self.chores.reported.connect(self.renew_between_calls)
        self.alerts = Alerts(self.chores, self.banners, self)
        self.alerts.restored.connect(self.chores.run)
        self.chores.reported.connect(self.forget_deleted)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.restyle)
        self._memory = QSettings(str(desk.home / "window.ini"), QSettings.Format.IniFormat)
        self.restyle()
        self._recall_layout()
        self._offer_left_call()
        self._refresh()
        self.caller.first_control().setFocus()

    @cached_property
    def tabs(self) -> "DetailTabs":
        """The detail tabs, made when first needed since the empty window does not show them."""
        from desktop.window.results.detail_tabs import DetailTabs

        tabs = DetailTabs(self.call, self.columns)
        self.detail.addWidget(tabs)
        self.setTabOrder(self.say, tabs.tabBar())
        return tabs

    def _lay_out(self) -> None:
        form = basics.panel(
            basics.column(self.caller, self.usage, self.options, None, margin=8, spacing=7)
        )
        side = self.side = basics.scrolling(form)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setMinimumWidth(_SIDE_WIDTH - 16)
        self.detail = QStackedWidget()
        self.welcome = welcome(self.importing.open_sample)
        self.detail.addWidget(self.welcome)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        results = basics.column(
            *(self.columns, self.board_bar, self.offers, self.say),
            basics.panel(basics.column(self.detail, margin=3), "card"),
        )
        results.setStretch(4, 1)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self.splitter.addWidget(basics.panel(basics.column(side, margin=2), "card"))
        self.splitter.addWidget(basics.panel(results))
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([_SIDE_WIDTH, SIZE[0] - _SIDE_WIDTH])
        self.banners = basics.column()
        page = basics.column(self.banners, self.splitter)
        page.setContentsMargins(8, 8, 8, 0)
        page.setStretch(1, 1)
        self.setCentralWidget(basics.panel(page))
        self._order_tabs()
        self.options.remade.connect(self._order_tabs)

    def _order_tabs(self) -> None:
        order = [
            *(field.control for field in self.caller.fields),
            *self.usage.controls(),
            *(field.control for field, _ in self.options.options),
            *(field.control for field in self.options.meters.fields),
            self.options.meters.add,
            self.options.more,
            self.columns,
            *(self.board_bar.match, self.board_bar.offer, self.board_bar.switch),
            self.say,
        ]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _refresh(self) -> None:
        begun = self.call.draft.has_usage
        self.detail.setCurrentWidget(self.tabs if begun else self.welcome)

    def tell(self, text: str) -> None:
        self.news.tell(text)

    def new_call(self) -> None:
        self._renew_catalog()
        self.call.says_in = "en"
        self.call.change(self.call.blank())
        self.usage.grid.go_to_start()
        self.tabs.setCurrentIndex(0)
        self.side.verticalScrollBar().setValue(0)
        self.caller.first_control().setFocus()
        self.tell("New call. Ctrl+Z brings the last one back.")
        self.chores.run()

    def renew_between_calls(self) -> None:
        if self.call.draft.is_blank and self._renew_catalog():
            self.call.refresh()

    def _renew_catalog(self) -> bool:
        # The chores report a loss, with a way to restore it. Until then this catalog stays in use.
        with prompts.telling(self, "The catalog was not renewed"), suppress(NeedsRestore):
            if changes := self.desk.renew_catalog():
                self.alerts.show_changes(changes)
                return True
        return False

    def copy_note(self) -> None:
        if comparison := self.call.comparison:
            quote = self.quoting.quote
            QGuiApplication.clipboard().setText(
                quote.heading.note if quote else call_note(comparison)
            )
            self.tell("The call note is on the clipboard.")

    def restyle(self) -> None:
        theme.apply_theme(self, self.desk.settings.theme)
        self.say.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.restyle()  # High contrast may have been turned on meanwhile.
        super().changeEvent(event)

    def _offer_left_call(self) -> None:
        self._left_call = left = self.autosave.left_call()
        if left is None:
            return

        def settle(restore: bool) -> None:
            if restore:
                self.call.change(left.draft)
                self.autosave.save()
            left.discard()
            self._offer_left_call()

        name = left.draft.customer.name or "a caller"
        answers = {"&Restore it": partial(settle, True), "&Discard it": partial(settle, False)}
        self._left_banner = self.alerts.show(f"The call with {name} was not finished.", {**answers})

    def forget_deleted(self) -> None:
        """Stop offering an unfinished call whose customer has since been deleted."""
        if self._left_call and self._left_banner and not self._left_call.path.exists():
            self._left_banner.dismiss()
            self._left_call.discard()
            self._offer_left_call()

    def _recall_layout(self) -> None:
        geometry, sides = self._memory.value("geometry"), self._memory.value("sides")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
            if room.width() <= SIZE[0]:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(sides, QByteArray):
            self.splitter.restoreState(sides)
        for key, name in _REMEMBERED.items():
            setattr(
                self.call, name, self._memory.value(key, getattr(self.call, name), bool) is True
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        self._memory.setValue("geometry", self.saveGeometry())
        self._memory.setValue("sides", self.splitter.saveState())
        for key, name in _REMEMBERED.items():
            if (chosen := getattr(self.call, name)) == self.desk.policy.all_rates:
                self._memory.remove(key)  # So that it goes on following the policy.
            else:
                self._memory.setValue(key, chosen)
        self._memory.sync()
        self.chores.timer.stop()
        self.autosave.close(finished=self.quoting.quote is not None)
        if self._left_call:
            self._left_call.lock.unlock()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        files = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        if len(files) == 1:
            self.importing.open(Path(files[0]))
        else:
            self.tell("Drop one file at a time.")
