import json

import pytest

from build_scripts.installer.smoke_test import differences
from tests.helpers import CASES, run_json


@pytest.mark.parametrize(
    "expected", sorted(CASES.glob("*.expected.json")), ids=lambda p: p.name.split(".")[0]
)
def test_worked_case(expected):
    got = run_json("compare", CASES / expected.name.replace(".expected", ""))
    assert list(differences(json.loads(expected.read_bytes()), got)) == []


def test_a_difference_is_noticed():
    expected = {"rates": [{"total": "1.00"}], "lowest": None}
    assert len(list(differences(expected, {"rates": [{"total": "1.01"}]}))) == 2
