"""What is said of an exemption is true of each rate, and a town's tax has its own question."""

import csv
from decimal import Decimal

import pytest

from rates_db import compare
from tests.helpers import DINER, case, run, say

TOWN = "illinois.pays_municipal_tax"
RATES = {"illinois.municipal_tax": "0.05", "illinois.municipal_use_tax": "0.02"}


def assumed(rate):
    return " ".join(say(each.text) for each in rate.assumptions)


def taxes(rate):
    lines = (line for bill in rate.bills for line in bill.lines if line.item.group == "tax")
    return {line.item.label for line in lines if line.amount}


def test_a_school_is_told_of_every_tax_that_it_is_charged(catalog):
    school = compare(case(DINER, "school"), catalog)
    illinois, indiana = school.rate("77"), school.rate("STS")
    assert taxes(illinois) == {"Illinois Gas Revenue Tax", "Illinois utility fund tax"}
    assert "still pays: Illinois Gas Revenue Tax, Illinois utility fund tax." in assumed(illinois)
    assert "ST-109" not in assumed(illinois)
    assert taxes(indiana) == set()
    assert "A school is assumed to be exempt from Indiana tax." in assumed(indiana)


@pytest.mark.parametrize(
    ("kind", "exempt", "is_listed"),
    [
        ("school", None, True),
        ("commercial", True, True),
        ("school", False, False),
        ("commercial", None, False),
    ],
)
def test_an_indiana_exemption_assumes_its_form(catalog, kind, exempt, is_listed):
    priced = compare(case(DINER, kind, {"tax_exempt": exempt}), catalog)
    for code in ("D40", "STS", "251"):
        assert ("ST-109" in assumed(priced.rate(code))) == is_listed


@pytest.mark.parametrize(
    ("exempt", "answer", "pays"),
    [
        (False, None, True),
        (True, None, False),
        (False, "no", False),
        (True, "no", False),
        (False, "yes", True),
        (True, "yes", True),
    ],
)
def test_a_towns_tax_follows_its_answer_or_else_the_exemption(catalog, exempt, answer, pays):
    answers = {TOWN: answer} if answer else {}
    given = case([1000], customer={"tax_exempt": exempt}, answers=answers, factors=RATES)
    priced = compare(given, catalog)
    lines = priced.rate("77").bills[0].lines
    town = {say(x.item.label): x.amount for x in lines if "municipal" in x.item.charge}
    assert sum("municipal" in x.item.charge for x in lines) == (2 if pays else 0)
    assert town.get("Municipal gas use tax") == (Decimal("20.00") if pays else None)
    assert ("Pays municipal tax: assumed" in assumed(priced.rate("77"))) == (answer is None)
    assert "municipal" not in assumed(priced.rate("D40"))
    assert [rate.code for rate in priced.rates if TOWN in rate.turns_on] == ["77"]


def test_an_extract_answers_for_the_town(tmp_path):
    rows = ["account,class,utility,current_rate,Pays municipal tax,month,therms,billed"]
    answers = enumerate(("", "Y", "No"), start=1)
    rows += [f"{n},industrial,nicor,77,{answer},2024-01,1000,5000" for n, answer in answers]
    (tmp_path / "in.csv").write_text("\n".join(rows))
    run(
        "catalog",
        "set",
        "illinois.municipal_use_tax",
        "0.02",
        "--from",
        "2020-01-01",
        "--source",
        "Law",
    )
    run("audit", tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        over = {row["account"]: Decimal(row["difference"]) for row in csv.DictReader(file)}
    assert (over["1"] - over["2"], abs(over["3"] - over["2"])) == (0, 20)
