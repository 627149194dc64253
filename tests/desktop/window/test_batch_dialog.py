"""Loading the accounts from the window."""

from desktop.window.dialogs.batch_dialog import BatchDialog
from tests.accounts import load_accounts, numbered_accounts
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
