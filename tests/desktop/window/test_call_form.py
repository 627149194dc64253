"""The window's left side: each reason's inputs, and the field beside the script's question."""

from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication, QComboBox, QStyle, QStyleOptionComboBox

from desktop.draft.from_case import draft_of
from desktop.window.inputs.ask_fields import field_at
from desktop.window.widgets import basics
from tests.desktop.window.keys import dialog, press, type_text
from tests.helpers import case

REASONS = ("compare", "high_bill", "level_payments", "offer", "leave_or_renew", "new_service")
HOME = [20, 18, 18, 24, 55, 110, 150, 175, 140, 110, 60, 30]


@pytest.fixture
def house(window):
    window.call.change(draft_of(case(HOME, "residential", {"utility": "nipsco"}), keep_date=True))
    return window


def shown(window):
    fields = [*window.options.fields, *window.options.meters.fields, *window.offers.rows[0]]
    return {field.place[-1]: field for field in fields if field.control.isVisible()}


def type_in(field, text):
    field.control.setFocus()
    press("Ctrl+A")
    type_text(text)


def asked_at(window, place):
    field = field_at(window.call, place)
    window.form.layout().addWidget(field.control)
    field.control.show()
    return field


def test_each_reason_has_only_its_own_inputs(house):
    found = {}
    for reason in REASONS:
        house.call.set_reason(reason)
        found[reason] = " ".join(shown(house))
    assert found == {
        "compare": "nipsco.gas",
        "high_bill": "high_month against_month",
        "level_payments": "",
        "offer": "price unit months then monthly_fee exit_fee name",
        "leave_or_renew": "fixed_amount term_start renewal_amount",
        "new_service": "nipsco.gas",
    }


def test_an_offers_empty_fields_are_no_offer(window):
    press("F6")
    assert QApplication.focusWidget() is shown(window)["price"].control
    assert (window.call.draft.reason, window.call.draft.is_blank) == ("offer", True)
    assert window.call.problems == []


def test_what_is_typed_stays_priced_and_pointed_to_under_another_reason(house):
    type_in(shown(house)["nipsco.gas"], "0.6")
    house.call.set(("terms", "weather"), "normal")
    press("F6")
    type_text("0.499")
    house.call.set_reason("level_payments")
    assert house.call.comparison.case.offers[0].price == Decimal("0.499")
    assert list(shown(house)) == ["nipsco.gas"]
    assert house.options.elsewhere.text() == "Also set, under All options: Weather, Prices as of"
    assert house.offers.pointer.isVisible()
    house.offers.pointer.click()
    assert shown(house)["price"].edit.text() == "0.499"


def test_a_fixed_amount_puts_the_caller_on_the_one_fixed_bill(house):
    house.call.set_reason("leave_or_renew")
    type_in(shown(house)["fixed_amount"], "$95")
    assert house.caller.current_rate.box.currentText().startswith("Rate 251")
    assert house.call.comparison.now.source == "agreement"


@pytest.mark.parametrize("typed", ["49.9¢", "49.9c", "49.9 cents", "$0.499", ".499"])
def test_a_gas_price_is_typed_as_it_is_read_and_both_fields_follow(house, typed):
    left, asked = shown(house)["nipsco.gas"], asked_at(house, ("factors", "nipsco.gas"))
    asked.edit.insert(typed)  # A test cannot press the ¢ key.
    assert (asked.edit.text(), left.edit.text()) == (typed, "0.499")
    assert house.call.comparison.case.factors == {"nipsco.gas": Decimal("0.499")}
    type_in(left, "55c")
    assert (asked.edit.text(), left.edit.text()) == ("0.55", "55c")


@pytest.mark.parametrize("typed", ["49.9", "49.9c", "$0.499"])
def test_an_offer_in_cents_is_not_made_cents_twice(house, typed):
    press("F6")
    shown(house)["unit"].box.choose("cents")
    type_in(shown(house)["price"], typed)
    assert house.call.comparison.case.offers[0].price == Decimal("0.499")


