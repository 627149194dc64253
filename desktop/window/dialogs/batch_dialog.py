"""Work on many accounts at once, and a rate case's typical bills."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.batch.accounts import Source
from desktop.batch.audit import Audit
from desktop.batch.comparing import Comparing, read_least_saving
from desktop.batch.impact import Impact
from desktop.batch.loading import Loaded, LosesAccounts, load_accounts
from desktop.batch.run import BatchRequest, run_batch
from desktop.batch.task import Task
from desktop.exhibits.export import table_file
from desktop.exhibits.model import Bullets, Exhibit
from desktop.exhibits.typical_bills import typical_bills_exhibit
from desktop.services.desk import Desk
from desktop.services.rate_case import read_levels, read_proposal
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown, form_layout
from desktop.window.widgets.choices import utility_choices
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from desktop.window.widgets.reading_options import option_boxes
from rates_db.analysis.proposal import Proposal
from rates_db.base.errors import InputError
from rates_db.base.files import check_writable, write_bytes
from rates_db.base.jobs import Canceled
from rates_db.base.progress import Progress
from rates_db.storage.policy import known_layouts
from rates_db.usage.model import ALL_METERS, ReadingOptions

Work = Literal["compare", "audit", "typical", "impact", "load"]


class _WorkForm(NamedTuple):
    name: str
    needs: str
    """What to tell the user before it is run."""
    rows: tuple[str, ...]
    file_name: str = ""
    """The name that is offered for its results."""


_READING = ("extract", "utility", "unit", "date_order", "decimal")
_A_ROW = "The extract needs a row for each bill, under headings such as account, month, therms"
_WORKS: dict[Work, _WorkForm] = {
    "compare": _WorkForm(
        "Compare the rates for every account",
        f"{_A_ROW} and class.",
        (*_READING, "meter", "letters", "out"),
        "Rate review",
    ),
    "audit": _WorkForm(
        "Audit what every account was billed",
        f"{_A_ROW}, current_rate and billed. For a supplier's customers add supply (company or "
        "supplier), and supplier_price if your bill carries their charge. For a fixed bill add "
        "fixed_amount and term_start.",
        (*_READING, "meter", "out"),
        "Audit",
    ),
    "typical": _WorkForm(
        "A proposal's typical bills",
        "A proposal is a tariff file. To make one, choose a rate in the tariff catalog, then "
        '"New version", and then "Save as a proposal".',
        ("proposed", "levels", "out"),
        "Typical bills",
    ),
    "impact": _WorkForm(
        "A proposal's impact on every account",
        "Each account is priced on its current rate, at present and as proposed. "
        f"{_A_ROW} and current_rate.",
        (*_READING, "meter", "proposed", "out"),
        "Impact",
    ),
    "load": _WorkForm(
        "Load the accounts for look-up",
        f"The extract takes the place of the accounts that desks look up now. {_A_ROW} and name.",
        _READING,
    ),
}
_LETTERS = (
    (None, "None"),
    (("savers", True), "For those who would save, as one file to print"),
    (("savers", False), "For those who would save, a PDF each"),
    (("over", True), "For firm savings over an amount, as one file"),
    (("over", False), "For firm savings over an amount, a PDF each"),
    (("all", True), "For all, as one file to print"),
    (("all", False), "For all, a PDF each"),
)
_SAVING_OVER = "Saving over"
_EXTRACTS = "Extracts (*.csv *.txt *.tsv *.xlsx *.zip);;All files (*)"


class BatchDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk, work: Work = "compare") -> None:
        super().__init__(parent, "Many accounts, and rate cases", 1280, 690)
        self.desk, self.form = desk, form_layout()
        self.form.setRowWrapPolicy(self.form.RowWrapPolicy.WrapAllRows)
        self.rows: dict[str, QWidget] = {}
        self._may_replace: Path | None = None
        """The file last picked in the chooser, which does its own asking."""
        self.work = DropDown([(key, each.name) for key, each in _WORKS.items()], work)
        self.form.addRow(basics.label_for("What to do", self.work), self.work)
        self.proposed = self._path_row(
            "proposed",
            "Proposed tariff file, or a folder of them",
            partial(prompts.file_to_open, self, "Proposal", "Tariff files (*.toml)"),
        )
        self.proposed.setText(prompts.recall(self, "proposal"))
        self.extract = self._path_row(
            "extract",
            "Billing extract",
            partial(prompts.file_to_open, self, "Billing extract", _EXTRACTS),
        )
        self.levels = QLineEdit(placeholderText="Usual ones; or your own, like 0, 50, 100")
        self._row("levels", "Therms a month", self.levels)
        self.out = self._path_row("out", "Results, as .xlsx or .csv", self._choose_results)
        self.letters = DropDown(_LETTERS)
        self._row("letters", "Letters", self.letters)
        self.saving_over = QLineEdit(placeholderText="Dollars, like 500")
        self._row("saving_over", _SAVING_OVER, self.saving_over)
        meters = DropDown([(None, "Report them"), (ALL_METERS, "Add them up")])
        self.catalog = desk.shelf.in_use().catalog()  # An open call may be on an earlier one.
        utility = DropDown(utility_choices(self.catalog), desk.utility_in(self.catalog))
        self.boxes = {
            "utility": basics.named(utility, "Utility, where the file has none"),
            **option_boxes(),
            "meter": basics.named(meters, "An account's several meters"),
        }
        for key, box in self.boxes.items():
            self._row(key, box.accessibleName(), box)
        self.view = ExhibitView("The summary")
        side = basics.panel(basics.column(self.form, None))
        side.setFixedWidth(370)
        card = basics.panel(basics.column(self.view, margin=2), "card")
        run = basics.button("Run", self.run, "primary")
        foot = basics.row(run, None, basics.button("Close", self.accept))
        self.setLayout(basics.column(basics.row(side, card, spacing=10), foot, margin=10))
        self.work.currentIndexChanged.connect(self._show_work)
        self.letters.currentIndexChanged.connect(self._show_amount)
        self._show_work()

    def _row(self, key: str, name: str, control: QWidget) -> None:
        self.rows[key] = control
        self.form.addRow(basics.label_for(name, control), control)

    def _path_row(self, key: str, name: str, choose: Callable[[], Path | None]) -> QLineEdit:
        def fill() -> None:
            path = choose()
            if path:
                edit.setText(str(path))

        edit = basics.named(QLineEdit(), name)
        browse = basics.named(basics.button("Choose…", fill), f"Choose: {name}")
        self._row(key, name, basics.panel(basics.row(edit, browse)))
        return edit

    def _choose_results(self) -> Path | None:
        name = f"{_WORKS[self.work.value()].file_name}.xlsx"
        self._may_replace = prompts.file_to_save(self, "Results", name)
        return self._may_replace

    def _results(self) -> Path:
        """Where the results go. A file that is there is replaced only by consent."""
        out, agreed = _path(self.out), self._may_replace
        self._may_replace = None
        check_writable(out)
        if out != agreed and out.is_file():
            text = f"There is already a file {out.name}. Replace it?"
            if prompts.ask(self, "Results", text, "Replace", "Cancel") != "Replace":
                raise Canceled
        return out

    def _show_work(self) -> None:
        work = _WORKS[self.work.value()]
        for key, row in self.rows.items():
            self.form.setRowVisible(row, key in work.rows)
        self._show_amount()
        self.out.clear()  # So that one result is not written over another.
        self.view.show_message(work.needs)

    def _show_amount(self) -> None:
        whose, _ = self.letters.value() or ("none", False)
        self.form.setRowVisible(
            self.saving_over, self.work.value() == "compare" and whose == "over"
        )

    def run(self) -> None:
        if self.work.value() == "load":
            self._load(is_confirmed=False)
            return
        try:
            job = self._typical_bills() if self.work.value() == "typical" else self._batch()
        except InputError as error:
            self._failed(error)
        else:
            run_job(self, job, self.view.show_exhibit, self._failed, self.work.currentText())

    def _load(self, is_confirmed: bool) -> None:
        try:
            source = self._source(meter=ALL_METERS)
        except InputError as error:
            self._failed(error)
        else:
            job = partial(load_accounts, source, self.desk, is_confirmed=is_confirmed)
            run_job(self, job, self._show_loaded, self._not_loaded, self.work.currentText())

    def _show_loaded(self, loaded: Loaded) -> None:
        parts = [Bullets(text, lines) if lines else text for text, lines in loaded.report()]
        self.view.show_exhibit(Exhibit("", parts))

    def _not_loaded(self, error: InputError) -> None:
        self._failed(error)
        if isinstance(error, LosesAccounts):
            load, keep = "Load it anyway", "Keep the accounts in use"
            text = f"{Path(error.source).name}: {error.reason}"
            if prompts.ask(self, "Far fewer accounts", text, load, keep) == load:
                self._load(is_confirmed=True)

    def _source(self, **settled: Any) -> Source:
        """The extract and how to read it, as the form has them but for the options `settled`."""
        chosen = {key: box.value() for key, box in self.boxes.items()} | settled
        defaults = {"utility": chosen.pop("utility")}
        options = ReadingOptions(**chosen, layouts=known_layouts(self.desk.home))
        return Source(_path(self.extract), options, defaults, date.today())

    def _proposal(self) -> Proposal:
        return read_proposal(_path(self.proposed), self.catalog)

    def _typical_bills(self) -> Callable[[Progress], Exhibit]:
        """The job that makes a proposal's typical bills, and saves them if a file is named."""
        proposal, levels = self._proposal(), read_levels(self.levels.text())
        out = self._results() if self.out.text().strip() else None

        def work(progress: Progress) -> Exhibit:
            exhibit = typical_bills_exhibit(proposal, levels)
            progress(1, 1)
            if out:
                write_bytes(out, table_file(exhibit, out))
            saved = f"This is in {out}." if out else "Choose a file under Results to keep this."
            return Exhibit("", [saved, *exhibit.parts])

        return work

    def _batch(self) -> Callable[[Progress], Exhibit]:
        """The job that runs the chosen work on the extract."""
        source, out, pdfs = self._source(), self._results(), None
        task: Task = Audit() if self.work.value() == "audit" else Comparing()
        if self.work.value() == "impact":
            proposal = self._proposal()
            task = Impact(proposal.proposed.contents)
            source = replace(source, priced_on=proposal.first_day)
        elif self.work.value() == "compare" and self.letters.value():
            whose, as_one = self.letters.value()
            if whose == "over":
                task = Comparing("all", read_least_saving(self.saving_over.text(), _SAVING_OVER))
            else:
                task = Comparing(whose)
            pdfs = self._place_for_letters(as_one)
        request = BatchRequest(source, out, task, pdfs)
        return lambda progress: run_batch(request, self.desk, progress).exhibit(out)

    def _place_for_letters(self, as_one: bool) -> Path:
        if as_one:
            path = prompts.file_to_save(self, "The file of letters", "Letters.pdf")
        else:
            path = prompts.folder_to_use(self, "Folder for the letters")
        if path is None:
            raise Canceled
        return path

    def _failed(self, error: InputError) -> None:
        if isinstance(error, Canceled):
            self.view.show_message("Canceled. No results were written.")
        else:
            self.view.show_message(str(error), "fault")


def _path(edit: QLineEdit) -> Path:
    text = edit.text().strip()
    if not text:
        raise InputError(f"{edit.accessibleName()}: choose one.")
    return Path(text)
