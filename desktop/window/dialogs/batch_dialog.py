"""Comparing every account in a billing extract."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.batch.run import BatchRequest, run_batch
from desktop.batch.summary import summary_exhibit
from desktop.services.desk import Desk
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown, form_layout
from desktop.window.widgets.choices import utility_choices
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from desktop.window.widgets.reading_options import option_boxes
from rates_db.base.errors import InputError
from rates_db.base.jobs import Canceled
from rates_db.storage.policy import known_layouts
from rates_db.usage.model import ALL_METERS, ReadingOptions


class BatchDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Many accounts at once", 860, 640)
        self.desk, form = desk, form_layout()
        self.extract, self.out = QLineEdit(), QLineEdit(placeholderText="A .xlsx or .csv file")
        self.pdfs = QLineEdit(
            placeholderText="None; or a folder, for a numbered quote for each account"
        )
        for name, edit, choose in (
            (
                "Billing extract",
                self.extract,
                lambda: prompts.file_to_open(
                    self,
                    "Billing extract",
                    "Extracts (*.csv *.txt *.tsv *.xlsx *.zip);;All files (*)",
                ),
            ),
            (
                "Results",
                self.out,
                lambda: prompts.file_to_save(self, "Results", "Rate review.xlsx"),
            ),
            ("PDFs", self.pdfs, lambda: prompts.folder_to_use(self, "Folder for the PDFs")),
        ):
            browse = basics.button("Choose…", partial(self._fill, edit, choose))
            form.addRow(
                basics.label_for(name, edit),
                basics.row(edit, basics.named(browse, f"Choose: {name}")),
            )
        utility = DropDown(utility_choices(desk.catalog), desk.settings.utility)
        meters = DropDown([(None, "Report them"), (ALL_METERS, "Add them up")])
        self.boxes = {
            "utility": basics.named(utility, "Utility, where the file has none"),
            **option_boxes(),
            "meter": basics.named(meters, "An account's several meters"),
        }
        for box in self.boxes.values():
            form.addRow(basics.label_for(box.accessibleName(), box), box)
        self.view = ExhibitView("The summary")
        self.view.show_message(
            "The extract needs a row for each bill, with an account, its dates and its usage."
        )
        foot = basics.row(
            None, basics.button("Run", self.run, "primary"), basics.button("Close", self.accept)
        )
        self.setLayout(
            basics.column(
                form, basics.panel(basics.column(self.view, margin=2), "card"), foot, margin=10
            )
        )

    def _fill(self, edit: QLineEdit, choose: Callable[[], Path | None]) -> None:
        if path := choose():
            edit.setText(str(path))

    def run(self) -> None:
        chosen = {key: box.value() for key, box in self.boxes.items()}
        extract, out, pdfs = (edit.text().strip() for edit in (self.extract, self.out, self.pdfs))
        if not extract or not out:
            self._failed(InputError("Choose the extract, and a file for the results."))
            return
        defaults = {"utility": chosen.pop("utility")}
        request = BatchRequest(
            Path(extract),
            Path(out),
            ReadingOptions(**chosen, layouts=known_layouts(self.desk.home)),
            defaults,
            date.today(),
            Path(pdfs) if pdfs else None,
        )
        run_job(
            self,
            partial(run_batch, request, self.desk),
            lambda summary: self.view.show_exhibit(summary_exhibit(summary, request.out)),
            self._failed,
            "Comparing the accounts",
        )

    def _failed(self, error: InputError) -> None:
        if isinstance(error, Canceled):
            self.view.show_message("Canceled. No results were written.")
        else:
            self.view.show_message(str(error), "fault")
