"""Each kind of caller gets a true answer."""

import json
import re
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.export import as_text
from desktop.text import phrases
from desktop.text.wording import about
from rates_db import compare, open_catalog, parse_case
from rates_db.base.bisection import last_within
from rates_db.base.money import in_whole_dollars, whole
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents, laid_over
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
TAX = Decimal("1.07")
LARGE = [60_000] * 12


def told(result):
    """All that the representative says: the answer, what is read out, and the question."""
    advice = result.advice
    parts = (said(advice.say), said(advice.read_out), phrases.question(say, advice))
    return " ".join(filter(None, parts))


def on_board(result):
    return [column.code for column in result.advice.board.columns]


def outcome(catalog, *arguments, **parts):
    result = compare(case(*arguments, **parts), catalog)
    return result, told(result)


def test_a_saving_on_d50_comes_with_interruption_and_the_days_that_would_undo_it(catalog):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD)
    assert result.saving == result.rate("D40").total - result.rate("D50").total
    choice = result.choice("D50")
    # D40's three riders may come to a credit of 2¢ a therm, or a charge of 15¢, with 7% tax.
    assert abs(choice.high - (choice.difference + 720_000 * Decimal("0.02") * TAX)) < 1
    assert abs(choice.low - (choice.difference - 720_000 * Decimal("0.15") * TAX)) < 1
    # The least gain, at $1 on each of a February day's 2,069 therms
    for words in ("D50 would save you at least $17,400", "interrupted", "about 9 busy days"):
        assert words in text
    assert "left out 3 charges" in text


def test_the_letter_and_its_added_page_give_one_count_of_days_on_backup_fuel(catalog):
    result = compare(worked("choice-hospital", analysis={"fuel_price": "2.5"}), catalog)
    page = as_text(ANALYSES["curtailment"].exhibit(say, result, None))
    days = re.search(r"about (\d+) busy days", told(result))[1]
    assert f" {days} such days would wipe that out" in " ".join(page.split())


def test_no_saving_is_claimed_until_the_utility_is_known(catalog):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD | {"utility": "any"})
    assert (result.saving, result.choices) == (None, ())
    assert "lowest of these service areas" in text
    assert text.endswith("Which utility serves your address?")


@pytest.mark.parametrize(("fuel", "is_asked"), [(None, True), (False, False)])
def test_a_backup_fuel_is_given_its_worth_and_is_no_saving(catalog, fuel, is_asked):
    result, text = outcome(catalog, LARGE, customer=WESTFIELD | {"alternate_fuel": fuel})
    assert result.saving is None
    assert "With a backup fuel you could qualify for D50, and save at least $17,400 a year." in text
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
    result, text = outcome(catalog, therms, customer=WESTFIELD)
    assert ("a specialist must review" in text) == near == (result.advice.next_step == "refer")


def test_with_nothing_on_offer_it_says_what_was_compared(catalog):
    result, text = outcome(catalog, customer=WESTFIELD)
    assert "The other rate on file is not open to you. You do not need to do anything." in text
    assert on_board(result) == ["D40"]


@pytest.mark.parametrize(("months", "is_suited"), [(6, True), (7, False)])
def test_a_minimum_is_always_said_and_over_half_the_months_is_not_suited(
    catalog, months, is_suited
):
    therms = [100] * months + [900_000] * (12 - months)
    result, text = outcome(catalog, therms, customer={"utility": "nicor"})
    words = f"$24,000 monthly minimum would apply in {months} of 12 bills, adding about"
    assert (words if is_suited else "for larger users: it has a minimum of $24,000") in text
    assert (result.choice("77").verdict == "not_open") != is_suited


def test_a_home_hears_its_own_rate_and_the_fixed_bill_by_name_and_month(catalog):
    result = compare(worked("choice-home"), catalog)
    assert said(result.advice.say) == (
        "By our figures, your use costs about $872 a year. We have nothing cheaper. You do not "
        "need to do anything. For level payments, DependaBill is about $86 a month, and the "
        "budget plan $81."
    )
    for words in ("$68 more", "optional", "likely", "12 months", "$387, before tax", "over 15%"):
        assert words in told(result)


