"""Damage to a desk's own files is announced, and everything in them comes back."""

import json
import os
import shutil
from pathlib import Path

import pytest

from desktop.services.desk import Desk
from rates_db.model.layout import Layout
from rates_db.storage.layouts import own_layouts, remember
from tests.helpers import CASES, ROOT, files_in

RELEASED_DESK = ROOT / "tests/releases/1.0.0/desk"
DAMAGES = {
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-4096]),
    "emptied": lambda path: path.write_bytes(b""),
    "deleted": Path.unlink,
    "overwritten": lambda path: path.write_bytes(b"not a database" * 100),
}
damages = pytest.mark.parametrize("damage", DAMAGES.values(), ids=DAMAGES)


def traces(folder, words):
    return [path.name for path in files_in(folder) if words.encode() in path.read_bytes()]


@damages
def test_lost_quotes_are_announced_until_every_one_is_back(terminal, damage):
    desk = terminal()
    quotes = dict(desk.quote(f"Sample {n}") for n in range(2))
    damage(desk.home / "quotes.sqlite")
    for _ in range(2):
        assert "ratedesk restore" in desk.run("quotes", "list", code=2)
    quotes |= [desk.quote("Sample Meanwhile")]
    assert "ratedesk restore" in desk.last.stderr
    assert "Quotes brought back: 2" in desk.run("restore")
    assert {number: desk.reprint(number) for number in quotes} == quotes
    assert desk.last.stderr == ""
    assert "nothing to restore" in desk.run("restore")


@damages
def test_no_price_is_given_from_a_lost_catalog_and_the_last_edit_comes_back(terminal, damage):
    desk = terminal()
    desk.set("0.41")
    desk.set("0.42")
    damage(desk.home / "catalog.sqlite")
    for _ in range(2):
        assert "ratedesk restore" in desk.run("compare", CASES / "diner.json", code=2)
    desk.run("catalog", "sign-off", "D40", code=2)
    desk.run("restore")
    assert desk.gas_price() == "0.42"


@pytest.mark.parametrize("name", ["quotes", "catalog"])
def test_an_older_copy_in_a_databases_place_is_a_loss_too(terminal, name):
    desk = terminal()
    desk.quote("Sample First")
    desk.set("0.41")
    older = (desk.home / f"{name}.sqlite").read_bytes()
    desk.quote("Sample Second")
    desk.set("0.42")
    (desk.home / f"{name}.sqlite").write_bytes(older)
    assert "has lost" in desk.run("quotes", "list", code=2)
    desk.run("restore")
    assert (desk.names(), desk.gas_price()) == (["Sample First", "Sample Second"], "0.42")


@damages
@pytest.mark.parametrize("name", ["published", "draft"])
def test_a_published_catalog_and_a_draft_come_back_without_the_share(terminal, share, damage, name):
    desk = terminal()
    desk.set("0.41", "--draft")
    desk.run("catalog", "publish", share)
    desk.set("0.42", "--draft")
    shutil.rmtree(share)
    damage(desk.home / f"{name}.sqlite")
    assert "ratedesk restore" in desk.run("catalog", "list", "--draft", code=2)
    desk.run("restore")
    assert desk.gas_price() == "0.41"
    assert "$0.42" in desk.run("catalog", "show", "D40", "--draft")


def test_a_damaged_database_with_no_backup_is_announced_more_than_once(terminal):
    desk = terminal()
    desk.quote()
    shutil.rmtree(desk.home / "backups")
    (desk.home / "quotes.sqlite").write_bytes(b"not a database" * 100)
    for _ in range(3):
        assert "ratedesk restore" in desk.run("quotes", "list", code=2)


def test_a_damaged_backup_of_the_catalog_is_made_again(terminal):
    desk = terminal()
    desk.set("0.41")
    DAMAGES["overwritten"](desk.home / "backups/catalog.latest.sqlite")
    desk.gas_price()
    (desk.home / "catalog.sqlite").unlink()
    desk.run("restore")
    assert desk.gas_price() == "0.41"


def test_with_no_sound_backup_the_desk_says_that_it_begins_again(terminal):
    desk = terminal()
    desk.set("0.41")
    (desk.home / "catalog.sqlite").unlink()
    DAMAGES["overwritten"](desk.home / "backups/catalog.latest.sqlite")
    desk.run("compare", CASES / "diner.json", code=2)
    assert "begun again" in desk.run("restore")
    assert desk.gas_price() == "0.35"


