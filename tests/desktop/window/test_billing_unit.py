"""The window takes usage and prices in the unit that the caller's utility bills in."""

from PySide6.QtWidgets import QLabel

from tests.billed_by_volume import add_utilities
from tests.desktop.window.keys import press, script, type_bills, type_text


def test_a_call_is_typed_and_said_in_mcf(open_window, tmp_path):
    add_utilities(tmp_path / "made-up")
    window = open_window()
    call = window.call
    call.set(("customer", "utility"), "mcf")
    assert (call.draft.building.unit, call.draft.is_blank) == ("mcf", True)
    assert "the Mcf from your last twelve bills" in script(window)
    call.set(("customer", "current_rate"), "Vmcf")
    type_bills(window, ["5.3"] * 12)
    script(window)
    (gas,) = (f for f in window.options.fields if f.place == ("factors", "gas_price"))
    gas.control.setFocus()
    type_text("7.10")
    press("Tab", "Ctrl+4", "F6")
    type_text("6.25")
    assert "therm" not in script(window)
    assert (gas.control.text(), window.usage.sum.text()) == ("7.10", "63.6 Mcf")
    assert gas.label.text().endswith("$ an Mcf")
    assert call.draft.offers[0].unit == "mcf"
    labels = [each.text() for each in window.findChildren(QLabel) if each.isVisible()]
    assert [text for text in labels if "therm" in text] == []
    call.set(("customer", "utility"), "nipsco")
    assert call.draft.building.unit == "mcf"
    assert call.comparison.case.factors["gas_price"] < 1
