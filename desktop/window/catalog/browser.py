"""The catalog as of any date, with every way of changing it."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLayout, QLineEdit, QListWidget, QMenu, QWidget

from desktop.exhibits import catalog as views
from desktop.exhibits.checklist import FIGURE_HEADINGS, checklist_of
from desktop.exhibits.model import Table, shown
from desktop.services.catalog_change import touched_quotes
from desktop.services.desk import Desk
from desktop.window.catalog.changes import Changes, Showing
from desktop.window.catalog.entry_forms import EntryKind
from desktop.window.catalog.publications import PublicationsDialog
from desktop.window.catalog.publisher import Publisher
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import us_date
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.files import write_folder
from rates_db.usage.cells.dates import typed_date


class CatalogBrowser(prompts.Dialog):
    rate_case_wanted = Signal()

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Tariff catalog", 1300, 690)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.desk, self.editing = desk, desk.share is None
        self.store = desk.shelf.in_use()
        self.catalog = self.store.catalog()
        self.publisher = Publisher(self, desk)
        self.publisher.published.connect(self._published)
        self.publisher.merged.connect(self.reload)
        self.changes = Changes(
            self, desk, lambda: Showing(self.store, self.catalog, self.tariff, self.day)
        )
        self.changes.saved.connect(self.reload)
        self.codes: list[str] = []
        self.lists = {
            "Checklist": self._show_checklist,
            "Log of changes": self._show_log,
            "Quotes a correction touches": self._show_touched,
        }
        self.pages = basics.named(QListWidget(), "Rates and lists")
        self.pages.setFixedWidth(205)
        self.pages.setSpacing(2)
        self.as_of = QLineEdit(us_date(date.today()))
        self.as_of.setFixedWidth(110)
        self.state, self.view = basics.label(style="quiet"), ExhibitView("The page chosen")
        self.view.row_hints[FIGURE_HEADINGS] = "Double-click a row to enter its figure."
        self.view.row_opened.connect(self._open_row)
        self.begin = basics.button("Work on a &draft", self.begin_draft)
        top = basics.row(basics.label_for("As of", self.as_of), self.as_of, self.state, None)
        card = basics.panel(basics.column(self.view, margin=2), "card")
        body = basics.row(self.pages, card, self._buttons())
        body.setStretch(1, 1)
        self.setLayout(basics.column(top, body, margin=10))
        self.pages.currentRowChanged.connect(self.show_page)
        self.as_of.textEdited.connect(self.show_page)
        self.reload()

    def _buttons(self) -> QLayout:
        changes = self.changes
        of_a_tariff: dict[str, Callable[[], object]] = {
            "New &version…": changes.new_version,
            "Correct this version…": changes.correct,
            "New rate from this…": partial(changes.new_rate, as_copy=True),
            "Spanish…": changes.translate,
        }
        acts: dict[str, Callable[[], object]] = {
            "Our &utility…": changes.our_utility,
            "P&rices…": changes.prices,
            "&Sign off…": changes.sign_off,
            **of_a_tariff,
            "&Add": lambda: None,
            "&Import…": changes.import_,
            "&Withdraw…": changes.withdraw,
            "&Publish…": lambda: self.publisher.publish(self.catalog),
        }
        buttons = {text: basics.button(text, act) for text, act in acts.items()}
        self.edits = {text.replace("&", "").rstrip("…"): each for text, each in buttons.items()}
        if self.desk.share is None:
            self.edits["Publish"].setText("&Publish to other desks…")
            self.edits["Publish"].setAccessibleName("Publish to other desks")
        self._need_a_tariff = [buttons[text] for text in of_a_tariff]
        self.edits["Add"].setMenu(self._add_menu())
        return basics.column(
            self.begin,
            *self.edits.values(),
            *([basics.button("Pu&blications…", self.show_publications)] if self.desk.share else []),
            basics.button("E&xport…", self.export),
            basics.button("Present against proposed…", self.rate_case_wanted.emit),
            None,
            basics.button("Close", self.accept),
        )

    def _add_menu(self) -> QMenu:
        menu, changes = QMenu(self), self.changes
        menu.addAction("My utility and its first rate…", changes.start)
        menu.addAction("A rate…", changes.new_rate)
        menu.addAction("A tax…", changes.new_tax)
        for kind in get_args(EntryKind):
            menu.addAction(f"A {kind}…", partial(changes.entry, kind))
        menu.addAction("A price that starts on any day…", changes.one_price)
        menu.addAction("A month's degree days…", changes.degree_days)
        return menu

    @property
    def day(self) -> date:
        return typed_date(self.as_of.text()) or date.today()

    @property
    def tariff(self) -> Tariff | None:
        at = self.pages.currentRow() - len(self.lists)
        return self.catalog.tariff(self.codes[at], self.day) if 0 <= at < len(self.codes) else None

    def choose(self, code: str) -> None:
        self.pages.setCurrentRow(len(self.lists) + self.codes.index(code))

    def reload(self) -> None:
        """Read the catalog again. A tariff that is new is shown, or else the page that was."""
        known, was, row = set(self.catalog.whole.versions), self.tariff, self.pages.currentRow()
        self.catalog = self.store.catalog()
        newest = self.catalog.newest()
        self.codes = [tariff.code for tariff in newest]
        self.pages.clear()
        self.pages.addItems([*self.lists, *(tariff.title for tariff in newest)])
        added = [code for code in self.codes if code not in known]
        if added:
            self.choose(added[0])
        elif was and was.code in self.codes:
            self.choose(was.code)
        else:
            self.pages.setCurrentRow(0 if was else max(0, row))
        self.begin.setVisible(not self.editing and self.desk.policy.catalog_editing)
        self.state.setText(self._standing())

    def _standing(self) -> str:
        """A sentence on whose catalog this is, and whether it can be edited."""
        if not self.desk.policy.catalog_editing:
            return "Your administrator has turned off editing the catalog at this desk."
        if self.desk.share is None:
            return "This desk's own catalog. A change is used from the next call."
        if not self.editing:
            return "This desk follows the share, and cannot edit its catalog."
        if self.desk.shelf.is_draft_behind():
            return "A draft. Another analyst has published since; Publish brings their changes in."
        return "A draft: no desk uses it until it is published."

    def show_page(self) -> None:
        tariff, item = self.tariff, self.pages.currentItem()
        may_edit = self.editing and self.desk.policy.catalog_editing
        for button in self.edits.values():
            needs_tariff = button in self._need_a_tariff
            button.setVisible(self.desk.policy.catalog_editing)
            button.setEnabled(may_edit and (tariff is not None or not needs_tariff))
        if typed_date(self.as_of.text()) is None:
            self.view.show_message("As of: enter a date like 6/1/2024.", "fault")
        elif tariff:
            self.view.show_exhibit(
                views.rate_sheet(self.catalog, tariff, self.day, self.store.log()), titled=True
            )
        elif item:
            show_list = list(self.lists.values())[self.pages.currentRow()]
            show_list()

    def _show_checklist(self) -> None:
        self.view.show_exhibit(checklist_of(self.catalog, self.day), titled=True)

    def _open_row(self, table: Table, row: int) -> None:
        """Open the cell, or the tariff, that a row of the checklist is about."""
        name = shown(table.rows[row][-1]) if table.headings == FIGURE_HEADINGS else ""
        if name in self.catalog.factors and self.edits["Prices"].isEnabled():
            self.changes.prices(name)
        elif name in self.codes:
            self.choose(name)

    def _show_log(self) -> None:
        self.view.show_exhibit(views.change_log(self.store.log()), titled=True)

    def _show_touched(self) -> None:
        self.view.show_message("")
        run_job(
            self,
            partial(touched_quotes, self.desk, self.catalog),
            partial(self.view.show_exhibit, titled=True),
            lambda error: self.view.show_message(str(error), "fault"),
            "Checking the valid quotes",
        )

    def begin_draft(self) -> None:
        with prompts.telling(self, "The draft was not opened"):
            self.store, self.editing = self.desk.shelf.editable(draft=True), True
            self.reload()

    def export(self) -> None:
        with prompts.telling(self, "Nothing was exported"):
            folder = prompts.folder_to_use(self, "Export to an empty folder")
            if folder:
                write_folder(folder, self.catalog.contents)
                self.state.setText(f"Exported to {folder}")

    def show_publications(self) -> None:
        dialog = PublicationsDialog(self, self.desk)
        dialog.restored.connect(self.begin_draft)
        dialog.open()

    def _published(self, number: int) -> None:
        self.reload()
        self.state.setText(f"Published as catalog {number}.")
