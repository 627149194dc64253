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
