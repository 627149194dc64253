import threading

import pytest
from PySide6.QtWidgets import QProgressDialog, QPushButton, QWidget

from desktop.window.widgets.jobs import run_job
from rates_db import InputError
from rates_db.base.jobs import Canceled
from tests.desktop.window.keys import come_back, press


@pytest.fixture
def start(qtbot):
    """Runs a job. Gives its owner, and the list in which each callback leaves its argument."""

    def run(work, title=""):
        owner, calls = QWidget(), []
        qtbot.addWidget(owner)
        run_job(owner, work, calls.append, calls.append, title)
        return owner, calls

    return run


def fail_with(error):
    raise error


@pytest.mark.parametrize("title", ["", "Working"])
def test_a_job_calls_back_once_with_its_result_or_its_error(start, qtbot, title, home):
    works = (
        lambda _: 7,
        lambda _: fail_with(InputError("Mend this.")),
        lambda _: fail_with(KeyError("Sample Diner")),
    )
    started = [start(work, title) for work in works]
    qtbot.waitUntil(lambda: all(calls for _, calls in started))
    qtbot.wait(120)
    (result,), (expected,), (unexpected,) = (calls for _, calls in started)
    assert (result, str(expected)) == (7, "Mend this.")
    assert "did not expect" in str(unexpected)
    assert "KeyError" in (home / "errors.log").read_text()


@pytest.mark.parametrize("too_late", [False, True])
def test_cancel_tells_the_truth_about_the_last_step(start, qtbot, too_late):
    released, steps = threading.Event(), []

    def work(progress):
        progress(too_late, 1)
        released.wait()
        progress(1, 1)
        steps.append("last")
        return "done"

    owner, calls = start(work, "Working")
    owner.findChild(QProgressDialog).findChild(QPushButton).click()
    released.set()
    qtbot.waitUntil(lambda: bool(calls))
    qtbot.wait(120)
    assert steps == (["last"] if too_late else [])
    assert [type(each) for each in calls] == [str if too_late else Canceled]


def test_slow_work_is_off_the_windows_thread_and_esc_stops_it(window):
    stopped, threads, calls = threading.Event(), [], []

    def work(progress):
        threads.append(threading.current_thread())
        try:
            while not stopped.wait(0.01):
                progress(1, 2)
        finally:
            stopped.set()

    run_job(window, work, calls.append, calls.append, "Working")
    come_back(window.findChild(QProgressDialog))
    press("Esc")
    assert [type(each) for each in calls] == [Canceled]
    assert stopped.wait(10)
    assert threads != [threading.main_thread()]
