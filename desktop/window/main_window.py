"""The one window: the caller and usage on the left, the rates on the right."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtGui import (
    QAction,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
)
from PySide6.QtWidgets import (
    QMainWindow,
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QToolBar,
    QToolButton,
)

from desktop.call_note import call_note
from desktop.desk import Desk
from desktop.exhibits.analyses import ANALYSES
from desktop.samples import SAMPLES
from desktop.window import help as help_pages
from desktop.window import theme, widgets
from desktop.window.analysis_view import AnalysisDialog
from desktop.window.autosave import Autosave, LeftCall
from desktop.window.background import Background
from desktop.window.call import Call
from desktop.window.caller_panel import CallerPanel
from desktop.window.detail_tabs import DetailTabs
from desktop.window.draft import has_usage, is_blank
from desktop.window.importing import Importing
from desktop.window.notices import Banner, News, StatusBar, welcome
from desktop.window.options_panel import OptionsPanel
from desktop.window.quoting import Preview, Quoting
from desktop.window.rate_columns import RateColumns
from desktop.window.say_panel import SayPanel
from desktop.window.usage_panel import UsagePanel

SIZE = (1366, 768)
_SIDE_WIDTH = 376


class MainWindow(QMainWindow):
    def __init__(self, desk: Desk) -> None:
        theme.prepare()
        super().__init__()
        self.setWindowTitle("RateDesk")
        self.setAcceptDrops(True)
        self.desk, self.call = desk, Call(desk, self)
        call = self.call
        self.caller, self.usage, self.options = (
            CallerPanel(call),
            UsagePanel(call),
            OptionsPanel(call),
        )
        self.columns, self.say = RateColumns(call), SayPanel(call)
        self.tabs = DetailTabs(call, self.columns)
        self.importing, self.quoting = Importing(call, self.usage.grid, self), Quoting(call, self)
        self.autosave, self.background = Autosave(call, self), Background(desk, self)
        self.commands: dict[str, QAction] = {}
        self._left_call: LeftCall | None = None
        self.news = News()
        self._lay_out()
        self._add_toolbar()
        self.setStatusBar(StatusBar(call, self.background))
        call.priced.connect(self._refresh)
        self.usage.grid.paste_wanted.connect(self.importing.paste)
        for signal in (self.importing.done, self.quoting.delivered, self.autosave.failed):
            signal.connect(self.tell)
        self.quoting.delivered.connect(self.background.run)
        self.background.reported.connect(self._renew_between_calls)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._restyle)
        self._memory = QSettings(str(desk.home / "window.ini"), QSettings.Format.IniFormat)
        self._restyle()
        self._recall_layout()
        self._offer_left_call()
        self._refresh()
        self.caller.first_control().setFocus()

    def _lay_out(self) -> None:
        form = widgets.panel(
            widgets.column(self.caller, self.usage, self.options, None, margin=8, spacing=7)
        )
        side = widgets.scrolling(form)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setMinimumWidth(_SIDE_WIDTH - 16)
        self.detail = QStackedWidget()
        self.detail.addWidget(welcome(self.importing.open_sample))
        self.detail.addWidget(self.tabs)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        results = widgets.column(
            self.columns, self.say, widgets.panel(widgets.column(self.detail, margin=3), "card")
        )
        results.setStretch(2, 1)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        self.splitter.addWidget(widgets.panel(widgets.column(side, margin=2), "card"))
        self.splitter.addWidget(widgets.panel(results))
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([_SIDE_WIDTH, SIZE[0] - _SIDE_WIDTH])
        self.banners = widgets.column()
        page = widgets.column(self.banners, self.splitter)
        page.setContentsMargins(8, 8, 8, 0)
        page.setStretch(1, 1)
        self.setCentralWidget(widgets.panel(page))
        order = [
            *(field.control for field in self.caller.fields),
            *self.usage.controls(),
            *(field.control for field, _ in self.options.options),
            *(field.control for field in self.options.meters.fields),
            self.options.meters.add,
            self.options.more,
            self.columns,
            self.say,
            self.tabs.tabBar(),
        ]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _command(self, text: str, act: Callable[[], object], keys: str = "") -> QAction:
        action = self.commands[text.replace("&", "").rstrip("…")] = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setToolTip(f"{action.iconText()} ({keys})" if keys else action.iconText())
        action.triggered.connect(lambda: act())
        self.addAction(action)
        return action

    def _add_toolbar(self) -> None:
        bar, add, importing, quoting = (
            QToolBar("Commands", movable=False),
            self._command,
            self.importing,
            self.quoting,
        )
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.addToolBar(bar)
        bar.addAction(add("New call", self.new_call, "Ctrl+N"))
        bar.addAction(add("Import", importing.choose_file, "Ctrl+O"))
        bar.addAction(add("Find quote", self.find_quote, "Ctrl+F"))
        analysis = self._menu(bar, "&Analysis")
        for name, each in ANALYSES.items():
            analysis.addAction(add(each.title, partial(self.open_analysis, name)))
        analysis.addSeparator()
        analysis.addAction(add("Many accounts at once…", self.open_batch))
        analysis.addAction(add("Tariff catalog…", self.open_catalog))
        more = self._menu(bar, "&More")
        more.addAction(add("Undo", self.call.undo, "Ctrl+Z"))
        more.addAction(add("Redo", self.call.redo, "Ctrl+Y"))
        more.addAction(add("Paste usage", importing.paste, "Ctrl+V"))
        more.addAction(add("Go to usage", self.usage.grid.setFocus, "Ctrl+U"))
        more.addAction(add("Go to rate options", self.options.focus_first, "Ctrl+T"))
        more.addAction(add("Go to the rates", self.columns.setFocus, "Ctrl+R"))
        more.addSeparator()
        more.addAction(add("Save case…", importing.save_case, "Ctrl+Shift+S"))
        more.addAction(add("Save e-mail draft…", partial(quoting.email, self), "Ctrl+E"))
        samples = more.addMenu("Sample callers")
        for name, text in SAMPLES.items():
            samples.addAction(add(text, partial(importing.open_sample, name)))
        more.addSeparator()
        more.addAction(add("Settings…", self.open_settings))
        more.addAction(add("Help and glossary", partial(help_pages.show_help, self), "F1"))
        more.addAction(add("About RateDesk", partial(help_pages.show_about, self, self.desk)))
        bar.addWidget(self.news)
        bar.addAction(add("Copy call note", self.copy_note, "F9"))
        bar.addAction(add("Preview", lambda: Preview(self, quoting).open(), "Ctrl+Shift+P"))
        bar.addAction(add("Save PDF", partial(quoting.save, self), "Ctrl+S"))
        bar.addAction(add("Print", partial(quoting.print, self), "Ctrl+P"))
        bar.widgetForAction(self.commands["Print"]).setObjectName("primary")
        for each_button in bar.findChildren(QToolButton):
            each_button.setAccessibleName(each_button.text().replace("&", "") or "More commands")
            each_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _menu(self, bar: QToolBar, text: str) -> QMenu:
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        opener.setText(text)
        opener.setMenu(menu := QMenu(opener))
        bar.addWidget(opener)
        return menu

    def _refresh(self) -> None:
        for name in (
            "Copy call note",
            "Preview",
            "Save PDF",
            "Print",
            "Save e-mail draft",
            "Save case",
        ):
            self.commands[name].setEnabled(self.call.comparison is not None)
        self.detail.setCurrentIndex(any(map(has_usage, self.call.draft["sites"])))

    def tell(self, text: str) -> None:
        self.news.tell(text)

    def new_call(self) -> None:
        self._renew_catalog()
        self.call.begin(self.call.blank())
        self.usage.grid.go_to_start()
        self.tabs.setCurrentIndex(0)
        self.caller.first_control().setFocus()
        self.tell("New call. Ctrl+Z brings the last one back.")
        self.background.run()

    def _renew_between_calls(self) -> None:
        if is_blank(self.call.draft) and self._renew_catalog():
            self.call.refresh()

    def _renew_catalog(self) -> bool:
        with widgets.telling(self, "The catalog was not renewed"):
            if changes := self.desk.renew_catalog():
                self.banners.addWidget(
                    Banner(f"The catalog has changed. {'. '.join(changes)}.", {"OK": None})
                )
                return True
        return False

    def copy_note(self) -> None:
        if comparison := self.call.comparison:
            quote = self.quoting.quote
            QGuiApplication.clipboard().setText(
                quote.heading.note if quote else call_note(comparison)
            )
            self.tell("The call note is on the clipboard.")

    def open_analysis(self, name: str) -> None:
        AnalysisDialog(self, self.call, name).open()

    # These are loaded when first asked for, to keep them out of the time to start.

    def find_quote(self) -> None:
        from desktop.window.find_quote import FindQuote

        dialog = FindQuote(self, self.call)
        dialog.finished.connect(self.background.run)
        dialog.open()

    def open_settings(self) -> None:
        from desktop.window.settings_dialog import SettingsDialog

        dialog = SettingsDialog(self, self.desk)
        dialog.accepted.connect(self._restyle)
        dialog.open()

    def open_catalog(self) -> None:
        from desktop.window.catalog.browser import CatalogBrowser

        with widgets.telling(self, "The catalog cannot be opened"):
            dialog = CatalogBrowser(self, self.desk)
            dialog.finished.connect(self._renew_between_calls)
            dialog.open()

    def open_batch(self) -> None:
        from desktop.window.batch_dialog import BatchDialog

        BatchDialog(self, self.desk).open()

    def _restyle(self) -> None:
        theme.apply_theme(self, self.desk.settings.theme)
        self.say.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._restyle()  # High contrast may have been turned on meanwhile.
        super().changeEvent(event)

    def _offer_left_call(self) -> None:
        self._left_call = left = self.autosave.left_call()
        if left is None:
            return

        def settle(restore: bool) -> None:
            if restore:
                self.call.begin(left.draft)
                self.autosave.save()
            left.discard()
            self._offer_left_call()

        name = left.draft["customer"].get("name") or "a caller"
        answers = {"&Restore it": partial(settle, True), "&Discard it": partial(settle, False)}
        self.banners.addWidget(Banner(f"The call with {name} was not finished.", {**answers}))

    def _recall_layout(self) -> None:
        geometry, sides = self._memory.value("geometry"), self._memory.value("sides")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height()))
            if room.width() <= SIZE[0]:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(sides, QByteArray):
            self.splitter.restoreState(sides)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._memory.setValue("geometry", self.saveGeometry())
        self._memory.setValue("sides", self.splitter.saveState())
        self._memory.sync()
        self.background.timer.stop()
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
