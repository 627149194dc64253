"""An extract never blends two customers, and never loses one without a word."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

import resources
from desktop.services.desk import Desk
from desktop.services.look_up import required
from tests.accounts import load_accounts, numbered_accounts
from tests.helpers import run, run_json
from tests.rates_db.usage.reading import workbook

ROUNDED = Path(__file__).with_name("accounts-in-e-notation.csv")


@pytest.fixture
def results(tmp_path):
    def of(content, *flags, command="batch", code=0):
        extract, out = tmp_path / "in", tmp_path / "out.csv"
        extract.write_bytes(content.encode() if isinstance(content, str) else content)
        said = run(command, extract, "--out", out, *flags, code=code)
        if code:
            assert not out.exists()
            return said
        with out.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return of


def customer(number):
    return required(Desk(), number).case["customer"]


def test_each_account_that_a_spreadsheet_rounded_has_its_own_error(results):
    *rounded, office = results(ROUNDED.read_text())
    assert [row["name"] for row in rounded] == ["Sample Bakery", "Sample Shop", "Sample Diner"]
    for row in rounded:
        assert "digits are lost. Export the extract again" in row["error"]
        assert row["therms"] == ""
    assert (office["account"], office["therms"], office["error"]) == ("7000301", "1061", "")


def test_a_rounded_account_is_not_loaded():
    said = run("accounts", "load", ROUNDED)
    assert "Loaded 1 account " in said
    assert "3 accounts could not be read" in said
    refused = run("compare", "--account", "4.10023E+12", code=2)
    assert "digits are lost" in refused
    assert "Sample" not in refused
    assert run_json("compare", "--account", "7000301")["therms"] == "1061"


@pytest.mark.parametrize("number", ["4,10023E+12", "4E+12", "4.1e+012", "4.10023E12"])
def test_the_ways_of_rounding(results, number):
    rounded, lettered = results(f"account;month;therms\n{number};2024-01;5\n12E34;2024-01;5")
    assert "digits are lost" in rounded["error"]
    assert lettered["error"] == ""


def test_a_workbook_rounds_a_long_number_too(results):
    (row,) = results(workbook([["account", "month", "therms"], [1.2345678901e17, "2024-01", 5]]))
    assert "digits are lost" in row["error"]


@pytest.mark.parametrize("missing", ["#N/A", "#REF!", "N/A", "########"])
def test_rows_whose_number_is_missing_are_not_one_account(results, missing):
    (row,) = results(f"account,month,therms\n{missing},2024-01,5\n{missing},2024-02,7")
    assert (row["error"], row["therms"]) == ("2 rows have no account: 2, 3.", "")


@pytest.mark.parametrize("command", ["batch", "audit", "impact"])
def test_every_kind_of_batch_keeps_customers_apart(results, tmp_path, command):
    sheet = (resources.FOLDER / "tariffs/d40-2023-04-14.toml").read_bytes()
    (tmp_path / "new.toml").write_bytes(sheet.replace(b"2023-04-14", b"2030-01-01"))
    flags = ("--proposed", tmp_path / "new.toml") if command == "impact" else ()
    rows = results(
        "account,name,utility,class,current_rate,month,therms,billed\n"
        + "".join(
            f"{who},westfield,commercial,D40,2024-0{month},50,90\n"
            for who, month in [("1.2E+11,A", 1), ("7,A", 1), ("7,B", 2), ("7,A", 3), ("8,C", 1)]
        ),
        *flags,
        command=command,
    )
    errors = {row["account"]: row["error"] for row in rows}
    assert "digits are lost" in errors["1.2E+11"]
    assert 'two names on bills that overlap: "B" (row 4) and "A" (row 5)' in errors["7"]
    assert errors["8"] == ""


@pytest.mark.parametrize(
    "text",
    [
        "account,name,month,therms\n7,A,2024-01,5\n7,B,2024-01,5",
        "account,name,meter,month,therms\n7,A,1,2024-01,5\n7,B,2,2024-01,9",
        "account,name,meter,month,therms\n7,A,1,2024-01,5\n7,,1,2024-02,5\n7,B,2,2024-02,9",
        "account,name,meter,start,end,therms\n7,A,1,2024-01-01,2024-03-01,5\n"
        "7,B,2,2024-01-15,2024-03-15,9",
        "account,address,meter,month,therms\n7,1 A St,1,2024-01,5\n7,2 B St,2,2024-01,9",
    ],
    ids=["same usage", "two meters", "named once", "offset bills", "no names"],
)
def test_two_customers_at_once_are_an_error(results, text):
    (row,) = results(text, "--meter", "all")
    assert "on bills that overlap" in row["error"]


def test_one_customer_may_be_spelled_two_ways_and_have_two_addresses(results):
    (row,) = results(
        "account,name,address,meter,month,therms\n"
        "7,SAMPLE CAFE INC.,1 A St,1,2024-01,5\n7,Sample Café Inc,1 A St Rear,2,2024-01,9",
        *("--meter", "all"),
    )
    assert (row["error"], row["therms"]) == ("", "14")
    assert "more than one address" in row["notes"]
    assert "name changed" not in row["notes"]


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (0, 2, 1)])
def test_a_detail_that_changed_is_the_newest(results, tmp_path, order):
    lines = [
        "7,Sample Old,1 Old St,old@example.com,555-0101,English,2024-01,5",
        "7,Sample New,2 New St,new@example.com,555-0102,English,2024-02,5",
        "7,Sample New,2 New St,,555-0103,Spanish,2024-03,5",
    ]
    header = "account,name,address,email,phone,language,month,therms"
    text = "\n".join((header, *(lines[at] for at in order)))
    (row,) = results(text)
    assert (row["name"], row["therms"]) == ("Sample New", "15")
    assert "The name changed with the bill of 2/1/2024" in row["notes"]
    load_accounts(tmp_path, text)
    found = customer("7")
    assert [found[key] for key in ("name", "address", "email", "phone", "language")] == [
        *("Sample New", "2 New St", "new@example.com", "555-0103", "es")
    ]


def test_a_new_customer_gets_the_building_but_not_the_last_ones_contacts(tmp_path):
    load_accounts(
        tmp_path,
        "account,name,address,mailing address,email,month,therms\n"
        "7,Sample Old,1 A St,PO Box 1,old@example.com,2024-01,5\n7,Sample New,,,,2024-02,5",
    )
    found = customer("7")
    assert (found["name"], found["address"]) == ("Sample New", "1 A St")
    assert not found.get("email")
    assert not found.get("mailing_address")


def test_the_newest_name_is_found_across_sheets_and_across_columns(results):
    book = openpyxl.Workbook()
    for name, month in (("Sample Old", "2023-12"), ("Sample New", "2024-01")):
        sheet = book.create_sheet()
        sheet.append(["account", "name", "month", "therms"])
        sheet.append(["7", name, month, 5])
    book.save(file := io.BytesIO())
    across = "Therms\naccount,name,Nov 2023,Dec 2023,Jan 2024\n7,Sample Old,5,,\n7,Sample New,,2,3"
    for content in (file.getvalue(), across):
        (row,) = results(content)
        assert (row["name"], row["therms"], row["error"]) == ("Sample New", "10", "")


@pytest.mark.parametrize(
    ("heading", "junk"), [("email", "none"), ("language", "Polish"), ("phone", "1.3176E+10")]
)
def test_a_junk_cell_is_dropped_and_told_of(results, tmp_path, heading, junk):
    text = f"account,name,{heading},month,therms\n7,Sample,{junk},2024-01,5"
    told = f'"{junk}" was left out'
    (row,) = results(text)
    assert (row["error"], row["therms"]) == ("", "5")
    assert told in row["notes"]
    assert told in load_accounts(tmp_path, text)
    assert told in required(Desk(), "7").notes
    assert junk not in customer("7").values()


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "names",
    [
        ("A", '"B', "C", "D"),
        ("A", '"B', "C", '"D"'),
        ("A", '"B', 'C"', "D"),
        ("A", '"B', "C", '"D'),
    ],
    ids=["never closed", "a quoted name follows", "closed neatly", "two strays"],
)
def test_a_stray_quotation_mark_is_refused_by_its_row(results, tmp_path, names, delimiter):
    lines = (f"{at},{name},2024-01,5\n" for at, name in enumerate(names, start=1))
    text = ("account,name,month,therms\n" + "".join(lines)).replace(",", delimiter)
    assert "quotation mark in row 3 " in results(text, code=2)
    assert "quotation mark in row 3 " in load_accounts(tmp_path, text, code=2)


def test_a_stray_mark_that_is_closed_in_an_earlier_column_is_refused(results):
    text = 'account,name,address,month,therms\n1,A,"1 St,2024-01,5\n2,B",2 St,2024-01,5\n'
    assert "quotation mark in row 2 " in results(text, code=2)


def test_a_stray_mark_far_from_the_end_is_named_by_its_own_row(results):
    text = numbered_accounts(8000).replace("\n2,", '\n2,"')
    assert "quotation mark in row 3 " in results(text, code=2)


def test_a_file_that_is_cut_within_a_quoted_figure_is_refused(results):
    assert "row 2 " in results('account,month,therms\n"7","2024-01","12', code=2)


def test_quotation_marks_that_belong_are_read(results):
    row = '"{}","Sample ""A"", Inc","1 A St, Apt 2\nSampletown, IN, 46000" ,"2024-01","5"\n'
    rows = results("account,name,address,month,therms\n" + "".join(map(row.format, range(1, 301))))
    assert len(rows) == 300
    assert {(each["name"], each["therms"]) for each in rows} == {('Sample "A", Inc', "5")}
