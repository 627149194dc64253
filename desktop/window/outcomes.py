"""Wrapping up a call: its outcome, on its own quote or an earlier one, and its note."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from desktop.text.call_note import choice_text, note_of_quote
from desktop.text.wording import wording
from desktop.window.call.history import History
from desktop.window.call.quoting import Quoting
from desktop.window.widgets import prompts
from rates_db.storage.quotes.outcome_note import OutcomeNote
from rates_db.storage.quotes.record import Heading

if TYPE_CHECKING:
    from desktop.services.quote_list import Listed

_MOST_OFFERED = 20


class Outcomes:
    def __init__(self, quoting: Quoting, window: QWidget) -> None:
        self.quoting, self.window = quoting, window
        self.call, self.desk = quoting.call, quoting.desk
        self._wrapped_up: tuple[History | None, object, str] = (None, None, "")
        """The call that was last wrapped up, its draft then, and its note."""

    def ask(self) -> None:
        """Open Wrap up for the caller. A call with no result has nothing to wrap up."""
        from desktop.window.dialogs.wrap_up import WrapUp

        if self.call.comparison is None:
            return
        with prompts.telling(self.window, "The quotes cannot be read"):
            quotes = self.undecided()
            WrapUp(self.window, self.quoting, quotes, self._wrap_up, is_of_call=True).open()

    def undecided(self) -> "list[Listed | None]":
        """The quotes that an outcome may be for, the likeliest first. None stands for a new one.

        A caller who calls back with a decision means the quote that they already hold. One who
        calls about a high bill does not.
        """
        from desktop.services.quote_list import listed

        quote, draft = self.quoting.quote, self.call.draft
        if quote:
            return [*listed(self.desk, [quote.heading])]
        account = draft.customer.account.strip()
        earlier = listed(self.desk, self.desk.quotes.of_account(account) if account else [])
        still_open = [each for each in earlier if each.is_open][:_MOST_OFFERED]
        if draft.quote or draft.reason == "high_bill":
            return [None, *still_open]
        return [*still_open, None]

    def record_outcome(self, heading: Heading | None, came: OutcomeNote) -> Heading:
        """Record an outcome and copy its note. Returns its quote: for None, the call's new one."""

        def record(of: Heading) -> None:
            self.desk.record_outcome(
                of,
                came.outcome,
                came.note,
                came.read_out,
                came.choice,
                came.call_back_on,
                came.referred_to,
            )

        which = f": {choice_text(came.choice)}" if came.choice else ""
        if came.call_back_on:
            which += f", to call back on {wording().day(came.call_back_on)}"
        done = f"recorded as {came.outcome}{which}. Note copied."
        if heading:
            record(heading)
            self.quoting.delivered.emit(f"Quote {heading.number} {done}")
        else:
            accepted = came.change.id if came.change else None
            issued = self.quoting.deliver(lambda quote: record(quote.heading), done, accepted)
            heading = issued.heading
        QGuiApplication.clipboard().setText(note_of_quote(heading, came))
        self.call.settled.emit()
        return heading

    def _wrap_up(self, heading: Heading | None, came: OutcomeNote) -> Heading:
        heading = self.record_outcome(heading, came)
        self._wrapped_up = (self.call.history, self.call.draft, note_of_quote(heading, came))
        return heading

    def copy_note(self) -> None:
        """Put the call's three lines on the clipboard, with its newest outcome."""
        from desktop.services.quote_list import listed

        if self.call.comparison is None:
            return
        history, draft, note = self._wrapped_up
        with prompts.telling(self.window, "The note was not copied"):
            quote = self.quoting.quote
            if quote:
                note = listed(self.desk, [quote.heading])[0].call_note
            elif history is not self.call.history or draft != self.call.draft:
                note = self.quoting.unissued_note("No quote issued", None)
            QGuiApplication.clipboard().setText(note)
            self.quoting.delivered.emit("The call note is on the clipboard.")
