from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from desktop.window.dialogs.bill_dialog import BillDialog
from desktop.window.inputs.price_inputs import gas_inputs
from rates_db.usage.pdf.proposal import read_bill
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
    assert dialog.fault.text() == "Give the usage."
    assert window.call.draft == before

    qtbot.keyClicks(dialog.used, "93")
    dialog.past[0].clear()
    dialog.price_of.choose("utility")
    qtbot.keyClick(dialog.used, Qt.Key.Key_Return)
    draft = window.call.draft
    rows = [row for row in draft.building.rows if row.therms]
    assert (len(rows), draft.building.unit) == (12, "ccf")
    assert (rows[-1].start, rows[-1].therms, rows[-1].billed) == ("11/14/2023", "93", "118.93")
    assert draft.factors == {"gas_price": "0.627965"}  # $0.6512 a CCF, at 1.037 therms a CCF
    window.call.undo()
    assert window.call.draft == before


def opened(window, qtbot, text):
    content = drawn(text)
    dialog = BillDialog(window, "bill.pdf", content, read_bill(content), window.call)
    dialog.open()
    qtbot.waitUntil(lambda: bool(dialog.page.paper.marks))
    return dialog, " ".join(label.text() for label in dialog.findChildren(QLabel))


def test_a_suppliers_price_is_the_suppliers_and_a_renamed_month_is_told(window, qtbot):
    text = SAMPLES["a supplier's charges, after a balance paid in full"].text
    dialog, said = opened(window, qtbot, text)
    assert "The bill's Dec 2025 is Nov 2025 in our chart" in said
    dialog.use.click()
    assert window.call.draft.factors == {"supplier_price": "0.67406"}
    assert window.call.draft.terms.supply == "supplier"


def test_dates_are_shown_as_printed_and_what_is_missing_is_marked(window, qtbot):
    text = """Sample Gas     Service dates: Dec 11, 2025 - Jan 12, 2026 (33 days)
Gas used   100 CCF\nGas supply 100 CCF x $0.50   50.00"""
    dialog, said = opened(window, qtbot, text)
    assert dialog.end.text() == "1/12/2026" and "None were read" in said
    dialog.unit.choose(None)
    dialog.use.click()
    assert "Choose the unit" in dialog.fault.text() and dialog.unit.property("faulty")
    dialog.unit.choose("ccf")
    dialog.use.click()
    assert dialog.price_of.property("faulty") and not dialog.unit.property("faulty")
    dialog.price_of.choose(None)
    dialog.use.click()
    row = [row for row in window.call.draft.building.rows if row.therms][-1]
    assert (row.start, row.end, window.call.draft.factors) == ("12/11/2025", "1/13/2026", {})


def test_the_utilitys_gas_price_has_a_label_of_its_own(window):
    labels = {each.key: each.label for each in gas_inputs(window.call)}
    assert (labels["gas_price"], labels["westfield.s1"]) == ("Base gas", "Gas")
