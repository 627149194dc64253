"""The regular rate: what a base rate's customer pays in ordinary bills, with no fixed bill."""

from msgspec.structs import replace

from rates_db.model.tariff import Charge, Tariff, needs_of

GAS_LABEL = "Gas at the regular price"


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
