import email
import email.policy
import json
import shutil
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from desktop.exhibits.letter.model import QuoteOptions
from desktop.services import desk as desks_module
from desktop.services import stored_quote, upkeep
from desktop.services.desk import Desk
from desktop.services.email_draft import email_draft
from rates_db import parse_case
from rates_db.base.files import LARGEST_FILE
from rates_db.storage.quotes import quote_file, store
from rates_db.storage.quotes.numbers import ALPHABET, parse_number, random_number
from rates_db.storage.quotes.quote_file import encode
from tests.callers import caller
from tests.helpers import DINER, case, issue, refusal, run, run_json, worked, year

TODAY = date.today()


@given(st.integers(0, 12), st.sampled_from(ALPHABET))
def test_one_misheard_character_or_a_swap_is_caught(at, heard):
    number = random_number()
    bare = number.replace("-", "")
    assert parse_number(f" {bare.lower()} ") == number
    for wrong in (
        bare[:at] + heard + bare[at + 1 :],
        bare[:at] + bare[at : at + 2][::-1] + bare[at + 2 :],
    ):
        assert (parse_number(wrong) is None) == (wrong != bare)


def test_a_number_that_is_or_was_in_use_is_not_given_again(desk, monkeypatch):
    kept, deleted = issue(desk).heading, issue(desk).heading
    desk.delete_quotes([deleted])
    fresh = random_number()
    monkeypatch.setattr(store, "random_number", iter((kept.number, deleted.number, fresh)).__next__)
    assert issue(desk).heading.number == fresh


def test_a_quote_is_stored_whole(desk):
    quote = issue(desk)
    assert Desk().quote(quote.heading.number.lower()) == quote
    assert quote.heading.catalog_version == desk.catalog.version
    assert '"total":"8290.34"' in quote.result
    assert desk.compare(stored_quote.case_of(quote)).therms == 11955


@pytest.mark.parametrize(
    "typed",
    [
        "pena",
        "PEÑA oak",
        "4410-2291",
        "44102291",
        "(317) 555-0100",
        "3175550100",
        f"pena {TODAY:%m/%d/%Y}",
        f"{TODAY} oak",
    ],
)
def test_search(desk, typed):
    wanted = issue(
        desk, "Sample Peña", account="4410-2291", phone="317-555-0100", address="1 Oak St"
    )
    issue(desk, "Sample Other")
    assert desk.quotes.search(typed) == [wanted.heading]
    assert desk.quotes.search(wanted.heading.number) == [wanted.heading]


def test_search_words_are_only_words(desk):
    issue(desk)
    assert desk.quotes.search("x' OR 1=1 --") == desk.quotes.search("s_mple") == []


def test_valid_expired_and_superseded(desk):
    quote, tomorrow = issue(desk), TODAY + timedelta(1)
    assert stored_quote.status_of(quote, desk.catalog, TODAY + timedelta(30)) == "valid"
    assert stored_quote.status_of(quote, desk.catalog, TODAY + timedelta(31)) == "expired"
    run("catalog", "set", "gas_price", "0.45", "--from", tomorrow, "--source", "Filing")
    desk.renew_catalog()
    assert stored_quote.status_of(quote, desk.catalog, TODAY) == "valid"
    assert stored_quote.status_of(quote, desk.catalog, tomorrow) == "superseded"
    assert (
        stored_quote.what_moved(quote, desk.catalog, tomorrow)
        .tables[0]
        .rows[0][4]
        .startswith("Gas +$1,195.50, Tax +")
    )


def test_an_email_draft_carries_the_pdf_and_no_injected_header(desk, tmp_path):
    quote = issue(desk, "Sample\nBcc: someone@example.com")
    run("quotes", "email", quote.heading.number, "--out", tmp_path / "a.eml")
    draft = email.message_from_bytes((tmp_path / "a.eml").read_bytes(), policy=email.policy.default)
    assert next(draft.iter_attachments()).get_content() == quote.pdf
    assert (draft["X-Unsent"], draft["Bcc"]) == ("1", None)


def test_purging_goes_by_age(desk):
    made = desk.make_quote(desk.compare(case()), QuoteOptions())
    old = replace(made, heading=replace(made.heading, issued_at=datetime(2020, 1, 1, tzinfo=UTC)))
    desk.quotes.add([(old.heading, encode(old))])
    new = issue(desk)
    assert "Deleted 1" in run("quotes", "purge", "--older-than", 365, "--yes")
    assert [quote["number"] for quote in run_json("quotes", "list")] == [new.heading.number]
    assert "There is no quote" in refusal(lambda: desk.quote(old.heading.number))


@pytest.fixture
def desks(tmp_path, share):
    return Desk(tmp_path / "a"), Desk(tmp_path / "b")


def trade(*desks):
    return [trouble for desk in desks for trouble in upkeep.trade_quotes(desk, 30)]


def test_a_quote_waits_while_the_share_is_down_and_is_then_found_anywhere(desks, share):
    first, second = desks
    share.rmdir()
    quote = issue(first)
    assert trade(first)
    assert first.quotes.waiting() == 1
    share.mkdir()
    assert trade(first, second) == []
    assert second.quotes.search("diner") == [quote.heading]
    assert second.quote(quote.heading.number) == quote


def test_a_share_that_cannot_be_written_loses_nothing(desks, share):
    (share / "quotes").touch()
    issue(desks[0])
    assert trade(desks[0])
    assert desks[0].quotes.waiting() == 1


