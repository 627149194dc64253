"""The supervisor's view: the desks, the quotes by representative and by day, and the deletions."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QTabWidget, QWidget

from desktop.exhibits.model import Cell, Exhibit, Table, shown
from desktop.services import supervision
from desktop.services.desk import Desk
from desktop.services.quote_list import Listed, issued, listed
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import DAY

MOST_LISTED = 200
_PERIODS = ((1, "Today"), (7, "The last 7 days"), (30, "The last 30 days"), (365, "The last year"))
_EVERYONE = (None, "Everyone")
_CELLS = {
    "Number": "Number",
    "Date": "Date",
    "Issued by": "Representative",
    "Outcome": "Outcome",
    "Accepted choice": "Choice",
    "Outcome by": "Outcome by",
    "Read out": "Conditions read out",
}
"""Each column's heading, and the cell of a listed quote that it shows."""
_COLUMNS = tuple(_CELLS)


def _row(quote: Listed) -> list[Cell]:
    cells = quote.cells()
    cells["Choice"] = quote.choice.label if quote.choice else ""
    return [cells[name] for name in _CELLS.values()]


class Supervisor(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk, find: Callable[[str, QWidget], None]) -> None:
        super().__init__(parent, "Supervisor's view", 900, 620)
        self.desk, self._find = desk, find
        self.desks, self.quotes = ExhibitView("Desks"), ExhibitView("Quotes")
        self.deletions = ExhibitView("Deleted quotes")
        self.period = basics.named(basics.DropDown(_PERIODS, 7), "Period")
        self.who = basics.named(basics.DropDown([_EVERYONE], None, 16), "Representative")
        choices = basics.row(
            basics.label_for("Issued", self.period),
            self.period,
            basics.label_for("by", self.who),
            self.who,
            None,
            margin=8,
        )
        self.tabs = basics.named(QTabWidget(), "What to see")
        self.tabs.addTab(self.desks, "Desks")
        self.tabs.addTab(basics.panel(basics.column(choices, self.quotes, spacing=0)), "Quotes")
        self.tabs.addTab(self.deletions, "Deleted quotes")
        buttons = basics.row(
            basics.button("&Refresh", self.refresh), None, basics.button("Close", self.accept)
        )
        self.setLayout(basics.column(self.tabs, buttons, margin=10))
        self.period.currentIndexChanged.connect(self._show_quotes)
        self.who.currentIndexChanged.connect(self._show_quotes)
        self.quotes.row_hints[_COLUMNS] = "Press Enter on a quote, or double-click it, to open it."
        self.quotes.row_opened.connect(self._open)
        self.refresh()

    def _open(self, table: Table, row: int) -> None:
        if tuple(table.headings) == _COLUMNS:
            self._find(shown(table.rows[row][0]), self)

    def refresh(self) -> None:
        desk = self.desk
        self._fill(self.desks, lambda: supervision.desks_page(*supervision.find_desks(desk)))
        self._fill(
            self.deletions,
            lambda: supervision.deletions_page(supervision.find_deletions(desk), MOST_LISTED),
        )
        self._show_quotes()

    def _fill(self, view: ExhibitView, make: Callable[[], Exhibit]) -> None:
        view.show_message("Reading…")
        run_job(
            self, lambda _: make(), view.show_exhibit, lambda error: view.show_message(str(error))
        )

    def _show_quotes(self) -> None:
        days, who = self.period.value(), self.who.value()
        first = date.today() - (days - 1) * DAY

        def read(_: object) -> tuple[Exhibit, list[str]]:
            every = issued(self.desk.quotes.search(), first=first)
            found = listed(self.desk, issued(every, by=who))
            gone = supervision.deleted_issues(self.desk, first=first)
            theirs = [each for each in gone if not who or each.by.casefold() == who.casefold()]
            parts = list(supervision.counts_page(found, theirs).parts)
            if found:
                rows = [_row(each) for each in found[:MOST_LISTED]]
                title = "Each quote" if len(rows) == len(found) else f"The newest {MOST_LISTED}"
                parts.append(Table(_COLUMNS, rows, title))
            names = {each.representative for each in every} | {each.by for each in gone}
            if who:
                names.add(who)
            return Exhibit("", parts), sorted(names, key=str.casefold)

        def show(result: tuple[Exhibit, list[str]]) -> None:
            page, names = result
            if (days, who) == (self.period.value(), self.who.value()):
                self.who.offer([_EVERYONE, *((name, name) for name in names)], who)
                self.quotes.show_exhibit(page)

        self.quotes.show_message("Reading…")
        run_job(self, read, show, lambda error: self.quotes.show_message(str(error)))
