"""A rate's bills at other prices, as totals alone."""

from decimal import Decimal

from rates_db.base.money import exactly
from rates_db.model.tariff import Charge, Tariff
from rates_db.pricing.charges.billing import KnownColumns, price_columns
from rates_db.pricing.charges.columns import totals_of
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.mechanisms.fixed_bill import FixedPricer, is_priced
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.price_rate import price_rate


class Repricer:
    """One tariff for one premise, ready to be priced from any book of the same catalog and day.

    A charge by a quantity is not worked out again at a price that it has already had.
    """

    @exactly
    def __init__(self, tariff: Tariff, premise: Premise, book: PriceBook) -> None:
        self.tariff, self.premise = tariff, premise
        self._plan = Plan(tariff, book, premise, Notes())
        self._plans = self._plan.with_taxes
        """Every plan that must be told of a new book."""
        self._known: KnownColumns = {}
        self._fixed: FixedPricer | None = None
        self._base: Plan | None = None
        """The plan of a base rate, which must have all its prices for there to be any bills."""
        if tariff.fixed_bill:
            self._fixed = FixedPricer(tariff.fixed_bill, self._plan)
            self._base = self._fixed.base_plan
            self._plans.insert(1, self._base)
        self.charges: list[Charge] = [charge for plan in self._plans for charge in plan.charges]
        """The charges that apply to the premise, with those of its base rate and its taxes."""
        if self._fixed:
            self._plans += [self._fixed.normal_base_plan, *self._fixed.normal_plan.with_taxes]
        elif tariff.role == "base":
            self._base = Plan(book.catalog.tariff(tariff.code, book.day), book, premise, Notes())
            self._plans.append(self._base)

    @exactly
    def bill_totals(self, book: PriceBook) -> list[Decimal]:
        """The total of each of the premise's bills. There are none if the rate has no total."""
        if self.tariff.storage and self.premise.has_deliveries:  # A ledger is run day by day.
            return [bill.total for bill in price_rate(self.tariff, self.premise, book).bills]
        unread = Notes()
        for plan in self._plans:
            plan.use_prices(book, unread)
        if self._base and not is_priced(self._base):
            return []
        if self._fixed is None:
            columns = price_columns(self._plan, known=self._known)
        elif self.premise.is_year:
            columns = self._fixed.year_columns(self._known)
        else:
            return []
        return totals_of(columns, len(self.premise.bills))
