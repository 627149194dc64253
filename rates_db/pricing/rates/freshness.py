"""Whether a rate's prices are confirmed, and what it still needs if they are not."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Literal, NamedTuple

from rates_db.base.dates import add_months
from rates_db.base.lazy import keep
from rates_db.base.messages import Message, message
from rates_db.model.tariff import OCCASIONAL, Charge, Tariff, needs_of
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import MOST_KEPT, PriceBook, ValueInForce

GAS_PRICE_DAYS = 45
"""The greatest age of the newest gas price. Each other month's may be a year older."""
SIGN_OFF_MONTHS = 12
_USUAL = ("company_gas", "taxable", "first_year")
"""The circumstances that hold for most callers."""


class Need(NamedTuple):
    """A price that keeps a rate from being confirmed."""

    state: Literal["assumed", "stale", "unset"]
    name: str
    """The factor's name or, for a price that the tariff itself holds, the charge's id."""
    label: str
    is_occasional: bool
    """Whether it is for a charge that only some callers pay."""


def why_unsigned(tariff: Tariff, book: PriceBook) -> Message | None:
    signed = book.catalog.signed_on(tariff)
    if signed is None:
        return message("unconfirmed.never")
    is_old = book.day >= add_months(signed, SIGN_OFF_MONTHS)
    return message("unconfirmed.long_ago", day=signed) if is_old else None


def why_unconfirmed(plan: Plan, base: Tariff | None) -> Message | None:
    """Why a rate is not confirmed for one caller. A fixed bill gives its `base` rate."""
    reason = why_unsigned(plan.tariff, plan.book)
    if reason:
        return reason
    plans, book = plan.with_taxes, plan.book
    key = ("needs", base and base.code, *(each.selection for each in plans))
    needs: list[Need] | None = book.kept.get(key)
    if needs is None:
        charges = [charge for each in plans for charge in each.charges]
        charges += (each for each in (base.charges if base else ()) if each.in_force(book.day))
        needs = keep(book.kept, key, _needs(charges, book, plan.notes.not_applying), MOST_KEPT)
    if not needs:
        return None
    labels = tuple(dict.fromkeys(need.label for need in needs if need.state == needs[0].state))
    return message(f"unconfirmed.{needs[0].state}", prices=labels)


def needs_of_rate(tariff: Tariff, book: PriceBook, with_marked: bool = False) -> list[Need]:
    """What a rate needs for every caller. `with_marked` adds what is marked "does not apply"."""
    catalog, fixed = book.catalog, tariff.fixed_bill
    codes = (tariff.taxes, *((fixed.residential_base, fixed.other_base) if fixed else ()))
    tariffs = (tariff, *(catalog.tariff(code, book.day) for code in codes if code))
    charges = (charge for each in tariffs for charge in each.charges if charge.in_force(book.day))
    return _needs(charges, book, () if with_marked else catalog.not_applying(tariff))


def is_confirmed(tariff: Tariff, book: PriceBook) -> bool:
    """Whether a rate is confirmed for a caller who pays only its usual charges."""
    is_signed = why_unsigned(tariff, book) is None
    return is_signed and all(need.is_occasional for need in needs_of_rate(tariff, book))


def _needs(charges: Iterable[Charge], book: PriceBook, not_applying: Iterable[str]) -> list[Need]:
    """Each price that the charges need, once, with those that most callers pay first."""
    found: dict[tuple[str, str], Need] = {}
    for need in (need for charge in charges for need in _needs_of_charge(charge, book)):
        is_marked = need.state == "unset" and need.name in not_applying
        earlier = found.get((need.state, need.name))
        if not is_marked and (earlier is None or earlier.is_occasional):
            found[need.state, need.name] = need
    return sorted(found.values(), key=lambda need: (need.is_occasional, need.state))


def _is_occasional(charge: Charge, book: PriceBook) -> bool:
    """Whether only some callers pay a charge. Most have a question's default answer."""
    for name, needed in needs_of(charge.when).items():
        question = book.catalog.questions.get(name)
        if name not in _USUAL and not (question and question.default == needed):
            return True
    return charge.per in OCCASIONAL


def _needs_of_charge(charge: Charge, book: PriceBook) -> Iterator[Need]:
    is_occasional = _is_occasional(charge, book)
    if not charge.prices():
        yield Need("unset", charge.id, charge.label, is_occasional)
    elif charge.basis == "assumed":
        yield Need("assumed", charge.id, charge.label, is_occasional)
    for name in charge.factors():
        months = (charge.months or range(1, 13)) if book.varies_by_month else [1]
        found = [book.in_force(name, month) for month in months]
        values = [each for each in found if each]
        if len(values) < len(found):
            yield Need("unset", name, book.catalog.factors[name].label, is_occasional)
        for each in (each for each in values if each.basis == "assumed"):
            yield Need("assumed", each.factor.name, each.factor.label, is_occasional)
        dated = [each for each in values if each.since and each.basis != "assumed"]
        if dated and name in book.catalog.gas_factors:
            is_in_season = len(found) in (1, 12) or book.day.month in charge.months
            if _is_stale(dated, book.day, is_in_season):
                yield Need("stale", dated[0].factor.name, dated[0].factor.label, is_occasional)


def _is_stale(gas_prices: list[ValueInForce], day: date, is_in_season: bool) -> bool:
    """Whether the newest gas price is too old, or any month's is a year older than that."""
    ages = [(day - (each.since or date.min)).days for each in gas_prices]
    return (is_in_season and min(ages) > GAS_PRICE_DAYS) or max(ages) > 365 + GAS_PRICE_DAYS
