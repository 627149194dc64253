"""Each reason for calling gets its own short answer, on a board that agrees with itself."""

import json
import re
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.comparison import month_chart
from desktop.exhibits.export import as_text
from desktop.text import phrases
from desktop.text.wording import wording
from rates_db import compare, parse_case
from rates_db.base.money import spoken_step, whole
from rates_db.model.catalog import Catalog
from tests.callers import HOSPITAL, KINDS, caller
from tests.helpers import CASES, DATA, DINER, HOME, case, said, say, worked, year

REASONS = ("compare", "high_bill", "level_payments", "offer", "leave_or_renew", "new_service")
NIPSCO = {"utility": "nipsco"}
WESTFIELD = {"utility": "westfield", "current_rate": "D40", "alternate_fuel": True}
ENROLLED = {"fixed_amount": "97.20", "term_start": "2024-03"}
OFFER = {"name": "Sample Energy", "price": "0.30"}
JANUARY = {"usage": [{"month": "2024-01", "therms": 175}], "estimate": {"shape": "heating"}}


def enrolled(**terms):
    return worked("choice-home-enrolled", reason="leave_or_renew", terms=terms)


def on_oil(utility="nipsco", fuel="oil", **parts):
    customer = {"utility": utility, "current_rate": "other"}
    return case(HOME, "residential", customer, given_in=fuel, terms={"paid": 2300}, **parts)


def campus(**parts):
    uses = {"Hospital": HOSPITAL, "Laundry": [38_000] * 12, "Clinic": DINER}
    buildings = [{"name": name, "usage": year(therms)} for name, therms in uses.items()]
    return case(customer=WESTFIELD, usage=None, buildings=buildings, **parts)


def _callers():
    files = [*CASES.glob("*.json"), *(DATA / "callers").glob("*.json")]
    found = {
        path.stem: parse_case(json.loads(path.read_bytes()))
        for path in sorted(files)
        if "expected" not in path.name
    }
    return (found | {kind: caller(kind) for kind in KINDS}) | {
        "leaving": enrolled(**ENROLLED),
        "leaving with a notice": enrolled(**ENROLLED, renewal_amount=118),
        "oil": on_oil(),
        "oil with an offer": on_oil(offers=[OFFER]),
        "propane at any utility": on_oil("any", "propane"),
        "one winter bill": case([], "residential", NIPSCO, **JANUARY),
        "one bill and an offer": case([], "residential", NIPSCO, offers=[OFFER], **JANUARY),
        "three answers": campus(),
        "three answers to an offer": campus(offers=[OFFER], factors={"gas_price": "0.5"}),
    }


CALLERS = _callers()


def dollars_in(text):
    return [Decimal(each.replace(",", "")) for each in re.findall(r"\$([\d,]*\d)", say(text))]


def check_captions(board):
    """A caption's difference is that of the yearly figures which the columns show."""
    for column in (each for each in board.columns if each.remark):
        gap = re.match(r"(?:About )?\$([\d,]+) (more|less)( than regular)?", say(column.remark))
        if gap is None:
            continue
        base = board.columns[0]
        if gap[3]:
            base = next(c for c in board.columns if c.rate and c.rate.tariff.role == "base")
        for each in (base, column):
            assert whole(each.total) in dollars_in(each.large) + dollars_in(each.monthly or "")
        shown = whole(column.total) - whole(base.total)
        stated = Decimal(gap[1].replace(",", "")) * (1 if gap[2] == "more" else -1)
        assert abs(stated - shown) <= spoken_step(shown) - 1


def check_mark(board):
    marked = board.column(board.marked)
    if marked:
        is_five = board.columns[0].rate and say(board.columns[0].title) != "Now"
        rivals = [c for c in board.columns if c.state == "open"] if is_five else board.columns[:1]
        assert all(marked.total <= each.total for each in rivals)


