"""A draft of a case, for the window to show and edit."""

from collections.abc import Sequence
from datetime import date
from typing import Any, TypeVar

import msgspec
from msgspec.structs import asdict, replace

from desktop.draft.dates import month_rows
from desktop.draft.model import (
    BUILDING_TERMS,
    GRID_UNITS,
    BillRow,
    BuildingDraft,
    CustomerDraft,
    DescriptionDraft,
    Draft,
    MeterDraft,
    OfferDraft,
    PaperChoices,
    TermsDraft,
    Typed,
)
from rates_db.base import records
from rates_db.base.dates import add_months, is_calendar_month, us_date
from rates_db.base.money import exactly, plain
from rates_db.base.records import Record
from rates_db.model.bills import BILLS_A_YEAR, USUAL_BTU_FACTOR, Bill
from rates_db.model.case import Case
from rates_db.model.periods import is_year, split
from rates_db.model.units import to_therms

T = TypeVar("T")


def as_typed(data: Any) -> Any:
    """Plain data as if it had been typed: whole numbers as text, and no nulls."""
    if isinstance(data, dict):
        return {key: as_typed(part) for key, part in data.items() if part is not None}
    if isinstance(data, list):
        return [as_typed(part) for part in data]
    return str(data) if isinstance(data, int) and not isinstance(data, bool) else data


def _typed(record: Record, kind: type[T]) -> T:
    return msgspec.convert(as_typed(records.write(record)), kind)


def draft_of(case: Case, keep_date: bool) -> Draft:
    """The draft of a case. Without `keep_date` it is priced on the day that it is open."""
    buildings = [building_of(each) for each in case.by_building()]
    for at, given in enumerate(case.buildings):
        buildings[at] = replace(
            buildings[at],
            name=given.name,
            address=given.address,
            account=given.account,
            terms=_typed(given.terms, TermsDraft),
            answers=given.answers,
        )
    draft = Draft(
        tuple(buildings),
        customer=_typed(replace(case.customer, language="en"), CustomerDraft),
        paper=PaperChoices(case.customer.language),
        priced_on=case.priced_on.isoformat() if keep_date else "",
        terms=_typed(case.terms, TermsDraft),
        answers=case.answers,
        reason=case.reason,
        factors=msgspec.convert(records.write(case).get("factors", {}), dict[str, Typed]),
        offers=tuple(_typed(offer, OfferDraft) for offer in case.offers),
        analysis=_typed(case.analysis, dict[str, Typed]),
    )
    return with_terms_in_place(draft)


def with_terms_in_place(draft: Draft) -> Draft:
    """The same call, with each term where the window's field for it looks.

    A term that describes a building goes to each building. The only building's other terms are
    the whole call's.
    """
    empty = TermsDraft()
    own = {key: getattr(empty, key) for key in BUILDING_TERMS}
    common = {key: value for key, value in asdict(empty).items() if key not in own}
    if len(draft.buildings) > 1:  # The comparison says that these are not used.
        common |= {key: own.pop(key) for key in ("fixed_amount", "renewal_amount")}
    handed_down = replace(draft.terms, **common)
    buildings = [replace(b, terms=laid_over(b.terms, handed_down)) for b in draft.buildings]
    terms = draft.terms
    if len(buildings) == 1:
        terms = laid_over(buildings[0].terms, terms)
        buildings = [replace(buildings[0], terms=replace(terms, **common))]
    return replace(draft, buildings=tuple(buildings), terms=replace(terms, **own))


def laid_over(upper: TermsDraft, lower: TermsDraft) -> TermsDraft:
    """The `upper` terms, with the `lower` ones wherever those are empty."""
    given = {key: value for key, value in asdict(upper).items() if value not in ("", (), None)}
    return replace(lower, **given)


def building_of(case: Case) -> BuildingDraft:
    """The usage, meters and estimate of a case that has one building."""
    asked = case.estimate
    through = records.read_month(asked.through) if asked and asked.through else None
    paid_for = records.read_month(asked.month) if asked and asked.month else None
    if case.usage:
        rows = _bill_rows(case.usage, add_months(through, 1) if through else None)
    else:
        rows = month_rows(through or paid_for or add_months(case.priced_on, -1))
    building = BuildingDraft(
        rows,
        meters=tuple(_typed(meter, MeterDraft) for meter in case.meters),
        assumed_btu_factor=str(case.assumed_btu_factor or ""),
        dated=not all(is_calendar_month(bill.start, bill.end) for bill in case.usage),
        days=case.days,
    )
    building = _in_given_unit(building, case)
    if asked is None:
        return building
    if asked.building:
        description = _typed(asked.building, DescriptionDraft)
        return replace(building, description=description, through=asked.through or "")
    building = replace(
        building, shape=asked.shape, billed_on=asked.rate or "", through=asked.through or ""
    )
    if paid_for:
        paid = replace(month_rows(paid_for, 1)[0], therms=f"${asked.dollars}")
        others = [row for row in building.rows if row.start != paid.start]
        return replace(
            building, rows=tuple(sorted((*others, paid), key=lambda row: row.span or ()))
        )
    if asked.dollars is not None:
        return replace(building, total=f"${asked.dollars}")
    return replace(building, total="" if asked.yearly_therms is None else str(asked.yearly_therms))


@exactly
def _in_given_unit(building: BuildingDraft, case: Case) -> BuildingDraft:
    """The bills in the unit that the customer gave, if that brings back the very same therms."""
    if case.given_in not in GRID_UNITS or case.given_in == "therms" or not case.usage:
        return building
    typed = {}
    for bill in case.usage:
        given = case.as_given(bill.therms, bill.btu_factor)
        factor = bill.btu_factor or USUAL_BTU_FACTOR
        if given is None or to_therms(given, case.given_in, factor) != bill.therms:
            return building
        typed[us_date(bill.start)] = plain(given)
    rows = [replace(row, therms=typed.get(row.start, "")) for row in building.rows]
    factors = {row.btu_factor for row in rows if row.therms}
    if len(factors) == 1:  # One factor for all the bills has a field of its own.
        building = replace(building, btu_factor=factors.pop())
        rows = [replace(row, btu_factor="") for row in rows]
    return replace(building, rows=tuple(rows), unit=case.given_in, assumed_btu_factor="")


def _bill_rows(bills: Sequence[Bill], end: date | None) -> tuple[BillRow, ...]:
    """A row for each bill, and an empty one for each month that the year to `end` lacks."""
    from rates_db.pricing.estimate.fill import year_slots  # Not needed to start.

    rows = {
        bill.start: replace(_typed(bill, BillRow), start=us_date(bill.start), end=us_date(bill.end))
        for bill in bills
    }
    parts = [part for bill in sorted(bills, key=lambda bill: bill.start) for part in split(bill)]
    if end or not is_year(parts[-BILLS_A_YEAR:]):
        for slot in year_slots(parts, end or parts[-1].end):
            if not isinstance(slot, Bill):
                rows[slot[0]] = BillRow.covering(*slot)
    return tuple(rows[start] for start in sorted(rows))
