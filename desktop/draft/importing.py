"""Putting usage from a file or a paste into a draft."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from desktop.draft.dates import month_rows
from desktop.draft.from_case import building_of
from desktop.draft.model import Draft
from desktop.draft.operations import last_month, replace_building
from desktop.text.wording import wording
from rates_db.base.errors import InputError
from rates_db.base.money import plain
from rates_db.model.case_file import parse_case
from rates_db.storage.quotes.customer import is_same_account
from rates_db.usage.model import Usage
from rates_db.usage.reader import usage_case
from rates_db.usage.tables.paste import BareNumbers


def take_usage(draft: Draft, usages: Sequence[Usage]) -> Draft:
    """Put what was read in the building that is showing. Several usages become buildings."""
    old, buildings = draft.building, []
    for usage in usages:
        building = building_of(parse_case(usage_case(usage)))
        if len(usages) > 1 and usage.chosen:
            building = replace(building, name=usage.chosen.name)
        else:
            building = replace(
                building,
                name=old.name,
                address=old.address,
                account=old.account,
                terms=old.terms,
                answers=old.answers,
                meters=old.meters if usage.meter_count == 1 else building.meters,
            )
        buildings.append(building)
    # What a letter would leave out is about the file's layout, and the dialog has said it.
    warnings = (each for usage in usages for each in usage.warnings if wording(letter=True)(each))
    # Each rate that rests on an assumed Btu factor says so itself.
    notes = [wording()(each) for each in warnings if each.key != "assumed.btu_factor"]
    in_file, customer = usages[0].customer, draft.customer
    typed = {key: getattr(customer, key) for key in in_file if getattr(customer, key)}
    differing = {key: in_file[key] for key, text in typed.items() if text != in_file[key]}
    if "account" in differing and is_same_account(differing["account"], typed["account"]):
        del differing["account"]
    if differing:
        whose = ", ".join(differing.values())
        notes.append(f"The file is for {whose}. Check that it is this caller's.")
    else:
        customer = replace(customer, **in_file | typed)
    return replace(replace_building(draft, *buildings), customer=customer, notes=tuple(notes))


def paste_numbers(
    draft: Draft, numbers: BareNumbers, row: int, today: date, newest_first: bool = False
) -> Draft:
    """Fill the grid from `row` down, or from its top if there are enough numbers for all of it."""
    building, values = draft.building, numbers.values
    step = -1 if newest_first else 1
    if building.days:
        raise InputError("This usage comes from daily readings. Clear it first, under More.")
    rows = list(building.rows)[::step]
    first = 0 if len(values) >= len(rows) else row
    pasted = range(first, first + len(values))
    if pasted.stop > len(rows) and (first or building.dated):
        raise InputError(
            f"There are {len(values)} numbers, and {len(rows) - first} rows from "
            "this cell down. Start higher, or paste them with their dates."
        )
    unit = numbers.unit or building.unit
    if unit != building.unit and any(r.therms for at, r in enumerate(rows) if at not in pasted):
        raise InputError(
            "These are in another unit than the bills already entered. Clear those first."
        )
    if len(values) > len(rows):
        rows = list(month_rows(last_month(building, today), len(values)))[::step]
    for at, value in zip(pasted, values, strict=True):
        used = "" if value is None else plain(value)
        rows[at] = replace(rows[at], therms=used, estimated=False, estimated_read=False)
    return replace_building(draft, replace(building, rows=tuple(rows[::step]), unit=unit, total=""))
