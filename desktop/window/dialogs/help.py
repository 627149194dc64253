"""Help, the glossary, and About."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QTextBrowser, QWidget

import resources
from desktop.services.desk import Desk
from desktop.window.widgets import basics, prompts
from rates_db.base.version import __version__

NOTICES = "THIRD-PARTY-NOTICES.txt"


def _show(parent: QWidget, title: str) -> QTextBrowser:
    dialog = prompts.Dialog(parent, title, 760, 640)
    page = basics.named(QTextBrowser(openLinks=False), title)
    page.setTabChangesFocus(True)
    page.document().setDocumentMargin(14)
    dialog.setLayout(
        basics.column(
            page, basics.row(None, basics.button("Close", dialog.accept, "primary")), margin=10
        )
    )
    dialog.show()
    return page


def show_help(parent: QWidget) -> None:
    _show(parent, "Help and glossary").setMarkdown(
        (resources.FOLDER / "help.md").read_text(encoding="utf-8")
    )


def show_about(parent: QWidget, desk: Desk) -> None:
    notices = Path(sys.executable).with_name(NOTICES)
    lines = (
        f"RateDesk {__version__}",
        f"Catalog {desk.catalog.version}",
        f"Data folder: {desk.home}",
        f"Shared folder: {desk.share or 'none'}",
        "Degree days are from NOAA's National Centers for Environmental Information.",
        "",
        notices.read_text(encoding="utf-8")
        if notices.exists()
        else "Each library's license is in its installed package.",
    )
    _show(parent, "About RateDesk").setPlainText("\n".join(lines))
