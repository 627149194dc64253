"""Nothing is cut off, and every command is in reach, in half a screen and at 150%."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication, QMenu

from desktop.draft import operations
from desktop.exhibits.samples import SAMPLES
from desktop.window.results import rate_cards
from tests.desktop.window.keys import type_bills

SIZES = {
    "half a screen": (683, 768),
    "a small screen": (1366, 768),
    "a large screen at 150%": (1280, 720),
    "a small screen at 150%": (910, 512),
}


def is_whole(widget, window):
    return window.rect().contains(QRect(widget.mapTo(window, QPoint()), widget.size()))


def check(window, size, monkeypatch):
    cut, fitted = [], rate_cards._fitted

    def watched(text, *rest):
        written = fitted(text, *rest)
        cut.extend([text] if written[0] != text and "$" in text else [])
        return written

    monkeypatch.setattr(rate_cards, "_fitted", watched)
    window.resize(*size)
    window.call.refresh()
    for _ in range(3):
        QApplication.processEvents()
    window.grab()
    assert (window.size().toTuple(), cut) == (size, [])
    columns, side, grid = window.columns, window.side, window.usage.grid
    in_view = columns.viewport().width() // columns.columnWidth(0)
    assert columns.viewport().width() - in_view * columns.columnWidth(0) < in_view
    assert side.widget().width() <= side.viewport().width()
    assert all(is_whole(each, window) for each in (columns, side, window.say))
    assert all(
        grid.sizeHintForColumn(n) <= grid.columnWidth(n) for n in range(grid.model().columnCount())
    )
    in_menus = {action for menu in window.toolbar.findChildren(QMenu) for action in menu.actions()}
    for name, action in window.commands.items():
        button = window.toolbar.widgetForAction(action)
        if button:
            assert button.isVisible(), name
            assert is_whole(button, window), name
        else:
            assert action in in_menus or action.shortcuts(), name


@pytest.mark.parametrize("size", SIZES.values(), ids=SIZES)
def test_every_sample_caller_fits(window, size, monkeypatch):
    for sample in SAMPLES:
        window.importing.open_sample(sample)
        for shows_all in (False, True):
            window.call.show_all(shows_all)
            check(window, size, monkeypatch)


@pytest.mark.parametrize("size", SIZES.values(), ids=SIZES)
@pytest.mark.parametrize("by_readings", [False, True])
def test_a_part_year_in_ccf_with_read_dates_fits(window, size, by_readings, monkeypatch):
    draft = operations.use_read_dates(operations.use_unit(window.call.draft, "ccf"))
    window.call.change(operations.use_readings(draft, by_readings))
    type_bills(window, [80_500, 170_000, 260_000])
    window.commands["Add a supplier's offer"].trigger()
    check(window, size, monkeypatch)
