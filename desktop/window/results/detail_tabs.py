"""The detail under the columns. Only the tab in view is kept up to date."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from desktop.exhibits import comparison as tables
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.model import Bullets, Exhibit, ExhibitPart
from desktop.text import phrases
from desktop.window.call.state import Call
from desktop.window.results.analysis_view import AnalysisView
from desktop.window.results.line_items import LineItems
from desktop.window.results.rate_columns import RateColumns
from desktop.window.results.read_out import ReadOut
from desktop.window.widgets import basics
from desktop.window.widgets.chart_view import ChartView
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.switch import Switch
from rates_db.advice.record import Advice, Column

_TITLES = {
    "chart": "&By month",
    "read_out": "Read &out",
    "bills": "&Each bill",
    "lines": "&Line items",
    "what_if": "&What if",
    "notes": "Ass&umptions",
}
_ONE_ROW = 600
"""The width that the tabs need to stand in one row."""


class DetailTabs(QWidget):
    def __init__(self, call: Call, columns: RateColumns) -> None:
        super().__init__()
        self.call, self.columns = call, columns
        self.chart, self.lines, self.read_out = ChartView(), LineItems(), ReadOut(call)
        self.bills, self.notes = ExhibitView("Each bill"), ExhibitView("Assumptions and conditions")
        self.what_if = AnalysisView(call, ANALYSES["what-if"])
        self.pages = QStackedWidget()
        for page in (self.chart, self.read_out, self.bills, self.lines, self.what_if, self.notes):
            self.pages.addWidget(page)
        self.bar = Switch("Detail", _TITLES, "tab")
        self.setLayout(basics.column(self.bar, self.pages, spacing=0))
        self.bar.chosen.connect(self._press)
        call.priced.connect(self._follow_call)
        call.settled.connect(self._catch_up)
        columns.chosen.connect(self._follow_pick)
        columns.opened.connect(self._open)
        self.turn_to("chart")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.bar.wrap_at(len(_TITLES) if self.width() >= _ONE_ROW else len(_TITLES) // 2)
        super().resizeEvent(event)

    @property
    def page(self) -> QWidget | None:
        return self.pages.currentWidget()

    def turn_to(self, tab: str) -> None:
        self.bar.show_chosen(tab)
        self.pages.setCurrentIndex(list(_TITLES).index(tab))
        self.refresh()

    def _press(self, tab: str) -> None:
        self.turn_to(tab)
        if self.page is self.read_out:
            self.read_out.take_focus()

    def _follow_pick(self) -> None:
        """Picking a choice shows what must be read out, unless other detail has been asked for."""
        if self.page in (self.chart, self.read_out):
            has_items = self.call.read_out(self.columns.code)
            self.turn_to("read_out" if has_items else "chart")
        else:
            self.refresh()

    def _follow_call(self) -> None:
        """Refresh the tab in view after a key. The chart waits for a pause in the typing."""
        if self.call.comparison is None or self.page is not self.chart:
            self.refresh()

    def _catch_up(self) -> None:
        if self.page is self.chart:
            self.refresh()

    def _open(self, group: str) -> None:
        self.turn_to("lines")
        self.lines.open_group(group)

    def _withdraw(self) -> None:
        self.chart.show_chart(None)
        self.lines.withdraw()
        self.read_out.show_column(None)
        for view in (self.bills, self.notes):
            view.show_message("")

    def refresh(self) -> None:
        say, comparison, page = self.call.wording(), self.call.comparison, self.page
        name = "&Each building" if comparison and comparison.buildings else "&Each bill"
        self.bar.buttons["bills"].setText(name)
        advice = self.call.advice
        if comparison is None or advice is None or not _has_figures(advice):
            self._withdraw()
            return
        board = advice.board
        column = board.column(self.columns.code) or board.columns[0]
        if page is self.chart:
            self.chart.show_chart(tables.month_chart(say, board, _charted(advice, column)))
        elif page is self.read_out:
            self.read_out.show_column(column)
        elif page is self.bills:
            parts: list[ExhibitPart] = [tables.by_month(say, board, board.columns)]
            if comparison.buildings:
                is_of_sheets = advice.is_side_by_side
                parts[:0] = tables.buildings_table(say, comparison, board.columns, is_of_sheets)
            self.bills.show_exhibit(Exhibit("", parts))
        elif page is self.notes:
            parts = [Bullets("What the answer rests on", [say(each) for each in advice.caveats])]
            if column.rate:
                parts += [phrases.sheet(say, column.rate), *tables.rate_notes(say, column.rate)]
            self.notes.show_exhibit(Exhibit("", parts))
        elif column.rate is None:
            self._withdraw()
        else:
            self.lines.show_rate(column.rate, comparison, board.span)


def _has_figures(advice: Advice) -> bool:
    return any(column.total is not None for column in advice.board.columns)


def _charted(advice: Advice, chosen: Column) -> list[Column]:
    """Now and one choice; or, side by side, each rate that the caller might take."""
    board = advice.board
    if advice.is_side_by_side:
        barred = ("ineligible", "not_suited")
        return [each for each in board.columns if each is chosen or each.state not in barred]
    now = board.columns[0]
    other = board.column(board.featured) if chosen is now else chosen
    return [each for each in board.columns if each is now or each is other]
