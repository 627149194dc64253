"""What came of a quote, at its own desk and at others."""

import csv
import json
import re
import shutil

import openpyxl
import pytest

from desktop.services import upkeep
from desktop.services.desk import Desk
from desktop.services.quote_list import listed
from rates_db.storage.quotes.deletion import delete_named
from tests.helpers import CASES, ROOT, issue, run, run_json


def outcomes(desk):
    assert upkeep.trade_quotes(desk, 30) == []
    return [each.standing for each in listed(desk, desk.quotes.search())]


def test_an_outcome_is_seen_at_every_desk_and_leaves_the_quote_alone(share, tmp_path):
    here, there = Desk(), Desk(tmp_path / "other")
    quote = issue(here)
    run("quotes", "outcome", quote.heading.number, "thinking", "--note", "Call on Friday")
    assert outcomes(there) == ["Thinking"]
    there.record_outcome(quote.heading, "accepted", "", read_out=True)
    assert (outcomes(there), outcomes(here)) == (["Accepted"], ["Accepted"])
    (found,) = run_json("quotes", "list")
    assert (found["outcome"], found["read_out"]) == ("accepted", True)
    assert there.quote(quote.heading.number) == here.quote(quote.heading.number) == quote


@pytest.mark.parametrize("by_id", [False, True])
def test_deleting_a_quote_deletes_its_outcomes_everywhere(share, tmp_path, home, by_id):
    here, there = Desk(), Desk(tmp_path / "other")
    heading = issue(here).heading
    here.record_outcome(heading, "declined", "A private remark", read_out=False)
    assert outcomes(here) == outcomes(there) == ["Declined"]
    if by_id:
        delete_named(there.quotes, [heading.id], with_calls=True)
    else:
        there.delete_quotes([heading])
    assert outcomes(there) == outcomes(here) == []
    files = [p for top in (share, home, there.home) for p in top.rglob("*") if p.is_file()]
    assert [path for path in files if b"A private remark" in path.read_bytes()] == []


def test_an_outcome_survives_the_loss_of_the_database(desk, home):
    desk.record_outcome(issue(desk).heading, "referred", "", read_out=False)
    (home / "quotes.sqlite").unlink()
    run("restore")
    assert run_json("quotes", "list")[0]["outcome"] == "referred"


def test_the_list_is_exported_with_text_as_text(desk, tmp_path):
    heading = issue(
        desk, "=Sample", account="0042", utility="westfield", current_rate="D40"
    ).heading
    desk.record_outcome(heading, "accepted", "+1", read_out=True)
    for name in ("a.csv", "a.xlsx"):
        run("quotes", "export", "--out", tmp_path / name)
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert (row["Name"], row["Rate"], row["Amount"]) == ("'=Sample", "D40", "8290.34")
    cells = list(openpyxl.load_workbook(tmp_path / "a.xlsx").active.rows)[1]
    assert [(c.value, c.data_type) for c in cells[2:4]] == [("=Sample", "s"), ("0042", "s")]
    assert (cells[6].value, cells[7].value) == (8290.34, "Accepted")
    assert ".csv or .xlsx" in run("quotes", "export", "--out", tmp_path / "a.txt", code=2)


def quote_of(tmp_path, name, **changes):
    """The number of a new quote of one of the cases."""
    case = json.loads((CASES / f"{name}.json").read_bytes()) | changes
    (tmp_path / "case.json").write_text(json.dumps(case))
    run("quote", tmp_path / "case.json", "--pdf", tmp_path / "a.pdf")
    return run_json("quotes", "list")[0]["number"]


def newest(*keys):
    return tuple(run_json("quotes", "list")[0][key] for key in keys)


@pytest.mark.parametrize(
    ("name", "changes", "rate"),
    [
        ("choice-home", {}, "Rate 211"),
        ("choice-diner-offer-against-assumed-gas", {"offers": [{"price": "0.90"}]}, "D40"),
    ],
    ids=["a dearer fixed bill", "a dearer offer"],
)
def test_the_list_shows_the_customers_own_rate_unless_a_better_was_advised(
    tmp_path, name, changes, rate
):
    quote_of(tmp_path, name, **changes)
    now = run_json("compare", tmp_path / "case.json")["now"]
    assert newest("rate", "amount") == (rate, now["total"])


def test_the_list_shows_a_saving_that_was_advised(tmp_path):
    quote_of(tmp_path, "choice-hospital")
    assert newest("rate", "choice", "outcomes") == ("D50 + Sample Energy", None, [])


