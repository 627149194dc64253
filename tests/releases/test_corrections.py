"""This release's corrections reach what release 1.0 stored, wherever nobody had edited it."""

import pytest

from desktop.services.desk import Desk
from tests.helpers import ROOT, run
from tests.releases.released import only_release_1

EXPORT = ROOT / "tests/releases/1.0.0/export"


def tax_charges(catalog):
    return [charge.id for charge in catalog.versions["illinois"][-1].charges]


@pytest.mark.parametrize("which", ["own", "published", "draft"])
def test_an_unedited_entry_is_corrected_in_every_catalog(stored, catalog, monkeypatch, which):
    if which != "own":
        monkeypatch.setenv("RATEDESK_HOME", str(stored / "analyst"))
        monkeypatch.setenv("RATEDESK_SHARE", str(stored / "share"))
    shelf = Desk().shelf
    found = (shelf.editable(draft=True) if which == "draft" else shelf.in_use()).catalog()
    for code in ("illinois", "77", "251"):
        assert found.versions[code] == catalog.versions[code]
    assert found.utilities["nicor"].peak_day is not None


def test_importing_an_export_of_release_1_undoes_no_correction(catalog):
    run("catalog", "import", EXPORT)
    assert tax_charges(Desk().catalog) == tax_charges(catalog)


@only_release_1
def test_an_edited_entry_is_left_alone_and_put_on_the_checklist(old, share, tmp_path):
    edited = tmp_path / "tax.toml"
    text = (EXPORT / "tariffs/tax-illinois.toml").read_text("utf-8")
    edited.write_text(text.replace('"Municipal tax"', '"City tax"'), "utf-8")
    old("catalog", "import", edited, "--draft")
    price = ("nipsco.commodity", "0.7", "--from", "2024-01-01", "--source", "Offer")
    old("catalog", "set", *price, "--draft")
    old("catalog", "publish", share)
    run("catalog", "import", "--shipped", "--draft")
    assert "City tax" in run("catalog", "show", "illinois", "--draft")
    checklist = " ".join(run("catalog", "checklist").split())
    assert "Illinois tax was edited here" in checklist
    assert "Gas Use Tax" in checklist
    assert "nipsco.gas" in checklist.partition("Figure")[0]


@only_release_1
def test_a_stored_key_that_pricing_ignores_still_loads_and_is_on_the_checklist(
    old, share, tmp_path
):
    edited = tmp_path / "d50.toml"
    text = (EXPORT / "tariffs/d50-2023-04-14.toml").read_text("utf-8")
    edited.write_text(text.replace('per = "therms"', 'per = "therms"\nless = 5', 1), "utf-8")
    old("catalog", "import", edited, "--draft")
    old("catalog", "publish", share)
    assert "less: Pricing would ignore this" in " ".join(run("catalog", "checklist").split())
    run("catalog", "sign-off", "D50", "--draft")


def test_a_new_catalog_has_nothing_to_correct():
    assert "To correct" not in run("catalog", "checklist")
