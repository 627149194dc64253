"""What a home on a fixed bill hears about leaving it or renewing it."""

import pytest

from desktop.text import phrases
from rates_db import compare
from tests.helpers import HOME, case, said, say

ON_FIXED = {"utility": "nipsco", "current_rate": "251"}
TERMS = {"fixed_amount": 104, "term_start": "2023-12"}


def home(catalog, kind="residential", customer=ON_FIXED, reason="leave_or_renew", **terms):
    return compare(case(HOME, kind, customer, reason=reason, terms=terms), catalog)


@pytest.mark.parametrize(
    ("reason", "customer", "terms"),
    [
        ("leave_or_renew", ON_FIXED, TERMS),
        ("level_payments", ON_FIXED, TERMS),
        ("level_payments", {"utility": "nipsco"}, {}),
    ],
)
def test_no_figure_is_given_on_a_guess_at_the_base_rate(catalog, reason, customer, terms):
    advice = home(catalog, None, customer, reason, **terms).advice
    assert phrases.question(say, advice) == "Is this a home or a business?"
    assert advice.ask.place == ("customer", "class")
    assert ("$" in said(advice.say), len(advice.board.columns)) == (False, 1)


def test_a_base_rate_that_was_given_needs_no_class(catalog):
    assert "$" in said(home(catalog, None, **TERMS, base_rate="211").advice.say)
    on_base = {"utility": "nipsco", "current_rate": "211"}
    assert "$" in said(home(catalog, None, on_base, "level_payments").advice.say)


def read_out(result, code):
    return " ".join(say(item) for item in result.read_out(code))


def test_a_notice_leads_and_leaving_is_read_out_as_one_estimate(catalog):
    result = home(catalog, **TERMS, renewal_amount=97)
    script = said(result.advice.say)
    assert script.startswith("Renewing DependaBill would cost $104 a month, with tax.")
    assert "Going by that, our budget plan is about $97 with tax" in script
    assert script.endswith("Your term ends in Nov 2024.")
    for code in ("211", "budget"):
        items = read_out(result, code)
        assert items.startswith("We estimate a ")
        assert "limited to $499. Leaving at the end of your term is free." in items
        assert "could owe up to" not in items
    assert "back from your renewal notice, less the program's fee" in read_out(result, "budget")
    assert read_out(result, "251").endswith("Your renewal notice sets your new amount.")


def test_with_no_notice_only_the_leaving_figure_is_said(catalog):
    advice = home(catalog, **TERMS).advice
    assert [say(each).split(" would ")[0] for each in advice.say] == ["Leaving this month"]
    assert advice.ask.place == ("terms", "renewal_amount")


def test_with_no_start_of_term_the_amount_has_its_tax_and_only_the_cap_is_known(catalog):
    result = home(catalog, fixed_amount=104)
    assert said(result.advice.say) == "DependaBill now costs you $111 a month, with tax."
    assert "you could owe up to $499" in read_out(result, "211")


def test_no_charge_is_read_out_in_the_terms_last_month(catalog):
    result = home(catalog, fixed_amount=104, term_start="2023-07")
    assert read_out(result, "211").startswith("Leaving at the end of your term is free.")