@pytest.mark.parametrize(
    ("choice", "title"),
    [("251", "Rate 251"), ("budget", "Budget plan"), ("211+1", "Rate 211 + Sample Energy")],
)
def test_the_accepted_choice_is_listed_and_exported_at_another_desk(
    share, tmp_path, monkeypatch, choice, title
):
    number = quote_of(tmp_path, "choice-home-real-prices")
    totals = {c["id"]: c["total"] for c in run_json("compare", tmp_path / "case.json")["choices"]}
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "other"))
    assert title in run("quotes", "outcome", number, "accepted", "--choice", choice.upper())
    assert newest("choice", "rate", "amount") == (choice, title, totals[choice])
    run("quotes", "export", "--out", tmp_path / "a.csv")
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert (row["Choice"], row["Rate"], row["Amount"]) == (choice, title, totals[choice])


@pytest.mark.parametrize(
    ("name", "choice"), [("choice-home", None), ("choice-three-peak-bills", "D50")]
)
def test_accepted_by_itself_names_a_choice_only_if_there_was_one(tmp_path, name, choice):
    run("quotes", "outcome", quote_of(tmp_path, name), "accepted")
    assert newest("outcome", "choice") == ("accepted", choice)


def test_a_choice_that_the_quote_lacks_is_refused(tmp_path):
    number = quote_of(tmp_path, "choice-home")
    error = run("quotes", "outcome", number, "accepted", "--choice", "D50", code=2)
    assert "Use one of: 251, budget." in error
    assert "only with" in run("quotes", "outcome", number, "declined", "--choice", "251", code=2)
    assert newest("outcomes") == ([],)


def test_a_quote_with_no_utility_takes_a_rates_code(tmp_path):
    run("quotes", "outcome", quote_of(tmp_path, "diner"), "accepted", "--choice", "251")
    assert newest("choice", "rate") == ("251", "Rate 251")


def test_a_quote_of_release_1_takes_a_rates_code(tmp_path, monkeypatch):
    old = shutil.copytree(ROOT / "tests/releases/1.0.0/desk", tmp_path / "old")
    monkeypatch.setenv("RATEDESK_HOME", str(old))
    (quote,) = run_json("quotes", "list", "home")
    run("quotes", "outcome", quote["number"], "accepted", "--choice", "251")
    assert run_json("quotes", "list", "home")[0]["rate"] == "Rate 251"


def test_accepted_is_recorded_while_the_share_with_the_quote_is_away(share, tmp_path, monkeypatch):
    number = quote_of(tmp_path, "choice-home")
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "other"))
    run("sync")
    share.rename(tmp_path / "away")
    run("quotes", "outcome", number, "accepted", "--choice", "251", code=2)
    run("quotes", "outcome", number, "accepted")
    assert newest("outcome", "choice") == ("accepted", None)


def test_a_later_outcome_does_not_hide_that_the_conditions_were_read_out(tmp_path):
    number = quote_of(tmp_path, "choice-home")
    run("quotes", "outcome", number, "thinking", "--read-out", "--note", "Asks her son")
    run("quotes", "outcome", number, "declined")
    assert newest("outcome", "read_out") == ("declined", True)
    run("quotes", "export", "--out", tmp_path / "a.csv")
    for text in (run("quotes", "show", number), (tmp_path / "a.csv").read_text("utf-8-sig")):
        assert re.search(r"(?s)Thinking.*were read out\. Asks her son.*Declined", text)


def test_every_outcome_is_listed_and_the_newest_stands(tmp_path):
    number = quote_of(tmp_path, "choice-home")
    referral = ("--referred-to", "Credit", "--call-back", "2027-01-15")
    run("quotes", "outcome", number, "referred", *referral)
    assert newest("referred_to", "call_back_on") == ("Credit", "2027-01-15")
    run("quotes", "outcome", number, "accepted", "--choice", "budget")
    run("quotes", "outcome", number, "accepted", "--read-out")
    assert newest("choice", "referred_to", "call_back_on") == ("budget", None, None)
    run("quotes", "outcome", number, "declined")
    assert newest("choice", "rate") == (None, "Rate 211")
    (every,) = newest("outcomes")
    assert [(each["outcome"], each["choice"], each["referred_to"]) for each in every] == [
        ("referred", None, "Credit"),
        ("accepted", "budget", None),
        ("accepted", None, None),
        ("declined", None, None),
    ]
