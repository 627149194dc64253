"""A rate's bills at other prices, as totals alone."""

from decimal import Decimal

from rates_db.model.tariff import Charge, Tariff
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.mechanisms.fixed_bill import base_rate_of
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.price_rate import price_rate


class Repricer:
    """One tariff for one premise, ready to be priced from any book of the same catalog and day."""

    def __init__(self, tariff: Tariff, premise: Premise, book: PriceBook) -> None:
        self.tariff, self.premise = tariff, premise
        plans = [Plan(tariff, book, premise, Notes())]
        if tariff.fixed_bill:
            base = book.catalog.tariff(base_rate_of(tariff.fixed_bill, premise.case), book.day)
            plans.append(Plan(base, book, premise, Notes()))
        if plans[0].taxes:
            plans.append(plans[0].taxes)
        self.charges: list[Charge] = [charge for plan in plans for charge in plan.charges]
        """The charges that apply to the premise, with those of its base rate and its taxes."""

    def bill_totals(self, book: PriceBook) -> list[Decimal]:
        """The total of each of the premise's bills."""
        return [bill.total for bill in price_rate(self.tariff, self.premise, book).bills]
