"""Impact, audit, typical bills, and letters for those who would save."""

import csv
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

import resources
from build_scripts.extracts import write_extract
from rates_db import compare, open_catalog, parse_case
from rates_db.batch import extract as extracts
from tests.helpers import DINER, MONTHS, pages_of, run, run_json


@pytest.fixture
def proposed(tmp_path):
    """D40 from 2030, with ten dollars more a month and a dearer last block."""
    text = (resources.FOLDER / "tariffs" / "d40-2023-04-14.toml").read_text(encoding="utf-8")
    for old, new in (("2023-04-14", "2030-01-01"), ("50.56", "60.56"), ("0.2319", "0.25")):
        text = text.replace(old, new)
    (path := tmp_path / "proposed.toml").write_text(text, encoding="utf-8")
    return path


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def cases_in(extract, day):
    cases = {}
    for row in rows_of(extract):
        customer = {key: row[key] for key in ("class", "utility", "current_rate")}
        data = cases.setdefault(
            row["account"], {"customer": customer, "priced_on": day, "usage": []}
        )
        data["usage"].append({"month": row["month"], "therms": row["therms"]})
    return {account: parse_case(data) for account, data in cases.items()}


def test_impact_equals_two_comparisons_and_leaves_the_catalog_alone(
    tmp_path, home, catalog, proposed, request
):
    write_extract(
        extract := tmp_path / "in.csv", 5000 if request.config.getoption("--endurance") else 120
    )
    said = run("impact", extract, "--proposed", proposed, "--out", tmp_path / "out.csv")
    assert open_catalog(home).version == catalog.version
    run("catalog", "import", proposed)
    rows, cases, after = (
        rows_of(tmp_path / "out.csv"),
        cases_in(extract, "2030-01-01"),
        open_catalog(home),
    )
    assert [*rows[0]][:7] == [
        "account",
        "rate",
        "present",
        "proposed",
        "change",
        "percent",
        "error",
    ]
    assert [row["account"] for row in rows] == [*cases]
    for row in rows:
        present, then = (
            compare(cases[row["account"]], each).now.total for each in (catalog, after)
        )
        if present is None:
            assert "no rate of the catalog" in row["error"]
            continue
        assert [Decimal(row[key]) for key in ("present", "proposed", "change")] == [
            present,
            then,
            then - present,
        ]
        assert abs(Decimal(row["percent"]) - 100 * (then - present) / present) <= Decimal("0.005")
    rising = [row for row in rows if row["rate"] == "D40"]
    assert f"{len(rising):,} would pay more, 0 less" in " ".join(said.split())
    assert f"${sum(Decimal(row['change']) for row in rising):,}" in said


def test_the_impact_workbook_has_numbers_and_a_chart_of_every_account(tmp_path, proposed):
    write_extract(extract := tmp_path / "in.csv", 20)
    run("impact", extract, "--proposed", proposed, "--out", tmp_path / "out.xlsx")
    accounts, summary = openpyxl.load_workbook(tmp_path / "out.xlsx")
    priced = [row for row in accounts.iter_rows(min_row=2) if row[2].value]
    assert {(row[4].data_type, row[4].number_format) for row in priced} == {("n", '"$"#,##0.00')}
    rows = [*summary.iter_rows(values_only=True)]
    first = [row[0] for row in rows].index("Falls")
    assert (sum(row[1] for row in rows[first : first + 8]), len(summary._charts)) == (
        len(priced),
        1,
    )


def test_a_proposal_that_changes_nothing_is_refused(tmp_path):
    assert "nothing is proposed" in run(
        "catalog", "typical-bills", "--proposed", resources.FOLDER, code=2
    )


def test_typical_bills_are_those_of_the_sheet(tmp_path, proposed):
    run(
        "catalog",
        "typical-bills",
        "--proposed",
        proposed,
        "--therms",
        "0,1000",
        "--out",
        tmp_path / "t.csv",
    )
    assert (tmp_path / "t.csv").read_text(encoding="utf-8-sig").splitlines()[1:] == [
        "Therms,Present,Proposed,Change,Percent",
        "0,54.10,64.80,10.70,0.19778189",
        "1000,695.54,715.93,20.39,0.02931535",
    ]


def test_an_audit_lists_the_largest_differences_first(tmp_path, monkeypatch):
    monkeypatch.setattr(extracts, "BUCKET_BYTES", 100)
    billed = {"exact": ["695.54"] * 2, "none": [""] * 2, "over": ["695.54", "700.54"]}
    billed |= {"even": ["690.54", "700.54"], "under": ["595.54", "695.54"]}
    rows = [
        f"{account},westfield,D40,{month},1000,{dollars}"
        for account, amounts in billed.items()
        for month, dollars in zip(MONTHS, amounts, strict=False)
    ]
    (path := tmp_path / "in.csv").write_text(
        "\n".join(("account,utility,current_rate,month,therms,billed", *rows))
    )
    said = " ".join(run("audit", path, "--out", tmp_path / "out.csv", "--processes", 1).split())
    found = rows_of(tmp_path / "out.csv")
    assert [(row["account"], row["difference"]) for row in found] == [
        ("under", "-100.00"),
        ("over", "5.00"),
        ("even", "0.00"),
        ("exact", "0.00"),
        ("none", ""),
    ]
    assert (found[0]["worst_bill"], found[0]["prices_on_file"]) == (str(date(2023, 6, 1)), "no")
    assert "4 accounts could not be checked at all" in said and " differ" not in said
    assert "Energy Efficiency Adjustment cannot be priced for Jun 2023, Jul 2023." in said
    assert "4 give what was billed" in " ".join(
        run("batch", path, "--out", tmp_path / "out.csv").split()
    )


def test_an_audit_says_when_a_sheet_is_too_new(tmp_path):
    (path := tmp_path / "in.csv").write_text(
        "account,utility,current_rate,month,therms,billed\n"
        "slight,westfield,D40,2022-06,1000,695.60\n"
        "canceled,westfield,D40,2023-06,1000,735.54\n"
        "canceled,westfield,D40,2023-07,1000,655.54\n"
    )
    run("audit", path, "--out", tmp_path / "out.csv")
    assert ["Apr 14, 2023" in row["notes"] for row in rows_of(tmp_path / "out.csv")] == [
        True,
        False,
    ]


def test_letters_for_those_who_would_save_are_one_file_to_print(tmp_path):
    rows = [
        f"{account},Sample {account},commercial,westfield,D40,yes,{month},{therms * times}"
        for account, times in ((10, 70), (2, 1), (9, 60))
        for month, therms in zip(MONTHS, DINER, strict=True)
    ]
    head = "account,name,class,utility,current_rate,alternate_fuel,month,therms"
    (path := tmp_path / "in.csv").write_text("\n".join((head, *rows)))
    run(
        "batch",
        path,
        "--out",
        tmp_path / "out.csv",
        "--pdfs",
        tmp_path / "all.pdf",
        "--only-savers",
    )
    pages = pages_of((tmp_path / "all.pdf").read_bytes())
    firsts = [
        (at % 2, page.partition("Dear Sample ")[2][:2])
        for at, page in enumerate(pages)
        if "Dear" in page
    ]
    assert firsts == [(0, "9:"), (0, "10")]
    assert [bool(row["quote"]) for row in rows_of(tmp_path / "out.csv")] == [True, False, True]
    assert len(run_json("quotes", "list")) == 2
