"""From an account number to an outcome."""

import threading
from datetime import date

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QPushButton

from desktop.draft import operations
from desktop.draft.from_case import draft_of
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from desktop.services.quote_list import listed
from desktop.window import inbox
from desktop.window.notices import Banner
from rates_db.storage import accounts
from tests.accounts import load_accounts
from tests.desktop.window.keys import (
    cell,
    come_back,
    dialog,
    press,
    read_out,
    script,
    totals,
    type_bills,
    type_text,
)
from tests.helpers import DINER, case, issue, pages_of, run


def look_up(window, qtbot, number="0042-7"):
    type_text(number)
    press("Return")
    qtbot.waitUntil(lambda: window.call.draft.has_usage)


def banners(window):
    return [each for each in window.findChildren(Banner) if each.isVisible()]


def test_four_keys_to_a_saved_letter_and_four_more_to_an_outcome(window, qtbot, tmp_path):
    load_accounts(tmp_path)
    press("Ctrl+N")
    look_up(window, qtbot)
    QTimer.singleShot(50, lambda: dialog() and press("Return"))
    press("Ctrl+S")
    (pdf,) = tmp_path.glob("Estimate Sample Diner *.pdf")
    first_page = pages_of(pdf.read_bytes())[0]
    assert all(words in first_page for words in ("You were billed", "$12,195 a year"))
    come_back(window)
    press("F12")
    dialog()
    type_text("a1")
    press("Return")
    (quote,) = listed(window.desk, window.desk.quotes.search())
    assert (quote.standing, quote.outcome.read_out) == ("Stays", False)
    assert (
        window.windowTitle() == f"Sample Diner · 0042-7 — Quote {quote.heading.number} — RateDesk"
    )


def test_a_look_up_fills_the_call_and_lists_earlier_quotes(window, qtbot, tmp_path):
    load_accounts(tmp_path)
    issue(window.desk, account="900")
    look_up(window, qtbot, "900")
    draft = window.call.draft
    assert (draft.customer.current_rate, len(draft.building.meters)) == ("211", 2)
    assert (draft.building.rows[0].therms, draft.building.rows[0].billed) == ("25", "65")
    assert window.caller.about.text.text().startswith("The newest bill is ")
    window.caller.about.links[0].click()
    assert dialog().list.topLevelItemCount() == 1


def test_a_slow_share_holds_up_no_key_and_overwrites_none(window, qtbot, tmp_path, monkeypatch):
    load_accounts(tmp_path)
    answer, read = threading.Event(), accounts.look_up
    monkeypatch.setattr(accounts, "look_up", lambda *given: answer.wait(30) and read(*given))
    type_text("900")
    press("Return")
    type_bills(window, DINER)
    answer.set()
    qtbot.waitUntil(lambda: bool(banners(window)))
    assert totals(window)[0] == "$8,290"
    banners(window)[0].buttons["&Use the account's"].click()
    assert window.call.draft.customer.name == "Sample Home"


def test_an_unknown_account_is_said_under_its_field(window, qtbot, tmp_path):
    load_accounts(tmp_path)
    type_text("555")
    press("Return")
    qtbot.waitUntil(lambda: 'no account "555"' in window.caller.about.text.text())


def test_the_billing_system_opens_a_caller_in_the_running_window(diner, qtbot, tmp_path, home):
    load_accounts(tmp_path)
    assert not inbox.send(home, "900")
    diner.inbox.listen()
    run("--account", "900")
    qtbot.waitUntil(lambda: diner.call.draft.customer.name == "Sample Home")
    assert "Sample Diner" in banners(diner)[0].text.text()


def test_a_held_call_comes_back_and_survives_a_crash(diner, open_window):
    press("Ctrl+H")
    assert (diner.call.draft.is_blank, diner.windowTitle()) == (True, "RateDesk")
    type_bills(diner, [5])
    banners(diner)[0].buttons["&Return to it"].click()
    assert (totals(diner)[0], diner.windowTitle()[:12]) == ("$8,290", "Sample Diner")
    press("Ctrl+H")
    assert [each.text.text()[-11:] for each in banners(diner)] == ["is on hold."] * 2
    assert banners(open_window()) == []
    diner.holding.release()  # As the death of its process would.
    assert [each.text.text()[-13:] for each in banners(open_window())] == ["not finished."] * 2


