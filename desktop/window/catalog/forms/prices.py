"""The control for a price: a figure, a factor, or a combination of other prices."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from desktop.exhibits.tariff import factor_standing
from desktop.text.inputs import Choices, Kind
from desktop.window.forms.controls import Control, Group, Rows, TextBox, call_it
from desktop.window.widgets import basics
from rates_db.pricing.charges.prices import PriceBook

_FIGURE = "figure"
_COMBINED = {
    "sum": "The sum of",
    "product": "The product of",
    "higher": "The higher of",
    "lower": "The lower of",
}


class PriceControl(Group):
    def __init__(self, value: Any, book: PriceBook, kind: Kind = "number") -> None:
        super().__init__()
        self._book, self._kind = book, kind
        factors = book.catalog.factors.values()
        chosen: Any = _FIGURE
        if isinstance(value, dict):
            ((chosen, value),) = value.items()
        elif isinstance(value, str) and value in book.catalog.factors:
            chosen = ("factor", value)
        choices: Choices = [
            (_FIGURE, "A figure"),
            *((("factor", each.name), f"{each.label} ({each.name})") for each in factors),
            *_COMBINED.items(),
        ]
        self.source = basics.named(basics.DropDown(choices, chosen, 7), "Where the price is from")
        self.source.currentIndexChanged.connect(self._switch)
        self._line, self._page = basics.row(self.source), basics.column(spacing=2)
        self._line.setStretch(0, 1)
        self._page.addLayout(self._line)
        self.setLayout(self._page)
        self.detail = self._show(value)

    def _show(self, value: Any) -> QWidget:
        """Show what goes with the choice: a box for a figure, a factor's value, or the parts."""
        chosen, detail = self.source.value(), QWidget()
        if chosen in _COMBINED:
            make = partial(PriceControl, book=self._book)
            detail = Rows(value or [None, None], make, "Add a part")
            self._page.addWidget(detail)
        elif chosen == _FIGURE:
            detail = TextBox(value, self._kind, "Dollars" if self._kind == "number" else "Percent")
            self._line.insertWidget(0, detail, 1)
        else:
            figure, basis, _ = factor_standing(self._book.catalog.factors[chosen[1]], self._book)
            text = f"{figure}, {basis.lower()}" if figure else basis
            detail = basics.label(text, "quiet", wrap=True)
            self._page.addWidget(detail)
        if isinstance(detail, Control):
            call_it(detail, self.accessibleName())
            detail.changed.connect(self.changed)
        self.setFocusProxy(detail if isinstance(detail, TextBox) else self.source)
        return detail

    def _switch(self) -> None:
        self.detail.hide()
        self.detail.deleteLater()
        self.detail = self._show(None)
        basics.tab_in_order(self.window())
        self.changed.emit()

    def value(self) -> Any:
        chosen = self.source.value()
        if not isinstance(self.detail, Control):
            return chosen[1]
        typed = self.detail.value()
        # Bare text would be read as a factor's name.
        return {chosen: typed} if chosen in _COMBINED or isinstance(typed, str) else typed
