"""A PDF bill's figures as the representative corrects them, and putting them into a draft."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from desktop.draft.importing import take_usage
from desktop.draft.model import Draft
from desktop.draft.typed_text import value_of
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.money import ONE, exactly, plain
from rates_db.model.bills import MOST_THERMS, USUAL_BTU_FACTOR
from rates_db.model.catalog import Catalog
from rates_db.model.factors import SUPPLIER_PRICE, THERMS_IN
from rates_db.model.units import to_therms
from rates_db.usage.cells.dates import typed_date
from rates_db.usage.pdf.model import Figure, Period, Proposal
from rates_db.usage.pdf.proposal import usage_of


class TypedBill(Struct, frozen=True):
    start: str
    end: str
    used: str
    unit: str | None
    charges: str
    gas_price: str
    history: tuple[str, ...]
    history_unit: str | None
    is_estimated: bool


def typed_bill(proposal: Proposal) -> TypedBill:
    period = proposal.period
    return TypedBill(
        us_date(period.start) if period else "",
        us_date(period.end) if period else "",
        plain(proposal.used.value) if proposal.used else "",
        proposal.unit,
        f"{proposal.charges.value:f}" if proposal.charges else "",
        f"{proposal.gas_price.value:f}" if proposal.gas_price else "",
        tuple(plain(month.used.value) for month in proposal.history),
        proposal.history_unit,
        proposal.is_estimated,
    )


def confirmed(proposal: Proposal, typed: TypedBill) -> Proposal:
    """The proposal with the typed figures in the place of its own. A blank month is left out."""
    start, end = typed_date(typed.start), typed_date(typed.end)
    if not start or not end:
        raise InputError("Give both of the bill's dates, such as 6/18/2024.")
    if end <= start:
        raise InputError("The bill must end after it starts. Check both dates.")
    history = []
    for month, text in zip(proposal.history, typed.history, strict=True):
        if used := _figure(text, f"the usage of {month.month:%B %Y}"):
            history.append(replace(month, used=used))
    return replace(
        proposal,
        period=Period(start, end),
        used=_figure(typed.used, "the usage"),
        unit=typed.unit,
        charges=_figure(typed.charges, "the current charges"),
        gas_price=_figure(typed.gas_price, "the gas price", is_price=True),
        history=tuple(history),
        history_unit=typed.history_unit,
        is_estimated=typed.is_estimated,
    )


def _figure(text: str, name: str, is_price: bool = False) -> Figure | None:
    value = value_of("price" if is_price else "number", text)
    if value is None:
        return None
    if not isinstance(value, Decimal) or not 0 <= value <= MOST_THERMS:
        raise InputError(f"Give {name} as a number from 0 to {MOST_THERMS:,}.")
    return Figure(value)


def gas_factor_of(draft: Draft, catalog: Catalog) -> str | None:
    """The factor that the gas price on this caller's bill most likely is."""
    if "supplier" in (draft.terms.supply, draft.building.terms.supply):
        return SUPPLIER_PRICE
    rates = catalog.rates(date.today())
    current = [each for each in rates if each.code == draft.customer.current_rate]
    charges = [charge for tariff in current for charge in catalog.gas_charges(tariff)]
    charges.sort(key=lambda charge: charge.billed_by_supplier)
    names = [name for charge in charges for name in charge.factors() if name in catalog.gas_factors]
    return next(iter(names or catalog.gas_factors), None)


@exactly
def take_bill(draft: Draft, bill: Proposal, factor: str | None, catalog: Catalog) -> Draft:
    """The draft with a confirmed bill's usage and dollars, and its gas price as `factor`."""
    usage = usage_of(bill)
    if usage is None or bill.unit is None:
        raise InputError("Give the usage and its unit.")
    draft = take_usage(draft, [usage])
    if bill.gas_price is None or factor is None:
        return draft
    therms = to_therms(ONE, bill.unit, USUAL_BTU_FACTOR)
    price = bill.gas_price.value * THERMS_IN[catalog.factors[factor].unit] / therms
    return replace(draft, factors=draft.factors | {factor: plain(round(price, 6))})
