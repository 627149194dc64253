import json
import subprocess
import sys

import pytest

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.samples import sample_path
from tests.helpers import CASES, ROOT, pages_of, run, run_json

DINER = CASES / "diner.json"


@pytest.fixture
def bills(tmp_path):
    path = tmp_path / "bills.csv"
    path.write_text("Name,Sample Shop\n\nMonth,Usage\n2024-01,2400\n2024-02,2100\n")
    return path


def test_the_table_is_readable():
    lines = run("compare", DINER).splitlines()
    assert next(x for x in lines if x.startswith("Total")).split()[1:] == [
        "$8,290.34",
        "$25,128.60",
        "$10,030.60",
        "$292,771.65",
        "$9,731.40",
    ]
    assert "$0.00" not in "".join(lines)


def test_the_json_has_the_promised_names():
    result = run_json("compare", DINER)
    rate = result["rates"][0]
    assert result.keys() >= {"priced_on", "therms", "lowest", "warnings", "rates"}
    assert rate.keys() >= {
        "code",
        "name",
        "utility",
        "eligibility",
        "reasons",
        "total",
        "subtotals",
        "bills",
        "not_included",
        "assumptions",
        "conditions",
    }
    assert rate["bills"][0].keys() >= {"start", "end", "therms", "total", "lines"}
    assert (
        rate["bills"][0]["lines"][1].items()
        >= {
            "label": "Delivery charge, first 120",
            "group": "delivery",
            "quantity": "120",
            "price": "0.3376",
            "amount": "40.51",
            "basis": "filed",
            "source": "D40, Delivery Charge",
        }.items()
    )
    assert result["rates"][4]["fixed_bill"]["normal_therms"] == "13927"


def test_a_usage_file_takes_flags(bills):
    assert "--unit" in run("compare", bills, code=2)
    flags = (
        "--unit",
        "therms",
        "--class",
        "commercial",
        "--utility",
        "westfield",
        "--priced-on",
        "2024-06-01",
    )
    result = run_json("compare", bills, *flags)
    assert (result["lowest"], result["rates"][0]["total"], result["is_year"]) == (
        "D40",
        "2947.67",
        False,
    )
    filled = run_json("compare", bills, *flags, "--fill", "heating")
    assert [bill["estimated"] for bill in filled["rates"][0]["bills"]] == [True] * 10 + [False] * 2
    assert "2 readings in therms, making 2 bills and 4,500 therms" in run(
        "usage", bills, *flags[:2]
    )


def test_an_assumed_btu_factor_and_filled_months_reach_the_paper(bills, tmp_path):
    run(
        "quote",
        bills,
        "--unit",
        "ccf",
        "--class",
        "commercial",
        "--fill",
        "mixed",
        "--pdf",
        tmp_path / "a.pdf",
    )
    first, second, *_ = pages_of((tmp_path / "a.pdf").read_bytes())
    assert all(words in first for words in ("Sample Shop", "We estimated 10 of the 12 months"))
    assert "1.037 therms per CCF" in second
    assert second.count("(est.)") == 10


def test_a_quote_that_cannot_be_written_is_not_recorded(tmp_path):
    assert "folder does not exist" in run(
        "quote", DINER, "--pdf", tmp_path / "absent/a.pdf", code=2
    )
    assert "This is a folder" in run("quote", DINER, "--pdf", tmp_path, code=2)
    assert run_json("quotes", "list") == []
    assert not list(tmp_path.parent.glob(".*.tmp"))


