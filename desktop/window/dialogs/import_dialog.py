"""What was understood of a usage file, with the means to correct it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from desktop.exhibits.usage import what_was_read
from desktop.window.dialogs.column_roles import ColumnRoles
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from desktop.window.widgets.reading_options import option_boxes
from rates_db.base.errors import InputError
from rates_db.base.records import read_number
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case_file import parse_case
from rates_db.model.layout import Layout
from rates_db.storage.layouts import remember
from rates_db.storage.policy import known_layouts
from rates_db.usage.formats.recognize import Source
from rates_db.usage.model import ALL_METERS, NeedsOption, ReadingOptions, Usage
from rates_db.usage.reader import read_usage, usage_case
from rates_db.usage.tables.layout import sections_of
from rates_db.usage.tables.readings import with_remembered
from rates_db.usage.tables.section import Section
from rates_db.usage.tables.table import SourceTable

_EACH = "\0each"
_REMEMBERED = ("unit", "date_order", "decimal")
_FALLS = (
    (None, "Choose"),
    ("replaced", "A new meter, from zero"),
    ("rollover", "The dial rolled over"),
)


class ImportDialog(prompts.Dialog):
    taken = Signal(list)
    """A Usage for each building."""

    def __init__(self, parent: QWidget, name: str, sources: Sequence[Source], home: Path) -> None:
        super().__init__(parent, f"Usage from {name}", 940, 700)
        self.sources, self.home = sources, home
        self.usage: Usage | None = None
        meter = basics.named(DropDown([(None, "The only one")], letters=22), "Meter")
        fall = basics.named(DropDown(_FALLS, letters=24), "Why the reading falls")
        self.boxes = option_boxes() | {"meter": meter, "dial_fall": fall}
        self.boxes["meter"].setEnabled(False)
        self.btu_factor = basics.named(
            QLineEdit(placeholderText=f"the file's, or {USUAL_BTU_FACTOR}"), "Therms per CCF"
        )
        self.btu_factor.setMinimumWidth(140)
        self.columns, self.view = ColumnRoles(), ExhibitView("What was read")
        self.remember = QCheckBox("Remember these choices for files with the same headings")
        self.remember.setChecked(True)
        self.use = basics.button("Use these bills", self._take, "primary")
        self.labeled: dict[QWidget | None, QWidget] = {
            control: basics.panel(
                basics.column(
                    basics.label_for(control.accessibleName(), control), control, spacing=0
                )
            )
            for control in (*self.boxes.values(), self.btu_factor)
        }
        self.setLayout(
            basics.column(
                basics.row(*self.labeled.values()),
                self.columns,
                basics.panel(basics.column(self.view, margin=2), "card"),
                basics.row(self.remember, None, self.use, basics.button("Cancel", self.reject)),
                margin=10,
            )
        )
        self.labeled[fall].hide()
        for box in self.boxes.values():
            box.activated.connect(self.read)
        self.btu_factor.editingFinished.connect(self.read)
        self.columns.changed.connect(self.read)
        self._recall()
        self.read()

    def _recall(self) -> None:
        """Start from what was said before of files with these headings."""
        with prompts.telling(self, "The remembered layouts were not used"):
            section = self._section(ReadingOptions(layouts=known_layouts(self.home)))
            if section:
                options = with_remembered(ReadingOptions(), section)
                self.columns.chosen = options.columns
                for key in _REMEMBERED:
                    self.boxes[key].choose(getattr(options, key))

    def options(self) -> ReadingOptions:
        chosen = {key: box.value() for key, box in self.boxes.items()}
        if self._is_each():
            chosen["meter"] = None
        typed = self.btu_factor.text().strip()
        factor = read_number(typed) if typed else None
        return ReadingOptions(**chosen, btu_factor=factor, columns=self.columns.chosen)

    def _layout(self) -> Layout | None:
        """The layout to remember for files with these headings, or None if nothing was chosen."""
        section, chosen = self._section(self._mapping()), self.columns.chosen
        headings = tuple(column.heading for column in section.columns) if section else ()
        roles = {str(at + 1): role for at, role in chosen.items() if at < len(headings)}
        layout = Layout(headings, roles, *(self.boxes[key].value() for key in _REMEMBERED))
        return layout if any(headings) and layout != Layout(headings) else None

    def _mapping(self) -> ReadingOptions:
        """The options that bear on what each column holds."""
        return ReadingOptions(unit=self.boxes["unit"].value(), columns=self.columns.chosen)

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
        topic = error.topic if isinstance(error, NeedsOption) else "unit"
        self._go_to_next_step(self.boxes.get(topic, self.columns))

    def _go_to_next_step(self, asked: QWidget | None) -> None:
        """Put the focus on Use if the bills are ready, or else on what is `asked`."""
        ready = self.usage is not None and (self.usage.chosen is not None or self._is_each())
        self.use.setEnabled(ready)
        if asked in self.labeled:
            self.labeled[asked].show()
        self.columns.show_section(self._section(self._mapping()))
        self.remember.setVisible(self._layout() is not None)
        next_step = self.use if ready else asked or self.boxes["meter"]
        next_step.setFocus()

    def _is_each(self) -> bool:
        """Whether each meter is to be a building of its own."""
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

    def _section(self, options: ReadingOptions) -> Section | None:
        """The table to show: the one with the usage, or else the one that is in doubt."""
        tables = (s for s in self.sources if isinstance(s, SourceTable) and not s.is_hidden)
        try:
            found = [s for t in tables for s in sections_of(replace(t, rows=t.rows[:400]), options)]
        except InputError:
            return None  # Reading it gives the same error, which is shown.
        return min(found, key=lambda s: (not s.quantities, not s.question), default=None)

    def _take(self) -> None:
        usage = self.usage
        if usage is None:
            return
        buildings = [usage]
        if self._is_each():
            buildings = [replace(usage, chosen=m, warnings=m.warnings) for m in usage.meters]
        with prompts.telling(self, "The usage was not taken"):
            for building in buildings:
                parse_case(usage_case(building))
            layout = self._layout()
            if layout:
                blank = Layout(layout.headings)  # It takes the place of one that was remembered.
                remember(self.home, layout if self.remember.isChecked() else blank)
            self.taken.emit(buildings)
            self.accept()
