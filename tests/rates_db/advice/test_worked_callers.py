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
