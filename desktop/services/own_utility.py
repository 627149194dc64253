"""A new utility and its first rate, made from a few answers and checked against one real bill."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from msgspec.structs import replace

from rates_db.base.dates import DAY, us_date
from rates_db.base.errors import InputError
from rates_db.base.records import Record, Within
from rates_db.imports.states import State, state_called
from rates_db.model.bills import LONG_BILL_DAYS, USUAL_BTU_FACTOR, Bill
from rates_db.model.case import ANY_UTILITY, Case, Customer
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import SUPPLIER_PRICE, Factor, FactorUnit, FactorValue
from rates_db.model.tariff import Charge, EligibilityTest, Price, Tariff
from rates_db.model.units import to_therms
from rates_db.model.utility import BillingUnit, Utility
from rates_db.pricing.bill_check import BillCheck, check_bills

UnitPrice = Annotated[Decimal, Within(0, 100)]

_PRICE_UNITS: dict[BillingUnit, FactorUnit] = {
    "therms": "$/therm",
    "ccf": "$/ccf",
    "mcf": "$/mcf",
    "dth": "$/dth",
}
_SHEET, _CLAUSE, _GAS_FILING = "our filed tariff", "Rates", "our gas cost filing"
_TESTS = {
    "homes": EligibilityTest("class", "Availability", ("residential",), "homes"),
    "businesses": EligibilityTest(
        "class", "Availability", ("commercial", "industrial", "school"), "businesses and schools"
    ),
}
_SPANISH = {
    _SHEET: "nuestra tarifa registrada",
    _CLAUSE: "Tarifas",
    _GAS_FILING: "nuestra declaración del costo del gas",
    "Availability": "Disponibilidad",
    "homes": "viviendas",
    "businesses and schools": "negocios y escuelas",
    "Gas": "Gas",
    "your supplier's contract": "el contrato con su proveedor",
    "Our gas price": "Nuestro precio del gas",
    "Sales tax": "Impuesto sobre ventas",
    "state and local sales tax": "impuesto estatal y local sobre ventas",
}
_LONGEST_CODE = 14
"""It leaves room in a tariff's code for a number and "-tax"."""


class OwnUtility(Record, frozen=True):
    name: str
    unit: BillingUnit
    state: str
    phone: str = ""

    @property
    def home_state(self) -> State:
        return state_called(self.state)


class FirstRate(Record, frozen=True):
    name: str
    code: str
    who: Literal["homes", "businesses", "anyone"]
    effective: date
    customer: Annotated[Decimal, Within(0, 1_000_000)]
    delivery: UnitPrice
    gas: UnitPrice
    tax: Annotated[Decimal, Within(0, 1)] | None = None
    """With none, the rate has the taxes that the catalog holds for its state."""
    has_budget_plan: bool = False


class RealBill(Record, frozen=True):
    start: date
    end: date
    used: Annotated[Decimal, Within(Decimal("0.001"), 1_000_000)]
    billed: Annotated[Decimal, Within(0, 1_000_000_000)]
    gas: UnitPrice | None = None
    """Its gas price, if that is not today's."""


def taxes_of(state: State, catalog: Catalog) -> Tariff | None:
    """The taxes that a catalog holds for a state, if it holds any."""
    whole = catalog.whole
    return whole.versions[state.place][-1] if state.place in whole.codes("tax") else None


def _code(utility: OwnUtility, catalog: Catalog) -> str:
    """A code that is made from a utility's name, and that no other utility has."""
    stem = re.sub(r"[^a-z0-9]+", "_", utility.name.lower())[:_LONGEST_CODE].strip("_") or "ours"
    taken = {ANY_UTILITY, *catalog.whole.utilities}
    codes = (stem, *(f"{stem}{number}" for number in range(2, len(taken) + 2)))
    return next(code for code in codes if code not in taken)


def utility_entry(utility: OwnUtility, catalog: Catalog) -> Utility:
    if any(each.name.lower() == utility.name.lower() for each in catalog.whole.utilities.values()):
        raise InputError(
            f"The catalog has {utility.name} already. Choose it under Our utility in the Tariff "
            "catalog, or give another name."
        )
    place = utility.home_state.place
    return Utility(
        _code(utility, catalog), utility.name, utility.name, place, bills_in=utility.unit
    )


def _gas_factor(
    name: str, unit: BillingUnit, rate: FirstRate, bill: RealBill | None, today: date
) -> Factor:
    """The gas price from this month on and, before that, from the start of the checked bill."""
    since, prices = today.replace(day=1), {}
    if bill and bill.gas not in (None, rate.gas):
        since = max(since, bill.end)
    if bill:
        prices[bill.start] = rate.gas if bill.gas is None else bill.gas
    prices[since] = rate.gas
    values = tuple(FactorValue(prices[day], "entered", _GAS_FILING, day) for day in sorted(prices))
    return Factor(
        name, "Our gas price", _PRICE_UNITS[unit], _GAS_FILING, is_gas=True, values=values
    )


