"""A rate's line items. A group opens to its lines, and a line to each bill's arithmetic."""

from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from desktop.window.widgets import basics, theme
from rates_db.advice.comparison import Comparison
from rates_db.base.messages import Message
from rates_db.model.tariff import GROUPS
from rates_db.pricing.rates.line_items import LineItem, line_items
from rates_db.pricing.rates.result import RateResult

_FIGURES = (1, 2, 3)


def _row(parent: QTreeWidget | QTreeWidgetItem, *cells: str, bold: bool = False) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, list(cells))
    for column, text in enumerate(cells):
        item.setToolTip(column, basics.tooltip(text))
        if column in _FIGURES:
            item.setTextAlignment(column, basics.RIGHT)
        if bold:
            item.setFont(column, theme.font(bold=True))
    return item


class LineItems(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Line items")
        self.setUniformRowHeights(True)
        self.setIndentation(16)
        self._say = wording()
        names = ("charge", "quantity", "price", "amount", "basis", "source")
        self.setHeaderLabels([wording().get(f"heading.{name}") for name in names])
        for column in _FIGURES:
            self.headerItem().setTextAlignment(column, basics.RIGHT)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.groups: dict[str, QTreeWidgetItem] = {}
        self._lines: dict[QTreeWidgetItem, LineItem] = {}
        self.itemExpanded.connect(self._open_line)
        self.itemActivated.connect(lambda item: item.setExpanded(True))

    def show_rate(self, rate: RateResult, comparison: Comparison, span: Message) -> None:
        say = self._say = wording().for_caller(comparison)
        self.withdraw()
        total = phrases.total_cell(say, rate, to_the_cent)
        self.groups[""] = _row(self, f"{rate.title}, total {say(span)}", "", "", total, bold=True)
        if rate.total is None:
            return
        entries = line_items(rate)
        for group in GROUPS:
            amount = phrases.group_cell(say, rate, group, comparison, to_the_cent)
            parent = self.groups[group] = _row(
                self, say.get(f"group.{group}"), "", "", amount, bold=True
            )
            for entry in (entry for entry in entries if entry.item.group == group):
                item = entry.item
                figures = (
                    phrases.quantity(say, item, entry.quantity),
                    phrases.item_price(say, entry),
                    to_the_cent(entry.amount),
                )
                line = _row(
                    parent,
                    say(item.label),
                    *figures,
                    say.get(f"basis.{item.basis}"),
                    say(item.source),
                )
                if entry.parts:
                    line.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
                    self._lines[line] = entry
            for missing in (each for each in rate.omissions if each.group == group):
                _row(
                    parent,
                    missing.label,
                    "",
                    "",
                    say.get("cell.not_included"),
                    "Not set" if missing.lacks == "price" else "Not known",
                    phrases.why_omitted(say, missing),
                )
            parent.setExpanded(True)

    def withdraw(self) -> None:
        self.groups, self._lines = {}, {}
        self.clear()

    def _open_line(self, item: QTreeWidgetItem) -> None:
        say = self._say
        entry = self._lines.pop(item, None)
        if entry is None:
            return
        for month, line in entry.parts:
            figures = (
                phrases.quantity(say, line.item, line.quantity),
                phrases.unit_price(say, line.item),
                to_the_cent(line.amount),
            )
            _row(
                item,
                say.month(month),
                *figures,
                say.get(f"basis.{line.item.basis}"),
                phrases.arithmetic(say, line),
            )

    def open_group(self, group: str) -> None:
        item = self.groups.get(group)
        if item:
            self.setCurrentItem(item)
            self.scrollToItem(item, self.ScrollHint.PositionAtTop)
