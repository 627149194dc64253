"""Figures that are typed in a utility's unit, where a case holds therms or a price a therm.

A draft holds such a figure as it was typed, with its unit: "6.25 per mcf", or "4 in mcf". So it
keeps its meaning when the utility or the Btu factor is changed.
"""

import re
from contextlib import suppress
from decimal import ROUND_UP, Decimal
from typing import Any, Literal

from msgspec.structs import replace

from desktop.draft.model import BuildingDraft, Draft, OfferDraft
from desktop.text.billing_unit import unit_named
from rates_db.base.errors import InputError
from rates_db.base.money import exactly, plain
from rates_db.base.records import read_number
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.units import CCF_IN, check_btu_factor

OfGas = Literal["price", "use"]
_MARKED = re.compile(r"(\S+) (per|in) (dth|ccf|mcf)")
_PRICE_STEP = Decimal("1e-11")


def typed_btu_factor(building: BuildingDraft) -> Decimal | None:
    """The Btu factor that was typed for a building, if it is a possible one."""
    with suppress(InputError):
        return check_btu_factor(read_number(building.btu_factor))
    return None


def btu_factor_of(draft: Draft) -> Decimal:
    """The Btu factor that a draft's prices are converted by."""
    return typed_btu_factor(draft.building) or USUAL_BTU_FACTOR


def offer_unit(bills_in: str) -> str:
    """The one of OFFER_UNITS that goes with a utility's unit."""
    return "therm" if bills_in == "therms" else bills_in


@exactly
def price_a_therm(price: Decimal, therms: Decimal) -> str:
    """The price of some therms, by the therm. It is rounded up, so that half a cent stays half."""
    return plain((price / therms).quantize(_PRICE_STEP, ROUND_UP))


def marked(typed: Any, of_gas: OfGas, unit: str) -> Any:
    """What was typed in a unit, as a draft holds it. What is no number stays as it is."""
    if isinstance(typed, tuple):
        return tuple(marked(each, of_gas, unit) for each in typed)
    with suppress(InputError):
        if typed and unit != "therms":
            return f"{read_number(typed):f} {'per' if of_gas == 'price' else 'in'} {unit}"
    return typed


@exactly
def in_therms(held: Any, btu_factor: Decimal) -> Any:
    """Part of a draft's plain data, with each marked figure in therms or by the therm."""
    if isinstance(held, dict):
        return {key: in_therms(part, btu_factor) for key, part in held.items()}
    if isinstance(held, list | tuple):
        return [in_therms(part, btu_factor) for part in held]
    found = _MARKED.fullmatch(held) if isinstance(held, str) else None
    with suppress(InputError):
        if found:
            figure, therms = read_number(found[1]), unit_named(found[3], btu_factor).for_use
            return price_a_therm(figure, therms) if found[2] == "per" else plain(figure * therms)
    return held


@exactly
def as_shown(held: Any, of_gas: OfGas, unit: str, btu_factor: Decimal) -> Any:
    """What a draft holds, for a field that is in some unit."""
    if isinstance(held, tuple):
        return tuple(as_shown(each, of_gas, unit, btu_factor) for each in held)
    found = _MARKED.fullmatch(held or "")
    if found and found[3] == unit:
        return found[1]
    with suppress(InputError):
        if held and (found or unit != "therms"):
            figure, each = read_number(in_therms(held, btu_factor)), unit_named(unit, btu_factor)
            shown = figure * each.for_prices if of_gas == "price" else figure / each.for_use
            return plain(round(shown, 5))
    return held


def billed_in(draft: Draft, unit: str, before: str = "therms") -> Draft:
    """The draft for a utility that bills in `unit`, where it was for one that bills in `before`.

    A grid or an offer with no figures takes the new unit. Figures keep their meaning.
    """
    if unit == before:
        return draft

    def grid(building: BuildingDraft) -> BuildingDraft:
        has_figures = building.days or any(row.therms for row in building.rows)
        total = building.total.strip()
        has_total = bool(total) and not total.startswith("$")
        is_free = building.unit == before and not (has_figures or has_total)
        return replace(building, unit=unit) if is_free else building

    def offer(old: OfferDraft) -> OfferDraft:
        is_free = old.unit == offer_unit(before) and not (old.price or old.then)
        return replace(old, unit=offer_unit(unit)) if is_free else old

    buildings, offers = tuple(map(grid, draft.buildings)), tuple(map(offer, draft.offers))
    return replace(draft, buildings=buildings, offers=offers)


def _with_factor_as_typed(building: BuildingDraft) -> BuildingDraft:
    """A building with no bills, with its case's Btu factor in its field, unless it is the usual."""
    factor = building.assumed_btu_factor
    if factor in ("", str(USUAL_BTU_FACTOR)):
        return building
    return replace(building, btu_factor=factor, assumed_btu_factor="")


def reopened_in(draft: Draft, unit: str) -> Draft:
    """A case's draft, with its offers and a year's total in the unit that they were typed in."""
    if unit in CCF_IN and not any(each.has_bills for each in draft.buildings):
        draft = replace(draft, buildings=tuple(map(_with_factor_as_typed, draft.buildings)))
    factor = btu_factor_of(draft)

    def as_typed(held: Any, of_gas: OfGas) -> Any:
        """The figure in the unit, or None unless that comes to the very same."""
        shown = as_shown(held, of_gas, unit, factor)
        again = in_therms(marked(shown, of_gas, unit), factor)
        return shown if again == in_therms(held, factor) else None

    def offer(old: OfferDraft) -> OfferDraft:
        prices = as_typed((old.price, old.then), "price") if old.unit == "therm" else None
        return replace(old, price=prices[0], then=prices[1], unit=unit) if prices else old

    def grid(old: BuildingDraft) -> BuildingDraft:
        total = as_typed(old.total, "use") if old.unit == "therms" and not old.has_bills else None
        return replace(old, total=total, unit=unit) if total else old

    if unit == "therms":
        return draft
    buildings, offers = tuple(map(grid, draft.buildings)), tuple(map(offer, draft.offers))
    return billed_in(replace(draft, buildings=buildings, offers=offers), unit)
