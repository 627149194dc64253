"""What the engine keeps from one pricing to the next never changes a result."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from rates_db.base.money import ONE, apportion, exactly, in_equal_parts
from rates_db.model.catalog import Catalog
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import premise_of
from rates_db.pricing.rates.price_rate import price_rate
from rates_db.pricing.rates.totals import Repricer
from tests.helpers import DINER, case, worked
from tests.rates_db.pricing.sample_rates import only, rate_of

price = exactly(price_rate)


class DearerInJanuary(PriceBook):
    """A book whose values do not follow from its overrides."""

    def __init__(self, catalog, day, overrides):
        super().__init__(catalog, day, overrides)
        self.varies_by_month = True

    def look_up(self, factor, month):
        found = super().look_up(factor, month)
        return replace(found, value=found.value * 2) if found and month == 1 else found


@pytest.mark.parametrize(
    ("name", "code", "factor"),
    [
        ("diner", "D40", "westfield.s1"),
        ("diner-riders-and-supplier", "D40", "supplier_price"),
        ("plant", "77", "supplier_price"),
        ("plant-daily-ledger", "77", "supplier_price"),
        ("fixed-bill-every-item", "251", "nipsco.commodity"),
    ],
)
def test_repriced_totals_are_those_of_a_fresh_pricing(catalog, name, code, factor):
    caller = worked(name)
    day, premise = caller.priced_on, exactly(premise_of)(caller, catalog)
    tariff = catalog.tariff(code, day)
    repricer = Repricer(tariff, premise, PriceBook(catalog, day, caller.factors))
    years = set()
    for kind in (PriceBook, DearerInJanuary):
        for value in ("0.31", "0.62", "0.31"):
            overrides = caller.factors | {factor: Decimal(value)}
            totals = repricer.bill_totals(kind(catalog, day, overrides))
            fresh = price(tariff, premise, kind(Catalog(catalog.contents), day, overrides))
            assert totals == [bill.total for bill in fresh.bills]
            years.add(sum(totals))
    assert len(years) == 4


def test_a_price_is_shown_as_it_was_typed_whatever_was_priced_before(catalog):
    diner = case()
    tariff, premise = catalog.tariff("D40", diner.priced_on), premise_of(diner, catalog)
    for typed in ("0.40", "0.4"):
        book = PriceBook(catalog, diner.priced_on, {"westfield.s1": Decimal(typed)})
        lines = price(tariff, premise, book).bills[0].lines
        assert [str(each.item.price) for each in lines if each.item.group == "supply"] == [typed]


def test_a_tariff_is_not_taken_for_one_that_has_been_dropped(catalog):
    diner = case()
    book, premise = PriceBook(catalog, diner.priced_on, {}), premise_of(diner, catalog)
    sample = catalog.tariff("D40", diner.priced_on)
    for dollars in range(1, 1200):
        charges = rate_of({"per": "month", "price": dollars}).charges
        tariff = replace(sample, charges=charges, taxes=None)
        assert Repricer(tariff, premise, book).bill_totals(book) == [dollars] * 12


def test_each_caller_gets_the_charges_of_their_own_facts(catalog):
    tariff = rate_of(
        {"per": "month", "price": "1"},
        {"per": "month", "price": "10", "when": {"member": True}},
        {"per": "month", "price": "100", "when": {"yearly_over": "5000"}},
    )
    book = PriceBook(only(catalog, tariff), case().priced_on, {})
    small = [10] * 12
    callers = [(DINER, True, 111), (DINER, False, 101), (small, True, 11), (small, False, 1)]
    for therms, member, monthly in callers:
        premise = premise_of(case(therms, answers={"member": member}), book.catalog)
        assert price(tariff, premise, book).total == 12 * monthly


@given(st.decimals(-5000, 5000, places=2))
def test_equal_parts_are_those_of_equal_weights(amount):
    assert in_equal_parts(amount, 12) == apportion(amount, [ONE] * 12)
