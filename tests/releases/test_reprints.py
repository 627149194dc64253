"""What a release issued comes out of the window byte for byte, by every way to reprint."""

import email
import email.policy
import hashlib
from pathlib import Path

from PySide6.QtGui import QDesktopServices

from desktop.services.desk import Desk
from desktop.window.dialogs.find_quote import FindQuote
from desktop.window.dialogs.wrap_up import WrapUp
from desktop.window.main_window import MainWindow
from desktop.window.widgets import printing, prompts


def test_the_window_prints_saves_and_mails_the_stored_bytes(stored, expected, qtbot, monkeypatch):
    sent, saved = [], stored / "again.pdf"

    def take_draft(url):
        content = Path(url.toLocalFile()).read_bytes()
        draft = email.message_from_bytes(content, policy=email.policy.default)
        (attached,) = draft.iter_attachments()
        sent.append(attached.get_content())
        return True

    monkeypatch.setattr(printing, "choose_printer", lambda *_: "a printer")
    monkeypatch.setattr(printing, "print_pdf", lambda pdf, _: sent.append(pdf))
    monkeypatch.setattr(prompts, "file_to_save", lambda *_: saved)
    monkeypatch.setattr(QDesktopServices, "openUrl", take_draft)
    window = MainWindow(Desk())
    qtbot.addWidget(window)
    window.chores.timer.stop()
    for number, checksum in expected["desk"]["quotes"].items():
        found = FindQuote(window, window.quoting, window.outcomes.record_outcome, number)
        qtbot.waitUntil(lambda found=found: found.quote is not None)
        found.reprint()
        found.email()
        found.save()
        sent.append(saved.read_bytes())
        saved.unlink()
        found.record_outcome()
        wrap_up = found.findChild(WrapUp)
        for box in (wrap_up.printed, wrap_up.saved, wrap_up.mailed):
            box.setChecked(True)
        qtbot.keyClicks(wrap_up.outcomes, "d")
        wrap_up._record()
        sent.append(saved.read_bytes())
        assert [hashlib.sha256(pdf).hexdigest() for pdf in sent] == [checksum] * 6
        sent.clear()
        found.close()
