"""The supervisor's commands: the desks, the counts and the deletions."""

import json
from datetime import UTC, date, datetime, timedelta

from tests.helpers import CASES, files_in


def named(terminal, name):
    desk = terminal(name)
    (desk.home / "settings.json").write_text(json.dumps({"representative": f"Sample {name}"}))
    return desk


def standing(desk):
    return [(d["representative"], d["catalog"], d["prices"]) for d in desk.json("desks")]


def test_a_desk_is_on_old_prices_until_its_next_command(terminal, share):
    analyst, away = named(terminal, "A"), named(terminal, "B")
    away.run("compare", CASES / "diner.json")
    analyst.set("0.41", "--draft")
    analyst.run("catalog", "publish", share)
    assert sorted(json.loads(path.read_bytes())["catalog"] for path in share.rglob("*.desk")) == [
        0,
        1,
    ]
    assert standing(analyst) == [("Sample B", 0, "old"), ("Sample A", 1, "current")]
    assert "OLD PRICES, silent since before publication  Sample B" in analyst.run("desks")
    assert "number 1, published " in analyst.run("desks")
    away.run("compare", CASES / "diner.json")
    written = {path: path.stat().st_mtime_ns for path in share.rglob("*.desk")}
    assert standing(away) == [("Sample B", 1, "current"), ("Sample A", 1, "current")]
    assert {path: path.stat().st_mtime_ns for path in share.rglob("*.desk")} == written


def test_a_wrong_clock_or_a_damaged_or_blocked_file_does_no_harm(terminal, share):
    here, there = named(terminal, "A"), named(terminal, "B")
    there.run("sync")
    (file,) = share.rglob("*.desk")
    report = json.loads(file.read_bytes())
    for at in ("9999-12-31T23:59:59-12:00", "0001-01-01T00:00:00+12:00"):
        file.write_text(json.dumps(report | {"at": at}))
        for each in here.json("desks"):
            heard = datetime.fromisoformat(each["last_heard"])
            assert abs(heard - datetime.now(UTC)) < timedelta(hours=1)
    file.write_bytes(b'{"computer": "\xff')
    assert f"{file.name}, cannot be read" in here.run("desks")
    assert sorted(each[0] for each in standing(there)) == ["Sample A", "Sample B"]
    file.unlink()
    file.mkdir()
    there.run("compare", CASES / "diner.json")
    assert there.last.stderr == ""


def test_quotes_are_counted_by_their_newest_outcome(terminal, share):
    first, second = named(terminal, "A"), named(terminal, "B")
    one, two, _ = first.quote()[0], first.quote()[0], second.quote()
    first.run("quotes", "outcome", one, "thinking", "--read-out")
    second.run("quotes", "outcome", one, "declined")
    first.run("quotes", "outcome", two, "accepted", "--choice", "D50")
    counts = second.json("quotes", "list", "--counts")
    people = {
        name: {key: n for key, n in tally.items() if n}
        for name, tally in counts["by_representative"].items()
    }
    assert people == {
        "Sample A": {"quotes": 2, "accepted": 1},
        "Sample B": {"quotes": 1, "none": 1, "declined": 1, "read_out": 1},
    }
    assert counts["by_day"] == {date.today().isoformat(): counts["all"]}
    assert "that: 1 of 1." in " ".join(second.run("quotes", "list", "--counts").split())
    assert second.run("quotes", "list", one).split()[-2:] == ["Declined", "Yes"]


def test_an_acceptance_is_read_out_only_if_its_own_choice_was(terminal):
    desk = named(terminal, "A")
    number, _ = desk.quote()

    def read_out_after(*outcome):
        desk.run("quotes", "outcome", number, *outcome)
        return desk.json("quotes", "list")[0]["read_out"]

    assert read_out_after("thinking", "--read-out")
    assert not read_out_after("accepted", "--choice", "D50")
    assert read_out_after("accepted", "--choice", "D50", "--read-out")
    assert not read_out_after("accepted", "--choice", "D40")


def test_who_deleted_is_kept_and_nothing_of_the_customer(terminal, share):
    issuer, deleter = named(terminal, "A"), named(terminal, "B")
    number, _ = issuer.quote("Sample Forgotten", account="7788990011")
    deleter.run("quotes", "delete", number, "--reason", "Sample Forgotten", "--yes", code=2)
    deleter.run("quotes", "delete", number, "--reason", "requested", "--yes")
    (found,) = issuer.json("quotes", "deleted")
    assert (found["number"], found["by"], found["reason"]) == (number, "Sample B", "requested")
    for folder in (share, issuer.home, deleter.home):
        content = b"".join(path.read_bytes() for path in files_in(folder))
        assert b"Forgotten" not in content
        assert b"7788990011" not in content

    (note,) = share.rglob("*.deletion")
    assert set(json.loads(note.read_bytes())) == {"numbers", "at", "by", "reason", "issued"}
    counted = issuer.json("quotes", "list", "--counts")["by_representative"]["Sample A"]
    assert (counted["quotes"], counted["deleted"]) == (1, 1)
    note.write_bytes(note.read_bytes().replace(b"Sample B", b"Sample C"))
    assert issuer.json("quotes", "deleted")[0]["by"] is None
    deleter.run("sync")
    assert "The customer asked" in issuer.run("quotes", "deleted")
    note.unlink()
    deleter.run("quotes", "list")
    assert issuer.json("quotes", "deleted") == [found]


def test_a_lone_desk_lists_its_deletions_and_has_no_desks(terminal):
    desk = named(terminal, "A")
    desk.run("quotes", "delete", desk.quote()[0], "--yes")
    assert "Sample A  None given" in desk.run("quotes", "deleted")
    assert "follows no share" in desk.run("desks", code=2)
