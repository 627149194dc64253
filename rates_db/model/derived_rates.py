"""Tariffs that no one files, made from those that are: the regular rate, an offer, an agreement."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from msgspec.structs import replace

from rates_db.model.tariff import Charge, Condition, Price, Tariff, needs_of
from rates_db.model.terms import Offer

GAS_LABEL = "Gas at the regular price"
_FEE = "offer.fee"

Part = TypeVar("Part", Charge, Condition)


def item_id(fixed: Tariff, charge: Charge) -> str:
    """The id that a fixed bill's item has among the regular rate's charges."""
    return f"{fixed.code}.{charge.id}"


def regular_rate(base: Tariff, fixed: Tariff) -> Tariff:
    """A base rate, with the fixed bill's charges by the therm and with gas at the regular price."""
    items = []
    for charge in fixed.charges:
        if charge.percent_of:
            continue  # Only a customer on the fixed bill pays its fee.
        every_year = {name: v for name, v in needs_of(charge.when).items() if name != "first_year"}
        item = replace(charge, id=item_id(fixed, charge), when=every_year or None)
        item = replace(item, clause=f"{fixed.title}, {charge.clause}")
        if fixed.fixed_bill and charge.id == fixed.fixed_bill.gas:
            item = replace(
                item, label=GAS_LABEL, price=fixed.fixed_bill.regular_gas, clause=GAS_LABEL
            )
        items.append(item)
    return replace(
        base,
        charges=(*base.charges, *items),
        utility=base.utility or fixed.utility,
        taxes=base.taxes or fixed.taxes,
    )


def with_offer(tariff: Tariff, gas: Sequence[Charge], offer: Offer) -> Tariff:
    """A tariff as it is for a customer who buys from a supplier, in place of its `gas` charges."""
    supplied = next((charge for charge in gas if charge.billed_by_supplier), None)
    place = supplied or next(iter(gas), None)
    charges: list[Charge] = []
    for charge in tariff.charges:
        if charge is place:
            charges += _offer_charges(offer, charge.id, supplied)
        elif charge not in gas and charge.id != _FEE:
            # Taking an offer is itself a change of supply.
            per = "once" if charge.per == "switch" else charge.per
            charges += _on_supplier_gas([replace(charge, per=per)])
    if place is None:
        charges += _offer_charges(offer, "offer.gas", None)
    conditions = _on_supplier_gas(tariff.conditions)
    return replace(tariff, charges=tuple(charges), conditions=tuple(conditions))


def _offer_charges(offer: Offer, gas_id: str, supplied: Charge | None) -> Iterator[Charge]:
    gas = Charge(
        gas_id,
        "Gas, billed by the supplier",
        "supply",
        "the supplier's offer",
        "entered",
        per="transported" if supplied and supplied.per == "transported" else "therms",
        loss=supplied.loss if supplied else None,
        billed_by_supplier=True,
    )
    for month, price in enumerate(offer.prices, start=1):
        yield replace(gas, price=Price(price), months=(month,) if offer.prices[1:] else ())
    if offer.monthly_fee:
        fee = Price(offer.monthly_fee)
        yield replace(gas, id=_FEE, label="Supplier's fee", per="month", loss=None, price=fee)


def _on_supplier_gas(parts: Iterable[Part]) -> Iterator[Part]:
    """The charges or conditions that hold with a supplier's gas, less that need."""
    settled = {"supplier_gas": True, "company_gas": False}
    for part in parts:
        needs = needs_of(part.when)
        if all(needs.get(name, holds) == holds for name, holds in settled.items()):
            yield replace(part, when={k: v for k, v in needs.items() if k not in settled} or None)


def as_agreed(fixed: Tariff, amount: Decimal) -> Tariff:
    """A fixed bill for one who is already on it: the agreed amount and its tax, on each bill."""
    agreed = Charge(
        "agreed",
        "Your fixed amount",
        "delivery",
        "your agreement",
        "entered",
        "month",
        Price(amount),
    )
    return replace(fixed, charges=(agreed,), fixed_bill=None, tests=(), closed=None)