def test_a_call_for_level_payments_is_answered_in_a_typical_year(catalog):
    advice = compare(worked("choice-home", reason="level_payments"), catalog).advice
    assert (advice.choice.id, advice.verdict, advice.next_step) == ("251", "steadier", "sign_up")
    assert [(say(column.large), say(column.monthly)) for column in advice.board.columns] == [
        ("$31 to $153", "Varies by month; $967 a year"),
        ("$86 a month", "$1,035 a year"),
        ("$81 a month", "$967 a year"),
    ]
    assert "A typical year costs $68 more than on the regular rate" in said(advice.say)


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
    assert "$" not in text
    assert text.endswith("What is your fixed amount each month, before tax?")


def test_leaving_is_at_the_prices_that_the_agreed_amount_implies(catalog):
    """After a summer she has paid for far more gas than she used, whatever its price."""
    terms = {"fixed_amount": "110", "termination": {"actual_therms": [20, 18, 18, 24]}}
    leaving = compare(worked("choice-home-enrolled", terms=terms), catalog).rate("251")
    # Her $1,320 is $209.68 of customer charges with their fee, and the rest is for 1,041 therms.
    used = 4 * Decimal("17.4731") + 80 * (1320 - Decimal("209.68")) / 1041
    assert abs(leaving.fixed_bill.termination.adjustment - (used - 440)) < Decimal("0.05")


def test_after_a_winter_on_a_low_agreed_amount_she_is_not_charged_todays_prices(catalog):
    terms = {"fixed_amount": "50", "termination": {"actual_therms": [150, 175]}}
    leaving = compare(worked("choice-home-enrolled", terms=terms), catalog).rate("251")
    used = 2 * Decimal("17.4731") + 325 * (600 - Decimal("209.68")) / 1041
    assert abs(leaving.fixed_bill.termination.adjustment - (used - 100)) < Decimal("0.05")


def test_leaving_goes_by_the_agreed_amount_and_term(tmp_path):
    given = json.loads((CASES / "choice-home-enrolled.json").read_bytes())
    given["terms"]["term_start"] = "2024-03"
    (path := tmp_path / "case.json").write_text(json.dumps(given))
    text = " ".join(run("analyze", "leave", path).split())
    assert "Mar 2024 to Feb 2025" in text
    assert "Leaving at the end of this month" in text
    assert "$466.56" in text  # The cap: 40% of twelve times $97.20.


def test_a_plant_with_no_offer_hears_the_price_to_beat_and_no_difference(catalog):
    text = told(compare(worked("choice-plant-paid", terms={"paid": 5_260_000}), catalog))
    assert "Rate 77 costs less only with a supplier's price under 33.8¢ a therm" in text
    assert "left out 6 charges" in text
    assert "147," not in text


def test_the_price_to_beat_is_not_said_on_an_assumed_gas_price(catalog):
    result = compare(worked("choice-diner-offer-against-assumed-gas"), catalog)
    assert result.choice("D40+1").price_to_beat == Decimal("0.35")
    assert "beat" not in told(result)
    assert told(result).endswith("On your Jan 2024 bill, what is the price for the gas itself?")


def test_an_offers_fee_is_said_and_is_in_its_break_even(catalog):
    offers = [{"price": "0.39", "monthly_fee": "4.95"}]
    text = told(compare(worked("choice-home-real-prices", offers=offers), catalog))
    assert "We counted the supplier's fee of $4.95 a month." in text
    assert "if our gas averaged over 45.5¢ a therm" in text  # 39¢ + 12 × $4.95 ÷ 910


@pytest.mark.parametrize("price", ["39", "4.10", "0.041"])
def test_an_offer_that_is_likely_in_another_unit_is_queried_first(catalog, price):
    _, text = outcome(catalog, customer=WESTFIELD, offers=[{"price": price}])
    assert text.startswith("That offer's price looks unusual")
    assert text.endswith("for a therm or a dekatherm?")


def test_a_guess_at_a_suppliers_price_has_no_column_beside_a_real_offer(catalog):
    result = compare(worked("choice-school-billed"), catalog)
    assert on_board(result) == ["paid", "STS+1"]


