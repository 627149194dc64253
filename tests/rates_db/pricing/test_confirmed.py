"""When a rate's prices are confirmed; our utility; and a utility with no degree days."""

from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.checklist import standing_table
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.catalog_change import signed_off, touched_quotes
from desktop.services.desk import Desk
from rates_db import compare, open_catalog
from rates_db.analysis.next_bill import next_bill
from rates_db.analysis.proposal import with_laid_over
from rates_db.base.dates import add_months, next_month
from rates_db.model.contents import Contents
from rates_db.pricing.bill_check import check_bills, checker_of
from rates_db.storage.catalog.edits import factor_value, monthly_prices
from tests.helpers import HOME, case, refusal, run, said, say

TODAY = date.today()
THIS_MONTH = TODAY.replace(day=1)
RIDERS = ("westfield.nta", "westfield.energy_efficiency", "westfield.regulatory_asset")
WESTFIELD = {"utility": "westfield", "current_rate": "D40"}


def with_gas(catalog, months_back, name="gas_price"):
    prices = {(name, add_months(THIS_MONTH, -back)): Decimal("0.41") for back in months_back}
    return with_laid_over(catalog, monthly_prices(catalog, prices, "Sample filing"))


def d40(catalog, marked=RIDERS):
    signed = with_laid_over(catalog, signed_off(catalog, "D40", TODAY, "Sample Analyst", marked))
    rate = compare(case(customer=WESTFIELD, priced_on=None), signed).rate("D40")
    assert (standing_table(signed, TODAY).rows[0][1] == "Yes") == (rate.unconfirmed is None)
    return rate


@pytest.mark.parametrize(
    ("months_back", "marked", "expected"),
    [
        (range(1), RIDERS, "assumed: Gas price"),
        (range(12), RIDERS[1:], "not set: Normal Temperature Adjustment"),
        (range(3, 15), RIDERS, "out of date: Gas price"),
        ([0, *range(25, 36)], RIDERS, "out of date: Gas price"),
    ],
)
def test_a_sign_off_alone_does_not_confirm(catalog, months_back, marked, expected):
    assert say(d40(with_gas(catalog, months_back), marked).unconfirmed) == expected


def test_a_rate_with_every_price_entered_or_marked_is_confirmed(catalog):
    rate = d40(with_gas(catalog, range(12)))
    assert (rate.unconfirmed, rate.omissions) == (None, ())


def test_a_gas_factor_of_our_own_goes_stale(catalog):
    own = factor_value(catalog, "westfield.s1", Decimal("0.4"), add_months(TODAY, -2), "Old", None)
    assert say(d40(with_laid_over(catalog, own)).unconfirmed) == "out of date: Company gas, Rate S1"


def test_a_price_entered_after_it_was_marked_is_billed(catalog):
    signed = with_laid_over(catalog, signed_off(catalog, "D40", TODAY, "Sample Analyst", RIDERS))
    later = with_laid_over(
        signed, factor_value(signed, RIDERS[0], Decimal("0.01"), TODAY, "New", None)
    )
    assert compare(case(priced_on=None), later).rate("D40").subtotals["riders"] == Decimal("119.55")


def test_only_what_is_unset_can_be_marked():
    said = run("catalog", "sign-off", "D40", "--does-not-apply", "gas_price", code=2)
    assert '"gas_price" is not a known unset price of D40' in said


def test_a_checked_bill_takes_each_months_price_from_its_first_day(catalog):
    prices = {("gas_price", date(2024, month, 1)): Decimal(f"0.{month + 3}") for month in (1, 2)}
    priced = with_laid_over(catalog, monthly_prices(catalog, prices, "Sample filing"))
    across = case(usage=[{"start": "2024-01-22", "end": "2024-02-21", "therms": 300}])
    lines = check_bills(across, priced, "D40").bills[0].priced.lines
    assert [line.amount for line in lines if line.item.group == "supply"] == [40, 100]


def test_a_wrong_upcoming_total_is_touched_by_its_correction():
    def set_next_months(price):
        run("catalog", "set", "gas_price", price, "--from", next_month(TODAY), "--source", "Filing")
        return Desk()

    desk = set_next_months("0.54")
    desk.issue(
        desk.compare(case(customer=WESTFIELD, priced_on=None)), QuoteOptions(), lambda _: None
    )
    run("catalog", "our-utility", "westfield", "--retire-others")
    assert touched_quotes(desk, Desk().catalog).tables == []
    assert len(touched_quotes(desk, set_next_months("0.45").catalog).tables[0].rows) == 1


def test_the_other_utilities_are_retired_in_one_step_and_come_back(home, catalog):
    run("catalog", "our-utility", "nicor", "--retire-others")
    ours = open_catalog(home)
    assert ([*ours.versions], Desk().utility) == (["illinois", "77"], "nicor")
    assert {name.partition(".")[0] for name in ours.factors} == {
        "gas_price",
        "supplier_price",
        "nicor",
        "illinois",
    }
    assert "is retired" in refusal(lambda: compare(case(customer=WESTFIELD), ours))
    run("catalog", "our-utility", "nicor")
    back = open_catalog(home)
    assert [rate.code for rate in back.rates(TODAY)] == ["77", "D40", "D50", "STS", "251"]
    assert back.factors == catalog.factors


@pytest.mark.parametrize("place", ["", "ohio"])
def test_a_utility_without_degree_days_prices_all_that_needs_none(catalog, place):
    moved = tuple(replace(each, weather_place=place) for each in catalog.utilities.values())
    bare = with_laid_over(catalog, Contents(moved))
    home = case(HOME, "residential", {"utility": "nipsco"})
    with_weather, without = compare(home, catalog), compare(home, bare)
    assert (without.is_year, without.now.total) == (True, with_weather.now.total)
    assert without.rate("251").eligibility == "unconfirmed"
    assert "needs a weather record" in said(each.reason for each in without.rate("251").findings)
    assert next_bill(checker_of(case(HOME[:2]), bare, "D40")).basis == "daily_use"
    assert compare(case(HOME[:2], estimate={"shape": "steady"}), bare).is_year
    assert "needs degree days" in refusal(
        lambda: compare(case(HOME[:2], estimate={"shape": "heating"}), bare)
    )
