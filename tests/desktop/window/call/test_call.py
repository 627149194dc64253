from contextlib import closing

import pypdfium2
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtPrintSupport import QPrintDialog, QPrinterInfo
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from desktop.draft import operations
from desktop.services import stored_quote
from desktop.window.widgets import printing
from tests.desktop.window.keys import (
    cell,
    dialog,
    paste,
    press,
    script,
    totals,
    type_bills,
    type_text,
)
from tests.helpers import CASES, DINER, pages_of

NO_TOTALS = ["–"] * 5


def test_from_new_call_to_a_saved_pdf_by_keyboard_alone(window, tmp_path):
    """Beyond the data and one Enter a field, this takes Ctrl+N, Tab, Ctrl+S and Enter."""
    press("Ctrl+N")
    for field in ("4410-2291", "Maple Street Diner", "w", "b"):
        type_text(field)
        press("Return")
    type_text("d40")
    press("Tab", "Return")
    for field in ("12 Maple St", *DINER):
        type_text(field)
        press("Return")
    assert totals(window)[0] == "$8,290"
    window.tabs.turn_to("lines")
    assert window.tabs.lines.topLevelItem(0).text(3) == "$8,290.34"
    QTimer.singleShot(50, lambda: dialog() and press("Return"))
    press("Ctrl+S")
    (pdf,) = tmp_path.glob("Estimate Maple Street Diner *.pdf")
    first, second = pages_of(pdf.read_bytes())
    for words in ("4410-2291", "12 Maple St", "Citizens Gas", "Now, by our figures", "$8,300"):
        assert words in first
    assert "D40" in second
    assert "$8,290.34" in second


def test_with_no_printer_windows_says_so_and_issues_no_quote(diner, messages, monkeypatch):
    absent = printing.letter_printer()
    absent.setOutputFormat(absent.OutputFormat.PdfFormat)  # What Qt falls back to.
    monkeypatch.setattr(printing, "letter_printer", lambda _: absent)
    monkeypatch.setattr(printing, "DIALOG_NEEDS_A_PRINTER", True)
    press("Ctrl+P")
    assert messages.shown == ["This computer has no printer. Add one, or save a PDF instead."]
    assert diner.quoting.quote is None


def test_printing_goes_through_the_dialog_at_true_size(diner, tmp_path, monkeypatch):
    if printing.DIALOG_NEEDS_A_PRINTER and not QPrinterInfo.availablePrinterNames():
        pytest.skip("No printer is installed.")

    def print_to_file(self):
        self.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    press("Ctrl+P")
    with (
        closing(pypdfium2.PdfDocument((tmp_path / "printed.pdf").read_bytes())) as printed,
        closing(pypdfium2.PdfDocument(diner.quoting.quote.pdf)) as issued,
    ):
        assert [page.get_size() for page in printed] == [(612, 792)] * 2
        inked = [
            pdf[0].render(2).to_pil().convert("L").point(lambda v: 255 * (v < 140)).getbbox()
            for pdf in (printed, issued)
        ]
    assert inked[0] == pytest.approx(inked[1], abs=3)


def test_every_key_reprices_and_an_empty_cell_is_unknown(window):
    assert "Type the therms" in " ".join(
        w.text() for w in window.detail.currentWidget().findChildren(QLabel)
    )
    window.usage.grid.setFocus()
    seen = []
    for key in "120":
        type_text(key)
        seen.append(totals(window)[0])
    assert seen == ["$55", "$63", "$142"]
    assert len(window.call.comparison.periods) == 1


def test_a_bad_cell_is_marked_and_withdraws_the_results(diner):
    diner.tabs.turn_to("lines")
    type_bills(diner, ["120", "9o"])
    assert (cell(diner, 1), totals(diner)) == ("! 9o", NO_TOTALS)
    assert diner.say.toPlainText().startswith('Jul 2023, therms: "9o" is not a number')
    assert diner.tabs.lines.topLevelItemCount() == 0
    assert not any(diner.commands[name].isEnabled() for name in ("Print", "Save PDF", "Letter"))
    press("Up")
    type_text("90")
    assert totals(diner)[0] == "$8,290"
    assert diner.commands["Print"].isEnabled()


def test_escape_takes_back_a_cell(diner):
    diner.usage.grid.setFocus()
    type_text("999")
    press("Esc")
    assert (cell(diner, 0), totals(diner)[0]) == ("120", "$8,290")


def test_a_fee_out_of_range_is_named_in_its_field(diner):
    diner.options.open_all()
    options = dialog()
    fee = next(field for field in options.fields if field.place[-1] == "nipsco.program_fee")
    fee.control.setFocus()
    type_text("12")
    assert "from 4% to 10%" in fee.complaint.text()
    assert fee.complaint.isVisible()
    options.accept()
    assert diner.say.toPlainText().startswith("Program fee: ")


