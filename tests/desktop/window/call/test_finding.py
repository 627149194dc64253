"""Finding a caller by name, address or phone, from the keyboard."""

import threading

import pytest
from PySide6.QtWidgets import QApplication

from rates_db.storage import accounts
from tests.accounts import load_accounts, numbered_accounts
from tests.desktop.window.call.customers import enter, let_jobs_finish, said, type_over
from tests.desktop.window.keys import come_back, press, type_bills, type_text

EXTRACT = """account,name,address,mailing_address,phone,month,therms
0071,Sample Alder,12 Main St,PO Box 9,317-555-0101,2024-01,5
0072,Sample <b>Birch</b>,14 Main St,14 MAIN STREET,317-555-0102,2024-01,6
3175550102,Sample Cedar,1 Elm St,,,2024-01,7
3175550199,Sample Dogwood,2 Elm St,,,2024-01,8
"""


@pytest.fixture
def loaded(tmp_path, window):
    load_accounts(tmp_path, EXTRACT)
    return window


def rows(window):
    found = window.finding.list
    items = [found.topLevelItem(at) for at in range(found.topLevelItemCount())]
    assert found.isVisible() == bool(items)
    return [tuple(map(item.text, range(3))) for item in items]


def wait_for(window, qtbot, account):
    qtbot.waitUntil(lambda: window.call.draft.has_usage)
    assert window.call.draft.customer.account == window.caller.account.edit.text() == account


def test_words_list_accounts_and_picking_one_looks_it_up(loaded, qtbot):
    loaded.call.set_reason("high_bill")
    enter(loaded, "main street")
    assert rows(loaded) == [
        ("Sample <b>Birch</b>", "14 Main St", "0072"),
        ("Sample Alder", "12 Main St", "0071"),
    ]
    assert loaded.call.draft.is_blank
    press("Down", "Return")
    wait_for(loaded, qtbot, "0071")
    assert (rows(loaded), loaded.call.draft.reason) == ([], "high_bill")
    assert loaded.caller.about.mail.text() == "Mail goes to PO Box 9"
    assert loaded.caller.about.mail.isVisible()


def test_typing_in_the_list_adds_to_the_words(loaded, qtbot):
    enter(loaded, "main")
    type_text(" birch")
    press("Return", "Return")
    wait_for(loaded, qtbot, "0072")
    assert not loaded.caller.about.mail.isVisible()


@pytest.mark.parametrize("words", ["alder", "12 Main", "nobody", "317-555-0101", "317-555-010"])
@pytest.mark.parametrize("keys", [(), ("Return",), ("Tab",), ("Return", "Escape")])
def test_search_words_are_never_the_account_on_a_letter(loaded, save_to, words, keys):
    type_bills(loaded, [5])
    save_to("a.pdf")
    type_over(loaded, loaded.caller.account, words)
    press(*keys, "Ctrl+S")
    assert [each.account for each in loaded.desk.quotes.search()] == [""]


def test_a_search_neither_starts_nor_holds_a_call(loaded, qtbot):
    enter(loaded, "12 Main")
    press("Ctrl+H")
    assert (loaded.call.draft.is_blank, said(loaded)) == (True, [])
    enter(loaded, "71")
    wait_for(loaded, qtbot, "0071")
    alders = loaded.call.draft
    for keys in (("Escape", "Escape"), ("Tab", "Tab"), ("Escape", "Ctrl+Z"), ("Ctrl+G",)):
        enter(loaded, "birch")
        press(*keys)
        assert (loaded.call.draft, said(loaded), rows(loaded)) == (alders, [], [])
        assert loaded.caller.account.edit.text() == "0071"
    enter(loaded, "birch")
    press("Return")
    wait_for(loaded, qtbot, "0072")
    assert said(loaded) == ["The call with Sample Alder · 0071 is on hold."]


def test_ten_digits_may_be_an_account_or_a_phone(loaded, qtbot):
    enter(loaded, "3175550102")
    assert [row[2] for row in rows(loaded)] == ["3175550102", "0072"]
    enter(loaded, "3175550101")
    assert [row[2] for row in rows(loaded)] == ["0071"]
    enter(loaded, "3175550199")
    wait_for(loaded, qtbot, "3175550199")


def test_digits_that_find_nobody_are_an_account_only_if_one_says_so(loaded, qtbot):
    enter(loaded, "3175550000")
    assert 'No account matches "3175550000"' in loaded.caller.about.text.text()
    assert (loaded.call.draft.is_blank, loaded.caller.account.edit.hasFocus()) == (True, True)
    press("Return")
    assert loaded.call.draft.is_blank
    press("Alt+N")
    qtbot.waitUntil(lambda: loaded.call.draft.customer.account == "3175550000")


def test_very_many_matches_ask_for_another_word(window, tmp_path):
    load_accounts(tmp_path, numbered_accounts(21))
    enter(window, "sample")
    assert "More than 20 accounts" in window.caller.about.text.text()
    type_text(" 21")
    press("Return")
    assert (rows(window), window.caller.about.text.text()) == ([("Sample 21", "", "21")], "")


@pytest.mark.parametrize("number", ["3175550101", "AB 12", "X-1"])
@pytest.mark.parametrize("keys", [(), ("Return",)])
def test_a_desk_with_no_accounts_takes_any_number(window, save_to, number, keys):
    type_bills(window, [5])
    save_to("a.pdf")
    type_over(window, window.caller.account, number)
    press(*keys, "Ctrl+S")
    assert [each.account for each in window.desk.quotes.search()] == [number]


def test_a_desk_with_no_accounts_does_not_take_a_name_for_a_number_unasked(window, qtbot):
    enter(window, "pending")
    assert "No accounts are loaded" in window.caller.about.text.text()
    assert window.call.draft.is_blank
    press("Alt+N")
    qtbot.waitUntil(lambda: window.call.draft.customer.account == "pending")


def test_a_slow_search_lets_no_letter_out_meanwhile(loaded, qtbot, save_to, monkeypatch):
    answer, search = threading.Event(), accounts.search
    monkeypatch.setattr(accounts, "search", lambda *given: answer.wait(30) and search(*given))
    type_bills(loaded, [5])
    save_to("a.pdf")
    type_over(loaded, loaded.caller.account, "alder")
    press("Ctrl+S")
    answer.set()
    qtbot.waitUntil(lambda: bool(rows(loaded)))
    come_back(loaded)
    assert (loaded.desk.quotes.search(), loaded.finding.list.hasFocus()) == ([], True)


@pytest.mark.parametrize("key", ["Return", "Tab"])
def test_a_failed_number_is_ready_to_type_over_and_keeps_the_reason(loaded, qtbot, key):
    loaded.call.set_reason("offer")
    type_over(loaded, loaded.caller.account, "555")
    press(key)
    qtbot.waitUntil(loaded.caller.about.text.isVisible)
    type_text("71")
    press("Return")
    wait_for(loaded, qtbot, "0071")
    assert loaded.call.draft.reason == "offer"


def test_a_failure_does_not_take_the_keyboard_from_one_who_has_gone_on(loaded, monkeypatch):
    answer, read = threading.Event(), accounts.look_up
    monkeypatch.setattr(accounts, "look_up", lambda *given: answer.wait(30) and read(*given))
    enter(loaded, "555")
    type_over(loaded, loaded.caller.name, "Sample")
    answer.set()
    let_jobs_finish()
    assert "no account" in loaded.caller.about.text.text()
    assert QApplication.focusWidget() is loaded.caller.name.edit
