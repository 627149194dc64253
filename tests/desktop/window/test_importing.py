from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from tests.desktop.window.keys import cell, come_back, dialog, paste, press, script, totals
from tests.helpers import CASES, DATA, REAL_FILES, needs_real_files, run_json


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_a_dropped_file_shows_what_was_read_and_asks_what_it_cannot_know(window, tmp_path):
    path = tmp_path / "bills.txt"
    path.write_text("Name,Sample Shop\nAccount,12\nMonth,Usage,Other\n2024-01,2400,7\nTotal,2400,7")
    window.call.set(("customer", "account"), "typed")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    review = dialog()
    assert "does not state a unit" in review.view.accessibleDescription()
    assert not review.use.isEnabled()
    choose(review.boxes["unit"], "therms")
    choose(review.columns.cellWidget(0, 2), "Usage")
    assert review.usage.chosen.therms == 7
    choose(review.columns.cellWidget(0, 1), "Usage")
    press("Return")
    assert (totals(window)[0], cell(window, 11)) == ("$1,567", "2,400")
    assert (window.caller.name.edit.text(), window.caller.account.edit.text()) == ("", "typed")
    assert "The file is for 12." in script(window)


def test_a_pasted_table_of_meters_can_become_buildings(window):
    paste("Building\tMonth\tTherms\nNorth\tJan 2024\t2400\nSouth\tJan 2024\t2400")
    review = dialog()
    assert not review.use.isEnabled()
    choose(review.boxes["meter"], "Each is its own building")
    review.use.click()
    assert [b.case.customer.name for b in window.call.comparison.buildings] == ["North", "South"]
    assert totals(window)[0] == "$3,134"


def test_a_bad_file_loses_nothing(diner, tmp_path, messages):
    (tmp_path / "bad.json").write_text('{"usage": [{"month": "2024-01", "therms": -1}]}')
    diner.importing.open(tmp_path / "bad.json")
    assert "bad.json: usage row 1, therms" in messages.shown[0]
    assert totals(diner)[0] == "$8,290"


def test_daily_readings_show_as_months(window):
    window.importing.open(CASES / "plant-daily-ledger.json")
    assert window.usage.grid.model().rowCount() == 2
    assert "from 60 days" in window.usage.sum.text()


@needs_real_files
def test_a_real_export_opens(window):
    window.caller.kind.box.setCurrentText("Home")
    window.importing.open(REAL_FILES / "national-grid-bills-resaved-by-spreadsheet.csv")
    dialog().use.click()
    assert (window.usage.grid.model().rowCount(), totals(window)[4]) == (86, "$1,573")
    assert window.usage.grid.rowAt(5) == 74


EXPORT = "Month\tQX\tQY\n2024-01\t7\t240\n2024-02\t9\t210"


def test_a_layout_is_explained_once_and_can_be_shipped_in_a_policy(window, home, tmp_path):
    paste(EXPORT)
    review = dialog()
    choose(review.columns.cellWidget(0, 2), "Usage")
    choose(review.boxes["unit"], "Dth")
    assert review.view.exhibit.parts[1].title == "Jan 2024 to Feb 2024: 4,500 therms"
    review.use.click()
    come_back(window)
    paste(EXPORT.replace("240", "100"))
    assert dialog().usage.chosen.therms == 3100
    dialog().reject()
    (tmp_path / "machine").mkdir()
    (home / "layouts.toml").rename(tmp_path / "machine" / "policy.toml")
    (tmp_path / "bills.txt").write_text(EXPORT)
    assert run_json("usage", tmp_path / "bills.txt")["therms"] == "4500"


def test_a_remembered_layout_can_be_forgotten(window, home):
    for is_kept in (True, False):
        come_back(window)
        paste("Month\tQY\n2024-01\t240")
        choose(dialog().boxes["unit"], "Dth")
        dialog().remember.setChecked(is_kept)
        dialog().use.click()
        assert ("dth" in (home / "layouts.toml").read_text()) == is_kept


def test_a_falling_dial_is_asked_about_where_it_can_be_answered(window):
    window.importing.open(DATA / "usage-inputs" / "meter-swap-winter.csv")
    review = dialog()
    assert review.focusWidget() is review.boxes["dial_fall"]
    choose(review.boxes["dial_fall"], "A new meter, from zero")
    assert str(review.usage.chosen.therms) == "2422.432"
