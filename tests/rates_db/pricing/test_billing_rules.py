"""Prices by read date, weather riders, classes and volumes, against bills worked by hand."""

from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.text import phrases
from desktop.text.wording import wording
from rates_db import compare
from rates_db.analysis.explain import explain
from rates_db.base import records
from rates_db.model.catalog import Catalog
from rates_db.model.factors import Factor
from rates_db.model.units import to_therms
from rates_db.model.utility import Utility
from rates_db.pricing.bill_check import check_bills, checker_of
from tests.helpers import case
from tests.rates_db.pricing.sample_rates import faults, only, rate_of

SAMPLE = Utility("sample", "Sample Gas", "Sample", "sampleton", bills_in="mcf")
COLD = {date(year, month, 1): 600 for year in range(1991, 2021) for month in range(1, 13)}
COLD |= {date(2023, 1, 1): 600, date(2024, 1, 1): 450, date(2024, 2, 1): 750}
GAS = {"name": "sample.gas", "label": "Gas", "unit": "$/mcf", "document": "Sample"}
GAS["values"] = [
    {"value": value, "effective": day, "basis": "filed", "source": "Sample"}
    for day, value in (("2020-01-01", "4.1250"), ("2024-02-10", "5.2050"))
]
RIDER = {"per": "mcf", "price": "1.6261", "weather": {"heat": "0.012576", "base": "1.0556"}}
MONTHLY = {"per": "month", "price": "20"}


def book_of(catalog, *versions):
    contents = only(catalog, *(replace(each, utility="sample") for each in versions)).contents
    return Catalog(
        replace(
            contents,
            utilities=(*contents.utilities, SAMPLE),
            factors=(*contents.factors, records.read(Factor, GAS)),
            degree_days=contents.degree_days | {"sampleton": COLD},
        )
    )


def in_mcf(*bills, factor=None, **keys):
    """A case of bills that are each a start, an end and a volume."""
    usage = [
        {"start": start, "end": end, "btu_factor": factor}
        | {"therms": to_therms(Decimal(mcf), "mcf", Decimal(factor or "1.037"))}
        for start, end, mcf in bills
    ]
    assumed = {} if factor else {"assumed_btu_factor": "1.037"}
    usual = {"customer": {"utility": "sample"}, "priced_on": "2024-06-01"}
    return case(usage=usage, given_in="mcf", **usual | assumed | keys)


def amounts(bill):
    return [str(line.amount) for line in bill.lines]


def read_date_rate(customer, effective, **keys):
    return rate_of(
        {"per": "month", "price": customer},
        {"per": "mcf", "blocks": [{"size": 5, "price": "1.001"}, {"price": "0.55"}]},
        {"per": "mcf", "price": "0.25", "months": [2]},
        {"per": "mcf", "price": "0.10", "starts": "2024-02-10"},
        {"per": "mcf", "price": "sample.gas", "group": "supply"},
        effective=effective,
        **{"priced_by": "read_date", "taxes": "indiana"} | keys,
    )


@pytest.mark.parametrize("factor", [None, "1.0213", "1.098765432"])
def test_a_bill_takes_the_prices_and_season_of_its_read_date_at_any_btu_factor(catalog, factor):
    book = book_of(catalog, read_date_rate(30, "2020-01-01"), read_date_rate(38, "2024-02-10"))
    given = in_mcf(
        ("2023-12-11", "2024-01-11", "7.3"), ("2024-01-11", "2024-02-10", "12.3"), factor=factor
    )
    check = check_bills(given, book, "X1")
    # 5 × 1.001, 7.3 × 0.55, 12.3 × 0.25, 12.3 × 0.10 and 12.3 × 5.205; 7% of 115.36.
    february = ["38.00", "5.01", "4.02", "3.08", "1.23", "64.02", "8.08"]
    assert amounts(check.bills[0].priced) == ["30.00", "5.01", "1.27", "30.11", "4.65"]
    assert amounts(check.bills[1].priced) == february
    assert check.is_sure
    rate = compare(given, book).rate("X1")
    assert amounts(rate.bills[1]) == february
    assert "btu_factor" not in {each.kind for each in rate.assumptions}


def test_all_of_a_long_bill_takes_the_season_of_its_read_date(catalog):
    book = book_of(
        catalog, rate_of({"per": "mcf", "price": 1, "months": [2]}, priced_by="read_date")
    )
    given = in_mcf(("2023-12-05", "2024-02-03", "20"))
    assert check_bills(given, book, "X1").bills[0].priced.total == 20
    assert compare(given, book).rate("X1").total == 20


