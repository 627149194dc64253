"""Made-up callers, each with the figures that their advice must have."""

import json

import pytest

from tests.helpers import DATA, run_json

CALLERS = json.loads((DATA / "callers" / "expected.json").read_bytes())


def value_at(result, path):
    for step in path.split("."):
        if isinstance(result, list):
            result = {each["id"]: each for each in result}
        result = result[step]
    return result


@pytest.mark.parametrize("name", CALLERS)
def test_a_caller(name):
    result = run_json("compare", DATA / "callers" / f"{name}.json")
    for path, expected in CALLERS[name]["values"].items():
        found = value_at(result, path)
        if isinstance(expected, list):
            assert expected[0] <= float(found) <= expected[1], path
        else:
            assert found == expected, path
    assert len(" ".join(result["say"]).split()) <= 35


def script_of(name):
    return " ".join(run_json("compare", DATA / "callers" / f"{name}.json")["say"])


def test_a_least_difference_is_followed_by_our_estimate():
    script = script_of("hospital-too-small-now")
    assert "at least $2,000 more a year. We estimate the difference at $10,600." in script


def test_no_amount_is_quoted_against_a_bill_that_our_prices_miss():
    assert script_of("home-one-summer-amount") == (
        "Our prices do not match the $41 you were billed. We have nothing cheaper."
    )
