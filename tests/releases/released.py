"""The releases, and a desk that runs one of them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
COMMITS = {"1.0.0": "df379cd", "2.0.0": "2b1772c"}

only_release_1 = pytest.mark.parametrize("release", ["1.0.0"])
since_release_2 = pytest.mark.parametrize("release", list(COMMITS)[1:])


class OldDesk:
    def __init__(self, source, home):
        self.source, self.home = source, home

    def __call__(self, *arguments, code=0):
        """All that a `ratedesk` command prints."""
        done = self.python("-m", "desktop", *arguments, code=code)
        return done.stdout + done.stderr

    def json(self, *arguments):
        return json.loads(self.python("-m", "desktop", *arguments, "--json").stdout)

    def python(self, *arguments, code=0):
        """The finished process of a Python with the release's packages in place of today's."""
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.source,
            env=os.environ | {"RATEDESK_HOME": str(self.home), "PYTHONPATH": str(self.source)},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == code, done.stderr
        return done