@pytest.mark.parametrize(
    "charge", [{"per": "therms", "price": "0.3"}, {"per": "mcf", "price": "gas_price"}]
)
def test_a_price_by_the_therm_still_rests_on_the_assumed_factor(catalog, charge):
    given = in_mcf(("2024-01-01", "2024-02-01", "5"))
    check = check_bills(given, book_of(catalog, rate_of(charge)), "X1")
    assert "btu_factor" in {each.kind for each in check.assumptions}


def test_a_weather_rider_is_as_filed_and_shows_its_working(catalog):
    book = book_of(catalog, rate_of(MONTHLY, RIDER))
    given = in_mcf(("2024-01-01", "2024-02-01", "5"), ("2024-02-01", "2024-03-01", "10"))
    check = check_bills(given, book, "X1")
    mild, cold = (bill.priced.lines[1] for bill in check.bills)
    assert (mild.item.price, mild.amount) == (Decimal("0.4568"), Decimal("2.28"))
    # 1.6261 × 0.012576 × −150 ÷ 10.4876
    assert (cold.item.price, cold.amount) == (Decimal("-0.2925"), Decimal("-2.93"))
    assert check.is_sure
    assert compare(given, book).rate("X1").total == Decimal("39.35")
    assert phrases.arithmetic(wording(), mild).endswith(
        "$1.6261 × 0.012576 × (600 normal − 450 actual degree days) ÷ "
        "(1.0556 + 0.012576 × 450) = $0.4568"
    )


def test_a_weather_rider_goes_by_its_own_utility_when_the_case_names_none(catalog):
    given = in_mcf(("2024-01-01", "2024-02-01", "5"), customer={})
    check = check_bills(given, book_of(catalog, rate_of(RIDER)), "X1")
    assert amounts(check.bills[0].priced) == ["2.28"]


def test_a_weather_rider_is_nothing_in_a_normal_year(catalog):
    given = in_mcf(("2024-01-01", "2024-02-01", "5"), terms={"weather": "normal"})
    rate = compare(given, book_of(catalog, rate_of(MONTHLY, RIDER))).rate("X1")
    assert (rate.total, list(rate.omissions)) == (20, [])


@pytest.mark.parametrize(("months", "left_out"), [([1, 3], 1), ([1, 2], 0)])
def test_a_weather_rider_is_not_included_in_season_without_a_record(catalog, months, left_out):
    book = book_of(catalog, rate_of(MONTHLY, RIDER | {"months": months}))
    given = in_mcf(("2024-01-01", "2024-02-01", "5"), ("2024-03-01", "2024-04-01", "5"))
    rate, check = compare(given, book).rate("X1"), check_bills(given, book, "X1")
    assert [amounts(bill) for bill in rate.bills] == [["20.00", "2.28"], ["20.00"]]
    assert len(rate.omissions) == len(check.omissions) == left_out


def test_a_weather_rider_is_not_explained_as_a_change_of_price(catalog):
    given = in_mcf(("2023-01-01", "2023-02-01", "5"), ("2024-01-01", "2024-02-01", "5"))
    checker = checker_of(given, book_of(catalog, rate_of(MONTHLY, RIDER)), "X1")
    found = explain(checker, None, None)
    assert (found.difference, found.parts["prices"]) == (Decimal("2.28"), 0)


def test_a_charge_by_class_is_billed_spared_or_asked_about(catalog):
    for_some = {"per": "month", "price": 3, "when": {"class": ["residential", "school"]}}
    book = book_of(catalog, rate_of(MONTHLY, for_some))
    found = {}
    for kind in ("school", "commercial", None):
        customer = {"utility": "sample", "class": kind}
        given = in_mcf(("2024-01-01", "2024-02-01", "5"), customer=customer)
        rate = compare(given, book).rate("X1")
        found[kind] = (rate.total, len(rate.omissions), [each.name for each in rate.unanswered])
    assert found == {"school": (23, 0, []), "commercial": (20, 0, []), None: (20, 1, ["class"])}


@pytest.mark.parametrize(
    ("charge", "said"),
    [
        (RIDER | {"per": "month"}, "A weather rider is one price per"),
        (MONTHLY | {"when": {"class": ["home"]}}, "residential"),
        (MONTHLY | {"when": {"class": "school"}}, "List the classes"),
        (MONTHLY | {"when": {"class": []}}, "List the classes"),
        (MONTHLY | {"when": {"member": ["school"]}}, "Only class takes a list"),
        ({"per": "mcf", "price": "nicor.uaf"}, "has the unit share"),
        ({"percent_of": ["delivery"], "price": "gas_price"}, "this price needs share"),
    ],
)
def test_a_rule_that_cannot_be_priced_is_refused(catalog, charge, said):
    assert said in " ".join(faults(catalog, rate_of(charge)))
