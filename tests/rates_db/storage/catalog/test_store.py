import shutil
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from decimal import Decimal

import pytest

import resources
from rates_db import compare, open_catalog
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog.files import read_folder
from tests.helpers import CASES, case, issue, pages_of, run, run_json, say, worked

TODAY = date.today()


@pytest.fixture
def exported(tmp_path):
    run("catalog", "export", tmp_path / "out")
    return tmp_path / "out"


def change(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def d40(priced_on="2024-06-01"):
    return compare(worked("diner", priced_on=priced_on), open_catalog()).rate("D40")


def test_the_tables_hold_exactly_what_the_files_say(catalog):
    assert catalog.version == Catalog(read_folder(resources.FOLDER)).version


def test_the_tables_can_be_queried_and_the_app_prices_from_them(home):
    with closing(sqlite3.connect(home / "catalog.sqlite")) as db, db:
        rows = db.execute(
            """SELECT blocks.size, blocks.price FROM blocks JOIN charges ON charges.key = charge
            JOIN tariffs ON tariffs.key = tariff WHERE code = 'D40'"""
        ).fetchall()
        db.execute("UPDATE factor_values SET value = '0.45' WHERE factor = 'gas_price'")
    assert rows == [("120", "0.3376"), ("380", "0.2448"), (None, "0.2319")]
    assert d40().subtotals["supply"] == Decimal("5379.75")


def test_an_export_reads_back_the_same(exported, catalog):
    assert Catalog(read_folder(exported)).version == catalog.version
    assert "Nothing differs" in run("catalog", "import", exported)
    assert "already holds" in run("catalog", "export", exported, code=2)


def test_one_months_gas_price_changes_that_month_alone_from_its_date():
    before = d40()
    run(
        "catalog",
        "set",
        "gas_price",
        "0.5",
        "--from",
        "2024-07-01",
        "--source",
        "Filing",
        "--month",
        1,
    )
    assert d40().total == before.total
    moved = [
        a.start.month
        for a, b in zip(d40("2024-07-01").bills, before.bills, strict=True)
        if a.total != b.total
    ]
    assert moved == [1]


def test_a_negative_rider_can_be_set():
    run(
        "catalog", "set", "westfield.nta", "-0.01", "--from", "2024-01-01", "--source", "Appendix D"
    )
    assert d40().subtotals["riders"] == Decimal("-119.55")


def test_a_price_ten_times_the_last_needs_confirming(exported, catalog):
    arguments = ("catalog", "set", "gas_price", "35", "--from", "2024-01-01", "--source", "Filing")
    assert "ten times" in run(*arguments, code=2)
    change(exported / "tariffs/d40-2023-04-14.toml", "0.2448", "2.448")
    assert "distribution block 2 price: 2.448" in run("catalog", "import", exported, code=2)
    assert open_catalog().version == catalog.version
    run(*arguments, "--confirm")
    assert d40().subtotals["supply"] == 35 * 11955


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "{ price = 0.2319 }",
            "{ price = 0.2319, size = 9 }",
            "charges row 2, blocks: Give every block but",
        ),
        (", size = 380", "", "so that all usage has a price"),
        ("westfield.nta", "westfield.ntx", 'Did you mean "westfield.nta"?'),
        ("price = 50.56", "price = nan", "is not a number"),
        ("price = 50.56", 'price = "__import__(1)"', "is not a number"),
        ('code = "D40"', 'code = "../D40"', "letters, digits"),
        ('code = "D40"', 'code = "D50"', '"D50 of 2023-04-14" is given 2 times'),
        ('utility = "westfield"', "", "A rate needs a utility"),
        ("price = 50.56", "price = ", "d40-2023-04-14.toml: It is not valid TOML"),
    ],
)
def test_an_import_is_all_or_nothing(exported, catalog, old, new, expected):
    change(exported / "tariffs/d40-2023-04-14.toml", old, new)
    change(exported / "tariffs/sts-2022-07-01.toml", "30.50", "31.50")
    assert expected in run("catalog", "import", exported, code=2)
    assert open_catalog().version == catalog.version


def test_every_files_faults_are_reported(exported):
    for name in ("d40-2023-04-14", "sts-2022-07-01"):
        change(exported / f"tariffs/{name}.toml", 'group = "riders"', 'group = "rider"')
    message = run("catalog", "import", exported, code=2)
    assert "d40-2023-04-14.toml: charges row 3, group" in message
    assert "sts-2022-07-01.toml: charges row 4, group" in message


