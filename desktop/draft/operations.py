"""What a representative can do to a draft, beyond typing in a field. Each gives a new draft."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from msgspec.structs import replace

from desktop.draft.dates import month_rows
from desktop.draft.from_case import with_terms_in_place
from desktop.draft.model import (
    BillRow,
    BuildingDraft,
    CellKey,
    CustomerDraft,
    DescriptionDraft,
    Draft,
    MeterDraft,
    OfferDraft,
)
from desktop.draft.places import BUILDING, with_value
from rates_db.base.dates import add_months, month_of
from rates_db.base.errors import InputError
from rates_db.base.money import plain
from rates_db.base.records import read_number
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.model.case import OTHER_RATE
from rates_db.model.units import BY_THE_GALLON

HIGH_BILL_MONTHS = 14
"""This month's bill or last month's, and the same month a year before either."""


def blank_draft(utility: str, today: date) -> Draft:
    building = BuildingDraft(month_rows(add_months(today, -1)))
    return Draft((building,), customer=CustomerDraft(utility=utility))


def use_reason(draft: Draft, reason: str, today: date) -> Draft:
    """Turn to a reason. An untouched grid gets the months that the reason asks about."""
    usual, for_high_bill = month_rows(add_months(today, -1)), month_rows(today, HIGH_BILL_MONTHS)
    if draft.building.rows in (usual, for_high_bill):
        draft = _change_building(draft, rows=for_high_bill if reason == "high_bill" else usual)
    return replace(draft, reason=reason)


def replace_building(draft: Draft, *buildings: BuildingDraft) -> Draft:
    """Put any number of buildings in the place of the one that is showing."""
    before, after = draft.buildings[: draft.showing], draft.buildings[draft.showing + 1 :]
    return replace(draft, buildings=(*before, *buildings, *after))


def _change_building(draft: Draft, **changes: Any) -> Draft:
    return replace_building(draft, replace(draft.building, **changes))


def add_building(draft: Draft) -> Draft:
    """Show a new, empty building, with the same unit and bill dates as the one showing."""
    model = draft.building
    rows = tuple(BillRow(row.start, row.end) for row in model.rows[-BILLS_A_YEAR:])
    added = BuildingDraft(rows, unit=model.unit, dated=model.dated)
    return replace(draft, buildings=(*draft.buildings, added), showing=len(draft.buildings))


def remove_building(draft: Draft) -> Draft:
    rest = replace(replace_building(draft), showing=max(0, draft.showing - 1))
    if draft.building.has_usage:  # What was paid in all included it.
        rest = replace(rest, terms=replace(rest.terms, paid=""))
    return with_terms_in_place(rest)


def add_offer(draft: Draft, unit: str) -> Draft:
    """Add an empty offer, in the unit of the last one if there is one."""
    unit = draft.offers[-1].unit if draft.offers else unit
    return replace(draft, offers=(*draft.offers, OfferDraft(unit=unit)))


def remove_offer(draft: Draft, at: int) -> Draft:
    return replace(draft, offers=(*draft.offers[:at], *draft.offers[at + 1 :]))


def add_meter(draft: Draft) -> Draft:
    return _change_building(draft, meters=(*draft.building.meters, MeterDraft()))


def remove_meter(draft: Draft, at: int) -> Draft:
    meters = draft.building.meters
    return _change_building(draft, meters=(*meters[:at], *meters[at + 1 :]))


def last_month(building: BuildingDraft, today: date) -> date:
    """The month of the grid's last dated row, or else last month."""
    span = building.last_span
    return month_of(*span) if span else add_months(today, -1).replace(day=1)


def use_months(draft: Draft, last: date) -> Draft:
    """Make the rows the calendar months that end with `last`. What they hold stays."""
    rows = draft.building.rows
    moved = (
        replace(row, start=month.start, end=month.end)
        for row, month in zip(rows, month_rows(last, len(rows)), strict=True)
    )
    return _change_building(draft, rows=tuple(moved), dated=False, through="")


def use_read_dates(draft: Draft) -> Draft:
    return _change_building(draft, dated=True)


def add_row(draft: Draft, today: date) -> Draft:
    """Add a row for a later bill, a month long."""
    rows = draft.building.rows
    span = rows[-1].span
    start = span[1] if span else today
    added = BillRow.covering(start, add_months(start, 1))
    return _change_building(draft, rows=(*rows, added), through="")


def type_in_cell(draft: Draft, at: int, key: CellKey, text: str) -> Draft:
    """Set one cell of the grid. A read date also starts the next bill, if that followed on."""
    rows = draft.building.rows
    draft = with_value(draft, (BUILDING, "rows", at, *key), text)
    if key == ("reading",):
        return _with_use_from_readings(draft, at)
    if key == ("therms",):
        is_marked = text.endswith(("e", "E")) and text[-2:-1].isdigit()  # As in "120e".
        used = text[:-1] if is_marked else text
        row = replace(rows[at], therms=used, estimated=False, estimated_read=is_marked)
        return _change_building(draft, rows=(*rows[:at], row, *rows[at + 1 :]), total="")
    if key == ("end",) and at + 1 < len(rows) and rows[at + 1].start == rows[at].end:
        draft = with_value(draft, (BUILDING, "rows", at + 1, "start"), text)
    return _change_building(draft, through="") if key == ("end",) else draft


def use_readings(draft: Draft, wanted: bool) -> Draft:
    """Show the column of meter readings, with a row for the one that opens the first bill."""
    building, rows = draft.building, draft.building.rows
    first, unit = rows[0], building.unit
    has_opening_row = len(rows) > BILLS_A_YEAR and not first.therms
    if wanted:
        if first.span and not has_opening_row:
            start = first.span[0]
            rows = (BillRow.covering(add_months(start, -1), start), *rows)
        if unit == "therms" and not building.has_bills:
            unit = "ccf"
    else:
        kept = rows[1:] if has_opening_row else rows
        rows = tuple(replace(row, reading="") for row in kept)
    return _change_building(draft, rows=rows, by_readings=wanted, unit=unit)


def _with_use_from_readings(draft: Draft, at: int) -> Draft:
    """Work out the usage of the bill that a reading ends, and of the one that it begins."""
    rows = list(draft.building.rows)
    for place in (each for each in (at, at + 1) if 0 < each < len(rows)):
        before, row = rows[place - 1].reading.strip(), rows[place]
        if place == at + 1 and not row.reading:
            continue
        try:
            used = plain(read_number(row.reading) - read_number(before))
        except InputError:
            used = "" if before else row.therms
        rows[place] = replace(row, therms=used, estimated=False)
    return _change_building(draft, rows=tuple(rows), total="")


def use_unit(draft: Draft, unit: str) -> Draft:
    """Change the unit, but not the figures. One who buys by the gallon is on no gas rate."""
    draft = _change_building(draft, unit=unit)
    if unit in BY_THE_GALLON and not draft.customer.current_rate:
        return with_value(draft, ("customer", "current_rate"), OTHER_RATE)
    return draft


def clear_cells(draft: Draft, cells: Iterable[tuple[int, CellKey]]) -> Draft:
    for at, key in cells:
        draft = with_value(draft, (BUILDING, "rows", at, *key), "")
        if key == ("reading",):
            draft = _with_use_from_readings(draft, at)
    return draft


def clear_usage(draft: Draft, today: date) -> Draft:
    rows = month_rows(last_month(draft.building, today))
    cleared = _change_building(
        draft,
        rows=rows,
        by_readings=False,
        days=(),
        total="",
        dated=False,
        assumed_btu_factor="",
        through="",
        description=DescriptionDraft(),
    )
    return replace(cleared, notes=())
