"""The supervisor's view, and the reason that is asked for at a deletion."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QComboBox

from desktop.exhibits.export import as_text
from desktop.services import upkeep
from tests.desktop.window.keys import dialog
from tests.helpers import issue


def test_a_supervisor_sees_the_desk_its_quotes_and_a_deletion(share, window, messages, qtbot):
    kept, gone = (issue(window.desk, name).heading for name in ("Sample Kept", "Sample Gone"))
    window.desk.record_outcome(kept, "declined", "", read_out=True)
    upkeep.take_catalog(window.desk, 30)
    window.dialogs.find_quote(gone.number)
    find = dialog()

    def give_a_reason():
        QApplication.activeModalWidget().findChild(QComboBox).setCurrentText("A duplicate")
        messages.answers = ["Delete this quote"]
        messages.timer.start()

    messages.timer.stop()
    QTimer.singleShot(0, give_a_reason)
    find.delete()
    find.accept()
    window.commands["Supervisor's view"].trigger()
    view = dialog()
    pages = (view.desks, view.quotes, view.deletions)
    qtbot.waitUntil(lambda: all(page.exhibit for page in pages))
    desks, quotes, deletions = (page.exhibit for page in pages)
    assert [row[1] for row in desks.tables[0].rows] == [window.desk.user]
    assert [(r[0], *r[3:]) for r in quotes.tables[2].rows] == [
        (kept.number, "Declined", "", window.desk.user, "Yes")
    ]
    (row,) = deletions.tables[0].rows
    assert (row[0], *row[2:]) == (gone.number, window.desk.user, "A duplicate")
    assert "Sample Gone" not in as_text(deletions)
    view.quotes.row_opened.emit(quotes.tables[2], 0)
    assert view.findChild(type(find)).isVisible()
