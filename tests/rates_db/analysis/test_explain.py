"""Why one bill differs from another, and next month's."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from rates_db.analysis.explain import explain
from rates_db.analysis.explain_script import script_of
from rates_db.analysis.next_bill import next_bill
from rates_db.model.catalog import Catalog
from rates_db.pricing.bill_check import checker_of
from tests.helpers import DINER, case, refusal, run, run_json, said, year
from tests.rates_db.pricing.sample_rates import rate_of

WESTFIELD = {"utility": "westfield", "current_rate": "D40"}


def explained(catalog, usage, code="D40", months=(None, None), **parts):
    return explain(
        checker_of(case(usage=usage, customer=WESTFIELD, **parts), catalog, code), *months
    )


def bill(start, days, therms, **more):
    return {"start": start, "end": start + timedelta(days), "therms": therms} | more


@given(
    st.sampled_from(["D40", "D50", "STS", "77", "211"]),
    st.lists(
        st.tuples(st.sampled_from([28, 30, 30, 33]), st.sampled_from([0, 90, 900, 901, 60_000])),
        min_size=2,
        max_size=13,
    ),
    st.booleans(),
    st.booleans(),
)
def test_the_parts_add_up_and_one_whose_cause_did_not_change_is_zero(
    catalog, code, periods, is_billed, prices_move
):
    usage, start = [], date(2024, 1, 9)
    for days, therms in periods:
        usage.append(bill(start, days, therms, billed=therms + 50 if is_billed else None))
        start += timedelta(days)
    factors = {"gas_price": [f"0.{30 + n}" for n in range(12)]} if prices_move else {}
    found = explained(catalog, usage, code, factors=factors)
    new, old, parts = found.bill, found.against, found.parts
    assert sum(parts.values()) == found.difference
    assert new.days != old.days or parts["days"] == 0
    assert prices_move or is_billed or parts["prices"] == 0
    assert is_billed or parts["unexplained"] == 0
    assert len(periods) >= 12 or parts["weather"] == 0
    if new.therms * old.days == old.therms * new.days and not parts["weather"]:
        assert parts["use"] == 0


def test_each_part_by_hand(catalog):
    """$10 a month and a price by the therm that rises from 50¢ to 60¢ on February 1."""
    versions = [
        replace(
            rate_of({"per": "month", "price": 10}, {"per": "therms", "price": price}), effective=day
        )
        for price, day in (("0.50", date(2024, 1, 1)), ("0.60", date(2024, 2, 1)))
    ]
    book = Catalog(replace(catalog.contents, tariffs=(*catalog.contents.tariffs, *versions)))
    usage = [
        bill(date(2024, 1, 2), 30, 300, billed=160),
        bill(date(2024, 2, 1), 33, 400, billed=257),
    ]
    found = explained(book, usage, "X1")
    assert found.parts == {"days": 15, "weather": 0, "use": 35, "prices": 40, "unexplained": 7}
    assert (found.difference, "how much is the weather" in said(script_of(found).limits)) == (
        97,
        True,
    )


def test_a_colder_month_is_mostly_the_weather(catalog):
    found = explained(catalog, year(DINER), months=(date(2024, 1, 1), date(2023, 10, 1)))
    assert found.parts["weather"] > Decimal("0.8") * found.difference > 0
    assert (found.parts["days"], found.use.weather_gap) == (0, None)


def test_the_earlier_bill_is_by_default_a_year_before(catalog):
    found = explained(catalog, [*year(DINER), {"month": "2024-06", "therms": 300}])
    assert (found.bill.start, found.against.start) == (date(2024, 6, 1), date(2023, 6, 1))


@pytest.mark.parametrize(
    ("months", "expected"),
    [
        ((date(2020, 1, 1), None), "no bill for January 2020"),
        ((date(2023, 6, 1), None), "only against an earlier one"),
        ((date(2023, 9, 1), date(2023, 9, 1)), "only against an earlier one"),
    ],
)
def test_refusals(catalog, months, expected):
    assert expected in refusal(lambda: explained(catalog, year(DINER), months=months))


@pytest.mark.parametrize(
    ("therms", "basis"),
    [(DINER, "weather"), ([500] * 11 + [520], "last_year"), (DINER[:5], "newest")],
)
def test_next_months_bill_is_within_its_range(catalog, therms, basis):
    coming = next_bill(checker_of(case(therms, customer=WESTFIELD), catalog, "D40"))
    assert coming.basis == basis
    assert 50 < coming.low <= coming.likely < coming.high < 2000


def test_next_months_bill_does_not_repeat_a_catch_up(catalog):
    def therms(first, second):
        usage = [
            {"month": "2024-01", "therms": first, "estimated_read": True},
            {"month": "2024-02", "therms": second},
        ]
        return next_bill(checker_of(case(usage=usage, customer=WESTFIELD), catalog, "D40")).therms

    assert therms(200, 1800) == therms(1100, 900) < 1000


def test_next_months_bill_follows_the_newest_real_one_while_prices_are_assumed(catalog):
    def likely(**billed):
        usage = [{"month": "2024-01", "therms": 1000} | billed]
        return next_bill(checker_of(case(usage=usage, customer=WESTFIELD), catalog, "D40")).likely

    # By our figures the bill is $695.54. One of ten times that has more in it than prices.
    assert abs(likely(billed="1043.31") - likely() * Decimal("1.5")) < Decimal("0.01")
    assert likely(billed="6955.40") == likely()


def test_the_command_and_the_bill_check_lead_with_what_is_not_known(tmp_path):
    (path := tmp_path / "bills.csv").write_text(
        "Month,Therms,Billed\n2024-01,900,990\n2024-02,1200,1400"
    )
    found = run_json("explain", path, "--current-rate", "D40", "--month", "2024-02")
    assert (found["against"]["total"], found["difference"]) == ("990.00", "410.00")
    assert sum(map(Decimal, found["parts"].values())) == 410
    assert "Give it with --rate" in run("explain", path, code=2)
    assert run("check", path, "--rate", "D40").split("\n\n")[1].startswith("We cannot tell whether")
