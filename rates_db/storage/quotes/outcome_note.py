"""What came of a quote."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

Outcome = Literal["accepted", "thinking", "declined", "referred"]


class OutcomeNote(Struct, frozen=True):
    """What came of a quote. It is kept beside the quote, and a later one takes its place."""

    quote_id: str
    at: datetime
    by: str
    outcome: Outcome
    note: str = ""
    read_out: bool = False
    """Whether the conditions were read out to the caller."""
