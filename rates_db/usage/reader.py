"""Reading a usage file from end to end: its tables and feeds in, its bills out."""

from collections.abc import Iterator, Sequence, Set
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.base.files import blaming, read_bytes
from rates_db.base.messages import Message, distinct, message
from rates_db.base.money import exactly, total
from rates_db.base.progress import Progress, no_progress
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case import Case
from rates_db.model.case_file import bill_data
from rates_db.model.periods import all_bills
from rates_db.model.units import check_btu_factor
from rates_db.usage.bills.from_readings import meter_or_fault
from rates_db.usage.bills.meters import added_up, choose, count_at_once, unread_meters, which_meter
from rates_db.usage.bills.review import odd_dollars
from rates_db.usage.formats.recognize import Source, open_sources
from rates_db.usage.gather import Pieces, gather, pieces_of
from rates_db.usage.model import (
    ALL_METERS,
    Found,
    MeterUsage,
    Reading,
    ReadingOptions,
    Skipped,
    Usage,
)

_POINTED_OUT = (
    "duplicate",
    "cancelled",
    "rebilled",
    "no_usage",
    "error",
    "formula",
    "forecast",
    "other_fuel",
    "unknown_fuel",
)


@exactly
def read_usage_file(path: Path, options: ReadingOptions) -> Usage:
    with blaming(path):
        pieces = pieces_of(open_sources(read_bytes(path)), options)  # The sources are not kept.
        return _read_pieces(pieces, options, no_progress)


@exactly
def read_usage(
    sources: Sequence[Source], options: ReadingOptions, progress: Progress = no_progress
) -> Usage:
    return _read_pieces(pieces_of(sources, options), options, progress)


def _read_pieces(pieces: Pieces, options: ReadingOptions, progress: Progress) -> Usage:
    if options.btu_factor is not None:
        check_btu_factor(options.btu_factor)
    usage = usage_from(gather(pieces, options, progress), options)
    all_are_read = not any(meter.fault for meter in usage.meters)
    if usage.chosen is None and pieces.has_named_months and all_are_read:
        return replace(usage, month_totals=added_up(usage.meters).bills)
    return usage


def usage_from(found: Found, options: ReadingOptions) -> Usage:
    """Readings as each meter's bills, with the meter that the options choose."""
    by_meter: dict[str, list[Reading]] = {}
    for reading in found.readings:
        by_meter.setdefault(reading.meter, []).append(reading)
    meters, skipped = list[MeterUsage](), list(found.skipped)
    for name, readings in by_meter.items():
        meters += meter_or_fault(name, readings, skipped)
    lines = {skip.row for skip in skipped if skip.why == "line"}
    skipped = [skip for skip in skipped if skip.why != "no_usage" or skip.row not in lines]
    if not meters:
        raise InputError(_why_none({skip.why for skip in skipped}))
    chosen = choose(meters, options.meter)
    warnings = [*found.warnings, *_skip_warnings(skipped)]
    if found.assumed_btu_factor:
        warnings.insert(0, message("assumed.btu_factor", factor=USUAL_BTU_FACTOR))
    if chosen:
        warnings += (*chosen.warnings, *odd_dollars(chosen.bills))
    else:
        several = message("usage.several_meters", count=len(meters))
        warnings = [several, *warnings, *unread_meters(meters)]
    return Usage(
        tuple(meters),
        chosen,
        count_at_once(meters) if options.meter == ALL_METERS else 1,
        found.customer,
        tuple(found.units),
        USUAL_BTU_FACTOR if found.assumed_btu_factor else None,
        tuple(sorted(skipped, key=lambda skip: skip.row)),
        distinct(warnings),
    )


def _why_none(reasons: Set[str]) -> str:
    if "formula" in reasons:
        return "Its usage is formulas with no saved values. Open it in a spreadsheet, and save it."
    if "error" in reasons:
        return "Its usage is all errors, such as #N/A. Mend them in the spreadsheet."
    return "No row gives usage: its column is empty, or has only one meter reading."


def _skip_warnings(skipped: Sequence[Skipped]) -> Iterator[Message]:
    for why in _POINTED_OUT if skipped else ():
        rows = sorted({skip.row for skip in skipped if skip.why == why})
        if rows:
            shown = tuple(map(str, rows[:5]))
            if len(rows) > 5:
                shown += ("...",)
            reason = message(f"skipped.{why}")
            yield message("usage.skipped", count=len(rows), rows=shown, why=reason)


def usage_case(usage: Usage) -> dict[str, Any]:
    """The parts of a case that a usage file gives."""
    if usage.chosen is None:
        raise which_meter(usage.meters)
    if usage.chosen.fault:
        raise usage.chosen.fault
    case: dict[str, Any] = {"customer": dict(usage.customer)}
    if usage.chosen.days:
        case["days"] = [records.write(day) for day in usage.chosen.days]
    else:
        case["usage"] = [bill_data(bill) for bill in usage.chosen.bills]
    if usage.meter_count > 1:
        case["meters"] = [{} for _ in range(usage.meter_count)]
    if len(usage.units) == 1 and usage.units != ("therms",):
        case["given_in"] = usage.units[0]
    if usage.assumed_btu_factor:
        case["assumed_btu_factor"] = str(usage.assumed_btu_factor)
    return case


@exactly
def case_usage(case: Case) -> Usage:
    """A case's own usage, in the form that a usage file's takes."""
    meters = []
    for building in case.by_building():
        bills, warnings = all_bills(building)
        given = building.usage or building.days
        therms = total(entry.therms for entry in given)
        shown = sorted(building.usage, key=lambda bill: bill.start) or bills
        meters.append(
            MeterUsage(building.customer.name, len(given), therms, (*shown,), (), (*warnings,))
        )
    chosen = None if len(meters) > 1 else meters[0]
    return Usage(
        (*meters,), chosen, 1, {}, ("therms",), None, (), chosen.warnings if chosen else ()
    )
