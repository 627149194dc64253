"""A made-up utility, added by files alone, is priced, asked about, shown and published."""

import csv
import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from desktop.text import phrases
from rates_db import compare, open_catalog
from tests.helpers import MONTHS, case, catalog_with, pages_of, run, run_json, say, year

HOME = [50] * 5 + [150] * 5 + [50] * 2
SHOP = [205] * 5 + [1025] * 5 + [205] * 2
"""At 1.025 therms a CCF, these are 200 and 1,000 CCF."""

HOME_TOTAL = sum(
    map(
        Decimal,
        (
            "183.00",  # 366 days at $0.50
            "140.00",  # seven summer bills of 50 therms, all within the baseline, at $0.40
            "78.00",  # November: 60 at $0.40 and 90 at $0.60
            "232.80",  # December, January and March: 62 and 88
            "78.40",  # February: 58 and 92
            "550.00",  # 1,100 therms of gas at $0.50
        ),
    )
)
DISCOUNT = Decimal("132.30")  # a quarter of the $529.20 of distribution
SHOP_TOTAL = sum(
    map(
        Decimal,
        (
            "960.00",  # 6,560 therms is the large class: twelve months at $80
            "280.00",  # seven summer bills of 200 CCF at $0.20
            "1500.00",  # five winter bills of 1,000 CCF at $0.30
            "68.33",  # November's mean day, 1,025 / 30, at $2
            "198.39",  # December's, January's and March's, 1,025 / 31: $66.13 each
            "70.69",  # February's, 1,025 / 29
            "395.85",  # seven bills held at 80% of February's: $56.55 each
            "3280.00",  # 6,560 therms of gas at $0.50
        ),
    )
)


@pytest.fixture
def book(home):
    return catalog_with(home, "sample-gas")


def home_case(**answers):
    return case(HOME, "residential", {"utility": "sample", "current_rate": "R1"}, answers=answers)


def shop_case(therms=SHOP):
    usage = [bill | {"btu_factor": "1.025"} for bill in year(therms)]
    return case(customer={"utility": "sample"}, usage=usage, answers={"town": "Outside"})


def test_a_home_with_and_without_the_discount_and_the_town_tax(book):
    def total(**answers):
        return compare(home_case(**answers), book).rate("R1").total

    assert total(town="Outside") == HOME_TOTAL == Decimal("1262.20")
    assert total(town="Outside", low_income=True) == HOME_TOTAL - DISCOUNT
    assert total(town="Alder", low_income=True) == (HOME_TOTAL - DISCOUNT) * Decimal("1.1")


def test_a_shop_by_season_volume_ratchet_and_usage_class(book):
    assert compare(shop_case(), book).rate("G2").total == SHOP_TOTAL == Decimal("6753.26")
    small = compare(shop_case([205] * 12), book).rate("G2")
    assert small.bills[0].lines[0].amount == 30


def test_a_usage_class_is_not_included_without_a_year_of_bills(book):
    rate = compare(shop_case(SHOP[:3]), book).rate("G2")
    assert [str(each.label) for each in rate.omissions] == [
        "Customer charge, small",
        "Customer charge, large",
    ]


def test_a_default_is_assumed_and_a_question_without_one_is_asked(book):
    result = compare(home_case(), book)
    rate = result.rate("R1")
    assert phrases.question(say, result.advice) == "Is the address in Alder or outside it?"
    assert [str(each.label) for each in rate.omissions] == ["Town tax"]
    assert "Energy assistance: assumed to be no." in [say(a.text) for a in rate.assumptions]
    assert not phrases.question(say, compare(home_case(town="Alder"), book).advice)


def test_the_questions_are_columns_of_an_extract(book, tmp_path):
    rows = [
        f"{account},residential,sample,{answers},{month},{therms}"
        for account, answers in (("1", "Outside,no"), ("2", "Alder,yes"), ("3", "Birch,"))
        for month, therms in zip(MONTHS, HOME, strict=True)
    ]
    extract, out = tmp_path / "extract.csv", tmp_path / "out.csv"
    extract.write_text("\n".join(["account,class,utility,town,low_income,month,therms", *rows]))
    run("batch", extract, "--out", out, "--priced-on", "2024-06-01")
    results = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    assert [row["R1_total"] for row in results] == ["1262.20", "1242.89", ""]
    assert '"Birch" is not a known choice' in results[2]["error"]


@pytest.mark.parametrize(
    ("heading", "cells", "flags"),
    [
        ("CCF,Btu factor", "200,1.025", ()),
        ("Therms,Btu factor", "205,1.025", ()),
        ("CCF", "200", ("--btu-factor", "1.025")),
    ],
)
def test_a_files_own_btu_factor_gives_back_its_ccf(book, tmp_path, heading, cells, flags):
    path = tmp_path / "bills.csv"
    path.write_text(f"Month,{heading}\n2024-06,{cells}\n")
    rate = run_json("compare", path, "--class", "commercial", *flags)["rates"][-2]
    (line,) = (x for x in rate["bills"][0]["lines"] if x["label"] == "Summer delivery")
    assert (Decimal(line["quantity"]), line["amount"]) == (200, "40.00")
    assert "1.037" not in json.dumps(rate["assumptions"])


def test_the_sheet_view_and_both_letters_use_each_charges_own_unit(book):
    sheet = " ".join(run("catalog", "show", "G2").split())
    for words in ("$0.30 CCF; in Nov", "over 5,000 therms a year", "80%"):
        assert words in sheet
    desk = Desk()
    for language, units in (("en", "366 days"), ("es", "366 días")):
        given = home_case(town="Alder")
        priced = desk.compare(replace(given, customer=replace(given.customer, language=language)))
        assert units in pages_of(desk.preview(priced, QuoteOptions()))[1]


def test_it_survives_an_export_and_a_publication(book, tmp_path, monkeypatch):
    (share := tmp_path / "share").mkdir()
    run("catalog", "export", tmp_path / "export")
    run("catalog", "publish", share)
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "importer"))
    run("catalog", "import", tmp_path / "export")
    assert open_catalog().version == book.version
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "follower"))
    monkeypatch.setenv("RATEDESK_SHARE", str(share))
    run("sync")
    assert Desk().compare(shop_case()).rate("G2").total == SHOP_TOTAL


def test_a_mistyped_question_column_is_named(book, tmp_path):
    extract = tmp_path / "extract.csv"
    extract.write_text("account,low_incme,month,therms\n1,yes,2024-01,100\n")
    assert "not used: low_incme." in run("batch", extract, "--out", tmp_path / "out.csv")
