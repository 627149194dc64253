"""What the window says and offers when something that the desk stores goes wrong."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressDialog, QPushButton

from desktop.services import upkeep
from desktop.services.desk import Desk
from desktop.window import app
from desktop.window.notices import Banner
from rates_db.storage.catalog import publishing
from rates_db.storage.quotes import recovery
from tests.desktop.window.keys import dialog, totals
from tests.helpers import files_in, issue, run

DATED = ("--from", "2024-01-01", "--source", "Filing")


@pytest.fixture
def chores(qtbot):
    """Runs a round of a window's chores, and gives the banners that are then showing."""

    def round_of(window):
        qtbot.waitUntil(lambda: not window.chores.busy, timeout=30_000)
        window.chores.run()
        qtbot.waitUntil(lambda: not window.chores.busy, timeout=30_000)
        return {b.text.text(): b for b in window.findChildren(Banner) if b.isVisible()}

    return round_of


def test_lost_quotes_are_announced_with_restore_beside_the_words(desk, open_window, chores, qtbot):
    quote = issue(desk)
    desk.quotes.path.write_bytes(b"")
    window = open_window()
    banner = chores(window)["quotes.sqlite has lost 1 of this desk's quotes."]
    with qtbot.waitSignal(window.alerts.restored):
        banner.buttons["&Restore"].click()
    assert list(chores(window)) == ["Quotes brought back: 1."]
    assert window.desk.quote(quote.heading.number) == quote


def test_a_catalog_lost_during_the_day_is_not_replaced_by_the_shipped_one(
    open_window, chores, home
):
    run("catalog", "set", "gas_price", "0.45", *DATED)
    window = open_window()
    (home / "catalog.sqlite").unlink()
    window.new_call()
    window.importing.open_sample("diner")
    assert totals(window)[0] == "$9,570"
    (banner,) = chores(window).values()
    assert list(banner.buttons) == ["&Restore"]


def test_the_start_offers_to_restore_a_lost_catalog(home, messages):
    run("catalog", "set", "gas_price", "0.45", *DATED)
    version = Desk().catalog.version
    (home / "catalog.sqlite").write_bytes(b"")
    messages.answers = ["Restore"]
    assert app._open_desk().catalog.version == version
    assert "catalog.sqlite has lost changes" in messages.shown[0]


def test_damaged_settings_do_not_stop_the_start(home, open_window, chores):
    (home / "settings.json").write_text('{"company": ')
    (text,) = chores(open_window())
    assert text.startswith("settings.json cannot be read, so the usual settings are in use")


@pytest.mark.parametrize(
    ("module", "name"), [(recovery, "complete_backup"), (upkeep, "check_files")]
)
def test_an_unexpected_error_is_reported_and_stops_no_later_round(
    share, open_window, chores, module, name
):
    window = open_window()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, name, lambda *_, **__: {}["absent"])
        (text,) = chores(window)
    assert "did not expect" in text
    assert window.chores.timer.isActive()
    issue(window.desk)
    assert chores(window) == {}
    assert len(list(share.rglob("*.quote"))) == 1


def test_a_desk_that_may_be_on_old_prices_says_so_above_the_call(share, open_window, chores):
    run("catalog", "publish", share)
    (share / "catalog/000001").rename(share / "gone")
    assert list(chores(open_window())) == [
        "The share has no catalog, so this desk keeps its catalog 1. "
        "Ask a rates analyst to publish it again."
    ]


def test_deleting_a_customer_spares_a_namesake_and_ends_their_call(window, messages, home, qtbot):
    for address in ("1 Oak St", "2 Elm St", "2 Elm St"):
        issue(window.desk, "Sample Smith", address=address)
    window.commands["Find quote"].trigger()
    find = dialog()
    qtbot.waitUntil(lambda: find.quote is not None)
    find.reopen()
    window.autosave.save()
    window.commands["Find quote"].trigger()
    messages.answers = ["Delete all 2 of this customer's"]
    dialog().delete()
    window.call.undo()
    window.autosave.save()
    assert [heading.address for heading in window.desk.quotes.search()] == ["1 Oak St"]
    assert not any(b"2 Elm St" in path.read_bytes() for path in files_in(home))


def test_cancel_on_publish_publishes_nothing(share, open_window, messages, monkeypatch, qtbot):
    released, ended, publish = threading.Event(), threading.Event(), publishing.publish

    def slowly(*arguments):
        released.wait()
        try:
            return publish(*arguments)
        finally:
            ended.set()

    monkeypatch.setattr(publishing, "publish", slowly)
    open_window().commands["Tariff catalog"].trigger()
    browser = dialog()
    browser.begin.click()
    messages.answers = ["Publish"]
    browser.edits["Publish"].click()
    qtbot.mouseClick(
        browser.findChild(QProgressDialog).findChild(QPushButton), Qt.MouseButton.LeftButton
    )
    released.set()
    assert ended.wait(30)
    assert [path for path in files_in(share) if path.suffix != ".desk"] == []


def test_an_analyst_chooses_in_a_conflict_and_restores_a_publication(
    share, open_window, messages, monkeypatch, tmp_path, qtbot
):
    run("catalog", "set", "gas_price", "0.42", *DATED, "--draft")
    with monkeypatch.context() as patch:
        patch.setenv("RATEDESK_HOME", str(tmp_path / "other"))
        run("catalog", "set", "gas_price", "0.41", *DATED, "--draft")
        run("catalog", "publish", share)
    window = open_window()
    window.chores.run()
    window.commands["Tariff catalog"].trigger()
    browser = dialog()

    def gas_price():
        return str(browser.catalog.factors["gas_price"].values[-1].value)

    qtbot.waitUntil(lambda: browser.desk.shelf.standing()[0] == 1, timeout=30_000)
    browser.begin.click()
    assert "Another analyst has published" in browser.state.text()
    messages.answers = ["Publish", "Keep mine", "OK", "Publish"]
    with qtbot.waitSignal(browser.publisher.merged, timeout=30_000):
        browser.edits["Publish"].click()
    assert "yours is 0.42 (Filing), and the published one is 0.41 (Filing)" in messages.shown[1]
    with qtbot.waitSignal(browser.publisher.published, timeout=30_000):
        browser.edits["Publish"].click()
    assert gas_price() == "0.42"
    browser.show_publications()
    history = dialog()
    qtbot.waitUntil(lambda: history.view.exhibit is not None, timeout=30_000)
    assert history.view.exhibit.title == "From catalog 1 to catalog 2"
    history.list.setCurrentItem(history.list.topLevelItem(1))
    messages.answers = ["Make it the draft"]
    with qtbot.waitSignal(history.restored, timeout=30_000):
        history.restore()
    assert gas_price() == "0.41"
