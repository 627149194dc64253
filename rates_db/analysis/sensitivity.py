"""How sure a comparison is: what its totals rest on, and how far each unknown moves the answer."""

from decimal import Decimal

from msgspec import Struct

from rates_db.advice.caller import Option
from rates_db.advice.trials import Trials
from rates_db.advice.unknowns import Unknown
from rates_db.analysis.subject import Subject
from rates_db.base.errors import InputError
from rates_db.base.money import ONE, ZERO, exactly, total
from rates_db.model.tariff import BASES, Basis
from rates_db.pricing.rates.line_items import line_items
from rates_db.pricing.rates.result import RateResult


class Swing(Struct, frozen=True):
    """An amount with one unknown at each end of its range."""

    unknown: Unknown
    at_low: Decimal
    at_high: Decimal


class Swings(Struct, frozen=True):
    rate: RateResult | None
    """The rate whose total they move. With none, they move the lead's difference from Now."""
    each: list[Swing]


@exactly
def basis_shares(rate: RateResult) -> dict[Basis, Decimal]:
    """The share of a total on each basis. A credit weighs as much as a charge of its size."""
    sizes = dict.fromkeys(BASES, ZERO)
    for entry in line_items(rate):
        sizes[entry.item.basis] += abs(entry.amount)
    whole_total = total(sizes.values()) or ONE
    return {basis: size / whole_total for basis, size in sizes.items()}


@exactly
def swings(subject: Subject) -> Swings:
    """Each unknown moved by itself, the widest first."""
    comparison = subject.comparison
    lead, position = comparison.advice.choice, comparison.position
    if position is None:
        raise InputError("This looks at one building at a time. Choose a building.")
    if lead and lead.difference is not None and not lead.is_steadier:
        return _widest_first(None, [Swing(u, *lead.range.at_ends(u)) for u in lead.range.unknowns])
    side = lead.range.pairs[0].choice if lead else position.trials
    if not comparison.knows_utility:
        option = Option(comparison.sheets.featured)
        side = Trials(position.caller, option, position.caller.price(option))
    if side is None or side.rate.total is None:
        return Swings(None, [])
    found = [
        Swing(each, side.total({each.name: each.low}), side.total({each.name: each.high}))
        for each in side.unknowns.values()
    ]
    return _widest_first(side.rate, found)


def _widest_first(rate: RateResult | None, found: list[Swing]) -> Swings:
    return Swings(rate, sorted(found, key=lambda each: -abs(each.at_high - each.at_low)))
