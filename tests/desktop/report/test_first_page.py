"""What a stranger must be able to tell from page 1 alone."""

import re
from email import message_from_bytes, policy

import pytest
from msgspec.structs import replace

from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.samples import SAMPLES, sample_path
from desktop.services.desk import Desk
from desktop.services.email_draft import email_draft
from rates_db import load_case
from tests.callers import caller
from tests.helpers import DATA, HOME, case, pages_of, said

PATHS = {path.stem: path for path in sorted((DATA / "callers").glob("*.json"))}
PATHS.pop("expected")
PATHS |= {f"sample-{name}": sample_path(name) for name in SAMPLES}
THREE_FIGURES = re.compile(r"\$([\d,]+) a \w+ \$([\d,]+) a \w+ \$([\d,]+) (less|more) a")


def pages(desk, given, **options):
    return pages_of(desk.preview(desk.compare(given), QuoteOptions(**options)))


@pytest.fixture(scope="module")
def letters(filled_home):
    desk = Desk(filled_home)
    return {name: pages(desk, load_case(path)) for name, path in PATHS.items()}


@pytest.mark.parametrize("name", PATHS)
def test_it_is_short_and_says_what_to_do(letters, name):
    first = letters[name][0]
    assert sum(any(map(str.isalnum, word)) for word in first.split()) < 200
    assert re.search("What to do.* call the number on (your bill|our website)", first)
    assert not re.search(r"locks none in|• (•|What to do)|you buy your gas from a supplier", first)
    assert "dekatherm" not in first


def test_the_difference_is_that_of_the_two_figures_and_is_in_the_headline(letters):
    checked = 0
    for name, (first, *_) in letters.items():
        found = THREE_FIGURES.search(first)
        if found is None:
            continue
        now, then, difference = (int(each.replace(",", "")) for each in found.groups()[:3])
        assert then - now == (difference if found[4] == "more" else -difference), name
        headline = first[: found.start()]
        assert f"${found[3]}" in headline or "DependaBill" in headline, name
        checked += 1
    assert checked >= 12


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "home-offer-gas-unknown",
            "Over 49.9¢ switching may save Under 49.9¢ switching does not save",
        ),
        ("home-offer-gas-unknown", "not delivery. Look at several bills, most of all Jan 2024."),
        ("sample-level-payments", "Your rate, in typical weather"),
        ("home-teaser", "Over 51.5¢ switching does not save Under 51.5¢ switching may save"),
        ("home-renewal", "$104 a month $126 a month $22 more a month"),
        ("home-three-summer-bills", "$102 in all $110 in all Not known"),
        ("school-metering", "$2,500 once"),
        ("plant-new-offer", "$5,410,000 a year"),
        ("sample-high-bill", "$138.21 124 therms $198.58 186 therms $60.37 more"),
        ("sample-new-service", "Likely range Best estimate A January bill $680 to $1,550"),
    ],
)
def test_the_large_figures_fit_the_question(letters, name, words):
    assert words in letters[name][0]


def test_exit_terms_are_where_page_1_says(letters):
    seconds = [pages[1] for pages in letters.values() if "Page 2 explains leaving" in pages[0]]
    assert len(seconds) >= 5
    assert all(re.search(r"may end it .* days' written notice", page) for page in seconds)


def test_a_rates_terms_are_not_given_as_the_suppliers(desk, letters):
    assert "Our terms for Rate 77" in letters["plant-new-offer"][1]
    priced = desk.compare(load_case(PATHS["plant-new-offer"]))
    read_out = said(priced.advice.read_out)
    assert "our terms for Rate 77, not the supplier's. The contract runs one year" in read_out


def test_no_plan_is_quoted_beside_payments_that_we_could_not_use(letters):
    assert not re.search(r"\$8[16]\b(?!\.)", " ".join(letters["home-on-budget-plan"]))
    assert "We will ask: Are you on a budget plan?" in letters["home-on-budget-plan"][0]


@pytest.mark.parametrize("name", ["home-dear-gas", "home-offer-dear", "home-teaser"])
def test_a_plan_on_page_2_comes_with_its_risk(letters, name):
    assert "has a term and exit charges" in letters[name][1]
    assert "You may owe a balance later" in letters[name][1]


def test_a_plan_that_is_not_advised_waits_for_page_2(letters):
    first, second = letters["home-billed"]
    assert ("DependaBill" in first, "DependaBill" in second) == (False, True)


@pytest.mark.parametrize("customer", [{}, {"utility": "nipsco"}])
def test_a_home_gets_no_dollars_for_a_rate_that_a_home_cannot_have(desk, customer):
    letter = pages(desk, case(HOME, "residential", customer), all_rates=True)
    assert len(letter) == 2
    assert not re.search(r"\$\d{2,},\d{3}", " ".join(letter))


def test_no_month_is_called_the_highest_of_equal_ones(desk):
    first = pages(desk, case([80] * 12, "residential", {"utility": "nipsco"}))[0]
    assert "highest" not in first.lower()


def test_a_new_building_is_priced_for_the_year_ahead(desk):
    given = load_case(sample_path("new-service"))
    assert desk.compare(given).periods[0].start == given.priced_on


def test_an_accepted_choice_is_not_offered_again(desk):
    first = pages(desk, caller("fixed"), accepted="251")[0]
    assert "You told us that you want DependaBill" in first
    assert not re.search("Before you decide|do nothing", first)


def test_a_rate_that_is_lost_is_still_reviewed_once_another_is_accepted(desk):
    first = pages(desk, load_case(PATHS["hospital-too-small-now"]), accepted="D40")[0]
    assert "To have your rate reviewed" in first


def test_an_offer_of_one_month_is_said_in_the_singular(desk):
    given = load_case(PATHS["school-metering"])
    offers = (replace(given.offers[0], months=1, then=given.offers[0].price),)
    assert "the offer ends after one month." in pages(desk, replace(given, offers=offers))[0]


def test_the_mail_follows_the_page(desk):
    priced = desk.compare(load_case(sample_path("offer")))
    quote = desk.issue(priced, QuoteOptions(), lambda quote: None)
    mail = message_from_bytes(email_draft(quote, desk.settings), policy=policy.default)
    order = "would save you.*You were billed: .*The difference: .*Before you decide:.*What to do:"
    assert re.search(order, mail.get_body().get_content(), re.DOTALL)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("home-teaser-then", "would cost more in 9 of 12 months"),
        ("home-offer-dear", "would cost more in every month"),
        ("hospital", "We estimate the difference at $29,500. That assumes no interruptions."),
        ("home-teaser-then", "We took the offer to start in July."),
        ("home-one-summer-amount", "You were billed $41 for gas that we price at $31"),
        ("home-enrolled", "do nothing. Your plan can renew at a new amount."),
        ("home-enrolled", "Leaving at the end of your term is free"),
        ("home-renewal", "After your term, switch free to the budget plan"),
        ("school-metering", "37 months to earn back, but the offer ends after 12 months"),
        ("school-good-offer", "For a year of your use, without tax."),
    ],
)
def test_nothing_on_the_page_looks_better_than_the_answer(letters, name, words):
    assert words in letters[name][0]
