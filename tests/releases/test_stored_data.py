"""Today's code opens whole what each release stored."""

import hashlib
import json

import pytest
from msgspec.structs import replace

from desktop.draft.places import with_value
from desktop.draft.reopening import draft_of_caller
from desktop.draft.to_case import compare_draft
from desktop.services import stored_quote
from desktop.services.desk import Desk
from desktop.services.look_up import required
from desktop.window.main_window import MainWindow
from desktop.window.notices import Banner
from rates_db.base import records
from rates_db.base.json_text import parse_json
from rates_db.model.case_file import parse_case
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.storage.catalog.corrections import with_corrections
from rates_db.storage.catalog.files import read_degree_days, read_folder
from rates_db.storage.catalog.tables import entries_of
from tests.helpers import files_in, run, run_json
from tests.releases.released import COMMITS, FOLDER, since_release_2


def reprinted(folder):
    """The SHA-256 of each listed quote's PDF, by its number."""
    sums = {}
    for quote in run_json("quotes", "list"):
        run("quotes", "reprint", quote["number"], "--pdf", folder / "again.pdf")
        sums[quote["number"]] = hashlib.sha256((folder / "again.pdf").read_bytes()).hexdigest()
    return sums


def signed_off(*flags):
    return sorted(t["code"] for t in run_json("catalog", "list", *flags) if t["signed_off"])


def values(catalog, factor):
    return [str(entry.value) for entry in catalog.factors[factor].values]


def corrected(folder, reported):
    """The version that a publication has with today's corrections, and nothing else changed."""
    data = parse_json((folder / "catalog.json").read_text("utf-8").partition("\n")[2])
    degree_days = read_degree_days(data["degree_days"])
    contents = replace(records.read(Contents, data["contents"]), degree_days=degree_days)
    assert Catalog(contents).version == reported["version"]
    return Catalog(with_corrections(contents)).version


def outcomes():
    """What the list of quotes says came of each."""
    listed = run_json("quotes", "list")
    return {quote["number"]: (quote["outcome"], quote["outcome_note"]) for quote in listed}


def check_outcomes(reported):
    assert outcomes() == {n: (o["outcome"], o["outcome_note"]) for n, o in reported.items()}
    read_out = {quote["number"] for quote in run_json("quotes", "list") if quote["read_out"]}
    assert read_out >= {number for number, each in reported.items() if each["read_out"]}


def check_accounts(reported):
    for typed, account in reported.items():
        found = run_json("compare", "--account", typed, "--priced-on", "2024-06-01")
        assert found["therms"] == account["therms"]
        # The release's Now was not matched to the account's own dollars.
        desk = Desk()
        draft = replace(draft_of_caller(required(desk, typed)), priced_on="2024-06-01")
        unmatched = with_value(draft, ("terms", "match_bills"), False)
        assert str(compare_draft(unmatched, desk.compare).now.total) == account["now"]
    assert '"lots"' in run("compare", "--account", "99", code=2)


def test_every_stored_release_is_tested():
    assert sorted(path.parent.name for path in FOLDER.glob("*/expected.json")) == sorted(COMMITS)


def test_a_desks_quotes_reprint_byte_for_byte(stored, expected):
    assert reprinted(stored) == expected["desk"]["quotes"]


def test_a_desks_quotes_are_priced_again_as_they_were_issued(stored, expected):
    desk = Desk()
    for number in expected["desk"]["quotes"]:
        quote = desk.quote(number)
        issued = {rate["code"]: rate["total"] for rate in json.loads(quote.result)["rates"]}
        assert str(desk.compare(stored_quote.case_of(quote)).rate("D40").total) == issued["D40"]


@since_release_2
def test_a_desks_quotes_keep_their_whole_cases(stored, expected):
    desk = Desk()
    for number, data in expected["desk"]["cases"].items():
        assert (
            stored_quote.case_of(desk.quote(number)).by_building() == parse_case(data).by_building()
        )


@since_release_2
@pytest.mark.parametrize("is_restored", [False, True])
def test_a_desk_keeps_its_outcomes(stored, expected, is_restored):
    if is_restored:
        (stored / "desk/quotes.sqlite").unlink()
        run("restore")
    check_outcomes(expected["desk"]["outcomes"])


@since_release_2
def test_a_desks_accounts_are_looked_up(stored, expected):
    check_accounts(expected["desk"]["accounts"])


@since_release_2
def test_a_remembered_layout_still_explains_its_file(stored, expected, tmp_path):
    layout = expected["desk"]["layout"]
    (tmp_path / "own.csv").write_text(layout["file"])
    bills = run_json("usage", tmp_path / "own.csv")["bills"]
    assert [[bill["start"], bill["end"], bill["therms"]] for bill in bills] == layout["bills"]


