"""The analyses: one with its inputs, live; and the dialog that lists them all."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QSizePolicy, QStackedWidget, QWidget

from desktop.exhibits.analyses import ANALYSES, Analysis
from desktop.exhibits.export import as_csv
from desktop.exhibits.model import Exhibit
from desktop.window.call.state import Call
from desktop.window.inputs.call_inputs import analysis_inputs
from desktop.window.inputs.fields import InputField
from desktop.window.widgets import basics, printing, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes

_MOST_ACROSS = 5


class AnalysisView(QWidget):
    def __init__(self, call: Call, analysis: Analysis) -> None:
        super().__init__()
        self.call, self.analysis = call, analysis
        self.fields = [InputField(call, asked) for asked in analysis_inputs(call, analysis)]
        self.view = ExhibitView(analysis.title)
        self.in_quote = basics.named(
            QCheckBox("Add to the quote"), "Add this analysis to the quote"
        )
        self.in_quote.clicked.connect(lambda checked: call.set(("pages", analysis.name), checked))
        self.buttons = [
            basics.button("Export CSV…", self.export, "link"),
            basics.button("Save PDF…", self.save, "link"),
            basics.button("Print…", self.print, "link"),
        ]
        cells = [basics.column(field.label, field.control, spacing=0) for field in self.fields]
        across = len(cells) if len(cells) <= _MOST_ACROSS else (len(cells) + 1) // 2
        inputs = basics.row(*cells[:across])
        more = [basics.row(*cells[across:])] if cells[across:] else []
        for field in self.fields:
            if field.asked.kind == "choice":  # A box for text gives way before a list is cut.
                field.control.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Fixed)
        inputs.addStretch(0 if len(self.fields) > 2 else 1)
        self.setLayout(
            basics.column(
                inputs,
                *more,
                self.view,
                basics.row(self.in_quote, None, *self.buttons),
                margin=6,
                spacing=2,
            )
        )
        call.priced.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.in_quote.setChecked(bool(self.call.value(("pages", self.analysis.name))))
        try:
            self.view.show_exhibit(self.shown(), titled=len(self.call.draft.buildings) > 1)
        except InputError as error:
            self.view.show_message(" ".join(problem.text for problem in error.problems))
        for each in self.buttons:
            each.setEnabled(self.view.exhibit is not None)

    def shown(self) -> Exhibit:
        return self.call.exhibit(self.analysis)

    def _pdf(self) -> bytes:
        page = self.call.page(self.analysis)
        assert self.call.comparison is not None  # Or there would be no page.
        return self.call.desk.exhibit_pdf(page, self.call.comparison.case.customer)

    def export(self) -> None:
        with prompts.telling(self, "The tables were not exported"):
            if path := prompts.file_to_save(self, "Export CSV", f"{self.analysis.name}.csv"):
                write_bytes(path, as_csv(self.call.exhibit(self.analysis)))

    def save(self) -> None:
        with prompts.telling(self, "The PDF was not saved"):
            pdf = self._pdf()
            if path := prompts.file_to_save(self, "Save PDF", f"{self.analysis.title}.pdf"):
                write_bytes(path, pdf)

    def print(self) -> None:
        with prompts.telling(self, "Nothing was printed"):
            pdf = self._pdf()
            if printer := printing.choose_printer(self, self.call.desk.settings.printer):
                printing.print_pdf(pdf, printer)


class AnalysisDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, call: Call, name: str) -> None:
        super().__init__(parent, "Analysis", 1200, 680)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.views = {name: AnalysisView(call, analysis) for name, analysis in ANALYSES.items()}
        self.names, pages = QListWidget(), QStackedWidget()
        self.names.setAccessibleName("Analyses")
        self.names.setFixedWidth(230)
        self.names.setSpacing(3)
        for view in self.views.values():
            self.names.addItem(view.analysis.title)
            pages.addWidget(view)
        for row, analysis in enumerate(ANALYSES.values()):
            is_offered = analysis.is_listed and analysis.applies(call.comparison)
            self.names.setRowHidden(row, not (is_offered or call.draft.pages.get(analysis.name)))
        self.names.currentRowChanged.connect(pages.setCurrentIndex)
        self.names.setCurrentRow(list(ANALYSES).index(name))
        self.setLayout(
            basics.row(self.names, basics.panel(basics.column(pages, margin=2), "card"), margin=10)
        )
        self.finished.connect(call.refresh)