@pytest.mark.parametrize("copy", ["quotes.sqlite", "backups/quotes/*.quote"])
def test_a_changed_byte_in_one_copy_of_a_quote_is_mended_from_the_other(terminal, copy):
    desk = terminal()
    number, pdf = desk.quote()
    (backup,) = desk.home.glob("backups/quotes/*.quote")
    whole, (path,) = backup.read_bytes(), desk.home.glob(copy)
    assert whole[-8:] in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(whole[-8:], b"12345678"))
    assert desk.reprint(number) == pdf
    assert "is mended" in desk.last.stderr
    assert whole[-8:] in path.read_bytes()


def test_what_release_1_lost_before_the_upgrade_is_found_in_its_backup(terminal, tmp_path):
    shutil.copytree(RELEASED_DESK, tmp_path / "old")
    (tmp_path / "old/quotes.sqlite").write_bytes(b"")
    desk = terminal("old")
    assert "has lost 2" in desk.run("quotes", "list", code=2)
    desk.run("restore")
    assert len(desk.names()) == 2


def test_quotes_are_taken_out_of_a_database_that_was_cut_short(terminal, tmp_path):
    shutil.copytree(RELEASED_DESK, tmp_path / "old", ignore=shutil.ignore_patterns("backups"))
    DAMAGES["cut short"](tmp_path / "old/quotes.sqlite")
    desk = terminal("old")
    desk.run("restore")
    assert desk.names() == ["Sample Home"]  # The cut was in the other quote.


def test_a_backup_that_fails_is_reported_each_time_and_made_once_it_can_be(terminal):
    desk = terminal()
    (desk.home / "backups").write_text("in the way")
    assert "could not be backed up" in desk.set("0.41")
    number, pdf = desk.quote()
    assert "Quotes cannot be backed up" in desk.last.stderr
    assert "cannot be backed up" in desk.run("quotes", "list")
    (desk.home / "backups").unlink()
    desk.run("quotes", "list")
    for name in ("quotes", "catalog"):
        (desk.home / f"{name}.sqlite").unlink()
    desk.run("restore")
    assert (desk.reprint(number), desk.gas_price()) == (pdf, "0.41")


@pytest.mark.parametrize(
    "damage", [DAMAGES[name] for name in ("emptied", "deleted", "overwritten")]
)
def test_damaged_settings_are_announced_while_their_backup_stands_in(terminal, damage):
    desk = terminal()
    (desk.home / "settings.json").write_text('{"representative": "Sample Rep"}')
    desk.gas_price()
    damage(desk.home / "settings.json")
    desk.quote()
    assert "settings.json" in desk.last.stderr
    assert desk.json("quotes", "list")[0]["representative"] == "Sample Rep"
    desk.run("restore")
    assert json.loads((desk.home / "settings.json").read_bytes()) == {
        "representative": "Sample Rep"
    }


def test_a_deleted_customer_is_in_no_file_of_the_desk(terminal):
    desk = terminal()
    kept, pdf = desk.quote("Sample Kept")
    number, _ = desk.quote("Sample Gone", account="77")
    backups, calls = desk.home / "backups", desk.home / "calls"
    for folder in (backups, calls, desk.home / "work/abandoned"):
        folder.mkdir(exist_ok=True, parents=True)
    database = (desk.home / "quotes.sqlite").read_bytes()
    (backups / ".1234.tmp").write_bytes(database)
    (backups / "quotes.damaged-1.sqlite").write_bytes(b"x" * 200 + database[200:])
    (desk.home / "work/abandoned/0.rows").write_text("Sample Gone")
    for name in ("Gone", "Kept"):
        call = {"format": 1, "draft": {"customer": {"name": f"Sample {name}"}}}
        (calls / f"{name}.json").write_text(json.dumps(call))
    desk.run("quotes", "delete", number, "--yes")
    assert traces(desk.home, "Sample Gone") == []
    assert [path.name for path in calls.iterdir()] == ["Kept.json"]
    assert desk.reprint(kept) == pdf


def test_an_unfinished_call_stays_through_a_purge_and_while_its_customer_has_a_quote(terminal):
    desk = terminal()
    number, _ = desk.quote("Sample Twice")
    desk.quote("Sample Twice")
    call = desk.home / "calls/twice.json"
    call.parent.mkdir(exist_ok=True)
    call.write_text(json.dumps({"format": 1, "draft": {"customer": {"name": "Sample Twice"}}}))
    desk.run("quotes", "delete", number, "--yes")
    assert call.exists()
    purging = Desk(desk.home)
    purging.delete_quotes(purging.quotes.search(), by_age=True)
    assert (desk.names(), call.exists()) == ([], True)


