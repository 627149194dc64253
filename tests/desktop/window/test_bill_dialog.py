from PySide6.QtCore import Qt

from desktop.window.dialogs.bill_dialog import BillDialog
from tests.rates_db.usage.pdf.layouts import SAMPLES, drawn


def test_a_bill_is_corrected_by_keyboard_and_taken_as_one_step(window, qtbot, tmp_path):
    path = tmp_path / "bill.pdf"
    path.write_bytes(drawn(SAMPLES["CCF, on a budget plan, with a chart"].text))
    before = window.call.draft
    window.importing.open(path)
    qtbot.waitUntil(lambda: window.findChild(BillDialog) is not None)
    dialog = window.findChild(BillDialog)
    qtbot.waitUntil(lambda: len(dialog.page.paper.marks) == 17)
    assert window.call.draft == before

    dialog.used.clear()
    qtbot.keyClick(dialog.used, Qt.Key.Key_Return)
    assert dialog.fault.text() == "Give the usage and its unit."
    assert window.call.draft == before

    qtbot.keyClicks(dialog.used, "93")
    dialog.past[0].clear()
    qtbot.keyClick(dialog.used, Qt.Key.Key_Return)
    draft = window.call.draft
    rows = [row for row in draft.building.rows if row.therms]
    assert (len(rows), draft.building.unit) == (12, "ccf")
    assert (rows[-1].start, rows[-1].therms, rows[-1].billed) == ("11/14/2023", "93", "118.93")
    assert draft.factors == {"gas_price": "0.627965"}  # $0.6512 a CCF, at 1.037 therms a CCF
    window.call.undo()
    assert window.call.draft == before