def test_a_correction_keeps_the_old_rows_marks_quotes_and_can_be_withdrawn(
    exported, desk, home, tmp_path
):
    quote, other = issue(desk), issue(desk, "Sample School", utility="sycamore")
    change(exported / "tariffs/d40-2023-04-14.toml", "50.56", "51.56")
    assert "$12.84" in run("catalog", "import", exported, "--reason", "Typing slip")
    touched = run("catalog", "touched")
    assert (quote.heading.number in touched, other.heading.number in touched) == (True, False)
    assert run("quotes", "show", quote.heading.number).startswith("Touched by a correction")
    run("quotes", "reprint", quote.heading.number, "--pdf", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == quote.pdf
    run("catalog", "withdraw", "D40", "--from", "2023-04-14", "--reason", "It was right")
    assert d40().total == Decimal("8290.34")
    log = run("catalog", "log")
    assert all(
        words in log for words in ("customer price 50.56 → 51.56", "Typing slip", "It was right")
    )
    with closing(sqlite3.connect(home / "catalog.sqlite")) as db:
        assert db.execute("SELECT count(*) FROM tariffs WHERE code = 'D40'").fetchone() == (2,)
        with pytest.raises(sqlite3.IntegrityError):
            db.execute("DELETE FROM log")


def test_a_coming_version_shows_both_totals_and_ends_the_quote(exported, desk):
    soon, file = TODAY + timedelta(10), exported / "tariffs/d40-2023-04-14.toml"
    change(file, "2023-04-14", str(soon))
    change(file, "50.56", "60.56")
    run("catalog", "import", file)
    desk.renew_catalog()
    quote = issue(desk)
    assert quote.heading.valid_until == soon - timedelta(1)
    assert "from $8,290 to $8,419" in pages_of(quote.pdf)[0]


def test_a_coming_rider_or_gas_price_ends_the_quote_only_if_it_moves_a_total(desk):
    def enter(name, value, days):
        run("catalog", "set", name, value, "--from", TODAY + timedelta(days), "--source", "Notice")
        desk.renew_catalog()
        return issue(desk, utility="westfield")

    assert enter("nicor.tsa", "0.01", 3).heading.valid_until == TODAY + timedelta(30)
    assert enter("gas_price", "0.35", 5).heading.valid_until == TODAY + timedelta(30)
    quote = enter("westfield.nta", "0.01", 10)
    assert quote.heading.valid_until == TODAY + timedelta(9)
    assert "from $8,290 to $8,418" in pages_of(quote.pdf)[0]  # 11,955 therms × 1¢, and 7% tax


def test_prices_are_confirmed_only_while_the_sign_off_and_the_gas_price_are_fresh():
    def why(days):
        rate = compare(case(priced_on=TODAY + timedelta(days)), open_catalog()).rate("D40")
        return rate.unconfirmed and say(rate.unconfirmed)

    assert "not yet checked" in why(0)
    riders = ("nta", "energy_efficiency", "regulatory_asset")
    run("catalog", "sign-off", "D40", *(f"--does-not-apply=westfield.{name}" for name in riders))
    assert why(0) == "assumed: Gas price"
    run("catalog", "set", "gas_price", "0.4", "--from", TODAY, "--source", "Filing")
    assert (why(0), why(45), why(46)) == (None, None, "out of date: Gas price")
    assert "last checked" in why(366)
    confirmed = [
        r["prices_confirmed"]
        for r in run_json("compare", CASES / "diner.json", "--priced-on", TODAY)["rates"]
    ]
    assert confirmed == [True, False, False, False, False]


def test_a_new_release_brings_its_tariffs_and_keeps_the_operators_entries(tmp_path, monkeypatch):
    run("catalog", "set", "westfield.nta", "0.01", "--from", "2024-01-01", "--source", "Appendix D")
    run("catalog", "degree-days", "indiana", "2030-01", "1200", "--source", "NOAA")
    run("catalog", "withdraw", "nipsco.settlement", "--reason", "Out of date")
    release = shutil.copytree(resources.FOLDER, tmp_path / "release")
    change(release / "tariffs/d40-2023-04-14.toml", "50.56", "51.56")
    monkeypatch.setattr(resources, "FOLDER", release)
    assert (d40().subtotals["delivery"], d40().subtotals["riders"]) == (
        Decimal("3575.73"),
        Decimal("119.55"),
    )
    assert open_catalog().contents.degree_days["indiana"][date(2030, 1, 1)] == 1200
    assert open_catalog().factors["nipsco.settlement"].values == ()


def test_the_checklist_names_the_document_for_each_gap():
    checklist = run("catalog", "checklist")
    assert all(
        words in checklist for words in ("Appendix D", "Rate 215, Customer charge", "gas_price")
    )
    assert "indiana.sales_tax" not in checklist
    assert "$0.3376" in run("catalog", "show", "D40")
    assert [entry["code"] for entry in run_json("catalog", "list")][:5] == [
        "D40",
        "D50",
        "STS",
        "77",
        "251",
    ]


def test_degree_days_are_read_by_their_header(tmp_path):
    path = tmp_path / "noaa.csv"
    path.write_text(
        'From NOAA\nhdd65,note,Month,place\n"1,200",,2030-01,Indiana\n900.0,,2030-02,indiana'
    )
    assert "2030-01 1200, 2030-02 900" in run("catalog", "import", path)
    revised = run("catalog", "degree-days", "indiana", "2030-02", "910", "--source", "Sample")
    assert "2030-02 910 (was 900)" in revised
    path.write_text("place,month,hdd65\nindiana,2030-13,5\nindiana,2030-03,1.2")
    message = run("catalog", "import", path, code=2)
    assert all(
        words in message for words in ('line 2: "2030-13" is not a month', "line 3: 1.2 is not")
    )
