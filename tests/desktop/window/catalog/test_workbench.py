"""An analyst's first day, and a new rate, through the window alone."""

from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from build_scripts.extracts import write_extract
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from desktop.window.catalog.entry_forms import EntryForm
from desktop.window.catalog.price_grid import PriceGrid
from desktop.window.catalog.tariff_draft import HEADING, PartIndex, TariffDraft
from desktop.window.forms.builder import RecordForm
from desktop.window.widgets.exhibit_view import TableView
from rates_db import compare
from rates_db.base import records
from rates_db.base.dates import add_months, next_month
from rates_db.model.tariff import Charge, Condition, Tariff
from tests.desktop.window.catalog.analyst import (
    add_part,
    begin,
    catalog_of,
    editor_of,
    fill,
    open_part,
    pick,
)
from tests.desktop.window.keys import come_back, dialog, paste, press, type_text
from tests.helpers import DINER, HOME, case, catalog_with, pages_of, said

THIS_MONTH = date.today().replace(day=1)
A_YEAR = [add_months(THIS_MONTH, back) for back in range(-11, 1)]


def a_pasted_table():
    head = (
        "Month\tGas price\twestfield.nta\tEnergy Efficiency Adjustment\twestfield.regulatory_asset"
    )
    rows = [f"{month:%b %Y}\t$0.{40 + at}" for at, month in enumerate(A_YEAR)]
    rows[0] += "\t(0.0120)\t0.0061\t1.5¢"
    return "\n".join((head, *rows))


def test_a_fresh_desk_reaches_a_confirmed_quote_in_twenty_actions(window, save_to):
    pdf = save_to("quote.pdf")
    actions = [
        window.commands["Tariff catalog"].trigger,
        lambda: press("Alt+U"),
        lambda: type_text("C"),
        lambda: press("Alt+R"),
        lambda: press("Return"),
        lambda: press("Alt+R"),
        lambda: paste(a_pasted_table()),
        lambda: press("Tab"),
        lambda: type_text("Sample filing"),
        lambda: press("Return"),
        lambda: press("Alt+S"),
        lambda: press("Return"),
        lambda: press("Esc"),
        lambda: window.caller.kind.box.choose("commercial"),
        lambda: window.caller.current_rate.box.choose("D40"),
        lambda: press("Ctrl+G"),
        lambda: paste("\n".join(map(str, DINER))),
        lambda: press("Ctrl+S"),
    ]
    for act in actions:
        act()
        QTest.qWait(150)  # A button's key presses it for a tenth of a second.
        dialog() if QApplication.activeModalWidget() else come_back(window)
    assert len(actions) <= 20
    now = window.call.comparison.now.rate
    assert (now.code, now.unconfirmed, now.omissions) == ("D40", None, ())
    assert [rate.code for rate in window.call.comparison.rates] == ["D40", "D50"]
    # 11,955 therms of riders at -1.20, 0.61 and 1.50 cents, each rounded on each bill.
    assert abs(now.subtotals["riders"] - Decimal("108.79")) < Decimal("0.10")
    letter = " ".join(pages_of(pdf.read_bytes()))
    assumed, _, filed = letter.partition("Prices from our filings")
    assert ("Sample filing" in filed, "Sample filing" in assumed) == (True, False)


def test_a_seasonal_home_rate_with_a_daily_charge_and_a_discount_by_forms_alone(window, messages):
    pick(catalog_of(window).edits["Add"].menu(), "A rate…")
    form = dialog()
    fill(
        open_part(form),
        code="R1",
        name="Sample Homes",
        sheet="Page 1",
        effective="1/1/2024",
        taxes=None,
    )
    fill(add_part(form, "A type of customer"), classes=["residential"])
    fill(add_part(form, "By the day"), price="0.50")
    fill(
        add_part(form, "By the therm or CCF"),
        label="Winter",
        price="0.40",
        months=[11, 12, 1, 2, 3],
    )
    fill(add_part(form, "By the therm or CCF"), label="Summer", price="0.20", months=range(4, 11))
    add_part(form, "A question, to the catalog…")
    question = dialog()
    fill(question.findChild(EntryForm).form, label="Low income", ask="Enrolled?", default=False)
    question.reason.setText("A new rate")
    question.save()
    dialog()
    fill(discount := add_part(form, "A discount"), price="25")
    discount.controls["when"].add_button.click()
    discount.controls["when"].rows[0].name.choose("low_income")
    form.reason.setText("A new rate")
    form.save()
    assert "R1 has no charge for the gas itself" in messages.shown[-1]
    assert "R1" not in Desk().catalog.versions
    form.sure.setChecked(True)
    form.save()

    def bills(**answers):
        usage = [{"month": "2024-03", "therms": 100}, {"month": "2024-04", "therms": 100}]
        home = case(usage=usage, kind="residential", answers=answers)
        return [str(bill.total) for bill in compare(home, Desk().catalog).rate("R1").bills]

    assert bills() == ["55.50", "35.00"]
    assert bills(low_income=True) == ["41.62", "26.25"]
    assert compare(case(), Desk().catalog).rate("R1").eligibility == "ineligible"


