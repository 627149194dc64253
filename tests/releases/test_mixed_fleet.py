"""Release 1.0 itself, taken from the repository's history, on one share with today's code."""

import json
import os
import re
import shutil

from tests.helpers import CASES, files_in, issue, pages_of, run, run_json

DATED = ("--from", "2024-01-01", "--source", "Filing", "--draft")


def test_release_1_finds_reprints_and_deletes_a_new_quote(old, share, desk, tmp_path):
    quote = issue(desk)
    number = quote.heading.number
    run("sync")
    assert number in old("quotes", "list", number[5:])
    assert "Sample Diner" in old("quotes", "show", number.lower())
    old("quotes", "reprint", number, "--pdf", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == quote.pdf
    old("quotes", "delete", number, "--yes")
    assert run_json("quotes", "list") == []


def test_a_catalog_that_release_1_publishes_is_taken_with_the_corrections(old, share):
    old("catalog", "set", "gas_price", "0.41", *DATED)
    old("catalog", "publish", share)
    assert "$0.41 a therm" in run("catalog", "show", "77")
    assert "Gas Use Tax" in run("catalog", "show", "illinois")


def test_release_1_says_that_it_needs_an_upgrade_and_cannot_undo_a_new_catalog(old, share):
    run("catalog", "set", "gas_price", "0.41", *DATED)
    run("catalog", "publish", share)
    assert "it needs a newer RateDesk" in old("compare", CASES / "diner.json")
    old("catalog", "set", "nicor.tsa", "0.002", *DATED)
    old("catalog", "publish", share)
    assert "Catalog 2 on the share is not used" in run("sync", code=2)
    sheet = run("catalog", "show", "77")
    assert ("$0.41 a therm" in sheet, "$0.002 a therm" in sheet) == (True, False)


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
