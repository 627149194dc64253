"""Getting usage and cases into the call, and a case out: files, drops and pastes."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from desktop.draft.from_case import draft_of
from desktop.draft.samples import sample_draft
from desktop.text.wording import counted
from desktop.window.call.state import Call
from desktop.window.inputs.usage_grid import UsageGrid
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.base.files import blaming, decode, read_bytes, write_bytes
from rates_db.base.json_text import parse_json, to_json
from rates_db.model.case_file import case_data, is_case, parse_case
from rates_db.storage.policy import known_layouts
from rates_db.usage.model import ReadingOptions, Usage

if TYPE_CHECKING:
    from rates_db.usage.tables.paste import BareNumbers

_KINDS = (
    "Usage, bills and cases "
    "(*.csv *.tsv *.txt *.xlsx *.xls *.ods *.htm *.html *.xml *.zip *.pdf *.json);;"
    "All files (*)"
)


class Importing(QObject):
    done = Signal(str)
    """Sent with a line of news for the status bar."""

    def __init__(self, call: Call, grid: UsageGrid, parent: QWidget) -> None:
        super().__init__(parent)
        self.call, self.grid, self.window = call, grid, parent

    def choose_file(self) -> None:
        path = prompts.file_to_open(self.window, "Import usage or open a case", _KINDS)
        if path:
            self.open(path)

    def open(self, path: Path) -> None:
        with prompts.telling(self.window, "The file was not opened"):
            self.load(path, review=True)

    def open_sample(self, name: str) -> None:
        self.call.start_anew(sample_draft(name, date.today()))
        self.done.emit("Opened a sample caller")

    def load(self, path: Path, review: bool) -> None:
        """Open a case or a usage file. Without `review`, what a dialog would ask is an error."""
        with blaming(path):
            content = read_bytes(path)
            if not is_case(path, content):
                self._read(content, path.name, review)
                return
            data = parse_json(decode(content))
            keep_date = bool(data.get("priced_on"))
            self.call.start_anew(draft_of(parse_case(data), keep_date))
            self.done.emit(f"Opened {path.name}")

    def paste(self) -> None:
        from rates_db.usage.tables.paste import read_bare_numbers

        text = QGuiApplication.clipboard().text()
        with prompts.telling(self.window, "Nothing was pasted"):
            if not text.strip():
                raise InputError("The clipboard holds no text. Copy the usage first.")
            numbers = read_bare_numbers(text)
            if numbers:
                self._paste_numbers(numbers)
            else:
                self._read(text.encode(errors="replace"), "the pasted text", review=True)

    def _read(self, content: bytes, name: str, review: bool) -> None:
        # The reader is loaded on first use, to keep it out of the time to start.
        from desktop.window.dialogs.import_dialog import ImportDialog
        from rates_db.usage.formats.recognize import Source, is_pdf, open_sources
        from rates_db.usage.reader import read_usage

        def show(sources: list[Source]) -> None:
            dialog = ImportDialog(self.window, name, sources, self.call.desk.home)
            dialog.taken.connect(self.take)
            dialog.open()

        failed = partial(prompts.show_error, self.window, f"No usage was read from {name}")
        if review and is_pdf(content):
            self._read_bill(content, name, failed)
        elif review:
            run_job(self.window, partial(open_sources, content), show, failed, f"Opening {name}")
        else:
            options = ReadingOptions(layouts=known_layouts(self.call.desk.home))
            self.take([read_usage(open_sources(content), options)])

    def _read_bill(self, content: bytes, name: str, failed: Callable[[InputError], None]) -> None:
        from desktop.window.dialogs.bill_dialog import BillDialog
        from rates_db.usage.pdf.model import Proposal
        from rates_db.usage.pdf.proposal import read_bill

        def show(proposal: Proposal) -> None:
            dialog = BillDialog(self.window, name, content, proposal, self.call)
            dialog.taken.connect(self._say_read)
            dialog.open()

        run_job(self.window, partial(read_bill, content), show, failed, f"Reading {name}")

    def _say_read(self, bills: int) -> None:
        self.done.emit(f"Read {counted(bills, 'bill')}")

    def take(self, buildings: list[Usage]) -> None:
        """Put what was read in the building that is showing, and any more after it."""
        from desktop.draft.importing import take_usage

        self.call.change(take_usage(self.call.draft, buildings))
        self._say_read(sum(len(usage.chosen.bills) for usage in buildings if usage.chosen))

    def _paste_numbers(self, numbers: "BareNumbers") -> None:
        from desktop.draft.importing import paste_numbers

        row = max(0, self.grid.currentIndex().row())
        newest_first = self.call.newest_first
        self.call.change(paste_numbers(self.call.draft, numbers, row, date.today(), newest_first))
        order = "newest" if newest_first else "oldest"
        self.done.emit(
            f"Pasted {len(numbers.values)} numbers, taken as {order} first. "
            "Check them against the months."
        )

    def save_case(self) -> None:
        with prompts.telling(self.window, "The case was not saved"):
            if self.call.comparison is None:
                raise InputError(
                    "A case needs usage, and every field right. What you typed is kept."
                )
            data = case_data(self.call.comparison.case)
            if not self.call.draft.priced_on:
                del data["priced_on"]
            name = self.call.comparison.case.customer.name or "Case"
            path = prompts.file_to_save(self.window, "Save case", f"{name}.json")
            if path:
                write_bytes(path, to_json(data).encode())
                self.done.emit(f"Saved {path.name}")
