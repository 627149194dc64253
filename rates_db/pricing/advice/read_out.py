"""What must be said with the answer: the terms of what is put forward, and what is assumed."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil

from rates_db.base.messages import Message, message
from rates_db.base.money import total
from rates_db.model.tariff import needs_backup_fuel
from rates_db.pricing.advice.say import minimum_of, named
from rates_db.pricing.charges.notes import value_of
from rates_db.pricing.mechanisms.fixed_bill import exit_cap
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Comparison

DIME = Decimal("0.10")


def terms_of(rate: RateResult, comparison: Comparison) -> Iterator[Message]:
    """What a customer must hear before taking a rate."""
    if rate.fixed_bill:
        yield from _fixed_terms(rate, comparison)
        return
    for kind in ("caution", "exit"):
        yield from (message("note.sheet", text=c.text) for c in rate.conditions if c.kind == kind)
        yield from _curtailment(rate, comparison) if kind == "caution" else ()
    if rate.minimum:
        yield message("read.minimum", rate=rate.name, minimum=minimum_of(rate))
    if offer := rate.offer:
        if offer.monthly_fee:
            yield message("read.offer_fee", fee=offer.monthly_fee)
        if offer.months:
            key = (
                "read.offer_short" if offer.months < len(comparison.periods) else "read.offer_term"
            )
            yield message(key, count=offer.months)
        if offer.exit_fee:
            yield message("read.offer_exit", fee=offer.exit_fee)
    for line in rate.one_time:
        yield message("note.one_time", rate=rate.name, label=line.item.label, amount=line.amount)


def _fixed_terms(rate: RateResult, comparison: Comparison) -> Iterator[Message]:
    rules, fixed = rate.tariff.fixed_bill, rate.fixed_bill
    assert rules is not None and fixed is not None
    monthly = fixed.monthly
    if rate.code != comparison.case.customer.current_rate:
        is_likely = rate.eligibility == "eligible"
        yield message("read.fixed_likely" if is_likely else "read.fixed_unsure", rate=rate.name)
    elif comparison.now.source == "agreement":
        monthly = total(filter(None, (pricer.agreed for pricer in fixed.pricers)))
    yield message("read.fixed_term")
    yield message("read.fixed_exit", cap=exit_cap(rules, monthly), limit=rules.removal_over)
    if fixed.is_illustration:
        yield message("read.fixed_assumed")


def _curtailment(rate: RateResult, comparison: Comparison) -> Iterator[Message]:
    """How many days on a backup fuel would undo the gain, for each dollar more that it costs."""
    choice = comparison.choice(rate.code)
    if not needs_backup_fuel(rate.tariff):
        return
    busy_day = total(max(b.therms / b.days for b in s.premise.bills) for s in comparison.sites)
    if choice and choice.difference and choice.difference < 0 and busy_day:
        yield message("read.curtailment", count=ceil(-choice.difference / busy_day))


def assumed_gas(rates: Sequence[RateResult], comparison: Comparison) -> Iterator[Message]:
    """An assumed gas price, what each 10¢ of it does, and whether the gap of two rates moves."""
    guesses = ((rate, comparison.sites[0].gas_of(rate)) for rate in rates)
    found = next(((rate, gas) for rate, gas in guesses if gas.is_guess and gas.values), None)
    if found is None:
        return
    guessed, gas = found
    moves = {
        rate.code: total(site.with_dearer_gas(rate, gas, DIME) for site in comparison.sites)
        - total(rate.subtotals.values())
        for rate in rates
    }
    price, more = value_of(gas.values), moves[guessed.code]
    key = "read.supplier_gas" if guessed.uses_supplier else "read.gas"
    yield message(key, price=price, more=more, span=comparison.span)
    if len(moves) == 2:
        spread = max(moves.values()) - min(moves.values())
        yield message("read.gap_moves", more=spread) if spread >= 1 else message("read.gap_holds")


def left_out(rates: Sequence[RateResult]) -> Iterator[Message]:
    """The charges that the totals leave out, by name, with whose they are."""
    owners: dict[str, dict[str, None]] = {}
    for rate in rates:
        for omission in rate.omissions:
            owners.setdefault(omission.label, {})[rate.tariff.short_name or rate.tariff.title] = (
                None
            )
    for names in dict.fromkeys(map(tuple, owners.values())):
        labels = tuple(label for label, own in owners.items() if tuple(own) == names)
        yield message(
            "read.left_out", rates=named(names, "list.rates"), charges=labels, count=len(labels)
        )