def test_a_pdf_that_is_open_elsewhere_is_left_whole(tmp_path, monkeypatch):
    out = tmp_path / "a.pdf"
    out.write_text("earlier")

    def locked(self, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(type(out), "replace", locked)
    assert "open in another program" in run("quote", DINER, "--pdf", out, code=2)
    assert out.read_text() == "earlier"
    assert not list(tmp_path.glob(".*.tmp"))


def test_the_input_is_never_overwritten(bills):
    assert "input file" in run("quote", bills, "--unit", "therms", "--pdf", bills, code=2)


def test_mistakes_on_the_command_line():
    assert 'Did you mean "compare"?' in run("compair", DINER, code=2)
    assert "absent.json: There is no such file" in run("absent.json", code=2)
    assert "not on the calendar" in run("compare", DINER, "--priced-on", "2024-02-30", code=2)
    assert 'Did you mean "D40"?' in run("check", DINER, "--rate", "d40", code=2)
    assert "not a quote number" in run("quotes", "reprint", "12", "--pdf", "a.pdf", code=2)


def test_only_the_window_imports_qt(tmp_path):
    code = (
        "import sys; import rates_db; assert 'reportlab' not in sys.modules\n"
        "from desktop.cli import ratedesk\n"
        "for arguments in (['--help'], sys.argv[1:]): ratedesk(arguments, standalone_mode=False)\n"
        "print([name for name in sys.modules if 'PySide' in name])"
    )
    command = [sys.executable, "-c", code, "quote", str(DINER), "--pdf", str(tmp_path / "a.pdf")]
    assert (
        subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout.split()[-1]
        == b"[]"
    )


def test_a_screenshot_is_the_painted_window(tmp_path):
    from PIL import Image

    command = [sys.executable, "-m", "desktop", str(DINER), "--screenshot", str(tmp_path / "a.png")]
    subprocess.run(command, cwd=ROOT, check=True)
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == (1366, 768)
        assert len(picture.getcolors(100_000)) > 100


EXAMPLES = {
    "saving": (sample_path("hospital"), [], "D50 would save you at least $7,800"),
    "what-if": (DINER, ["usage_percent=-10", "winter=hard"], "10% less use, a hard winter"),
    "break-even": (
        sample_path("hospital"),
        [],
        "above 20,953.4 therms, but it is not available until over 500,000",
    ),
    "certainty": (DINER, [], "$8,929.94"),
    "explain": (DINER, ["high_month=2024-01", "against_month=2023-10"], "Colder weather added"),
    "check": (DINER, [], "$1,567.23"),
    "fixed-bill": (DINER, [], "$7,934.33"),
    "winters": (DINER, [], "is not a savings program"),
    "leave": (CASES / "fixed-bill-leave-capped.json", [], "an amount due of $433.30"),
    "watch": (
        sample_path("home"),
        ["start_month=2024-06", "therms_so_far=40,40"],
        "more than 15% over the expected use in Jun 2024",
    ),
    "ledger": (CASES / "plant-daily-ledger.json", [], "opens at 52,000"),
    "critical-day": (sample_path("plant"), ["short_percent=20"], "20% short"),
    "minimum": (DINER, [], "applies in 12 of 12 bills"),
    "curtailment": (sample_path("hospital"), ["fuel_price=2.5"], "such days would wipe that out"),
    "summary": (sample_path("district"), ["shared_charge=100"], "Sample High School"),
}


@pytest.mark.parametrize("name", ANALYSES)
def test_each_analysis_in_the_terminal_in_json_and_on_paper(name, tmp_path):
    file, settings, expected = EXAMPLES[name]
    arguments = [file, *(part for setting in settings for part in ("--set", setting))]
    assert expected in " ".join(
        run("analyze", name, *arguments, "--pdf", tmp_path / "a.pdf").split()
    )
    assert expected in " ".join(pages_of((tmp_path / "a.pdf").read_bytes()))
    assert run_json("analyze", name, *arguments)["title"] == ANALYSES[name].title
    run("quote", *arguments, "--with", name, "--pdf", tmp_path / "b.pdf")
    assert expected in " ".join(pages_of((tmp_path / "b.pdf").read_bytes())[2:])


def test_exported_tables_hold_exact_numbers_and_inert_text(tmp_path):
    case = json.loads(sample_path("district").read_bytes())
    case["buildings"][0]["name"] = "=1+1"
    (tmp_path / "case.json").write_text(json.dumps(case))
    run("analyze", "summary", tmp_path / "case.json", "--csv", tmp_path / "a.csv")
    assert (
        (tmp_path / "a.csv")
        .read_text(encoding="utf-8-sig")
        .splitlines()[1]
        .startswith("'=1+1,480,261.45,")
    )
