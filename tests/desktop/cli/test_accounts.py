"""Looking a caller up by account."""

import os
import time
from datetime import datetime

import pytest

from rates_db.storage import accounts
from rates_db.storage.accounts import Account, look_up, write_accounts
from tests.accounts import HEADER, extract_text, load_accounts, numbered_accounts
from tests.helpers import pages_of, refusal, run, run_json


def test_it_is_off_until_an_extract_is_loaded():
    assert "not set up" in run("compare", "--account", "900", code=2)
    assert "Give a FILE, or --account" in run("compare", code=2)


@pytest.mark.parametrize("typed", ["0042-7", "427", " 0042 7 "])
def test_an_account_stands_for_a_file(tmp_path, typed):
    assert "Loaded 2 accounts" in load_accounts(tmp_path)
    assert run_json("compare", "--account", typed)["rates"][0]["total"] == "8290.34"
    assert run_json("check", "--account", typed)["billed"] == "12195.00"
    assert run_json("explain", "--account", typed)["bill"]["total"] == "370.00"
    run("quote", "--account", typed, "--pdf", tmp_path / "a.pdf")
    assert "Dear Sample Diner" in pages_of((tmp_path / "a.pdf").read_bytes())[0]


def test_a_look_up_says_how_old_the_data_is_and_what_is_wrong(tmp_path):
    (path := tmp_path / "extract.csv").write_text(extract_text())
    os.utime(path, (0, time.time() - 3 * 86_400))
    assert "13: row 38" in run("accounts", "load", path)
    assert "3 days ago" in run("compare", "--account", "77", code=2)
    assert "13, Sample Fault could not be read" in run("compare", "--account", "13", code=2)
    assert run_json("compare", "--account", "900")["therms"] == "970"


def test_a_load_is_all_or_nothing(tmp_path, home):
    load_accounts(tmp_path)
    assert "nothing was loaded" in load_accounts(
        tmp_path, f"{HEADER}\n5,,,,,,,,,2024-01,x,", code=2
    )
    assert run_json("compare", "--account", "900")["therms"] == "970"
    load_accounts(tmp_path, extract_text(scale=2))
    assert run_json("compare", "--account", "900")["therms"] == "1940"
    assert [path.name for path in (home / "accounts").iterdir()] == ["00000002.accounts"]


def test_a_desk_keeps_no_copy_of_the_shares_accounts(tmp_path, home, share):
    load_accounts(tmp_path)
    assert run_json("compare", "--account", "900")["therms"] == "970"
    assert [
        path.name for path in share.rglob("*") if path.is_file() and path.suffix != ".desk"
    ] == ["00000001.accounts"]
    assert not any(b"Sample Diner" in p.read_bytes() for p in home.rglob("*") if p.is_file())
    assert not (home / "accounts").exists()


def test_a_look_up_reads_little_of_the_file_and_tells_alike_numbers_apart(tmp_path, monkeypatch):
    numbers = [*map(str, range(1, 3000)), "12-3x", "1-23x"]
    write_accounts(tmp_path, (Account(n, f"Name {n}") for n in numbers), datetime.now())
    assert [look_up(tmp_path, n).account.name for n in numbers] == [f"Name {n}" for n in numbers]
    assert "Type the one you mean" in refusal(lambda: look_up(tmp_path, "123x"))
    unpacked, unpack = [], accounts.zlib.decompress
    monkeypatch.setattr(accounts.zlib, "decompress", lambda b: unpacked.append(b) or unpack(b))
    assert (look_up(tmp_path, "77").account.number, len(unpacked)) == ("77", 1)


def test_a_damaged_file_of_accounts_is_named(tmp_path, home):
    load_accounts(tmp_path)
    (path,) = (home / "accounts").iterdir()
    path.write_bytes(path.read_bytes()[:300])
    assert "damaged" in run("compare", "--account", "900", code=2)
    assert "Loaded 2 accounts" in load_accounts(tmp_path)


def test_a_load_that_loses_over_a_fifth_waits_for_confirmation(tmp_path, home):
    load_accounts(tmp_path, numbered_accounts(100))
    for left in (2, 79):
        said = load_accounts(tmp_path, numbered_accounts(left), code=2)
        assert f"{left} accounts that can be read, against 100" in said
        assert "--confirm" in said
    assert run_json("compare", "--account", "100")["therms"] == "5"
    assert [path.name for path in (home / "accounts").iterdir()] == ["00000001.accounts"]
    assert "Loaded 79 accounts" in run("accounts", "load", tmp_path / "extract.csv", "--confirm")
    assert "no account" in run("compare", "--account", "100", code=2)


def test_an_account_that_can_no_longer_be_read_is_lost_too(tmp_path):
    def with_faults(count):
        return numbered_accounts(20).replace("2024-01,5", "2024-01,x", count)

    load_accounts(tmp_path, with_faults(10))
    assert "7 accounts that can be read, against 10" in load_accounts(tmp_path, with_faults(13), 2)
    assert "Loaded 8 accounts" in load_accounts(tmp_path, with_faults(12))


def test_a_spreadsheets_point_zero_is_not_a_digit_of_the_number(tmp_path):
    numbers = ["77.0", "88.00", "5.0", "50", "1.234.560"]
    write_accounts(tmp_path, map(Account, numbers), datetime.now())
    assert [look_up(tmp_path, typed).account for typed in ("770", "8800", "880")] == [None] * 3
    meant = {"77": "77.0", "077": "77.0", "77.0": "77.0", "88": "88.00", "5": "5.0", "50": "50"}
    for typed, number in (meant | {"1234560": "1.234.560"}).items():
        assert look_up(tmp_path, typed).account.number == number


def test_accounts_are_filed_where_release_2_looks_for_them():
    by_release_2 = {"77.0": 7701763504634045312, "0042-7A": 4797123706886218933}
    assert {number: accounts._hash(number) for number in by_release_2} == by_release_2
