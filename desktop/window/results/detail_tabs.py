"""The detail under the columns. Only the tab in view is kept up to date."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabWidget

from desktop.exhibits import comparison as tables
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.model import Exhibit, Part
from desktop.text import phrases
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.results.analysis_view import AnalysisView
from desktop.window.results.line_items import LineItems
from desktop.window.results.rate_columns import RateColumns
from desktop.window.widgets import basics
from desktop.window.widgets.chart_view import ChartView
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.advice.record import Advice, Column


class DetailTabs(QTabWidget):
    def __init__(self, call: Call, columns: RateColumns) -> None:
        super().__init__(documentMode=True)
        basics.named(self, "Detail")
        self.call, self.columns = call, columns
        self.tabBar().setDrawBase(False)
        self.tabBar().setExpanding(False)
        self.tabBar().setAccessibleName("Detail tabs")
        self.chart, self.lines = ChartView(), LineItems()
        self.bills, self.notes = ExhibitView("Each bill"), ExhibitView("Assumptions and conditions")
        self.what_if = AnalysisView(call, ANALYSES["what-if"])
        self.addTab(self.chart, "&By month")
        self.addTab(self.bills, "&Each bill")
        self.addTab(self.lines, "&Line items")
        self.addTab(self.what_if, "&What if")
        self.addTab(self.notes, "Ass&umptions")
        self.key = basics.label(f"{wording(letter=True).get('letter.partly')}  ", "quiet")
        self.key.setContentsMargins(0, 0, 0, 6)
        self.setCornerWidget(self.key)
        self.currentChanged.connect(self.refresh)
        call.priced.connect(self._follow_call)
        call.settled.connect(self._catch_up_chart)
        call.settled.connect(self._show_key)
        columns.chosen.connect(self.refresh)
        columns.opened.connect(self._open)
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_key()
        super().resizeEvent(event)

    def _show_key(self) -> None:
        """Explain the star, if a figure may have one and there is room."""
        room = self.width() - self.tabBar().sizeHint().width()
        is_needed = any(
            cell.endswith(phrases.PARTLY) for card in self.columns.cards for cell in card.groups
        )
        self.key.setVisible(is_needed and room >= self.key.sizeHint().width())

    def _follow_call(self) -> None:
        """Refresh the tab in view after a key. The chart waits for a pause in the typing."""
        if self.call.comparison is None or self.currentWidget() is not self.chart:
            self.refresh()

    def _catch_up_chart(self) -> None:
        if self.currentWidget() is self.chart:
            self.refresh()

    def _open(self, group: str) -> None:
        self.setCurrentWidget(self.lines)
        self.lines.open_group(group)

    def _withdraw(self) -> None:
        self.chart.show_chart(None)
        self.lines.withdraw()
        for view in (self.bills, self.notes):
            view.show_message("")

    def refresh(self) -> None:
        say, comparison, page = wording(), self.call.comparison, self.currentWidget()
        name = "&Each building" if comparison and comparison.buildings else "&Each bill"
        if name != self.tabText(1):  # Setting it lays the whole window out again.
            self.setTabText(1, name)
        advice = self.call.advice
        if comparison is None or advice is None or not _has_figures(advice):
            self._withdraw()
            return
        board = advice.board
        column = board.column(self.columns.code) or board.columns[0]
        if page is self.chart:
            self.chart.show_chart(tables.month_chart(say, board, _charted(advice, column)))
        elif page is self.bills:
            parts: list[Part] = [tables.by_month(say, board, board.columns)]
            if comparison.buildings:
                is_of_sheets = advice.is_side_by_side
                parts[:0] = tables.buildings_table(say, comparison, board.columns, is_of_sheets)
            self.bills.show_exhibit(Exhibit("", parts))
        elif column.rate is None:
            self._withdraw()
        elif page is self.lines:
            self.lines.show_rate(column.rate, comparison, board.span)
        elif page is self.notes:
            parts = [phrases.sheet(say, column.rate), *tables.rate_notes(say, column.rate)]
            self.notes.show_exhibit(Exhibit("", parts))


def _has_figures(advice: Advice) -> bool:
    return any(column.total is not None for column in advice.board.columns)


def _charted(advice: Advice, chosen: Column) -> list[Column]:
    """Now and one choice; or, side by side, each rate that the caller might take."""
    board = advice.board
    if advice.is_side_by_side:
        barred = ("ineligible", "not_suited")
        return [each for each in board.columns if each is chosen or each.state not in barred]
    other = board.column(board.featured) if chosen is board.columns[0] else chosen
    return [each for each in board.columns if each is board.columns[0] or each is other]
