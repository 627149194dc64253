"""The usage side of the window: the grid, its unit and dates, the year's total, and buildings."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import get_args

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from desktop.draft import operations
from desktop.draft.model import GRID_UNITS, Draft
from desktop.draft.places import BUILDING
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.inputs import Input
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.description_panel import DescriptionPanel
from desktop.window.inputs.fields import InputField
from desktop.window.inputs.usage_grid import UsageGrid
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from rates_db.base.dates import add_months
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case import Shape
from rates_db.model.units import CCF_IN

_MONTHS_BACK = 120
_SHORT_NAMES = {"oil": "oil", "propane": "propane"}
_UNITS = [(unit, _SHORT_NAMES.get(unit, UNIT_NAMES[unit])) for unit in GRID_UNITS]
_HERE = (BUILDING,)
_NAME = Input("name", "Building", hint="Its name", holder=_HERE)
_UNIT = Input("unit", "Unit", "choice", choices=_UNITS, holder=_HERE)
_TOTAL = Input("total", "Year", hint="or only a total: 1200, or $1500", holder=_HERE)
_BTU = Input("btu_factor", "Therms per CCF", "number", f"{USUAL_BTU_FACTOR}, assumed", holder=_HERE)


class _UnitField(InputField):
    def store(self) -> None:
        self.call.change(operations.use_unit(self.call.draft, self.box.value()))


class UsagePanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, say = call, wording()
        self.buildings = basics.named(DropDown(letters=6), "Building")
        self.buildings.activated.connect(call.show_building)
        self.building_name = InputField(call, _NAME)
        self.building_row = basics.panel(
            basics.row(self.building_name.label, self.buildings, self.building_name.control)
        )
        self.grid = UsageGrid(call)
        self.unit = _UnitField(call, _UNIT)
        self.dates = basics.named(DropDown(letters=8), "Months or read dates")
        self.dates.activated.connect(self._choose_dates)
        self.more = basics.named(
            QPushButton("Bills"), "Bills: order, meter readings and buildings", "link"
        )
        menu = QMenu(self)
        self.more.setMenu(menu)
        menu.aboutToShow.connect(lambda: self._fill_menu(menu))
        self.complaint = basics.label(style="fault", wrap=True)
        self.doubt = basics.label(style="caution", wrap=True)
        self.total = InputField(call, _TOTAL)
        self.total.edit.setAlignment(basics.RIGHT)
        self.sum = basics.label()
        self.btu_factor = InputField(call, _BTU)
        self.btu_row = basics.panel(basics.row(self.btu_factor.label, self.btu_factor.control))
        shapes = [(None, "No"), *((s, f"As {say.get(f'shape.{s}')}") for s in get_args(Shape))]
        self.shape = InputField(
            call, Input("shape", "Estimate the year", "choice", choices=shapes, holder=_HERE)
        )
        self.offer = basics.label(style="quiet", wrap=True)
        choice = basics.row(self.shape.label, self.shape.control)
        self.shape_row = basics.panel(
            basics.column(choice, self.offer, margin=4, spacing=1), "banner"
        )
        self.description = DescriptionPanel(call)
        self.heading = basics.label(style="heading")
        self.other_way = basics.button("", self._turn, "link")
        self._wants_grid = False
        """Whether the grid was asked for, where the description would be shown."""
        heading = basics.row(
            self.heading, None, self.unit.control, self.dates, self.more, spacing=4
        )
        totals = basics.row(self.total.label, self.total.control, self.sum)
        totals.setAlignment(self.sum, basics.RIGHT)
        self.sum.setAlignment(basics.RIGHT)
        self.sum.setFixedSize(230, 22)  # Or each key would lay the whole window out again.
        rest = (self.btu_row, totals, self.complaint, self.doubt, self.shape_row)
        self.bills = basics.panel(basics.column(self.grid, *rest, spacing=3))
        parts = (self.building_row, self.description, self.bills, basics.row(self.other_way, None))
        self.setLayout(basics.column(heading, *parts, spacing=3))
        call.switched.connect(self._forget_turn)
        call.reshaped.connect(self._load)
        call.priced.connect(self._refresh)
        call.settled.connect(self._offer_year)
        call.settled.connect(self._refresh)
        self._load()
        self._refresh()

    def controls(self) -> list[QWidget]:
        """The controls in tab order, the grid first."""
        fields = (self.total, self.shape, self.unit, self.btu_factor)
        return [
            *self.description.controls(),
            self.grid,
            *(f.control for f in fields),
            self.dates,
            self.more,
            self.buildings,
            self.building_name.control,
            self.other_way,
        ]

    def _show_grid_or_description(self) -> None:
        """New service asks for a description, until there are bills or the grid is asked for."""
        draft, typed = self.call.draft, self.call.draft.building
        has_figures = typed.has_bills or bool(typed.total)
        may_describe = not has_figures and (typed.is_described or draft.reason == "new_service")
        if has_figures and draft.reason == "new_service":
            self._wants_grid = True  # So it stays while its only figure is retyped.
        describes = may_describe and not self._wants_grid
        shown = self.description if describes else self.bills
        hidden = self.bills if describes else self.description
        had_focus = hidden.isAncestorOf(self.window().focusWidget() or self)
        self.setFocusProxy(self.description if describes else self.grid)
        shown.show()
        if had_focus:
            self.setFocus()
        for part in (self.bills, self.unit.control, self.dates):
            part.setVisible(not describes)
        self.description.setVisible(describes)
        self.heading.setText("The building" if describes else "Usage")
        self.other_way.setText(
            "Type bills, oil or propane instead" if describes else "Describe it instead"
        )
        self.other_way.setVisible(may_describe)

    def _turn(self) -> None:
        self._wants_grid = not self._wants_grid
        self._show_grid_or_description()
        self.setFocus()

    def _forget_turn(self) -> None:
        self._wants_grid = False
        self._show_grid_or_description()

    def _load(self) -> None:
        draft, typed = self.call.draft, self.call.draft.building
        count = len(draft.buildings)
        self.building_row.setVisible(count > 1)
        self.buildings.offer([(at, f"{at + 1} of {count}") for at in range(count)], draft.showing)
        this_month, last = date.today().replace(day=1), operations.last_month(typed, date.today())
        recent = {add_months(this_month, -back) for back in range(_MONTHS_BACK)}
        months = [(m, f"To {wording().month(m)}") for m in sorted({*recent, last}, reverse=True)]
        self.dates.offer([(None, "Read dates"), *months], None if typed.dated else last)
        for control in (self.dates, self.unit.control):
            control.setEnabled(not typed.days)
        is_converted = self.call.bills_in not in CCF_IN or bool(typed.btu_factor)
        self.btu_row.setVisible(typed.unit in CCF_IN and is_converted)
        self._show_grid_or_description()

    def _choose_dates(self) -> None:
        draft, last = self.call.draft, self.dates.value()
        self.call.change(
            operations.use_months(draft, last) if last else operations.use_read_dates(draft)
        )

    def _refresh(self) -> None:
        call, typed, building = self.call, self.call.draft.building, self.call.building
        self._show_grid_or_description()
        self.total.control.setVisible(not typed.has_bills)
        self.sum.setVisible(typed.has_bills)
        short = building is not None and not building.is_year
        self.total.label.setText("These bills" if short else "Year")
        source = f" from {len(typed.days):,} days" if typed.days else ""
        say = call.wording().for_caller(building)
        self.sum.setText(
            say.get("amount.use", therms=building.therms) + source if building else "–"
        )
        is_shaped = bool(building and building.estimate) and not typed.is_described
        self.shape_row.setVisible(short or self.shape.in_use or is_shaped)
        is_assumed = building and building.estimate and not typed.shape
        self.shape.box.setItemText(0, "As mostly heating" if is_assumed else "No")
        fault = call.fault((BUILDING,))
        self.complaint.setText(fault)
        self.complaint.setVisible(bool(fault))
        here = ("buildings", call.draft.showing)
        doubts = [each.text for each in call.doubts if each.place[:2] == here and not fault]
        self.doubt.setText(" ".join(doubts))
        self.doubt.setVisible(bool(doubts))

    def _offer_year(self) -> None:
        building, text = self.call.building, ""
        year = self.call.offered_year() if building and not building.is_year else None
        if year:
            low, high = year.therms_range
            text = self.call.wording().get("amount.offered", therms=year.therms, low=low, high=high)
        self.offer.setText(text)
        self.offer.setVisible(bool(text))

    def _fill_menu(self, menu: QMenu) -> None:
        menu.clear()
        draft, today = self.call.draft, date.today()

        def offer(text: str, operation: Callable[[Draft], Draft], enabled: bool = True) -> None:
            action = menu.addAction(text, lambda: self.call.change(operation(self.call.draft)))
            action.setEnabled(enabled)

        has_rows = not draft.building.days
        turn = menu.addAction("Newest bill first", self.call.turn_grid)
        by_readings = draft.building.by_readings
        offer("Meter readings", partial(operations.use_readings, wanted=not by_readings), has_rows)
        for action, is_on in ((turn, self.call.newest_first), (menu.actions()[-1], by_readings)):
            action.setCheckable(True)
            action.setChecked(is_on)
        details = menu.addAction("Peak days and more…", self.open_details)
        details.setEnabled(has_rows)
        offer("Add a later bill", partial(operations.add_row, today=today), has_rows)
        offer("Clear the usage", partial(operations.clear_usage, today=today))
        menu.addSeparator()
        offer("Add a building", operations.add_building)
        offer("Remove this building", operations.remove_building, len(draft.buildings) > 1)

    def open_details(self) -> None:
        dialog = prompts.Dialog(self, "Each bill's details", 1050, 440)
        grid = UsageGrid(self.call, details=True)
        complaint = basics.label(style="fault", wrap=True)
        grid.usage.dataChanged.connect(lambda: complaint.setText(self.call.fault((BUILDING,))))
        note = "Peak days and company-supplied gas are in therms."
        foot = basics.row(basics.label(note, "quiet"), None, basics.button("Done", dialog.accept))
        dialog.setLayout(basics.column(grid, complaint, foot, margin=10))
        dialog.open()
