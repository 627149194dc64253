"""What is known of the caller's account: its data's age, its mail and its earlier quotes."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from desktop.draft.model import CustomerDraft
from desktop.window.call.state import Call
from desktop.window.widgets import basics
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.storage.account_words import search_words

_MOST_LISTED = 2


def _mail_line(customer: CustomerDraft) -> str:
    """The line that says where a letter goes, if that is not the service address."""
    mailing = search_words(customer.mailing_address)
    if not mailing or mailing == search_words(customer.address):
        return ""
    return f"Mail goes to {' '.join(customer.mailing_address.split())}"


class AccountNotes(QWidget):
    wanted = Signal(str)
    """Sent with the words by which to find an earlier quote."""
    retried = Signal()
    insisted = Signal()
    """Words that found nobody are an account number after all."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self._account, self._words = call, "", ["", "", ""]
        self.text = basics.label(style="quiet", wrap=True)
        self.links: list[QPushButton] = [
            basics.button("Earlier quote", partial(self._find, at), "link")
            for at in range(_MOST_LISTED + 1)
        ]
        self.again = basics.button("Look it up again", self._try_again, "link")
        self.mail = basics.label(wrap=True)
        for link in (self.again, *self.links):
            link.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            link.setStyleSheet("text-align: left")
        self.setLayout(basics.column(self.mail, self.text, self.again, *self.links, spacing=0))
        self._failure = self._advice = ""
        self._may_be_number = False
        call.settled.connect(self.refresh)
        self.hide()

    def _find(self, at: int) -> None:
        self.wanted.emit(self._words[at])

    def _try_again(self) -> None:
        signal = self.insisted if self._advice else self.retried
        signal.emit()

    def show_advice(self, text: str, may_be_number: bool) -> None:
        """Say why a search lists nobody. With no text, say so no longer."""
        if text != self._advice:
            self._advice, self._may_be_number = text, may_be_number
            self.refresh()
            basics.announce(self, text)

    def show_failure(self, text: str) -> None:
        """Say why the account brought no caller. With no text, say so no longer."""
        if text != self._failure:
            self._failure = text
            self.refresh()
            basics.announce(self, text)

    def refresh(self) -> None:
        draft = self.call.draft
        self._account = draft.customer.account.strip()
        self._show_again()
        self.mail.setText(_mail_line(draft.customer))
        self.mail.setVisible(bool(self.mail.text()))
        caution = self._advice or self._failure
        self.text.setText(caution or draft.source)
        self.text.setObjectName("caution" if caution else "quiet")
        self.text.style().polish(self.text)
        self.text.setVisible(bool(self.text.text()))
        lines = self._earlier() if self._account else []
        for at, link in enumerate(self.links):
            link.setVisible(at < len(lines))
            if at < len(lines):
                text, self._words[at] = lines[at]
                link.setText(text.replace("&", "&&"))
                link.setAccessibleName(text)
        self.setVisible(bool(self.mail.text() or self.text.text() or lines))

    def _show_again(self) -> None:
        """Offer the way on from a search or a look-up that brought nobody."""
        if self._advice:
            text, is_offered = "Use it as the account &number (Alt+N)", self._may_be_number
        else:
            text, is_offered = "Look it up again", bool(self._failure)
        self.again.setText(text)
        self.again.setAccessibleName(text.replace("&", ""))
        self.again.setVisible(is_offered)

    def _earlier(self) -> list[tuple[str, str]]:
        """A line for each of the newest quotes, with the words that find it."""
        from desktop.services.quote_list import listed

        desk, own = self.call.desk, self.call.draft.quote
        with suppress(InputError):  # The chores report a damaged file.
            found = [each for each in desk.quotes.of_account(self._account) if each.number != own]
            lines = []
            for each in listed(desk, found[:_MOST_LISTED]) if found else ():
                heading = each.heading
                parts = (
                    f"Quoted {us_date(heading.issued_at)}",
                    each.rate,
                    each.standing.lower(),
                )
                lines.append((", ".join(filter(None, parts)), heading.number))
            more = [(f"All {len(found)} earlier quotes", self._account)]
            return lines + (more if len(found) > _MOST_LISTED else [])
        return []
