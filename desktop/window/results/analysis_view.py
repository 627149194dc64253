"""The analyses: one with its inputs, live; and the dialog that lists them all."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QGridLayout,
    QListWidget,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from desktop.exhibits.analyses import ANALYSES, Analysis
from desktop.exhibits.export import as_csv
from desktop.exhibits.model import Exhibit
from desktop.window.call.state import Call
from desktop.window.inputs.fields import InputField
from desktop.window.inputs.option_inputs import analysis_inputs
from desktop.window.widgets import basics, printing, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.analysis.appliance import goes_by_building
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes

_LEAST_FIELD_WIDTH = 140
_ONE_FOOT = 420
"""The width that the tick and the links need to stand in one row."""
_OF_THE_BUILDING = ("building_type", "square_feet")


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
        self.cells = [
            basics.panel(basics.column(field.label, field.control, spacing=0))
            for field in self.fields
        ]
        self.inputs = QGridLayout()
        self.inputs.setVerticalSpacing(2)
        self.inputs.setHorizontalSpacing(6)
        self.foot = basics.row(self.in_quote, basics.row(None, *self.buttons), spacing=0)
        self._arranged: tuple[list[QWidget], int] = ([], 0)
        for field, cell in zip(self.fields, self.cells, strict=True):
            cell.setParent(self)
            # A box for text gives way before a list is cut.
            policy = QSizePolicy.Policy
            width = policy.Minimum if field.asked.kind == "choice" else policy.Ignored
            cell.setSizePolicy(width, policy.Fixed)
        self.setLayout(
            basics.column(
                self.inputs,
                self.view,
                self.foot,
                margin=6,
                spacing=2,
            )
        )
        call.priced.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        ways = QBoxLayout.Direction
        self.foot.setDirection(ways.LeftToRight if self.width() >= _ONE_FOOT else ways.TopToBottom)
        self._arrange()

    def _is_asked(self, field: InputField) -> bool:
        if field.asked.key not in _OF_THE_BUILDING or field.in_use:
            return True
        return self.call.building is not None and goes_by_building(self.call.building.case)

    def _arrange(self) -> None:
        """Put the fields that are asked for in as few rows as the width allows."""
        pairs = zip(self.fields, self.cells, strict=True)
        shown: list[QWidget] = [cell for field, cell in pairs if self._is_asked(field)]
        across = max(2, min(self.width() // _LEAST_FIELD_WIDTH, len(shown)))
        if (shown, across) == self._arranged:
            return
        self._arranged = shown, across
        for at, cell in enumerate(self.cells):
            self.inputs.removeWidget(cell)
            self.inputs.setColumnStretch(at, 0)
            cell.setVisible(cell in shown)
        for at, each in enumerate(shown):
            self.inputs.addWidget(each, *divmod(at, across))
        for at in range(across):
            self.inputs.setColumnStretch(at, 1)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self._arrange()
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
            path = prompts.file_to_save(self, "Export CSV", f"{self.analysis.name}.csv")
            if path:
                write_bytes(path, as_csv(self.call.exhibit(self.analysis)))

    def save(self) -> None:
        with prompts.telling(self, "The PDF was not saved"):
            pdf = self._pdf()
            path = prompts.file_to_save(self, "Save PDF", f"{self.analysis.title}.pdf")
            if path:
                write_bytes(path, pdf)

    def print(self) -> None:
        with prompts.telling(self, "Nothing was printed"):
            pdf = self._pdf()
            printer = printing.choose_printer(self, self.call.desk.settings.printer)
            if printer:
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
