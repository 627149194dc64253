"""Real processes, killed at random. `--endurance` runs these at full length."""

import json
import os
import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

from desktop.services import upkeep
from desktop.services.desk import Desk
from tests.helpers import ROOT


@pytest.fixture
def full(request):
    return request.config.getoption("--endurance")


def start(role, home, *arguments):
    command = [sys.executable, "-u", "-m", "tests.desktop.actors", role, *map(str, arguments)]
    environment = os.environ | {"RATEDESK_HOME": str(home)}
    return subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)


def killed(process, seconds):
    """What a process reported, once it had begun, before it was killed."""
    with process:
        assert process.stdout.readline() == "ready\n"
        time.sleep(seconds)
        assert process.poll() is None
        process.kill()
        return [json.loads(line) for line in process.stdout if line.endswith("\n")]


def assert_sound(folder):
    for path in folder.rglob("*.sqlite"):
        with closing(sqlite3.connect(path)) as db:
            assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)], path


def test_a_killed_window_loses_no_quote_and_at_most_two_seconds_of_typing(home, full):
    chance, saved, offered = random.Random(5), [], 0
    for _ in range(100 if full else 5):
        reports = killed(start("typist", home), chance.uniform(0.2, 3.5))
        saved += [report["quote"] for report in reports if "quote" in report]
        typed = [(report["at"], report["name"]) for report in reports if "name" in report]
        kept = ""
        for path in home.glob("calls/*.json"):
            kept = json.loads(path.read_bytes())["draft"]["customer"].get("name", "")
            path.unlink()
        offered += bool(kept)
        assert all(kept.startswith(name) for at, name in typed if at < typed[-1][0] - 2)
        assert_sound(home)
    desk = Desk()
    assert saved
    assert offered
    assert all(desk.quote(number).pdf.rstrip().endswith(b"%%EOF") for number in saved)


def test_desks_never_see_a_mixed_catalog_while_the_publisher_is_killed(tmp_path, share, full):
    chance, homes = random.Random(6), [tmp_path / f"desk {n}" for n in range(20 if full else 3)]
    desks = [start("desk", home, tmp_path / "stop") for home in homes]
    try:
        assert all(desk.stdout.readline() == "ready\n" for desk in desks)
        for _ in range(25 if full else 3):
            killed(start("publisher", tmp_path / "analyst"), chance.uniform(0.5, 10 if full else 3))
    finally:
        (tmp_path / "stop").touch()
        outputs = [desk.communicate()[0] for desk in desks]
    assert [desk.returncode for desk in desks] == [0] * len(desks)
    reports = [json.loads(line) for output in outputs for line in output.splitlines()]
    assert all(len(set(report["markers"])) == 1 for report in reports)
    assert len({report["markers"][0] for report in reports}) > 1
    numbers = sorted(report["quote"] for report in reports)
    assert len(set(numbers)) == len(numbers)
    for home in homes:
        desk = Desk(home)
        assert upkeep.do_everything(desk, 60) == []
        assert sorted(heading.number for heading in desk.quotes.search()) == numbers
        assert desk.quote(chance.choice(numbers)).pdf.startswith(b"%PDF")
    assert_sound(tmp_path)
    print(len(numbers), "quotes;", len(list(share.glob("catalog/0*"))), "catalogs")
