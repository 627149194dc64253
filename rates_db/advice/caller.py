"""One building as the customer has it: with their supplier, and at the prices of their bills."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.messages import message
from rates_db.model import derived_rates
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN, Factor
from rates_db.model.tariff import ONE_TIME, Tariff
from rates_db.model.terms import Offer
from rates_db.pricing.charges.prices import Overrides, PriceBook, ValueInForce
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.current import as_supplied
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.site import Site


class Match(Struct, frozen=True):
    """One price a therm that makes our figures agree with the customer's own."""

    price: Decimal
    gas_factors: tuple[str, ...] = ()
    """The assumed gas prices that it is added to. With none, it is a charge of its own."""
    source: Literal["bills", "notice"] = "bills"


class Option(Struct, frozen=True):
    """A way to take service: a rate, and where its gas or its amount comes from."""

    code: str
    offer: Offer | None = None
    returns_to_company: bool = False
    """Whether the customer gives up a supplier for the company's gas."""
    amount: Decimal | None = None
    """A fixed bill's monthly amount, as agreed or as offered."""


class CallerBook(PriceBook):
    """A price book with the match in it. A fixed bill's gas that nobody gave is the company's."""

    def __init__(self, catalog: Catalog, day: date, overrides: Overrides, match: Match | None):
        super().__init__(catalog, day, overrides)
        self.match = match

    def on(self, day: date) -> "CallerBook":
        return CallerBook(self.catalog, day, self.overrides, self.match)

    def look_up(self, factor: Factor, month: int) -> ValueInForce | None:
        value = super().look_up(factor, month)
        is_given = value is not None and value.basis != "assumed"
        is_own = value is not None and value.factor.name == factor.name
        regular = regular_gas_of(self.catalog).get(factor.name)
        if regular and not (is_given and is_own):
            return self.in_force(regular, month)
        if is_given or not self.match or factor.name not in self.match.gas_factors:
            return value
        matched = self.match.price * THERMS_IN[factor.unit]
        if value:
            matched += value.value
        return ValueInForce(factor, matched, "assumed", message(f"source.{self.match.source}"))


@lru_cache(maxsize=8)
def regular_gas_of(catalog: Catalog) -> dict[str, str]:
    """The factor of each fixed bill's gas, with that of the regular gas price beside it."""
    found = {}
    for tariff in catalog.tariffs:
        rules = tariff.fixed_bill
        regular = rules.regular_gas.factor if rules and rules.regular_gas else None
        if not (rules and regular):
            continue
        for charge in tariff.charges:
            own = charge.price.factor if charge.id == rules.gas and charge.price else None
            if own and own not in (regular, catalog.factors[regular].follows):
                found[own] = regular
    return found


class Caller:
    """Prices any option for one building."""

    def __init__(self, sheets: Site, rates: Mapping[str, RateResult], match: Match | None) -> None:
        """`rates` are what the sheets alone give. They are used where nothing differs from them."""
        self.sheets, self.rates, self.match = sheets, rates, match
        self.case, book = sheets.premise.case, sheets.book
        self.gas_match = match if match and match.gas_factors else None
        if self.gas_match or _has_own_regular_gas(book):
            book = CallerBook(book.catalog, book.day, book.overrides, self.gas_match)
        self.site = replace(sheets, book=book)
        self._priced: dict[tuple[Option, bool], RateResult] = {}

    def tariff(self, option: Option, catalog: Catalog, day: date) -> Tariff:
        """An option as a tariff."""
        other_charges = self.match.price if self.match and not self.gas_match else None
        is_new_rate = option.code != self.case.customer.current_rate
        has_supplier = self.case.terms.supply == "supplier"
        pays_to_switch = has_supplier or bool(self.case.terms.switches)
        return _tariff(
            option, catalog, day, is_new_rate, has_supplier, pays_to_switch, other_charges
        )

    def price(self, option: Option, in_typical_year: bool = False) -> RateResult:
        """An option on the customer's own bills, or on those of a year of typical weather."""
        if (option, in_typical_year) not in self._priced:
            self._priced[option, in_typical_year] = self._price(option, in_typical_year)
        return self._priced[option, in_typical_year]

    def _price(self, option: Option, in_typical_year: bool) -> RateResult:
        site, catalog = self.site, self.site.book.catalog
        if in_typical_year:
            site = Site(self.typical_premise, site.book)
        is_plain = site.book is self.sheets.book and not in_typical_year
        as_filed = catalog.as_billed(option.code, site.book.day)
        is_as_filed = is_plain and as_filed is self.tariff(option, catalog, site.book.day)
        if is_as_filed and option.code in self.rates:
            return self.rates[option.code]
        return site.price_tariff(lambda day: self.tariff(option, catalog, day))

    @property
    def typical_premise(self) -> Premise:
        return self.site.premise.with_normal_therms()


def _has_own_regular_gas(book: PriceBook) -> bool:
    """Whether a regular gas price is set by itself, so that a fixed bill's may differ from it."""
    regular = regular_gas_of(book.catalog).values()
    return any(name in book.overrides or book.catalog.factors[name].values for name in regular)


@lru_cache(maxsize=256)
def _tariff(
    option: Option,
    catalog: Catalog,
    day: date,
    is_new_rate: bool,
    has_supplier: bool,
    pays_to_switch: bool,
    other_charges: Decimal | None,
) -> Tariff:
    """An option as a tariff. It is cached, so that its plan can be used for the next key."""
    tariff = catalog.as_billed(option.code, day)
    if option.amount:
        return derived_rates.as_agreed(tariff, option.amount)
    gas = catalog.gas_charges(tariff)
    if option.offer:
        offer = replace(option.offer, price=option.offer.prices_from(day))
        tariff = derived_rates.with_offer(tariff, gas, offer)
    elif option.returns_to_company:
        tariff = derived_rates.with_company_gas(tariff)
    elif has_supplier:
        tariff = as_supplied(catalog, option.code, day, "supplier")
    changes_supply = option.offer is not None or option.returns_to_company
    one_time = {charge.per for charge in tariff.charges if charge.per in ONE_TIME}
    is_already_started = "once" in one_time and not is_new_rate
    has_switch = "switch" in one_time and (changes_supply or pays_to_switch)
    if is_already_started or has_switch:
        tariff = derived_rates.with_one_time(tariff, is_new_rate, changes_supply)
    if other_charges:
        tariff = derived_rates.with_other_charges(tariff, other_charges)
    return tariff
