"""The catalog as of any date, with every way of changing it."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from desktop.exhibits import catalog as views
from desktop.services.catalog_change import past_entries, touched_quotes
from desktop.services.desk import Desk
from desktop.window.catalog import small_forms
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.publications import PublicationsDialog
from desktop.window.catalog.publisher import Publisher
from desktop.window.catalog.spanish_form import spanish_form
from desktop.window.catalog.tariff_form import Purpose, tariff_form
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import us_date
from rates_db.model.catalog import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.files import write_folder
from rates_db.usage.cells.dates import typed_date


class CatalogBrowser(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Tariff catalog", 1280, 700)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.desk, self.editing = desk, desk.share is None
        self.store = desk.shelf.in_use()
        self.catalog = self.store.catalog()
        self.publisher = Publisher(self, desk)
        self.publisher.published.connect(self._published)
        self.publisher.merged.connect(self.reload)
        self.codes: list[str] = []
        self.lists = {
            "Checklist: assumed or not set": self._show_checklist,
            "Log of changes": self._show_log,
            "Quotes a correction touches": self._show_touched,
        }
        self.pages = basics.named(QListWidget(), "Rates and lists")
        self.pages.setFixedWidth(215)
        self.pages.setSpacing(2)
        self.as_of = QLineEdit(us_date(date.today()))
        self.as_of.setFixedWidth(110)
        self.state, self.view = basics.label(style="quiet"), ExhibitView("The page chosen")
        self.begin = basics.button("Work on a &draft", self.begin_draft)
        drafting: dict[str, Callable[[], object]] = {
            "New &version…": partial(self.draft_tariff, "version"),
            "Correct this version…": partial(self.draft_tariff, "correction"),
            "New rate from this…": partial(self.draft_tariff, "rate"),
            "Spanish…": self.translate,
        }
        acts: dict[str, Callable[[], object]] = {
            "Monthly &gas price…": partial(self.enter_factor, True),
            "Enter a &factor…": partial(self.enter_factor, False),
            "Add degree days…": lambda: self._change(
                "Add degree days", lambda d: small_forms.degree_days_form(d, self.catalog)
            ),
            **drafting,
            "&Withdraw…": self.withdraw,
            "&Sign off…": self.sign_off,
            "&Import…": self.import_,
            "&Publish…": lambda: self.publisher.publish(self.catalog),
        }
        buttons = {text: basics.button(text, act) for text, act in acts.items()}
        self.edits = {text.replace("&", "").rstrip("…"): each for text, each in buttons.items()}
        self._need_a_tariff = [buttons[text] for text in drafting]
        side = basics.column(
            self.begin,
            *self.edits.values(),
            *([basics.button("Pu&blications…", self.show_publications)] if desk.share else []),
            basics.button("E&xport…", self.export),
            None,
            basics.button("Close", self.accept),
        )
        top = basics.row(basics.label_for("As of", self.as_of), self.as_of, self.state, None)
        body = basics.row(
            self.pages, basics.panel(basics.column(self.view, margin=2), "card"), side
        )
        body.setStretch(1, 1)
        self.setLayout(basics.column(top, body, margin=10))
        self.pages.currentRowChanged.connect(self.show_page)
        self.as_of.textEdited.connect(self.show_page)
        self.reload()

    @property
    def day(self) -> date:
        return typed_date(self.as_of.text()) or date.today()

    @property
    def tariff(self) -> Tariff | None:
        at = self.pages.currentRow()
        return self.catalog.tariff(self.codes[at], self.day) if 0 <= at < len(self.codes) else None

    def reload(self) -> None:
        self.catalog, row = self.store.catalog(), max(0, self.pages.currentRow())
        newest = sorted(
            (v[-1] for v in self.catalog.versions.values()),
            key=lambda t: (t.position, t.role, t.code),
        )
        self.codes = [tariff.code for tariff in newest]
        self.pages.clear()
        self.pages.addItems([*(tariff.title for tariff in newest), *self.lists])
        self.pages.setCurrentRow(min(row, self.pages.count() - 1))
        self.begin.setVisible(not self.editing and self.desk.policy.catalog_editing)
        self.state.setText(self._standing())

    def _standing(self) -> str:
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
        for button in self.edits.values():
            needs_tariff = button in self._need_a_tariff
            button.setVisible(self.desk.policy.catalog_editing)
            button.setEnabled(self.editing and (tariff is not None or not needs_tariff))
        if typed_date(self.as_of.text()) is None:
            self.view.show_message("As of: enter a date like 6/1/2024.", "fault")
        elif tariff:
            self.view.show_exhibit(
                views.rate_sheet(self.catalog, tariff, self.day, self.store.log()), titled=True
            )
        elif item:
            list(self.lists.values())[self.pages.currentRow() - len(self.codes)]()

    def _show_checklist(self) -> None:
        self.view.show_exhibit(views.checklist(self.catalog, self.day), titled=True)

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

    def _change(
        self, title: str, fill: Callable[[ChangeDialog], object], size: tuple[int, int] = (760, 560)
    ) -> None:
        dialog = ChangeDialog(self, title, self.store, self.desk.user, size)
        fill(dialog)
        dialog.accepted.connect(self.reload)
        dialog.open()

    def enter_factor(self, monthly_gas: bool) -> None:
        title = "Monthly gas price" if monthly_gas else "Enter a factor"
        self._change(
            title, lambda dialog: small_forms.factor_form(dialog, self.catalog, monthly_gas)
        )

    def draft_tariff(self, purpose: Purpose) -> None:
        if model := self.tariff:
            titles = {
                "version": "New version of",
                "correction": "Correction to",
                "rate": "New rate, copied from",
            }
            fill = partial(tariff_form, catalog=self.catalog, model=model, purpose=purpose)
            self._change(f"{titles[purpose]} {model.title}", fill, (1000, 900))

    def translate(self) -> None:
        if tariff := self.tariff:
            fill = partial(spanish_form, catalog=self.catalog, code=tariff.code)
            self._change(f"{tariff.title} in Spanish", fill, (1000, 900))

    def sign_off(self) -> None:
        code = self.tariff.code if self.tariff else ""
        self._change(
            "Sign off",
            lambda dialog: small_forms.sign_off_form(dialog, self.catalog, code, self.day),
        )

    def import_(self) -> None:
        sources = ("A folder", "One file", "What this release ships")
        answer = prompts.ask(self, "Import", "What is to be imported?", *sources, "Cancel")
        path = None
        if answer == sources[0]:
            path = prompts.folder_to_use(self, "Import a catalog folder")
        elif answer == sources[1]:
            path = prompts.file_to_open(
                self, "Import a catalog file", "Catalog files (*.toml *.csv)"
            )

        def fill(dialog: ChangeDialog, editions: list[Contents]) -> None:
            dialog.reason.setText(f"Imported from {path.name if path else 'the release'}")
            dialog.past = past_entries(self.store, editions)
            dialog.make = lambda: (
                edits.to_import(path) if path else edits.newly_shipped(self.catalog)
            )

        if path or answer == sources[2]:
            self._change_with_history("Import", fill)

    def withdraw(self) -> None:
        self._change_with_history(
            "Withdraw",
            lambda dialog, editions: small_forms.withdraw_form(dialog, self.catalog, editions),
        )

    def _change_with_history(
        self, title: str, fill: Callable[[ChangeDialog, list[Contents]], None]
    ) -> None:
        """Open a form that needs the earlier catalogs, once they have been read from the share."""
        run_job(
            self,
            self.desk.shelf.editions,
            lambda editions: self._change(title, lambda dialog: fill(dialog, editions)),
            partial(prompts.show_error, self, "The earlier catalogs cannot be read"),
            "Reading the earlier catalogs",
        )

    def export(self) -> None:
        with prompts.telling(self, "Nothing was exported"):
            if folder := prompts.folder_to_use(self, "Export to an empty folder"):
                write_folder(folder, self.catalog.contents)
                self.state.setText(f"Exported to {folder}")

    def show_publications(self) -> None:
        dialog = PublicationsDialog(self, self.desk)
        dialog.restored.connect(self.begin_draft)
        dialog.open()

    def _published(self, number: int) -> None:
        self.reload()
        self.state.setText(f"Published as catalog {number}.")
