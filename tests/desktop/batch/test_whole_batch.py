"""A batch is on the saved catalog, and leaves either all of its work or none."""

import csv
import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from build_scripts.extracts import write_extract
from desktop.batch import letters
from desktop.batch.accounts import Source
from desktop.batch.comparing import Comparing
from desktop.batch.run import BatchRequest, run_batch
from desktop.services.desk import Desk
from rates_db import InputError
from rates_db.base.progress import no_progress
from rates_db.batch import extract as extracts
from rates_db.usage.model import ReadingOptions
from tests.helpers import ROOT, files_in, pages_of, run, run_json


@pytest.fixture
def extract(tmp_path, monkeypatch):
    monkeypatch.setattr(extracts, "BUCKET_BYTES", 20_000)
    write_extract(tmp_path / "in.csv", 4)
    (tmp_path / "pdfs").mkdir()
    return tmp_path / "in.csv"


def with_letters(extract, *flags, code=0):
    out, pdfs = extract.with_name("out.csv"), extract.with_name("pdfs")
    return run("batch", extract, "--out", out, "--pdfs", pdfs, *flags, code=code)


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_letters_from_two_processes_know_the_catalog_and_its_sign_offs(extract, tmp_path):
    for code in ("D40", "D50", "STS", "77", "251"):
        run("catalog", "sign-off", code)
    with_letters(extract, "--processes", 2)
    versions = {quote["catalog_version"] for quote in run_json("quotes", "list")}
    assert versions == {run_json("catalog", "list")[0]["catalog_version"]}
    pages = [pages_of(path.read_bytes())[0] for path in (tmp_path / "pdfs").iterdir()]
    assert len(pages) == 4
    assert not any("not yet checked" in page for page in pages)


def test_a_batch_uses_the_saved_catalog_and_not_an_open_calls(extract, desk, tmp_path):
    run("catalog", "set", "gas_price", "0.45", "--from", "2024-01-01", "--source", "Filing")
    source = Source(extract, ReadingOptions(), {}, date.today())
    request = BatchRequest(source, tmp_path / "out.csv", Comparing())
    summary = run_batch(request, desk, no_progress)
    assert summary.catalog.version == Desk().catalog.version != desk.catalog.version


def test_results_that_cannot_replace_the_output_are_kept_beside_it(extract, tmp_path, monkeypatch):
    replace = Path.replace

    def locked(self, target):
        if target.name == "out.csv":
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    message = with_letters(extract, "--processes", 1, code=2)
    (kept,) = tmp_path.glob("out *.csv")
    assert f"its results are in {kept}" in message
    issued = sorted(quote["number"] for quote in run_json("quotes", "list"))
    assert sorted(row["quote"] for row in rows_of(kept)) == issued


def test_if_a_letter_cannot_be_written_no_quote_is_left(extract, tmp_path, monkeypatch):
    write = letters.write_bytes

    def fill_up(path, content):
        if len(files_in(tmp_path / "pdfs")) == 2:
            raise InputError("The disk is full.")
        write(path, content)

    monkeypatch.setattr(letters, "write_bytes", fill_up)
    with_letters(extract, "--processes", 1, code=2)
    assert run_json("quotes", "list") == files_in(tmp_path / "pdfs") == []
    assert not (tmp_path / "out.csv").exists()


def test_a_batchs_quotes_go_to_the_share_and_its_csv_is_marked_utf_8(extract, share, tmp_path):
    with_letters(extract, "--processes", 1)
    assert len(list(share.rglob("*.quote"))) == 4
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfaccount,")


def test_no_database_is_locked_while_a_pdf_is_drawn(extract, home, monkeypatch):
    draw, drawn = Desk._letter, []

    def draw_while_another_writes(*arguments):
        with closing(sqlite3.connect(home / "quotes.sqlite", timeout=0)) as db:
            drawn.append(db.execute("BEGIN IMMEDIATE"))
        return draw(*arguments)

    monkeypatch.setattr(Desk, "_letter", draw_while_another_writes)
    with_letters(extract, "--processes", 1)
    assert len(drawn) == 4


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


@pytest.mark.parametrize("processes", [1, 2])
def test_a_killed_batch_issues_nothing_and_leaves_no_rows(tmp_path, home, processes):
    write_extract(tmp_path / "in.csv", 400)
    for name in ("pdfs", "temp"):
        (tmp_path / name).mkdir()
    flags = ["--out", "out.xlsx", "--pdfs", "pdfs", "--processes", str(processes)]
    with subprocess.Popen(
        [sys.executable, "-m", "desktop", "batch", "in.csv", *flags],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path / "temp"), "PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as batch:
        assert eventually(lambda: any(home.glob("work/*/*.quote")))
        run("catalog", "list")
        assert any(home.glob("work/*/*.rows"))  # A batch that is running keeps its folder.
        batch.kill()
        batch.communicate(timeout=60)  # The pipe closes once the last worker has ended.
    assert run_json("quotes", "list") == []
    assert [
        path for name in ("home/work", "pdfs", "temp") for path in files_in(tmp_path / name)
    ] == []


def test_each_letter_is_in_its_customers_language(extract):
    extract.write_text(
        "account,language,e-mail,class,month,therms\n"
        "1,Spanish,one@example.com,commercial,2024-01,900\n2,,,commercial,2024-01,900\n"
    )
    with_letters(extract, "--processes", 1)
    titles = [pages_of(path.read_bytes())[0] for path in extract.with_name("pdfs").iterdir()]
    assert sorted("Estimación de tarifas" in each for each in titles) == [False, True]


def test_a_doubt_about_the_whole_extract_stops_the_run_and_one_accounts_is_in_its_row(extract):
    out = extract.with_name("out.csv")
    extract.write_text("account,month,CCF,K\n1,2024-01,900,1.05\n1,2024-02,800,1.04\n")
    assert "could change the usage" in run("batch", extract, "--out", out, code=2)
    extract.write_text("account,month,therms,cost\n1,2024-01,900,90000\n2,2024-01,800,700\n")
    run("batch", extract, "--out", out)
    assert ["not plausible" in row["notes"] for row in rows_of(out)] == [True, False]
