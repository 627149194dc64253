"""What a supervisor can know of each release's own code."""

from tests.helpers import run, run_json
from tests.releases.test_mixed_fleet import DATED, quote_at


def earlier_desks():
    found = (each for each in run_json("desks") if each["known_from"] != "report")
    return [(d["release"], d["catalog"], d["prices"], d["computer"]) for d in found]


def test_a_releases_desk_and_deletion_are_listed_as_far_as_known(old, release, share, tmp_path):
    run("catalog", "set", "gas_price", "0.41", *DATED)
    run("catalog", "publish", share)
    number = quote_at(old, tmp_path)
    # Release 1.0 cannot read today's catalog, and goes on with the one that it came with.
    catalog, prices = (0, "old") if release == "1.0.0" else (1, "current")
    assert earlier_desks() == [(release, catalog, prices, None)]
    run("catalog", "set", "gas_price", "0.42", *DATED)
    run("catalog", "publish", share)
    assert earlier_desks() == [(release, catalog, "old", None)]
    assert "before catalog 2" in run_json("desks")[0]["note"]
    old("quotes", "delete", number, "--yes")
    (found,) = run_json("quotes", "deleted")
    assert (found["number"], found["by"], found["at"]) == (number, None, None)
    assert found["no_later_than"]
