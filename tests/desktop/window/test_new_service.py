"""New service: a building's description in place of the usage grid."""

from desktop.draft.entering import entered
from desktop.draft.from_case import draft_of
from desktop.draft.places import BUILDING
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


def test_the_class_follows_the_kind_of_building_until_another_is_chosen(window):
    call, kind = window.call, window.usage.description.fields["type"]

    def choose(building_type):
        kind.control.setFocus()
        type_text(building_type)
        press("Return")
        return window.caller.kind.box.currentText()

    press("Ctrl+6")
    assert choose("house") == "Home"
    call.set(kind.place, "attached")
    assert draft_with(call, kind, "restaurant").customer.kind == "commercial"
    call.set(("customer", "class"), "industrial")
    assert draft_with(call, kind, "restaurant").customer.kind == "industrial"


def draft_with(call, field, value):
    return entered(call.draft, field.place, value, call.desk.catalog)


def test_what_if_asks_for_the_building_only_where_the_figure_goes_by_it(window):
    call, view = window.call, window.tabs.what_if
    call.set(("customer", "class"), "residential")
    call.set((BUILDING, "total"), "900")
    window.tabs.turn_to("what_if")
    area = next(field.control for field in view.fields if field.asked.key == "square_feet")
    for use, is_asked in (("dryer", False), ("heat", True)):
        call.set(("analysis", "appliance"), use)
        assert area.isVisible() == is_asked


def test_in_half_a_screen_the_form_stays_put_when_the_range_comes(window, qtbot):
    call = window.call
    window.resize(683, 768)
    call.set(("customer", "utility"), "nipsco")
    press("Ctrl+6")
    call.set((BUILDING, "description", "type"), "detached")
    qtbot.wait(50)
    before = window.splitter.y()
    call.set((BUILDING, "description", "square_feet"), "1900")
    qtbot.wait(50)
    assert "Our best estimate" in script(window)
    assert abs(window.splitter.y() - before) < 10
