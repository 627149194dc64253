"""The usage side of the window: the grid, its unit and dates, the year's total, and buildings."""

from datetime import date
from typing import get_args

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from desktop.draft.model import SITE, month_rows, span_of
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.wording import number, wording
from desktop.window.call.state import Call
from desktop.window.inputs.fields import ChoiceField, TextField
from desktop.window.inputs.meters import add_building
from desktop.window.inputs.usage_grid import UsageGrid
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from rates_db.base.dates import add_months, month_of, us_date
from rates_db.model.case import Shape
from rates_db.usage.cells.units import CCF_IN, USUAL_BTU_FACTOR

_UNITS = ("therms", "ccf", "mcf", "dth")
_MONTHS_BACK = 120


class _UnitField(ChoiceField):
    def chosen(self, value: object) -> None:
        with self.call.changing():
            self.call.site["unit"] = value


class UsagePanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, say = call, wording()
        self.buildings = basics.named(DropDown(letters=6), "Building")
        self.buildings.activated.connect(call.show_building)
        self.building_name = TextField(call, (SITE, "name"), "Building", hint="Its name")
        self.building_row = basics.panel(
            basics.row(self.building_name.label, self.buildings, self.building_name.control)
        )
        self.grid = UsageGrid(call)
        self.unit = _UnitField(
            call, (SITE, "unit"), "Unit", [(unit, UNIT_NAMES[unit]) for unit in _UNITS]
        )
        self.dates = basics.named(DropDown(letters=8), "Months or read dates")
        self.dates.activated.connect(self._choose_dates)
        self.more = basics.named(QPushButton("More"), "More about usage", "link")
        self.more.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(lambda: self._fill_menu(menu))
        self.complaint = basics.label(style="fault", wrap=True)
        self.total = TextField(
            call, (SITE, "total"), "Year", hint="or only a total: 1200, or $1500"
        )
        self.total.edit.setAlignment(basics.RIGHT)
        self.sum = basics.label()
        self.btu_factor = TextField(
            call, (SITE, "btu_factor"), "Therms per CCF", "number", f"{USUAL_BTU_FACTOR}, assumed"
        )
        self.btu_row = basics.panel(basics.row(self.btu_factor.label, self.btu_factor.control))
        shapes = [(None, "No"), *((s, f"As {say.get(f'shape.{s}')}") for s in get_args(Shape))]
        self.shape = ChoiceField(call, (SITE, "shape"), "Estimate the year", shapes)
        self.offer = basics.label(style="quiet")
        choice = basics.row(self.shape.label, self.shape.control)
        self.shape_row = basics.panel(
            basics.column(choice, self.offer, margin=4, spacing=1), "banner"
        )
        heading = basics.row(
            basics.label("Usage", "heading"),
            None,
            self.unit.control,
            self.dates,
            self.more,
            spacing=4,
        )
        totals = basics.row(self.total.label, self.total.control, self.sum)
        totals.setAlignment(self.sum, basics.RIGHT)
        self.sum.setAlignment(basics.RIGHT)
        self.sum.setFixedSize(260, 22)  # Or each key would lay the whole window out again.
        rest = (self.btu_row, totals, self.complaint, self.shape_row)
        self.setLayout(basics.column(heading, self.building_row, self.grid, *rest, spacing=3))
        call.reshaped.connect(self._load)
        call.priced.connect(self._refresh)
        call.settled.connect(self._offer_year)
        self._load()
        self._refresh()

    def controls(self) -> list[QWidget]:
        """The controls in tab order, the grid first."""
        fields = (self.total, self.shape, self.unit, self.btu_factor)
        return [
            self.grid,
            *(f.control for f in fields),
            self.dates,
            self.more,
            self.buildings,
            self.building_name.control,
        ]

    def _last_month(self) -> date:
        spans = [span for row in self.call.site["rows"] if (span := span_of(row))]
        return month_of(*spans[-1]) if spans else add_months(date.today(), -1).replace(day=1)

    def _load(self) -> None:
        site, sites = self.call.site, self.call.draft["sites"]
        self.building_row.setVisible(len(sites) > 1)
        numbers = [(at, f"{at + 1} of {len(sites)}") for at in range(len(sites))]
        self.buildings.offer(numbers, self.call.draft["at"])
        this_month, last = date.today().replace(day=1), self._last_month()
        recent = {add_months(this_month, -back) for back in range(_MONTHS_BACK)}
        months = [(m, f"To {wording().month(m)}") for m in sorted({*recent, last}, reverse=True)]
        self.dates.offer([(None, "Read dates"), *months], None if site.get("dated") else last)
        for control in (self.dates, self.unit.control):
            control.setEnabled(not site.get("days"))
        self.btu_row.setVisible(site["unit"] in CCF_IN)

    def _choose_dates(self) -> None:
        site, last = self.call.site, self.dates.value()
        with self.call.changing():
            site["dated"] = last is None
            if last:
                months = month_rows(last, len(site["rows"]))
                site["rows"] = [
                    row | month for row, month in zip(site["rows"], months, strict=True)
                ]

    def _refresh(self) -> None:
        call, site, building = self.call, self.call.site, self.call.building
        has_bills = bool(site.get("days")) or any(row.get("therms") for row in site["rows"])
        self.total.control.setVisible(not has_bills)
        self.sum.setVisible(has_bills)
        short = building is not None and not building.is_year
        self.total.label.setText("These bills" if short else "Year")
        source = f" from {len(site['days']):,} daily readings" if site.get("days") else ""
        self.sum.setText(f"{number(building.therms)} therms{source}" if building else "–")
        self.shape_row.setVisible(
            short or self.shape.in_use or bool(building and building.estimate)
        )
        self.shape.box.setItemText(
            0,
            "As mostly heating"
            if building and building.estimate and not site.get("shape")
            else "No",
        )
        fault = call.fault((SITE,))
        self.complaint.setText(fault)
        self.complaint.setVisible(bool(fault))

    def _offer_year(self) -> None:
        building, text = self.call.building, ""
        if building and not building.is_year and (year := self.call.offered_year()):
            low, high = map(number, year.therms_range)
            text = f"As mostly heating: {number(year.therms)} therms ({low} to {high})"
        self.offer.setText(text)
        self.offer.setVisible(bool(text))

    def _fill_menu(self, menu: QMenu) -> None:
        menu.clear()
        daily = bool(self.call.site.get("days"))
        menu.addAction("Billed amounts, peak days and more…", self.open_details).setEnabled(
            not daily
        )
        menu.addAction("Add a later bill", self._add_row).setEnabled(not daily)
        menu.addAction("Clear the usage", self._clear)
        menu.addSeparator()
        menu.addAction("Add a building", lambda: add_building(self.call))
        menu.addAction("Remove this building", self._remove_building).setEnabled(
            len(self.call.draft["sites"]) > 1
        )

    def _add_row(self) -> None:
        rows = self.call.site["rows"]
        start = span[1] if (span := span_of(rows[-1])) else date.today()
        with self.call.changing():
            rows.append({"start": us_date(start), "end": us_date(add_months(start, 1))})

    def _clear(self) -> None:
        rows = month_rows(self._last_month())
        with self.call.changing() as draft:
            self.call.site.update(
                rows=rows, days=None, total="", dated=False, assumed_btu_factor=None
            )
            draft["notes"] = []

    def _remove_building(self) -> None:
        with self.call.changing() as draft:
            del draft["sites"][draft["at"]]
            draft["at"] = max(0, draft["at"] - 1)
            if len(draft["sites"]) == 1 and "terms" in draft["sites"][0]:
                draft["terms"] = draft["sites"][0].pop("terms")

    def open_details(self) -> None:
        dialog = prompts.Dialog(self, "Each bill's details", 1050, 440)
        grid, complaint = (
            UsageGrid(self.call, details=True),
            basics.label(style="fault", wrap=True),
        )
        grid.usage.dataChanged.connect(lambda: complaint.setText(self.call.fault((SITE,))))
        note = (
            "Billed amounts are for checking bills. Peak days and company-supplied gas are in "
            "therms."
        )
        foot = basics.row(basics.label(note, "quiet"), None, basics.button("Done", dialog.accept))
        dialog.setLayout(basics.column(grid, complaint, foot, margin=10))
        dialog.open()