@since_release_2
def test_a_new_desk_takes_a_shares_outcomes_and_accounts(stored, expected, home, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(home))
    monkeypatch.setenv("RATEDESK_SHARE", str(stored / "share"))
    check_outcomes(expected["share"]["outcomes"])
    check_accounts(expected["share"]["accounts"])


def test_a_desk_keeps_its_edits_sign_offs_and_settings(stored, expected):
    desk = Desk()
    assert signed_off() == expected["desk"]["signed_off"]
    assert values(desk.catalog, "nicor.tsa") == ["0.0021"]
    assert values(desk.catalog, "nipsco.settlement") == []
    assert "$0.5986" in run("catalog", "show", "STS")
    assert "Sample withdrawal" in run("catalog", "log")
    settings = desk.settings
    assert (settings.company, settings.valid_days, settings.theme) == ("Sample Gas", 45, "dark")


def test_a_desks_backups_bring_back_its_quotes_and_edits(stored, expected):
    for name in ("quotes", "catalog"):
        (stored / "desk" / f"{name}.sqlite").unlink()
    run("restore")
    assert reprinted(stored) == expected["desk"]["quotes"]
    assert signed_off() == expected["desk"]["signed_off"]
    assert values(Desk().catalog, "nicor.tsa") == ["0.0021"]


def test_an_old_entry_hashes_as_it_did(stored, expected):
    """A field added later must be left out while it has its default, or sign-offs come loose."""
    contents = read_folder(stored / "export")
    assert sorted(entry.checksum for entry in entries_of(contents)) == expected["checksums"]
    assert Catalog(contents).version == expected["desk"]["version"]


def test_an_export_is_imported_with_its_sign_offs(stored, expected, home, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(home))
    run("catalog", "import", stored / "export")
    assert signed_off() == expected["desk"]["signed_off"]
    assert values(Desk().catalog, "nicor.tsa") == ["0.0021"]


def test_a_new_desk_takes_a_shares_catalog_and_quotes(stored, expected, home, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(home))
    monkeypatch.setenv("RATEDESK_SHARE", str(stored / "share"))
    assert reprinted(stored) == expected["share"]["quotes"]
    assert values(Desk().catalog, "nicor.tsa") == ["0.0031"]
    assert Desk().catalog.version == corrected(stored / "share/catalog/000002", expected["share"])
    assert signed_off() == expected["share"]["signed_off"]
    assert "There is no quote" in run("quotes", "show", expected["share"]["deleted"], code=2)


def test_a_desk_still_knows_what_it_deleted(stored, expected, share, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(stored / "analyst"))
    run("quotes", "list")
    assert any(expected["share"]["deleted"] in path.name for path in files_in(share))


def test_an_analyst_publishes_a_draft_begun_on_the_release(stored, expected, monkeypatch):
    monkeypatch.setenv("RATEDESK_HOME", str(stored / "analyst"))
    monkeypatch.setenv("RATEDESK_SHARE", str(stored / "share"))
    assert reprinted(stored) == expected["share"]["quotes"]
    assert "catalog 3" in run("catalog", "publish", stored / "share")
    assert values(Desk().catalog, "nicor.other") == ["0.0042"]
    assert run("catalog", "diff", 2, 3).count("\n  - ") == 1
    assert signed_off() == expected["draft"]["signed_off"]


def test_an_unfinished_or_held_call_is_offered_back_as_it_was_typed(stored, expected, qtbot):
    window = MainWindow(Desk())
    qtbot.addWidget(window)
    window.chores.timer.stop()
    banner = window.findChild(Banner)
    assert "Sample Unfinished" in banner.text.text()
    banner.buttons["&Return to it"].click()
    grid = window.usage.grid.model()
    mistyped = grid.index(9, grid.typed_column)
    assert mistyped.data() == "! 9o"
    grid.setData(mistyped, "")
    comparison, call = window.call.comparison, expected["desk"]["call"]
    assert str(comparison.therms) == call["therms"]
    assert str(comparison.rate("D40").total) == call["totals"]["D40"]
    assert comparison.buildings[0].case.customer.name == "Sample Kitchen"
    assert comparison.case.customer.email == call.get("email", "")
    offers = [[offer.name, str(offer.price)] for offer in comparison.case.offers]
    assert offers == call.get("offers", [])
    qtbot.waitUntil(lambda: "A sample note from the reader." in window.script.note.text())
    options = window.quoting.options()
    assert (comparison.case.customer.language, options.large_print) == ("es", True)
    assert "10% menos de consumo" in options.exhibits[0].parts[1]
