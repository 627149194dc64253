"""A call belongs to one customer, and what is pending goes with it."""

import shutil
import threading
from datetime import date
from pathlib import Path

import pytest

from desktop.draft import operations
from desktop.services import stored_quote
from rates_db.storage import accounts
from rates_db.storage.quotes.store import QuoteStore
from tests.desktop.window.call.customers import (
    ALDER,
    BIRCH,
    Customer,
    banners,
    bring,
    buttons,
    enter,
    let_jobs_finish,
    load,
    said,
    type_over,
)
from tests.desktop.window.keys import come_back, dialog, press, type_bills, type_text
from tests.helpers import issue, pages_of, run


@pytest.fixture(autouse=True)
def loaded(tmp_path, home):
    load(tmp_path, ALDER, BIRCH)


@pytest.fixture
def alder(window, qtbot):
    bring(window, qtbot, ALDER)
    return window


def customer(window):
    return window.call.draft.customer


def test_a_second_look_up_takes_nothing_from_the_first(alder, qtbot, mail):
    alder.call.set(("customer", "mailing_address"), "PO Box 9, Alder")
    alder.call.set(("customer", "tax_exempt"), True)
    alder.call.set(("paper", "language"), "es")
    type_over(alder, alder.caller.email, ALDER.email)
    alder.call.change(operations.clear_usage(alder.call.draft, date.today()))
    bring(alder, qtbot, BIRCH)
    press("Ctrl+M")
    quote = alder.quoting.quote
    theirs = stored_quote.case_of(quote).customer
    assert (theirs.name, theirs.language, theirs.tax_exempt) == (BIRCH.name, "en", None)
    assert "Alder" not in "".join(pages_of(quote.pdf))
    assert mail.drafts[0]["To"] is None
    buttons(alder, "Return to it")[0].click()
    assert (customer(alder).account, customer(alder).email) == (ALDER.account, ALDER.email)


@pytest.mark.parametrize("keys", [(), ("Return",)])
@pytest.mark.parametrize("number", [BIRCH.account, "555"])
def test_a_retyped_number_is_never_saved_with_the_last_callers_bills(alder, save_to, keys, number):
    save_to("a.pdf")
    type_over(alder, alder.caller.account, number)
    press(*keys, "Ctrl+S")
    assert [each for each in alder.desk.quotes.search() if each.name == ALDER.name] == []
    assert said(alder) == [f"The call with {ALDER.name} · {ALDER.account} is on hold."]


def test_f12_after_a_second_look_up_offers_the_quote_that_this_caller_holds(alder, qtbot, save_to):
    held = issue(alder.desk, BIRCH.name, account=BIRCH.account).heading
    save_to("a.pdf")
    press("Ctrl+S")
    enter(alder, BIRCH.account)
    let_jobs_finish()
    press("F12")
    assert dialog().quote.value().heading == held
    assert alder.call.draft.quote == ""


def test_a_question_leaves_with_its_call_and_comes_back_with_it(window, qtbot):
    type_bills(window, [5])
    enter(window, ALDER.account)
    qtbot.waitUntil(lambda: bool(buttons(window, "Use the account's")))
    press("Ctrl+H")
    assert buttons(window, "Use the account's") == []
    press("Ctrl+H")
    qtbot.waitUntil(lambda: bool(buttons(window, "Use the account's")))
    press("Ctrl+N")
    assert banners(window) == []


def test_a_slow_look_up_fills_the_call_that_asked(window, qtbot, monkeypatch):
    answer, read = threading.Event(), accounts.look_up
    monkeypatch.setattr(accounts, "look_up", lambda *given: answer.wait(30) and read(*given))
    enter(window, ALDER.account)
    press("Ctrl+H")
    answer.set()
    let_jobs_finish()
    assert window.call.draft.is_blank
    press("Ctrl+H")
    qtbot.waitUntil(lambda: customer(window).name == ALDER.name)


def test_a_language_and_an_offer_are_a_call_to_hold(window):
    window.caller.language.box.choose("es")
    press("F6")
    type_text("0.55")
    press("Ctrl+H")
    assert window.call.draft == window.call.blank()
    press("Ctrl+H")
    assert (window.call.draft.paper.language, window.call.draft.offers[0].price) == ("es", "0.55")


def test_a_held_call_keeps_its_steps_to_undo(alder, qtbot):
    type_over(alder, alder.caller.phone, "555-0111")
    press("Ctrl+H", "Ctrl+H", "Ctrl+Z")
    assert (customer(alder).name, customer(alder).phone) == (ALDER.name, "")


def test_a_quotes_number_does_not_pass_to_the_call_before(alder, save_to):
    alder.importing.open_sample("diner")
    save_to("a.pdf")
    press("Ctrl+S", "Ctrl+Z")
    assert (customer(alder).name, alder.call.draft.quote) == (ALDER.name, "")


