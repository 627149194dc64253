"""A call is taken by its reason, from the keyboard."""

from datetime import date

import pytest
from PySide6.QtWidgets import QApplication

from desktop.exhibits.samples import sample_for
from desktop.window.first_start import FirstStart
from desktop.window.reasons import REASONS
from rates_db.base.dates import add_months
from tests.desktop.window.clipping import clipped_text
from tests.desktop.window.keys import cell, come_back, press, totals, type_bills, type_text
from tests.helpers import said

HOME = [20, 18, 17, 22, 45, 95, 140, 165, 150, 120, 75, 43]
FIVE = ["D40", "D50", "STS", "Rate 77", "Rate 251"]


def titles(window):
    return [card.title for card in window.columns.cards]


def try_sample(window, reason):
    window.new_call()
    window.reasons.buttons[reason].click()
    window.welcome.sample.click()
    come_back(window)


def settle(window, qtbot):
    qtbot.waitUntil(lambda: not window.call.is_typing)


def home_with_an_offer(window, qtbot):
    window.caller.utility.box.choose("nipsco")
    window.caller.kind.box.choose("residential")
    type_bills(window, HOME)
    press("F6")
    type_text("0.499")
    settle(window, qtbot)


def test_the_window_opens_on_the_five_rates(window):
    assert window.reasons.buttons["compare"].isChecked()
    assert (titles(window), window.columns.isVisible()) == (FIVE, True)


def test_each_reason_has_a_key_and_what_is_typed_stays(window):
    type_bills(window, HOME)
    for number, reason in enumerate(REASONS, 1):
        press(f"Ctrl+{number}")
        assert (window.call.draft.reason, cell(window, 4)) == (reason, "45")
        assert window.reasons.buttons[reason].isChecked()
    press("F4")
    assert window.call.draft.reason == "high_bill"
    press("Ctrl+N")
    assert window.reasons.buttons["compare"].isChecked()


def test_a_reason_alone_is_no_call_to_hold(window):
    press("Ctrl+3", "Ctrl+H")
    assert window.call.draft.is_blank
    assert window.parts.banners.count() == 0


@pytest.mark.parametrize("reason", [*REASONS][1:])
def test_the_five_rates_are_one_key_away_and_do_not_stay_for_the_next_call(window, reason):
    try_sample(window, reason)
    before = (titles(window), window.columns.isVisible(), window.say.toPlainText())
    press("F5")
    assert (titles(window), window.columns.isVisible()) == (FIVE, True)
    try_sample(window, reason)
    assert (titles(window), window.columns.isVisible(), window.say.toPlainText()) == before


@pytest.mark.parametrize("reason", REASONS)
def test_a_sample_tells_its_story_in_35_words(window, reason):
    try_sample(window, reason)
    said = window.say.toPlainText()
    assert window.call.draft.reason == reason
    assert said.startswith("Say: ")
    assert "$" in said
    assert len(said.split()) - 1 <= 35
    note = window.script.note.text()
    if reason == "new_service":
        assert note.startswith("Note: This is a range from a description, not from bills")
    else:
        assert note == "" or reason == "compare"


def test_a_high_bill_is_explained_in_the_main_view_and_its_answer_is_said_once(window):
    try_sample(window, "high_bill")
    said = window.say.toPlainText().removeprefix("Say: ")
    shown = window.high_bill.view.accessibleDescription()
    assert QApplication.activeModalWidget() is None
    assert window.high_bill.isVisible()
    assert not window.columns.isVisible()
    assert "therms" in said
    assert said not in shown
    assert "next bill" in shown.lower()


def test_a_high_bill_has_rows_for_this_month_and_the_same_month_last_year(window):
    year = window.call.draft.building.rows
    press("F4")
    months = [row.span[0] for row in window.call.draft.building.rows]
    this_month = date.today().replace(day=1)
    assert {add_months(this_month, back) for back in (0, -1, -12, -13)} <= set(months)
    assert window.usage.grid.verticalScrollBar().maximum() == 0
    press("Ctrl+1")
    assert window.call.draft.building.rows == year


def test_a_rate_that_is_not_on_file_is_another_and_f12_says_what_it_waits_for(window):
    press("F12")
    assert window.status.news.text() == "To wrap up, first enter some usage."
    window.caller.current_rate.control.setFocus()
    type_text("Rate 4")
    press("Tab")
    assert (window.call.draft.customer.current_rate, window.call.problems) == ("other", [])


def test_enter_leads_from_one_answer_to_the_next_and_a_month_needs_no_year(window, qtbot):
    window.caller.utility.box.choose("nipsco")
    window.caller.kind.box.choose("residential")
    window.call.set(("customer", "current_rate"), "251")
    type_bills(window, HOME)
    press("Ctrl+5", "F3")
    type_text("104")
    press("Return")
    qtbot.waitUntil(lambda: window.script.ask.field.control.hasFocus())
    type_text("June")
    began = window.call.comparison.case.terms.term_start
    assert str(began)[5:7] == "06"
    assert date.today().year - int(str(began)[:4]) == (date.today().month < 6)


def test_a_question_with_no_field_takes_no_answer_into_a_bill(window, qtbot):
    window.caller.utility.box.choose("nipsco")
    window.caller.kind.box.choose("residential")
    type_bills(window, [])
    press("Right")
    for dollars in (205, 178, 139, 84, 52, 36, 33, 32, 38, 66, 118, 181):
        type_text(str(dollars))
        press("Return")
    settle(window, qtbot)
    assert "Do your bills show the therms" in window.script.ask.question.text()
    rows = window.call.draft.building.rows
    press("F3")
    type_text("205")
    assert (window.call.draft.building.rows, rows[-1].billed) == (rows, "181")