def test_every_place_that_is_asked_for_has_a_field(house):
    for place, typed in {
        ("offers", 0, "price"): "0.4",
        ("offers", 0, "then"): "79c",
        ("usage", 7, "billed"): "$210.50",
        ("terms", "paid"): "1200",
        ("terms", "mdcq"): "300",
        ("terms", "fixed_amount"): "90",
        ("terms", "renewal_amount"): "99",
    }.items():
        if place[-1] == "then":
            house.call.set(("offers", 0, "months"), "6")
        type_in(asked_at(house, place), typed)
    draft = house.call.draft
    terms = draft.building.terms
    assert (draft.offers[0].price, draft.offers[0].then) == ("0.4", "0.79")
    assert (draft.building.rows[7].billed, draft.terms.paid) == ("210.50", "1200")
    assert (terms.mdcq, terms.fixed_amount, terms.renewal_amount) == ("300", "90", "99")
    for key in ("utility", "class", "current_rate", "alternate_fuel", "tax_exempt", "past_due"):
        assert field_at(house.call, ("customer", key)).place == ("customer", key)
    assert field_at(house.call, ("answers", "illinois.self_assesses")).label.text()
    assert field_at(house.call, ()) is field_at(house.call, ("factors", "D40:guess")) is None


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("211", "211"),
        ("rate 211", "211"),
        ("d40", "D40"),
        ("dependabill", "251"),
        ("residential service", "211"),
        ("", ""),
    ],
)
def test_now_on_can_be_typed(diner, typed, code):
    type_in(diner.caller.current_rate, "x")
    press("Backspace")
    type_text(typed)
    press("Return")
    assert diner.call.draft.customer.current_rate == code
    assert QApplication.focusWidget() is diner.usage.grid


@pytest.mark.parametrize("typed", ["999", "21"])
def test_a_rate_that_is_not_found_is_another_and_is_not_guessed(house, typed):
    type_in(house.caller.current_rate, typed)
    press("Return")
    assert house.caller.current_rate.box.currentText() == "Another"
    assert house.call.comparison.case.customer.current_rate == "other"


def test_words_that_could_name_several_rates_are_pointed_out(house):
    type_in(house.caller.current_rate, "rate")
    press("Return")
    assert house.call.comparison is None
    assert '"rate"' in house.caller.current_rate.complaint.text()


def test_the_address_is_reached_by_keyboard(window):
    window.caller.current_rate.control.setFocus()
    press("Tab", "Return")
    type_text("12 Maple St")
    assert window.call.draft.customer.address == "12 Maple St"


def cut_lists(top):
    """The choices that would not fit their closed list."""
    for box in top.findChildren(QComboBox):
        option = QStyleOptionComboBox()
        box.initStyleOption(option)
        field = QStyle.SubControl.SC_ComboBoxEditField
        room = box.style().subControlRect(QStyle.ComplexControl.CC_ComboBox, option, field, box)
        for text in map(box.itemText, range(box.count() if box.isVisible() else 0)):
            if box.fontMetrics().horizontalAdvance(text) > room.width():
                yield text


@pytest.mark.parametrize("width", [1366, 683])
def test_no_list_is_cut_off_and_a_home_needs_no_scrolling(house, width, qtbot):
    house.resize(width, 768)
    for reason in REASONS:
        house.call.set_reason(reason)
        qtbot.wait(10)
        assert list(cut_lists(house.form)) == []
        assert width < 1366 or house.side.verticalScrollBar().maximum() == 0
    house.options.open_all()
    assert list(cut_lists(dialog())) == []


@pytest.mark.parametrize("reason", REASONS)
def test_tab_reaches_every_control_of_the_form_before_it_leaves(diner, reason):
    diner.call.set_reason(reason)
    diner.caller.show_contact()
    diner.caller.account.control.setFocus()
    reached = []
    while not reached or reached[-1] is not diner.form.last:
        assert diner.form.isAncestorOf(QApplication.focusWidget())
        reached.append(QApplication.focusWidget())
        press("Tab")
    assert set(reached) == {each for each in basics.controls_in(diner.form) if each.isVisible()}
    assert all(each.accessibleName() for each in reached)
    assert not diner.form.isAncestorOf(QApplication.focusWidget())


@pytest.mark.parametrize("width", [1366, 683])
def test_every_utilitys_rates_fit_their_lists(diner, width, qtbot):
    diner.resize(width, 768)
    qtbot.wait(10)
    assert diner.caller.current_rate.box.count() > 9
    assert list(cut_lists(diner.form)) == []


def test_no_list_of_an_analysis_is_cut_off(diner, qtbot):
    diner.commands["What would I save?"].trigger()
    analyses = dialog()
    for row in range(analyses.names.count()):
        analyses.names.setCurrentRow(row)
        qtbot.wait(1)
        assert list(cut_lists(analyses)) == []
