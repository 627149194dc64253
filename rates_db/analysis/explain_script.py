"""An explanation as the messages to say, for the screen, a letter, the terminal and JSON alike."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct

from rates_db.analysis.explain import Cause, Explanation
from rates_db.base.dates import add_months
from rates_db.base.messages import Message, message
from rates_db.base.money import cents, whole
from rates_db.model.bills import Bill


class Script(Struct, frozen=True):
    answer: tuple[Message, ...]
    """The difference, the therms and the reason that leads, in at most 35 words."""
    safety: Message | None
    """To be said straight after the answer."""
    causes: tuple[Message, ...]
    """Each cause of a dollar or more, with its dollars."""
    limits: tuple[Message, ...]
    """What could not be measured, and what the figures rest on."""
    next_step: Message


def script_of(found: Explanation) -> Script:
    """The messages that say an explanation."""
    return Script(
        answer=(_difference(found), _therms(found), *_reason(found)),
        safety=message("explain.safety") if found.needs_safety_line else None,
        causes=tuple(cause_message(found, cause) for cause in found.causes if cause.dollars),
        limits=tuple(_limits(found)),
        next_step=message(f"explain.action.{found.action}"),
    )


def answer_in_dollars(bill: Bill, earlier: Mapping[date, Decimal]) -> tuple[Message, ...]:
    """What can be said of bills that have no therms: the difference, and what would explain it.

    The bill is set against that month a year before, or else the newest of the earlier ones.
    """
    assert bill.billed is not None
    year_before = add_months(bill.month, -12)
    against = year_before if year_before in earlier else max(earlier)
    difference = _between("total", bill.billed - earlier[against], bill.month, against)
    return difference, message("explain.needs_therms")


def _difference(found: Explanation) -> Message:
    basis = "total" if found.is_as_billed else "priced"
    return _between(basis, found.difference, found.bill.month, found.against.month)


def _between(basis: str, difference: Decimal, month: date, against: date) -> Message:
    way = "more" if difference > 0 else "less"
    if not whole(difference):
        way = "same"
    return message(f"explain.{basis}.{way}", amount=abs(difference), month=month, against=against)


def _therms(found: Explanation) -> Message:
    new, old = found.bill.therms, found.against.therms
    way = "more" if new > old else "less"
    if whole(new) == whole(old):
        way = "same"
    return message(f"explain.therms.{way}", therms=new, before=old)


def _reason(found: Explanation) -> Iterator[Message]:
    if found.bill.estimated_read:
        yield message("explain.is_estimated")
    elif found.may_be_catching_up:
        yield message("explain.may_catch_up")
    elif found.turns_on_odd_amounts:
        yield message("explain.odd_amounts")
    elif found.lead and whole(found.difference):
        yield message("explain.reason", cause=cause_message(found, found.lead))


def cause_message(found: Explanation, cause: Cause) -> Message:
    """A cause with its dollars. Its `brief` form is a label, and its `reason` form an answer."""
    way = "more" if cause.amount > 0 else "less"
    values: dict[str, object] = {"amount": abs(cause.dollars)}
    name: str = cause.kind
    if cause.kind == "days":
        values["count"] = abs(found.bill.days - found.against.days)
    elif cause.kind == "use":
        name = _kind_of_use(found, cause)
    elif cause.kind == "prices" and found.prices_from == "assumed":
        name = "assumed_prices"
    elif cause.kind == "catch_up" and not found.use.follows_estimate:
        name = "estimate"
    elif cause.kind == "therm_price":
        values |= _two_prices(found)
    return message(f"explain.{name}.{way}", **values)


def _kind_of_use(found: Explanation, cause: Cause) -> str:
    """The name of the wording for use that agrees with the therms on the two bills."""
    if found.use.weather_gap is None:
        return "other_use"
    if found.bill.estimated_read or found.against.estimated_read or found.use.follows_estimate:
        return "billed_use"
    agrees_with_therms = cause.amount * (found.bill.therms - found.against.therms) > 0
    return "use" if agrees_with_therms else "daily_use"


def _two_prices(found: Explanation) -> dict[str, object]:
    """The two prices a therm, to the cent, or as much finer as it takes to tell them apart."""
    prices = found.therm_prices
    assert prices is not None
    before, now = cents(prices.earlier), cents(prices.later)
    for places in (3, 4, 5):
        if before == now:
            before, now = round(prices.earlier, places), round(prices.later, places)
    return {"before": before, "now": now}


def weather_note(found: Explanation) -> Message | None:
    """Why the weather is not told apart from use, if it is not."""
    gap = found.use.weather_gap
    return message(f"explain.gap.{gap}") if gap else None


def _limits(found: Explanation) -> Iterator[Message]:
    if found.use.weather_gap and found.use.follows_estimate:
        yield message("explain.corrects_estimate")
    elif found.use.weather_gap and found.against.estimated_read:
        yield message("explain.earlier_estimated")
    elif found.use.weather_gap and found.use.earlier_follows_estimate:
        yield message("explain.earlier_corrects")
    note = weather_note(found)
    if note:
        yield note
    prices = found.therm_prices
    if prices and any(cause.kind == "therm_price" and cause.dollars for cause in found.causes):
        yield message("explain.price_basis", fixed=prices.fixed)
    elif prices:
        yield message("explain.same_price", now=cents(prices.later))
    elif found.prices_from == "bills":
        yield message("explain.one_price")
    elif found.prices_from == "assumed":
        yield message("explain.unsure")
