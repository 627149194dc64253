import io
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.helpers import ROOT

RELEASE_1 = "df379cd"
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def stored(request, tmp_path, monkeypatch):
    """A copy of what a release stored. Its `desk` is the data folder in use."""
    copy = shutil.copytree(request.param, tmp_path / "stored")
    monkeypatch.setenv("RATEDESK_HOME", str(copy / "desk"))
    return copy


@pytest.fixture
def expected(stored):
    return json.loads((stored / "expected.json").read_bytes())


@pytest.fixture(scope="session")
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
