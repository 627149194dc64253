"""Wrapping up a call from the keyboard."""

import os
import time
from datetime import date

import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from desktop.draft.from_case import draft_of
from desktop.exhibits.samples import sample_path
from desktop.services import upkeep
from desktop.text.wording import wording
from desktop.window.dialogs.find_quote import FindQuote
from desktop.window.dialogs.preview import Preview
from desktop.window.notices import Banner
from desktop.window.widgets import printing, prompts
from rates_db.base.dates import DAY
from tests.desktop.window.keys import come_back, dialog, press, type_text
from tests.helpers import CASES, HOME, case, issue, pages_of, run, run_json

CUSTOMER = {
    "name": "Sample Home",
    "account": "S-6",
    "email": "home@example.com",
    "utility": "nipsco",
    "class": "residential",
    "current_rate": "211",
}


@pytest.fixture
def caller(window):
    window.call.start_anew(draft_of(case(HOME, customer=CUSTOMER), keep_date=True))
    return window


def wrap_up(window):
    come_back(window)
    press("F12")
    return dialog()


def copied():
    return QApplication.clipboard().text().splitlines()


def find(window):
    FindQuote(window, window.quoting, window.outcomes.record_outcome).open()
    return dialog()


def test_one_step_records_all_and_gives_the_note_and_the_email(caller, mail):
    asked = wrap_up(caller)
    assert asked.caller.text() == "Sample Home, S-6"
    assert asked.choices.item(0).text() == "1   DependaBill (Rate 251)"
    type_text("a1e")
    press("Alt+C", "Alt+F")
    type_text("Enrollment")
    press("Tab")
    type_text("tomorrow")
    press("Return")
    (quote,), tomorrow = run_json("quotes", "list"), date.today() + DAY
    assert (quote["choice"], quote["referred_to"]) == ("251", "Enrollment")
    assert (quote["read_out"], quote["call_back_on"]) == (True, tomorrow.isoformat())
    who, told, came = copied()
    assert who.startswith(f"Sample Home, S-6. Quote {quote['number']}")
    assert told == f"Told: {wording().sentences(caller.call.comparison.advice.say)}"
    assert came == (
        "Outcome: Accepted DependaBill (Rate 251). The conditions were read out. "
        f"Referred to Enrollment. Call back on {wording().day(tomorrow)}."
    )
    (draft,) = mail.drafts
    assert draft["To"] == CUSTOMER["email"]
    for words in ("$86", "You told us that you want DependaBill."):
        assert words in draft.get_body().get_content()
    assert next(draft.iter_attachments()).get_content() == caller.quoting.quote.pdf
    QApplication.clipboard().clear()
    come_back(caller)
    press("F9")
    assert copied() == [who, told, came]


def test_accepted_waits_for_one_of_several_choices(caller):
    asked = wrap_up(caller)
    type_text("a")
    press("Return")
    assert (run_json("quotes", "list"), "Which choice" in asked.advice.text()) == ([], True)
    type_text("2")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["choice"], quote["rate"]) == ("budget", "Budget plan")


def test_the_letter_leads_with_the_accepted_choice_and_does_not_ask_for_it_again(caller):
    caller.call.set_reason("level_payments")
    assert caller.call.comparison.advice.choice.id == "251"
    wrap_up(caller)
    type_text("a2")
    press("Return")
    page = " ".join(pages_of(caller.quoting.quote.pdf)[0].split())
    assert "budget plan" in page.partition("Dear Sample Home:")[2].partition(".")[0]
    assert "You told us that you want the budget plan. This estimate does not itself" in page
    for words in ("DependaBill", "do nothing", "ask about", "Before you decide", "$0 more"):
        assert words not in page
    asked = wrap_up(caller)
    type_text("ap")
    assert "still says" not in asked.advice.text()
    type_text("1")
    assert "letter still says that they want Budget plan." in asked.advice.text()
    asked.reject()


def test_a_choice_goes_only_with_accepted(caller):
    wrap_up(caller)
    type_text("1d")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["outcome"], quote["choice"], quote["rate"]) == ("declined", None, "Rate 211")


def test_what_is_picked_and_ticked_on_the_screen_is_filled_in_for_that_choice_alone(caller):
    other = issue(caller.desk, "Sample Other").heading
    caller.call.history.picked = "251"
    caller.call.history.heard = set(map(wording(), caller.call.read_out("251")))
    asked = wrap_up(caller)
    type_text("2")
    assert not asked.read_out.isChecked()
    asked.reject()
    found = find(caller)
    press("F12")
    asked = dialog()
    assert (asked.quote.value().heading, asked.read_out.isChecked()) == (other, False)
    assert asked.choices.selectedItems() == []
    asked.reject()
    found.reject()
    wrap_up(caller)
    type_text("a")
    press("Return")
    quote = run_json("quotes", "list")[0]
    assert (quote["choice"], quote["read_out"]) == ("251", True)


