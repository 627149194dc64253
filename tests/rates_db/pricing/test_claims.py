"""Each kind of caller gets a true answer."""

import json
from decimal import Decimal

import pytest

from desktop.text import phrases
from desktop.text.wording import about
from rates_db import compare, parse_case
from rates_db.base.bisection import last_within
from rates_db.base.money import in_whole_dollars
from rates_db.pricing.advice.now import explaining_price
from rates_db.pricing.rates.line_items import line_items
from tests.helpers import (
    CASES,
    DINER,
    HOME,
    case,
    catalog_with,
    run,
    run_json,
    said,
    say,
    worked,
    year,
)

WESTFIELD = {"utility": "westfield", "current_rate": "D40", "alternate_fuel": True}
NIPSCO = {"utility": "nipsco"}
LARGE = [60_000] * 12


def told(result):
    """All that the representative says: the answer, what is read out, and the question."""
    parts = (phrases.outcome(say, result), *phrases.read_out(say, result))
    return " ".join((*parts, phrases.question(say, result))).strip()


def outcome(catalog, *arguments, **parts):
    result = compare(case(*arguments, **parts), catalog)
    return result, told(result)


def test_a_saving_on_d50_comes_with_interruption_and_the_days_that_would_undo_it(catalog):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD)
    assert result.saving == result.rate("D40").total - result.rate("D50").total
    # The gap, at $1 on each of a February day's 2,069 therms
    for words in ("D50 would save you about $32,900", "interrupted", "about 16 days"):
        assert words in text
    assert "these charges of D40: Normal Temperature Adjustment" in text
    assert "The gap between the two does not depend on that price" in text
    assert "Each 10¢ changes your total by about $77,000" in text  # 720,000 × 0.10 × 1.07


def test_no_saving_is_claimed_until_the_utility_is_known(catalog):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD | {"utility": "any"})
    assert (result.saving, result.choices) == (None, ())
    assert "lowest of these service areas" in text
    assert text.endswith("Which utility serves this address?")


@pytest.mark.parametrize(("fuel", "is_asked"), [(None, True), (False, False)])
def test_a_backup_fuel_is_given_its_worth_and_is_no_saving(catalog, fuel, is_asked):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD | {"alternate_fuel": fuel})
    assert result.saving is None
    assert "With a backup fuel you could qualify for D50, about $32,900 less a year." in text
    assert text.endswith("Do you have a backup fuel?") == is_asked


@pytest.mark.parametrize(
    ("therms", "near"),
    [
        *(([each] * 12, near) for each, near in ((37_499, False), (37_500, True))),
        *(([each] * 12, near) for each, near in ((45_833, True), (45_834, False))),
        ([each * 37 for each in DINER], True),  # Under 450,000, but a normal year would cross.
    ],
)
def test_near_a_threshold_the_next_step_is_a_referral(catalog, therms, near):
    _, text = outcome(catalog, therms, customer=WESTFIELD)
    assert ("a specialist's review" in text) == near


def test_with_nothing_on_offer_it_says_what_was_compared(catalog):
    result, text = outcome(catalog, customer=WESTFIELD)
    assert "We checked D50, and it is not open to you. You do not need to do anything." in text
    assert [rate.code for rate in phrases.on_board(result)] == ["D40"]


@pytest.mark.parametrize(("months", "is_suited"), [(6, True), (7, False)])
def test_a_minimum_is_always_said_and_over_half_the_months_is_not_suited(
    catalog, months, is_suited
):
    therms = [100] * months + [900_000] * (12 - months)
    result, text = outcome(catalog, therms, customer={"utility": "nicor"})
    assert f"$24,000 monthly minimum would apply in {months} of 12 bills, adding about" in text
    assert (result.claims.put_forward == "77") == is_suited != result.rate("77").not_suited


def test_a_home_hears_its_own_rate_and_the_fixed_bill_by_name_and_month(catalog):
    result = compare(worked("choice-home"), catalog)
    assert phrases.outcome(say, result) == (
        "On Rate 211 you now pay about $872 a year. DependaBill would make it about $86 every "
        "month. That is $68 more than the regular rate in a typical year, or $163 more last year. "
        "The free budget plan is about $81 a month in a typical year."
    )
    for words in ("optional", "likely", "12 months", "up to $387", "over 15%", "are assumed"):
        assert words in told(result)


