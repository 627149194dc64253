"""Recording what came of the call's quote, or of an earlier one."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from desktop.window.call.quoting import Quoting
from desktop.window.widgets import prompts
from rates_db.storage.quotes.outcome_note import AcceptedChoice, Outcome
from rates_db.storage.quotes.record import Heading

if TYPE_CHECKING:
    from desktop.services.quote_list import Listed

_MOST_OFFERED = 20


class Outcomes:
    def __init__(self, quoting: Quoting, window: QWidget) -> None:
        self.quoting, self.window = quoting, window
        self.call, self.desk = quoting.call, quoting.desk

    def ask(self) -> None:
        """Open the dialog that records an outcome for the caller."""
        from desktop.window.dialogs.outcome import OutcomeDialog

        with prompts.telling(self.window, "The quotes cannot be read"):
            OutcomeDialog(self.window, self.call, self.undecided(), self.record_outcome).open()

    def undecided(self) -> "list[Listed | None]":
        """The quotes that an outcome may be for, the likeliest first. None stands for a new one.

        A caller who calls back with a decision means the quote that they already hold.
        """
        from desktop.services.quote_list import listed

        quote = self.quoting.quote
        if quote:
            return [*listed(self.desk, [quote.heading])]
        account = self.call.draft.customer.account.strip()
        earlier = listed(self.desk, self.desk.quotes.of_account(account) if account else [])
        still_open = [each for each in earlier if each.is_open][:_MOST_OFFERED]
        return [None, *still_open] if self.call.draft.quote else [*still_open, None]

    def record_outcome(
        self,
        heading: Heading | None,
        outcome: Outcome,
        note: str,
        read_out: bool,
        choice: AcceptedChoice | None,
    ) -> None:
        """Record an outcome of a quote, or of the call's own, which is issued if need be."""
        record = partial(
            self.desk.record_outcome, outcome=outcome, note=note, read_out=read_out, choice=choice
        )
        done = f"recorded as {outcome}" + (f": {choice.title}" if choice else "")
        if heading:
            record(heading)
            self.quoting.delivered.emit(f"Quote {heading.number} {done}")
        else:
            self.quoting.deliver(lambda quote: record(quote.heading), done)
        self.call.settled.emit()
