"""Opening the form for each kind of change to the catalog that the browser shows."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.services.catalog_change import past_entries
from desktop.services.catalog_import import open_import
from desktop.services.desk import Desk
from desktop.window.catalog import small_forms
from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.entry_forms import EntryForm, EntryKind
from desktop.window.catalog.price_grid import PriceGrid
from desktop.window.catalog.spanish_form import spanish_form
from desktop.window.catalog.start_dialog import StartDialog
from desktop.window.catalog.tariff_draft import TariffDraft
from desktop.window.catalog.tariff_editor import TariffEditor
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.storage.catalog.store import CatalogStore

_SMALL, _LARGE = (820, 620), (1330, 690)
_FILES = "Tariffs and tables (*.toml *.csv *.xlsx *.xls *.ods *.txt climdiv*);;All files (*)"


class Showing(NamedTuple):
    """What the browser shows, which a change starts from."""

    store: CatalogStore
    catalog: Catalog
    tariff: Tariff | None
    day: date


class Changes(QObject):
    """A method for each kind of change, which opens its form."""

    saved = Signal()

    def __init__(self, parent: QWidget, desk: Desk, showing: Callable[[], Showing]) -> None:
        super().__init__(parent)
        self._window, self._desk, self._showing = parent, desk, showing

    @property
    def _catalog(self) -> Catalog:
        return self._showing().catalog

    def _open(
        self, title: str, fill: Callable[[ChangeDialog], object], size: tuple[int, int] = _SMALL
    ) -> None:
        with prompts.telling(self._window, title):
            dialog = ChangeDialog(self._window, title, self._showing().store, self._desk.user, size)
            fill(dialog)
            dialog.accepted.connect(self.saved)
            dialog.open()

    def start(self) -> None:
        with prompts.telling(self._window, "The catalog cannot be opened"):
            dialog = StartDialog(self._window, self._desk, self._showing().store)
            dialog.accepted.connect(self.saved)
            dialog.open()

    def our_utility(self) -> None:
        self._open("Our utility", partial(small_forms.our_utility_form, catalog=self._catalog))

    def prices(self, factor: str = "") -> None:
        self._open("Prices", partial(PriceGrid, catalog=self._catalog, factor=factor), _LARGE)

    def one_price(self) -> None:
        self._open("Add a price", partial(small_forms.factor_form, catalog=self._catalog))

    def degree_days(self) -> None:
        self._open("Add degree days", partial(small_forms.degree_days_form, catalog=self._catalog))

    def entry(self, kind: EntryKind) -> None:
        self._open(f"Add a {kind}", partial(EntryForm, catalog=self._catalog, kind=kind))

    def _edit(self, draft: TariffDraft) -> None:
        self._open("Tariff editor", partial(TariffEditor, draft=draft), _LARGE)

    def new_version(self) -> None:
        tariff = self._showing().tariff
        if tariff:
            self._edit(TariffDraft.next_version(self._catalog, tariff.code))

    def correct(self) -> None:
        tariff = self._showing().tariff
        if tariff:
            self._edit(TariffDraft.correcting(self._catalog, tariff))

    def new_rate(self, as_copy: bool = False) -> None:
        self._edit(TariffDraft.new_rate(self._catalog, self._showing().tariff if as_copy else None))

    def new_tax(self) -> None:
        self._edit(TariffDraft.new_tax(self._catalog))

    def translate(self) -> None:
        tariff = self._showing().tariff
        if tariff:
            fill = partial(spanish_form, catalog=self._catalog, code=tariff.code)
            self._open(f"{tariff.title} in Spanish", fill, _LARGE)

    def sign_off(self) -> None:
        tariff, day = self._showing().tariff, self._showing().day
        code = tariff.code if tariff else ""
        self._open(
            "Sign off", lambda form: small_forms.sign_off_form(form, self._catalog, code, day)
        )

    def withdraw(self) -> None:
        self._with_history(
            "Withdraw",
            lambda form, editions: small_forms.withdraw_form(form, self._catalog, editions),
        )

    def import_(self) -> None:
        a_file, a_folder, shipped = "A file", "A folder", "What this release ships"
        text = (
            "A file can be a tariff, a table of prices, the EIA's city-gate workbook or NOAA's "
            "degree days. A folder is an exported catalog."
        )
        answer = prompts.ask(self._window, "Import", text, a_file, a_folder, shipped, "Cancel")
        path = None
        if answer == shipped:
            self._import("the release", partial(small_forms.import_form, catalog=self._catalog))
        elif answer == a_file:
            path = prompts.file_to_open(self._window, "Import", _FILES)
        elif answer == a_folder:
            path = prompts.folder_to_use(self._window, "Import")
        if path:
            self.import_path(path)

    def import_path(self, path: Path) -> None:
        catalog = self._catalog
        with prompts.telling(self._window, "Nothing was imported"):
            file = open_import(path, catalog)
            if file.kind == "prices":
                self._open("Prices", lambda form: PriceGrid(form, catalog).take_file(path), _LARGE)
            else:
                self._import(
                    path.name, partial(small_forms.import_form, catalog=catalog, file=file)
                )

    def _import(self, name: str, fill: Callable[[ChangeDialog], object]) -> None:
        def fill_with_past(dialog: ChangeDialog, editions: list[Contents]) -> None:
            dialog.reason.setText(f"Imported from {name}")
            dialog.past = past_entries(self._showing().store, editions)
            fill(dialog)

        self._with_history("Import", fill_with_past)

    def _with_history(
        self, title: str, fill: Callable[[ChangeDialog, list[Contents]], None]
    ) -> None:
        """Open a form that needs the earlier catalogs, once they have been read from the share."""
        run_job(
            self._window,
            self._desk.shelf.editions,
            lambda editions: self._open(title, lambda dialog: fill(dialog, editions)),
            partial(prompts.show_error, self._window, "The earlier catalogs cannot be read"),
            "Reading the earlier catalogs",
        )
