"""Start with my utility, as a new analyst goes through it. Maple Gas and its prices are made up."""

from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from desktop.exhibits.checklist import checklist_of
from desktop.exhibits.samples import samples_for
from desktop.exhibits.typical_bills import not_tested
from desktop.services.desk import Desk
from desktop.window.catalog.price_grid import PriceGrid
from desktop.window.catalog.tariff_draft import PartIndex, TariffDraft
from desktop.window.catalog.tariff_editor import TariffEditor
from desktop.window.catalog.typical_bill import TypicalBill
from desktop.window.first_start import FirstStart
from desktop.window.widgets import prompts
from rates_db.base import records
from rates_db.base.dates import add_months, us_date
from rates_db.model.case import Case
from tests.desktop.window.catalog.analyst import add_part, catalog_of, fill
from tests.desktop.window.keys import come_back, dialog, press, type_text

THIS_MONTH = date.today().replace(day=1)
READS = [us_date(add_months(THIS_MONTH, -back)) for back in (3, 2)]
UTILITY = ["Maple Gas", "C", "Ohio"]
RATE = ["Residential Service", "RS", None, "1/1/2024", "12.50", "0.3125", "0.55", "6.5"]
# By hand: 12.50 + 25.94 + 45.65 = 84.09, and 6.5% of that is 5.47.
BILL = [*READS, "83", "89.56"]


class Hands:
    """Keys and clicks, counted: a field filled, a choice and a click are one action each."""

    def __init__(self):
        self.actions = 0

    def click(self, button):
        self.actions += 1
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def key(self, key):
        self.actions += 1
        press(key)

    def fill(self, *texts):
        """Type in each field in turn. None leaves one as it is."""
        for text in texts:
            if text:
                self.actions += 1
                type_text(text)
            press("Tab")

    def steps(self, *pages):
        for texts in pages:
            self.fill(*texts)
            self.key("Return")


def begin(window):
    window.commands["Start with my utility"].trigger()
    return dialog()


def said(form):
    return str(form.view.exhibit)


def test_an_empty_desk_saves_a_confirmed_quote_in_forty_actions(window, save_to, messages):
    hands, pdf = Hands(), save_to("first.pdf")
    window.greet()
    hands.click(window.findChild(FirstStart).start)
    form = dialog()
    hands.steps(UTILITY, [*RATE, " "])
    hands.fill(*BILL)
    assert "It matches to the cent." in said(form)
    hands.key("Return")
    hands.steps(["A Sample Analyst"])
    come_back(window)
    hands.fill(None, "A Sample Customer", None, "H", "RS")
    hands.key("Ctrl+G")
    for used in (150, 130, 100, 60, 30, 20, 15, 15, 20, 50, 90, 140):
        hands.actions += 1
        type_text(used)
        press("Return")
    hands.key("Ctrl+S")
    assert (pdf.exists(), messages.shown) == (True, [])
    assert hands.actions <= 40
    desk = Desk()
    assert (desk.utility, desk.settings.company) == ("maple_gas", "Maple Gas")
    assert list(desk.catalog.utilities) == ["maple_gas"]
    assert desk.catalog.without_spanish() == []
    (rate,) = window.call.comparison.rates
    assert window.call.comparison.case.customer.current_rate == "RS"
    assert rate.unconfirmed is None
    assert rate.tariff.budget_plan
    assert "supplier_gas" in rate.turns_on  # So the call asks whose gas it is.
    assert not samples_for(desk.catalog)
    assert not window.welcome.sample.isVisibleTo(window.welcome)

    come_back(window)
    catalog_of(window).edits["Prices"].click()
    prices = dialog()
    grid = prices.findChild(PriceGrid)
    assert grid.prices.factors[grid.currentIndex().row()].name == "maple_gas.gas"
    grid.prices.setData(grid.currentIndex(), "0.65")
    prices.review()
    assert "100 CCF each month" in said(prices)
    assert "10.65" in said(prices)  # One month's 100 CCF, at 10¢ more with tax.
    prices.is_edited = False


def test_a_missing_rider_is_found_and_added_and_canceling_saves_nothing(window, messages):
    hands, before = Hands(), window.desk.catalog.version
    form = begin(window)
    hands.steps(UTILITY, RATE)
    hands.fill(*READS, "83", "91.69")  # With a $2 rider, and 5.60 of tax.
    assert "the bill is $2.13 more" in said(form)
    assert not form.draft.finished("me", True).sign_offs
    form.full_form.click()
    editor = dialog()
    fill(add_part(editor, "By the month"), label="Pipe rider", price="2")
    editor.save()
    assert "It matches to the cent." in said(form)
    assert form.draft.finished("me", True).sign_offs
    messages.answers = ["Discard"]
    form.reject()
    assert (Desk().catalog.version, Desk().settings.company) == (before, "")


