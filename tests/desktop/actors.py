"""The processes of the endurance tests. Each reports what it has done as lines of JSON."""

import json
import sys
import time
from datetime import date
from decimal import Decimal
from itertools import count
from pathlib import Path

from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.samples import sample_path
from desktop.services import upkeep
from desktop.services.desk import Desk
from rates_db import load_case
from rates_db.model.contents import Contents
from rates_db.storage.catalog import edits

MARKERS = ("sycamore.other", "westfield.amr", "westfield.switching")
"""Every published catalog sets these three to one number, so a mixed one would show."""


def report(**facts):
    print(json.dumps(facts))


def typist():
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from desktop.window.main_window import MainWindow
    from desktop.window.widgets import prompts

    _application = QApplication([])
    window = MainWindow(Desk())
    window.importing.load(sample_path("diner"), review=False)
    window.show()
    prompts.file_to_save = lambda *_: window.desk.home / "out.pdf"
    name = window.caller.name.edit
    name.selectAll()
    print("ready")
    for key in count(1):
        QTest.keyClick(name, "abcdefghij"[key % 10])
        report(at=time.monotonic(), name=name.text())
        if key % 4 == 0:
            window.commands["Save PDF"].trigger()
            report(quote=window.quoting.quote.heading.number)
        QTest.qWait(30)


def publisher():
    desk = Desk()
    print("ready")
    while True:
        desk.shelf.take()
        store = desk.shelf.editable(draft=True)
        catalog, mark = store.catalog(), Decimal(len(store.log()))
        parts = [
            edits.factor_value(catalog, name, mark, date(2024, 1, 1), "Test", None)
            for name in MARKERS
        ]
        store.add(Contents(factors=tuple(part.factors[0] for part in parts)), "Analyst", "Test")
        desk.shelf.publish(desk.share, "Analyst")


def desk(stop):
    own, case = Desk(), load_case(sample_path("diner"))
    print("ready")
    last = False
    while not last:
        last = Path(stop).exists()
        assert upkeep.do_everything(own, 300) == []
        own.renew_catalog()
        quote = own.issue(own.compare(case), QuoteOptions(), lambda quote: None)
        markers = [str([v.value for v in own.catalog.factors[name].values]) for name in MARKERS]
        report(quote=quote.heading.number, markers=markers)
        time.sleep(1)
    assert upkeep.do_everything(own, 300) == []


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