def test_a_deletion_reaches_the_copies_that_release_1_made(terminal, tmp_path):
    shutil.copytree(RELEASED_DESK, tmp_path / "old")
    desk = terminal("old")
    (quote,) = desk.json("quotes", "list", "campus")
    desk.run("quotes", "delete", quote["number"], "--yes")
    assert traces(desk.home, "Sample Campus") == []
    (desk.home / "quotes.sqlite").unlink()
    desk.run("restore")
    assert desk.names() == ["Sample Home"]


def test_a_restore_obeys_deletions_that_the_database_has_forgotten(terminal):
    desk = terminal()
    number, _ = desk.quote("Sample Gone")
    older = (desk.home / "quotes.sqlite").read_bytes()
    desk.run("quotes", "delete", number, "--yes")
    (desk.home / "quotes.sqlite").write_bytes(older)
    (desk.home / "backups/quotes.damaged-1.sqlite").write_bytes(older)
    assert "deleted quotes" in desk.run("quotes", "list", code=2)
    desk.run("restore")
    assert (desk.names(), traces(desk.home, "Sample Gone")) == ([], [])


def test_an_old_temporary_file_is_removed_and_one_in_use_is_not(terminal):
    desk = terminal()
    for name in (".old.tmp", ".new.tmp"):
        (desk.home / name).touch()
    os.utime(desk.home / ".old.tmp", (0, 0))
    desk.gas_price()
    assert [path.name for path in desk.home.glob(".*")] == [".new.tmp"]


def test_a_quote_takes_at_most_60_kb_a_copy(terminal, share):
    desk = terminal()
    desk.quote()
    before = (desk.home / "quotes.sqlite").stat().st_size
    for _ in range(3):
        desk.run("quote", ROOT / "resources/samples/diner.json", "--pdf", desk.scratch / "a.pdf")
    assert (desk.home / "quotes.sqlite").stat().st_size - before <= 3 * 60_000
    copies = [*share.rglob("*.quote"), *desk.home.rglob("*.quote")]
    assert len(copies) == 8
    assert max(path.stat().st_size for path in copies) <= 60_000


def with_a_layout(desk):
    """A usage file in CCF, which only the desk's remembered layout says."""
    layout = '[[layouts]]\nheadings = ["Month", "Usage"]\nunit = "ccf"\n'
    (desk.home / "layouts.toml").write_text(layout)
    (desk.scratch / "bills.csv").write_text("Month,Usage\n2024-01,240\n2024-02,210\n")
    return desk.scratch / "bills.csv"


@pytest.mark.parametrize("damage", ["emptied", "deleted", "overwritten"])
def test_damaged_layouts_are_announced_while_their_backup_stands_in(terminal, damage):
    desk = terminal()
    bills = with_a_layout(desk)
    before, layouts = desk.json("compare", bills), (desk.home / "layouts.toml").read_bytes()
    DAMAGES[damage](desk.home / "layouts.toml")
    assert desk.json("compare", bills) == before
    assert "layouts.toml" in desk.last.stderr
    assert "layouts are brought back" in desk.run("restore")
    assert (desk.home / "layouts.toml").read_bytes() == layouts
    assert (desk.json("compare", bills), desk.last.stderr) == (before, "")


def test_damaged_layouts_with_no_backup_stop_only_the_reading_of_usage_files(terminal):
    desk = terminal()
    bills = with_a_layout(desk)
    (desk.scratch / "extract.csv").write_text("account,month,therms\n42,2024-01,240\n")
    (desk.home / "layouts.toml").unlink()
    desk.run("accounts", "load", desk.scratch / "extract.csv")
    (desk.home / "layouts.toml").write_text("[[layouts")
    assert desk.json("compare", "--account", "42")["therms"] == "240"
    assert "ratedesk restore" in desk.last.stderr
    assert "ratedesk restore" in desk.run("usage", bills, "--unit", "therms", code=2)
    assert "begun again" in desk.run("restore")
    assert (desk.home / "backups/layouts.damaged.toml").read_text() == "[[layouts"
    assert desk.json("usage", bills, "--unit", "therms")["therms"] == "450"


def test_forgetting_the_last_layout_is_no_loss(terminal):
    desk = terminal()
    (desk.home / "layouts.toml").touch()  # As release 2.0 left it.
    for _ in range(2):
        assert (desk.gas_price(), desk.last.stderr) == ("0.35", "")
    remember(desk.home, Layout(("Month", "Usage"), unit="ccf"))
    remember(desk.home, Layout(("Month", "Usage")))
    assert (desk.gas_price(), desk.last.stderr, own_layouts(desk.home)) == ("0.35", "", ())
