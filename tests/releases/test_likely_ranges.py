"""Likely ranges reach what a release stored, and leave its desks their prices until one changes."""

from decimal import Decimal

import pytest

from desktop.services.desk import Desk
from tests.helpers import run
from tests.releases.released import since_release_2

DATED = ("--from", "2024-01-01", "--source", "Filing", "--draft")
FACTOR = """
[[factors]]
name = "nicor.tsa"
label = "Transportation Service Adjustment"
unit = "$/therm"
document = "Rider 6, as revised"
least = -100
"""


def ranges(catalog):
    return {name: factor.likely for name, factor in catalog.factors.items() if factor.likely}


def words(*command):
    return " ".join(run(*command).split())


@pytest.mark.parametrize("which", ["own", "published", "draft"])
def test_every_stored_catalog_gets_the_shipped_ranges(stored, catalog, monkeypatch, which):
    if which != "own":
        monkeypatch.setenv("RATEDESK_HOME", str(stored / "analyst"))
        monkeypatch.setenv("RATEDESK_SHARE", str(stored / "share"))
    shelf = Desk().shelf
    store = shelf.editable(draft=True) if which == "draft" else shelf.in_use()
    assert ranges(store.catalog()) == ranges(catalog) != {}
    assert not store.needs_upgrade()


@since_release_2
def test_a_factor_that_a_release_edited_gets_its_range(old, catalog, tmp_path, monkeypatch):
    monkeypatch.delenv("RATEDESK_SHARE")
    (edited := tmp_path / "factors.toml").write_text(FACTOR)
    old("catalog", "import", edited)
    monkeypatch.setenv("RATEDESK_HOME", str(old.home))
    assert Desk().catalog.factors["nicor.tsa"].document == "Rider 6, as revised"
    assert ranges(Desk().catalog) == ranges(catalog)


@since_release_2
def test_a_release_takes_prices_until_a_range_is_changed(old, share, catalog, tmp_path):
    (edited := tmp_path / "factors.toml").write_text(FACTOR)
    run("catalog", "import", edited, "--draft")
    run("catalog", "set", "gas_price", "0.41", *DATED)
    run("catalog", "publish")
    assert "$0.41 a therm" in old("catalog", "show", "77")
    old("catalog", "set", "gas_price", "0.42", *DATED)
    old("catalog", "publish", share)
    assert "$0.42 a therm" in words("catalog", "show", "77")
    assert ranges(Desk().catalog) == ranges(catalog)
    assert "likely" not in words("catalog", "diff", "1", "2")

    edited.write_text(f"{FACTOR}likely = [-0.01, 0.03]\n")
    run("catalog", "import", edited, "--draft")
    run("catalog", "set", "gas_price", "0.43", *DATED)
    run("catalog", "publish")
    printed = old("catalog", "show", "77")
    assert ("it needs a newer RateDesk" in printed, "$0.42 a therm" in printed) == (True, True)
    assert "−$0.01 to $0.03" in words("catalog", "show", "77")
    change = "(nicor.tsa): -0.01 to 0.03 $/therm (was -0.02 to 0.05 $/therm)"
    assert change in words("catalog", "diff", "2", "3")


def test_a_range_is_exported_changed_imported_and_logged(tmp_path):
    run("catalog", "export", tmp_path / "out")
    path = tmp_path / "out/factors.toml"
    path.write_text(path.read_text("utf-8").replace("1.50", "1.20", 1), "utf-8")
    run("catalog", "import", tmp_path / "out")
    assert Desk().catalog.factors["gas_price"].likely == (Decimal("0.15"), Decimal("1.20"))
    logged = [entry.what for entry in Desk().shelf.in_use().log()]
    assert logged[-1].startswith("Set the likely range of Gas price (gas_price): 0.15 to 1.20")
    assert "$0.15 to $1.20" in words("catalog", "show", "D40")
