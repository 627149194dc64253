"""The architecture's claim that no code knows a rate."""

import ast

from tests.helpers import ROOT


def test_no_code_names_a_shipped_rate_or_utility(catalog):
    codes = {*catalog.versions, *catalog.utilities}
    assert {"D40", "251", "nipsco"} <= codes
    named = [
        (path.name, node.value)
        for package in ("desktop", "rates_db")
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Constant) and node.value in codes
    ]
    assert named == []
