"""Listing quotes by who, by when, and by the call-backs that are due."""

import re
from datetime import date

from msgspec.structs import replace

from desktop.exhibits.letter.model import QuoteOptions
from desktop.text.call_note import note_of_quote
from rates_db.base.dates import DAY
from tests.helpers import HOME, case, issue, run, run_json

TODAY = date.today()


def numbers(*flags):
    return [each["number"] for each in run_json("quotes", "list", *flags)]


def call_back(number, day):
    run("quotes", "outcome", number, "thinking", "--call-back", day.isoformat())


def revise(desk, number):
    options = QuoteOptions(replaces=number)
    return desk.issue(desk.compare(case(HOME)), options, lambda _: None).heading.number


def test_a_call_back_is_due_from_its_day_until_a_later_outcome(desk):
    today, late, coming = (issue(desk, f"Sample {each}").heading.number for each in "ABC")
    for number, days in ((today, 0), (late, -3), (coming, 1)):
        call_back(number, TODAY + days * DAY)
    assert numbers("--due") == numbers("--due", "--by", desk.user.upper()) == [late, today]
    assert (numbers("--due", late), numbers("--due", "--by", "Nobody")) == ([late], [])
    assert "Call back on" in run("quotes", "list", "--due")
    run("quotes", "outcome", late, "declined")
    call_back(today, TODAY + DAY)
    assert numbers("--due") == []


def test_only_a_later_outcome_of_a_revision_settles_it(desk):
    first = issue(desk).heading.number
    second = revise(desk, first)
    run("quotes", "outcome", second, "thinking")
    call_back(first, TODAY)
    third = revise(desk, second)
    assert numbers("--due") == [first]
    call_back(third, TODAY)
    assert numbers("--due") == [third]


def test_by_representative_and_by_day(desk):
    number = issue(desk).heading.number
    assert numbers("--by", desk.user, "--from", TODAY, "--to", TODAY) == [number]
    for flags in (("--by", "Nobody"), ("--from", TODAY + DAY), ("--to", TODAY - DAY)):
        assert numbers(*flags) == []
    assert "after --to" in run("quotes", "list", "--from", TODAY, "--to", TODAY - DAY, code=2)


def test_each_outcome_has_its_time_and_the_newest_is_marked(desk):
    number = issue(desk).heading.number
    for outcome in ("thinking", "declined"):
        run("quotes", "outcome", number, outcome)
    first, second = run("quotes", "show", number).splitlines()[:2]
    assert re.fullmatch(r"Thinking\. \(.+ at \d+:\d\d [AP]M\)", first)
    assert second.startswith("Newest: Declined.")


def test_the_script_that_an_earlier_release_labeled_outcome_is_what_was_told(desk):
    note = "Gas rate estimate: quote 1\nOutcome: D40 is lowest.\nAssumed: Gas"
    heading = replace(issue(desk).heading, note=note)
    lines = note_of_quote(heading, None).splitlines()
    assert lines[1:] == ["Told: D40 is lowest.", "Outcome: None recorded."]
