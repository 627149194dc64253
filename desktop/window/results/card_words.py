"""What each column of the board says."""

from __future__ import annotations

from datetime import date
from typing import TYPE_CHECKING

from desktop.text import phrases
from desktop.text.wording import Wording
from desktop.window.call.state import Call
from desktop.window.results.rate_cards import Card
from rates_db.model.case import ANY_UTILITY

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison
    from rates_db.advice.record import Column


def cards_of(call: Call) -> list[Card]:
    """A card for each column of the board, or blank ones while nothing is priced."""
    if call.comparison is None or call.advice is None:
        return _blank_cards(call)
    say = call.wording()
    return [_card(say, column, call.comparison) for column in call.advice.board.columns]


def _blank_cards(call: Call) -> list[Card]:
    catalog, utility = call.desk.catalog, call.draft.customer.utility
    cards = [
        (rate, Card(rate.code, rate.title, catalog.utilities[rate.utility or ""].short_name, shade))
        for shade, rate in enumerate(catalog.rates(date.today()))
    ]
    # While a field is mended, other utilities' rates do not come back for a moment.
    is_own = call.draft.has_usage and not call.shows_all and utility != ANY_UTILITY
    own = [card for rate, card in cards if is_own and rate.utility == utility]
    return own or [card for _, card in cards]


def _card(say: Wording, column: Column, comparison: Comparison) -> Card:
    return Card(
        column.code,
        say(column.title),
        say(column.subtitle),
        column.shade,
        column.state,
        say(column.standing),
        say(column.large),
        say(column.monthly) if column.monthly else "",
        say(column.remark) if column.remark else "",
        phrases.group_cells(say, column, comparison),
    )
