"""Issuing the call's quote: save, print and e-mail."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.draft.reopening import draft_of_quote
from desktop.exhibits.letter.model import QuoteOptions
from desktop.services.desk import HIGH_BILL
from desktop.text.call_note import call_note, caller_named
from desktop.window.call.mailing import open_draft
from desktop.window.call.state import Call
from desktop.window.widgets import prompts
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.record import Quote

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison

_MOST_KEPT = 20


def file_name(customer: str, day: date) -> str:
    """The name that is suggested for a saved letter."""
    return " ".join(filter(None, ("Estimate", customer[:60], f"{day:%m-%d-%Y}.pdf")))


class Quoting(QObject):
    delivered = Signal(str)
    """Sent with a line of news for the status bar."""

    def __init__(self, call: Call, parent: QWidget) -> None:
        super().__init__(parent)
        self.call, self.desk = call, call.desk
        self._issued: dict[str, object] = {}
        """What each recent quote was of, by its number. A call may come back from hold."""

    def _comparison(self) -> Comparison:
        if self.call.comparison is None:
            raise InputError(
                "There is nothing to quote until the usage is in and every field is right."
            )
        return self.call.comparison

    def options(self) -> QuoteOptions:
        from desktop.exhibits.analyses import ANALYSES  # Not needed to start.

        paper, pages = self.call.draft.paper, []
        names = tuple(name for name, wanted in self.call.draft.pages.items() if wanted)
        if self.is_high_bill:  # The letter itself is the explanation.
            names = tuple(name for name in names if name != "explain")
        for name in names:
            try:
                pages.append(self.call.page(ANALYSES[name]))
            except InputError as error:
                title = ANALYSES[name].title
                raise InputError(
                    f'"{title}" is to be added to the quote, but: {error.problems[0].text}'
                ) from None
        rate = paper.rate if paper.rate in self._comparison().columns else None
        return QuoteOptions(
            rate,
            paper.large_print,
            paper.every_line,
            tuple(pages),
            self.call.prints_all,
            names,
        )

    @property
    def is_high_bill(self) -> bool:
        return self.call.draft.reason == "high_bill"

    @property
    def _building(self) -> int:
        """The building whose bill the letter explains."""
        return self.call.draft.showing if self.is_high_bill else 0

    def unissued_note(self, quote: str, outcome: OutcomeNote | None) -> str:
        """The call's three lines, with some words in place of a quote's number."""
        from desktop.services.told import told  # The letter's modules are slow to import.

        customer = self.call.draft.customer
        answer = told(self._comparison(), self._building)
        return call_note(caller_named(customer.name, customer.account), quote, answer, outcome)

    def _identity(self) -> object:
        """All that makes a quote what it is. While it stays the same, so does the number."""
        comparison = self._comparison()
        return (
            comparison.case,
            comparison.catalog_version,
            self.options(),
            self._building,
            self.desk.settings,
            date.today(),
        )

    @property
    def quote(self) -> Quote | None:
        """The quote already issued for the call as it now stands."""
        with suppress(InputError):  # The call is no longer sound, or its quote has been deleted.
            number = self.call.draft.quote
            if number in self._issued and self._issued[number] == self._identity():
                return self.desk.quote(number)
        return None

    def reopen(self, quote: Quote, keep_date: bool) -> None:
        """Start a call from a stored quote. Until something changes, it is still that quote."""
        self.call.start_anew(draft_of_quote(quote, keep_date))
        is_current = quote.heading.catalog_version == self.desk.catalog.version
        if keep_date and is_current and date.today() <= quote.heading.valid_until:
            with suppress(InputError):
                self._keep(quote.heading.number)

    def _keep(self, number: str) -> None:
        self._issued = dict([*self._issued.items()][-_MOST_KEPT:]) | {number: self._identity()}

    def _revising(self) -> QuoteOptions:
        """The options of a new quote. It replaces the call's last, if that is this customer's.

        The explanation of a bill and an estimate of rates do not replace each other.
        """
        customer, number = self.call.draft.customer, self.call.draft.quote
        who = (customer.account.strip(), customer.name.strip(), customer.address.strip())
        earlier = self.desk.quotes.numbered(number) if number else []
        earlier = [each for each in earlier if (each.rate == HIGH_BILL) == self.is_high_bill]
        is_theirs = any(each.is_for(*who) or not (each.name or each.account) for each in earlier)
        return replace(self.options(), replaces=number if is_theirs else "")

    def pdf(self) -> bytes:
        quote = self.quote
        if quote:
            return quote.pdf
        return self.desk.preview(self._comparison(), self._revising(), self._building)

    def deliver(
        self, how: Callable[[Quote], None], done: str, accepted: str | None = None
    ) -> Quote:
        """Do something with the call's quote, which is issued first if need be, and return it.

        A new quote's letter leads with the choice whose id is `accepted`.
        """
        quote = self.quote
        if quote:
            how(quote)
        else:
            options = replace(self._revising(), accepted=accepted)
            quote = self.desk.issue(self._comparison(), options, how, self._building)
            self._keep(quote.heading.number)
            self.call.note_quote(quote.heading.number)
        self.delivered.emit(f"Quote {quote.heading.number} {done}")
        return quote

    def is_to_go_on(self, parent: QWidget) -> bool:
        """Whether to issue the quote. It asks about any doubt, and raises if it cannot be drawn."""
        self.pdf()
        if self.quote or not self.call.doubts:
            return True
        text = " ".join(each.text for each in self.call.doubts)
        return prompts.ask(parent, "Check first", text, "It is right", "Go back") == "It is right"

    def save(self, parent: QWidget) -> None:
        with prompts.telling(parent, "The PDF was not saved"):
            if not self.is_to_go_on(parent):
                return
            name = file_name(self._comparison().case.customer.name, date.today())
            path = prompts.file_to_save(parent, "Save PDF", name)
            if path:
                self.deliver(lambda quote: write_bytes(path, quote.pdf), f"saved as {path.name}")

    def print(self, parent: QWidget) -> None:
        from desktop.window.widgets import printing  # Its Qt classes are slow to load.

        with prompts.telling(parent, "Nothing was printed"):
            if not self.is_to_go_on(parent):
                return
            printer = printing.choose_printer(parent, self.desk.settings.printer)
            if printer:
                self.deliver(
                    lambda quote: printing.print_pdf(quote.pdf, printer), "sent to the printer"
                )

    def email(self, parent: QWidget) -> None:
        with prompts.telling(parent, "No e-mail was opened"):
            if self.is_to_go_on(parent):
                unaddressed = "" if self.call.draft.customer.email else ", with no address yet"
                self.deliver(
                    lambda quote: open_draft(self.desk, quote),
                    f"is open in the mail program{unaddressed}",
                )
