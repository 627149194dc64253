"""A catalog's own questions, in the window."""

from desktop.draft.from_case import draft_of
from tests.desktop.window.keys import press, script, totals
from tests.helpers import catalog_with
from tests.test_another_utility import home_case


def test_a_question_has_a_row_for_the_callers_who_meet_it_and_is_asked(home, open_window, qtbot):
    catalog_with(home, "sample-gas")
    window = open_window()

    def rows():
        return {f.label.text(): f for f in window.options.fields if f.control.isVisible()}

    window.importing.open_sample("hospital")
    qtbot.waitUntil(lambda: "Backup fuel" in rows())
    assert "Town" not in rows()
    with qtbot.waitSignal(window.call.settled):
        window.call.change(draft_of(home_case(), keep_date=True))
    assert "Is the address in Alder or outside it?" in script(window)
    assert "$1,262" in totals(window)
    for name, keys in (("Town", ["Down"]), ("Energy assistance", ["Down"])):
        rows()[name].control.setFocus()
        press(*keys)
    qtbot.waitUntil(lambda: "$1,243" in totals(window))
