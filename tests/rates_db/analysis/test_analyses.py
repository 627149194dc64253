from decimal import Decimal

import pytest

from rates_db import compare
from rates_db.analysis import sensitivity
from rates_db.analysis.break_even import break_even
from rates_db.analysis.curtailment import curtailment
from rates_db.analysis.difference import difference
from rates_db.analysis.fixed_term import FixedTerm
from rates_db.analysis.subject import Subject
from rates_db.analysis.transport import critical_day, minimum_months
from rates_db.analysis.what_if import what_if
from tests.helpers import DINER, HOME, case, refusal, worked

HOSPITAL = {"utility": "westfield", "current_rate": "D40", "alternate_fuel": True}


@pytest.fixture
def about(catalog):
    return lambda given: Subject(compare(given, catalog), catalog)


def test_the_difference_adds_up_by_month_and_by_group(about):
    subject = about(case([60_000] * 12, customer=HOSPITAL))
    found = difference(subject, *subject.pair())
    assert (found.rate.code, found.base.code) == ("D50", "D40")
    assert found.amount == sum(found.by_period) == found.rate.total - found.base.total


def test_a_difference_from_the_fixed_bill_has_its_normal_year(about, catalog):
    subject = about(worked("diner", analysis={"rate": "251"}))
    found = difference(subject, *subject.pair())
    normal = compare(worked("diner", terms={"weather": "normal"}), catalog)
    assert found.in_normal_year == normal.rate("251").total - normal.rate("D40").total


def test_what_if_equals_pricing_the_changed_case(about, catalog):
    asked = {"usage_percent": 50, "added_therms": 10, "gas_price": "0.6", "added_meters": 1}
    found = what_if(about(case(analysis=asked))).comparison
    direct = compare(
        case(
            [t * Decimal("1.5") + 10 for t in DINER], factors={"gas_price": "0.6"}, meters=[{}, {}]
        ),
        catalog,
    )
    assert [r.total for r in found.rates[:4]] == [r.total for r in direct.rates[:4]]


def test_winters_move_every_rate_but_the_fixed_one(about):
    mild, normal, hard = (
        what_if(about(case(analysis={"winter": w}))).comparison for w in ("mild", "normal", "hard")
    )
    assert mild.rate("D40").total < normal.rate("D40").total < hard.rate("D40").total
    assert mild.rate("251").total == hard.rate("251").total


def test_what_if_moves_a_gas_price_that_was_set_by_itself(about):
    given = case([100] * 12, factors={"westfield.s1": "0.5"}, analysis={"gas_price": "0.7"})
    assert what_if(about(given)).comparison.rate("D40").subtotals["supply"] == 840


def test_an_analysis_starts_from_now_against_the_best_choice(about):
    rate, base = about(worked("choice-home-real-prices")).pair()
    assert (rate.code, base.code) == ("211+2", "211")


def test_where_d50_overtakes_d40(about):
    subject = about(case(customer=HOSPITAL))
    found = break_even(subject, subject.pair())
    ((monthly,), (yearly,)) = found.monthly, found.yearly
    assert (round(monthly.therms, 1), monthly.winner.code) == (Decimal("20953.4"), "D50")
    assert abs(yearly.therms - 12 * monthly.therms) < 100
    assert (found.curves[0].needs_over, found.curves[0].barred) == (500_000, False)


def test_what_a_total_rests_on(about):
    subject = about(worked("diner"))
    shares = sensitivity.basis_shares(subject.comparison.rate("D40"))
    assert round(shares["filed"], 6) == round(Decimal("3563.73") / Decimal("8290.34"), 6)


def test_each_unknown_is_moved_across_the_range_that_the_verdict_allows_for(about):
    found = sensitivity.swings(about(worked("choice-diner-offer-against-assumed-gas")))
    gas, unaccounted = found.each
    assert (found.rate, gas.unknown.name, unaccounted.unknown.name) == (
        None,
        "westfield.s1",
        "westfield.uaf",
    )
    # The offer's 30¢ against gas at 15¢ and at $1.50, on 11,955 therms with 7% tax
    assert (round(gas.at_low), round(gas.at_high)) == (1919, -15350)


def fixed_term(about, **analysis):
    return FixedTerm(
        about(case(HOME, "residential", terms={"normal_therms": HOME}, analysis=analysis))
    )


def test_thirty_winters_average_out_to_a_normal_year(about):
    term = FixedTerm(about(case(HOME, "residential")))
    years = term.replay()
    assert [each.year for each in years] == list(range(1991, 2021))
    assert (
        abs(sum(each.pay_as_you_go for each in years) / 30 - term.result.normal_pay_as_you_go) < 2
    )
    assert min(years, key=lambda y: y.premium).degree_days == max(y.degree_days for y in years)


def test_leaving_on_expected_usage_depends_on_the_start_month(about):
    summer, winter = (
        fixed_term(about, start_month=month).exit_table() for month in ("2024-06", "2024-12")
    )
    assert len(summer) == 11
    assert (summer[2].exit_fee, summer[2].settlement) == (30, 90)
    assert summer[2].adjustment < 0 < winter[2].adjustment


@pytest.mark.parametrize(("second", "breach"), [("20.7", False), ("20.71", True)])
def test_exactly_fifteen_percent_over_is_no_breach(about, second, breach):
    watched = fixed_term(about, start_month="2040-06").watch([Decimal(23), Decimal(second)])
    assert [month.breach for month in watched] == [False, breach]


def test_the_watch_takes_a_hard_winter_out(about):
    (month,) = fixed_term(about, start_month="2014-01").watch([Decimal(205)])
    assert month.metered > month.profile * Decimal("1.15")
    assert not month.breach


def test_renewal_drops_the_first_years_item(about, catalog):
    term = FixedTerm(about(worked("fixed-bill-every-item")))
    second = worked("fixed-bill-every-item", terms={"normal_therms": HOME, "program_year": 2})
    assert (
        term.renewal([]).monthly
        == compare(second, catalog).rate("251").fixed_bill.monthly
        != term.result.monthly
    )


def test_where_the_minimum_stops(about, catalog):
    _, months = minimum_months(about(worked("diner")))
    stops = months[0].stops_at
    applies = [compare(case([t]), catalog).rate("77").minimum.months for t in (stops - 1, stops)]
    assert applies == [1, 0]


def test_one_critical_day(about):
    plant = worked(
        "plant",
        terms={"mdcq": 70_000, "sbs_capacity": 100_000},
        analysis={"day_therms": 60_000, "day_price": 2},
    )
    _, _, short, rows = critical_day(about(plant))
    current = next(row for row in rows if row.is_current)
    assert (short, current.withdrawn, current.unauthorized) == (30_000, 1700, 28_300)
    assert (current.cost, current.yearly_storage_charge) == (28_300 * 8, 11_280)
    assert min(row.capacity for row in rows if not row.cost) == 1_764_706


def test_the_days_that_wipe_out_d50s_saving(about):
    hospital = {"therms": [60_000] * 12, "customer": HOSPITAL | {"tax_exempt": True}}
    found = curtailment(
        about(case(**hospital, analysis={"fuel_price": "2.5163", "day_therms": 2000}))
    )
    assert found.extra_a_day == 4000  # 2,000 × (2.5163 − 0.1663 − 0.35)
    assert found.cost(found.days_to_wipe_out)[3] <= 0 < found.cost(found.days_to_wipe_out - 1)[3]
    assert "backup fuel costs" in refusal(lambda: curtailment(about(case(**hospital))))
