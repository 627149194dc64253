"""Release 1.0 itself, taken from the repository's history, on one share with today's code."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.helpers import CASES, ROOT, files_in, issue, pages_of, run, run_json

RELEASE_1 = "df379cd"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    command = ["git", "archive", "--format=zip", RELEASE_1, "desktop", "rates_db", "resources"]
    archive = shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True).stdout
    if not archive:
        pytest.skip("this copy of the project has no history")
    folder = tmp_path_factory.mktemp("release 1")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


@pytest.fixture
def old(source, share, tmp_path):
    """Runs a command at a desk of release 1.0, and returns all that it prints."""

    def command(*arguments, code=0):
        done = subprocess.run(
            [sys.executable, "-m", "desktop", *map(str, arguments)],
            cwd=source,
            env=os.environ | {"RATEDESK_HOME": str(tmp_path / "old"), "PYTHONPATH": str(source)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == code, done.stderr
        return done.stdout + done.stderr

    return command


def test_release_1_finds_reprints_and_deletes_a_new_quote(old, share, desk, tmp_path):
    quote = issue(desk)
    number = quote.heading.number
    run("sync")
    assert number in old("quotes", "list", number[5:])
    assert old("quotes", "show", number.lower()).startswith("Valid")
    old("quotes", "reprint", number, "--pdf", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == quote.pdf
    old("quotes", "delete", number, "--yes")
    assert run_json("quotes", "list") == []


def test_the_two_releases_take_turns_to_publish(old, share):
    dated = ("--from", "2024-01-01", "--source", "Filing", "--draft")
    run("catalog", "set", "gas_price", "0.41", *dated)
    run("catalog", "publish", share)
    assert "0.41" in old("catalog", "set", "nicor.tsa", "0.002", *dated)
    old("catalog", "publish", share)
    sheet = run("catalog", "show", "77")
    assert ("$0.41 a therm" in sheet, "$0.002 a therm" in sheet) == (True, True)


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
