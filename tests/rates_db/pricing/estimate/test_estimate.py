from decimal import Decimal

import pytest

from rates_db import compare
from tests.helpers import DINER, HOME, case, refusal, said, year


def test_filled_months_are_marked_and_real_ones_kept(catalog):
    result = compare(
        case(kind="residential", usage=year(HOME)[6:9], estimate={"through": "2024-05"}), catalog
    )
    assert [period.estimated for period in result.periods] == [True] * 6 + [False] * 3 + [True] * 3
    assert [period.therms for period in result.periods[6:9]] == HOME[6:9]
    low, high = result.estimate.therms_range
    assert low < sum(HOME) < high
    rate = result.rate("251")
    assert rate.eligibility == "unconfirmed"
    assert rate.spread[0] < rate.total < rate.spread[1]
    assert "9 months are estimated from 3 bills" in said(result.warnings)


def test_summer_bills_give_a_wider_range_than_winter_ones(catalog):
    summer, winter = (
        compare(case(usage=year(HOME)[at : at + 3], estimate={}), catalog).estimate for at in (0, 6)
    )
    assert summer.error > 5 * winter.error


def test_a_threshold_met_only_by_filled_months_is_unconfirmed(catalog):
    def d50(therms):
        parts = {"customer": {"alternate_fuel": True}, "estimate": {"shape": "steady"}}
        return compare(case([therms] * 3, **parts), catalog).rate("D50").eligibility

    assert (d50(100_000), d50(170_000)) == ("unconfirmed", "eligible")


def test_a_gap_is_filled_between_read_dates(catalog):
    usage = [
        {"start": "2024-01-09", "end": "2024-02-07", "therms": 100},
        {"start": "2024-04-10", "end": "2024-05-08", "therms": 40},
    ]
    result = compare(case(usage=usage, estimate={}), catalog)
    assert result.is_year
    assert all(a.end == b.start for a, b in zip(result.periods, result.periods[1:], strict=False))


def test_a_whole_year_is_left_alone(catalog):
    assert compare(case(estimate={}), catalog).estimate is None


@pytest.mark.parametrize("shape", ["heating", "mixed", "steady", "school"])
def test_a_yearly_total_is_kept_exactly(catalog, shape):
    result = compare(
        case(usage=None, estimate={"shape": shape, "yearly_therms": "1234.5"}), catalog
    )
    assert result.therms == Decimal("1234.5")
    assert (result.periods[7].therms > 1.5 * float(result.periods[1].therms)) == (shape != "steady")


def test_dollars_on_a_known_rate_give_the_therms(catalog):
    asked = {"dollars": "1567.23", "month": "2024-01", "rate": "D40"}
    assert compare(case(usage=None, estimate=asked), catalog).periods[-1].therms == DINER[7]
    yearly = compare(
        case(usage=None, customer={"current_rate": "D40"}, estimate={"dollars": 5000}), catalog
    )
    assert abs(yearly.rate("D40").total - 5000) < 1


def test_dollars_need_a_rate_and_must_cover_its_fixed_charges(catalog):
    assert "Say which rate" in refusal(
        lambda: compare(case(usage=None, estimate={"dollars": 9}), catalog)
    )
    asked = {"dollars": 9, "month": "2024-01", "rate": "D40"}
    assert "costs $54.10 with no gas" in refusal(
        lambda: compare(case(usage=None, estimate=asked), catalog)
    )
