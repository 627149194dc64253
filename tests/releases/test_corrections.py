"""This release's corrections reach what earlier releases stored, wherever nobody had edited it."""

import json
import re
from decimal import Decimal

import pytest

from desktop.services.desk import Desk
from tests.helpers import CASES, ROOT, run, run_json
from tests.releases.released import only_release_1, since_release_2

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
    for code in ("illinois", "indiana", "77", "251"):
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


@since_release_2
def test_a_towns_tax_is_priced_alike_whichever_release_publishes(old, share, tmp_path):
    price = ("illinois.municipal_tax", "0.05", "--from", "2020-01-01", "--source", "Law", "--draft")
    plant = json.loads((CASES / "plant-tax-exempt.json").read_bytes())
    path = tmp_path / "plant.json"
    path.write_text(json.dumps(plant | {"answers": {"illinois.pays_municipal_tax": "yes"}}))

    def total(result):
        return next(Decimal(rate["total"]) for rate in result["rates"] if rate["code"] == "77")

    old("catalog", "set", *price)
    old("catalog", "publish", share)
    taxed = total(run_json("compare", path))
    assert taxed > total(run_json("compare", CASES / "plant-tax-exempt.json"))
    printed = run("quote", path, "--pdf", tmp_path / "plant.pdf")
    run("sync")
    assert "Rate 77" in old("quotes", "requote", re.search(r"\w{4}-\w{4}-\w{5}", printed)[0])

    run("catalog", "sign-off", "77", "--draft")
    run("catalog", "publish")
    assert total(old.json("compare", path)) == taxed
    assert "Pricing would ignore" not in old("catalog", "checklist")
