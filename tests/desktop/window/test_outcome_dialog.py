"""Recording in the window which choice a caller accepted."""

from PySide6.QtWidgets import QApplication

from desktop.services import upkeep
from tests.desktop.window.keys import come_back, dialog, press, type_text
from tests.helpers import CASES, run, run_json


def test_a_digit_names_the_choice_of_a_call_that_has_no_quote_yet(window):
    window.importing.open_sample("home")
    come_back(window)
    press("F12")
    asked = dialog()
    type_text("a")
    assert "1 for Rate 251, 2 for Budget plan" in asked.advice.text()
    type_text("2")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["choice"], quote["rate"]) == ("budget", "Budget plan")


def test_a_choice_goes_only_with_accepted(window):
    window.importing.open_sample("home")
    come_back(window)
    press("F12")
    dialog()
    type_text("1d")
    press("Return")
    (quote,) = run_json("quotes", "list")
    assert (quote["outcome"], quote["choice"], quote["rate"]) == ("declined", None, "Rate 211")


def test_find_quote_records_a_choice_of_another_desks_quote_and_shows_every_outcome(
    share, open_window, qtbot, tmp_path, monkeypatch
):
    with monkeypatch.context() as other:
        other.setenv("RATEDESK_HOME", str(tmp_path / "other"))
        run("quote", CASES / "choice-home.json", "--pdf", tmp_path / "a.pdf")
        run("quotes", "outcome", run_json("quotes", "list")[0]["number"], "thinking", "--read-out")
    window = open_window()
    upkeep.trade_quotes(window.desk, 30)
    window.commands["Find quote"].trigger()
    found = dialog()
    found.record_outcome()
    asked = dialog()
    qtbot.waitUntil(lambda: asked.choice.count() == 3)
    type_text("a1")
    press("Return")
    qtbot.waitUntil(lambda: "Accepted Rate 251" in found.detail.toPlainText())
    assert found.detail.toPlainText().startswith("Thinking")
    assert found.list.topLevelItem(0).text(5) == "Rate 251"
    assert QApplication.activeModalWidget() is found
