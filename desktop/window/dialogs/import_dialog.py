"""What was understood of a usage file, with the means to correct it."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from desktop.exhibits.usage import what_was_read
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from desktop.window.widgets.reading_options import option_boxes
from rates_db.base.errors import InputError
from rates_db.base.records import read_number
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case_file import parse_case
from rates_db.usage.formats.recognize import Source
from rates_db.usage.model import ALL_METERS, NeedsOption, ReadingOptions, Usage
from rates_db.usage.reader import read_usage, usage_case
from rates_db.usage.tables.columns import ROLES
from rates_db.usage.tables.layout import Section, sections_of
from rates_db.usage.tables.table import SourceTable

_EACH = "\0each"
_SAMPLE_ROWS = 3


class ImportDialog(prompts.Dialog):
    taken = Signal(list)
    """A Usage for each building."""

    def __init__(self, parent: QWidget, name: str, sources: Sequence[Source]) -> None:
        super().__init__(parent, f"Usage from {name}", 940, 660)
        self.sources = sources
        self.usage: Usage | None = None
        self.roles: dict[int, str] = {}
        meter = basics.named(DropDown([(None, "The only one")], letters=30), "Meter")
        self.boxes = option_boxes() | {"meter": meter}
        self.boxes["meter"].setEnabled(False)
        self.btu_factor = basics.named(
            QLineEdit(placeholderText=f"the file's, or {USUAL_BTU_FACTOR}"), "Therms per CCF"
        )
        self.columns = basics.named(QTableWidget(), "What each column holds")
        self.columns.setTabKeyNavigation(False)
        self.columns.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.columns.verticalHeader().hide()
        self.columns.verticalHeader().setDefaultSectionSize(24)
        self.columns.setFixedHeight(24 * (_SAMPLE_ROWS + 2) + 22)
        self.view = ExhibitView("What was read")
        self.use = basics.button("Use these bills", self._take, "primary")
        controls = (*self.boxes.values(), self.btu_factor)
        options = basics.row(
            *(
                basics.column(basics.label_for(c.accessibleName(), c), c, spacing=0)
                for c in controls
            )
        )
        foot = basics.row(None, self.use, basics.button("Cancel", self.reject))
        self.setLayout(
            basics.column(
                options,
                self.columns,
                basics.panel(basics.column(self.view, margin=2), "card"),
                foot,
                margin=10,
            )
        )
        for box in self.boxes.values():
            box.activated.connect(self.read)
        self.btu_factor.editingFinished.connect(self.read)
        self.read()

    def options(self) -> ReadingOptions:
        chosen = {key: box.value() for key, box in self.boxes.items()}
        chosen["meter"] = None if chosen["meter"] == _EACH else chosen["meter"]
        typed = self.btu_factor.text().strip()
        return ReadingOptions(
            **chosen, btu_factor=read_number(typed) if typed else None, columns=self.roles
        )

    def read(self) -> None:
        try:
            work = partial(read_usage, self.sources, self.options())
        except InputError as error:
            self._show_error(error)
        else:
            run_job(self, work, self._show_usage, self._show_error, "Reading the usage")

    def _show_usage(self, usage: Usage) -> None:
        self.usage = usage
        self.view.show_exhibit(what_was_read(usage))
        self._offer_meters(usage)
        self._go_to_next_step(None)

    def _show_error(self, error: InputError) -> None:
        self.usage = None
        self.view.show_message(str(error), "fault")
        self._go_to_next_step(
            self.boxes.get(error.topic) if isinstance(error, NeedsOption) else None
        )

    def _go_to_next_step(self, asked: DropDown | None) -> None:
        ready = self.usage is not None and (self.usage.chosen is not None or self._is_each())
        self.use.setEnabled(ready)
        (self.use if ready else asked or self.boxes["meter" if self.usage else "unit"]).setFocus()
        self._show_columns()

    def _is_each(self) -> bool:
        return bool(self.boxes["meter"].value() == _EACH)

    def _offer_meters(self, usage: Usage) -> None:
        box = self.boxes["meter"]
        if len(usage.meters) > 1 and usage.chosen is None and not self._is_each():
            box.offer(
                [
                    (None, f"Choose among {len(usage.meters)} meters"),
                    *((meter.name, meter.name) for meter in usage.meters),
                    (_EACH, "Each is its own building"),
                    (ALL_METERS, "Add them up: all at one building"),
                ]
            )
            box.setEnabled(True)

    def _section(self) -> Section | None:
        options = ReadingOptions(columns=self.roles)
        heads = (replace(s, rows=s.rows[:400]) for s in self.sources if isinstance(s, SourceTable))
        found = [section for table in heads for section in sections_of(table, options)]
        return next(
            (s for s in found if any(c.role == "usage" for c in s.columns)),
            found[0] if found else None,
        )

    def _show_columns(self) -> None:
        section = self._section()
        self.columns.setVisible(section is not None)
        if section is None:
            return
        self.columns.setRowCount(1 + _SAMPLE_ROWS)
        self.columns.setColumnCount(len(section.columns))
        self.columns.setHorizontalHeaderLabels(
            [c.heading[:30] or f"Column {n}" for n, c in enumerate(section.columns, 1)]
        )
        for at, column in enumerate(section.columns):
            box = self.columns.cellWidget(0, at)
            if not isinstance(box, DropDown):
                box = basics.named(DropDown(list(ROLES.items())), f"What column {at + 1} holds")
                box.activated.connect(partial(self._set_role, at))
                self.columns.setCellWidget(0, at, box)
                self.columns.setColumnWidth(at, 150)
            box.choose(column.role)
            for number, (_, cells) in enumerate(section.rows[:_SAMPLE_ROWS], start=1):
                self.columns.setItem(number, at, QTableWidgetItem("".join(cells[at : at + 1])))

    def _set_role(self, column: int, choice: int) -> None:
        role = list(ROLES)[choice]
        self.roles = {
            at: each
            for at, each in self.roles.items()
            if each != role or role in ("ignore", "meter")
        } | {column: role}
        self.read()

    def _take(self) -> None:
        if (usage := self.usage) is None:
            return
        each = [replace(usage, chosen=meter, warnings=meter.warnings) for meter in usage.meters]
        with prompts.telling(self, "The usage was not taken"):
            for building in each if self._is_each() else [usage]:
                parse_case(usage_case(building))
            self.taken.emit(each if self._is_each() else [usage])
            self.accept()