def test_undo_first_takes_back_a_number_that_is_being_retyped(alder):
    type_over(alder, alder.caller.account, "12")
    press("Ctrl+Z")
    assert (alder.caller.account.edit.text(), customer(alder).name) == (ALDER.account, ALDER.name)


def test_a_mistyped_number_is_corrected_without_typing_the_call_again(window, qtbot):
    enter(window, "555")
    type_over(window, window.caller.email, ALDER.email)
    bring(window, qtbot, ALDER)
    assert customer(window).email == ""
    buttons(window, "It is the same caller")[0].click()
    qtbot.waitUntil(lambda: window.call.draft.has_usage)
    assert (customer(window).account, customer(window).email) == (ALDER.account, ALDER.email)
    assert banners(window) == []


def test_a_wrong_number_alone_is_not_put_on_hold(window, qtbot):
    enter(window, "555")
    bring(window, qtbot, ALDER)
    assert banners(window) == []


@pytest.mark.parametrize(("name", "email"), [("birch", "a@example.com"), (ALDER.name, "")])
def test_a_name_typed_first_is_compared_with_the_accounts(window, qtbot, name, email):
    type_over(window, window.caller.name, name)
    type_over(window, window.caller.email, "a@example.com")
    bring(window, qtbot, BIRCH)
    assert customer(window).email == email
    held = [
        (each.draft.customer.name, each.draft.customer.account) for each in window.holding.waiting
    ]
    assert held == ([] if email else [(name, "")])


def test_two_accounts_that_differ_only_in_zeros_are_two_calls(window, qtbot, tmp_path):
    twin = Customer("71101", "Cedar", 333)
    load(tmp_path, ALDER, twin)
    bring(window, qtbot, ALDER)
    type_over(window, window.caller.email, ALDER.email)
    bring(window, qtbot, twin)
    assert customer(window).email == ""


@pytest.mark.parametrize("by_key", [True, False])
def test_a_failed_look_up_is_tried_again(window, qtbot, monkeypatch, by_key):
    def refuse(*_):
        raise OSError(5, "Input/output error")

    with monkeypatch.context() as patch:
        patch.setattr(accounts, "look_up", refuse)
        enter(window, ALDER.account)
        qtbot.waitUntil(window.caller.about.text.isVisible)
    if by_key:
        window.caller.account.edit.setFocus()
        press("Return")
    else:
        window.caller.about.again.click()
    qtbot.waitUntil(lambda: window.call.draft.has_usage)
    assert window.caller.about.text.text().startswith("The newest bill is ")


def test_quotes_match_an_account_however_it_was_typed(window, qtbot):
    loose = issue(window.desk, ALDER.name, account="71 101").heading
    issue(window.desk, ALDER.name, account="711010")
    bring(window, qtbot, ALDER)
    assert [link.isVisible() for link in window.caller.about.links] == [True, False, False]
    assert window.desk.quotes.search(ALDER.account) == [loose]
    press("F12")
    assert dialog().quote.value().heading == loose


def test_a_customers_quotes_are_theirs_by_any_form_of_the_number(desk):
    theirs = {issue(desk, ALDER.name, account=each).heading for each in ("0071-101", "71101")}
    issue(desk, BIRCH.name, account="071101")
    assert [set(desk.quotes.of_customer(each)) for each in theirs] == [theirs, theirs]


def test_quotes_stored_by_an_earlier_release_match_loosely_too(tmp_path):
    shutil.copy(Path(__file__).parents[3] / "releases/2.0.0/desk/quotes.sqlite", tmp_path)
    store = QuoteStore(tmp_path)
    heading = next(each for each in store.search() if each.account)
    assert heading in store.of_account(f"00-{heading.account}")


DAMAGE = {
    "cut short": lambda content: content[:-40],
    "not text": lambda content: content.replace(b"westfield", b"west\xffield"),
    "a key": lambda content: content.replace(b'"customer"', b'"custoner"'),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_held_call_is_told_of_and_goes_with_its_customer(alder, open_window, damage):
    number = issue(alder.desk, ALDER.name, account=ALDER.account).heading.number
    press("Ctrl+H")
    (held,) = alder.holding.waiting
    held.path.write_bytes(DAMAGE[damage](held.path.read_bytes()))
    alder.holding.release()  # As the death of its process would.
    later = open_window()
    (text,) = said(later)
    assert "cannot be brought back. Its file is damaged" in text
    assert held.path.exists()
    run("quotes", "delete", number, "--yes")
    assert not held.path.exists()
    later.holding.forget_deleted()
    assert said(later) == []


def test_a_damaged_call_can_be_discarded(window, open_window, home):
    (damaged := home / "calls" / "damaged.json").write_bytes(b"")
    later = open_window()
    come_back(later)
    buttons(later, "Discard it")[0].click()
    assert (damaged.exists(), said(later)) == (False, [])
