from itertools import product

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTextBrowser,
    QTextEdit,
    QWidget,
)

from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.samples import SAMPLES
from desktop.services import display
from desktop.window.app import report_unexpected
from desktop.window.notices import Banner
from desktop.window.widgets import theme
from desktop.window.widgets.exhibit_view import TableView
from tests.desktop.window.keys import dialog, press, totals, type_bills, type_text
from tests.helpers import CASES, case, issue, pages_of


def test_an_unfinished_call_is_offered_at_the_next_start(open_window, qtbot):
    first = open_window()
    type_bills(first, [120, "9o"])
    qtbot.waitUntil(first.autosave.path.exists)
    assert open_window().findChildren(Banner) == []
    first.close()
    second = open_window()
    second.findChild(Banner).buttons["&Return to it"].click()
    assert second.call.draft == first.call.draft
    assert not first.autosave.path.exists()


def test_a_quoted_call_is_not_kept(open_window, save_to, home):
    window = open_window()
    window.importing.open_sample("diner")
    save_to("a.pdf")
    press("Ctrl+S")
    window.close()
    assert list(home.glob("calls/*")) == []


def test_an_unexpected_error_is_calm_and_its_log_holds_no_customer(window, messages, home):
    try:
        {}[" ".join(("Sample", "Diner"))]
    except KeyError as error:
        report_unexpected(KeyError, error, error.__traceback__)
    log = (home / "errors.log").read_text()
    assert "What you typed is safe" in messages.shown[0]
    assert ("KeyError" in log, "test_main_window.py" in log, "Diner" in log) == (True, True, False)


def luminance(name):
    channels = [
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4
        for c in QColor(name).getRgbF()[:3]
    ]
    return sum(
        weight * channel for weight, channel in zip((0.2126, 0.7152, 0.0722), channels, strict=True)
    )


@pytest.mark.parametrize("name", theme.THEMES)
def test_text_has_enough_contrast(name):
    inks, grounds = (
        ("text", "quiet", "accent", "good", "caution", "bad"),
        ("window", "surface", "tint", "alert"),
    )
    for pair in (*product(inks, grounds), ("on_accent", "accent")):
        dark, light = sorted(luminance(getattr(theme.THEMES[name], color)) for color in pair)
        assert (light + 0.05) / (dark + 0.05) >= 4.5, pair


def test_settings_change_the_theme_and_the_next_call(window):
    window.commands["Settings"].trigger()
    settings = dialog()
    settings.form.controls["valid_days"].setText("0")
    settings.save()
    assert settings.complaint.text().startswith("Days until “ask again”: ")
    settings.form.controls["valid_days"].setText("10")
    settings.form.controls["theme"].setCurrentText("Dark")
    settings.form.controls["utility"].setCurrentText("Nicor")
    settings.save()
    window.new_call()
    assert window.caller.utility.box.currentText() == "Nicor"
    assert QApplication.palette().base().color() == QColor(theme.THEMES["dark"].surface)


def test_every_part_has_the_products_typeface(window):
    parts = (window.caller.name.edit, window.usage.grid, window.columns, window.tabs)
    assert {part.fontInfo().family() for part in parts} == {"Source Sans Pro"}


def test_the_layout_is_remembered(open_window):
    first = open_window()
    first.splitter.setSizes([500, 850])
    sizes = first.splitter.sizes()
    first.close()
    assert open_window().splitter.sizes() == pytest.approx(sizes, abs=30)


@pytest.mark.parametrize("sample", SAMPLES)
def test_it_fits_a_small_screen_without_scrolling_sideways(window, qtbot, sample):
    window.importing.open_sample(sample)
    window.resize(1280, 640)
    QApplication.processEvents()
    assert (window.width(), window.height()) == (1280, 640)
    assert window.columns.horizontalScrollBar().maximum() == 0
    qtbot.waitUntil(lambda: window.say.verticalScrollBar().maximum() == 0)  # It grows to fit.
    form = window.caller.parentWidget()
    assert form.width() <= form.parentWidget().width()


def unnamed(top):
    kinds = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QTextEdit)
    return [
        widget
        for widget in top.findChildren(QWidget)
        if isinstance(widget, kinds)
        and not isinstance(widget, QHeaderView)
        and widget.isVisible()
        and widget.focusPolicy() != Qt.FocusPolicy.NoFocus
        and not widget.accessibleName()
    ]


