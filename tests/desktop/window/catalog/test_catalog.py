from datetime import date
from decimal import Decimal

from PySide6.QtWidgets import QLineEdit

from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import Desk
from desktop.window.notices import Banner
from rates_db import compare
from rates_db.base.dates import DAY, next_month
from rates_db.pricing.bill_check import check_bills
from rates_db.storage.catalog.files import read_folder
from tests.desktop.window.catalog.analyst import begin, editor_of, fill, open_part
from tests.desktop.window.keys import dialog, press, totals, type_text
from tests.helpers import DATA, case, pages_of, run, worked

SOON = next_month(date.today())


def test_a_new_version_dated_next_month(window):
    form = begin(window, "New version")
    fill(open_part(form, "charges", 0), price="60.56")
    fill(open_part(form, "charges", 1).controls["blocks"].rows[2], price="0.25")
    form.reason.setText("A new order")
    form.review()
    assert "customer price 50.56 → 60.56" in form.view.exhibit.parts[2].items[0]
    assert form.view.exhibit.tables[0].rows[0][:2] == ["A diner", "D40"]
    form.save()
    catalog = Desk().catalog
    today, then = (
        compare(worked("diner", priced_on=day), catalog).rate("D40") for day in (None, SOON)
    )
    assert today.total == Decimal("8290.34")
    assert today.upcoming == (SOON, then.total)
    assert then.subtotals["delivery"] == Decimal("3563.73") + 120 + Decimal("137.56")
    across = case(usage=[{"start": SOON - 10 * DAY, "end": SOON + 20 * DAY, "therms": 100}])
    lines = check_bills(across, catalog, "D40").bills[0].priced.lines
    assert [str(line.amount) for line in lines[:3]] == ["16.85", "40.37", "33.76"]


def test_the_form_refuses_slips(window, messages, catalog):
    form = begin(window, "New version")
    form.reason.setText("A new order")
    fill(open_part(form, "charges", 0), price="5056")
    form.save()
    assert "ten times" in messages.shown[0]
    fill(open_part(dialog()), effective="4/14/2023")
    form.review()
    assert "already takes effect on that day" in form.view.accessibleDescription()
    assert Desk().catalog.version == catalog.version


def test_a_new_rate_from_a_copy_is_a_sixth_column_at_the_next_call(diner):
    form = begin(diner, "New rate from this")
    fill(open_part(form), code="D45", name="Sample rate", sheet="Page 1", effective="1/1/2024")
    open_part(form, "charges", 0)
    editor_of(form).tools["Copy"].click()
    form.reason.setText("A new rate")
    form.save()
    dialog().accept()
    assert len(totals(diner)) == 5
    diner.new_call()
    diner.call.undo()
    assert totals(diner)[5] == "$8,940"


def test_the_monthly_gas_update_is_a_price_and_a_source(window, qtbot):
    begin(window, "Prices")
    type_text("0.41")
    press("Return", "Tab")
    type_text("The monthly filing")
    press("Return")
    entry = Desk().catalog.factors["gas_price"].values[-1]
    assert (entry.value, entry.month, entry.effective) == (
        Decimal("0.41"),
        date.today().month,
        date.today().replace(day=1),
    )


def test_rate_4_is_a_sixth_column(open_window, desk):
    desk.shelf.editable(draft=False).add(read_folder(DATA / "rate-4"), "test", "test")
    window = open_window()
    window.importing.open_sample("diner")
    assert [card.title for card in window.columns.cards][5:] == ["Rate 4"]
    assert window.columns.horizontalScrollBar().maximum() == 0


def test_a_published_catalog_is_taken_between_calls_never_during_one(
    share, open_window, qtbot, tmp_path, monkeypatch
):
    window = open_window()
    window.importing.open_sample("diner")
    monkeypatch.setenv("RATEDESK_HOME", str(tmp_path / "analyst"))
    run(
        "catalog",
        "set",
        "gas_price",
        "0.45",
        "--from",
        "2024-01-01",
        "--source",
        "Filing",
        "--draft",
    )
    run("catalog", "publish", share)
    window.chores.run()
    qtbot.waitUntil(lambda: window.chores.status.startswith("Catalog 1"), timeout=20_000)
    window.call.refresh()
    assert totals(window)[0] == "$8,290"
    window.new_call()
    assert "Set Gas price" in window.findChild(Banner).text.text()
    window.importing.open_sample("diner")
    assert totals(window)[0] == "$9,570"


def test_a_following_desk_edits_a_draft_and_publishes_it(share, open_window, messages, qtbot):
    open_window().commands["Tariff catalog"].trigger()
    browser = dialog()
    assert not any(button.isEnabled() for button in browser.edits.values())
    browser.begin.click()
    browser.edits["Sign off"].click()
    dialog().save()
    messages.answers = ["Publish"]
    with qtbot.waitSignal(browser.publisher.published, timeout=30_000):
        browser.edits["Publish"].click()
    assert browser.state.text() == "Published as catalog 1."
    assert Desk().catalog.contents.sign_offs[0].rate == "D40"


def test_an_analyst_gives_a_tariffs_words_their_spanish(window):
    form = begin(window, "Spanish")
    (box,) = (b for b in form.findChildren(QLineEdit) if b.accessibleName() == "Customer charge")
    box.setFocus()
    box.selectAll()
    type_text("Cargo fijo mensual")
    form.reason.setText("Our own words")
    form.save()
    desk = Desk()
    priced = desk.compare(case(customer={"language": "es", "utility": "westfield"}))
    assert "Cargo fijo mensual" in pages_of(desk.preview(priced, QuoteOptions()))[1]
