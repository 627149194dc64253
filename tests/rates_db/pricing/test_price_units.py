"""A factor's unit is part of its value."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.checklist import checklist_of
from desktop.exhibits.export import as_text
from rates_db import compare
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import Factor, FactorValue
from rates_db.pricing.bill_check import check_bills
from tests.helpers import case, refusal, said
from tests.rates_db.pricing.sample_rates import faults, only, rate_of


def with_rate(catalog, *charges):
    """A catalog of one rate, with a factor of $4 for each unit of gas."""
    value = (FactorValue(Decimal(4), "entered", "A filing"),)
    units = ("therm", "dth", "ccf", "mcf")
    factors = [Factor(f"by_{u}", u, f"$/{u}", "A filing", values=value) for u in units]
    contents = only(catalog, rate_of(*charges)).contents
    return Catalog(replace(contents, factors=(*contents.factors, *factors)))


def bills(*factors):
    """A bill of 100 Mcf at each Btu factor."""
    return [
        {"month": f"2024-0{n}", "therms": 1000 * Decimal(factor), "btu_factor": factor}
        for n, factor in enumerate(factors, start=1)
    ]


def totals(catalog, usage):
    given = case(usage=usage)
    estimated = [str(bill.total) for bill in compare(given, catalog).rate("X1").bills]
    assert [str(b.priced.total) for b in check_bills(given, catalog, "X1").bills] == estimated
    return estimated


def test_a_price_a_therm_on_a_charge_by_the_mcf(catalog):
    book = with_rate(catalog, {"per": "mcf", "price": "gas_price", "group": "supply"})
    usage = [{"month": "2024-01", "therms": "1347.063"}]  # 129.9 Mcf at the usual 1.037
    assert totals(book, usage) == ["471.47"]


@pytest.mark.parametrize("per", ["therms", "dth", "ccf", "mcf"])
@pytest.mark.parametrize(
    ("factor", "expected"),
    [
        ("by_therm", ["4080.00", "4400.00"]),
        ("by_dth", ["408.00", "440.00"]),
        ("by_ccf", ["4000.00", "4000.00"]),
        ("by_mcf", ["400.00", "400.00"]),
    ],
)
def test_the_same_gas_costs_the_same_in_any_unit_at_each_bills_own_factor(
    catalog, per, factor, expected
):
    book = with_rate(catalog, {"per": per, "price": factor})
    assert totals(book, bills("1.02", "1.1")) == expected


def test_a_figure_beside_a_factor_is_in_the_charges_unit(catalog):
    book = with_rate(catalog, {"per": "mcf", "price": {"sum": ["by_therm", 1]}})
    assert totals(book, bills("1.02")) == ["4180.00"]


@pytest.mark.parametrize(("figure", "expected"), [("10.2", "4080.00"), (2, "8160.00")])
def test_a_conversion_that_the_tariff_makes_itself_is_not_made_twice(catalog, figure, expected):
    book = with_rate(catalog, {"per": "mcf", "price": {"product": ["by_therm", figure]}})
    assert totals(book, bills("1.02")) == [expected]


def test_a_btu_factor_that_only_a_price_needs_is_listed_as_assumed(catalog):
    rate = compare(case([1037]), with_rate(catalog, {"per": "therms", "price": "by_ccf"})).rates[0]
    assert rate.total == 4000
    assert "assumed 1.037 therms per CCF" in said(each.text for each in rate.assumptions)


MISMATCHES = [
    {"per": "therms", "price": "indiana.sales_tax"},
    {"per": "therms", "price": "nipsco.settlement"},
    {"per": "therms", "price": {"sum": [1, "indiana.sales_tax"]}},
    {"per": "therms", "price": {"product": ["gas_price", "gas_price"]}},
    {"per": "month", "price": "gas_price"},
    {"percent_of": ["delivery"], "price": "nipsco.settlement"},
    {"per": "therms", "price": 1, "at_most": {"per": "therms", "price": "indiana.sales_tax"}},
]


@pytest.mark.parametrize("charge", MISMATCHES)
def test_any_other_mismatch_is_refused_and_if_stored_is_not_included(catalog, desk, charge):
    rate = rate_of({"per": "month", "price": 10}, charge)
    adding = desk.shelf.editable(draft=False).add
    assert "has the unit" in refusal(lambda: adding(Contents(tariffs=(rate,)), "test", "test"))
    stored, given = only(catalog, rate), case([100])
    priced = compare(given, stored).rate("X1")
    assert (priced.total, len(priced.omissions)) == (10, 1)
    assert "has the unit" in as_text(checklist_of(stored, given.priced_on))


def test_a_share_of_a_gas_price_is_a_gas_price(catalog):
    charge = {"per": "therms", "price": {"product": ["indiana.sales_tax", "gas_price"]}}
    assert faults(catalog, rate_of(charge)) == []


def test_a_factor_in_use_cannot_be_given_another_kind_of_unit(desk):
    changed = replace(desk.catalog.factors["sycamore.other"], unit="share")
    adding = desk.shelf.editable(draft=False).add
    assert "has the unit share" in refusal(lambda: adding(Contents(factors=(changed,)), "a", "b"))