def test_the_typical_bill_changes_with_each_key(window):
    form = begin(window, "New version")
    fill(open_part(form, "charges", 0), price="")
    seen = []
    for key in "61":
        type_text(key)
        seen.append(editor_of(form).bill.view.exhibit.tables[0].rows[0][2].shown)
    assert seen == ["$6.00", "$61.00"]


def test_a_new_version_starts_from_the_latest_and_esc_asks(window, messages):
    form = begin(window, "New version")
    fill(open_part(form, "charges", 0), price="60")
    form.reason.setText("An order")
    form.save()
    dialog().edits["New version"].click()
    form = dialog()
    draft, soon = editor_of(form).draft, next_month(date.today())
    assert (draft.record(PartIndex("charges", 0))["price"], draft.data["effective"]) == (
        60,
        next_month(soon),
    )
    assert f"{soon.month}/1/{soon.year}" in draft.description
    fill(open_part(form, "charges", 0), price="61")
    press("Esc")
    assert (form.isVisible(), messages.shown[0][:7]) == (True, "Discard")


def test_a_fault_is_placed_by_its_charge_and_its_field(window):
    form = begin(window, "New version")
    fill(open_part(form, "charges", 0), price="fifty")
    form.review()
    assert form.view.accessibleDescription().startswith('Customer charge, Price: "fifty" is not')


def test_a_charge_of_300_percent_is_queried(window, messages):
    form = begin(window, "New version")
    fill(add_part(form, "A percent, such as a tax"), price="300")
    form.reason.setText("An order")
    form.save()
    assert '"Tax" is 300%' in messages.shown[0]


@pytest.mark.parametrize("folder", ["sample-gas", "rate-4"])
def test_every_tariff_goes_through_its_forms_unchanged(qapp, home, folder):
    catalog, keys = catalog_with(home, folder), set()
    for tariff in catalog.tariffs:
        draft = TariffDraft.correcting(catalog, tariff)
        lists = (key for key in ("charges", "tests", "conditions") if key in draft.data)
        parts = [PartIndex(key, at) for key in lists for at in range(len(draft.data[key]))]
        for part in (HEADING, *parts):
            form = RecordForm(draft.record(part), draft.inputs(part))
            form.show_all()
            keys |= {(part[0], key) for key in form.controls}
            draft.put(part, form.value())
        assert records.write(draft.checked()[0]) == records.write(tariff)
    rider = draft.add("charges", {"id": "rider", "group": "riders", "per": "mcf", "weather": {}})
    keys |= {("charges", each.key) for each in draft.inputs(rider)}
    kinds = {"": Tariff, "charges": Charge, "conditions": Condition}
    lacking = {
        key
        for part, kind in kinds.items()
        for key in kind.__struct_fields__
        if (part, key) not in keys
    }
    assert lacking == {"code", "effective", "role", "charges", "tests", "conditions", "id"}


def test_a_row_of_the_checklist_opens_its_cell(window):
    browser = catalog_of(window)
    table = browser.view.findChildren(TableView)[-1]
    row = [cells[-1] for cells in table.table.rows].index("westfield.nta")
    table.setFocus()
    table.setCurrentIndex(table.model().index(row, 0))
    press("Return")
    form = dialog()
    type_text("4.50")
    press("Return")
    assert form.findChild(PriceGrid).prices.typed == {("westfield.nta", THIS_MONTH): "4.50"}
    form.review()
    assert "high for a rider" in form.change.doubts[0]


def test_a_bare_column_of_prices_is_asked_about_and_a_bad_cell_is_named(window, messages):
    form = begin(window, "Prices")
    messages.answers = ["Across the months"]
    paste("0.41\n0.42\n4o")
    grid = form.findChild(PriceGrid)
    assert [name for name, _ in grid.prices.typed] == ["gas_price"] * 3
    form.review()
    assert form.view.accessibleDescription().startswith(
        f"Gas price, {add_months(THIS_MONTH, 2):%b %Y}"
    )


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("Month\tGCA ($/therm)\n{month}\t0.41", ["Yes"], {"gas_price": "0.41"}),
        ("Month\tGCA ($/therm)\n{month}\t0.41", ["Cancel"], {}),
        ("{month}\t0.41\nJan 2090", [], {"gas_price": "0.41"}),
        ("Gas price\tMonth\n0.41\t{month}", [], {"gas_price": "0.41"}),
        ("Normal Temperature Adjustment\t0.0123", [], {"westfield.nta": "0.0123"}),
    ],
)
def test_two_pasted_columns_take_what_they_lack_from_the_cursor(
    window, messages, text, answers, expected
):
    grid = begin(window, "Prices").findChild(PriceGrid)
    messages.answers += answers
    paste(text.format(month=f"{THIS_MONTH:%b %Y}"))
    assert grid.prices.typed == {(name, THIS_MONTH): price for name, price in expected.items()}
    assert len(messages.shown) == len(answers)


