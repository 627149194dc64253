"""Rate options: on the first screen only those that matter to this caller, and all in a dialog."""

from collections.abc import Iterator, Sequence
from itertools import chain

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from desktop.draft.places import BUILDING
from desktop.window.call.state import Call
from desktop.window.inputs.fields import OPTION_LABEL_WIDTH, Field, TextField, TextKind
from desktop.window.inputs.meters import MeterRows
from desktop.window.inputs.option_fields import (
    Matters,
    always,
    building_exceptions,
    building_options,
    call_options,
    now_options,
    usual,
)
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import form_layout
from rates_db.advice.comparison import Comparison
from rates_db.model.catalog import Catalog
from rates_db.pricing.rates.result import RateResult

_OF_NOW = ("paid", "fixed_amount", "term_start", "renewal_amount")
"""The terms whose rows come straight under the usage."""
_FIXED_BARS = ("utility", "class", "yearly_therms", "weather")
"""The kinds of finding that no rate option can overturn."""


def _open_rates(buildings: Sequence[Comparison]) -> list[RateResult]:
    """The rates that these buildings might take, given the right options."""
    return [
        rate
        for building in buildings
        for rate in building.own_rates
        if rate.borderline
        or rate is building.now.rate
        or not (
            rate.not_suited
            or any(f.status == "ineligible" and f.kind in _FIXED_BARS for f in rate.findings)
        )
    ]


def _building_heading(call: Call) -> str:
    draft = call.draft
    return f"Only for {draft.building.name or f'Building {draft.showing + 1}'}"


class OptionsPanel(QWidget):
    remade = Signal()
    """The rows are new, and need their places in the tab order."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.form, self.now_form = call, form_layout(), form_layout()
        self.options: list[tuple[Field, Matters]] = []
        self._made_for: Catalog | None = None
        self.meters = MeterRows(call)
        self.heading = basics.label(style="heading")
        self.more = basics.button("All options and prices…", self.open_all, "link")
        heading = basics.row(self.heading, None, self.more)
        self.setLayout(basics.column(self.now_form, heading, self.form, self.meters, spacing=3))
        call.settled.connect(self._show_what_matters)
        call.reshaped.connect(self._hide_all)
        self._hide_all()

    def _make_rows(self) -> None:
        """The rows come from the catalog, so they are made again when that changes."""
        self._made_for = self.call.desk.catalog
        for form in (self.now_form, self.form):
            while form.rowCount():
                form.removeRow(0)
        for_building = [*building_options(self.call), *building_exceptions(self.call)]
        self.options = [*now_options(self.call), *call_options(self.call), *for_building]
        self.building_heading = basics.label(style="heading", wrap=True)
        for field, _ in self.options:
            if field is for_building[0][0]:
                self.form.addRow(self.building_heading)
            field.label.setFixedWidth(OPTION_LABEL_WIDTH)
            field.label.setWordWrap(True)
            field.add_to(form := self._form_of(field))
            form.setRowVisible(field.control, False)
        self.remade.emit()

    def _form_of(self, field: Field) -> QFormLayout:
        is_paid_here = field.place == (BUILDING, "terms", "paid")
        return self.now_form if field.place[-1] in _OF_NOW and not is_paid_here else self.form

    def _hide_all(self) -> None:
        if self._made_for is not self.call.desk.catalog:
            self._make_rows()
        self._name_building()
        for field, matters in self.options:
            if field.place[0] == "factors" and isinstance(field, TextField):
                field.edit.setPlaceholderText(usual(self.call, str(field.place[1])))
            field.set_visible(self._form_of(field), matters is always or field.in_use)

    def _show_what_matters(self) -> None:
        """Show the options that bear on this caller. With no result, none is hidden."""
        self._name_building()
        comparison = self.call.comparison
        here = _open_rates([self.call.building] if self.call.building else [])
        anywhere = _open_rates(comparison.buildings or [comparison]) if comparison else []
        for field, matters in self.options:
            open_ = here if field.place[0] == BUILDING else anywhere
            wanted = field.in_use or matters is always or any(map(matters, open_))
            if comparison or wanted:
                field.set_visible(self._form_of(field), wanted)

    def _name_building(self) -> None:
        several = len(self.call.draft.buildings) > 1
        self.heading.setText("Options for all buildings" if several else "Rate options")
        self.building_heading.setText(_building_heading(self.call))
        self.form.setRowVisible(self.building_heading, several)

    def focus_first(self) -> None:
        next(f.control for f, _ in self.options if not f.control.isHidden()).setFocus()

    def open_all(self) -> None:
        dialog = AllOptions(self, self.call)
        dialog.finished.connect(self.call.refresh)
        dialog.open()


class AllOptions(prompts.Dialog):
    def __init__(self, parent: QWidget, call: Call) -> None:
        super().__init__(parent, "All options and prices", 1000, 660)
        options, prices = form_layout(), form_layout()
        self.fields: list[Field] = []
        self._add_options(call_options(call), options)
        if len(call.draft.buildings) > 1:
            options.addRow(basics.label(_building_heading(call), "heading", wrap=True))
            self._add_options(building_exceptions(call), options)
        own: Iterator[tuple[Field, Matters]] = chain(now_options(call), building_options(call))
        if len(call.draft.buildings) == 1:  # Its answers are the call's.
            own = (each for each in own if each[0].place[1] != "answers" or each[0].in_use)
        self._add_options(own, options)
        self._add_prices(call, prices)
        note = (
            "These hold for this call alone. A price per therm may be twelve, January to December."
        )
        if not call.desk.policy.price_overrides:
            note = "Your administrator allows only a gas price from the caller's bill or contract."
        sides = (
            basics.column(basics.label("Options", "heading"), options, None, margin=10),
            basics.column(
                basics.label("Prices", "heading"),
                basics.label(note, "quiet", True),
                prices,
                None,
                margin=10,
            ),
        )
        body = basics.row(*(basics.scrolling(basics.panel(side)) for side in sides))
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.setLayout(
            basics.column(body, basics.row(None, basics.button("Done", self.accept)), margin=10)
        )

    def _add_options(self, options: Iterator[tuple[Field, Matters]], form: QFormLayout) -> None:
        for field, _ in options:
            if field.place[0] != "factors":
                field.add_to(form)
                self.fields.append(field)

    def _add_prices(self, call: Call, form: QFormLayout) -> None:
        catalog = call.desk.catalog
        for factor in catalog.factors.values():
            owner = catalog.utilities.get(factor.name.partition(".")[0])
            unit = "%" if factor.unit == "share" else factor.unit
            name = f"{owner.short_name + ': ' if owner else ''}{factor.label}, {unit}"
            kind: TextKind = "percent" if factor.unit == "share" else "prices"
            field = TextField(call, ("factors", factor.name), name, kind, usual(call, factor.name))
            field.control.setEnabled(
                call.desk.policy.allows_price(factor.name, catalog) or field.in_use
            )
            field.add_to(form)
            self.fields.append(field)
