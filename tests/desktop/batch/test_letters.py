"""A batch's letters: who gets one, how it is addressed, and the one file of them all."""

import io
from decimal import Decimal
from pathlib import Path

import pytest

from desktop.report.joining import join_letters
from desktop.services.desk import Desk
from desktop.services.look_up import required
from tests.accounts import load_accounts
from tests.callers import HOSPITAL
from tests.desktop.report.paper import letter_for, runs_of, structure_of
from tests.helpers import MONTHS, pages_of, run, run_json

FOUR_COLUMNS = Path(__file__).with_name("address-in-four-columns.csv")


def lines_of(path):
    return "|".join(each.text for each in runs_of(path.read_bytes())[0])


@pytest.mark.parametrize("heading", ["street", "address"])
def test_an_address_in_four_columns_reaches_the_customer(tmp_path, heading):
    said = load_accounts(tmp_path, FOUR_COLUMNS.read_text().replace("street", heading))
    assert "not used" not in said
    (found,) = run_json("accounts", "find", "sampletown", "46001")
    assert found["address"] == "2 Example St, Sampletown, IN 46001-0002"
    pdf = tmp_path / "letter.pdf"
    run("quote", "--account", "7000401", "--pdf", pdf)
    assert "|1 Example St|Sampletown, IN 46000|" in lines_of(pdf)
    run("batch", tmp_path / "extract.csv", "--out", tmp_path / "out.csv", "--pdfs", tmp_path)
    assert "|2 Example St|Sampletown, IN 46001-0002|" in lines_of(*tmp_path.glob("7000402*"))


def test_the_ways_of_giving_an_address_in_columns(tmp_path):
    meant = {
        "1 Elm,,Anytown,MA,2134": "1 Elm, Anytown, MA 02134",
        "1 Elm,,Anytown,MA,21340001": "1 Elm, Anytown, MA 02134-0001",
        "1 Elm,,Anytown,PR,601.0": "1 Elm, Anytown, PR 00601",
        "1 Elm,Apt 4,Anytown,IN,460000001": "1 Elm, Apt 4, Anytown, IN 46000-0001",
        "1 Anytown,,Anytown,IN,": "1 Anytown, Anytown, IN",
        '"1 Elm, Anytown, IN 46000",,Anytown,IN,46000': "1 Elm, Anytown, IN 46000",
        ",,Anytown,IN,46000": "",
    }
    header = (
        "account,Service Address,Address 2,City,State,ZIP Code,"
        "Mailing Street,Mailing City,Mailing State,Mailing ZIP,month,therms"
    )
    rows = [f"{n},{cells},PO Box 9,Other,NH,3301,2024-01,5" for n, cells in enumerate(meant, 1)]
    load_accounts(tmp_path, "\n".join([header, *rows, "1,1 Elm,,,,,,,,,2024-02,5"]))
    for number, address in enumerate(meant.values(), 1):
        customer = required(Desk(), str(number)).case["customer"]
        assert customer.get("address", "") == address
        assert customer["mailing_address"] == "PO Box 9, Other, NH 03301"


def test_letters_go_only_where_the_least_saving_is_over_the_amount(tmp_path):
    rows = [
        f"{number},commercial,westfield,D40,{fuel},{month},{therms}"
        for number, fuel in enumerate(("yes", "no", ""), 1)
        for month, therms in zip(MONTHS, HOSPITAL, strict=True)
    ]
    header = "account,class,utility,current_rate,alternate_fuel,month,therms"
    load_accounts(tmp_path, "\n".join([header, *rows]))
    choices = run_json("compare", "--account", "1")["choices"]
    (least,) = (-Decimal(each["high"]) for each in choices if each["verdict"] == "saves")
    batch = ("batch", tmp_path / "extract.csv", "--out", tmp_path / "out.csv", "--pdfs", tmp_path)
    assert "letters: 3 accounts with no firm saving" in run(*batch, "--saving-over", least)
    assert [*tmp_path.glob("*.pdf")] == []
    said = run(*batch, "--saving-over", f"${least - Decimal('0.01'):,}")
    assert "letters: 2 accounts with no firm saving" in said
    assert [path.name[:2] for path in tmp_path.glob("*.pdf")] == ["1 "]


@pytest.mark.parametrize("amount", ["-1", "lots", "", "NaN", "1e3", "12,50", "5%"])
def test_a_bad_amount_is_refused(tmp_path, amount):
    flags = ("--out", tmp_path / "out.csv", "--pdfs", tmp_path, "--saving-over", amount)
    assert "--saving-over: give dollars" in run("batch", FOUR_COLUMNS, *flags, code=2)


def test_an_amount_needs_letters(tmp_path):
    flags = ("--out", tmp_path / "out.csv", "--saving-over", "0")
    assert "with --pdfs" in run("batch", FOUR_COLUMNS, *flags, code=2)


def test_the_one_file_keeps_each_letters_pages_tags_and_language(desk):
    short, long = letter_for(desk, "nothing"), letter_for(desk, "fixed", "es")
    file = io.BytesIO()
    join_letters([short, long], "Letters", file)
    whole = file.getvalue()
    assert pages_of(whole)[:4] == [*pages_of(short), "", *pages_of(long)][:4]
    parts = structure_of(whole)
    assert {part.role for part in parts} == {"Part"}
    elements = [each for part in parts for each in part.children]
    assert elements == structure_of(short) + structure_of(long)
    assert b"/S /Part /Lang (es" in whole
