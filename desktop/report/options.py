"""What a quote's pages are made from, besides the comparison. Importing this loads no reportlab."""

from datetime import date

from msgspec import Struct

from desktop.exhibits.model import Exhibit


class IssueFacts(Struct, frozen=True):
    """The facts of issuing a quote. A preview has no number."""

    number: str | None
    day: date
    valid_until: date
    representative: str


class QuoteOptions(Struct, frozen=True):
    rate: str | None = None
    """The rate that page 2 itemizes. By default the featured one."""
    language: str = "en"
    large_print: bool = False
    every_line: bool = False
    exhibits: tuple[Exhibit, ...] = ()
    all_rates: bool = False
    """Whether every rate is side by side, even when the customer's utility is known."""