def test_a_home_at_nicor_hears_that_its_own_rate_was_not_priced(catalog):
    result, text = outcome(catalog, HOME, "residential", {"utility": "nicor"})
    assert text == (
        "We have no prices for your own rate, and the one on file is not open to you. "
        "A specialist must review your rate."
    )
    assert result.advice.next_step == "refer"


@pytest.mark.parametrize("rate", [{}, {"current_rate": "other"}])
@pytest.mark.parametrize("terms", [{}, {"paid": 60_000}])
def test_a_plant_for_which_nothing_was_priced_is_referred(catalog, rate, terms):
    customer = {"utility": "nicor"} | rate
    advice = compare(case([6933] * 12, "industrial", customer, terms=terms), catalog).advice
    text = said(advice.say)
    assert text.endswith("We have no other rate on file for you, so a specialist must check.")
    assert (advice.next_step, len(text.split()) <= 35) == ("refer", True)


@pytest.mark.parametrize("gas", [{}, {"nipsco.gas": "0.56"}, {"nipsco.gas": "0.95"}])
def test_a_teaser_says_its_jump_and_does_not_look_level(catalog, gas):
    offers = [{"name": "Sample Energy", "price": "0.39", "months": 3, "then": "0.79"}]
    given = case(HOME, "residential", {"utility": "nipsco"}, offers=offers, factors=gas)
    advice = compare(replace(given, reason="offer"), catalog).advice
    text = said(advice.say)
    assert text.endswith("After 3 months its price goes to 79¢ a therm.")
    assert len(text.split()) <= 35
    for column in (each for each in advice.board.columns if each.total):
        assert re.fullmatch(r"\$\d+ to \$\d+ a month", say(column.monthly))


def test_the_same_delivery_reads_alike_under_now_and_under_each_offer(catalog):
    offers = [{"price": f"0.4{digit}3"} for digit in range(3)]
    for extra in range(6):
        therms = [HOME[0] + extra, *HOME[1:]]
        result = compare(case(therms, "residential", {"utility": "nipsco"}, offers=offers), catalog)
        rates = [result.now.rate, *(each.rate for each in result.choices if each.rate.offer)]
        assert len({rate.whole_subtotals["delivery"] for rate in rates}) == 1
        assert all(sum(rate.whole_subtotals.values()) == whole(rate.total) for rate in rates)


@pytest.mark.parametrize(
    ("rate", "standing"), [({}, "Assumed"), ({"current_rate": "211"}, "Current")]
)
def test_level_payments_say_whether_the_rate_is_assumed(catalog, rate, standing):
    given = case(HOME, "residential", {"utility": "nipsco"} | rate, reason="level_payments")
    assert say(compare(given, catalog).advice.board.columns[0].standing) == f"{standing} rate"


def test_an_offer_by_the_month_and_its_terms(catalog):
    offer = {"price": ["0.50"] + ["0.30"] * 11, "months": 6, "exit_fee": 50}
    parts = {"customer": WESTFIELD, "factors": {"westfield.s1": "0.40"}, "offers": [offer]}
    result, text = outcome(catalog, [100] * 12, **parts)
    assert result.rate("D40+1").subtotals["supply"] == 6 * 30 + 6 * 40  # January is after its term.
    assert "for only 6 months" in text
    assert "costs $50.00" in text


def test_buildings_are_advised_one_by_one(catalog):
    buildings = [
        {"name": "Hospital", "usage": year(LARGE)},
        {"name": "Clinic", "usage": year(DINER)},
    ]
    result, text = outcome(catalog, [], customer=WESTFIELD, buildings=buildings)
    assert "Hospital: D50 would save you at least $17,400 a year. Clinic should stay" in text
    now, best = (column.rate for column in result.advice.board.columns)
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
    assert "We need a full year of use to tell whether D50" in told(result)
    assert (result.choice("D50").depends_on.name, result.saving) == ("usage", None)
    assert "a year." not in told(result)


def test_a_summer_bill_gives_no_yearly_figure(catalog):
    _, text = outcome(catalog, HOME[:1], "residential", NIPSCO, estimate={"shape": "heating"})
    assert "$" not in text
    assert "a winter bill" in text