def test_the_choice_that_was_read_out_is_selected_without_a_click(caller):
    caller.call.history.heard = set(map(wording(), caller.call.read_out("251")))
    wrap_up(caller)
    type_text("a")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["choice"], quote["read_out"]) == ("251", True)


def test_a_caller_with_nothing_open_to_them_stays_on_their_rate(window):
    bakery = {"utility": "westfield", "class": "commercial", "current_rate": "D40"}
    window.call.start_anew(draft_of(case(HOME, customer=bakery), keep_date=True))
    asked = wrap_up(window)
    assert (asked.choices.count(), asked.choices.item(0).text()) == (1, "1   Stays on D40")
    type_text("a")
    assert asked.advice.text() == ""
    press("Return")
    assert copied()[2] == "Outcome: Stays on D40."
    (quote,) = run_json("quotes", "list")
    assert (quote["outcome"], quote["choice"], quote["rate"]) == ("accepted", "stay", "D40")
    assert "Stays" in run("quotes", "list")


def test_a_new_customers_first_choice_is_the_rate_that_was_quoted(window):
    window.importing.load(sample_path("new-service"), review=False)
    asked = wrap_up(window)
    listed = [asked.choices.item(at).text() for at in range(asked.choices.count())]
    assert (listed[0], listed[-1][4:]) == ("1   Rate 211", "Stays as they are")
    type_text("a1")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["outcome"], quote["choice"]) == ("accepted", "211")
    letter = pages_of(window.quoting.quote.pdf)[0]
    assert "You told us that you want Rate 211" in letter


def test_renewing_is_named_apart_from_staying(window):
    window.importing.load(sample_path("leave-or-renew"), review=False)
    asked = wrap_up(window)
    listed = [asked.choices.item(at).text()[4:] for at in range(asked.choices.count())]
    assert "Renews DependaBill (Rate 251)" in listed


def test_a_rate_with_no_term_is_not_renewed(diner):
    assert wrap_up(diner).choices.item(0).text() == "1   D40"


def test_what_is_typed_after_referred_is_to_whom(caller):
    wrap_up(caller)
    type_text("rCredit desk")
    press("Return")
    assert copied()[2] == "Outcome: Referred to Credit desk."


def test_the_letter_is_saved_and_canceling_that_records_nothing(caller, monkeypatch, tmp_path):
    answers = [None, tmp_path / "saved.pdf"]
    monkeypatch.setattr(prompts, "file_to_save", lambda *_: answers.pop(0))
    asked = wrap_up(caller)
    type_text("ts")
    press("Ctrl+S")
    assert not asked.saved.isChecked()
    press("Ctrl+S", "Return")
    assert run_json("quotes", "list") == []
    press("Return")
    assert (tmp_path / "saved.pdf").read_bytes() == caller.quoting.quote.pdf


def test_a_bad_day_holds_up_the_record_and_says_why(caller):
    asked = wrap_up(caller)
    type_text("t")
    press("Alt+B")
    type_text("soon")
    press("Return")
    assert (run_json("quotes", "list"), "not a day" in asked.advice.text()) == ([], True)


def test_the_letter_is_printed_and_canceling_the_printer_records_nothing(
    caller, monkeypatch, tmp_path
):
    printer, out = printing.letter_printer(), tmp_path / "printed.pdf"
    printer.setOutputFileName(str(out))
    answers = [None, printer]
    monkeypatch.setattr(printing, "choose_printer", lambda *_: answers.pop(0))
    wrap_up(caller)
    type_text("tp")
    press("Return")
    assert run_json("quotes", "list") == []
    press("Return")
    assert len(pages_of(out.read_bytes())) == len(pages_of(caller.quoting.quote.pdf))


def test_with_no_mail_program_the_outcome_is_kept_and_the_draft_is_not(
    caller, monkeypatch, messages, home
):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
    wrap_up(caller)
    type_text("te")
    press("Return")
    assert "No mail program" in messages.shown[0]
    assert run_json("quotes", "list")[0]["outcome"] == "thinking"
    assert list(home.rglob("*.eml")) == []


def test_a_draft_goes_after_a_day_or_with_its_quote(caller, mail):
    press("Ctrl+M")
    (path,) = mail.paths
    upkeep.check_files(caller.desk)
    assert path.exists()
    os.utime(path, (time.time() - 25 * 3600,) * 2)
    upkeep.check_files(caller.desk)
    assert not path.exists()
    press("Ctrl+M")
    assert path.exists()
    run("quotes", "delete", caller.call.draft.quote, "--yes")
    assert not path.exists()


