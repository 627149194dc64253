from decimal import Decimal

import pytest

from desktop.text import phrases
from rates_db import compare
from rates_db.storage.catalog.files import read_folder
from rates_db.storage.catalog.store import own_store
from tests.helpers import DATA, DINER, case, say, worked

WESTFIELD = {"utility": "westfield", "current_rate": "D40", "alternate_fuel": True}


def outcome(catalog, *arguments, **parts):
    result = compare(case(*arguments, **parts), catalog)
    return result, f"{phrases.outcome(say, result)} {phrases.question(say, result)}"


def test_a_saving_on_d50_mentions_interruption_and_backup_fuel(catalog):
    result, text = outcome(catalog, [60_000] * 12, customer=WESTFIELD)
    assert result.claims.saving == result.rate("D40").total - result.rate("D50").total
    assert all(
        words in text
        for words in ("less than D40", "interrupted", "backup fuel", "leaves out 3 charges")
    )


def test_no_saving_is_claimed_until_the_utility_is_known(catalog):
    result, text = outcome(catalog, [60_000] * 12, customer=WESTFIELD | {"utility": "any"})
    assert result.claims.saving is None
    assert "lowest of these service areas" in text
    assert text.endswith("Which utility serves this address?")


def test_an_unconfirmed_rate_brings_its_question_and_no_saving(catalog):
    result, text = outcome(catalog, [60_000] * 12, customer=WESTFIELD | {"alternate_fuel": None})
    assert result.claims.saving is None
    assert text.endswith("Do you have a backup fuel?")


@pytest.mark.parametrize(
    ("monthly", "near"), [(37_499, False), (37_500, True), (45_833, True), (45_834, False)]
)
def test_borderline_is_within_ten_percent(catalog, monthly, near):
    _, text = outcome(catalog, [monthly] * 12, customer=WESTFIELD)
    assert ("borderline" in text) == near


def test_borderline_when_a_normal_year_would_cross(catalog):
    result, text = outcome(catalog, [t * 37 for t in DINER], customer=WESTFIELD)
    assert result.therms < 450_000
    assert "D50 is borderline" in text


def test_a_sole_rate_is_not_advice(catalog):
    result, text = outcome(catalog, customer=WESTFIELD)
    assert "the only eligible rate here" in text
    assert phrases.standing(say, result.rate("D40"), result) == "Current rate"


def test_a_rate_always_at_its_minimum_is_never_put_forward(catalog):
    result, text = outcome(catalog, customer={"utility": "nicor"})
    assert (result.lowest, result.claims.best) == ("77", None)
    assert "not suited" in text


def test_the_fixed_bill_is_never_a_saving(catalog):
    customer = {"class": "residential", "utility": "nipsco", "current_rate": "211"}
    result = compare(worked("real-home", customer=customer), catalog)
    text = phrases.outcome(say, result)
    assert result.claims.saving is None
    assert "$160 more than paying as you go, for a level bill ($103 in a normal year)" in text
    assert "an illustration, not your enrollment amount" in text


def test_part_of_a_year_is_never_called_a_year(catalog):
    _, text = outcome(catalog, DINER[:3], customer=WESTFIELD)
    assert "for these 3 bills" in text
    assert " a year" not in text


def test_supplier_gas_against_company_gas_needs_the_suppliers_price(home):
    catalog = own_store(home).add(read_folder(DATA / "rate-4"), "test", "test")
    parts = {"customer": {"class": "industrial", "utility": "nicor", "current_rate": "4"}}
    assumed = compare(worked("plant", **parts), catalog)
    given = compare(worked("plant", **parts, factors={"supplier_price": Decimal("0.3")}), catalog)
    assert (assumed.claims.best, assumed.claims.saving) == ("77", None)
    assert "supplier's gas price is known" in phrases.outcome(say, assumed)
    assert given.claims.saving > 0