def _gas_charges(gas: Factor, unit: BillingUnit, catalog: Catalog) -> Iterator[Charge]:
    """Our gas, and in its place a supplier's for a customer who has one."""
    ours = Price(factor=gas.name)
    yield Charge("gas", "Gas", "supply", _CLAUSE, per=unit, price=ours, when="company_gas")
    yield Charge(
        "supplier_gas",
        "Gas, billed by the supplier",
        "supply",
        "your supplier's contract",
        per="therms",
        price=Price(factor=SUPPLIER_PRICE) if SUPPLIER_PRICE in catalog.factors else None,
        billed_by_supplier=True,
        when="supplier_gas",
    )


def _sales_tax(code: str, state: State, share: Decimal) -> Tariff:
    charge = Charge(
        "sales_tax",
        "Sales tax",
        "tax",
        "state and local sales tax",
        "entered",
        price=Price(share),
        percent_of=("delivery", "riders", "supply"),
        when="taxable",
    )
    return Tariff(code, "Sales tax", "Sales tax", state.name, "tax", charges=(charge,))


def first_contents(
    utility: OwnUtility, rate: FirstRate, bill: RealBill | None, catalog: Catalog, today: date
) -> Contents:
    """The utility, its gas price and its tariffs, of which the first is the rate."""
    entry, state = utility_entry(utility, catalog), utility.home_state
    if rate.code.lower() in map(str.lower, catalog.whole.versions):
        raise InputError(f"Code: There is already a tariff {rate.code}. Choose another code.")
    if rate.effective > today:
        raise InputError("In effect from: Start with a rate that is in effect today.")
    own_taxes = [_sales_tax(f"{entry.code}-tax", state, rate.tax)] if rate.tax else []
    taxes = own_taxes[0] if own_taxes else None
    if rate.tax is None:
        taxes = taxes_of(state, catalog)
        if taxes is None:
            raise InputError(f"Sales tax: None is on file for {state.name}. Type it, or 0.")
    per = utility.unit
    gas = _gas_factor(f"{entry.code}.gas", per, rate, bill, today)
    customer, delivery = Price(rate.customer), Price(rate.delivery)
    tariff = Tariff(
        rate.code,
        rate.code if rate.code[0].isalpha() else f"Rate {rate.code}",
        rate.name,
        _SHEET,
        utility=entry.code,
        effective=rate.effective,
        taxes=taxes.code if taxes else None,
        charges=(
            Charge("customer", "Customer charge", "delivery", _CLAUSE, "filed", "meter", customer),
            Charge("delivery", "Delivery charge", "delivery", _CLAUSE, "filed", per, delivery),
            *_gas_charges(gas, per, catalog),
        ),
        tests=(_TESTS[rate.who],) if rate.who in _TESTS else (),
        budget_plan="our budget plan" if rate.has_budget_plan else None,
    )
    spanish = _SPANISH | {state.name: state.name, f"Rate {rate.code}": f"Tarifa {rate.code}"}
    lacking = {text: spanish[text] for text in spanish if text not in catalog.contents.spanish}
    return Contents((entry,), (gas,), (tariff, *own_taxes), spanish=lacking)


def check_bill(bill: RealBill, tariff: Tariff, catalog: Catalog, today: date) -> BillCheck:
    """A real bill as the rate prices it, for a customer who has our gas and pays tax."""
    if not bill.start < bill.end <= bill.start + LONG_BILL_DAYS * DAY:
        raise InputError(f"Give a bill of 1 to {LONG_BILL_DAYS} days. Check both dates.")
    if bill.end > today:
        raise InputError("The bill ends after today. Check its dates.")
    if tariff.effective and bill.start < tariff.effective:
        raise InputError(
            f"The rate took effect on {us_date(tariff.effective)}. Give a bill that starts on "
            "that day or later."
        )
    utility = catalog.utilities[tariff.utility or ""]
    # Gas that is both measured and priced by volume costs the same at any Btu factor.
    therms = to_therms(bill.used, utility.bills_in, USUAL_BTU_FACTOR)
    usage = Bill(bill.start, bill.end, therms, bill.billed)
    kind = next((kind for test in tariff.tests for kind in test.classes), None)
    customer = Customer(kind=kind, utility=utility.code, tax_exempt=False)
    case = Case(customer=customer, priced_on=today, usage=(usage,), given_in=utility.bills_in)
    return check_bills(replace(case, assumed_btu_factor=USUAL_BTU_FACTOR), catalog, tariff.code)