def test_a_fixed_bill_that_costs_less_is_still_no_saving(catalog):
    prices = {"nipsco.gas": "0.90", "nipsco.commodity": "0.20"}
    result, text = outcome(catalog, HOME, "residential", NIPSCO, factors=prices)
    assert result.choice("251").difference < 0
    assert (result.saving, "save" in text) == (None, False)


def test_a_base_rate_turns_dollars_into_therms_and_checks_a_bill(catalog):
    dollars = {"dollars": "32.03", "month": "2024-01"}
    result, _ = outcome(catalog, [], "residential", NIPSCO, estimate=dollars)
    assert result.periods[-1].therms == 20
    check = run_json("check", CASES / "choice-home.json", "--rate", "211")
    assert check["bills"][0]["total"] == "32.03"
    assert "not on file" in run("check", CASES / "choice-home.json", "--rate", "215", code=2)


def test_a_customer_on_the_fixed_bill_is_asked_their_amount_and_given_none(catalog):
    result, text = outcome(catalog, HOME, "residential", NIPSCO | {"current_rate": "251"})
    assert (result.now.source, result.now.total) == ("unknown", None)
    assert phrases.standing(say, result.rate("251"), result) == "If renewed"
    assert text.endswith("What is your fixed amount each month, before tax?")


def test_leaving_goes_by_the_agreed_amount_and_term(tmp_path):
    given = json.loads((CASES / "choice-home-enrolled.json").read_bytes())
    given["terms"]["term_start"] = "2024-03"
    (path := tmp_path / "case.json").write_text(json.dumps(given))
    text = " ".join(run("analyze", "leave", path).split())
    assert "Mar 2024 to Feb 2025" in text
    assert "Leaving at the end of this month" in text
    assert "$466.56" in text  # The cap: 40% of twelve times $97.20.


def test_a_plant_hears_how_far_above_its_bills_rate_77_is_and_the_price_to_beat(catalog):
    text = told(compare(worked("choice-plant-paid", terms={"paid": 5_260_000}), catalog))
    assert "Rate 77 would be about $147,000 more a year" in text
    assert "under $3.38 a dekatherm would beat what you pay now, before 6 charges" in text


def test_the_price_to_beat_is_not_said_on_an_assumed_gas_price(catalog):
    result = compare(worked("choice-diner-offer-against-assumed-gas"), catalog)
    assert result.choice("D40+1").price_to_beat == Decimal("0.35")
    assert "beat" not in told(result)
    assert told(result).endswith("What price for the gas itself is on your bill?")


def test_a_price_to_beat_says_that_it_is_with_the_fee(catalog):
    offers = [{"price": "0.39", "monthly_fee": "4.95"}]
    text = told(compare(worked("choice-home-real-prices", offers=offers), catalog))
    assert "under $0.344 a therm, plus that monthly fee, would beat" in text


@pytest.mark.parametrize("price", ["39", "4.10", "0.041"])
def test_an_offer_that_is_likely_in_another_unit_is_queried_first(catalog, price):
    _, text = outcome(catalog, customer=WESTFIELD, offers=[{"price": price}])
    assert text.startswith("That offer's price looks unusual")
    assert text.endswith("for a therm or a dekatherm?")


def test_a_guess_at_a_suppliers_price_has_no_column_beside_a_real_offer(catalog):
    result = compare(worked("choice-school-billed"), catalog)
    assert [rate.code for rate in phrases.on_board(result)] == ["STS+1"]


def test_a_home_at_nicor_hears_that_its_own_rate_was_not_priced(catalog):
    _, text = outcome(catalog, HOME, "residential", {"utility": "nicor"})
    assert text.startswith("We have no prices on file for your own rate. We checked Rate 77")
    assert "$" not in text


def test_an_offer_by_the_month_and_its_terms(catalog):
    offer = {"price": ["0.50"] + ["0.30"] * 11, "months": 6, "exit_fee": 50}
    parts = {"customer": WESTFIELD, "factors": {"westfield.s1": "0.40"}, "offers": [offer]}
    result, text = outcome(catalog, [100] * 12, **parts)
    assert result.rate("D40+1").subtotals["supply"] == 50 + 11 * 30
    assert "runs only 6 months" in text
    assert "costs $50.00" in text


