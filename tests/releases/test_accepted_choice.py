"""An outcome's newer keys do not hide it from release 2.0."""

import pytest

from tests.helpers import CASES, run, run_json


@pytest.mark.parametrize("release", ["2.0.0"])
def test_release_2_reads_an_outcome_that_names_a_choice(old, tmp_path):
    run("quote", CASES / "choice-home.json", "--pdf", tmp_path / "a.pdf")
    number = run_json("quotes", "list")[0]["number"]
    more = ("--choice", "budget", "--call-back", "2027-01-15", "--referred-to", "Credit")
    run("quotes", "outcome", number, "accepted", "--note", "From here", *more)
    (there,) = old.json("quotes", "list")
    assert (there["outcome"], there["outcome_note"]) == ("accepted", "From here")