def check_shades(board, catalog, day):
    places = {rate.code: at for at, rate in enumerate(catalog.rates(day))}
    assert all(c.shade == places.get(c.code, c.shade) for c in board.columns)
    now, *others = board.columns
    assert now.shade not in [each.shade for each in others]
    if say(now.title) == "Now":
        assert now.code in places or now.shade not in places.values()
    shades = {say(each.name): each.shade for each in reversed(board.columns)}
    assert all(s.shade == shades[s.name] for s in month_chart(say, board, board.columns).series)


@pytest.mark.parametrize("name", CALLERS)
def test_for_every_reason_the_script_is_short_and_each_board_agrees_with_itself(catalog, name):
    spanish = wording("es")
    for reason in REASONS:
        result = compare(replace(CALLERS[name], reason=reason), catalog)
        for advice in (result.advice, result.advice_with_every_rate):
            assert len(said(advice.say).split()) <= 35, (reason, said(advice.say))
            assert spanish.sentences(advice.say) != said(advice.say)
            check_captions(advice.board)
            check_mark(advice.board)
            check_shades(advice.board, catalog, result.priced_on)


def answered(catalog, given):
    result = compare(given, catalog)
    advice = result.advice
    codes = [column.code for column in advice.board.columns]
    return said(advice.say), phrases.question(say, advice), codes


def read_out(result, code):
    return [say(item) for item in result.read_out(code)]


def test_what_is_read_out_is_that_of_one_choice_and_ends_with_one_sentence_of_assumptions(catalog):
    result = compare(caller("fixed"), catalog)
    fixed, budget = read_out(result, "251"), read_out(result, "budget")
    for words in ("optional", "not a savings plan", "12 months", "$387, before tax", "15%"):
        assert words in " ".join(fixed)
    assert (len(fixed), len(budget), "you may owe a balance" in budget[0]) == (5, 2, True)
    assert fixed[-1] == (
        "This estimate assumes a gas price and leaves out some charges; it is not an offer, and "
        "locks in no price."
    )
    assert [result.read_out(code) for code in ("211", "D40", "paid", None)] == [()] * 4


def test_nothing_is_read_out_for_a_rate_that_cannot_be_taken(catalog):
    assert compare(caller("within_reach"), catalog).read_out("D50") == ()
    five = compare(caller("five"), catalog)
    assert (five.read_out("77"), len(five.read_out("251"))) == ((), 5)


def test_the_best_for_each_building_is_read_out_with_that_buildings_terms(catalog):
    items = " ".join(read_out(compare(campus(), catalog), "advised"))
    assert "Hospital: Service can be interrupted" in items
    assert "near D50's limit, so a specialist must review it" in items


def test_leaving_is_read_out_with_any_choice_but_the_renewal(catalog):
    result = compare(enrolled(**ENROLLED, renewal_amount=118), catalog)
    assert "limited to $467" in read_out(result, "budget")[0]
    assert "$467" not in " ".join(read_out(result, "251"))


def test_level_payments_from_one_winter_bill_are_called_an_estimate_with_a_range(catalog):
    given = case([], "residential", NIPSCO, reason="level_payments", offers=[OFFER], **JANUARY)
    script, _, codes = answered(catalog, given)
    assert re.match(
        r"DependaBill is one fixed monthly amount. Our estimate is \$\d+, give or", script
    )
    assert ("budget plan" in script, codes) == (True, ["211", "251", "budget"])


def test_a_utility_with_no_fixed_bill_has_the_budget_plan_alone(catalog):
    tariffs = tuple(
        replace(each, budget_plan="Equal pay") if each.code == "D40" else each
        for each in catalog.contents.tariffs
    )
    with_plan = Catalog(replace(catalog.contents, tariffs=tariffs))
    script, _, codes = answered(
        with_plan, case(HOSPITAL, customer=WESTFIELD, reason="level_payments")
    )
    assert ("the budget plan" in script, codes) == (True, ["D40", "budget"])


def test_no_plan_is_made_up_for_a_rate_that_has_none_on_file(catalog):
    assert answered(catalog, case(customer=WESTFIELD, reason="level_payments"))[0] == (
        "We have no level payment plan on file for your rate, so a specialist must check. "
        "By our figures, your use averages about $691 a month."
    )