def test_a_high_bill_is_wrapped_up_with_its_explanation(caller, mail):
    press("Ctrl+M")
    caller.call.set_reason("high_bill")
    wrap_up(caller)
    type_text("ae")
    press("Return")
    quote = caller.quoting.quote
    first_page, body = pages_of(quote.pdf)[0], mail.drafts[1].get_body().get_content()
    for text in (copied()[1], first_page, body):
        assert "It is for 30 therms, down from 60." in text
        assert "DependaBill" not in text
    assert (copied()[2], quote.heading.replaces) == ("Outcome: Accepted.", "")
    assert mail.drafts[1]["Subject"].startswith("Why is my bill so high?")


def test_a_call_with_no_outcome_has_three_lines_too(caller):
    press("F9")
    who, _, came = copied()
    assert (who, came) == ("Sample Home, S-6. No quote issued.", "Outcome: None recorded.")


def test_my_due_call_backs_show_at_the_start_until_each_is_wrapped_up(desk, open_window, qtbot):
    for name, days in (("Sample Due", -1), ("Sample Later", 1)):
        heading = issue(desk, name).heading
        desk.record_outcome(heading, "thinking", "", False, call_back_on=date.today() + days * DAY)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(desk), "user", "Sample Colleague")
        heading = issue(desk, "Sample Theirs").heading
        desk.record_outcome(heading, "thinking", "", False, call_back_on=date.today())
    window = open_window()

    def banners():
        return [each for each in window.findChildren(Banner) if each.isVisible()]

    qtbot.waitUntil(lambda: bool(banners()))
    assert banners()[0].text.text() == "You have 1 call-back due: Sample Due."
    banners()[0].buttons["Show &call-backs"].click()
    found = dialog()
    assert found.list.topLevelItemCount() == 1
    press("F12")
    asked = dialog()
    type_text("d")
    assert "This settles the call-back" in asked.advice.text()
    press("Return")
    assert found.list.topLevelItemCount() == 0
    found.scope.choose("everyone")
    assert found.list.topLevelItem(0).text(2) == "Sample Theirs"
    qtbot.waitUntil(lambda: not window.chores.busy)
    found.reject()
    qtbot.waitUntil(lambda: not window.chores.busy)
    assert banners() == []


def test_call_backs_that_are_put_off_do_not_return_that_day(desk, open_window, qtbot):
    desk.record_outcome(issue(desk).heading, "thinking", "", False, call_back_on=date.today())
    window = open_window()
    qtbot.waitUntil(lambda: bool(window.findChildren(Banner)))
    window.findChild(Banner).buttons["Not today"].click()
    window.chores.run()
    qtbot.waitUntil(lambda: not window.chores.busy)
    assert [each for each in window.findChildren(Banner) if each.isVisible()] == []


def test_nothing_spills_out_of_half_a_screen(caller):
    caller.resize(683, 768)
    asked = wrap_up(caller)
    type_text("a1")
    press("Return")
    for opening in (wrap_up, find, lambda window: Preview(window, window.quoting).open()):
        opening(caller)
        asked = dialog()
        assert asked.width() <= 683
        assert asked.height() <= 728
        for each in (*asked.findChildren(QPushButton), *asked.findChildren(QLabel)):
            assert not each.isVisible() or each.width() >= each.minimumSizeHint().width()
        areas = [getattr(asked, name) for name in ("list", "area") if hasattr(asked, name)]
        assert [each.horizontalScrollBar().maximum() for each in areas] == [0] * len(areas)
        asked.reject()


def test_find_quote_records_a_choice_of_another_desks_quote_and_shows_every_outcome(
    share, open_window, qtbot, tmp_path, monkeypatch
):
    with monkeypatch.context() as other:
        other.setenv("RATEDESK_HOME", str(tmp_path / "other"))
        run("quote", CASES / "choice-home.json", "--pdf", tmp_path / "a.pdf")
        run("quotes", "outcome", run_json("quotes", "list")[0]["number"], "thinking", "--read-out")
    window = open_window()
    upkeep.trade_quotes(window.desk, 30)
    found = find(window)
    found.record_outcome()
    asked = dialog()
    qtbot.waitUntil(lambda: asked.choices.count() == 3)
    type_text("a1")
    press("Return")
    qtbot.waitUntil(lambda: "Newest: Accepted DependaBill (Rate 251)" in found.detail.toPlainText())
    assert found.detail.toPlainText().startswith("Thinking")
    assert found.list.topLevelItem(0).text(5) == "DependaBill"
    assert QApplication.activeModalWidget() is found