def billed_at(catalog, gas_price):
    dear = compare(case(customer=WESTFIELD, factors={"gas_price": gas_price}), catalog)
    return [b | {"billed": paid} for b, paid in zip(year(DINER), dear.now.amounts, strict=True)]


def test_the_match_is_added_to_an_assumed_gas_price_and_leaves_the_sheets_alone(catalog):
    result, _ = outcome(catalog, customer=WESTFIELD, usage=billed_at(catalog, "0.61"))
    assert abs(result.now.match - Decimal("0.26")) <= Decimal("0.00002")
    assert abs(result.now.total - result.now.billed) < Decimal("0.25")
    assert result.rate("D40").total == compare(case(), catalog).rate("D40").total
    assert result.differing_rates == ["D40", "D50"]
    assert "$" not in said(result.advice_with_every_rate.say)


def test_beside_a_known_gas_price_the_match_is_a_line_of_now_and_of_each_choice(catalog):
    parts = {"usage": billed_at(catalog, "0.61"), "offers": [{"price": "0.5"}]}
    result, _ = outcome(catalog, customer=WESTFIELD, factors={"westfield.s1": "0.58"}, **parts)
    for rate in result.own_rates:
        line = next(e for e in line_items(rate) if e.item.label == "Other charges, from your bills")
        assert abs(line.item.price - Decimal("0.03")) <= Decimal("0.00002")


def test_the_match_is_at_the_bills_own_prices_and_now_is_at_todays(home):
    """Gas was 50¢ then and is 70¢ now. The bills show 3¢ of other charges, and no more."""
    for price, day in (("0.5", "2023-01-01"), ("0.7", "2024-06-01")):
        run("catalog", "set", "westfield.s1", price, "--from", day, "--source", "A filing")
    catalog = open_catalog(home)
    then = compare(case(customer=WESTFIELD, factors={"westfield.s1": "0.53"}), catalog).now
    usage = [b | {"billed": paid} for b, paid in zip(year(DINER), then.amounts, strict=True)]
    result, text = outcome(catalog, customer=WESTFIELD, usage=usage)
    assert abs(result.now.match - Decimal("0.03")) <= Decimal("0.00002")
    assert abs(result.now.total - then.total - sum(DINER) * Decimal("0.2") * TAX) < 1
    assert text.startswith("Going by your bills")


def test_with_the_match_turned_off_bills_far_from_now_are_pointed_out(catalog):
    parts = {"usage": billed_at(catalog, "0.61"), "terms": {"match_bills": False}}
    result, text = outcome(catalog, customer=WESTFIELD, **parts)
    assert result.now.match is None
    assert "The gas price may have been different" in said(result.warnings)
    assert not re.search("you pay|were billed", text)


def test_a_school_that_is_on_its_rate_pays_for_no_metering(catalog):
    parts = {"factors": {"sycamore.metering": 2500}, "offers": [{"price": "0.3"}]}
    for rate, once in (("STS", 0), ("other", 2500)):
        customer = {"utility": "sycamore", "current_rate": rate}
        assert outcome(catalog, DINER, "school", customer, **parts)[0].choice("STS+1").once == once


def test_an_analyst_who_narrows_a_range_makes_a_verdict_firm(catalog):
    narrow = replace(catalog.factors["gas_price"], likely=(Decimal("0.33"), Decimal("0.6")))
    given = worked("choice-diner-offer-against-assumed-gas")
    assert compare(given, catalog).advice.verdict == "depends"
    result = compare(given, Catalog(laid_over(Contents(factors=(narrow,)), catalog.contents)))
    assert (result.advice.verdict, result.saving) == ("saves", None)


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
        riders = ("nicor.tsa", "nicor.other", "illinois.municipal_use_tax")
        factors |= dict.fromkeys(riders, "0")
        result = compare(worked("plant", **parts, factors=factors), catalog)
        assert result.choice("77").difference < 0
        assert (result.saving is not None) == is_saving


@pytest.mark.parametrize(
    "name", sorted(p.name for p in CASES.glob("*.json") if "expected" not in p.name)
)
def test_the_answer_is_at_most_35_words(catalog, name):
    result = compare(parse_case(json.loads((CASES / name).read_bytes())), catalog)
    assert len(said(result.advice.say).split()) <= 35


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
