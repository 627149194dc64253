"""The usage grid's rows, as a table over the call's draft."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from desktop.draft import operations
from desktop.draft.model import BillRow, CellKey
from desktop.draft.places import BUILDING
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.wording import number, wording
from desktop.window.call.state import Call
from desktop.window.widgets import basics, theme
from desktop.window.widgets.basics import Index, Role
from rates_db.base.dates import middle, us_date
from rates_db.base.errors import InputError
from rates_db.base.money import whole
from rates_db.base.records import read_number
from rates_db.model.bills import BILLS_A_YEAR, USUAL_BTU_FACTOR
from rates_db.model.units import BY_THE_GALLON

PERIOD, START, END, USAGE = ("period",), ("start",), ("end",), ("therms",)
READING, BILLED = ("reading",), ("billed",)
_DETAILS = {
    "peak_day": "Peak day",
    "authorized": "Authorized",
    "unauthorized": "Unauthorized",
    "cash_out": "Cash-out, $",
    "last_resort_days": "Last-resort days",
    "btu_factor": "Therms per CCF",
}
_LAPSED = ("fbs_therms", "max_in_storage", "requested_authorized", "ofo_under", "ofo_over")
_DATES = (PERIOD, START, END)
_ROLES = {
    Role.DisplayRole,
    Role.EditRole,
    Role.BackgroundRole,
    Role.ForegroundRole,
    Role.ToolTipRole,
    Role.AccessibleTextRole,
}


def _ink(fault: str, doubt: str, is_quiet: bool) -> QColor | None:
    """The color of a cell's text, or None for the usual."""
    if doubt:
        return QColor(theme.current().caution)
    if fault:
        return QColor(theme.current().bad)
    return QColor(theme.current().quiet) if is_quiet else None


def _marked(text: str, fault: str, doubt: str) -> str:
    """A cell's text with a sign of its fault or doubt, so that neither rests on color alone."""
    if fault:
        return f"! {text}"
    return f"? {text}" if doubt else text


