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

_REOPEN_IN_RELEASE_1 = """
import sys
from desktop.desk import Desk
from desktop.history import case_of
desk = Desk()
print(desk.compare(case_of(desk.quote(sys.argv[1]))).therms)
"""
_REOPEN = """
import sys
from desktop.draft.reopening import draft_of_quote
from desktop.draft.to_case import compare_draft
from desktop.services.desk import Desk
desk = Desk()
print(compare_draft(draft_of_quote(desk.quote(sys.argv[1]), True), desk.compare).therms)
"""


class OldDesk:
    def __init__(self, release, source, home):
        self.release, self.source, self.home = release, source, home

    def __call__(self, *arguments, code=0):
        """All that a `ratedesk` command prints."""
        done = self.python("-m", "desktop", *arguments, code=code)
        return done.stdout + done.stderr

    def json(self, *arguments):
        return json.loads(self.python("-m", "desktop", *arguments, "--json").stdout)

    def therms_of(self, quote):
        """The therms that the desk prices when it reopens a quote from the share."""
        self("quotes", "show", quote.heading.number)
        script = _REOPEN_IN_RELEASE_1 if self.release == "1.0.0" else _REOPEN
        return self.python("-c", script, quote.heading.number).stdout.strip()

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