def test_new_call_leaves_nothing_and_can_be_undone(window):
    window.importing.open(CASES / "plant-contract.json")
    window.call.set(("analysis", "gas_price"), "0.9")
    window.call.set(("paper", "language"), "es")
    before = totals(window)
    press("Ctrl+N")
    assert window.call.draft == window.call.blank()
    assert [edit.text() for edit in window.findChildren(QLineEdit) if edit.text()] == []
    assert totals(window) == NO_TOTALS
    press("Ctrl+Z")
    assert (totals(window), window.caller.name.edit.text()) == (before, "Calumet Glass Works")


def test_saving_then_printing_the_same_call_is_one_quote(diner, save_to):
    save_to("a.pdf")
    press("Ctrl+S", "Ctrl+S")
    assert len(diner.desk.quotes.search()) == 1
    press("F9")
    assert diner.quoting.quote.heading.number in QApplication.clipboard().text()
    type_bills(diner, [121])
    press("Ctrl+S")
    assert len(diner.desk.quotes.search()) == 2


def test_a_deleted_quote_is_not_handed_out_again(diner, save_to):
    save_to("a.pdf")
    press("Ctrl+S")
    deleted = diner.quoting.quote.heading.number
    diner.desk.delete_quotes([diner.desk.quotes.find(deleted)])
    press("Ctrl+S")
    assert [quote.number == deleted for quote in diner.desk.quotes.search()] == [False]


def test_an_assumed_fixed_bill_is_called_an_illustration_on_the_first_screen(diner):
    assert "Rate 251 is an illustration" in script(diner)


def test_options_wait_for_a_pause_but_figures_do_not(diner, qtbot):
    base_rate = next(f for f in diner.options.fields if f.place[-1] == "base_rate")
    assert base_rate.control.isVisible()
    with qtbot.waitSignal(diner.call.settled):
        diner.call.set(("building", "rows", 0, "therms"), "90000")  # No longer follows the weather.
        assert totals(diner)[0] != "$8,290"
        assert base_rate.control.isVisible()
    assert not base_rate.control.isVisible()


def test_a_pdf_that_cannot_be_saved_loses_nothing(diner, save_to, messages):
    save_to("absent/a.pdf")
    press("Ctrl+S")
    assert "folder does not exist" in messages.shown[0]
    assert (totals(diner)[0], diner.desk.quotes.search()) == ("$8,290", [])


def test_the_preview_shows_the_pages_and_issues_nothing(diner, save_to):
    press("Ctrl+Shift+P")
    preview = dialog()
    assert (len(preview.pages), diner.desk.quotes.search()) == (2, [])
    preview.fields[0].box.setCurrentIndex(1)
    out = save_to("a.pdf")
    diner.quoting.save(preview)
    assert "Página 1 de 2" in pages_of(out.read_bytes())[0]


def test_an_mdcq_is_for_the_building_that_is_showing(window, qtbot):
    window.importing.open_sample("plant")
    window.call.change(operations.add_building(window.call.draft))
    type_bills(window, [1_900_000])
    fields = {field.label.text(): field for field in window.options.fields}
    qtbot.waitUntil(fields["MDCQ, therms"].control.isVisible)
    fields["MDCQ, therms"].control.setFocus()
    type_text(70000)
    fields["Gas from"].box.setCurrentText("A supplier")
    fields["Gas here from"].box.setCurrentText("The utility")
    first, second = (building.case.terms for building in window.call.comparison.buildings)
    assert (first.mdcq, first.supply) == (None, "supplier")
    assert (second.mdcq, second.supply) == (70000, "company")
    assert window.options.building_heading.text() == "Only for Building 2"
    type_text("x")
    assert "not a number" in fields["MDCQ, therms"].complaint.text()
    window.call.show_building(0)
    assert fields["MDCQ, therms"].edit.text() == fields["MDCQ, therms"].complaint.text() == ""


def test_ctrl_u_keeps_the_name_and_goes_to_a_new_buildings_first_month(window):
    type_bills(window, [120, 90, 95])
    window.call.change(operations.add_building(window.call.draft))
    window.caller.name.edit.setFocus()
    type_text("Sample Laundry")
    press("Ctrl+U")
    type_text(500)
    assert (window.caller.name.edit.text(), cell(window, 0)) == ("Sample Laundry", "500")


def test_a_case_is_saved_and_opened(window, save_to):
    window.importing.open_sample("district")
    before, path = window.call.comparison.case, save_to("district.json")
    press("Ctrl+Shift+S", "Ctrl+N")
    window.importing.open(path)
    assert window.call.comparison.case == before


def test_an_amount_opens_to_its_lines_and_a_line_to_its_arithmetic(diner):
    press("Ctrl+R", "Right", "Right", "Down", "Return")
    lines = diner.tabs.lines
    assert (diner.tabs.page, lines.currentItem().text(3)) == (lines, "$5,190.15")
    block = lines.currentItem().child(1)
    block.setExpanded(True)
    assert (block.text(4), block.text(5)) == ("Filed", "STS, Net Monthly Bill, Distribution Charge")
    assert block.child(0).text(5) == "30 therms × $0.5985 = $17.96"


