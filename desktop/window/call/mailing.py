"""Handing a quote's e-mail to the mail program."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.storage.quotes import mail_drafts
from rates_db.storage.quotes.record import Quote


def open_draft(desk: Desk, quote: Quote) -> None:
    """Open a quote's e-mail in the mail program, unsent and with the letter attached."""
    from desktop.services.email_draft import email_draft  # The email package is slow to import.

    path = mail_drafts.keep(desk.home, quote.heading.number, email_draft(quote, desk.settings))
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
        mail_drafts.forget(desk.home, [quote.heading.number])
        raise InputError(
            "No mail program on this computer opens .eml files. Save the PDF, and attach it."
        )
