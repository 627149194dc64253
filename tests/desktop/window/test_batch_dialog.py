"""Batches from the window."""

from desktop.window.dialogs.batch_dialog import BatchDialog
from desktop.window.widgets import prompts
from tests.accounts import extract_text, load_accounts, numbered_accounts
from tests.helpers import run, run_json


def test_the_window_asks_before_a_load_that_loses_accounts(window, qtbot, messages, tmp_path):
    load_accounts(tmp_path, numbered_accounts(10))
    (tmp_path / "short.csv").write_text(numbered_accounts(2))
    window.commands["Many accounts at once"].trigger()
    batch = window.findChild(BatchDialog)
    batch.work.setCurrentText("Load the accounts for look-up")
    batch.extract.setText(str(tmp_path / "short.csv"))
    assert not batch.out.isVisible()
    batch.run()
    qtbot.waitUntil(lambda: bool(messages.shown), timeout=30_000)
    assert "2 accounts that can be read, against 10" in messages.shown[0]
    assert run_json("compare", "--account", "10")["therms"] == "5"

    messages.answers.append("Load it anyway")
    batch.run()
    qtbot.waitUntil(lambda: "Loaded 2" in batch.view.accessibleDescription(), timeout=30_000)
    assert "no account" in run("compare", "--account", "10", code=2)


def test_letters_can_be_limited_to_savings_over_an_amount(window, qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(prompts, "folder_to_use", lambda *_: tmp_path)
    (tmp_path / "in.csv").write_text(extract_text())
    batch = BatchDialog(window, window.desk)
    batch.extract.setText(str(tmp_path / "in.csv"))
    batch.out.setText(str(tmp_path / "out.csv"))
    assert batch.saving_over.isHidden()
    batch.letters.setCurrentText("For firm savings over an amount, a PDF each")
    assert not batch.saving_over.isHidden()
    batch.run()
    assert "Saving over: give dollars" in batch.view.accessibleDescription()
    batch.saving_over.setText("$1,000")
    batch.run()
    qtbot.waitUntil(lambda: "over $1,000" in batch.view.accessibleDescription(), timeout=30_000)
    assert [*tmp_path.glob("*.pdf")] == []
