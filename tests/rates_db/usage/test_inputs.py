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
    if expected["file"] == "months-across-with-a-unit.csv":
        assert len(run_json(*command)["meters"]) == 3  # Buildings are not added up unasked.
        command += ["--meter", "all"]
        expected = expected | {"last_end": "2024-01-01"}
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


def test_a_calculated_read_is_an_estimate():
    found = run_json("usage", Path(__file__).with_name("calculated-reads.csv"), "--unit", "ccf")
    bills = found["bills"]
    assert (len(bills), found["therms"]) == (12, "1081.591")
    assert sum(Decimal(bill["billed"]) for bill in bills) == Decimal("1129.41")
    assert [bill["end"] for bill in bills if bill["estimated_read"]] == ["2024-04-16", "2024-09-13"]
