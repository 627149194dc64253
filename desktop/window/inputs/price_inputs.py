"""The inputs for prices that hold for one call alone."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from msgspec.structs import replace

from desktop.exhibits.tariff import factor_standing
from desktop.text.inputs import Input, Kind
from desktop.window.call.state import Call
from desktop.window.inputs.call_inputs import COMPARING
from rates_db.model.factors import SUPPLIER_PRICE, Factor
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.rates.result import RateResult

_PRICED_BY = {"$/therm": "$ {each}", "$/dth": "$ a Dth", "$/ccf": "$ a CCF", "$/mcf": "$ an Mcf"}


def price_input(call: Call, factor: Factor) -> Input:
    """The input for any factor, under its name in the catalog."""
    owner = call.desk.catalog.utilities.get(factor.name.partition(".")[0])
    label = f"{owner.short_name}: {factor.label}" if owner else factor.label
    kind: Kind = "prices"
    unit = _PRICED_BY.get(factor.unit, factor.unit)
    if factor.unit == "share":
        kind, unit = "percent", "%"
    usual = partial(_usual, call, factor)
    asked = Input(factor.name, label, kind, usual, unit, about=factor.label, holder=("factors",))
    return replace(asked, of_gas="price") if factor.unit == "$/therm" else asked


def _usual(call: Call, factor: Factor) -> str:
    """A factor's value in the catalog, to show in its empty field."""
    catalog, day = call.desk.catalog, call.comparison.priced_on if call.comparison else date.today()
    if factor.name not in catalog.factors:  # The catalog has changed, and this field is going.
        return ""
    book = price_book(catalog, day, {})
    value, basis, _ = factor_standing(catalog.factors[factor.name], book, call.wording())
    return f"{value}, {basis.lower()}" if value else basis


def gas_inputs(call: Call) -> Iterator[Input]:
    """An input for each gas price that a bill or a contract gives, under a short name."""
    catalog = call.desk.catalog
    charges = (c for tariff in catalog.tariffs for c in catalog.gas_charges(tariff))
    suppliers = {name for c in charges if c.billed_by_supplier for name in c.factors()}
    fixed = (t for t in catalog.tariffs if t.fixed_bill)
    of_fixed = {name for t in fixed for c in catalog.gas_charges(t) for name in c.factors()}
    for name in catalog.gas_factors:
        if not call.desk.policy.allows_price(name, catalog):
            continue
        factor, label = catalog.factors[name], "Gas"
        if name in of_fixed:
            label = "Fixed gas"
        elif name in (*suppliers, SUPPLIER_PRICE) and factor.follows:
            label = "Supplier"
        elif any(catalog.factors[other].follows == name for other in catalog.gas_factors):
            label = "Base gas"
        yield replace(
            price_input(call, factor),
            label=label,
            is_rare=name in of_fixed,
            reasons=COMPARING,
            applies=partial(_prices_gas, call, name),
        )


def _prices_gas(call: Call, name: str, rate: RateResult) -> bool:
    """Whether a rate's own gas is priced from a factor, for this caller."""
    charges = call.desk.catalog.gas_charges(rate.tariff)
    own = (each for each in charges if each.billed_by_supplier == rate.uses_supplier)
    return any(name in charge.factors() for charge in own)
