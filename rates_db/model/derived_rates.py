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
    """A tariff as it is for a customer who takes an offer, in place of its `gas` charges."""
    offered = _supplier_gas(gas)
    charges = [
        replace(offered, price=Price(price), months=(month,) if len(offer.prices) > 1 else ())
        for month, price in enumerate(offer.prices, start=1)
    ]
    if offer.monthly_fee:
        fee = replace(offered, id=_FEE, label="Supplier's fee", per="month", loss=None)
        charges.append(replace(fee, price=Price(offer.monthly_fee)))
    return _with_gas(tariff, gas, charges)


def with_supplier(tariff: Tariff, gas: Sequence[Charge], price: Price | None) -> Tariff:
    """A tariff for a customer who has a supplier, if it does not itself price a supplier's gas."""
    if not gas or any(charge.billed_by_supplier for charge in gas):
        return tariff
    charge = replace(_supplier_gas(gas), clause="your supplier's contract", basis=None, price=price)
    return _with_gas(tariff, gas, [charge])


def with_company_gas(tariff: Tariff) -> Tariff:
    """A tariff as it is for a customer who goes back to the company's gas."""
    charges = _settled(tariff.charges, on_supplier_gas=False)
    conditions = _settled(tariff.conditions, on_supplier_gas=False)
    return replace(tariff, charges=tuple(charges), conditions=tuple(conditions))


def _supplier_gas(gas: Sequence[Charge]) -> Charge:
    """A charge for a supplier's gas, with no price yet. It is measured as the tariff's own is."""
    supplied = next((charge for charge in gas if charge.billed_by_supplier), None)
    place = supplied or next(iter(gas), None)
    return Charge(
        place.id if place else "offer.gas",
        "Gas, billed by the supplier",
        "supply",
        "the supplier's offer",
        "entered",
        per="transported" if supplied and supplied.per == "transported" else "therms",
        loss=supplied.loss if supplied else None,
        billed_by_supplier=True,
    )


def _with_gas(tariff: Tariff, gas: Sequence[Charge], supplied: Sequence[Charge]) -> Tariff:
    """A tariff with a supplier's charges in the place of its `gas`, or else at its end."""
    charges: list[Charge] = []
    waiting = list(supplied)
    for charge in tariff.charges:
        if charge in gas and charge.id == supplied[0].id:
            charges += waiting
            waiting = []
        elif charge not in gas and charge.id != _FEE:
            charges += _settled([charge], on_supplier_gas=True)
    conditions = _settled(tariff.conditions, on_supplier_gas=True)
    return replace(tariff, charges=(*charges, *waiting), conditions=tuple(conditions))


def _settled(parts: Iterable[Part], on_supplier_gas: bool) -> Iterator[Part]:
    """The charges or conditions that hold with one kind of gas, which their `when` then omits."""
    settled = {"supplier_gas": on_supplier_gas, "company_gas": not on_supplier_gas}
    for part in parts:
        needs = needs_of(part.when)
        if all(needs.get(name, holds) == holds for name, holds in settled.items()):
            yield replace(part, when={k: v for k, v in needs.items() if k not in settled} or None)


def with_one_time(tariff: Tariff, is_new_rate: bool, changes_supply: bool) -> Tariff:
    """A tariff with just the one-time charges that a change would bring."""
    if not is_new_rate:
        tariff = without_one_time(tariff, ("once",))
    charges = []
    for charge in tariff.charges:
        if charge.per != "switch":
            charges.append(charge)
        elif changes_supply:
            charges.append(replace(charge, per="once"))
    return replace(tariff, charges=tuple(charges))


def without_one_time(tariff: Tariff, quantities: Sequence[str]) -> Tariff:
    """A tariff less the charges on some one-time quantities, and the terms that tell of them.

    Such a term has the clause of a charge for joining the rate, and of no charge that is left.
    """
    charges = tuple(each for each in tariff.charges if each.per not in quantities)
    if len(charges) == len(tariff.charges):
        return tariff
    gone = {each.clause for each in tariff.charges if each.per == "once"}
    gone -= {each.clause for each in charges}
    kept = (each for each in tariff.conditions if each.kind != "term" or each.clause not in gone)
    return replace(tariff, charges=charges, conditions=tuple(kept))


MATCH = "match"
"""The id of the charge that is worked back from a customer's bills."""


def with_other_charges(tariff: Tariff, price: Decimal) -> Tariff:
    """A tariff with one more charge a therm. A fixed bill's fee is on it, as on an adjustment."""
    label, clause = "Other charges, from your bills", "worked back from your bills"
    other = Charge(MATCH, label, "riders", clause, "entered", "therms", Price(price))
    charges = tariff.charges
    if tariff.fixed_bill:
        charges = tuple(
            replace(each, percent_of=(*each.percent_of, other.id)) if each.percent_of else each
            for each in charges
        )
    return replace(tariff, charges=(other, *charges))


AGREED = "agreed"
"""The id of the one charge of a fixed bill whose amount is given."""


def as_agreed(fixed: Tariff, amount: Decimal) -> Tariff:
    """A fixed bill for one who is already on it: the agreed amount and its tax, on each bill."""
    agreed = Charge(
        AGREED,
        "Your fixed amount",
        "delivery",
        "your agreement",
        "entered",
        "month",
        Price(amount),
    )
    return replace(fixed, charges=(agreed,), fixed_bill=None, tests=(), closed=None)
