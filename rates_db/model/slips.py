"""What in a tariff is allowed, but is far more often a slip than what the sheet says."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from rates_db.base.records import read_number
from rates_db.model.tariff import USAGE_CLASS, Charge, Tariff, needs_of

_MOST_FOR_A_THERM = 5
"""A price for a therm or a CCF from here up is likelier to be cents."""


def slips_in(tariff: Tariff) -> Iterator[str]:
    alike: dict[tuple[str, str | None], list[Charge]] = {}
    for charge in tariff.charges:
        yield from _prices(charge)
        alike.setdefault((charge.group, charge.per), []).append(charge)
    for charges in alike.values():
        yield from _seasons(charges)
        yield from _usage_classes(charges)


def _prices(charge: Charge) -> Iterator[str]:
    for figure in (price.figure for price in charge.prices() if price.figure):
        if charge.percent_of and abs(figure) > 1 and charge.price and figure == charge.price.figure:
            yield f'"{charge.label}" is {figure * 100:,.0f}%. A percent is a share: 7% is 0.07.'
        elif charge.per in ("therms", "transported", "ccf") and abs(figure) >= _MOST_FOR_A_THERM:
            yield f'"{charge.label}" is ${figure:,} a unit. Prices are in dollars: 35¢ is 0.35.'


def _names(charges: Sequence[Charge]) -> str:
    return " and ".join(dict.fromkeys(f'"{charge.label}"' for charge in charges))


def _seasons(charges: Sequence[Charge]) -> Iterator[str]:
    """Seasons of one price should give each month just one."""
    seasonal = [charge for charge in charges if charge.months]
    seasons = {frozenset(charge.months) for charge in seasonal}
    counts = Counter(month for season in seasons for month in season)
    if len(seasons) > 1 and (odd := [str(m) for m in range(1, 13) if counts[m] != 1]):
        yield (
            f"The seasons of {_names(seasonal)} leave out or repeat these months: "
            f"{', '.join(odd)}. List every month of a season, like [11, 12, 1, 2, 3]."
        )
    for charge in charges:
        if charge.starts and charge.ends and (charge.ends - charge.starts).days < 365 and seasonal:
            yield (
                f'"{charge.label}" runs for part of a year by starts and ends, which go by the day '
                "of pricing and not by each bill. If it is a season, give it months."
            )


def _usage_classes(charges: Sequence[Charge]) -> Iterator[str]:
    """Each usage class should begin where the one before it ends."""
    classed = [charge for charge in charges if needs_of(charge.when).keys() & set(USAGE_CLASS)]
    bounds = sorted({_bounds(charge) for charge in classed})
    for (_, end), (start, _) in pairwise(bounds):
        if end != start:
            yield f"The usage classes of {_names(classed)} leave a gap or overlap near {start:,}."


def _bounds(charge: Charge) -> tuple[Decimal, Decimal]:
    over, up_to = (needs_of(charge.when).get(name) for name in USAGE_CLASS)
    return read_number(over or 0), Decimal("Infinity") if up_to is None else read_number(up_to)