def test_buildings_are_advised_one_by_one(catalog):
    buildings = [
        {"name": "Hospital", "usage": year(LARGE)},
        {"name": "Clinic", "usage": year(DINER)},
    ]
    result, text = outcome(catalog, [], customer=WESTFIELD, buildings=buildings)
    assert "Moving Hospital to D50 would save about $32,900 a year. Clinic stays on D40." in text
    now, best = phrases.on_board(result)
    assert now.total - best.total == result.saving == result.buildings[0].saving
    assert sum(period.totals[best.code] for period in result.periods) == best.total
    sources = [say(e.item.source) for e in line_items(best) if e.item.charge == "customer"]
    assert sources == ["D50, Customer Charge", "D40, Customer Charge"]


def test_a_total_for_several_buildings_is_compared_with_their_total(catalog):
    buildings = [{"name": name, "usage": year(DINER)} for name in "AB"]
    parts = {"customer": {"utility": "sycamore"}, "buildings": buildings}
    result, _ = outcome(catalog, [], "school", terms={"paid": 9000}, **parts)
    assert (result.now.source, result.now.total) == ("billed", 9000)
    assert result.choice("STS").difference == result.rate("STS").total - 9000
    assert [each.now.total for each in result.buildings] == [None, None]
    parts["buildings"] = [each | {"terms": {"paid": 9000}} for each in buildings]
    assert outcome(catalog, [], "school", **parts)[0].now.total == 18_000


def test_part_of_a_year_is_never_called_a_year_or_a_saving(catalog):
    result = compare(worked("choice-three-peak-bills"), catalog)
    assert "about $34,900 less for these 3 bills" in told(result)
    assert "a year." not in told(result)


def test_a_summer_bill_gives_no_yearly_figure(catalog):
    _, text = outcome(catalog, HOME[:1], "residential", NIPSCO, estimate={"shape": "heating"})
    assert "$" not in text
    assert "a winter bill" in text


def test_bills_far_from_now_are_pointed_out_with_the_price_that_explains_them(catalog):
    dear = compare(case(customer=WESTFIELD, factors={"gas_price": "0.61"}), catalog)
    usage = [b | {"billed": paid} for b, paid in zip(year(DINER), dear.now.amounts, strict=True)]
    result, _ = outcome(catalog, customer=WESTFIELD, usage=usage)
    assert "The gas price may have been different" in said(result.warnings)
    assert explaining_price(result) == (["gas_price"], Decimal("0.61"))


@pytest.mark.parametrize(("day", "is_old"), [("2025-12-01", False), ("2025-12-02", True)])
def test_old_usage_is_pointed_out(catalog, day, is_old):
    result, _ = outcome(catalog, priced_on=day)
    assert ("over 18 months ago" in said(result.warnings)) == is_old


def test_a_suppliers_price_that_nobody_gave_makes_no_saving(home):
    catalog = catalog_with(home, "rate-4")
    parts = {"customer": {"class": "industrial", "utility": "nicor", "current_rate": "4"}}
    for factors, is_saving in (
        ({}, False),
        ({"gas_price": "0.3"}, False),
        ({"supplier_price": "0.3"}, True),
    ):
        result = compare(worked("plant", **parts, factors=factors), catalog)
        assert result.choice("77").difference < 0
        assert (result.saving is not None) == is_saving


@pytest.mark.parametrize(
    "name", sorted(p.name for p in CASES.glob("*.json") if "expected" not in p.name)
)
def test_the_answer_is_under_fifty_words(catalog, name):
    result = compare(parse_case(json.loads((CASES / name).read_bytes())), catalog)
    assert len(phrases.outcome(say, result).split()) < 50


def test_spoken_amounts_have_few_digits():
    amounts = ("86.23", "871.80", "1034.76", "7650.76", "66672", "148490", "-29484.69")
    spoken = ["$86", "$872", "$1,030", "$7,700", "$66,700", "$148,000", "−$29,500"]
    assert [about(Decimal(amount)) for amount in amounts] == spoken


def test_whole_dollars_add_up():
    amounts = [Decimal(each) for each in ("1.5", "1.6", "1.5", "-0.4")]
    assert in_whole_dollars(amounts) == [1, 2, 1, 0]  # Each rounded by itself would add up to 6.


@pytest.mark.parametrize(("limit", "expected"), [(-1, None), (0, 0), (50, 7), (10_000, None)])
def test_a_search_is_right_for_a_cost_that_is_no_straight_line(limit, expected):
    assert last_within(lambda x: x * x, Decimal(limit), 100, Decimal(1)) == expected
