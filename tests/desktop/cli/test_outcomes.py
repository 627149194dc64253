"""What came of a quote, at its own desk and at others."""

import csv

import openpyxl
import pytest

from desktop.services import upkeep
from desktop.services.desk import Desk
from desktop.services.quote_list import listed
from rates_db.storage.quotes.deletion import delete_named
from tests.helpers import issue, run, run_json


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
