"""What a representative waits for: the start, a key, a quote and a search."""

import io
import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import cycle
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView, QTableWidget, QTableWidgetItem
from reportlab.pdfgen.canvas import Canvas

from build_scripts.benchmarks.measure import Measurement, at_most, in_turns, seconds, shown
from desktop.draft.model import Draft
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.samples import sample_path
from desktop.report.text import REGULAR
from desktop.services.desk import Desk
from desktop.window.main_window import MainWindow
from rates_db import load_case
from rates_db.storage.quotes import exchange
from rates_db.storage.quotes.numbers import random_number
from rates_db.storage.quotes.quote_file import encode
from rates_db.storage.quotes.record import Quote

QUOTES = 200_000


def _start(which: str, **variables: str) -> Callable[[], float]:
    command = [sys.executable, "-m", "build_scripts.benchmarks.first_paint", which]
    run = partial(subprocess.run, env=os.environ | variables, check=True, capture_output=True)
    return partial(seconds, partial(run, command))


def start(folder: Path) -> Iterator[Measurement]:
    ours, theirs = in_turns(31, _start("app"), _start("bare"))
    yield at_most("Process start to first paint", ours, theirs, 2.2)


def key(folder: Path) -> Iterator[Measurement]:
    application = QApplication.instance() or QApplication([])
    bare = QTableWidget(12, 2)
    for row in range(12):
        for column, text in enumerate(("Jan 2024", "2,400")):
            bare.setItem(row, column, QTableWidgetItem(text))

    def keys(table: QTableView, repaint: bool) -> float:
        """A digit typed into an open cell and taken back, each painted before the next."""
        table.window().show()
        table.window().activateWindow()
        QTest.qWait(100)
        table.setCurrentIndex(table.model().index(7, 1))
        table.edit(table.currentIndex())
        editor, presses = (
            table.indexWidget(table.currentIndex()),
            cycle((Qt.Key.Key_1, Qt.Key.Key_Backspace)),
        )
        QTest.keyClick(editor, Qt.Key.Key_End)

        def press() -> None:
            QTest.keyClick(editor, next(presses))
            if repaint:
                table.viewport().update()
            application.processEvents()

        median = in_turns(59, lambda: seconds(press))[0]
        QTest.keyClick(editor, Qt.Key.Key_Escape)
        table.window().hide()
        return median

    window = MainWindow(Desk())
    window.importing.load(sample_path("diner"), review=False)
    window.showNormal()
    window.resize(1366, 768)
    QTest.qWait(100)
    bare.resize(window.usage.grid.size())
    ours, theirs = in_turns(15, lambda: keys(window.usage.grid, False), lambda: keys(bare, True))
    window.autosave.close(finished=True)
    window.chores.timer.stop()
    yield at_most("A key in the grid to five repainted columns", ours, theirs, 9)


def name(folder: Path) -> Iterator[Measurement]:
    application = QApplication.instance() or QApplication([])
    window = MainWindow(Desk())
    window.importing.load(sample_path("diner"), review=False)
    window.showNormal()
    window.chores.timer.stop()
    one, edit = window.call.draft, window.caller.name.edit
    buildings = tuple(replace(one.building, name=f"Sample {n}") for n in range(100))

    def keys(draft: Draft) -> float:
        window.call.change(draft)
        QTest.qWait(300)
        presses = cycle((Qt.Key.Key_A, Qt.Key.Key_Backspace))

        def press() -> None:
            QTest.keyClick(edit, next(presses))
            application.processEvents()

        return in_turns(59, lambda: seconds(press))[0]

    many, few = in_turns(5, lambda: keys(replace(one, buildings=buildings)), lambda: keys(one))
    window.autosave.close(finished=True)
    window.hide()
    yield at_most("A key in Name, with 100 buildings against one", many, few, 1.5)


def quote(folder: Path) -> Iterator[Measurement]:
    """Each round quotes other usage, so that no figure has been typeset before."""
    desk, diner = Desk(), load_case(sample_path("diner"))
    years = (tuple(replace(b, therms=b.therms + more) for b in diner.usage) for more in range(41))
    comparisons = iter([desk.compare(replace(diner, usage=year)) for year in years])

    def bare() -> None:
        canvas = Canvas(io.BytesIO())
        canvas.setFont(REGULAR, 10)
        canvas.drawString(72, 720, "Natural gas rate estimate")
        canvas.save()

    ours, theirs = in_turns(
        40,
        lambda: seconds(lambda: desk.preview(next(comparisons), QuoteOptions())),
        lambda: seconds(bare),
    )
    yield at_most("A two-page letter, tagged", ours, theirs, 12)


def _fill_share(share: Path, model: Quote) -> None:
    """Real files with real headings. Their bodies are empty, since an index never reads one."""
    chance, first = random.Random(3), datetime.now(UTC) - timedelta(days=30)
    for count in range(QUOTES):
        when = first + timedelta(seconds=count * 12)
        heading = replace(
            model.heading,
            number=random_number(),
            issued_at=when,
            name=f"Sample Caller {chance.randrange(10**6)}",
            account=f"{count:010}",
            phone=f"317-555-{chance.randrange(100, 200):04}",
        )
        hour = share / "quotes" / f"{when:%Y-%m-%dT%H}"
        hour.mkdir(parents=True, exist_ok=True)
        (hour / f"{heading.number}.quote").write_bytes(encode(Quote(heading, "", "", b"")))


def share(folder: Path) -> Iterator[Measurement]:
    lone, busy, full, empty = Desk(), Desk(folder / "busy desk"), folder / "share", folder / "empty"
    empty.mkdir()
    _fill_share(
        full,
        lone.issue(lone.compare(load_case(sample_path("diner"))), QuoteOptions(), lambda _: None),
    )
    indexing = seconds(exchange.Exchange(busy.quotes, full).synchronize)
    again = seconds(exchange.Exchange(busy.quotes, full).synchronize)
    yield Measurement(
        f"Indexing {QUOTES:,} quotes, and the next look",
        shown(indexing),
        shown(again),
        "",
        "",
        None,
    )
    ours, theirs = in_turns(
        15,
        _start("app", RATEDESK_HOME=str(busy.home), RATEDESK_SHARE=str(full)),
        _start("app", RATEDESK_SHARE=str(empty)),
    )
    yield at_most(f"Start with {QUOTES:,} quotes on the share, beside none", ours, theirs, 1.1)
    loading = seconds(busy.quotes.prepare_search)
    yield Measurement("Loading their words, in the background", shown(loading), "", "", "", None)
    searches = ("s", "zq", "sample caller", "0000000007", "caller 12345", "sample caller zq")
    timed = [partial(seconds, partial(busy.quotes.search, words, 200)) for words in searches]
    slowest = max(in_turns(5, *timed))
    what = f"The slowest of six searches among {QUOTES:,}"
    yield Measurement(what, shown(slowest), "", "", "under 100 ms", slowest < 0.1)
