import json
import re
import shutil

import pytest
from click.testing import CliRunner

from desktop.cli import ratedesk
from tests.helpers import CASES


class Terminal:
    """One desk, used only through its commands and its files."""

    def __init__(self, home, scratch):
        self.home, self.scratch = home, scratch

    def run(self, *arguments, code=0):
        """All that a command prints, on both streams."""
        runner = CliRunner(env={"RATEDESK_HOME": str(self.home)})
        self.last = runner.invoke(ratedesk, list(map(str, arguments)), catch_exceptions=False)
        assert self.last.exit_code == code, self.last.output
        return self.last.output

    def json(self, *arguments):
        self.run(*arguments, "--json")
        return json.loads(self.last.stdout)

    def quote(self, name="Sample Diner", **customer):
        """Issue a quote, and return its number and its PDF."""
        case = json.loads((CASES / "diner.json").read_bytes())
        case["customer"] = {"name": name, "class": "commercial"} | customer
        (self.scratch / "case.json").write_text(json.dumps(case))
        printed = self.run("quote", self.scratch / "case.json", "--pdf", self.scratch / "out.pdf")
        number = re.search(r"estimate: quote (\S+)", printed)[1]
        return number, (self.scratch / "out.pdf").read_bytes()

    def reprint(self, number):
        self.run("quotes", "reprint", number, "--pdf", self.scratch / "again.pdf")
        return (self.scratch / "again.pdf").read_bytes()

    def names(self, *words):
        return sorted(quote["name"] for quote in self.json("quotes", "list", *words))

    def set(self, value, *flags, factor="gas_price"):
        return self.run(
            "catalog", "set", factor, value, "--from", "2024-01-01", "--source", "Filing", *flags
        )

    def prices(self):
        """D40's prices for the diner in January, in the order of its lines."""
        bill = self.json("compare", CASES / "diner.json")["rates"][0]["bills"][7]
        return [line["price"] for line in bill["lines"]]

    def gas_price(self):
        return self.prices()[-2]

    def snapshot(self):
        return Snapshot(self.home)


class Snapshot:
    def __init__(self, folder):
        self.folder = folder
        self.copy = shutil.copytree(folder, folder.with_name(f"{folder.name} earlier"))

    def put_back(self):
        shutil.rmtree(self.folder)
        shutil.copytree(self.copy, self.folder)


@pytest.fixture
def terminal(tmp_path, filled_home):
    """Gives the desk of a name, which is new the first time."""

    def desk(name="desk"):
        if not (tmp_path / name).exists():
            shutil.copytree(filled_home, tmp_path / name)
        return Terminal(tmp_path / name, tmp_path)

    return desk


@pytest.fixture
def share_snapshot(share):
    return lambda: Snapshot(share)