def test_other_units_and_read_dates(window):
    window.usage.unit.box.setCurrentText("CCF")
    window.usage.dates.setFocus()
    press("Home")
    type_bills(window, [100])
    assert str(window.call.comparison.therms) == "103.7"
    assert window.call.comparison.case.assumed_btu_factor is not None
    window.usage.btu_factor.control.setFocus()
    type_text("1.05")
    assert (window.call.comparison.therms, window.call.comparison.case.assumed_btu_factor) == (
        105,
        None,
    )
    model = window.usage.grid.model()
    model.setData(model.index(0, 1), "2/30/2026")
    assert "not on the calendar" in window.usage.complaint.text()
    assert model.index(1, 0).data() == "2/30/2026"


def test_a_few_bills_offer_an_estimated_year(window):
    type_bills(window, [150, 175, 140])
    assert window.usage.shape_row.isVisible()
    window.usage.shape.box.setCurrentIndex(1)
    assert window.call.comparison.is_year
    assert [cell(window, row).endswith("est.") for row in range(12)] == [False] * 3 + [True] * 9
    assert "may be" in script(window)


@pytest.mark.parametrize(("typed", "expected"), [("11955", "11,955 therms"), ("$5000", "$5,000")])
def test_only_a_total(window, typed, expected):
    window.caller.current_rate.box.choose("D40")
    window.usage.total.control.setFocus()
    type_text(typed)
    assert expected in f"{window.usage.sum.text()} {totals(window)[0]}"
    assert cell(window, 0).endswith("est.")


def test_one_bill_in_dollars(window):
    type_bills(window, ["$142.38"])
    assert "Which utility and rate is the bill from?" in window.say.toPlainText()
    window.caller.current_rate.box.choose("D40")
    assert window.call.comparison.periods[0].therms == 120


def test_pasting_a_column_and_undoing_it(window):
    window.usage.grid.setFocus()
    type_text("5")
    paste("\r\n".join(f"{therms:,}" for therms in DINER))
    assert totals(window)[0] == "$8,290"
    press("Ctrl+Z")
    assert (cell(window, 0), cell(window, 1)) == ("5", "")


def test_adding_a_meter_asks_where_it_is(diner, messages):
    messages.answers = ["Same building", "Another building"]
    diner.options.meters.add_meter()
    assert len(diner.call.comparison.case.meters) == 2
    diner.options.meters.add_meter()
    assert "Building 2, usage: There is no usage" in diner.say.toPlainText()
    type_bills(diner, DINER)
    first, second = diner.call.comparison.buildings
    assert str(second.rate("D40").total) == "8290.34"
    assert (
        diner.call.comparison.rate("D40").total
        == first.rate("D40").total + second.rate("D40").total
    )


def test_only_the_options_that_matter_are_shown(window):
    def shown():
        return {field.place[-1] for field in window.options.fields if field.control.isVisible()}

    window.importing.open_sample("home")
    assert shown() == {"nipsco.gas"}
    window.importing.open_sample("plant")
    assert {"mdcq", "sbs_capacity", "supplier_price"} <= shown()


def test_a_found_quote_is_reopened_reprinted_and_deleted(diner, save_to, messages, qtbot):
    first = save_to("a.pdf")
    press("Ctrl+S", "Ctrl+N", "Ctrl+F")
    finder = dialog()
    type_text("sample-1")
    qtbot.waitUntil(lambda: finder.quote is not None)
    assert finder.detail.toPlainText().startswith("Valid. Issued")
    again, quote = save_to("b.pdf"), finder.quote
    finder.save()
    assert again.read_bytes() == first.read_bytes()
    press("Return")
    assert diner.call.comparison.case == stored_quote.case_of(quote)
    diner.commands["Find quote"].trigger()
    messages.answers = ["Delete this quote"]
    dialog().delete()
    assert diner.desk.quotes.search() == []


def test_names_are_plain_text_everywhere(diner):
    diner.call.set(("building", "rows", 0, "therms"), "<b>x</b>")
    assert '"<b>x</b>" is not a number' in diner.say.toPlainText()
    model = diner.usage.grid.model()
    assert "&lt;b&gt;" in model.index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
    assert {w.textFormat() for w in diner.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


def test_a_choice_can_be_made_with_the_mouse_and_survives_a_dialog(diner, qtbot):
    supply = next(field for field in diner.options.fields if field.place[-1] == "supply")
    diner.commands["What would I save?"].trigger()
    dialog().reject()
    assert supply.control.isVisible()
    supply.box.showPopup()
    qtbot.wait(QApplication.doubleClickInterval() + 50)
    view = supply.box.view()
    middle = view.visualRect(view.model().index(1, 0)).center()
    qtbot.mouseMove(view.viewport(), middle)
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    assert diner.call.comparison.rate("D40").uses_supplier


def test_another_days_prices_are_pointed_out(window):
    window.importing.open(CASES / "diner.json")
    assert "prices of Jun 1, 2024, not today's" in script(window)


def test_the_year_that_is_offered_is_the_one_that_is_then_priced(window):
    type_bills(window, [150, 175])
    window.call.refresh()
    offered = window.usage.offer.text()
    window.usage.shape.box.choose("heating")
    low, high = window.call.comparison.estimate.therms_range
    therms = window.call.comparison.therms
    assert offered == f"As mostly heating: {therms:,} therms ({low:,} to {high:,})"