@pytest.mark.parametrize(
    "command",
    [
        "New call",
        "Find quote",
        "Settings",
        "Letter",
        "Wrap up",
        "Summary bill",
        "Tariff catalog",
        "Many accounts at once",
    ],
)
def test_every_control_has_an_accessible_name(diner, command, qtbot):
    issue(diner.desk)
    diner.commands[command].trigger()
    qtbot.wait(100)
    assert unnamed(diner) == []


def test_tab_reaches_every_part_of_the_window(diner):
    reached = set()
    for _ in range(60):
        press("Tab")
        reached.add(QApplication.focusWidget())
    assert {
        diner.usage.grid,
        diner.usage.dates,
        diner.options.more,
        diner.columns,
        diner.say,
        diner.tabs.bar.buttons["chart"],
        diner.reasons.buttons["compare"],
        diner.script.ask.field.control,
    } <= reached


def test_help_has_the_glossary_and_every_shortcut(window):
    press("F1")
    text = window.findChild(QTextBrowser).toPlainText()
    assert all(word in text for word in ("Therm.", "MDCQ.", "Rider."))
    assert [c.text() for c in window.commands.values() if c.shortcut().toString() not in text] == []


def test_every_analysis_shows_itself_or_what_it_needs(diner):
    diner.commands["What would I save?"].trigger()
    analyses, lacking = dialog(), {}
    for row, (name, view) in enumerate(analyses.views.items()):
        analyses.names.setCurrentRow(row)
        analyses.grab()
        if view.view.exhibit is None:
            lacking[name] = view.view.accessibleDescription()
    assert len(analyses.views) == len(ANALYSES)
    assert lacking.keys() == {"ledger", "curtailment"}
    assert "daily data" in lacking["ledger"]


def test_what_if_is_live_and_goes_on_the_quote(diner, save_to):
    what_if = diner.tabs.what_if
    diner.tabs.turn_to("what_if")
    what_if.fields[1].control.setFocus()
    type_text("0.45")
    dearer = diner.desk.compare(case(factors={"gas_price": "0.45"})).rate("D40").total
    assert what_if.view.exhibit.tables[0].rows[1][2].shown == f"${dearer:,}"
    assert totals(diner)[0] == "$8,290"
    what_if.in_quote.click()
    out = save_to("a.pdf")
    press("Ctrl+S")
    assert "gas at $0.45 a therm" in pages_of(out.read_bytes())[2]
    type_text("x")
    assert "is not a number" in what_if.view.accessibleDescription()
    assert totals(diner)[0] == "$8,290"


def test_a_batch_from_the_window(window, tmp_path, qtbot):
    (tmp_path / "in.csv").write_text("account,month,therms\n1,2024-01,2400")
    window.commands["Many accounts at once"].trigger()
    batch = dialog()
    batch.extract.setText(str(tmp_path / "in.csv"))
    batch.out.setText(str(tmp_path / "out.csv"))
    batch.run()
    qtbot.waitUntil(lambda: "account" in batch.view.accessibleDescription(), timeout=30_000)
    assert "1567.23" in (tmp_path / "out.csv").read_text()
    assert batch.view.accessibleDescription().startswith("1 account")


def test_a_missing_system_library_is_named_by_its_package(monkeypatch):
    monkeypatch.setattr(display.sys, "platform", "linux")
    monkeypatch.setattr(display, "_loads", lambda library: "icccm" not in library)
    assert display.missing_packages({"DISPLAY": ":0"}) == ["libxcb-icccm4"]
    assert display.missing_packages({"QT_QPA_PLATFORM": "offscreen"}) == []
    assert not display.has_display({})


def test_no_figure_of_a_wide_table_is_cut_short(window, qtbot):
    window.importing.open(CASES / "plant-daily-ledger.json")
    window.commands["Storage ledger"].trigger()
    table = dialog().findChild(TableView)
    qtbot.waitUntil(table.isVisible)
    for column in range(table.model().columnCount()):
        assert table.columnWidth(column) >= table.sizeHintForColumn(column)
