import json
import shutil
from pathlib import Path

import pytest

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
