import io
import json
import shutil
import subprocess
import zipfile
from functools import cache

import pytest

from tests.helpers import ROOT
from tests.releases.released import COMMITS, FOLDER, OldDesk


@pytest.fixture(params=COMMITS)
def release(request):
    """Each release in turn. A test that is for only some of them names those."""
    return request.param


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """A copy of what a release stored. Its `desk` is the data folder in use."""
    copy = shutil.copytree(FOLDER / release, tmp_path / "stored")
    monkeypatch.setenv("RATEDESK_HOME", str(copy / "desk"))
    return copy


@pytest.fixture
def expected(stored):
    return json.loads((stored / "expected.json").read_bytes())


@pytest.fixture(scope="session")
def source_of(tmp_path_factory):
    """Gives the folder of a release's own code, taken from the repository's history."""

    @cache
    def source(release):
        packages = ("desktop", "rates_db", "resources")
        command = ["git", "archive", "--format=zip", COMMITS[release], *packages]
        archive = (
            shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True).stdout
        )
        if not archive:
            pytest.skip("this copy of the project has no history")
        folder = tmp_path_factory.mktemp(f"release {release}")
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        return folder

    return source


@pytest.fixture
def old(release, source_of, share, tmp_path):
    """A desk that runs a release's own code, on the same share as today's desk."""
    return OldDesk(release, source_of(release), tmp_path / "old")
