"""What each column of the board says."""

from datetime import date

from msgspec.structs import replace

from desktop.exhibits.comparison import shade_of
from desktop.text import phrases
from desktop.text.wording import about, dollars, wording
from desktop.window.call.state import Call
from desktop.window.results.rate_cards import Card
from rates_db.base.money import total
from rates_db.model.case import ANY_UTILITY
from rates_db.model.tariff import GROUPS
from rates_db.pricing.advice.lead import is_too_rough
from rates_db.pricing.rates.result import ADVISED, BUDGET, RateResult
from rates_db.pricing.result import PAID, Comparison


def cards_of(call: Call) -> list[Card]:
    comparison = call.comparison
    if comparison is None:
        return _blank_cards(call)
    if call.shows_all or not comparison.knows_utility:
        return [_card(rate, comparison) for rate in call.board]
    cards = [_own_card(rate, comparison) for rate in call.board]
    return cards if comparison.now.rate else [_paid_card(comparison), *cards]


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


def _card(rate: RateResult, comparison: Comparison) -> Card:
    say = wording()
    is_monthly = comparison.is_year or rate.total is None
    return Card(
        rate.code,
        rate.title,
        rate.utility.short_name,
        shade_of(rate.code, comparison),
        phrases.standing_of(rate, comparison),
        phrases.standing(say, rate, comparison),
        phrases.total_cell(say, rate),
        phrases.monthly(say, rate, comparison) if is_monthly else say(comparison.span).capitalize(),
        phrases.remark(say, rate, comparison),
        tuple(phrases.group_cell(say, rate, group, comparison) for group in GROUPS),
    )


def _own_card(rate: RateResult, comparison: Comparison) -> Card:
    """A card among the caller's own: named as they would know it, with its rate beside that."""
    card, title = _card(rate, comparison), rate.tariff.title
    if rate is comparison.now.rate:
        card = replace(card, title="Now", utility=rate.tariff.short_name or title)
        if comparison.now.is_assumed:
            card = replace(card, standing="Assumed rate")
        billed = [bill.billed for bill in comparison.case.usage if bill.billed is not None]
        if len(billed) == len(comparison.periods) == len(comparison.case.usage) and not card.remark:
            card = replace(card, remark=f"Billed {dollars(total(billed))} at those days' prices")
        amounts = comparison.now.amounts
        if comparison.is_year and amounts and min(amounts) != max(amounts):
            card = replace(
                card, monthly=f"{dollars(min(amounts))} to {dollars(max(amounts))} a month"
            )
    elif rate.offer:
        name = rate.offer.name or f"Offer {rate.code.rpartition('+')[2]}"
        card = replace(card, title=name, utility=title)
    elif rate.code == ADVISED:
        card = replace(card, utility="See Each building")
    elif rate.tariff.short_name or rate.code == BUDGET:
        card = replace(card, title=rate.tariff.short_name or rate.title, utility=title)
    else:
        card = replace(card, utility=rate.tariff.name)
    if is_too_rough(comparison):
        return replace(card, total="–", monthly="Needs a winter bill", groups=("–",) * len(GROUPS))
    if rate.spread:
        low, high = map(about, rate.spread)
        return replace(card, total=f"{low} to {high}", monthly=f"Likeliest {card.total}, estimated")
    return card


def _paid_card(comparison: Comparison) -> Card:
    """Now, when it is no rate of the catalog's."""
    card, paid = Card(PAID, "Now", "", shade_of(PAID, comparison)), comparison.now.total
    if paid is None:
        is_needed = bool(phrases.on_board(comparison))
        remark = "Choose the rate under Now on, or enter what they pay" if is_needed else ""
        return replace(card, state="unconfirmed", standing="Not known", remark=remark)
    is_billed = comparison.now.source == "billed"
    return replace(
        card,
        state="eligible",
        standing="As paid" if is_billed else "Current rates",
        total=dollars(paid),
        monthly=wording()(comparison.span).capitalize(),
        remark="At those days' prices" if is_billed else "",
    )