class UsageModel(QAbstractTableModel):
    def __init__(self, call: Call, details: bool = False) -> None:
        super().__init__()
        self.call, self.details = call, details
        self.headings: dict[CellKey, str] = {}
        self.columns: list[CellKey] = []
        self._daily: list[BillRow] = []
        self._look: object = None
        call.reshaped.connect(self._reset)
        call.priced.connect(self._refresh)
        call.settled.connect(self._refresh)
        self._reset()

    @property
    def rows(self) -> Sequence[BillRow]:
        typed = self.call.draft.building
        return self._daily if typed.days else typed.rows

    def place_of(self, row: int) -> int:
        """The place among the bills, oldest first, of a row of the grid; and the reverse."""
        return len(self.rows) - 1 - row if self.call.newest_first else row

    @property
    def typed_column(self) -> int:
        """The column that the cursor starts in."""
        return self.columns.index(READING if READING in self.columns else USAGE)

    def _reset(self) -> None:
        self.beginResetModel()
        typed, building = self.call.draft.building, self.call.building
        dates: dict[CellKey, str] = {PERIOD: "Bill"}
        if typed.dated:
            dates = {END: "Read on"} if typed.by_readings else {START: "From", END: "To (read)"}
        unit = "gallons" if typed.unit in BY_THE_GALLON else UNIT_NAMES[typed.unit]
        self.headings = dates
        if typed.by_readings:
            self.headings[READING] = "Reading"
        self.headings[USAGE] = unit[0].upper() + unit[1:]
        if not typed.days:
            self.headings[BILLED] = "Billed, $"
        if self.details:
            lapsed = (key for key in _LAPSED if any(getattr(row, key) for row in typed.rows))
            questions = (
                each for each in self.call.desk.catalog.questions.values() if each.per_bill
            )
            self.headings |= {(key,): name for key, name in _DETAILS.items()}
            self.headings |= {(key,): key.replace("_", " ") for key in lapsed}
            self.headings |= {("answers", q.name): f"{q.label}, {q.unit}" for q in questions}
        self.columns = list(self.headings)
        self._daily = [
            BillRow(us_date(p.start), us_date(p.end), str(p.therms))
            for p in (building.sites[0].premise.bills if building and typed.days else ())
        ]
        self.endResetModel()

    def _refresh(self) -> None:
        """Repaint the whole grid, but only if more than the typed cell can have changed."""
        building = self.call.building
        priced = building and (building.estimate, building.sites[0].premise.bills[0].start)
        billed = [row.billed for row in self.rows]  # It may be typed beside the question.
        look = (self.call.problems, self.call.doubts, priced, billed)
        if self.rows and look != self._look:
            self._repaint_all()
        self._look = look

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        key = self.columns[section]
        if role == Role.TextAlignmentRole:
            return basics.LEFT if key in _DATES else basics.RIGHT
        return self.headings[key] if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self.columns[index.column()] == PERIOD:
            return Qt.ItemFlag.ItemIsEnabled
        return usual if self.call.draft.building.days else usual | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        key = self.columns[index.column()]
        if role == Role.TextAlignmentRole:
            return basics.LEFT if key in _DATES else basics.RIGHT
        if role not in _ROLES:
            return None
        at = self.place_of(index.row())
        row = self.rows[at]
        typed = "" if key == PERIOD else row.cell(key)
        if role == Role.EditRole:
            return typed
        fault = self._fault(at, key) if self.call.problems else ""
        doubt = self.call.doubt((BUILDING, "rows", at, *key)) if self.call.doubts else ""
        if role == Role.BackgroundRole:
            return QColor(theme.current().alert) if fault else None
        if role == Role.ForegroundRole:
            is_quiet = key == PERIOD or not typed or self._is_older(row)
            return _ink(fault, doubt, is_quiet)
        if role == Role.ToolTipRole:
            older = "Not priced: only the newest 12 bills are." if self._is_older(row) else ""
            return basics.tooltip(fault or doubt or older)
        text = self._text(row, key, typed)
        if role == Role.AccessibleTextRole:
            where = f"{self._text(row, PERIOD, '')}, {self.headings[key]}"
            return f"{where}, {text or 'empty'}. {fault or doubt}"
        return _marked(text, fault, doubt)

    def _fault(self, at: int, key: CellKey) -> str:
        """What is wrong with a cell. A month's cell stands for both of its bill's dates."""
        row = (BUILDING, "rows", at)
        if key == PERIOD:
            return self.call.fault((*row, *START)) or self.call.fault((*row, *END))
        return self.call.fault((*row, *key))

    def _is_older(self, row: BillRow) -> bool:
        """Whether a row comes before the year that is priced."""
        building = self.call.building
        if building is None or len(self.rows) <= BILLS_A_YEAR or not row.span:
            return False
        _, end = row.span
        return end <= building.sites[0].premise.bills[0].start

    def _text(self, row: BillRow, key: CellKey, typed: str) -> str:
        if key == PERIOD:
            span = row.span
            return wording().month(middle(*span)) if span else ""
        if key in (START, END):
            return typed
        if not typed:
            return self._estimate(row) if key == USAGE else ""
        with suppress(InputError):
            typed = format(read_number(typed), ",.2f" if key == BILLED else ",f")
        return f"{typed} est." if key == USAGE and row.estimated else typed

    @property
    def _factor(self) -> Decimal:
        with suppress(InputError):
            return read_number(self.call.draft.building.btu_factor)
        return USUAL_BTU_FACTOR

    def _estimate(self, row: BillRow) -> str:
        """The estimated use for an empty row, in the grid's unit."""
        building = self.call.building
        if not (building and building.estimate and row.span):
            return ""
        day = middle(*row.span)
        for bill in building.estimate.bills:
            if bill.estimated and bill.start <= day < bill.end:
                used = building.case.as_given(bill.therms, self._factor) or bill.therms
                is_large = building.case.given_in in ("dth", "mcf")
                return f"{number(round(used, 1) if is_large else whole(used))} est."
        return ""

    def _repaint_all(self) -> None:
        last = self.index(len(self.rows) - 1, len(self.columns) - 1)
        self.dataChanged.emit(self.index(0, 0), last)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        at, key = self.place_of(index.row()), self.columns[index.column()]
        value = value.lstrip("$") if key == BILLED else value
        if self.rows[at].cell(key) == value:
            return True
        draft = operations.type_in_cell(self.call.draft, at, key, value)
        self.call.typed((BUILDING, "rows", at, *key), draft)
        self.dataChanged.emit(index, index)
        if key in (END, READING):  # These change the next bill too.
            self._repaint_all()
        return True
