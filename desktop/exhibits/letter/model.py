"""What a letter is made from, and what it is made of."""

from collections.abc import Sequence
from datetime import date

from msgspec import Struct

from desktop.exhibits.model import Bullets, Chart, Exhibit, Table

Labeled = tuple[str, str]
"""Some words in bold, and the words that follow them."""


class IssueFacts(Struct, frozen=True):
    """The facts of issuing a quote. A preview has no number."""

    number: str | None
    day: date
    valid_until: date
    representative: str
    replaces: str = ""


class QuoteOptions(Struct, frozen=True):
    rate: str | None = None
    """The rate that page 2 itemizes. By default the one that is put forward."""
    large_print: bool = False
    every_line: bool = False
    exhibits: tuple[Exhibit, ...] = ()
    all_rates: bool = False
    """Whether every rate is side by side, even when the customer's utility is known."""
    analyses: tuple[str, ...] = ()
    """The names of the `exhibits`, by which a reopened quote has them again."""
    replaces: str = ""
    """The number of the quote that this one revises."""
    accepted: str | None = None
    """The id of the choice that the customer has accepted. The letter leads with it."""


class LargeFigure(Struct, frozen=True):
    over: str
    figure: str
    under: str
    is_marked: bool


class Letter(Struct, frozen=True, kw_only=True):
    """A letter's words, in the order in which they are read."""

    logo: str
    sender: str
    sender_address: str
    name: str
    address: str
    title: str
    stamp: str
    number: str
    facts: Sequence[Labeled]
    greeting: str
    answer: str
    detail: str
    notice: str = ""
    """A sentence on safety, which stands in a box under the answer."""
    figures: Sequence[LargeFigure]
    table: Table | None
    """Every rate side by side, in place of the figures."""
    basis: str
    chart: Chart | None
    points: Bullets
    steps_title: str
    steps: Sequence[Labeled]
    closing: str
    complaints: str
    workings: Exhibit | None
    added: Sequence[Exhibit]
    footer: str
