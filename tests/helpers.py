import json
from contextlib import closing
from pathlib import Path

import pypdfium2
import pytest
from click.testing import CliRunner

from desktop.cli import ratedesk
from desktop.exhibits.letter.model import QuoteOptions
from desktop.text.wording import wording
from rates_db import InputError, open_catalog, parse_case

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
DATA = ROOT / "tests" / "data"
REAL_FILES = ROOT.parent / "shared" / "usage-files"

needs_real_files = pytest.mark.skipif(
    not REAL_FILES.is_dir(), reason="the real exports are not here"
)

MONTHS = [f"{2023 + (5 + n) // 12}-{(5 + n) % 12 + 1:02}" for n in range(12)]
DINER = [120, 90, 95, 200, 700, 1400, 2200, 2400, 2100, 1500, 800, 350]
HOME = [20, 18, 18, 24, 55, 110, 150, 175, 140, 110, 60, 30]

say = wording()


def year(therms):
    return [{"month": month, "therms": used} for month, used in zip(MONTHS, therms, strict=False)]


def case(therms=DINER, kind="commercial", customer=None, **parts):
    who = {"class": kind} | (customer or {})
    return parse_case({"customer": who, "priced_on": "2024-06-01", "usage": year(therms)} | parts)


def worked(name, **parts):
    return parse_case(json.loads((CASES / f"{name}.json").read_bytes()) | parts)


def catalog_with(home, folder):
    """The desk's catalog, once a folder of tests/data has been imported as an analyst would."""
    run("catalog", "import", DATA / folder)
    return open_catalog(home)


def refusal(action):
    """The message of the InputError that an action raises."""
    with pytest.raises(InputError) as caught:
        action()
    return str(caught.value)


def said(messages):
    return " ".join(map(say, messages))


def run(*arguments, code=0):
    result = CliRunner().invoke(ratedesk, [str(each) for each in arguments], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.stderr if code else result.stdout


def run_json(*arguments):
    return json.loads(run(*arguments, "--json"))


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def pages_of(pdf):
    """Each page's text, with its line breaks and runs of spaces as single spaces."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def issue(desk, name="Sample Diner", **customer):
    """A quote for the diner at today's prices."""
    priced = desk.compare(case(customer={"name": name} | customer, priced_on=None))
    return desk.issue(priced, QuoteOptions(), lambda quote: None)
