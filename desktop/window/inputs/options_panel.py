"""The inputs of the call's reason. The rest are behind All options, and named if they are set."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from desktop.draft.entering import fixed_bills
from desktop.draft.places import BUILDING
from desktop.window.call.state import Call
from desktop.window.inputs import call_inputs
from desktop.window.inputs.fields import OPTION_LABEL_WIDTH, InputField
from desktop.window.inputs.meters import MeterRows
from desktop.window.widgets import basics
from rates_db.model.catalog import Catalog

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison
    from rates_db.pricing.rates.result import RateResult

_HEADINGS = {"high_bill": "Which bills", "leave_or_renew": "The fixed bill"}
_HINTS = {
    "high_bill": "Type two bills or more, with their dollars. 48e marks an estimated reading.",
    "level_payments": "Type a year of bills, or just one winter bill.",
}
_FIXED_BARS = ("utility", "class", "yearly_therms", "weather")
"""The kinds of finding that no rate option can overturn."""


def _is_barred(rate: RateResult) -> bool:
    """Whether a rate is out of the question, whatever the options."""
    return bool(rate.not_suited) or any(
        finding.status == "ineligible" and finding.kind in _FIXED_BARS for finding in rate.findings
    )


def _open_rates(buildings: Sequence[Comparison]) -> list[RateResult]:
    """The rates that these buildings might take, given the right options."""
    return [
        rate
        for building in buildings
        for rate in building.own_rates
        if rate.borderline or rate is building.now.rate or not _is_barred(rate)
    ]


class OptionsPanel(QWidget):
    """An empty call shows none of its rows, so they are made after the window first shows."""

    remade = Signal()
    """The rows are new, and need their places in the tab order."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.form = call, basics.form_layout()
        self.fields: list[InputField] = []
        self._made_for: Catalog | None = None
        self.meters = MeterRows(call)
        self.meters.add.hide()  # Few have a second meter, so that is under All options.
        self.meters.remade.connect(self.remade)
        self.heading = basics.label(style="heading")
        self.hint = basics.label(style="quiet", wrap=True)
        self.elsewhere = basics.label(style="quiet", wrap=True)
        self.more = basics.button("All options…", self.open_all, "link")
        top = basics.row(self.heading, None, self.more)
        parts = (top, self.form, self.meters, self.hint, self.elsewhere)
        self.setLayout(basics.column(*parts, spacing=2))
        self.form.setVerticalSpacing(2)
        call.reshaped.connect(self._load)
        call.settled.connect(self._show_what_matters)
        for unused in (self.heading, self.meters, self.hint, self.elsewhere):
            unused.hide()

    def make_rows(self) -> None:
        """Make a hidden row for each of the catalog's options, unless that has been done."""
        from desktop.window.inputs import option_inputs  # Not needed to start.

        if self._made_for is self.call.desk.catalog:
            return
        call, self._made_for = self.call, self.call.desk.catalog
        while self.form.rowCount():
            self.form.removeRow(0)
        own = [*option_inputs.building_options(call), *option_inputs.building_exceptions(call)]
        declared = [*option_inputs.reason_inputs(call), *option_inputs.call_options(call), *own]
        self.fields = [InputField(call, asked) for asked in declared]
        self._own = self.fields[-len(own) :]
        self.building_heading = basics.label(style="heading", wrap=True)
        for field in self.fields:
            if field is self._own[0]:
                self.form.addRow(self.building_heading)
                self.form.setRowVisible(self.building_heading, False)
            field.label.setFixedWidth(OPTION_LABEL_WIDTH)
            field.label.setWordWrap(True)
            field.add_to(self.form)
            self.form.setRowVisible(field.control, False)
        self.remade.emit()

    def _load(self) -> None:
        self._show_what_matters(is_afresh=True)

    def _is_wanted(self, field: InputField, rates: Sequence[RateResult]) -> bool:
        """Whether a field belongs on the first screen, for a caller who might take some rates."""
        asked, call = field.asked, self.call
        is_this_reasons = call.draft.reason in asked.reasons
        if field.place[0] == "analysis":  # No other reason's answer turns on it.
            return is_this_reasons and (field.has_value or not asked.is_rare)
        if call.fault(field.place):
            return True
        if asked.is_rare:
            return False
        if field.has_value:
            return True
        return is_this_reasons and (asked.applies is None or any(map(asked.applies, rates)))

    def _show_what_matters(self, is_afresh: bool = False) -> None:
        """Show what bears on this caller. No row leaves while it is typed in, or a fault mended."""
        self.make_rows()
        call, comparison = self.call, self.call.comparison
        here = _open_rates([call.building] if call.building else [])
        anywhere = _open_rates(comparison.buildings or [comparison]) if comparison else []
        for field in self.fields:
            is_wanted = self._is_wanted(field, here if field.place[0] == BUILDING else anywhere)
            may_leave = is_afresh or (comparison is not None and not field.control.hasFocus())
            if is_wanted or may_leave:
                field.set_visible(self.form, is_wanted)
        has_focus = any(field.control.hasFocus() for field in self.meters.fields)
        if is_afresh or comparison:
            self.meters.setVisible(has_focus or self._wants_meters(here))
        self._show_words()

    def _wants_meters(self, rates: Sequence[RateResult]) -> bool:
        call = self.call
        if call.fault((BUILDING, "meters")):
            return True
        if call.draft.reason not in call_inputs.COMPARING or call_inputs.may_be_a_home(call):
            return False
        return any(charge.meter_sizes for rate in rates for charge in rate.tariff.charges)

    def _show_words(self) -> None:
        draft = self.call.draft
        shown = [field for field in self.fields if not field.control.isHidden()]
        several = len(draft.buildings) > 1
        usual = "Options for all buildings" if several else "Rate options"
        self.heading.setText(_HEADINGS.get(draft.reason, usual))
        self.heading.setVisible(bool(shown) or not self.meters.isHidden())
        self.building_heading.setText(call_inputs.building_heading(draft))
        has_own = not self.meters.isHidden() or any(field in shown for field in self._own)
        self.form.setRowVisible(self.building_heading, several and has_own)
        self.hint.setText(self._hint())
        self.hint.setVisible(bool(self.hint.text()))
        names = self._set_elsewhere()
        self.elsewhere.setText(f"Also set, under All options: {', '.join(names)}")
        self.elsewhere.setVisible(bool(names))

    def _hint(self) -> str:
        draft = self.call.draft
        if draft.reason != "leave_or_renew":
            return _HINTS.get(draft.reason, "")
        fixed = fixed_bills(self.call.desk.catalog, draft.customer.utility)
        now_on = draft.customer.current_rate
        if not fixed:
            return "This utility has no fixed bill."
        if now_on in fixed or (not now_on and len(fixed) == 1):
            return ""
        return "These count once “Now on” is the caller's fixed bill."

    def _set_elsewhere(self) -> list[str]:
        """The names of what has been set and is priced, but has no row in view."""
        call = self.call
        hidden = [f for f in self.fields if f.control.isHidden() and f.place[0] != "analysis"]
        names = [field.asked.label for field in hidden if field.has_value]
        places = {field.place for field in self.fields}
        if any(("factors", name) not in places for name in call.draft.factors):
            names.append("Prices")
        meters = call.draft.building.meters
        if self.meters.isHidden() and (len(meters) > 1 or any(m.capacity_cfh for m in meters)):
            names.append("Meters")
        return names

    def focus_first(self) -> None:
        shown = (field.control for field in self.fields if not field.control.isHidden())
        next(shown, self.more).setFocus()

    def open_all(self) -> None:
        from desktop.window.inputs.all_options import AllOptions

        dialog = AllOptions(self, self.call)
        dialog.finished.connect(self.call.refresh)
        dialog.open()
