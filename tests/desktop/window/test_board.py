"""The board: every rate side by side, or Now and the caller's choices."""

from decimal import Decimal

import pytest

from desktop.draft import operations
from desktop.draft.from_case import draft_of
from desktop.exhibits.analyses import ANALYSES
from rates_db.model.contents import Contents
from tests.desktop.window.keys import press, read_out, totals, type_text
from tests.helpers import DINER, case, run, worked, year
from tests.rates_db.pricing.sample_rates import rate_of

WESTFIELD = {"utility": "westfield", "current_rate": "D40"}


def show(window, given):
    window.call.change(draft_of(given, keep_date=True))
    return window


def titles(window):
    return [card.title for card in window.columns.cards]


def options(window):
    return {f.label.text(): f for f in window.options.fields if f.control.isVisible()}


def test_one_key_brings_back_all_five_and_is_remembered(open_window):
    window = show(open_window(), worked("choice-home"))
    assert titles(window) == ["Now", "DependaBill", "Budget plan"]
    assert totals(window) == ["$872", "$86 a month", "$81 a month"]
    assert "Not at this address: D40, D50, STS, Rate 77" in window.board_bar.text.text()
    press("F5")
    assert titles(window) == ["D40", "D50", "STS", "Rate 77", "Rate 251"]
    window.close()
    assert len(titles(show(open_window(), worked("choice-home")))) == 5


@pytest.mark.parametrize(
    ("typed", "downs", "price"),
    [("0.30", 0, "0.30"), ("30", 1, "0.3"), ("3", 2, "0.3"), ("3.111", 3, "0.3")],
)
def test_an_offer_is_added_in_a_few_keys_in_the_callers_unit(window, typed, downs, price):
    show(window, case(customer=WESTFIELD, factors={"westfield.s1": "0.35"}))
    press("F6")
    assert window.call.comparison is not None  # An offer that is not begun is no fault.
    type_text(typed)
    press("Return", *["Down"] * downs)
    assert window.call.comparison.case.offers[0].price == Decimal(price)
    assert totals(window) == ["$8,290", "$7,651"]


def test_a_bad_offer_is_marked_where_it_is(window):
    show(window, case(customer=WESTFIELD))
    press("F6")
    window.offers.another.click()
    type_text("0.3o")
    assert [bool(row[0].control.property("faulty")) for row in window.offers.rows] == [False, True]
    assert "Offer 2 price" in window.say.toPlainText()


def test_what_was_paid_is_asked_and_becomes_now(window):
    show(window, worked("choice-nothing-known"))
    assert totals(window) == ["–", "$24,428"]
    options(window)["Paid in all, $"].control.setFocus()
    type_text("29390.80")
    assert totals(window)[0] == "$29,391"
    assert "under 49.2¢ a therm" in window.say.toPlainText()


def test_what_a_district_paid_in_all_is_set_against_all_its_buildings(window):
    buildings = [{"name": f"Sample {name}", "usage": year(DINER)} for name in "ABC"]
    show(window, case([], "school", {"utility": "sycamore"}, buildings=buildings))
    options(window)["Paid in all, $"].control.setFocus()
    type_text("30000")
    comparison = window.call.comparison
    each = comparison.buildings[0].rate("STS").total
    assert (totals(window)[0], comparison.choice("STS").difference) == ("$30,000", 3 * each - 30000)
    window.call.change(operations.remove_building(window.call.draft))
    assert window.call.comparison.now.total is None


def test_read_out_follows_each_key(window):
    show(window, worked("choice-home"))
    window.columns.setCurrentIndex(window.columns.model().index(0, 1))
    before = read_out(window)
    window.usage.grid.model().setData(window.usage.grid.model().index(7, 1), "400")
    assert window.call.is_typing
    shown = " ".join(box.accessibleName() for box in window.tabs.read_out.boxes)
    assert "exit charges of up to" in shown
    assert shown != before


def test_the_gas_price_on_the_first_screen_is_the_one_in_use(open_window):
    run("catalog", "set", "westfield.s1", "0.5", "--from", "2024-01-01", "--source", "Filing")
    window = show(open_window(), case([100] * 12, customer=WESTFIELD))
    options(window)["Gas, $ a therm"].control.setFocus()
    type_text("0.7")
    assert window.call.comparison.now.rate.subtotals["supply"] == 840
    visible = [f.place for f in options(window).values() if f.place[0] == "factors"]
    assert visible == [("factors", "westfield.s1")]


def test_now_follows_the_dollars_that_are_typed(window):
    usage = [bill | {"billed": bill["therms"]} for bill in year(DINER)]
    show(window, case(customer=WESTFIELD, usage=usage))
    assert totals(window) == [f"${sum(DINER):,}"]
    press("F5")
    assert totals(window)[0] == "$8,290"
    assert "from the rate sheets alone" in window.say.toPlainText()


def test_lists_hold_only_the_callers_utility(window):
    window.caller.utility.box.choose("westfield")
    box = window.caller.current_rate.box
    assert [box.itemText(n)[:3] for n in range(box.count())] == ["Not", "D40", "D50", "Ano"]
    show(window, case(customer=WESTFIELD))
    offered = [name for name, each in ANALYSES.items() if each.applies(window.call.comparison)]
    assert offered == [
        "explain",
        "saving",
        "what-if",
        "break-even",
        "certainty",
        "check",
        "curtailment",
    ]


def test_among_fourteen_rates_now_and_the_best_are_in_view_together(desk, open_window):
    gas = {"per": "therms", "price": "westfield.s1", "group": "supply"}
    rates = tuple(
        rate_of(
            {"per": "therms", "price": f"0.{30 - n}"},
            gas,
            code=f"X{n}",
            title=f"X{n}",
            utility="westfield",
        )
        for n in range(12)
    )
    desk.shelf.editable(draft=False).add(Contents(tariffs=rates), "test", "test")
    window = show(open_window(), case(customer=WESTFIELD))
    columns = window.columns
    assert titles(window)[:2] == ["Now", "X11"]
    assert columns.columnViewportPosition(0) == 0
    assert columns.columnViewportPosition(2) < columns.viewport().width()
    assert [series.name for series in window.tabs.chart.chart.series] == ["D40", "X11"]


def test_one_key_says_it_in_spanish_for_this_call(window):
    show(window, worked("choice-home"))
    press("F8")
    assert "unos $86" in window.say.toPlainText()
    window.columns.setCurrentIndex(window.columns.model().index(0, 1))
    assert "renovarse automáticamente" in read_out(window)
    press("Ctrl+N")
    assert "May I have the therms" in window.say.toPlainText()


def test_repainting_only_what_changed_leaves_nothing_stale(diner, qtbot):
    viewport, usage = diner.columns.viewport(), diner.usage.grid.usage
    for therms in ("2401", "24010", "2401000", "x", "2400"):
        usage.setData(usage.index(7, usage.typed_column), therms)
        qtbot.wait(1)
        corner = viewport.mapTo(diner, viewport.rect().topLeft())
        window = diner.screen().grabWindow(diner.winId())
        on_screen = window.copy(viewport.rect().translated(corner)).toImage()
        assert on_screen == viewport.grab().toImage().convertToFormat(on_screen.format()), therms