@pytest.mark.parametrize("reason", ["level_payments", "offer", "leave_or_renew"])
def test_with_no_utility_a_reason_waits_for_it(catalog, reason):
    script, question, _ = answered(catalog, case(reason=reason))
    assert ("$" in script, question) == (False, "Which utility serves your address?")


def test_an_offer_has_the_board_to_itself_and_with_none_there_is_a_price_to_beat(catalog):
    parts = {"customer": WESTFIELD, "reason": "offer", "factors": {"westfield.s1": "0.5"}}
    assert answered(catalog, case(HOSPITAL, offers=[OFFER], **parts))[2] == [
        "D40",
        "D50+1",
        "D40+1",
    ]
    assert answered(catalog, case(HOSPITAL, **parts)) == (
        "To save you money, a supplier must beat 50¢ a therm, with any fees counted in.",
        "What price did the supplier offer?",
        ["D40"],
    )


@pytest.mark.parametrize(
    ("terms", "question"),
    [
        ({}, "What is your fixed amount each month"),
        ({"fixed_amount": 97}, "In which month did your current term start?"),
        ({"fixed_amount": 97, "term_start": "2023-03"}, "That term is not running now."),
        (ENROLLED, "If you have a renewal notice"),
    ],
)
def test_leave_or_renew_asks_for_what_is_missing(catalog, terms, question):
    assert answered(catalog, enrolled(**terms))[1].startswith(question)


def test_leaving_goes_by_the_terms_own_bills_and_is_the_analysiss_figure(catalog):
    """Her bills have March to May, and June is as expected."""
    result = compare(enrolled(**ENROLLED), catalog)
    june = result.premise.normal_therms[0]
    served = enrolled(**ENROLLED, termination={"actual_therms": [110, 60, 30, june]})
    refund = -compare(served, catalog).rate("251").fixed_bill.termination.total
    assert said(result.advice.say).startswith(
        f"Leaving this month would refund about ${whole(refund)},"
    )
    assert f"a refund of ${refund}" in " ".join(
        as_text(ANALYSES["leave"].exhibit(say, result, None)).split()
    )


def test_a_renewal_is_set_against_the_budget_plan_and_the_regular_rate(catalog):
    terms = {"fixed_amount": "97.20", "term_start": "2023-07", "renewal_amount": 118}
    assert answered(catalog, enrolled(**terms)) == (
        "Renewing DependaBill would cost $126 a month, with tax. Going by that, our budget plan is "
        "about $118 with tax: $99 less in a typical year. Your term ends this month, so "
        "leaving is free.",
        "",
        ["agreement", "211", "251", "budget"],
    )


def test_one_who_is_on_no_fixed_bill_has_nothing_to_leave(catalog):
    script, question, codes = answered(
        catalog, case(HOME, "residential", NIPSCO, reason="leave_or_renew")
    )
    assert ("$" in script, question, codes) == (
        False,
        "Which rate is printed on your bill?",
        ["211"],
    )


@pytest.mark.parametrize(("fuel", "price"), [("oil", "3.50"), ("propane", "2.31")])
def test_a_caller_on_another_fuel_hears_its_price_and_the_comparison(catalog, fuel, price):
    paid = f"You paid $2,300 for {fuel}, at ${price} a gallon."
    script, _, _ = answered(catalog, on_oil("nipsco", fuel))
    assert script.startswith(f"{paid} Gas on Rate 211 costs less only if our gas averages under")
    assert answered(catalog, on_oil("any", fuel))[0].startswith(paid)


def test_a_smaller_factory_hears_the_minimum_and_sees_the_total_among_the_five(catalog):
    customer = {"utility": "nicor", "current_rate": "other"}
    result = compare(case([20_000] * 12, "industrial", customer, terms={"paid": 150_000}), catalog)
    for advice in (result.advice, result.advice_with_every_rate):
        assert "Rate 77 is for larger users: it has a minimum of $24,000 a month" in said(
            advice.say
        )
    column = result.sheets.column("77")
    assert dollars_in(column.large) == [whole(result.rate("77").total)]
    assert (say(column.standing), say(column.remark)) == ("Not suited", "$24,000 monthly minimum")
