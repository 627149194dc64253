"""Each release itself, taken from the repository's history, on one share with today's code."""

import json
import os
import re
import shutil

from build_scripts.extracts import write_extract
from tests.helpers import CASES, files_in, issue, pages_of, run, run_json
from tests.releases.released import only_release_1, since_release_2

DATED = ("--from", "2024-01-01", "--source", "Filing", "--draft")


def test_a_release_finds_reprints_and_deletes_a_new_quote(old, share, desk, tmp_path):
    quote = issue(desk)
    number = quote.heading.number
    run("sync")
    assert number in old("quotes", "list", number[5:])
    assert "Sample Diner" in old("quotes", "show", number.lower())
    old("quotes", "reprint", number, "--pdf", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == quote.pdf
    old("quotes", "delete", number, "--yes")
    assert run_json("quotes", "list") == []


def quote_at(old, folder):
    """The number of a quote that an old desk has issued and sent to the share."""
    printed = old("quote", CASES / "diner.json", "--pdf", folder / "old.pdf")
    return re.search(r"\w{4}-\w{4}-\w{5}", printed)[0]


def test_a_releases_quote_is_found_reprinted_and_deleted_today(old, tmp_path):
    number = quote_at(old, tmp_path)
    assert "8,290.34" in run("quotes", "requote", number)
    run("quotes", "reprint", number, "--pdf", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == (tmp_path / "old.pdf").read_bytes()
    run("quotes", "delete", number, "--yes")
    assert old.json("quotes", "list") == []


@since_release_2
def test_outcomes_pass_each_way(old, tmp_path):
    def outcome(listed):
        return [(each["outcome"], each["outcome_note"], each["read_out"]) for each in listed]

    number = quote_at(old, tmp_path)
    old("quotes", "outcome", number, "thinking", "--note", "From there", "--read-out")
    assert outcome(run_json("quotes", "list")) == [("thinking", "From there", True)]
    run("quotes", "outcome", number, "accepted", "--note", "From here", "--read-out")
    assert outcome(old.json("quotes", "list")) == [("accepted", "From here", True)]


@only_release_1
def test_release_1_lists_and_deletes_a_quote_that_has_an_outcome(old, share, tmp_path):
    number = quote_at(old, tmp_path)
    run("quotes", "outcome", number, "declined", "--note", "Sample private note")
    assert number in old("quotes", "list")
    old("quotes", "delete", number, "--yes")
    assert run_json("quotes", "list") == []
    assert not any(b"Sample private note" in path.read_bytes() for path in files_in(share))


@since_release_2
def test_accounts_pass_each_way(old, tmp_path):
    extract, therms = tmp_path / "extract.csv", []
    for seed, load in enumerate((old, run)):
        write_extract(extract, 3, seed)
        load("accounts", "load", extract)
        there = old.json("compare", "--account", "2")
        assert there["therms"] == run_json("compare", "--account", "2")["therms"]
        therms.append(there["therms"])
    assert therms[0] != therms[1]


@since_release_2
def test_a_search_of_a_releases_accounts_says_to_load_them_again(old, tmp_path):
    write_extract(tmp_path / "extract.csv", 3)
    run("accounts", "load", tmp_path / "extract.csv")
    assert len(run_json("accounts", "find", "sample")) == 3
    old("accounts", "load", tmp_path / "extract.csv")
    assert "load them again with this release" in run("accounts", "find", "sample", code=2)
    assert [each["name"] for each in run_json("accounts", "find", "2")] == ["Sample 2"]


@since_release_2
def test_a_release_and_today_publish_in_turn(old, share):
    old("catalog", "set", "gas_price", "0.41", *DATED)
    old("catalog", "publish", share)
    run("catalog", "set", "nicor.tsa", "0.002", *DATED)
    run("catalog", "publish", share)
    assert "$0.002 a therm" in old("catalog", "show", "77")
    old("catalog", "draft")
    old("catalog", "set", "gas_price", "0.43", *DATED)
    old("catalog", "publish", share)
    sheet = run("catalog", "show", "77")
    assert ("$0.43 a therm" in sheet, "$0.002 a therm" in sheet) == (True, True)


def test_a_catalog_that_a_release_publishes_is_taken_with_the_corrections(old, share):
    old("catalog", "set", "gas_price", "0.41", *DATED)
    old("catalog", "publish", share)
    assert "$0.41 a therm" in run("catalog", "show", "77")
    assert "Gas Use Tax" in run("catalog", "show", "illinois")


@only_release_1
def test_release_1_says_that_it_needs_an_upgrade_and_cannot_undo_a_new_catalog(old, share):
    run("catalog", "set", "gas_price", "0.41", *DATED)
    run("catalog", "publish", share)
    assert "it needs a newer RateDesk" in old("compare", CASES / "diner.json")
    old("catalog", "set", "nicor.tsa", "0.002", *DATED)
    old("catalog", "publish", share)
    assert "Catalog 2 on the share is not used" in run("sync", code=2)
    sheet = run("catalog", "show", "77")
    assert ("$0.41 a therm" in sheet, "$0.002 a therm" in sheet) == (True, False)


@only_release_1
def test_two_quotes_that_release_1_gave_one_number_are_both_kept(old, share, tmp_path, monkeypatch):
    def quote(name):
        case = json.loads((CASES / "diner.json").read_bytes()) | {"customer": {"name": name}}
        (tmp_path / "case.json").write_text(json.dumps(case))
        printed = old("quote", tmp_path / "case.json", "--pdf", tmp_path / "a.pdf")
        return re.search(r"estimate: quote (\S+)", printed)[1]

    # Its count follows the clock too, in steps of five minutes, unless it is ahead of that.
    for _ in range(2):
        quote("Sample Before")
    earlier = shutil.copy(tmp_path / "old/quotes.sqlite", tmp_path / "earlier")
    number = quote("Sample First")
    shutil.copy(earlier, tmp_path / "old/quotes.sqlite")
    assert quote("Sample Second") == number

    new_desk = os.environ["RATEDESK_HOME"]
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "old"))
    assert f"Two quotes have the number {number}" in run("sync")
    monkeypatch.setenv("RATEDESK_HOME", new_desk)
    assert f"{number}/2 for Sample Second" in run("quotes", "show", number, code=2)
    for which, name in enumerate(("Sample First", "Sample Second"), start=1):
        run("quotes", "reprint", f"{number}/{which}", "--pdf", tmp_path / "again.pdf")
        assert name in pages_of((tmp_path / "again.pdf").read_bytes())[0]
    run("quotes", "delete", f"{number}/1", "--yes")
    assert [each["name"] for each in run_json("quotes", "list", number)] == ["Sample Second"]
    assert not any(b"Sample First" in path.read_bytes() for path in files_in(share))