def test_a_delivery_price_of_4_50_is_queried_and_typing_replaces_a_new_name(window):
    form = begin(window, "New version")
    charge = add_part(form, "By the therm or CCF")
    type_text("Winter")
    fill(charge, price="4.50")
    form.review()
    assert ['"Winter" is $4.50 a unit' in doubt for doubt in form.change.doubts] == [True]


def test_results_replace_a_file_only_by_consent(window, qtbot, messages, tmp_path):
    write_extract(tmp_path / "in.csv", 2)
    (out := tmp_path / "out.csv").write_text("Earlier work")
    window.commands["Many accounts at once"].trigger()
    work = dialog()
    work.extract.setText(str(tmp_path / "in.csv"))
    work.out.setText(str(out))
    work.run()
    assert (messages.shown, out.read_text()) == (
        ["There is already a file out.csv. Replace it?"],
        "Earlier work",
    )
    messages.answers.append("Replace")
    work.run()
    qtbot.waitUntil(lambda: work.view.exhibit is not None, timeout=20_000)
    assert "account" in out.read_text(encoding="utf-8")


def test_a_utility_with_no_weather_a_factor_and_a_tax_are_added_in_forms(window):
    browser = catalog_of(window)
    for kind, values in {
        "A utility…": {"name": "Sample Gas Company", "short_name": "Sample Gas"},
        "A factor…": {"label": "Sample rider", "document": "Rider A"},
    }.items():
        pick(browser.edits["Add"].menu(), kind)
        fill((form := dialog()).findChild(EntryForm).form, **values)
        form.reason.setText("New")
        form.save()
    pick(browser.edits["Add"].menu(), "A tax…")
    fill(open_part(form := dialog()), code="city", name="Sample city tax", sheet="An ordinance")
    fill(add_part(form, "A percent, such as a tax"), price="3")
    form.reason.setText("New")
    form.save()
    catalog = Desk().catalog
    assert (
        catalog.utilities["sample_gas"].weather_place,
        catalog.factors["sample_rider"].unit,
    ) == ("", "$/therm")
    assert catalog.versions["city"][0].charges[0].price.figure == Decimal("0.03")


def test_a_likely_range_is_shown_and_changed_in_the_factors_form(window):
    pick(catalog_of(window).edits["Add"].menu(), "A factor…")
    form = dialog()
    entry = form.findChild(EntryForm)
    entry.which.setCurrentIndex(entry.which.findText("Change: Gas price (gas_price)"))
    likely = entry.form.controls["likely"]
    assert (likely.low.text(), likely.high.text()) == ("0.15", "1.50")
    fill(entry.form, likely="0.25")
    form.reason.setText("Five years of filings")
    form.save()
    assert Desk().catalog.factors["gas_price"].likely == (Decimal("0.25"), Decimal("1.50"))


def test_a_sign_off_marks_what_does_not_apply(window):
    form = begin(window, "Sign off")
    next(
        b for b in form.findChildren(QCheckBox) if b.text() == "Regulatory Asset Amortization"
    ).click()
    form.save()
    assert Desk().catalog.contents.sign_offs[0].does_not_apply == ("westfield.regulatory_asset",)


def test_a_rate_case_from_the_editor_to_its_workbooks(window, qtbot, save_to, tmp_path, catalog):
    form = begin(window, "New version")
    fill(open_part(form, "charges", 0), price="60.56")
    save_to("proposed.toml")
    editor_of(form).save_as_proposal()
    dialog().rate_case_wanted.emit()
    work = dialog()
    work.out.setText(str(tmp_path / "typical.xlsx"))
    work.run()
    qtbot.waitUntil(lambda: work.view.exhibit is not None, timeout=20_000)
    assert [cell.shown for cell in work.view.exhibit.tables[0].rows[0]] == [
        "0",
        "$54.10",
        "$64.80",
        "$10.70",
        "19.78%",
    ]
    write_extract(tmp_path / "in.csv", 10)
    work.work.choose("impact")
    work.extract.setText(str(tmp_path / "in.csv"))
    work.out.setText(str(tmp_path / "impact.xlsx"))
    work.run()
    qtbot.waitUntil(lambda: work.view.exhibit is not None, timeout=20_000)
    assert openpyxl.load_workbook(tmp_path / "impact.xlsx").sheetnames == ["Accounts", "Summary"]
    assert openpyxl.load_workbook(tmp_path / "typical.xlsx").sheetnames == ["Typical bills"]
    assert Desk().catalog.version == catalog.version


def test_a_caution_typed_for_a_fixed_bill_is_read_out_and_on_page_1(window):
    words = "You may cancel within three business days."
    form = begin(window, "Correct this version", "251")
    fill(add_part(form, "A condition"), text=words, clause="Compliance", kind="caution")
    form.reason.setText("A new rule")
    form.save()
    desk, caller = Desk(), {"name": "Sample", "utility": "nipsco"}
    priced = desk.compare(
        case(HOME, "residential", caller, reason="level_payments", priced_on=None)
    )
    assert words in said(priced.read_out("251"))
    assert words in pages_of(desk.issue(priced, QuoteOptions(), lambda quote: None).pdf)[0]
