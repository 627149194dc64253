"""The first screen is painted before what it does not show is loaded."""

import json
import subprocess
import sys

from desktop.services.desk import Desk

PROGRAM = """
import json, os, sys
from PySide6.QtCore import QTimer
from desktop.cli import main
from desktop.window.main_window import MainWindow

def finish():
    print(json.dumps(list(sys.modules)), flush=True)
    os._exit(0)

def paint(window, event, usual=MainWindow.paintEvent):
    MainWindow.paintEvent = usual
    print(json.dumps(list(sys.modules)))
    usual(window, event)
    QTimer.singleShot(0, finish)

MainWindow.paintEvent = paint
main()
"""
FOR_A_KEY = ("rates_db.pricing", "rates_db.advice", "rates_db.analysis")
ON_DEMAND = ("reportlab", "sqlite_utils", "desktop.window.widgets.printing")


def test_the_engine_is_loaded_just_after_the_first_paint():
    desk = Desk()
    desk.change_settings(desk.settings)
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True, timeout=60
    )
    at_paint, after = (set(json.loads(line)) for line in done.stdout.splitlines())
    assert not at_paint & {*FOR_A_KEY, *ON_DEMAND}
    assert after >= set(FOR_A_KEY)
