"""A PDF bill's figures as the representative corrects them, and putting them into a draft."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from desktop.draft.importing import take_usage
from desktop.draft.in_unit import marked
from desktop.draft.model import Draft
from desktop.draft.typed_text import value_of
from desktop.text.billing_unit import bills_in
from rates_db.base.dates import DAY, us_date
from rates_db.base.errors import InputError
from rates_db.base.money import ONE, exactly, plain
from rates_db.model.bills import MOST_THERMS, USUAL_BTU_FACTOR
from rates_db.model.catalog import Catalog
from rates_db.model.factors import SUPPLIER_PRICE, THERMS_IN
from rates_db.model.units import to_therms
from rates_db.usage.cells.dates import typed_date
from rates_db.usage.pdf.model import Figure, Period, Proposal, Seller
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
    counts_both_dates: bool


class FieldError(InputError):
    """A fault in one of a bill's fields: a name in `TypedBill`, or a past month's place."""

    def __init__(self, field: str | int, text: str) -> None:
        super().__init__(text)
        self.field = field


def typed_bill(proposal: Proposal) -> TypedBill:
    period = proposal.period
    return TypedBill(
        us_date(period.start) if period else "",
        us_date(period.printed_end) if period else "",
        plain(proposal.used.value) if proposal.used else "",
        proposal.unit,
        f"{proposal.charges.value:f}" if proposal.charges else "",
        f"{proposal.gas_price.value:f}" if proposal.gas_price else "",
        tuple(plain(month.used.value) for month in proposal.history),
        proposal.history_unit,
        proposal.is_estimated,
        bool(period and period.counts_both_dates),
    )


def confirmed(proposal: Proposal, typed: TypedBill) -> Proposal:
    """The proposal with the typed figures in the place of its own. A blank month is left out."""
    start, end = typed_date(typed.start), typed_date(typed.end)
    if not start or not end:
        text = "Give both of the bill's dates, such as 6/18/2024."
        raise FieldError("end" if start else "start", text)
    if end <= start:
        raise FieldError("end", "The bill must end after it starts. Check both dates.")
    used = _figure(typed.used, "used", "the usage")
    if used is None:
        raise FieldError("used", "Give the usage.")
    if typed.unit is None:
        raise FieldError("unit", "Choose the unit that the bill gives its usage in.")
    history = []
    for at, (month, text) in enumerate(zip(proposal.history, typed.history, strict=True)):
        past = _figure(text, at, f"the usage of {month.month:%B %Y}")
        if past:
            history.append(replace(month, used=past))
    return replace(
        proposal,
        period=Period(start, end + DAY if typed.counts_both_dates else end),
        used=used,
        unit=typed.unit,
        charges=_figure(typed.charges, "charges", "the current charges"),
        gas_price=_figure(typed.gas_price, "gas_price", "the gas price"),
        history=tuple(history),
        history_unit=typed.history_unit,
        is_estimated=typed.is_estimated,
    )


def _figure(text: str, field: str | int, name: str) -> Figure | None:
    value = value_of("price" if field == "gas_price" else "number", text)
    if value is None:
        return None
    if not isinstance(value, Decimal) or not 0 <= value <= MOST_THERMS:
        raise FieldError(field, f"Give {name} as a number from 0 to {MOST_THERMS:,}.")
    return Figure(value)


def gas_factor_of(seller: Seller, draft: Draft, catalog: Catalog) -> str | None:
    """The factor that holds the price of this caller's gas from the utility or from a supplier."""
    is_supplier = seller == "supplier"
    rates = catalog.rates(date.today())
    current = [each for each in rates if each.code == draft.customer.current_rate]
    of_utility = [e for e in rates if e.utility == draft.customer.utility and not e.fixed_bill]
    charges = [charge for tariff in current or of_utility for charge in catalog.gas_charges(tariff)]
    sellers_own = [charge for charge in charges if charge.billed_by_supplier == is_supplier]
    names = [name for charge in sellers_own for name in charge.factors()]
    usual = [SUPPLIER_PRICE] if is_supplier else catalog.gas_factors
    return next((name for name in (*names, *usual) if name in catalog.gas_factors), None)


@exactly
def take_bill(draft: Draft, bill: Proposal, seller: Seller | None, catalog: Catalog) -> Draft:
    """The draft with a confirmed bill's usage and dollars, and its gas price as the seller's."""
    usage = usage_of(bill)
    assert usage is not None and bill.unit is not None
    draft = take_usage(draft, [usage])
    factor = gas_factor_of(seller, draft, catalog) if seller else None
    if bill.gas_price is None or factor is None:
        return draft
    if seller == "supplier":
        draft = replace(draft, terms=replace(draft.terms, supply="supplier"))
    unit = bills_in(draft.customer.utility, catalog)
    is_in_own_unit = unit == bill.unit and unit != "therms"
    if is_in_own_unit and catalog.factors[factor].unit == "$/therm":
        as_printed = marked(plain(bill.gas_price.value), "price", unit)
        return replace(draft, factors=draft.factors | {factor: as_printed})
    therms = to_therms(ONE, bill.unit, USUAL_BTU_FACTOR)
    price = bill.gas_price.value * THERMS_IN[catalog.factors[factor].unit] / therms
    return replace(draft, factors=draft.factors | {factor: plain(round(price, 6))})