def test_a_reopened_quote_is_as_it_was_and_its_revision_replaces_it(window, save_to):
    window.usage.unit.box.choose("ccf")
    type_bills(window, [805, 700])
    for place, value in {
        ("customer", "name"): "Sample Shop",
        ("paper", "language"): "es",
        ("pages", "certainty"): True,
    }.items():
        window.call.set(place, value)
    pdf = save_to("a.pdf")
    window.commands["Save PDF"].trigger()
    first = window.call.draft.quote
    window.new_call()
    window.quoting.reopen(window.desk.quote(first), keep_date=True)
    draft = window.call.draft
    assert (draft.building.unit, cell(window, 10), draft.paper.language) == ("ccf", "805", "es")
    assert (draft.pages, window.quoting.quote.heading.number) == ({"certainty": True}, first)
    type_bills(window, [810])
    window.commands["Save PDF"].trigger()
    second = window.call.draft.quote
    assert f"Reemplaza la estimación {first}" in pages_of(pdf.read_bytes())[0]
    assert f"Replaced by quote {second}" in run("quotes", "show", first)
    window.call.set(("customer", "name"), "Someone Else")
    window.commands["Save PDF"].trigger()
    assert window.quoting.quote.heading.replaces == ""


def test_a_quote_in_ccf_from_release_1_reopens_in_ccf(window):
    usage = [{"month": "2024-01", "therms": "834.785"}]
    priced = window.desk.compare(case(usage=usage, assumed_btu_factor="1.037"))
    window.quoting.reopen(window.desk.issue(priced, QuoteOptions(), lambda _: None), keep_date=True)
    assert (window.call.draft.building.unit, cell(window, 11)) == ("ccf", "805")


def test_bills_are_typed_newest_first_with_their_dollars(window):
    window.call.turn_grid()
    type_bills(window, [])
    for therms, dollars in ((120, "$150.25"), (90, 110)):
        type_text(therms)
        press("Right")
        type_text(dollars)
        press("Return")
    bills = window.call.comparison.case.usage
    assert [(bill.therms, str(bill.billed)) for bill in bills] == [(90, "110"), (120, "150.25")]


def test_meter_readings_become_usage_and_one_that_falls_is_marked(window):
    window.call.change(operations.use_readings(window.call.draft, True))
    type_bills(window, [4100, 4200, 4350])
    assert [str(bill.therms) for bill in window.call.comparison.case.usage] == ["103.7", "155.55"]
    type_text(4300)
    assert "lower than the one before" in window.usage.complaint.text()


@pytest.mark.parametrize(("unit", "therms"), [("oil", "138.5"), ("propane", "91.452")])
def test_fuel_by_the_gallon(window, unit, therms):
    window.usage.unit.box.choose(unit)
    type_bills(window, [100])
    assert (str(window.call.comparison.therms), window.call.draft.customer.current_rate) == (
        therms,
        "other",
    )
    assert "cost of converting is not included" in script(window)


def test_doubtful_figures_are_queried_where_they_are(window):
    doubtful = case(
        [462, 4400, 455],
        factors={"supplier_price": "4.10"},
        customer={"utility": "sycamore"},
        kind="school",
    )
    window.call.change(draft_of(doubtful, keep_date=True))
    (field,) = (f for f in window.options.fields if f.place == ("factors", "supplier_price"))
    assert "for a dekatherm" in field.complaint.text()
    assert (cell(window, 10), "ten times" in window.usage.doubt.text()) == ("? 4,400", True)
    assert window.commands["Print"].isEnabled()


def test_why_a_bill_is_high_is_one_view_that_prints(window, save_to):
    window.call.set(("customer", "current_rate"), "D40")
    press("F4", "Ctrl+G")
    for typed in (900, 1200):
        type_text(typed)
        press("Return")
    assert "more than your" in window.say.toPlainText()
    pdf = save_to("why.pdf")
    window.high_bill.save()
    page = pages_of(pdf.read_bytes())[0]
    assert "Using more gas" in page
    assert "next bill" not in page  # These are the year's oldest bills, so the next is long past.


def test_an_e_after_the_usage_marks_an_estimated_reading(window):
    window.call.set(("customer", "current_rate"), "D40")
    press("F4", "Ctrl+G")
    for typed in ("900", "1200"):
        type_text(f"{typed}e")
        press("Return")
    assert [bill.estimated_read for bill in window.call.comparison.case.usage] == [True, True]
    press("Up")
    type_text("1200")
    press("Return")
    marks = {b.therms: b.estimated_read for b in window.call.comparison.case.usage}
    assert marks == {900: True, 1200: False}
    assert "catching up after an estimated reading" in window.say.toPlainText()


