"""What came of a quote."""

from datetime import date, datetime
from typing import Literal

from msgspec import Struct

Outcome = Literal["accepted", "thinking", "declined", "referred"]

STAY = "stay"
"""The id of the choice to change nothing. Release 2.0 would refuse it as an outcome of its own."""


class AcceptedChoice(Struct, frozen=True):
    """One of a quote's choices, with all that a list shows of it, so that no quote is opened."""

    id: str
    title: str
    total: str | None
    name: str = ""
    """What customers call it, if not by its title."""

    @property
    def label(self) -> str:
        """Its name with its title: "DependaBill (Rate 251)"."""
        return f"{self.name} ({self.title})" if self.name else self.title

    @property
    def is_to_stay(self) -> bool:
        """Whether it is to change nothing. Its title is then the customer's rate, or is empty."""
        return self.id == STAY


class OutcomeNote(Struct, frozen=True):
    """What came of a quote in one call. Release 2.0 passes over the keys that it does not know."""

    quote_id: str
    at: datetime
    by: str
    outcome: Outcome
    note: str = ""
    read_out: bool = False
    """Whether the conditions were read out to the caller."""
    choice: AcceptedChoice | None = None
    call_back_on: date | None = None
    referred_to: str = ""

    @property
    def change(self) -> AcceptedChoice | None:
        """The accepted choice, unless that is to stay."""
        return None if self.choice is None or self.choice.is_to_stay else self.choice
