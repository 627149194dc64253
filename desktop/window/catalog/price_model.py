"""The cells of the price grid: what the catalog has for each month, and what is typed over it."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from desktop.text.wording import wording
from desktop.window.widgets import basics, theme
from desktop.window.widgets.basics import Index, Role
from rates_db.base.dates import add_months
from rates_db.base.errors import InputError, Problem, refuse
from rates_db.base.money import plain
from rates_db.imports.price_table import (
    Prices,
    read_price,
)
from rates_db.model.catalog import Catalog
from rates_db.model.contents import laid_over
from rates_db.model.factors import Factor
from rates_db.pricing.charges.prices import PriceBook
from rates_db.storage.catalog import edits

_MONTHS_BACK, _MONTHS_AHEAD = 36, 12


def _as_typed(value: Decimal, factor: Factor) -> str:
    return f"{plain(value.scaleb(2))}%" if factor.unit == "share" else f"{value:f}"


def _ours_first(catalog: Catalog) -> list[Factor]:
    """The factors in the grid's order: the first rate's gas price, then as the rates use them."""
    used = [name for tariff in catalog.newest() for name in tariff.factors()]
    gas = [catalog.factors[name] for name in used if name in catalog.gas_factors]
    # A price that has no values of its own is entered in the one that it follows.
    first = [each.name if each.values else each.follows or each.name for each in gas[:1]]
    names = dict.fromkeys((*first, *used, *catalog.factors))
    return [catalog.factors[name] for name in names]


class PriceModel(QAbstractTableModel):
    edited = Signal()

    def __init__(self, catalog: Catalog) -> None:
        super().__init__()
        self.catalog, self.factors = catalog, _ours_first(catalog)
        self.typed: dict[tuple[str, date], str] = {}
        self._books: dict[date, PriceBook] = {}
        self._shown = catalog
        """The catalog with what is typed, so that a price is seen to carry over."""
        self.months = self._months()
        self.edited.connect(self._carry_over)

    def _carry_over(self) -> None:
        with suppress(InputError):
            typed = edits.monthly_prices(self.catalog, self.prices(), "not saved yet")
            self._shown, self._books = Catalog(laid_over(typed, self.catalog.contents)), {}
        self.dataChanged.emit(
            self.index(0, 0), self.index(len(self.factors) - 1, len(self.months) - 1)
        )

    def _months(self) -> list[date]:
        now = date.today().replace(day=1)
        ends = (add_months(now, -_MONTHS_BACK), add_months(now, _MONTHS_AHEAD))
        months = [min(*ends, *(month for _, month in self.typed))]
        last = max(*ends, *(month for _, month in self.typed))
        while months[-1] < last:
            months.append(add_months(months[-1], 1))
        return months

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.factors)

    def columnCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.months)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            month = self.months[section]
            if role == Role.FontRole:
                return theme.font(bold=month == date.today().replace(day=1))
            return wording().month(month) if role == Role.DisplayRole else None
        factor = self.factors[section]
        if role == Role.ToolTipRole:
            return basics.tooltip(f"{factor.name}, from {factor.document}")
        is_twofold = sum(each.label == factor.label for each in self.factors) > 1
        unit = "%" if factor.unit == "share" else factor.unit
        name = f"{factor.name if is_twofold else factor.label}, {unit}"
        return name if role == Role.DisplayRole else None

    def _stored(self, factor: Factor, month: date) -> tuple[str, str, bool]:
        """The price in force, its basis and source, and whether it was entered for that month."""
        if month not in self._books:
            self._books[month] = PriceBook(self._shown, month, {})
        found = self._books[month].in_force(factor.name, month.month)
        if found is None:
            return "", "Not set", False
        is_own = (
            found.factor.name == factor.name and found.since == month and found.basis != "assumed"
        )
        origin = f"{found.basis.capitalize()}: {wording()(found.source)}"
        return _as_typed(found.value, factor), origin, is_own

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        factor, month = self.factors[index.row()], self.months[index.column()]
        typed = self.typed.get((factor.name, month), "")
        stored, origin, is_own = self._stored(factor, month)
        fault = self._fault(factor, typed)
        colors = theme.current()
        about = fault or ("Not saved yet" if typed else origin)
        shown = typed or stored
        tint = QColor(colors.alert if fault else colors.tint)
        return {
            Role.DisplayRole: f"! {typed}" if fault else shown,
            Role.EditRole: typed or (stored if is_own else ""),
            Role.TextAlignmentRole: basics.RIGHT,
            Role.FontRole: theme.font(bold=bool(typed)),
            Role.ForegroundRole: QColor(colors.text if typed or is_own else colors.quiet),
            Role.BackgroundRole: tint if typed else None,
            Role.ToolTipRole: basics.tooltip(about),
            Role.AccessibleTextRole: f"{factor.label}, {wording().month(month)}, {shown}. {about}",
        }.get(Role(role))

    @staticmethod
    def _fault(factor: Factor, typed: str) -> str:
        try:
            if typed:
                read_price(typed, factor)
        except InputError as error:
            return str(error)
        return ""

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        factor, text = self.factors[index.row()], str(value).strip()
        if text and factor.unit == "share" and not text.endswith("%"):
            text += "%"  # As the row's heading says.
        key = (factor.name, self.months[index.column()])
        self.typed.pop(key, None)
        if text:
            self.typed[key] = text
        self.edited.emit()
        return True

    def take(self, prices: Prices) -> None:
        self.beginResetModel()
        factors = self.catalog.factors
        self.typed |= {key: _as_typed(price, factors[key[0]]) for key, price in prices.items()}
        self.months = self._months()
        self.endResetModel()
        self.edited.emit()

    def prices(self) -> Prices:
        """The prices that have been typed. InputError names each cell that is wrong."""
        cells = [
            (self.catalog.factors[name], month, text) for (name, month), text in self.typed.items()
        ]
        problems = []
        for factor, month, text in cells:
            fault = self._fault(factor, text)
            if fault:
                problems.append(Problem((f"{factor.label}, {wording().month(month)}",), fault))
        refuse(problems)
        return {(factor.name, month): read_price(text, factor) for factor, month, text in cells}
