"""An offer's fees are asked about when nobody gave them."""

import pytest

from rates_db import compare
from tests.helpers import HOME, case, said


def offered(catalog, **offer):
    parts = {"reason": "offer", "offers": [offer], "factors": {"gas_price": "0.6"}}
    return compare(case(HOME, "residential", {"utility": "nipsco"}, **parts), catalog)


@pytest.mark.parametrize(("price", "verdict"), [("0.4", "saves"), ("0.9", "costs_more")])
def test_a_settled_offer_brings_the_questions_about_its_term_and_fees(catalog, price, verdict):
    assert offered(catalog, price=price).advice.ask.place == ("offers", 0, "months")
    result = offered(catalog, price=price, months=12)
    advice = result.advice
    assert (advice.verdict, advice.ask.place) == (verdict, ("offers", 0, "monthly_fee"))
    items = said(result.read_out(advice.choice.id))
    assert "any fee for leaving early, and about the price after the term" in items


def test_fees_of_zero_are_answers(catalog):
    result = offered(catalog, price="0.4", months=12, monthly_fee=0, exit_fee=0)
    assert result.advice.ask is None
    assert "Ask the supplier" not in said(result.read_out(result.advice.choice.id))
