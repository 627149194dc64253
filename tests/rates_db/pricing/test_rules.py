from datetime import date
from decimal import Decimal

import pytest

from rates_db import compare, parse_case
from tests.helpers import DINER, HOME, case, refusal, said, say, worked, year


def test_a_half_cent_rounds_away_from_zero(catalog):
    rate = compare(
        case([1], factors={"westfield.nta": "-0.005", "gas_price": "0.005"}), catalog
    ).rate("D40")
    assert (rate.subtotals["riders"], rate.subtotals["supply"]) == (
        Decimal("-0.01"),
        Decimal("0.01"),
    )


def test_a_gross_up_that_comes_to_an_exact_half_cent_rounds_up(catalog):
    rate = compare(case(["7.07"], factors={"sycamore.uaf": "0.02"}), catalog).rate("STS")
    assert rate.subtotals["supply"] == Decimal("2.53")  # 7.07 / 0.98 × 0.35 is 2.525


def test_an_unset_factor_is_listed_and_a_zero_one_is_priced(catalog):
    unset = compare(case(), catalog).rate("D40")
    zero = compare(case(factors={"westfield.nta": 0}), catalog).rate("D40")
    assert (unset.has_lines("riders"), len(unset.omissions)) == (False, 3)
    assert (zero.has_lines("riders"), len(zero.omissions)) == (True, 2)


def test_tax_is_never_negative(catalog):
    priced = compare(case([1000], factors={"westfield.nta": -5}), catalog).rate("D40")
    assert priced.total < 0
    assert priced.subtotals["tax"] == 0


def test_a_prices_basis_is_that_of_its_least_sure_part(catalog):
    usage = [{"month": "2024-01", "therms": 100, "unauthorized": 10}]
    for factors, basis in (({}, "assumed"), ({"gas_price": "0.5"}, "entered")):
        lines = compare(case(usage=usage, factors=factors), catalog).rate("77").bills[0].lines
        assert [line.item.basis for line in lines if line.item.charge == "unauthorized"] == [basis]


def test_one_time_charges_stand_beside_the_total(catalog):
    terms = {"supply": "supplier", "switches": 2}
    with_charge = compare(case(terms=terms, factors={"westfield.switching": 25}), catalog).rate(
        "D40"
    )
    without = compare(case(terms=terms), catalog).rate("D40")
    assert [line.amount for line in with_charge.one_time] == [50]
    assert with_charge.total == without.total
    assert "Switching charge" in [omission.label for omission in without.omissions]


def test_last_resort_days_take_their_share_of_the_therms(catalog):
    parts = {
        "usage": [{"month": "2024-04", "therms": 1000, "last_resort_days": 10}],
        "terms": {"supply": "supplier"},
    }
    lines = (
        compare(case(**parts, factors={"westfield.s2": "0.9"}), catalog).rate("D40").bills[0].lines
    )
    gas = {
        line.item.charge: (line.quantity, line.amount)
        for line in lines
        if line.item.group == "supply"
    }
    assert gas == {
        "supplier_gas": (Decimal("666.67"), Decimal("233.33")),
        "last_resort": (Decimal("333.33"), Decimal("300.00")),
    }
    assert "leaves out some of the gas itself" in said(compare(case(**parts), catalog).warnings)


def test_a_gap_and_an_early_date_are_warned_of(catalog):
    usage = [bill for bill in year(DINER) if bill["month"] != "2023-10"]
    warnings = said(compare(case(usage=usage, priced_on="2023-06-01"), catalog).warnings)
    assert "no bill for Oct 1, 2023 to Oct 31, 2023" in warnings
    assert "Rate 77 date from Nov 22, 2023" in warnings


@pytest.mark.parametrize(
    ("left", "expected"), [("2023-06-01", "eligible"), ("2023-06-02", "ineligible")]
)
def test_the_wait_ends_on_its_anniversary(catalog, left, expected):
    rate = compare(case(kind="school", customer={"left_transport_on": left}), catalog).rate("STS")
    assert rate.eligibility == expected
    assert all("may waive" in say(finding.reason) for finding in rate.findings)


def test_missing_weather_makes_the_fixed_bill_unconfirmed(catalog):
    usage = [
        {
            "month": bill["month"].replace("2023", "2031").replace("2024", "2032"),
            "therms": bill["therms"],
        }
        for bill in year(HOME)
    ]
    rate = compare(case(kind="residential", usage=usage), catalog).rate("251")
    assert rate.eligibility == "unconfirmed"
    assert "without weather data" in said(each.text for each in rate.assumptions)


def test_it_warns_when_a_normal_year_would_change_the_lowest(catalog):
    hard_winter = [
        {"month": f"2014-{n:02}", "therms": t}
        for n, t in enumerate([2900, 2500, 2000, 900, 400, 100, 100, 100, 300, 800, 1800, 2000], 1)
    ]
    result = compare(case(usage=hard_winter), catalog)
    assert result.lowest == "251"
    assert "D40 would be the lowest, not Rate 251" in said(result.warnings)


def test_a_critical_day_in_summer_and_an_early_ledger_are_refused(catalog):
    days = [
        {"date": f"2024-05-{n:02}", "therms": 1, "delivered": 1, "critical": n == 3}
        for n in range(1, 32)
    ]
    assert "cannot fall in May" in refusal(lambda: compare(parse_case({"days": days}), catalog))
    assert "began on 2023-05-01" in refusal(
        lambda: compare(worked("plant-daily-ledger", priced_on="2023-04-30"), catalog)
    )


def test_buildings_are_priced_by_themselves(catalog):
    school = compare(case(kind="school"), catalog)
    buildings = [{"name": name, "usage": year(DINER)} for name in "ABCD"]
    district = compare(case(kind="school", usage=None, buildings=buildings), catalog)
    pooled = compare(case([4 * t for t in DINER], "school", meters=[{}] * 4), catalog)
    assert [rate.total for rate in district.rates] == [4 * rate.total for rate in school.rates]
    assert district.rate("STS").total - pooled.rate("STS").total > 2000
    assert district.periods[0].start == date(2023, 6, 1)
    assert district.periods[0].totals["STS"] == 4 * school.periods[0].totals["STS"]


def test_a_rate_is_only_as_eligible_as_at_its_worst_building(catalog):
    buildings = [
        {"name": "Main", "usage": year(DINER)},
        {"name": "Annex", "usage": year(DINER[:3]), "meters": [{}, {}]},
    ]
    result = compare(case(usage=None, buildings=buildings), catalog)
    assert (result.rate("D40").eligibility, result.rate("251").total, result.is_year) == (
        "unconfirmed",
        None,
        False,
    )
    assert say(result.rate("D40").findings[0].reason).startswith("Annex: ")


def test_paying_as_you_go_is_the_regular_rates_own_bills(catalog):
    home = compare(case(HOME, "residential", {"utility": "nipsco"}), catalog)
    assert home.now.amounts[0] == Decimal("32.03")  # (16.33 + 20 × (0.33 + 0.35)) × 1.07
    assert home.now.total == home.rate("251").fixed_bill.pay_as_you_go
