import csv
import random
from decimal import Decimal

import openpyxl
import pytest

from build_scripts.extracts import write_extract
from desktop.batch.accounts import Source
from desktop.batch.comparing import Comparing
from desktop.batch.run import BatchRequest, run_batch
from rates_db import compare, parse_case
from rates_db.batch import extract as extracts
from rates_db.usage.model import ReadingOptions
from tests.helpers import DINER, MONTHS, case, pages_of, run, run_json
from tests.rates_db.usage.reading import workbook, zipped

ON = ("--priced-on", "2024-06-01")


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def batch(tmp_path):
    def results(content, *flags):
        (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else content)
        run("batch", tmp_path / "in", "--out", tmp_path / "out.csv", *ON, *flags)
        return rows_of(tmp_path / "out.csv")

    return results


def test_shuffled_rows_on_two_processes_equal_compare_to_the_cent(
    tmp_path, batch, catalog, monkeypatch
):
    monkeypatch.setattr(extracts, "BUCKET_BYTES", 5000)
    write_extract(tmp_path / "made.csv", 60)
    header, *lines = (tmp_path / "made.csv").read_text().splitlines()
    random.Random(1).shuffle(lines)
    results = batch("\n".join((header, *lines)), "--processes", 2)
    assert [row["account"] for row in results] == list(dict.fromkeys(line[:8] for line in lines))
    for row in results:
        bills = [
            bill for bill in rows_of(tmp_path / "made.csv") if bill["account"] == row["account"]
        ]
        customer = {key: bills[0][key] for key in ("class", "utility", "current_rate")} | {
            "alternate_fuel": True
        }
        usage = [{"month": bill["month"], "therms": bill["therms"]} for bill in bills]
        expected = compare(
            parse_case({"customer": customer, "usage": usage, "priced_on": ON[1]}), catalog
        )
        for rate in expected.rates:
            assert (Decimal(row[f"{rate.code}_total"]), row[f"{rate.code}_eligibility"]) == (
                rate.total,
                rate.eligibility,
            )
        assert (row["lowest"], row["saving"]) == (
            expected.lowest or "",
            str(expected.saving or ""),
        )
    assert any("backup fuel" in row["notes"] for row in results if row["saving"])


def test_a_bad_account_is_reported_in_its_row(batch):
    results = batch(
        "account,class,month,therms\n1,commercial,2024-01,x\n2,commercial,2024-01,2400\n3,shop,2024-01,1\n"
        "4,school,2024-01,1\n4,commercial,2024-02,1\n,school,2024-01,1\nTotal,,,2404\nEnd of report"
    )
    assert [(row["account"], row["D40_total"]) for row in results] == [
        ("1", ""),
        ("2", "1567.23"),
        ("3", ""),
        ("4", ""),
        ("", ""),
    ]
    for row, words in zip(
        results,
        ('row 2: "x"', "", '"shop" is not', "Make them agree", "no account: 7"),
        strict=True,
    ):
        assert words in row["error"]


@pytest.mark.parametrize(
    "make",
    [
        lambda: "Extract\n\nAccount;Start;End;Dth\n007;01.01.2024;31.01.2024;240,0".encode(
            "utf-16"
        ),
        lambda: (
            "Acct\tName\tRead Date\tDays\tUsage\tUnit\n"
            "007\tCafé\tFeb 1 2024\t31\t2,400\ttherms".encode("cp1252")
        ),
        lambda: "Therms\naccount,Nov 2023,Dec 2023,Jan 2024,Total\n007,,,2400,2400",
        lambda: workbook([["account", "month", "therms"], ["007", "2024-01", 2400]]),
        lambda: zipped({"extract.csv": "account,month,therms\n007,2024-01,2400"}),
    ],
    ids=["utf-16", "read dates", "months across", "workbook", "zip"],
)
def test_the_usual_forms(batch, make):
    (row,) = batch(make())
    assert (row["account"], row["D40_total"], row["error"]) == ("007", "1567.23", "")


def test_the_date_order_is_settled_over_the_whole_extract(batch):
    first, _ = batch(
        "account,start,end,therms\n1,03/04/2024,04/05/2024,5\n2,13/04/2024,14/05/2024,5"
    )
    assert (first["error"], first["bills"]) == ("", "1")
    assert "either way" in batch("account,start,end,therms\n1,03/04/2024,04/05/2024,5")[0]["error"]


def test_meters_are_added_only_on_request(batch, catalog):
    text = "account,meter,capacity_cfh,month,therms\n1,A,400,2024-01,10\n1,B,6000,2024-01,20"
    assert "2 meters" in batch(text)[0]["error"]
    expected = compare(
        case(
            usage=[{"month": "2024-01", "therms": 30}],
            meters=[{"capacity_cfh": 400}, {"capacity_cfh": 6000}],
        ),
        catalog,
    )
    assert Decimal(batch(text, "--meter", "all")[0]["STS_total"]) == expected.rate("STS").total


HOSTILE = "account,name,class,utility,current_rate,alternate_fuel,month,therms\n" + "".join(
    f"007,=1+1,commercial,westfield,D40,y,{month},{therms * 60}\n"
    for month, therms in zip(MONTHS, DINER, strict=True)
)


def test_customer_text_stays_text(batch, tmp_path):
    (row,) = batch(HOSTILE)
    assert row["name"] == "'=1+1"
    assert "1 would save" in run("batch", tmp_path / "in", "--out", tmp_path / "out.xlsx", *ON)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    account, name, _, total = book["Accounts"][2][:4]
    assert (account.value, name.value, name.data_type) == ("007", "=1+1", "s")
    assert Decimal(str(total.value)) == Decimal(row["D40_total"])
    assert [
        cell.data_type for cells in book["Summary"] for cell in cells if cell.value == "=1+1"
    ] == ["s"]


def test_a_pdf_for_each_account(batch, tmp_path):
    (row,) = batch(HOSTILE.replace("007", "../7"), "--pdfs", tmp_path)
    (pdf,) = tmp_path.glob("*.pdf")
    assert row["quote"] == run_json("quotes", "list")[0]["number"]
    assert f"${Decimal(row['D50_total']):,}" in pages_of(pdf.read_bytes())[1]


def test_what_stops_a_whole_batch(tmp_path):
    extract = tmp_path / "in.csv"
    for text, expected in (
        ("account,month,usage\n1,2024-01,5", "--unit"),
        ("month,therms\n2024-01,5", "No header"),
    ):
        extract.write_text(text)
        assert expected in run("batch", extract, "--out", tmp_path / "out.csv", code=2)
    assert "other than the extract" in run("batch", extract, "--out", extract, code=2)
    assert not (tmp_path / "out.csv").exists()


def test_canceling_leaves_no_output(tmp_path, desk, monkeypatch):
    monkeypatch.setattr(extracts, "BUCKET_BYTES", 5000)
    write_extract(tmp_path / "in.csv", 100)

    def cancel_halfway(done, of):
        if done * 2 > of:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_batch(
            BatchRequest(
                Source(tmp_path / "in.csv", ReadingOptions(), {}, case().priced_on, 2),
                tmp_path / "out.csv",
                Comparing(),
            ),
            desk,
            cancel_halfway,
        )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["home", "in.csv"]