def test_a_high_bill_is_typed_across_with_tab(window):
    press("Ctrl+2")
    type_bills(window, [])
    for figure in ("138", "149.20", "120", "131.05"):
        type_text(figure)
        press("Tab")
    typed = [(row.therms, row.billed) for row in window.call.draft.building.rows if row.therms]
    assert typed == [("138", "149.20"), ("120", "131.05")]


def test_a_caller_whose_rate_is_not_known_is_not_told_that_they_have_no_fixed_bill(window, qtbot):
    window.caller.utility.box.choose("nipsco")
    window.caller.kind.box.choose("residential")
    type_bills(window, HOME)
    press("Ctrl+5")
    assert "we need to know your rate" in said(window.call.advice.say)


def test_a_renewal_notices_amount_is_not_shown_as_delivery(window):
    try_sample(window, "leave_or_renew")
    (renewal,) = (card for card in window.columns.cards if card.title == "DependaBill")
    assert renewal.groups[:3] == ("–", "–", "–")


def test_the_question_is_answered_beside_it_and_stays_while_it_is_typed(window, qtbot):
    home_with_an_offer(window, qtbot)
    ask = window.script.ask
    question, before = ask.question.text(), totals(window)
    assert "price" in question
    press("F3")
    type_text("0.8")
    settle(window, qtbot)
    assert ask.question.text() == question
    type_text("5")
    press("Return")
    assert list(window.call.draft.factors.values()) == ["0.85"]
    assert ask.question.text() != question
    assert totals(window) != before
    assert window.call.advice.verdict == "saves"


def test_picking_a_choice_shows_what_to_read_out_and_space_ticks_it(window, qtbot):
    try_sample(window, "level_payments")
    assert window.tabs.page is window.tabs.chart
    press("Ctrl+R", "Home")
    while window.columns.code != "251":
        press("Right")
    assert window.tabs.page is window.tabs.read_out
    press("Alt+O")
    qtbot.waitUntil(lambda: window.tabs.read_out.boxes[0].hasFocus())
    count = len(window.tabs.read_out.boxes)
    assert 2 <= count <= 6
    for _ in range(count):
        assert not window.call.has_read_out("251")
        press("Space")
    assert window.call.has_read_out("251")
    try_sample(window, "level_payments")
    assert not window.call.has_read_out("251")


def test_an_item_whose_figure_changes_must_be_read_again(window, qtbot):
    try_sample(window, "level_payments")
    window.call.history.picked = "251"
    window.call.refresh()
    window.tabs.turn_to("read_out")
    for box in window.tabs.read_out.boxes:
        box.setChecked(True)
    assert window.call.has_read_out("251")
    window.call.set(("terms", "match_bills"), False)
    type_bills(window, [400])
    settle(window, qtbot)
    assert not window.call.has_read_out("251")


def test_the_first_start_asks_for_the_utility_once_above_the_board(open_window):
    window = open_window()
    window.greet()
    (line,) = window.findChildren(FirstStart)
    window.resize(683, 768)
    assert clipped_text(window) == []
    assert QApplication.activeModalWidget() is None
    assert (titles(window), line.utility.currentText()) == (FIVE, "Compare all five")
    line.utility.choose("nipsco")
    line.name.setFocus()
    type_text("Sample Rep")
    press("Return")
    assert not line.isVisible()
    assert window.call.draft.customer.utility == "nipsco"
    window.close()
    again = open_window()
    again.greet()
    assert (again.desk.utility, again.desk.settings.representative) == ("nipsco", "Sample Rep")
    assert again.findChildren(FirstStart) == []


def test_compare_all_five_is_an_answer_and_is_not_asked_again(open_window):
    window = open_window()
    window.greet()
    window.findChild(FirstStart).done.click()
    window.close()
    again = open_window()
    again.greet()
    assert (again.findChildren(FirstStart), again.desk.utility) == ([], "any")


def test_a_policy_can_hide_the_analysts_tools(open_window):
    window = open_window()
    assert "Tariff catalog" in window.commands
    (window.desk.home / "policy.toml").write_text("analyst_tools = false")
    assert "Tariff catalog" not in open_window().commands


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("width", [1366, 683])
def test_no_text_is_clipped(window, qtbot, width, theme):
    window.desk.change_settings(type(window.desk.settings)(theme=theme))
    window.restyle()
    window.resize(width, 768)
    for reason in REASONS:
        window.new_call()
        window.call.set_reason(reason)
        assert clipped_text(window) == [], f"{reason}, empty"
        if sample_for(window.desk.catalog, reason) is None:
            continue
        try_sample(window, reason)
        assert clipped_text(window) == [], reason
        window.tabs.turn_to("read_out")
        assert clipped_text(window) == [], f"{reason}, read out"
        press("F5")
        assert clipped_text(window) == [], f"{reason}, every rate"
        press("F5")
    window.new_call()
    home_with_an_offer(window, qtbot)
    assert clipped_text(window) == []
    assert window.size().toTuple() == (width, 768)


def test_clipped_text_is_found(window):
    window.welcome.title.setFixedSize(60, 20)
    window.caller.utility.box.choose("nipsco")
    window.caller.utility.box.setFixedWidth(40)
    assert sorted(clipped_text(window)) == ["NIPSCO", window.welcome.title.text()]
