"""The scripts that set up the environment must load before it exists."""

import subprocess
import sys

import pytest

from tests.helpers import ROOT

SCRIPTS = [
    path
    for path in sorted((ROOT / "build_scripts").glob("*.py"))
    if "from build_scripts.environment import" in path.read_text("utf-8")
]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_loads_with_no_library_installed(script, tmp_path):
    load = "import runpy, sys; runpy.run_path(sys.argv[1])"
    command = [sys.executable, "-I", "-S", "-c", load, script]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