def test_find_quote_sorts_by_amount_and_a_policy_hides_what_it_forbids(open_window, home):
    desk = Desk()
    for therms in (2400, 90, 700):
        given = case([therms], customer={"utility": "westfield", "current_rate": "D40"})
        desk.issue(desk.compare(given), QuoteOptions(), lambda _: None)
    (home / "policy.toml").write_text("deletion = false\ncatalog_editing = false")
    window = open_window()
    window.commands["Find quote"].trigger()
    found = dialog()
    found.list.sortByColumn(6, Qt.SortOrder.AscendingOrder)
    assert [found.list.topLevelItem(n).text(6)[:4] for n in range(3)] == ["$120", "$508", "$1,5"]
    assert [b for b in found.findChildren(QPushButton) if "Delete" in b.text()] == []
    found.reject()
    window.commands["Tariff catalog"].trigger()
    assert not any(button.isVisible() for button in dialog().edits.values())
    assert "turned off editing" in run("catalog", "sign-off", "D40", code=2)


@pytest.mark.parametrize("in_grid", [False, True])
def test_ctrl_u_erases_nothing(window, in_grid):
    type_bills(window, []) if in_grid else window.caller.name.edit.setFocus()
    type_text(120)
    press("Ctrl+U")
    draft = window.call.draft
    assert (draft.building.rows[0].therms if in_grid else draft.customer.name) == "120"


def test_a_decision_called_in_later_is_recorded_on_the_quote_that_the_caller_holds(
    window, qtbot, tmp_path
):
    load_accounts(tmp_path)
    held = issue(window.desk, account="900").heading
    window.desk.record_outcome(held, "thinking", "", read_out=True)
    look_up(window, qtbot, "900")
    press("F12")
    dialog()
    type_text("d")
    press("Return")
    (quote,) = listed(window.desk, window.desk.quotes.search("today"))
    assert (quote.heading, quote.standing, quote.outcome.read_out) == (held, "Declined", True)
    assert "declined" in window.caller.about.links[0].text()


def test_the_exported_list_is_in_the_order_on_the_screen(window, qtbot, save_to):
    for name in ("Sample B", "Sample C", "Sample A"):
        issue(window.desk, name)
    window.commands["Find quote"].trigger()
    found, out = dialog(), save_to("list.csv")
    found.list.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    found.export()
    qtbot.waitUntil(out.exists)
    assert [line.split(",")[2][-1] for line in out.read_text().splitlines()[1:]] == ["C", "B", "A"]


def test_a_spanish_speakers_answers_are_in_spanish_until_f8(diner):
    diner.call.set(("paper", "language"), "es")
    assert "al año" in diner.say.toPlainText()
    press("F4")
    assert "su factura" in diner.say.toPlainText().lower()
    press("F8")
    assert "your" in diner.say.toPlainText().lower()


def test_a_read_date_needs_no_year_and_tab_goes_on_to_its_reading(window):
    draft = operations.use_months(window.call.draft, date(2024, 12, 1))
    window.call.change(operations.use_read_dates(operations.use_readings(draft, True)))
    grid = window.usage.grid
    grid.setFocus()
    grid.setCurrentIndex(grid.model().index(10, 0))
    for day, reading in (("Nov 9", 4100), ("12/10", 4200), ("soon", 4350)):
        type_text(day)
        press("Tab")
        type_text(reading)
        press("Return")
    rows = window.call.draft.building.rows
    assert [(row.end, row.reading) for row in rows[10:12]] == [
        ("11/9/2024", "4100"),
        ("12/10/2024", "4200"),
    ]
    assert [problem.place[3:] for problem in window.call.problems] == [(12, "end")]


def test_a_doubtful_figure_is_asked_about_before_it_is_saved(window, save_to, messages):
    window.call.change(draft_of(case([462, 4400, 455]), keep_date=True))
    assert window.say.toPlainText().startswith("Check first: ")
    pdf = save_to("a.pdf")
    window.commands["Save PDF"].trigger()
    assert "ten times" in messages.shown[0]
    assert not pdf.exists()
    messages.answers.append("It is right")
    window.commands["Save PDF"].trigger()
    assert pdf.exists()


def test_one_who_burns_propane_hears_what_gas_would_cost(window):
    window.call.set(("customer", "utility"), "nipsco")
    window.call.set(("customer", "class"), "residential")
    window.usage.unit.box.choose("propane")
    type_bills(window, [60] * 12)
    window.call.set(("buildings", 0, "terms", "paid"), "2200")
    window.call.refresh()
    said = window.say.toPlainText()
    assert "propane, at $3.06 a gallon. Gas on Rate 211 would have cost at least $" in said
    assert "did not count the cost of converting" in read_out(window)


@pytest.mark.parametrize("sample", ["diner", "district"])
def test_a_key_in_the_name_prices_nothing_and_gives_the_same_case(window, sample, monkeypatch):
    window.importing.open_sample(sample)
    with monkeypatch.context() as patch:
        patch.setattr(window.desk, "compare", None)
        window.caller.name.edit.setFocus()
        press("End")
        type_text(" Two ")
    assert " Two · " in window.windowTitle()
    typed = window.call.comparison.case
    window.call.refresh()
    assert typed == window.call.comparison.case
