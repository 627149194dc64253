"""Comparing every account in a billing extract."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.batch.run import Job, run_batch
from desktop.batch.summary import summary_exhibit
from desktop.desk import Desk
from desktop.window import widgets
from desktop.window.caller_panel import utility_choices
from desktop.window.exhibit_view import ExhibitView
from desktop.window.fields import form_layout
from desktop.window.jobs import run_job
from desktop.window.reading_options import option_boxes
from desktop.window.widgets import DropDown
from rates_db.errors import InputError
from rates_db.usage.model import ALL_METERS, Options


class BatchDialog(widgets.Dialog):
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
                lambda: widgets.file_to_open(
                    self,
                    "Billing extract",
                    "Extracts (*.csv *.txt *.tsv *.xlsx *.zip);;All files (*)",
                ),
            ),
            (
                "Results",
                self.out,
                lambda: widgets.file_to_save(self, "Results", "Rate review.xlsx"),
            ),
            ("PDFs", self.pdfs, lambda: widgets.folder_to_use(self, "Folder for the PDFs")),
        ):
            browse = widgets.button("Choose…", partial(self._fill, edit, choose))
            form.addRow(
                widgets.label_for(name, edit),
                widgets.row(edit, widgets.named(browse, f"Choose: {name}")),
            )
        utility = DropDown(utility_choices(desk.catalog), desk.settings.utility)
        meters = DropDown([(None, "Report them"), (ALL_METERS, "Add them up")])
        self.boxes = {
            "utility": widgets.named(utility, "Utility, where the file has none"),
            **option_boxes(),
            "meter": widgets.named(meters, "An account's several meters"),
        }
        for box in self.boxes.values():
            form.addRow(widgets.label_for(box.accessibleName(), box), box)
        self.view = ExhibitView("The summary")
        self.view.show_message(
            "The extract needs a row for each bill, with an account, its dates and its usage."
        )
        foot = widgets.row(
            None, widgets.button("Run", self.run, "primary"), widgets.button("Close", self.accept)
        )
        self.setLayout(
            widgets.column(
                form, widgets.panel(widgets.column(self.view, margin=2), "card"), foot, margin=10
            )
        )

    def _fill(self, edit: QLineEdit, choose: Callable[[], Path | None]) -> None:
        if path := choose():
            edit.setText(str(path))

    def run(self) -> None:
        chosen = {key: box.value() for key, box in self.boxes.items()}
        extract, out, pdfs = (edit.text().strip() for edit in (self.extract, self.out, self.pdfs))
        try:
            if not extract or not out:
                raise InputError("Choose the extract, and a file for the results.")
            defaults = {"utility": chosen.pop("utility")}
            job = Job(
                Path(extract),
                Path(out),
                Options(**chosen),
                defaults,
                date.today(),
                Path(pdfs) if pdfs else None,
            )
            summary = run_job(self, "Comparing the accounts", partial(run_batch, job, self.desk))
        except InputError as error:
            self.view.show_message(str(error), "fault")
        else:
            if summary:
                self.view.show_exhibit(summary_exhibit(summary, job.out))
            else:
                self.view.show_message("Canceled. No results were written.")
