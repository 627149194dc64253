"""New service: a building's description in place of the usage grid."""

from desktop.draft.from_case import draft_of
from tests.desktop.window.keys import press, script, type_text


def test_a_restaurant_takes_a_few_keys_and_bills_can_take_its_place(window, qtbot):
    usage, call = window.usage, window.call
    window.caller.utility.box.choose("westfield")
    press("Ctrl+6", "Ctrl+G")
    assert (usage.description.isVisible(), usage.grid.isVisible()) == (True, False)
    type_text("rest")
    press("Return")
    type_text("3000")
    qtbot.waitUntil(lambda: not call.is_typing)
    assert call.comparison.case.description.uses == ("heat", "water", "cooking")
    assert "On D40, gas would likely cost $" in script(window)
    reopened = draft_of(call.comparison.case, keep_date=False)
    assert reopened.building.description == call.draft.building.description

    for box in list(usage.description.uses.boxes.values())[:3]:
        box.click()
    assert call.comparison is None
    assert "at least one use" in usage.description.uses.complaint.text()

    usage.other_way.click()
    assert (usage.description.isVisible(), usage.grid.hasFocus()) == (False, True)
    type_text("400")
    press("Return")
    assert (call.comparison.therms, call.comparison.is_described) == (400, False)
