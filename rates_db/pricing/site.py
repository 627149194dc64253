"""One premise at one day's prices, under any rate, offer or gas price."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.model.derived_rates import with_offer
from rates_db.model.factors import THERMS_IN
from rates_db.model.tariff import Tariff
from rates_db.model.terms import Offer
from rates_db.pricing.charges.prices import Overrides, PriceBook, ValueInForce
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.estimate.year import with_estimate
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.rates.upcoming import with_upcoming


class GasPrice(Struct, frozen=True):
    """What a rate's gas is priced from."""

    prices: frozenset[object]
    """Its prices as the tariff writes them. Two rates with the same ones move together."""
    values: tuple[ValueInForce, ...]
    is_assumed: bool
    is_borrowed: bool
    """Whether a supplier's price was never given, and only follows another gas price."""

    @property
    def factors(self) -> list[str]:
        """The factors whose values are really used."""
        return list(dict.fromkeys(each.factor.name for each in self.values))

    @property
    def is_guess(self) -> bool:
        return self.is_assumed or self.is_borrowed


class Site(Struct, frozen=True):
    premise: Premise
    book: PriceBook
    year: YearEstimate | None = None
    """The estimate that the premise's bills come from, if they do."""
    looks_ahead: bool = False
    """Whether each rate is also priced after its next known change."""

    def price(self, code: str, offer: Offer | None = None) -> RateResult:
        """A rate or a base rate, with its own gas or with an offer's."""

        def tariff_on(day: date) -> Tariff:
            tariff = self.book.catalog.as_billed(code, day)
            return self._with_offer(tariff, offer) if offer else tariff

        rate = price_rate(tariff_on(self.book.day), self.premise, self.book)
        if self.looks_ahead:
            rate = with_upcoming(rate, self.premise, self.book, tariff_on)
        return with_estimate(rate, self.year, self.premise.case, self.book) if self.year else rate

    def _with_offer(self, tariff: Tariff, offer: Offer) -> Tariff:
        return with_offer(tariff, self.book.catalog.gas_charges(tariff), offer)

    def at_supplier_price(self, rate: RateResult, price: Decimal) -> Decimal:
        """A rate's total if its supplier charged a flat price, and any fee as before."""
        offer = replace(rate.offer, price=price) if rate.offer else Offer(price)
        return _total(price_rate(self._with_offer(rate.tariff, offer), self.premise, self.book))

    def at_gas_price(self, rate: RateResult, gas: GasPrice, price: Decimal) -> RateResult:
        """A rate if its gas were one price a therm all year."""
        units = {each.factor.name: THERMS_IN[each.factor.unit] for each in gas.values}
        return self._with_factors(rate, {name: price * therms for name, therms in units.items()})

    def with_dearer_gas(self, rate: RateResult, gas: GasPrice, more: Decimal) -> Decimal:
        """A rate's total if these gas prices were each so much more a therm."""

        def dearer(name: str) -> tuple[Decimal | None, ...]:
            values = (self.book.in_force(name, month) for month in range(1, 13))
            return tuple(v.value + more * THERMS_IN[v.factor.unit] if v else None for v in values)

        by_month = {name: dearer(name) for name in gas.factors}
        prices = {name: v if len(set(v)) > 1 or not v[0] else v[0] for name, v in by_month.items()}
        return _total(self._with_factors(rate, prices))

    def _with_factors(self, rate: RateResult, factors: Overrides) -> RateResult:
        book = PriceBook(self.book.catalog, self.book.day, {**self.book.overrides, **factors})
        return price_rate(rate.tariff, self.premise, book)

    def gas_of(self, rate: RateResult) -> GasPrice:
        billed = {line.item.charge for bill in rate.bills for line in bill.lines}
        billed |= {item.id for item in rate.fixed_bill.items} if rate.fixed_bill else set()
        charges = [c for c in self.book.catalog.gas_charges(rate.tariff) if c.id in billed]
        months = self.premise.months if self.book.varies_by_month else [1]
        found = [
            (charge, name, value)
            for charge in charges
            for name in (name for price in charge.prices() for name in price.factors())
            for month in months
            if (value := self.book.in_force(name, month)) and value.factor.unit in THERMS_IN
        ]
        values = tuple(value for _, _, value in found)
        return GasPrice(
            frozenset(price for charge in charges for price in charge.prices()),
            values,
            "assumed" in (*(c.basis for c in charges), *(each.basis for each in values)),
            any(c.billed_by_supplier and value.factor.name != name for c, name, value in found),
        )


def _total(rate: RateResult) -> Decimal:
    assert rate.total is not None  # Only a rate that has a total is tried at another gas price.
    return rate.total
