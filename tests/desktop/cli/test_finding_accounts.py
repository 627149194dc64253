"""Finding an account by name, address or phone."""

import random
from datetime import date, datetime

import pytest

from desktop.services.look_up import required
from rates_db.base.dates import DAY
from rates_db.storage import accounts
from rates_db.storage.accounts import Account, search, write_accounts
from tests.accounts import load_accounts, numbered_accounts
from tests.helpers import run, run_json

EXTRACT = """account,name,address,mailing_address,phone,month,therms
1,Sample José Peña,12 N Main St,,(317) 555-0101,2024-01,5
2,"SAMPLE O'BRIEN-ŁUKASZ, ANN",120 Main Street,P.O. Box 9,1-219-555-0101 x12,2024-01,5
3,Sample Annabel Featherstonehaugh,7 Elm Ave,,3175550103.0,2024-01,5
4,Sample Featherstonely,101 1200 Oak Rd,,,2024-01,5
3175550101,Sample Tenant,9 Elm Ave,,555-0104,2024-01,5
6,Sample Fault,,,,2024-01,x
"""


def found(*words):
    return sorted(each["account"] for each in run_json("accounts", "find", *words))


def test_words_find_an_account_however_they_are_written(tmp_path):
    load_accounts(tmp_path, EXTRACT)
    meant = {
        "pena JOSE": ["1"],
        "PEN\u0303A": ["1"],
        "obrien": ["2"],
        "ann lukasz o’brien": ["2"],
        "main st": ["1", "2"],
        "12 north main street": ["1"],
        "po box 9": ["2"],
        "ann": ["2"],
        "anna": ["3"],
        "featherstonehaugh": ["3"],
        "feather": ["3", "4"],
        "101 1200 oak": ["4"],
        "fault": ["6"],
        "pena elm": [],
        "20 main": [],
        "%": [],
        "+1 (219) 555.0101": ["2"],
        "2195550101": ["2"],
        "555 0101": ["1", "2"],
        "0101 pena": ["1"],
        "pena 317 555 0101": ["1"],
        "317-555-0103": ["3"],
        "5550104": ["3175550101"],
        "317-555-0101": ["1", "3175550101"],
    }
    assert {words: found(words) for words in meant} == meant
    assert found("main", "pena") == ["1"]
    assert "Sample José Peña  12 N Main St" in run("accounts", "find", "pena")
    assert 'No account matches "zed"' in run("accounts", "find", "zed")


def test_very_many_matches_ask_for_another_word(tmp_path):
    load_accounts(tmp_path, numbered_accounts(101))
    assert 'More than 100 accounts match "sample". Add another word.' in run(
        "accounts", "find", "sample"
    )
    assert (len(found("sample")), found("sample 101")) == (100, ["101"])


def test_a_new_load_leaves_no_word_of_the_last(tmp_path, home, share):
    assert "not set up" in run("accounts", "find", "pena", code=2)
    load_accounts(tmp_path, EXTRACT)
    assert found("pena") == ["1"]
    assert not any(
        b"featherstone" in path.read_bytes() for path in home.rglob("*") if path.is_file()
    )
    load_accounts(tmp_path, numbered_accounts(9))
    (path,) = (share / "accounts").iterdir()
    assert (found("pena"), b"featherstone" in path.read_bytes()) == ([], False)


def test_an_index_that_is_cut_short_is_damage(tmp_path, home):
    load_accounts(tmp_path, EXTRACT)
    (path,) = (home / "accounts").iterdir()
    path.write_bytes(path.read_bytes()[:-20])
    assert "damaged" in run("accounts", "find", "tenant", code=2)


def test_a_search_agrees_with_reading_every_account_and_reads_few(tmp_path, monkeypatch):
    chance, words = random.Random(1), [f"{a}{b}x" for a in "abcdef" for b in "abcde"]
    names = [chance.sample(words, 3) for _ in range(3000)]
    made = (Account(str(at), " ".join(name)) for at, name in enumerate(names))
    write_accounts(tmp_path, made, datetime.now())
    unpacked, unpack = [], accounts.zlib.decompress
    monkeypatch.setattr(accounts.zlib, "decompress", lambda b: unpacked.append(b) or unpack(b))
    for _ in range(50):
        asked = chance.sample(words, chance.randint(1, 3))
        having = [str(at) for at, name in enumerate(names) if set(asked) <= set(name)]
        unpacked.clear()
        result = search(tmp_path, " ".join(asked), 20)
        assert [each.number for each in result.others] == having[:20]
        assert result.has_more == (len(having) > 20)
        assert len(unpacked) <= 60


def test_very_common_words_find_the_few_that_have_both(tmp_path):
    names = ["Elm Oak", *["Elm", "Oak"] * 10_000, "Oak Elm"]
    made = (Account(str(at), name) for at, name in enumerate(names))
    write_accounts(tmp_path, made, datetime.now())
    assert [each.number for each in search(tmp_path, "oak elm", 20).others] == ["0", "20001"]


@pytest.mark.parametrize(
    ("back", "said"), [(10, "Billing data is from today."), (470, "15 months")]
)
def test_old_bills_in_todays_extract_are_not_called_todays(tmp_path, desk, back, said):
    end = date.today() - back * DAY
    load_accounts(tmp_path, f"account,start,end,therms\n1,{end - 30 * DAY},{end},5")
    age = required(desk, "1").age
    assert said in age
    assert ("today" in age) == (back == 10)
