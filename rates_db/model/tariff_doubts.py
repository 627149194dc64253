"""The doubts about a tariff: what is allowed, but is far more often a typing mistake."""

from calendar import month_name
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from rates_db.base.records import read_number
from rates_db.model.catalog import Catalog
from rates_db.model.factors import THERMS_IN, Factor, FactorValue
from rates_db.model.tariff import USAGE_CLASS, Charge, Tariff, needs_of

_MOST_FOR_A_THERM, _MOST_FOR_A_RIDER = 3, 1
"""Dollars for a therm or a CCF. From here up, a price is likelier to be cents."""
_MOST_SHARE = Decimal("0.5")
_IN_DOLLARS = "Prices are in dollars: 35¢ is 0.35."


def doubts_of_tariff(tariff: Tariff) -> Iterator[str]:
    alike: dict[tuple[str, str | None], list[Charge]] = {}
    for charge in tariff.charges:
        yield from _prices(charge)
        alike.setdefault((charge.group, charge.per), []).append(charge)
    for charges in alike.values():
        yield from _seasons(charges)
        yield from _usage_classes(charges)


def _prices(charge: Charge) -> Iterator[str]:
    most = _MOST_FOR_A_RIDER if charge.group == "riders" else _MOST_FOR_A_THERM
    for figure in (price.figure for price in charge.prices() if price.figure):
        if charge.percent_of and abs(figure) > 1 and charge.price and figure == charge.price.figure:
            yield f'"{charge.label}" is {figure * 100:,.0f}%. A percent is a share: 7% is 0.07.'
        elif charge.per in ("therms", "transported", "ccf") and abs(figure) >= most:
            yield f'"{charge.label}" is ${figure:,} a unit. {_IN_DOLLARS}'


def missing_gas(tariff: Tariff) -> Iterator[str]:
    """A rate may have one price for gas and delivery, so only the editor asks about this."""
    has_gas = any(charge.group == "supply" for charge in tariff.charges)
    if tariff.role != "tax" and not (has_gas or tariff.fixed_bill):
        yield (
            f"{tariff.title} has no charge for the gas itself. Unless its other prices include "
            'the gas, choose Add and then "The gas".'
        )


def doubt_of_value(factor: Factor, entry: FactorValue, catalog: Catalog) -> str | None:
    """What is odd about a factor's first value, which has no earlier one to be set against."""
    if factor.unit == "share" and abs(entry.value) > _MOST_SHARE:
        return f"That is {entry.value * 100:,.0f}%. A percent is a share: 7% is 0.07."
    groups = {c.group for t in catalog.tariffs for c in t.charges if factor.name in c.factors()}
    is_gas = catalog.is_gas(factor.name) or "supply" in groups
    most = _MOST_FOR_A_THERM if is_gas or "delivery" in groups else _MOST_FOR_A_RIDER
    if factor.unit in THERMS_IN and abs(entry.value) >= most * THERMS_IN[factor.unit]:
        return f"That is high for {'gas' if is_gas else 'a rider'}. {_IN_DOLLARS}"
    return None


def _names(charges: Sequence[Charge]) -> str:
    return " and ".join(dict.fromkeys(f'"{charge.label}"' for charge in charges))


def _seasons(charges: Sequence[Charge]) -> Iterator[str]:
    """Seasons of one price should give each month just one."""
    seasonal = [charge for charge in charges if charge.months]
    seasons = {frozenset(charge.months) for charge in seasonal}
    counts = Counter(month for season in seasons for month in season)
    odd = [month_name[month] for month in range(1, 13) if counts[month] != 1]
    if len(seasons) > 1 and odd:
        yield (
            f"The seasons of {_names(seasonal)} leave out or repeat {', '.join(odd)}. "
            "Give each season every one of its months, and not just its first and last."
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