def test_a_half_copied_file_is_indexed_once_it_is_whole(desks, share):
    first, second = desks
    quote = issue(first)
    trade(first)
    (file,) = share.glob("quotes/*/*.quote")
    whole = file.read_bytes()
    file.write_bytes(whole[:300])
    assert (trade(second), second.quotes.search()) == ([], [])
    file.write_bytes(whole[:-100])
    trade(second)
    assert "damaged" in refusal(lambda: second.quote(quote.heading.number))
    file.write_bytes(whole)
    assert second.quote(quote.heading.number) == quote


def test_nothing_brings_a_deleted_quote_back(desks, share, tmp_path):
    first, second = desks
    quote = issue(first, "Sample Forgotten")
    queued = shutil.copy(first.quotes.path, tmp_path / "queued")
    trade(first, second)
    second.delete_quotes([quote.heading])
    trade(second)
    shutil.copy(queued, first.quotes.path)
    (share / "quotes/2020-01-01T00").mkdir()
    (share / f"quotes/2020-01-01T00/{quote.heading.number}.quote").write_bytes(encode(quote))
    trade(first, second)
    assert first.quotes.search() == second.quotes.search() == []
    assert [(f.name, f.read_bytes()) for f in share.glob("quotes/*/*")] == [
        (f"{quote.heading.number}.deleted", b"")
    ]
    assert b"Forgotten" not in first.quotes.path.read_bytes() + second.quotes.path.read_bytes()


def test_a_search_follows_what_another_copy_of_the_app_adds_and_deletes(desk):
    def names(words):
        return [heading.name for heading in desk.quotes.search(words)]

    other = Desk()
    issue(other, "Sample Alder")
    birch = issue(other, "Sample Birch")
    assert names("sample") == ["Sample Birch", "Sample Alder"]
    other.delete_quotes([birch.heading])
    issue(other, "Sample Cedar")  # SQLite gives it the key that Birch had.
    assert (names("birch"), names("cedar")) == ([], ["Sample Cedar"])
    issue(other, "Sample Dogwood")
    assert names("sample") == ["Sample Dogwood", "Sample Cedar", "Sample Alder"]


def test_a_quote_at_the_limit_of_buildings_is_one_that_other_desks_can_read(desk, monkeypatch):
    halls = [{"name": f"Sample School {n}", "usage": year(DINER)} for n in range(10)]
    comparison = desk.compare(parse_case({"buildings": halls}))
    quote = desk.make_quote(comparison, QuoteOptions())
    times = desks_module.MOST_BUILDINGS // len(halls)
    assert times * len(quote.case + quote.result) < quote_file._LARGEST_BODY / 2
    assert times * len(encode(quote)) < LARGEST_FILE / 2
    monkeypatch.setattr(desks_module, "MOST_BUILDINGS", 9)
    assert "up to 9 buildings" in refusal(lambda: desk.make_quote(comparison, QuoteOptions()))


def test_a_deleted_quote_that_arrives_again_is_not_listed(desk):
    quote = issue(desk)
    desk.delete_quotes([quote.heading])
    with desk.quotes.open() as db:
        assert store.add_headings(db, [quote.heading]) == set()
    assert desk.quotes.search() == []


def test_a_search_finds_a_quote_that_takes_a_deleted_ones_place(desk):
    for name in ("First", "Second", "Third"):
        heading = issue(desk, f"Sample {name}").heading
        assert desk.quotes.search(name) == [heading]
        desk.delete_quotes([heading])


def test_another_utilitys_price_does_not_touch_a_quote(desk):
    given = worked("choice-home-real-prices", factors={"nipsco.gas": "0.58"})
    quote = desk.issue(desk.compare(given), QuoteOptions(), lambda _: None)
    result = json.loads(quote.result)
    plain = next(each for each in result["rates"] if each["code"] == "251")
    assert (
        plain["total"] != next(each for each in result["choices"] if each["id"] == "251")["total"]
    )
    run("catalog", "set", "westfield.nta", "0.01", "--from", TODAY, "--source", "Filing")
    assert stored_quote.status_of(quote, Desk().catalog, TODAY) != "corrected"


def test_a_quote_keeps_its_offers_and_notices_a_change_to_now(desk):
    given = worked("choice-home-real-prices", priced_on=None, factors={})
    quote = desk.issue(desk.compare(given), QuoteOptions(), lambda _: None)
    assert stored_quote.case_of(quote) == given
    assert "offers" not in quote.case  # Release 1.0 would refuse the whole quote.
    assert stored_quote.status_of(quote, desk.catalog, TODAY) == "valid"
    run("catalog", "set", "nipsco.gas", "0.5", "--from", "2024-01-01", "--source", "Filing")
    assert stored_quote.status_of(quote, Desk().catalog, TODAY) == "corrected"
    assert "Rate 211" in run("quotes", "requote", quote.heading.number)


@pytest.mark.parametrize(
    ("language", "words"),
    [
        (
            "en",
            ["Dear Sample Customer:", "about $86 every month", "To stay as you are, do nothing"],
        ),
        ("es", ["Estimado(a) Sample Customer:", "unos $86 todos los meses", "no haga nada"]),
    ],
)
def test_an_email_has_the_address_a_greeting_the_answer_and_the_step(desk, language, words):
    priced = desk.compare(caller("fixed", email="sample@example.com", language=language))
    quote = desk.issue(priced, QuoteOptions(), lambda quote: None)
    draft = email.message_from_bytes(email_draft(quote, desk.settings), policy=email.policy.default)
    assert draft["To"] == "sample@example.com"
    assert [each for each in words if each not in draft.get_body().get_content()] == []


@pytest.mark.parametrize("address", ["sample", "a@example.com\nBcc: b@example.com", "a@b.c, d@e.f"])
def test_an_email_address_must_be_one_address(address):
    assert "not an e-mail address" in refusal(lambda: case(customer={"email": address}))
