"""Small made-up files, each of a kind that is easy to misread."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tests.helpers import DATA, run, run_json

FOLDER = DATA / "usage-inputs"
ANSWERS = {
    "meter-swap-winter.csv": ["--dial-fall", "replaced"],
    "readings-with-no-header.csv": ["--column", "2=reading"],
}
"""What a user says to the files that must be asked about."""


@pytest.mark.parametrize(
    "expected", json.loads((FOLDER / "expected.json").read_bytes()), ids=lambda each: each["file"]
)
def test_it_is_read_right_or_refused(expected):
    command = ["usage", FOLDER / expected["file"], *expected["flags"]]
    answer = ANSWERS.get(expected["file"], [])
    if expected.get("refuse") or answer:
        assert expected["file"] in run(*command, code=2)
    if expected.get("refuse"):
        return
    found = run_json(*command, *answer)
    bills, therms = found["bills"], Decimal(str(expected["therms"]))
    assert round(Decimal(found["therms"]), 4) == therms
    assert round(sum(Decimal(bill["therms"]) for bill in bills), 4) == therms
    if "billed" in expected:
        dollars = sum(Decimal(bill["billed"] or 0) for bill in bills)
        assert dollars == Decimal(str(expected["billed"] or 0))
    assert bills[-1]["end"] == expected.get("last_end", bills[-1]["end"])


def test_buildings_in_rows_are_totaled_by_month_and_not_priced_as_one():
    file = FOLDER / "months-across-with-a-unit.csv"
    found = run_json("usage", file, "--btu-factor", "1")
    assert len(found["meters"]) == 3
    assert [bill["therms"] for bill in found["bills"]] == ["157", "201", "411", "721", "914"]
    assert found["bills"][-1]["end"] == "2024-01-01"
    assert "It holds 3 gas meters" in run("compare", file, code=2)


def test_several_meters_under_plain_months_have_no_bills(tmp_path):
    file = tmp_path / "sites.csv"
    file.write_text("Site,Jan 2023,Feb 2023,Mar 2023\nA,10,20,30\nB,1,2,3\n")
    found = run_json("usage", file, "--unit", "therms")
    assert (found["therms"], found["bills"]) == ("66", [])


def test_a_calculated_read_is_an_estimate():
    found = run_json("usage", Path(__file__).with_name("calculated-reads.csv"), "--unit", "ccf")
    bills = found["bills"]
    assert (len(bills), found["therms"]) == (12, "1081.591")
    assert sum(Decimal(bill["billed"]) for bill in bills) == Decimal("1129.41")
    assert [bill["end"] for bill in bills if bill["estimated_read"]] == ["2024-04-16", "2024-09-13"]
