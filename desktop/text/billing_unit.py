"""The unit on a caller's bills. The engine counts in therms, and people read and type in this."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from msgspec import Struct

from rates_db.base.money import ONE, exactly, total
from rates_db.model.bills import USUAL_BTU_FACTOR, Bill
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.model.units import CCF_IN, to_therms

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison


class BillingUnit(Struct, frozen=True):
    name: str = "therms"
    for_prices: Decimal = ONE
    """The therms in one of it, at the Btu factor that typed prices were converted by."""
    for_use: Decimal = ONE
    """The therms in one of it over all the bills, so that their total is the sum of them."""
    of_bills: Mapping[Decimal, Decimal] = {}
    """Each bill's quantity, by its therms. A bill may have a Btu factor of its own."""

    @property
    def is_therms(self) -> bool:
        return self.name == "therms"

    @property
    def is_volume(self) -> bool:
        return self.name in CCF_IN

    @property
    def is_large(self) -> bool:
        """Whether it is about ten therms, so that it has a decimal, and is priced in dollars."""
        return self.name in ("dth", "mcf")

    def quantity(self, therms: Decimal | int) -> Decimal:
        """Some therms in this unit, with every digit."""
        return self.of_bills.get(Decimal(therms), therms / self.for_use)

    def rounded(self, therms: Decimal | int) -> Decimal:
        """Some therms in this unit: as typed if they come out even, or else to a few digits."""
        exact = self.quantity(therms)
        if not self.is_volume or round(exact, 7) == round(exact, 3):
            return round(exact, 8)
        if abs(exact) < 1:
            return round(exact, 3)
        return round(exact, 1 if self.is_large else 0)

    def price(self, a_therm: Decimal, places: int = 5) -> Decimal:
        """A price a therm as a price for one of this unit."""
        return a_therm if self.is_therms else round(a_therm * self.for_prices, places)


THERMS = BillingUnit()


def bills_in(utility: str, catalog: Catalog) -> str:
    """The name of a utility's unit. It is therms while the utility is not known."""
    return catalog.utilities[utility].bills_in if utility in catalog.utilities else "therms"


def unit_named(name: str, btu_factor: Decimal = USUAL_BTU_FACTOR) -> BillingUnit:
    therms = to_therms(ONE, name, btu_factor)
    return BillingUnit(name, therms, therms)


@exactly
def unit_of_case(case: Case, catalog: Catalog, priced: Iterable[Bill] = ()) -> BillingUnit:
    """The unit of a case's utility, at the Btu factors of the `priced` bills, or of all."""
    name = bills_in(case.customer.utility, catalog)
    usual = unit_named(name, case.assumed_btu_factor or USUAL_BTU_FACTOR)
    if not usual.is_volume:
        return usual

    def volume(bill: Bill) -> Decimal:
        own = unit_named(name, bill.btu_factor) if bill.btu_factor else usual
        return bill.therms / own.for_use

    given = [bill for building in case.by_building() for bill in building.usage]
    counted = [bill for bill in priced if not bill.estimated] or given
    whole = total(map(volume, counted))
    mean = total(bill.therms for bill in counted) / whole if whole else usual.for_use
    for_prices = usual.for_prices if case.assumed_btu_factor else round(mean, 12)
    return BillingUnit(name, for_prices, mean, {bill.therms: volume(bill) for bill in given})


def unit_of(comparison: Comparison) -> BillingUnit:
    priced = (bill for site in comparison.sites for bill in site.premise.bills)
    return unit_of_case(comparison.case, comparison.sites[0].book.catalog, priced)
