"""A value typed in a field, with what else follows from typing it."""

from datetime import date

from msgspec.structs import replace

from desktop.draft.in_unit import offer_unit
from desktop.draft.model import Draft, OfferDraft
from desktop.draft.places import BUILDING, with_value
from desktop.text.billing_unit import bills_in
from rates_db.base.dates import add_months
from rates_db.base.errors import Place
from rates_db.model.case import ANY_UTILITY, class_of
from rates_db.model.catalog import Catalog
from rates_db.model.description import USUAL_USES
from rates_db.usage.cells.dates import typed_date

_OF_A_FIXED_BILL = ("fixed_amount", "term_start", "renewal_amount")


def offer_at(draft: Draft, at: int, catalog: Catalog) -> OfferDraft:
    """One of a draft's offers; or else an empty one, in the utility's unit."""
    if at < len(draft.offers):
        return draft.offers[at]
    return OfferDraft(unit=offer_unit(bills_in(draft.customer.utility, catalog)))


def entered(draft: Draft, place: Place, value: object, catalog: Catalog) -> Draft:
    """The draft with a value typed in it.

    Typing in the first offer begins it. A fixed bill's figures put the caller on that bill, if no
    rate has been given and the utility has just the one.
    """
    if place[0] == "offers" and not draft.offers:
        draft = replace(draft, offers=(offer_at(draft, 0, catalog),))
    if place[-2:] == ("description", "type"):
        draft = _with_class_of(str(value or ""), _with_uses_of(str(value), draft))
    if place[-1] == "term_start" and isinstance(value, str):
        value = _last_such_month(value, date.today())
    if place[-1] in _OF_A_FIXED_BILL and value and not draft.customer.current_rate:
        fixed = fixed_bills(catalog, draft.customer.utility)
        if len(fixed) == 1:
            draft = with_value(draft, ("customer", "current_rate"), fixed[0])
    return with_value(draft, place, value)


def _with_uses_of(building_type: str, draft: Draft) -> Draft:
    """The draft with a kind of building's usual uses, unless the uses have been chosen."""
    before, special = draft.building.description, {"restaurant": (*USUAL_USES, "cooking")}
    if before.uses != special.get(before.type, USUAL_USES):
        return draft
    uses = special.get(building_type, USUAL_USES)
    return with_value(draft, (BUILDING, "description", "uses"), uses)


def _with_class_of(building_type: str, draft: Draft) -> Draft:
    """The draft with the class that a kind of building implies, unless another has been chosen."""
    before = draft.building.description.type
    implied = class_of(before) if before else ""
    if len(draft.buildings) > 1 or draft.customer.kind not in ("", implied):
        return draft
    kind = class_of(building_type) if building_type else ""
    return with_value(draft, ("customer", "class"), kind)


def _last_such_month(text: str, today: date) -> str:
    """The latest month of a name, such as "June", that has begun. Other text stays as it is."""
    first = typed_date(f"{text} {today.year}") if text.isalpha() else None
    if first is None:
        return text
    return f"{first if first <= today else add_months(first, -12):%Y-%m}"


def fixed_bills(catalog: Catalog, utility: str) -> list[str]:
    """The codes of a utility's fixed bills, or of everyone's."""
    fixed = (tariff for tariff in catalog.newest() if tariff.fixed_bill)
    return [tariff.code for tariff in fixed if utility in (ANY_UTILITY, tariff.utility)]
