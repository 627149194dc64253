"""What Windows, its scanners, its printers and its virtual desktops do to a desk."""

import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, qCritical
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrinter

from build_scripts.extracts import write_extract
from desktop.cli import ratedesk
from desktop.services import upkeep
from desktop.services.desk import Desk
from desktop.window import app
from desktop.window.widgets import printing, theme
from rates_db.base import files
from tests.helpers import issue, refusal, run


@pytest.fixture
def refuse(monkeypatch):
    """Makes the system refuse to rename or delete some files, so many times."""
    monkeypatch.setattr(files, "_PAUSES", (0, 0, 0))

    def refusing(method, is_held, times=10**6):
        real, left = getattr(Path, method), [times]

        def held(path, *arguments, **options):
            if is_held(path) and left[0] > 0:
                left[0] -= 1
                raise PermissionError(13, "Access is denied")
            return real(path, *arguments, **options)

        monkeypatch.setattr(Path, method, held)
        return left

    return refusing


def test_a_scanners_touch_fails_no_pdf_autosave_or_publication(diner, save_to, refuse, tmp_path):
    pdf = save_to("a.pdf")
    for method, act, made in (
        ("replace", diner.commands["Save PDF"].trigger, pdf),
        ("replace", diner.autosave.save, diner.autosave.path),
        ("rename", lambda: run("catalog", "publish", tmp_path), tmp_path / "catalog" / "000001"),
    ):
        left = refuse(method, lambda path: True, times=2)
        act()
        assert (made.exists(), left) == (True, [0])


def test_a_share_without_modify_is_named_at_the_desk(share, refuse):
    desk = Desk()
    issue(desk)
    refuse("replace", lambda path: share in path.parents)
    (trouble,) = upkeep.trade_quotes(desk, 30)
    assert "needs the Modify permission" in trouble.text
    assert "needs the Modify permission" in run("catalog", "publish", code=2)


def test_a_backup_that_will_not_go_holds_up_no_other_deletion(share, refuse, home):
    desk = Desk()
    quotes = [issue(desk, f"Sample {n}").heading for n in range(3)]
    left = refuse("unlink", lambda path: path.name.startswith(quotes[0].id))
    assert "still in this backup" in refusal(lambda: desk.delete_quotes(quotes[:2]))
    desk.delete_quotes(quotes[2:])
    assert [path.stem for path in home.glob("backups/quotes/*.quote")] == [quotes[0].id]
    left[0] = 0
    assert (upkeep.trade_quotes(desk, 30), [*home.glob("backups/quotes/*.quote")]) == ([], [])


def test_a_page_that_the_printer_refuses_is_reported(qapp, desk, tmp_path):
    class Failing(QPrinter):
        def newPage(self):
            return False

    printer = Failing()
    printer.setOutputFileName(str(tmp_path / "out.pdf"))
    assert "printer stopped" in refusal(lambda: printing.print_pdf(issue(desk).pdf, printer))
    assert printer.resolution() == printing.PRINT_DPI


@pytest.mark.parametrize("logged", ["EndPage failed (0x1)", "EndDoc failed"])
def test_a_failure_on_the_last_page_is_reported(qapp, desk, tmp_path, monkeypatch, logged):
    class Painter(printing.QPainter):
        def end(self):
            qCritical(f"QWin32PrintEngine::end: {logged}")
            return super().end()

    printer, pdf = QPrinter(), issue(desk).pdf
    printer.setOutputFileName(str(tmp_path / "out.pdf"))
    printer.setFromTo(1, 1)
    printing.print_pdf(pdf, printer)
    monkeypatch.setattr(printing, "QPainter", Painter)
    assert "printer stopped" in refusal(lambda: printing.print_pdf(pdf, printer))


def test_a_call_that_crashed_on_another_host_is_offered(diner, open_window):
    diner.autosave.save()
    diner.autosave.lock.unlock()
    diner.autosave.path.with_suffix(".lock").write_text("4242\nratedeskw\nANOTHER-HOST\n")
    assert [each.draft.customer.name for each in open_window().holding.waiting] == ["Sample Diner"]


def test_closing_sends_what_is_waiting_or_warns(share, open_window, messages):
    window = open_window()
    window.chores.timer.stop()
    issue(window.desk)
    share.rmdir()
    assert not window.close()
    assert "not reached the shared folder: 1" in messages.shown[0]
    share.mkdir()
    assert window.close()
    assert len([*share.glob("quotes/*/*.quote")]) == 1


@pytest.mark.parametrize(("is_light", "name"), [(True, "contrast_light"), (False, "contrast")])
def test_high_contrast_keeps_the_systems_ground(qapp, monkeypatch, is_light, name):
    kind = type(QGuiApplication.styleHints().accessibility())
    monkeypatch.setattr(kind, "contrastPreference", lambda _: Qt.ContrastPreference.HighContrast)
    monkeypatch.setattr(theme, "_is_system_ground_light", lambda: is_light)
    assert theme.system_theme() == name


def test_the_policys_scale_is_used(home):
    (home / "policy.toml").write_text("[preset]\nscale = 150")
    assert app.scale_of(home) == 150


def test_a_batch_needs_no_console(tmp_path, monkeypatch):
    write_extract(tmp_path / "in.csv", 2)
    for stream in ("stdout", "stderr"):
        monkeypatch.setattr(sys, stream, None)
    ratedesk(
        ["batch", str(tmp_path / "in.csv"), "--out", str(tmp_path / "out.csv")],
        standalone_mode=False,
    )
    assert (tmp_path / "out.csv").exists()