def test_another_state_needs_its_tax_typed_and_an_error_loses_nothing(window):
    form = begin(window)
    Hands().steps(UTILITY, RATE[:-1])
    assert (form.step, form.forms["rate"]["gas"]) == ("rate", Decimal("0.55"))
    assert "None is on file for Ohio" in form.fault.text()
    form.is_edited = False


@pytest.mark.parametrize(
    ("unit", "state", "prices", "bill"),
    [
        ("t", "Indiana", ["0.30", "0.50"], ["100", "96.30"]),  # 7% on 90.00, from the catalog.
        ("t", "Illinois", ["0.30", "0.50"], ["100", "92.49"]),  # 2.4¢ a therm, and 0.1%.
        ("M", "Texas", ["3.10", "5", "0"], ["8.3", "85.53", "6"]),  # An older gas price.
        ("D", "Utah", ["3", "5", "5"], ["10", "94.50"]),
    ],
)
def test_each_unit_matches_a_bill_worked_by_hand(window, unit, state, prices, bill):
    form = begin(window)
    Hands().steps(["Maple Gas", unit, state], [*RATE[:4], "10", *prices], [*READS, *bill])
    assert form.step == "finish"
    assert form.draft.is_matched()
    form.is_edited = False


def test_degree_days_are_imported_on_the_way_and_saved_at_the_end(window, tmp_path, monkeypatch):
    path = tmp_path / "climdiv-hddcst"
    path.write_text("".join(f"033025{year}{'   500.' * 12}\n" for year in range(1991, 2025)))
    monkeypatch.setattr(prompts, "file_to_open", lambda *_: path)
    hands, form = Hands(), begin(window)
    hands.fill(*UTILITY)
    assert "No degree days are on file for Ohio" in said(form)
    form.weather.click()
    assert "ohio" not in Desk().catalog.places
    hands.steps([], RATE, [], [])
    catalog = Desk().catalog
    assert catalog.contents.degree_days["ohio"][date(2024, 1, 1)] == 500
    assert not catalog.contents.sign_offs


def test_the_first_rate_takes_a_supplier_an_offer_and_the_budget_plan(window):
    begin(window)
    Hands().steps(["Maple Gas", "t", "Ohio"], [*RATE[:4], "10", "0.30", "0.50", "5", " "], [], [])
    customer = {"utility": "maple_gas", "class": "residential", "current_rate": "RS"}
    usage = [{"month": f"2025-{month:02}", "therms": 100} for month in range(1, 13)]

    def advice(**more):
        data = {"customer": customer, "usage": usage, "priced_on": date.today()} | more
        return window.desk.compare(records.read(Case, data)).advice

    # By hand: twelve bills of $10, $30 of delivery and the gas, with 5% tax.
    assert advice(reason="offer", offers=[{"price": "0.40"}]).choice.rate.total == 1008
    assert advice(reason="level_payments").choice.kind == "budget"
    supplied = advice(terms={"supply": "supplier"}, factors={"supplier_price": "0.60"})
    assert (supplied.choice.now.total, supplied.advised.total) == (1260, 1134)
    second = TariffDraft.new_rate(window.desk.catalog)
    gas = second.add("charges", {"id": "gas", "price": "gas_price"})
    assert second.record(gas)["price"] == "maple_gas.gas"


def test_the_finish_says_what_the_bill_left_unknown(window):
    window.greet()
    line = window.findChild(FirstStart)
    line.name.setText("A Sample Analyst")
    line.start.click()
    form, hands = dialog(), Hands()
    hands.steps(UTILITY, RATE)
    hands.fill("6/3/2024", "7/2/2024", "83", "89.56")
    form.full_form.click()
    editor = dialog()
    bill = editor.findChild(TypicalBill)
    parts = editor.findChild(TariffEditor)
    assert parts.form.controls["taxes"].currentText() == "Sales tax"
    assert parts.draft.line_of(PartIndex("charges", 3))[1] == "By contract"
    assert bill.unit.text() == "CCF in"
    assert "31.25" in str(bill.view.exhibit)  # 100 CCF at $0.3125.
    assert "therms per CCF" not in str(bill.view.exhibit)
    fill(add_part(editor, "By the month"), label="Winter rider", price="2")
    parts.draft.data["charges"][-1]["months"] = [1, 2]
    editor.review()
    editor.save()
    form.go_on()
    assert form.draft.is_matched()
    assert not_tested(form.draft.check()).items == ["Winter rider"]
    assert "Winter rider" in said(form)
    assert "gas price is known from Jun 3, 2024" in said(form)
    assert form.forms["finish"]["who"] == "A Sample Analyst"
    form.go_on()
    checklist = str(checklist_of(Desk().catalog, date.today()))
    assert "Supplier's gas price" in checklist
    assert "Gas price" not in checklist
    come_back(window)
    catalog_of(window).edits["Prices"].click()
    grid = dialog().findChild(PriceGrid)
    shown = [each.label for at, each in enumerate(grid.prices.factors) if not grid.isRowHidden(at)]
    assert shown == ["Our gas price", "Supplier's gas price"]
